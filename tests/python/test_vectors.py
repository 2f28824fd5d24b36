"""Map files from a download or out of a GIS: read, or refused with advice that works."""

import json
import re
import shutil
import sqlite3
import struct
import zipfile
from contextlib import closing

import pytest
from support import COMMAND, MODEL, ROAD, run, tguard

SHORT = [[-84.36, 36.37], [-84.345, 36.362], [-84.33, 36.35]]
SIGHT = "--dem", MODEL, "--corridor", 100, "--observer-height", 20, "--target-height", 2
OSM = """<?xml version="1.0"?><osm version="0.6">
<node id="1" lon="-84.36" lat="36.37"/><node id="2" lon="-84.345" lat="36.362"/>
<node id="3" lon="-84.33" lat="36.35"/>
<way id="4"><nd ref="1"/><nd ref="2"/><nd ref="3"/><tag k="highway" v="primary"/></way></osm>"""


def write(path, *features):
    members = [
        {"type": "Feature", "properties": fields, "geometry": {"type": kind, "coordinates": place}}
        for kind, place, fields in features
    ]
    path.write_text(json.dumps({"type": "FeatureCollection", "features": members}))
    return path


@pytest.fixture
def road(tmp_path):
    return write(tmp_path / "road.geojson", ("LineString", SHORT, {"highway": "primary"}))


def length(*arguments):
    return tguard("profile", *arguments, "--dem", MODEL)["distance"][-1]


def refusal(*arguments):
    return run(COMMAND, "profile", *arguments, "--dem", MODEL, status=2).stderr


def follow(advice, folder):
    """Runs the command in a message, and returns the GeoPackage that it makes."""
    command = advice.split("`")[1]
    run("sh", "-c", command, cwd=folder)
    return folder / re.search(r"\w+\.gpkg", command)[0]


def execute(path, script):
    with closing(sqlite3.connect(path)) as database:
        database.executescript(script)


def pack(path, files, root):
    with zipfile.ZipFile(path, "w") as archive:
        for file in files:
            archive.write(file, file.relative_to(root))
    return path


def test_a_plan_keeps_its_guards_through_a_gis(road, tmp_path):
    guards = tguard("solve", road, *SIGHT)["guards"]
    assert any(guard["alternatives"] for guard in guards)
    for kind in ("geojson", "gpkg", "kml", "gpx"):
        run(COMMAND, "solve", road, *SIGHT, "-o", tmp_path / f"plan.{kind}")
    points = "-where", "OGR_GEOMETRY = 'POINT'"
    conversions = {
        "a.gpkg": ["plan.geojson"],
        "b.shp": ["plan.geojson", *points],
        "c.csv": ["plan.geojson", "-lco", "GEOMETRY=AS_WKT"],
        "d.csv": ["plan.geojson", *points],
        "e.kml": ["plan.geojson", "-f", "LIBKML"],
        "f.gpx": ["plan.geojson", *points, "-nlt", "POINT", "-dsco", "GPX_USE_EXTENSIONS=YES"],
        "g.gpkg": ["plan.gpkg"],
        "h.geojson": ["plan.kml"],
        "i.gpkg": ["plan.gpx", "waypoints"],
    }
    for name, source in conversions.items():
        run("ogr2ogr", name, *source, cwd=tmp_path)
    for name in ["plan.gpkg", *conversions]:
        checked = tguard("verify", road, *SIGHT, "--solution", tmp_path / name)
        places = [[guard["x"] for guard in each] for each in (checked["guards"], guards)]
        assert checked["complete"] and places[0] == pytest.approx(places[1], abs=1e-9), name
    other = run(COMMAND, "verify", road, *SIGHT[:5], 30, "--solution", tmp_path / "plan.gpkg")
    assert "observer height 20 m" in other.stderr
    others = f"{tmp_path / 'a.gpkg'}|subset=kind = 'alternative'"
    assert tguard("verify", road, *SIGHT, "--solution", others)["guards"] != guards


@pytest.mark.parametrize("kind", ["kml", "gpx", "gpkg", "geojson", "csv"])
def test_a_plan_of_no_guards_is_read_back(kind, road, tmp_path):
    plan = tmp_path / f"plan.{kind}"
    job = road, *SIGHT, "--redundancy", 2
    run(COMMAND, "solve", *job, "--budget", 1, "-o", plan)
    assert tguard("verify", *job, "--solution", plan, status=1)["guards"] == []


@pytest.mark.parametrize("kind", ["json", "txt", "csv", "geojson", "kml", "gpx", "gpkg"])
def test_a_stored_plan_keeps_each_observers_own_sight(kind, road, tmp_path):
    fields = {"OFFSETA": 300, "OFFSETB": 5, "RADIUS2": 900, "AZIMUTH1": 270, "AZIMUTH2": 20}
    sites = write(tmp_path / "sites.geojson", ("Point", SHORT[1], fields))
    plan, job = tmp_path / f"plan.{kind}", (road, "--dem", MODEL, "--sight", "3d")
    run(COMMAND, "solve", *job, "--sites", sites, "--budget", 1, "-o", plan)
    given, stored = (tguard("verify", *job, "--solution", path, status=1) for path in (sites, plan))
    own = [stored["guards"][0][key] for key in ("height", "target_height", "range", "sector")]
    assert own == [300, 5, 900, [270, 20]]
    assert 0 < stored["share"] == pytest.approx(given["share"]) and stored["share"] < 0.3


