"""Regions through the command: what it reads, and what other programs read of its files."""

import json

import numpy as np
import pytest
import rasterio
import shapely
from rasterio.transform import Affine
from rasterio.warp import transform
from support import COMMAND, MODEL, ROOT, run, tguard

FOREST = ROOT / "examples/data/forest.geojson"
SIGHT = "--dem", MODEL, "--observer-height", 30, "--curvature"


def write(path, values, affine, crs):
    height, width = values.shape
    with rasterio.open(path, "w", "GTiff", width, height, 1, crs, affine, values.dtype) as file:
        file.write(values, 1)


@pytest.fixture
def towers(tmp_path):
    path = tmp_path / "towers.csv"
    path.write_text("x,y\n-84.285,36.325\n-84.25,36.29\n")
    return path


@pytest.mark.parametrize(
    "affine, crs",
    [
        (Affine(30, 0, 1000, 0, -30, 5000), "+proj=tmerc +lat_0=10 +lon_0=11.3 +ellps=GRS80"),
        (Affine(30, 0, 1000, 0, -30, 5000), "ESRI:102003"),
        (Affine(28, 8, 500000, 8, -28, 5000000), "EPSG:32632"),
        (Affine(30, 0, 500000, 0, 30, 5000000), "EPSG:32632"),
        (Affine(0.001, 0, 179.97, 0, -0.001, -16), "EPSG:4326"),
    ],
)
def test_a_viewshed_has_the_grid_of_its_model(affine, crs, tmp_path):
    model, tower, seen = (tmp_path / name for name in ("model.tif", "tower.csv", "seen.tif"))
    heights = 100 + 20 * np.random.default_rng(1).random((50, 60))
    heights[40, 3] = np.nan
    write(model, heights, affine, crs)
    tower.write_text("x,y,height\n{},{},20\n".format(*rasterio.transform.xy(affine, 20, 30)))
    flags = "--dem", model, "--cover", "region", "--solution", tower, "--viewshed", seen
    result = tguard("verify", *flags, status=1)
    with rasterio.open(model) as given, rasterio.open(seen) as file:
        assert (file.crs, file.transform, file.shape) == (given.crs, given.transform, given.shape)
        counts = file.read(1, masked=True)
    assert np.array_equal(counts.mask, np.isnan(heights))
    assert counts[19:22, 29:32].all() and counts.sum() == round(result["share"] * 2999)


def test_polygons_hold_the_cells_of_the_viewshed(towers, tmp_path):
    plan, seen = tmp_path / "plan.geojson", tmp_path / "seen.tif"
    outputs = "-o", plan, "--viewshed", seen
    run(COMMAND, "verify", FOREST, *SIGHT, "--solution", towers, *outputs, status=1)
    with rasterio.open(seen) as file:
        counts = file.read(1, masked=True)
        rows, columns = np.nonzero(~counts.mask)
        centres = rasterio.transform.xy(file.transform, rows, columns)
    found = dict.fromkeys(("seen", "served", "unseen"), 0)
    for feature in json.loads(plan.read_text())["features"]:
        if (kind := feature["properties"]["kind"]) in found:
            area = shapely.geometry.shape(feature["geometry"])
            inside = shapely.contains_xy(area, *centres)
            assert area.is_valid and inside.sum() == feature["properties"]["cells"]
            found[kind] = found[kind] + inside
    counts = counts.compressed()
    assert np.array_equal(found["seen"], counts)
    assert np.array_equal(found["served"], counts > 0)
    assert np.array_equal(found["unseen"], counts == 0)


def test_weights_come_from_the_cell_under_each_centre(towers, tmp_path):
    weights, seen = tmp_path / "weights.tif", tmp_path / "seen.tif"
    values = 1e-9 * np.random.default_rng(2).random((200, 200))
    affine = Affine(250, 0, 720000, 0, -250, 4045000)
    write(weights, values, affine, "EPSG:32616")
    flags = "--solution", towers, "--weights", weights, "--viewshed", seen
    result = tguard("verify", FOREST, *SIGHT, *flags, status=1)
    with rasterio.open(seen) as file:
        counts = file.read(1, masked=True)
        centres = rasterio.transform.xy(file.transform, *np.nonzero(~counts.mask))
    under = values[rasterio.transform.rowcol(affine, *transform(4326, 32616, *centres))]
    assert result["weight"] == pytest.approx(under.sum(), rel=1e-9, abs=0)
    assert result["share"] == pytest.approx(under[counts.compressed() > 0].sum() / under.sum())


def test_verify_succeeds_if_the_share_is_seen(towers):
    problem = "verify", FOREST, *SIGHT, "--solution", towers
    share = tguard(*problem, status=1)["share"]
    assert tguard(*problem, "--min-share", share)["violations"] == []
    assert tguard(*problem, "--min-share", share + 1e-4, status=1)["violations"]


def test_a_mixed_file_is_lines_unless_a_region_is_asked_for(towers, tmp_path):
    mixed, features = tmp_path / "mixed.geojson", json.loads(FOREST.read_text())["features"]
    line = {"type": "LineString", "coordinates": [[-84.3, 36.3], [-84.2, 36.3]]}
    features.append({"type": "Feature", "properties": {}, "geometry": line})
    mixed.write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    problem = "verify", mixed, *SIGHT, "--solution", towers, "--sight", "3d"
    assert "cells" not in tguard(*problem, status=1)
    assert tguard(*problem, "--cover", "region", status=1)["cells"] == 31058
    refused = run(COMMAND, *problem, "--viewshed", tmp_path / "seen.tif", status=2)
    assert "--viewshed needs a region" in refused.stderr


def test_too_many_cells_are_refused_with_a_way_out(tmp_path):
    model, affine = tmp_path / "large.tif", Affine(10, 0, 500000, 0, -10, 5060000)
    with rasterio.open(model, "w", "GTiff", 6000, 6000, 1, 32632, affine, "int16", sparse_ok=True):
        pass
    refused = run(COMMAND, "solve", "--dem", model, "--cover", "region", "--budget", 3, status=2)
    assert "36000000 cells" in refused.stderr and "2 times as wide" in refused.stderr
