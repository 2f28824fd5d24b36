"""The reference routes, the reported faults, and plans that can be built."""

import json
import re
import sys

import pytest
from support import COMMAND, SHARED, cbc, flags_of, reference_route, run, table, tguard


@pytest.mark.parametrize(
    "row", table("data/routes/expected.csv"), ids=lambda row: "-".join(row.values())
)
def test_reference_routes(row, tmp_path):
    model, lines, sight = reference_route(row)
    more = *flags_of(row, "elevation_unit", "corridor"), "--export-model", tmp_path / "model.lp"
    result = tguard("solve", lines, "--dem", model, "--sight", "3d", *sight, *more)
    assert (result["status"], result["count"]) == ("optimal", int(row["optimum"]))
    assert cbc(tmp_path / "model.lp") == result["count"]
    plan, feet = tmp_path / "plan.json", ["--feet"] * (row["elevation_unit"] != "m")
    plan.write_text(json.dumps(result))
    share = run(sys.executable, SHARED / "reference/route.py", model, lines, plan, *sight, *feet)
    assert float(share.stdout) == 1


def test_the_reported_faults():
    printed = run(sys.executable, SHARED / "reference/faults.py", COMMAND, SHARED / "data/faults")
    assert re.search(r"^(\d\d+) of \1 hold", printed.stdout, re.MULTILINE), printed.stdout


MASTS = (
    "--observer-height 20 --curvature",
    "--observer-height 10 --target-height 2 --max-range 2000",
)


@pytest.mark.parametrize(
    "name, flags",
    [
        ("faults/knife_edge/a_profile.csv", "--observer-height 10 --max-range 500"),
        *((f"lines/srtm_{name}.csv", flags) for name in ("2k", "row") for flags in MASTS),
    ],
)
def test_plans_hold_on_whole_metres(name, flags, tmp_path):
    problem, rounded = (SHARED / "data" / name, *flags.split()), tmp_path / "rounded.csv"
    guards = tguard("solve", *problem)["guards"]
    rounded.write_text("distance\n" + "".join(f"{round(g['distance'])}\n" for g in guards))
    assert tguard("verify", *problem, "--solution", rounded)["complete"]