def test_a_plan_in_a_project_does_not_hide_its_road(road, tmp_path):
    project = tmp_path / "project.gpkg"
    run("ogr2ogr", project, road)
    run(COMMAND, "solve", road, *SIGHT, "-o", project)
    assert tguard("verify", project, *SIGHT, "--solution", project)["complete"]


def protobuf(*fields):
    """A message of numbered fields, each bytes or a whole number."""

    def field(number, value):
        if isinstance(value, int):
            return varint(number << 3) + varint(value)
        return varint(number << 3 | 2) + varint(len(value)) + value

    return b"".join(field(*each) for each in fields)


def varint(value):
    return bytes([value]) if value < 128 else bytes([value & 127 | 128]) + varint(value >> 7)


def pbf():
    """`OSM` in OpenStreetMap's binary format, which GDAL does not write."""

    def deltas(values):
        steps = [b - a for a, b in zip([0, *values], values)]
        return b"".join(varint(2 * step if step >= 0 else -2 * step - 1) for step in steps)

    def block(kind, content):
        blob = protobuf((1, content), (2, len(content)))
        header = protobuf((1, kind), (3, len(blob)))
        return struct.pack(">I", len(header)) + header + blob

    east, north = ([round(point[axis] * 1e7) for point in SHORT] for axis in (0, 1))
    nodes = protobuf((1, deltas([1, 2, 3])), (8, deltas(north)), (9, deltas(east)))
    way = protobuf((1, 4), (2, b"\1"), (3, b"\2"), (8, deltas([1, 2, 3])))
    strings = protobuf((1, b""), (1, b"highway"), (1, b"primary"))
    data = protobuf((1, strings), (2, protobuf((2, nodes))), (2, protobuf((3, way))))
    needs = protobuf((4, b"OsmSchema-V0.6"), (4, b"DenseNodes"))
    return block(b"OSMHeader", needs) + block(b"OSMData", data)


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("my map.osm", "OpenStreetMap XML"),
        ("map.osm.pbf", "OpenStreetMap PBF"),
        ("map.osm.zip", "OpenStreetMap XML"),
        ("esri.json", "Esri JSON"),
        ("map.gdb", "file geodatabase"),
        ("map.gdb.zip", "file geodatabase"),
        ("map.fgb", "FlatGeobuf"),
        ("map.gml", "GML"),
        ("map.tab", "MapInfo"),
        ("map.sqlite", "SQLite"),
    ],
)
def test_a_download_is_named_and_its_advice_works(name, words, road, tmp_path):
    path = tmp_path / name.removesuffix(".zip")
    esri = {
        "geometryType": "esriGeometryPolyline",
        "spatialReference": {"wkid": 4326},
        "fields": [{"name": "highway", "type": "esriFieldTypeString"}],
        "features": [{"attributes": {"highway": "primary"}, "geometry": {"paths": [SHORT]}}],
    }
    contents = {".osm": OSM.encode(), ".pbf": pbf(), ".json": json.dumps(esri).encode()}
    if path.suffix in contents:
        path.write_bytes(contents[path.suffix])
    else:
        run("ogr2ogr", *(["-f", "OpenFileGDB"] if path.suffix == ".gdb" else []), path, road)
    if name.endswith(".zip"):
        path = pack(tmp_path / name, list(path.glob("*")) or [path], tmp_path)
    advice = refusal(path)
    assert words in advice
    converted = follow(advice, tmp_path)
    assert length(converted, "--where", "highway = 'primary'") == pytest.approx(length(road), abs=1)


def test_overpass_json_is_read(road, tmp_path):
    nodes = [{"type": "node", "id": id, "lon": x, "lat": y} for id, (x, y) in enumerate(SHORT)]
    way = {"type": "way", "id": 9, "nodes": [0, 1, 2], "tags": {"highway": "primary"}}
    pond = {"type": "way", "id": 8, "nodes": [0, 1, 2, 0], "tags": {"natural": "water"}}
    path = tmp_path / "answer.json"
    for elements in ([way, pond, *nodes], [{**way, "geometry": nodes}]):
        path.write_text(json.dumps({"version": 0.6, "elements": elements}))
        assert length(path) == length(road)
    path.write_text(json.dumps({"elements": [way]}))
    assert "out geom" in refusal(path)
    path.write_text(json.dumps({"elements": [], "remark": "runtime error: Query timed out"}))
    assert "incomplete" in refusal(path)


