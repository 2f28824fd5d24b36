"""Conditions on attributes pick the features that `ogr2ogr -where` picks."""

import json
import os
import random
import re
import subprocess

import pytest
from support import COMMAND, run

SEEDS = range(int(os.environ.get("TGUARD_SEEDS", "1")))
WORDS = ["primary", "Primary", "trunk", "a_b", "a%b", "axb", "it's", "Süd", "süd", "10", "9"]
# No `_` meets an accent here, since older GDAL takes it for one byte.
PATTERNS = ["p%", "%R%", "a_b", "%", "_", "_r%k", "%a%y", "1%", "%'s"]
OPERATORS = ["=", "<>", "!=", "<", "<=", ">", ">="]
# The same call as behind `ogr2ogr -where`, for many conditions in one process.
JUDGE = """
import json, sys
from osgeo import gdal
gdal.UseExceptions()
picked = []
for condition in json.load(sys.stdin):
    copy = gdal.VectorTranslate("", sys.argv[1], format="Memory", where=condition)
    picked.append([feature["label"] for feature in copy.GetLayer(0)])
print(json.dumps({"picked": picked, "version": int(gdal.VersionInfo())}))
"""


def quoted(text):
    return "'" + text.replace("'", "''") + "'"


def write_roads(path, rng, count=30):
    def maybe(value):
        return None if rng.random() < 0.2 else value

    features = [
        {
            "type": "Feature",
            "properties": {
                "label": f"r{index}",
                "name": f"r{index}",
                "highway": maybe(rng.choice(WORDS)),
                "lanes": maybe(rng.randint(-1, 4)),
                "width": maybe(rng.randint(0, 12) / 4 + 0.25),
                "other_tags": maybe(f'"ref"=>"A, \\"1\\"","toll"=>"{rng.choice(["yes", "no"])}"'),
            },
            "geometry": {"type": "LineString", "coordinates": [[index, 0, 1], [index, 0.01, 2]]},
        }
        for index in range(count)
    ]
    path.write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    return path


def comparison(rng):
    field = rng.choice(["highway", "HighWay", '"highway"', "lanes", "width"])
    textual = "highway" in field.lower()
    no = rng.choice(["", "NOT "])

    def value():
        if textual:
            return quoted(rng.choice(WORDS))
        return str(rng.randint(-1, 4) if field == "lanes" else rng.randint(0, 12) / 4)

    forms = [
        f"{field} {rng.choice(OPERATORS)} {value()}",
        f"{value()} {rng.choice(OPERATORS)} {field}",
        f"{field} {no}IN ({value()}, {value()})",
        f"{field} {no}BETWEEN {value()} AND {value()}",
        f"{field} IS {no}NULL",
        f"highway {no}LIKE {quoted(rng.choice(PATTERNS))}",
        f"highway {no}like 'a!{rng.choice('%_')}b' escape '!'",
        f"lanes {rng.choice(OPERATORS)} {rng.choice(['width', '1.5', quoted('2')])}",
        f"fid {rng.choice(OPERATORS)} {rng.randint(0, 30)}",
        f"hstore_get_value(other_tags, 'toll') {rng.choice(['=', '<>'])} 'yes'",
    ]
    return rng.choice(forms)


def condition(rng, depth=2):
    if depth == 0 or rng.random() < 0.3:
        return comparison(rng)
    a, b = condition(rng, depth - 1), condition(rng, depth - 1)
    return rng.choice([f"{a} AND {b}", f"{a} or {b}", f"({a}) AND ({b})", f"NOT ({a})"])


def picked(*arguments):
    """The ids of the lines that are read, and the messages."""
    command = [COMMAND, "profile", *arguments, "--format", "json"]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0 or "meets the condition" in done.stderr, done.stderr
    return [json.loads(row)["id"] for row in done.stdout.splitlines()], done.stderr


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("kind", ["geojson", "shp", "gpkg"])
def test_the_same_features_as_gdal(kind, seed, tmp_path):
    rng = random.Random(f"{kind} {seed}")
    path = write_roads(tmp_path / "roads.geojson", rng)
    if kind != "geojson":
        path = path.with_suffix(f".{kind}")
        run("ogr2ogr", path, path.with_suffix(".geojson"))
    conditions = [condition(rng) for _ in range(60)]
    judged = run("/usr/bin/python3", "-c", JUDGE, path, input=json.dumps(conditions))
    judge = json.loads(judged.stdout)
    assert sum(0 < len(labels) < 30 for labels in judge["picked"]) > 30
    for text, labels in zip(conditions, judge["picked"]):
        ids, messages = picked(*rng.choice([[path, "--where", text], [f"{path}|subset={text}"]]))
        if not (judge["version"] >= 3100000 and "before version 3.10" in messages):
            assert ids == labels, text


@pytest.mark.parametrize("kind", ["kml", "gpx", "csv", "geojson.gz"])
def test_conditions_and_layers_in_every_format(kind, tmp_path):
    source = write_roads(tmp_path / "roads.geojson", random.Random(1))
    path = tmp_path / f"map.{kind}"
    flags = {
        "gpx": ["-dsco", "GPX_USE_EXTENSIONS=YES"],
        "csv": ["-lco", "GEOMETRY=AS_WKT"],
        "geojson.gz": ["-f", "GeoJSON"],
    }
    target = f"/vsigzip/{path}" if kind.endswith("gz") else path
    run("ogr2ogr", *flags.get(kind, []), target, source)
    layer = {"gpx": "routes", "csv": "map"}.get(kind, "roads")
    expected = picked(source, "--where", "lanes > 1 AND highway ILIKE 'PRI%'")[0]
    name = f"{path}|layername={layer}|subset=lanes > 1"
    assert expected and picked(name, "--where", "highway ILIKE 'PRI%'")[0] == expected
    refusal = run(COMMAND, "profile", f"{path}|layername=typo", status=2).stderr
    assert '"typo"' in refusal and f'"{layer}"' in refusal


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("hihgway = 'trunk'", '"hihgway".* highway, label, lanes, name'),
        ("toll = 'yes'", "hstore_get_value"),
        ("lanes = ", "malformed"),
        ("lanes = 1; DROP TABLE roads", "malformed"),
        ("lanes IN (SELECT 1)", "may only compare"),
        ("load_extension('x') = 1", "may only compare"),
        ("lanes = 77", "none of its 30 features"),
        pytest.param("(" * 5000 + "lanes = 1" + ")" * 5000, "nested at most", id="brackets"),
        pytest.param("NOT " * 1500 + "lanes = 1", "nested at most|malformed", id="negations"),
        pytest.param("lanes = " + "1+" * 1900 + "1", "may only compare", id="sum"),
        pytest.param(" OR ".join(["lanes = 1"] * 5000), "at most 2000", id="chain"),
    ],
)
def test_a_bad_condition_is_refused_and_changes_nothing(text, words, tmp_path):
    path = tmp_path / "roads.gpkg"
    run("ogr2ogr", path, write_roads(tmp_path / "roads.geojson", random.Random(1)))
    before = path.read_bytes()
    assert re.search(words, run(COMMAND, "profile", path, "--where", text, status=2).stderr)
    assert path.read_bytes() == before
