"""Rules of place, shares, attributes, own sight and GeoPackages in Python."""

import pickle

import geopandas
import pytest
import rasterio
import shapely
import support
import tguard
from support import MODEL

BEND = shapely.LineString([(-84.36, 36.37), (-84.35, 36.35), (-84.33, 36.36)])
TOWERS = {"observer_height": 20, "corridor": 150}
UTM = 32616


def copy(value):
    return pickle.loads(pickle.dumps(value))


def frame(*geometries, **columns):
    return geopandas.GeoDataFrame(columns, geometry=list(geometries), crs=4326).to_crs(UTM)


@pytest.fixture(scope="module")
def route():
    return tguard.Route.from_line(BEND, dem=MODEL)


def places(plan):
    assert plan.count > 0
    return frame(*(shapely.Point(guard.x, guard.y) for guard in plan.guards))


def test_guards_keep_to_polygons_from_any_source(route, tmp_path):
    west = shapely.box(-84.4, 36.3, -84.345, 36.4)
    frame(west).to_file(tmp_path / "west.gpkg")
    assert not places(tguard.solve(route, **TOWERS)).within(frame(west).union_all()).all()
    for within in (west, frame(west), tmp_path / "west.gpkg", [west, shapely.box(0, 0, 1, 1)]):
        plan = tguard.solve(route, within=within, **TOWERS)
        assert places(plan).within(frame(west).union_all()).all()


def test_guards_keep_near_lines_and_to_gentle_slopes(route, tmp_path):
    track = frame(shapely.LineString([(-84.35, 36.34), (-84.35, 36.38)]))
    track.to_file(tmp_path / "track.shp")
    for near in (track, tmp_path / "track.shp"):
        plan = tguard.solve(route, near=near, near_distance=170, max_slope=12, **TOWERS)
        assert places(plan).distance(track.union_all()).max() <= 170.2
        assert max(guard.slope for guard in plan.guards) <= 12


@pytest.mark.parametrize(
    "options, words",
    [
        ({"near": BEND}, "near_distance"),
        ({"near_distance": 5}, "give both"),
        ({"within": []}, "empty"),
        ({"within": (0, 100)}, "paths or geometries"),
        ({"within": BEND}, "polygon"),
        ({"min_share": 95}, "0.95"),
        ({"max_slope": 100}, "slope"),
        ({"weights": MODEL}, "region"),
    ],
)
def test_rules_that_make_no_sense_are_refused(route, options, words):
    with pytest.raises(tguard.Error, match=words):
        tguard.solve(route, **options)


def test_a_share_is_written_as_a_geopackage_and_read_back(route, tmp_path):
    path = tmp_path / "plan.gpkg"
    plan = copy(tguard.solve(route, min_share=0.6, **TOWERS))
    assert (plan.min_share, plan.count_for_95) == (0.6, None)
    assert plan.curve[plan.count - 1].share < 0.6 <= plan.share < 1
    plan.write(path)
    tguard.write_all([plan], path)
    numbers = list(geopandas.read_file(path, layer="guards")["number"])
    assert numbers == [guard.number for guard in plan.guards] == list(range(1, plan.count + 1))
    assert tguard.verify(route, path, **TOWERS).share == pytest.approx(plan.share)
    with pytest.raises(tguard.FileError, match="GeoPackage"):
        plan.write(path, "text")
    with pytest.raises(tguard.UnsupportedError, match="ogr2ogr"):
        plan.write(tmp_path / "plan.shp")
    assert list(tmp_path.iterdir()) == [path]


def test_a_surface_model_from_any_source_survives_pickling(route, tmp_path):
    path = tmp_path / "surface.tif"
    with rasterio.open(MODEL) as ground, rasterio.open(path, "w", **ground.profile) as surface:
        surface.write(ground.read() + 25)
    mast = [tguard.Site(x=-84.35, y=36.35, height=45)]
    expected = tguard.verify(route, mast, observer_height=0).share
    lower = tguard.verify(route, [tguard.Site(x=-84.35, y=36.35, height=20)]).share
    assert lower < expected
    with rasterio.open(path) as dataset:
        for model in (path, dataset):
            wooded = copy(route.with_surface_model(model))
            assert tguard.verify(wooded, mast).share == pytest.approx(lower, abs=1e-4)
            clutter = route.lines[0].with_surface_model(model).clutter
            assert clutter == pytest.approx([25] * len(clutter), abs=1e-3)


@pytest.mark.parametrize(
    "reading, flags, count",
    [
        ({}, [], 2),
        ({"drape_all": True}, ["--drape-all"], 3),
        ({"where": "lanes > 2"}, ["--where", "lanes > 2"], 1),
    ],
)
def test_a_frames_columns_count_as_a_files_fields(reading, flags, count, tmp_path):
    roads = frame(
        BEND,
        shapely.LineString([(-84.33, 36.36), (-84.32, 36.36)]),
        shapely.LineString([(-84.32, 36.36), (-84.31, 36.37)]),
        name=["open", "under", "over"],
        tunnel=[None, "yes", None],
        bridge=[False, False, True],
        lanes=[None, 2, 4],
    )
    roads.to_file(tmp_path / "roads.gpkg")
    command = "solve", tmp_path / "roads.gpkg", "--dem", MODEL, "--observer-height=20"
    expected = support.tguard(*command, "--corridor=150", *flags)
    rows = roads.drop(columns="geometry").to_dict("records")
    for route in (
        tguard.Route.parse(roads, dem=MODEL, **reading),
        tguard.Route.from_lines(roads.geometry, rows, dem=MODEL, **reading),
    ):
        plan = tguard.solve(copy(route), **TOWERS)
        assert len(route) == count
        assert [(g.x, g.y) for g in plan.guards] == [(g["x"], g["y"]) for g in expected["guards"]]
        assert plan.warnings == expected["warnings"]
        assert any("bridge" in warning for warning in plan.warnings) != ("drape_all" in reading)


def test_a_frames_column_of_ids_names_its_points(route):
    towers = frame(shapely.Point(-84.35, 36.35), id=["north"])
    assert tguard.verify(route, towers).guards[0].id == "north"


def test_a_frames_observers_have_their_own_sight(route, tmp_path):
    columns = {"OFFSETA": [500, 500], "RADIUS2": [400, None], "OFFSETB": [3, None]}
    sectors = {"AZIMUTH1": [300, None], "AZIMUTH2": [10, None]}
    cameras = frame(*[shapely.Point(-84.35, 36.35)] * 2, **columns, **sectors)
    cameras.to_file(tmp_path / "cameras.gpkg")
    for source in (cameras, tmp_path / "cameras.gpkg", copy(tguard.Sites.parse(cameras))):
        checked = copy(tguard.verify(route, source))
        near, far = checked.guards
        assert (near.range, near.sector, near.target_height) == (400, (300, 10), 3)
        assert (far.range, far.sector, far.target_height) == (None, None, None)
        assert near.length_seen == pytest.approx(400, abs=1) and far.length_seen > 2000
    for again in (checked, checked.guards):
        assert tguard.verify(route, again).guards[0].length_seen == pytest.approx(400, abs=1)
