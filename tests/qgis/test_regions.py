"""Cover a region, against plain rays and the command."""

import pytest
import rays
from osgeo import gdal
from support import MODEL, run, tguard
from written import geometries, places, places_of, rows

RING = [(-84.3201, 36.3202), (-84.2803, 36.3251), (-84.2852, 36.2951), (-84.3153, 36.2902)]
RING.append(RING[0])
SIGHT = {"DEM": MODEL, "OBSERVER_HEIGHT": 20, "TARGET_HEIGHT": 2, "CURVATURE": True}
FLAGS = "--dem", MODEL, "--observer-height", 20, "--target-height", 2, "--curvature"
TARGETS = rays.inside(RING, 2)


@pytest.fixture
def forest(layer):
    far = [[x + 0.1, y] for x, y in RING]
    return layer("forest", ("Polygon", [RING], {"use": "forest"}), ("Polygon", [far], {}))


@pytest.fixture
def cover(headless, forest, out):
    def process(**parameters):
        given = {"INPUT": forest, "WHERE": "use = 'forest'", **SIGHT, "OUTPUT": out}
        return headless.process("coverregion", **given | parameters)["results"]

    return process


def counts_in(path):
    """At each target, and how many cells have a count."""
    file = gdal.Open(str(path))
    west, _, _, north, _, _ = file.GetGeoTransform()
    grid = file.ReadAsArray()
    columns = TARGETS[:, 0].astype(int) - round((west - rays.WEST) / rays.CELL)
    rows = TARGETS[:, 1].astype(int) - round((rays.NORTH - north) / rays.CELL)
    assert file.GetSpatialRef().GetAuthorityCode(None) == "4326"
    assert (grid != file.GetRasterBand(1).GetNoDataValue()).sum() == len(TARGETS)
    return grid[rows, columns]


def test_a_complete_cover(cover, out, tmp_path):
    witnesses = out.with_stem("witnesses")
    areas = out.with_stem("areas")
    report = tmp_path / "report.html"
    results = cover(WITNESSES=witnesses, ALTERNATIVE_AREAS=areas, REPORT=report)
    assert results["COMPLETE"] and results["OPTIMAL"] and results["SHARE"] == 1
    assert rays.share_seen(rays.above(places(out), 20), TARGETS, 1 / 7) == 1
    assert [row["number"] for row in rows(out)] == list(range(1, results["COUNT"] + 1))
    assert len(rows(witnesses)) >= results["LOWER_BOUND"] == results["COUNT"]
    assert {row["number"] for row in rows(areas)} == {
        row["number"] for row in rows(out) if row["alternatives"]
    }
    assert "image/svg+xml" in report.read_text()


def test_a_budget_with_its_viewshed_and_polygons(cover, out, tmp_path):
    viewshed = tmp_path / "seen.tif"
    areas = out.with_stem("areas")
    results = cover(BUDGET=3, VIEWSHED=viewshed, AREAS=areas)
    expected = rays.counts(rays.above(places(out), 20), TARGETS, 1 / 7)
    counts = counts_in(viewshed)
    assert (counts != expected).sum() <= 3 and results["SHARE"] == pytest.approx(
        (counts > 0).mean()
    )
    assert sum(row["cells_seen"] for row in rows(out)) == counts.sum()
    assert sum(row["cells_alone"] for row in rows(out)) == (counts == 1).sum()
    cells = {"seen": 0, "unseen": 0}
    for row, area in zip(rows(areas), geometries(areas)):
        assert area.IsValid()
        cells[row["kind"]] += round(area.GetArea() / rays.CELL**2)
    assert cells == {"seen": (counts > 0).sum(), "unseen": (counts == 0).sum()}


def test_a_weighted_share_with_planning_options(cover, forest, layer, out, tmp_path):
    weights = tmp_path / "risk.tif"
    run("gdalwarp", "-q", "-t_srs", "EPSG:32616", "-tr", 200, 200, MODEL, weights)
    tower = layer("tower", ("Point", (-84.3, 36.31), {"height": 35}))
    ring = [(-84.33, 36.3), (-84.3, 36.3), (-84.3, 36.28), (-84.33, 36.3)]
    lake = layer("lake", ("Polygon", [ring], {}))
    curve = out.with_stem("curve")
    numbers = {"MIN_SHARE": "0.8", "CORRIDOR": 300, "MAX_SLOPE": 20, "MAX_RANGE": 2500}
    files = {"WEIGHTS": weights, "EXISTING": tower, "FORBID": lake, "IGNORE": lake}
    results = cover(**numbers, **files, EXISTING_HEIGHT_FIELD="height", CURVE=curve)
    flags = [f"--{k.lower().replace('_', '-')}={v}" for k, v in (numbers | files).items()]
    expected = tguard("solve", forest, "--where", "use = 'forest'", *FLAGS, *flags)
    assert places(out) == places_of(expected["guards"] + expected["existing"])
    assert results["SHARE"] == rows(curve)[-1]["share"] == pytest.approx(expected["share"])
    assert rows(out)[-1]["kind"] == "existing" and rows(out)[-1]["mast_height"] == 35


def test_given_towers_are_only_checked(cover, layer, out, tmp_path):
    spots = [(-84.3, 36.31), (-84.33, 36.33)]
    towers = layer("towers", *(("Point", spot, {"tall": 50}) for spot in spots))
    viewshed = tmp_path / "seen.tif"
    results = cover(OBSERVERS=towers, OBSERVERS_HEIGHT_FIELD="tall", VIEWSHED=viewshed)
    assert places(out) == spots and "COUNT" not in results and not results["COMPLETE"]
    assert (counts_in(viewshed) != rays.counts(rays.above(spots, 50), TARGETS, 1 / 7)).sum() <= 3


def test_refusals(headless, forest, layer, out, tmp_path):
    def refusal(**parameters):
        return headless.refusal(
            "coverregion", **{"INPUT": forest} | parameters, **SIGHT, OUTPUT=out
        )

    towers = layer("towers", ("Point", (-84.3, 36.31), {}))
    elsewhere = layer("elsewhere", ("Polygon", [[[x + 5, y] for x, y in RING]], {}))
    assert "must end in .tif" in refusal(VIEWSHED=tmp_path / "plan.gpkg")
    assert "TIME_LIMIT needs a search" in refusal(OBSERVERS=towers, TIME_LIMIT=5)
    assert "two questions" in refusal(BUDGET=2, MIN_SHARE="90%")
    assert "elevation model" in refusal(INPUT=elsewhere)
