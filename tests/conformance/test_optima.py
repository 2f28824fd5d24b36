"""The reference optima and set sizes, through the command."""

import importlib.util
import re
from fractions import Fraction

import pytest
from support import SHARED, cbc, flags_of, table, tguard


def module(name):
    spec = importlib.util.spec_from_file_location(name, SHARED / f"reference/{name}.py")
    loaded = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(loaded)
    return loaded


terrains, oracle = module("terrains"), module("oracle")
GENERATED = table("reference/expected.csv")
MODES = {
    "vertices_see_vertices": ("--guards", "vertices", "--cover", "vertices"),
    "vertices_see_terrain": ("--guards", "vertices"),
    "anywhere_sees_terrain": (),
}


@pytest.fixture(scope="module")
def terrain_file(tmp_path_factory):
    folder = tmp_path_factory.mktemp("terrains")

    def make(row):
        path = folder / f"{row['class']}-{row['n']}-{row['seed']}.csv"
        if not path.exists():
            points = terrains.generate(row["class"], int(row["n"]), int(row["seed"]))
            path.write_text("distance,elevation\n" + "".join(f"{x},{y}\n" for x, y in points))
        return path

    return make


def check(path, flags, optimum, ptas, tmp_path):
    result = tguard("solve", path, *flags)
    assert (result["status"], result["count"], result["lower_bound"]) == (
        "optimal",
        optimum,
        optimum,
    )
    results = [result]
    for epsilon in (0.2, 0.05, 0.02) if ptas else ():
        results.append(tguard("solve", path, *flags, "--solver", "ptas", "--epsilon", epsilon))
        assert optimum <= results[-1]["count"] <= (1 + epsilon) * results[-1]["lower_bound"]
        assert results[-1]["lower_bound"] <= optimum
    for each in results:
        guards = tmp_path / "guards.csv"
        guards.write_text(
            "distance_exact\n" + "".join(g["distance_exact"] + "\n" for g in each["guards"])
        )
        assert tguard("verify", path, *flags, "--solution", guards)["complete"]
    return result


def check_proof(path, flags, optimum, tmp_path):
    """CBC finds the same optimum in the program over the witnesses, which is returned."""
    model = tmp_path / "model.mps"
    tguard("solve", path, *flags, "--export-model", model)
    assert cbc(model) == optimum
    return model.read_text()


def check_rows(model, profile, sight):
    """A place is in a witness's row exactly if the oracle says that it sees it."""
    at = {name: Fraction(x) for name, x in re.findall(r"\* (\w+) is at distance (\S+)", model)}
    entries = set(re.findall(r"^ +(g\d+) +(w\d+) ", model, re.MULTILINE))
    places, witnesses = ([name for name in at if name[0] == letter] for letter in "gw")
    views = {g: oracle.visibility(profile, at[g], sight) for g in places}
    seen = {(g, w) for g in places for w in witnesses if any(a <= at[w] <= b for a, b in views[g])}
    assert entries == seen


def check_sizes(row, path, flags):
    if row["candidates"]:
        sets = tguard("discretize", path, *flags)
        assert [len(sets[key]) for key in ("candidates", "witnesses")] == [
            int(row["candidates"]),
            int(row["witnesses"]),
        ]


@pytest.mark.parametrize("row", GENERATED, ids=lambda row: "-".join(list(row.values())[:8]))
def test_generated_terrains(row, terrain_file, tmp_path):
    path, names = (
        terrain_file(row),
        ("guards", "cover", "observer_height", "target_height", "max_range"),
    )
    flags = flags_of(row, *names)
    sight = oracle.Sight(*(Fraction(row[name]) if row[name] else None for name in names[2:]))
    optimum = int(row["optimum"])
    result = check(
        path, flags, optimum, sight == oracle.Sight() and int(row["n"]) <= 10_000, tmp_path
    )
    check_sizes(row, path, flags)
    if int(row["n"]) <= 10_000:
        model = check_proof(path, flags, optimum, tmp_path)
    if int(row["n"]) <= 200:
        check_rows(model, oracle.read_profile(path), sight)
    if int(row["n"]) <= 200 and row["cover"] == "terrain":
        guards = [Fraction(guard["distance_exact"]) for guard in result["guards"]]
        assert oracle.gaps(oracle.read_profile(path), guards, sight) == []


@pytest.mark.parametrize("row", table("data/tgpil/expected.csv"), ids=lambda row: row["file"])
def test_the_instance_library(row, tmp_path):
    path = SHARED / "data/tgpil" / row["file"]
    for column, flags in MODES.items():
        if row[column]:
            check(path, flags, int(row[column]), True, tmp_path)
            if len(path.read_text().splitlines()) <= 10_001:
                check_proof(path, flags, int(row[column]), tmp_path)
    check_sizes(row, path, ())
