"""Structures, filters, rules of place, observers' own sight and shares."""

import json

import pytest
from support import LINE, MODEL, ROAD, run, tguard
from written import geometries, places, places_of, rows

POINTS = json.loads(ROAD.read_text())["features"][0]["geometry"]["coordinates"][:24]
MASTS = {"DEM": MODEL, "OBSERVER_HEIGHT": 20, "SIGHT": 1}
FLAGS = "--dem", MODEL, "--observer-height", 20, "--sight", "3d"


@pytest.fixture
def road(layer):
    return layer("road", ("LineString", POINTS, {}))


@pytest.fixture
def network(layer):
    return layer(
        "network",
        ("LineString", POINTS[:6], {"name": "open", "ID": 7, "highway": "primary"}),
        ("LineString", POINTS[5:14], {"name": "under", "other_tags": '"tunnel"=>"yes"'}),
        ("LineString", POINTS[13:15], {"name": "over", "bridge": "T"}),
        ("LineString", POINTS[14:], {"name": "track", "highway": "track"}),
    )


@pytest.mark.parametrize(
    "drape, lines, says",
    [(False, {"open", "over"}, True), (True, {"open", "under", "over"}, False)],
)
def test_tunnels_bridges_and_a_filter(headless, network, out, drape, lines, says):
    where = "highway IS NULL OR highway NOT IN ('track', 'path')"
    done = headless.process(
        "placeobservers",
        INPUT=network,
        **MASTS,
        ID_FIELD="name",
        WHERE=where,
        DRAPE_ALL=drape,
        OUTPUT=out,
        STRETCHES=out.with_stem("stretches"),
    )
    assert {row["line_id"] for row in rows(out.with_stem("stretches"))} == lines
    log = json.dumps(done["log"])
    assert ("are tunnels" in log) == ("are bridges" in log) == says and "--drape" not in log
    expected = tguard("solve", network, *FLAGS, "--where", where, *["--drape-all"] * drape)
    assert places(out) == places_of(expected["guards"])


def test_rules_of_place_and_alternatives_as_areas(headless, road, layer, out):
    ring = [[-84.41, 36.39], [-84.34, 36.39], [-84.34, 36.424], [-84.41, 36.424], [-84.41, 36.39]]
    estate = layer("estate", ("Polygon", [ring], {}))
    track = layer("track", ("LineString", [[x, y + 0.002] for x, y in POINTS], {}))
    areas = out.with_stem("areas")
    rules = {"MAX_SLOPE": 15, "WITHIN": estate, "NEAR": track, "NEAR_DISTANCE": 400}
    headless.process(
        "placeobservers",
        INPUT=road,
        **MASTS,
        CORRIDOR=600,
        **rules,
        OUTPUT=out,
        ALTERNATIVES=out.with_stem("points"),
        ALTERNATIVE_AREAS=areas,
    )
    flags = "--max-slope", 15, "--within", estate, "--near", track, "--near-distance", 400
    command = "solve", road, *FLAGS, "--corridor", 600
    done = tguard(*command, *flags, status=1)
    assert places(out) == places_of(done["guards"]) != places_of(tguard(*command)["guards"])
    assert [row["slope"] for row in rows(out)] == [guard["slope"] for guard in done["guards"]]
    assert [row["number"] for row in rows(out)] == list(range(1, done["count"] + 1))
    assert all(row["slope"] <= 15 for row in rows(out))
    by_number = dict(zip((row["number"] for row in rows(areas)), geometries(areas)))
    others = list(zip(rows(out.with_stem("points")), geometries(out.with_stem("points"))))
    assert others and all(by_number[row["number"]].Intersects(point) for row, point in others)


def test_own_sight_and_heights_in_feet_outlive_a_round_trip(headless, road, layer, out):
    arcgis = {"OFFSETA": "65'6\"", "RADIUS2": -1500, "AZIMUTH1": 45, "AZIMUTH2": 200, "VERT1": 10}
    plugin = {"OFFSETA": "30", "radius": 900, "target_hgt": 3, "cost": "dear"}
    cameras = layer("cameras", ("Point", POINTS[3], arcgis), ("Point", POINTS[15], plugin))
    done = headless.process(
        "checkobservers",
        INPUT=road,
        **MASTS,
        OBSERVERS=cameras,
        OBSERVERS_HEIGHT_FIELD="OFFSETA",
        OUTPUT=out,
    )
    assert "VERT1" in json.dumps(done["log"])
    names = "mast_height", "range_m", "sector_from", "sector_to", "target_height_m"
    assert [[row[name] for name in names] for row in rows(out)] == [
        [pytest.approx(65.5 * 0.3048), 1500, 45, 200, None],
        [30, 900, None, None, 3],
    ]
    assert all(0 < row["length_seen"] < 2 * row["range_m"] for row in rows(out))
    again = out.with_stem("again")
    headless.process("checkobservers", INPUT=road, **MASTS, OBSERVERS=out, OUTPUT=again)
    assert rows(again) == rows(out)


@pytest.mark.parametrize("sight", [0, 1])
def test_a_surface_model_is_clutter_above_the_ground(headless, layer, out, tmp_path, sight):
    line = layer("line", ("LineString", LINE, {}))
    surface = tmp_path / "surface.tif"
    run("gdal_translate", "-q", "-ot", "Float32", "-scale", 0, 1000, 0, 1015, MODEL, surface)
    headless.process(
        "placeobservers", INPUT=line, **MASTS | {"SIGHT": sight}, SURFACE=surface, OUTPUT=out
    )
    command = "solve", line, *FLAGS[:-1], ["profile", "3d"][sight]
    assert places(out) == places_of(tguard(*command, "--surface", surface)["guards"])
    assert len(rows(out)) > tguard(*command)["count"]


def test_a_share_and_its_curve(headless, road, out):
    curve = out.with_stem("curve")
    results = headless.process(
        "placeobservers", INPUT=road, **MASTS, MIN_SHARE="80%", OUTPUT=out, CURVE=curve
    )["results"]
    expected = tguard("solve", road, *FLAGS, "--min-share", "80%")
    assert results["COUNT"] == results["LOWER_BOUND"] == expected["count"]
    assert results["OPTIMAL"] and not results["COMPLETE"]
    assert [row["count"] for row in rows(curve)] == list(range(results["COUNT"] + 1))
    assert rows(curve)[-2]["share_bound"] < 0.8 <= rows(curve)[-1]["share"] < 1


@pytest.mark.parametrize(
    "parameters, words",
    [
        ({"WHERE": "hiway = 'primary'"}, "no field hiway; its fields are: name, "),
        ({"WHERE": "highway = "}, "cannot be read"),
        ({"WHERE": "highway = 'motorway'"}, "no feature of network matches"),
        ({"MIN_SHARE": "most"}, "not like 95%"),
        ({"NEAR": ROAD}, "need each other"),
        ({"CLUTTER": MODEL, "SURFACE": MODEL}, "give one of them"),
    ],
)
def test_refusals(headless, network, out, parameters, words):
    assert words in headless.refusal(
        "placeobservers", INPUT=network, **MASTS, OUTPUT=out, **parameters
    )
