"""The algorithms for lines, against the command."""

import json
import os

import host_models
import pytest
from support import LINE, MODEL, ROAD, SHARED, between, examples, run, tguard
from written import rows

DTED = SHARED / "data/dem/n00_e006_3arc_v2.dt1"


def distances(points):
    return pytest.approx([point["distance"] for point in points], abs=1e-3)


@pytest.fixture
def line(layer):
    return layer("line", ("LineString", LINE, {"name": "<b>a</b>"}))


def test_placed_observers_match_the_command_and_pass_the_check(qgis, line, tmp_path):
    observers, report = tmp_path / "observers.gpkg", tmp_path / "report.html"
    common = {
        "INPUT": line,
        "DEM": MODEL,
        "CURVATURE": "true",
        "MAX_RANGE": 2000,
        "ID_FIELD": "name",
    }
    results = qgis.process(
        "placeobservers", **common, OBSERVER_HEIGHT=10, OUTPUT=observers, REPORT=report
    )["results"]
    expected = tguard(
        "solve", line, "--dem", MODEL, "--curvature", "--max-range", 2000, "--observer-height", 10
    )
    assert results["COUNT"] == results["LOWER_BOUND"] == expected["count"] and results["OPTIMAL"]
    page = report.read_text()
    assert "&lt;b&gt;a" in page and "<b>" not in page and "image/svg+xml" in page
    checked = tmp_path / "checked.geojson"
    assert qgis.process("checkobservers", **common, OBSERVERS=observers, OUTPUT=checked)["results"][
        "COMPLETE"
    ]
    assert [row["distance_exact"] for row in rows(checked)] == [
        g["distance_exact"] for g in expected["guards"]
    ]


def test_constraints_match_the_command(headless, line, layer, out, tmp_path):
    def along(share):
        return [a + share * (b - a) for a, b in zip(*LINE)]

    sites = layer(
        "sites",
        *(
            ("Point", along(i / 60), {"id": f"s{i}", "cost": 1 + i % 4, "height": 30 + i})
            for i in range(61)
        ),
    )
    existing = layer("existing", ("Point", along(0.505), {"height": 80}))
    ring = [[-84.33, 36.2], [-84.32, 36.2], [-84.32, 36.4], [-84.33, 36.4], [-84.33, 36.2]]
    lake, stretches = layer("lake", ("Polygon", [ring], {})), tmp_path / "stretches.geojson"
    fields = {f"SITES_{name.upper()}_FIELD": name for name in ("id", "cost", "height")}
    headless.process(
        "placeobservers",
        INPUT=line,
        DEM=MODEL,
        SITES=sites,
        **fields,
        EXISTING=existing,
        EXISTING_HEIGHT_FIELD="height",
        FORBID=lake,
        IGNORE_STRETCHES="0:500, 9000:9500",
        REDUNDANCY=2,
        BUDGET=6,
        OUTPUT=out,
        STRETCHES=stretches,
    )
    zones = "--forbid", lake, "--ignore", "0:500", "--ignore", "9000:9500"
    expected = tguard(
        "solve",
        line,
        "--dem",
        MODEL,
        "--sites",
        sites,
        "--existing",
        existing,
        *zones,
        "--redundancy",
        2,
        "--budget",
        6,
    )
    assert [row["site_id"] for row in rows(out) if row["kind"] == "guard"] == [
        g["id"] for g in expected["guards"]
    ]
    unseen = [row["start"] for row in rows(stretches) if row["kind"] == "unseen"]
    assert unseen == pytest.approx([start for start, _ in expected["unseen"]])
    assert {row["kind"] for row in rows(stretches)} == {"seen", "unseen", "ignored"}


def test_parts_own_heights_and_one_bad_line(headless, layer, out):
    parts = [[[500_000, y, 5], [500_100, y, 0], [500_200, y, 5]] for y in (4e6, 4.1e6)]
    still = [[[500_000, 4e6, 1], [500_000, 4e6, 1]]]
    lines = layer(
        "lines",
        ("MultiLineString", still, {"n": "bad"}),
        ("MultiLineString", parts, {"n": "v"}),
        crs="EPSG:32616",
    )
    done = headless.process("placeobservers", INPUT=lines, ID_FIELD="n", OUTPUT=out)
    assert [row["line_id"] for row in rows(out)] == ["v.1", "v.2"] and not done["results"][
        "COMPLETE"
    ]
    assert "Line bad" in done["log"]["errors"][0]


