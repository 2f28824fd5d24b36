"""Results as GeoPackages, judged by GDAL."""

import json
import sqlite3
from contextlib import closing

import pytest
from shapely import Point, box, union_all
from shapely.geometry import shape
from support import COMMAND, MODEL, ROAD, ROOT, run, tguard

RIDGE = ROOT / "examples/data/ridge.csv"
LINE = ROOT / "examples/data/line.geojson"
SIGHT = "--dem", MODEL, "--observer-height", 30, "--target-height", 2, "--curvature"
ROUTE = *SIGHT, "--corridor", 200
LAYERS = ["alternatives", "guards", "served", "unseen"]


def validate(path):
    validator = "osgeo_utils.samples.validate_gpkg"
    run("/usr/bin/python3", "-m", validator, "--extra", "--warning-as-error", path)


def sql(path, statement):
    with closing(sqlite3.connect(path)) as database, database:
        return database.execute(statement).fetchall()


def layers(path):
    return [row.split()[1] for row in run("ogrinfo", "-ro", "-q", path).stdout.splitlines()]


def features(path, layer):
    digits = "-lco", "SIGNIFICANT_FIGURES=17"
    done = run("ogr2ogr", "-f", "GeoJSON", *digits, "/vsistdout/", path, layer)
    assert not done.stderr
    return json.loads(done.stdout)["features"]


def test_a_plan_has_typed_layers_and_its_settings(tmp_path):
    plan = tmp_path / "plan.gpkg"
    job = "solve", ROAD, *ROUTE, "--budget", 4
    run(COMMAND, *job, "-o", plan)
    result = tguard(*job)
    validate(plan)
    assert sorted(layers(plan)) == LAYERS
    info = run("ogrinfo", "-so", plan, "guards").stdout
    assert all(part in info for part in ["number: Integer", "elevation: Real", '"EPSG",4326'])
    guards = features(plan, "guards")
    assert [g["properties"]["number"] for g in guards] == [1, 2, 3, 4]
    assert [g["geometry"]["coordinates"] for g in guards] == [
        pytest.approx([g["x"], g["y"]], abs=1e-12) for g in result["guards"]
    ]
    served, unseen = (
        sum(f["properties"]["length"] for f in features(plan, name))
        for name in ["served", "unseen"]
    )
    assert served / (served + unseen) == pytest.approx(result["share"])
    stored = json.loads(sql(plan, "SELECT metadata FROM gpkg_metadata")[0][0])
    assert stored["format_version"] == 1
    assert stored["results"][0]["settings"] == result["settings"]


def test_alternatives_are_the_union_of_their_cells(tmp_path):
    plan = tmp_path / "plan.gpkg"
    run(COMMAND, "solve", LINE, *ROUTE, "-o", plan)
    run(COMMAND, "solve", LINE, *ROUTE, "-o", tmp_path / "plan.kml")
    places = tguard("solve", LINE, *ROUTE)["alternative_places"]
    west, side, _, north, _, _ = json.loads(run("gdalinfo", "-json", MODEL).stdout)["geoTransform"]
    areas = features(plan, "alternatives")
    assert len(areas) == sum(map(bool, places)) > 0
    assert (tmp_path / "plan.kml").read_text().count("alternatives to guard") == len(areas)
    for feature in areas:
        area, own = shape(feature["geometry"]), places[feature["properties"]["number"] - 1]
        assert area.is_valid
        assert all(area.distance(Point(place)) < 1e-8 for place in own)
        corners = [
            (west + (x - west) // side * side, north - (north - y) // side * side) for x, y in own
        ]
        cells = union_all([box(x, y - side, x + side, y) for x, y in corners])
        assert area.symmetric_difference(cells).area < 1e-3 * side**2


@pytest.mark.parametrize(
    "crs", ["EPSG:2274", "EPSG:8857", "+proj=tmerc +lat_0=36 +lon_0=-84 +ellps=GRS80"]
)
def test_gdal_reads_the_crs(tmp_path, crs):
    line, plan, back = (tmp_path / name for name in ["line.gpkg", "plan.gpkg", "back.csv"])
    run("ogr2ogr", "-t_srs", crs, line, LINE)
    run(COMMAND, "solve", line, *ROUTE, "-o", plan)
    validate(plan)
    run("ogr2ogr", "-t_srs", "EPSG:4326", "-lco", "GEOMETRY=AS_XY", back, plan, "guards")
    drawn = shape(features(LINE, "line")[0]["geometry"])
    rows = [row.split(",") for row in back.read_text().splitlines()[1:]]
    assert rows
    assert all(drawn.distance(Point(float(x), float(y))) < 0.003 for x, y, *_ in rows)


@pytest.mark.parametrize(
    "job",
    [
        ("solve", RIDGE, "--observer-height", 10, "--witnesses"),
        ("solve", RIDGE, "--cover", "vertices", "--budget", 2),
        ("solve", LINE, *SIGHT),
        ("discretize", RIDGE, "--guards", "vertices"),
        ("profile", LINE, "--dem", MODEL),
    ],
)
def test_profiles_are_valid_too(tmp_path, job):
    plan = tmp_path / "plan.gpkg"
    run(COMMAND, *job, "-o", plan)
    validate(plan)
    assert features(plan, layers(plan)[0])


def test_only_our_own_layers_are_replaced(tmp_path):
    plan = tmp_path / "project.gpkg"
    run("ogr2ogr", "-nln", "roads", plan, ROAD)
    roads = features(plan, "roads")
    run(COMMAND, "solve", LINE, *ROUTE, "--witnesses", "-o", plan)
    assert sorted(layers(plan)) == sorted([*LAYERS, "roads", "witnesses"])
    # The user keeps a layer under another name, and gives one an index.
    run("ogrinfo", plan, "-sql", "ALTER TABLE served RENAME TO kept")
    run("ogrinfo", plan, "-sql", "SELECT CreateSpatialIndex('guards', 'geom')")
    kept = features(plan, "kept")
    run(COMMAND, "solve", LINE, *ROUTE, "--budget", 2, "-o", plan)
    validate(plan)
    assert sorted(layers(plan)) == sorted([*LAYERS, "roads", "kept"])
    assert (features(plan, "roads"), features(plan, "kept")) == (roads, kept)
    assert len(features(plan, "guards")) == 2
    assert not sql(plan, "SELECT name FROM sqlite_master WHERE name LIKE 'rtree_guards%'")


@pytest.mark.parametrize("name", ["Unseen", "witnesses"])
def test_a_namesake_stops_the_whole_write(tmp_path, name):
    plan = tmp_path / "project.gpkg"
    run("ogr2ogr", "-nln", name, plan, ROAD)
    before = plan.read_bytes()
    done = run(COMMAND, "solve", RIDGE, "--witnesses", "-o", plan, status=2)
    assert f'"{name}" that tguard did not write' in done.stderr
    assert plan.read_bytes() == before


def test_no_other_file_is_destroyed(tmp_path):
    notes, database, plan = (tmp_path / f"{name}.gpkg" for name in ["notes", "other", "plan"])
    notes.write_text("notes")
    sql(database, "CREATE TABLE guards (name)")
    run(COMMAND, "solve", RIDGE, "-o", plan)
    for path, more, words in [
        (notes, [], "is no GeoPackage"),
        (database, [], "is no GeoPackage"),
        (plan, ["--format", "json"], "is not replaced by json"),
    ]:
        before = path.read_bytes()
        assert words in run(COMMAND, "solve", RIDGE, "-o", path, *more, status=2).stderr
        assert path.read_bytes() == before