@pytest.mark.parametrize(
    ("query", "words"),
    [
        ("SELECT fid, geom FROM road WHERE highway = 'primary'", None),
        ("SELECT fid, geom FROM road WHERE ST_MinX(geom) < 0", "no such function"),
        (
            "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n)"
            " SELECT i, geom FROM n, road WHERE i < 0",
            "too much work",
        ),
        ("SELECT fid, geom, zeroblob(900000000) FROM road", "too much work"),
    ],
)
def test_views_are_read_within_bounds(query, words, road, tmp_path):
    path = tmp_path / "views.gpkg"
    run("ogr2ogr", path, road)
    execute(
        path,
        f"""CREATE VIEW main_roads AS {query};
        INSERT INTO gpkg_contents (table_name, data_type, srs_id)
            VALUES ('main_roads', 'features', 4326);
        INSERT INTO gpkg_geometry_columns
            VALUES ('main_roads', 'geom', 'LINESTRING', 4326, 0, 0)""",
    )
    name = f"{path}|layername=main_roads"
    if words:
        advice = refusal(name)
        assert words in advice
    if words == "no such function":
        name = f"{follow(advice, tmp_path)}|layername=main_roads"
    if words != "too much work":
        assert length(name) == length(road)


def test_only_committed_edits_in_the_log_count(road, tmp_path):
    path, copy = tmp_path / "open.gpkg", tmp_path / "copy.gpkg"
    run("ogr2ogr", "-lco", "SPATIAL_INDEX=NO", path, road)
    with closing(sqlite3.connect(path, isolation_level=None)) as database:
        database.executescript(
            """PRAGMA journal_mode = WAL; PRAGMA cache_size = 1;
            UPDATE road SET highway = zeroblob(90000); PRAGMA wal_checkpoint(RESTART);
            UPDATE road SET highway = 'saved';
            BEGIN; UPDATE road SET highway = hex(randomblob(20000))"""
        )
        for suffix in ("", "-wal"):
            shutil.copy(f"{path}{suffix}", f"{copy}{suffix}")
    assert length(copy, "--where", "highway = 'saved'") == length(road)
    assert sorted(file.name for file in tmp_path.glob("copy*")) == ["copy.gpkg", "copy.gpkg-wal"]


def test_what_a_shapefile_lacks_is_named(tmp_path):
    path = tmp_path / "road.shp"
    run("ogr2ogr", path, ROAD)
    assert "give " + str(path) in refusal(path.with_suffix(".dbf"))
    for extension in (".prj", ".shx", ".dbf"):
        path.with_suffix(extension).unlink()
        assert f"no {extension}" in run(COMMAND, "profile", path, "--dem", MODEL).stderr


def test_folders_and_files_in_an_archive_are_layers(road, tmp_path):
    other = write(tmp_path / "path.geojson", ("LineString", SHORT[:2], {}))
    run("ogr2ogr", tmp_path / "both.gpkg", road)
    run("ogr2ogr", "-update", tmp_path / "both.gpkg", other)
    for name in ("both.kml", "both.kmz"):
        run("ogr2ogr", "-f", "LIBKML", tmp_path / name, tmp_path / "both.gpkg")
    pack(tmp_path / "both.zip", [road, other], tmp_path)
    pack(tmp_path / "kml.zip", [tmp_path / "both.kml"], tmp_path)
    for name in ("both.gpkg", "both.kml", "both.kmz", "both.zip", "kml.zip"):
        assert length(f"{tmp_path / name}|layername=path") == length(other), name
        assert length(tmp_path / name, "--layer", "road") == length(road), name
        assert re.search('"typo".*"path"', refusal(f"{tmp_path / name}|layername=typo")), name


def test_what_was_assumed_of_polygons_is_said(road, tmp_path):
    path = tmp_path / "lake.shp"
    run("ogr2ogr", path, write(tmp_path / "lake.json", ("Polygon", [[*SHORT, SHORT[0]]], {})))
    path.with_suffix(".prj").unlink()
    warnings = tguard("solve", road, *SIGHT, "--forbid", path)["warnings"]
    assert any("lake.shp" in text and "no .prj" in text for text in warnings)


def test_a_masts_height_among_its_tags_counts(road, tmp_path):
    tags = {"other_tags": '"man_made"=>"mast","height"=>"45 m"'}
    masts = write(tmp_path / "masts.geojson", ("Point", SHORT[1], tags))
    assert tguard("solve", road, *SIGHT, "--existing", masts)["existing"][0]["height"] == 45


def test_a_download_that_was_cut_off_is_named(road):
    cut = {**json.loads(road.read_text()), "properties": {"exceededTransferLimit": True}}
    road.write_text(json.dumps(cut))
    assert "cut off" in " ".join(tguard("profile", road, "--dem", MODEL)["warnings"])


def test_the_terrain_in_a_folder_is_not_taken_for_its_surface(road, tmp_path):
    (tmp_path / "lidar").mkdir()
    for name in "dtm", "dsm":
        shutil.copy(MODEL, tmp_path / f"lidar/tile_{name}.tif")
    job = COMMAND, "solve", road, *SIGHT, "--surface"
    assert "layername" in run(*job, tmp_path / "lidar", status=2).stderr
    run(*job, tmp_path / "lidar|layername=tile_dsm")