def test_a_crs_that_only_qgis_knows_and_clutter(headless, line, out, tmp_path):
    model, trees = tmp_path / "mollweide.tif", tmp_path / "trees.tif"
    run("gdalwarp", "-q", "-t_srs", "ESRI:54009", "-r", "bilinear", "-tr", 20, 20, MODEL, model)
    run("gdal_translate", "-q", "-scale", 0, 1, 12, 12, MODEL, trees)
    headless.process("extractprofile", INPUT=line, DEM=model, CLUTTER=trees, STEP=100, OUTPUT=out)
    expected = tguard("profile", line, "--dem", MODEL, "--step", 100)
    assert [row["distance"] for row in rows(out)] == pytest.approx(expected["distance"], abs=15)
    assert [row["elevation"] for row in rows(out)] == pytest.approx(expected["elevation"], abs=15)
    assert {row["clutter"] for row in rows(out)} == {12}


@pytest.mark.skipif(not DTED.exists() and "CI" not in os.environ, reason="needs the shared data")
def test_dted_with_voids(headless, layer, out, tmp_path):
    ends = [(6.4, 0.25), (6.8, 0.25)]
    line, stretches = layer("line", ("LineString", ends, {})), tmp_path / "stretches.geojson"
    headless.process("placeobservers", INPUT=line, DEM=DTED, OUTPUT=out, STRETCHES=stretches)
    same = DTED.with_name("saotome_bigtiff_be_lzw_pred2.tif")
    expected = tguard("solve", "--dem", same, *between(ends), "--observer-height", 2)
    assert [row["distance"] for row in rows(out)] == distances(expected["guards"])
    assert sum(row["kind"] == "unknown" for row in rows(stretches)) == len(expected["unknown"]) > 0


def test_candidates_and_witnesses(headless, line, out, tmp_path):
    witnesses, model = tmp_path / "witnesses.geojson", tmp_path / "model.lp"
    headless.process(
        "candidatesandwitnesses",
        INPUT=line,
        DEM=MODEL,
        CANDIDATES=out,
        WITNESSES=witnesses,
        MODEL=model,
    )
    expected = tguard("discretize", line, "--dem", MODEL)
    assert [row["distance"] for row in rows(out)] == distances(expected["candidates"])
    assert len(rows(witnesses)) == len(expected["witnesses"]) == model.read_text().count(">= 1")


@pytest.mark.parametrize(
    "parameters, words",
    [({}, "no Z values"), ({"DEM": MODEL, "FORBID_STRETCHES": "5-9"}, "not FROM:TO")],
)
def test_errors_are_plain(qgis, line, out, parameters, words):
    assert words in qgis.refusal("placeobservers", INPUT=line, OUTPUT=out, **parameters)


def test_the_example_in_the_docs(qgis, tmp_path):
    (tmp_path / "examples").symlink_to(MODEL.parent.parent)
    (block,) = [block for block in examples("sh")["qgis.md"] if block.startswith("qgis_process")]
    done = run(
        "sh", "-c", block.replace("qgis_process", qgis.program), cwd=tmp_path, env=qgis.environment
    )
    assert "guards, optimal" in done.stdout


def test_a_road_of_many_features_becomes_one_plan(headless, layer, tmp_path):
    points = json.loads(ROAD.read_text())["features"][0]["geometry"]["coordinates"]
    roads = layer("roads", ("LineString", points[:20], {}), ("LineString", points[19:], {}))
    files = {
        name: tmp_path / f"{name}.geojson"
        for name in ("OUTPUT", "STRETCHES", "ALTERNATIVES", "WITNESSES")
    }
    common = {"INPUT": roads, "DEM": MODEL, "SIGHT": 1, "CORRIDOR": 300, "OBSERVER_HEIGHT": 20}
    results = headless.process("placeobservers", **common, **files)["results"]
    expected = tguard("solve", roads, "--dem", MODEL, "--corridor", 300, "--observer-height", 20)
    assert results["COUNT"] == expected["count"] <= len(rows(files["WITNESSES"]))
    towers = rows(files["OUTPUT"])
    assert {(s["observer"], s["colour"]) for s in rows(files["STRETCHES"])} == {
        (t["observer"], t["colour"]) for t in towers
    }
    assert len(rows(files["ALTERNATIVES"])) == sum(tower["alternatives"] for tower in towers) > 0
    checked = headless.process(
        "checkobservers", **common, OBSERVERS=files["OUTPUT"], OUTPUT=tmp_path / "checked.gpkg"
    )
    assert checked["results"]["COMPLETE"]


@pytest.mark.parametrize("name", host_models.STATED)
def test_a_model_means_the_same_as_for_the_command(headless, line, out, name, tmp_path):
    model, _ = host_models.make(tmp_path, name)
    headless.process("placeobservers", INPUT=line, DEM=model, OUTPUT=out)
    guards = tguard("solve", line, "--dem", model, "--observer-height", 2)["guards"]
    found = [value for row in rows(out) for value in (row["ground_height"], row["leeway_end"])]
    assert found == pytest.approx(
        [v for g in guards for v in (g["elevation"], g["leeway"][1])], abs=0.01
    )
