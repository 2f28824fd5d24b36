"""Drawn lines and downloaded networks, judged by the reference programs and by GDAL."""

import json
import math
import random
import re
import sys

import numpy as np
import pytest
import rasterio
from rasterio.warp import transform
from support import COMMAND, MODEL, SHARED, run, tguard

REFERENCE = SHARED / "reference"
NETWORKS = SHARED / "data/networks"
ANDORRA = SHARED / "data/dem/N42E001.hgt"
MASTS = "--observer-height", 20, "--target-height", 2


@pytest.mark.parametrize("group", ["answers", "networks", "files"])
def test_the_reported_faults(group):
    cases = SHARED / "data/network_faults"
    printed = run(sys.executable, REFERENCE / "faults.py", COMMAND, cases, group).stdout
    assert re.search(r"^(\d+) of \1 hold", printed, re.MULTILINE), printed


def test_the_judge_finds_nothing():
    run(sys.executable, REFERENCE / "route_judge.py", COMMAND, 80, 2112)


def legs(model, rng, longest):
    """A line of 2 to 6 straight legs in the model's CRS, as GeoJSON."""
    with rasterio.open(model) as raster:
        west, south, east, north = raster.bounds
        crs = raster.crs
    metre = 1 / 111_000 if crs.is_geographic else 1
    count = rng.randint(2, 6)
    points = [(rng.uniform(west, east), rng.uniform(south, north))]
    while len(points) <= count:
        angle = rng.uniform(0, math.tau)
        length = rng.uniform(0.2, 1) * longest / count * metre
        x = points[-1][0] + length * math.cos(angle)
        y = points[-1][1] + length * math.sin(angle)
        if west < x < east and south < y < north:
            points.append((x, y))
    line = {"type": "LineString", "coordinates": list(zip(*transform(crs, 4326, *zip(*points))))}
    feature = {"type": "Feature", "properties": {}, "geometry": line}
    return json.dumps({"type": "FeatureCollection", "features": [feature]})


@pytest.mark.parametrize("corridor", [0, 150])
@pytest.mark.parametrize(
    "model",
    [MODEL, SHARED / "data/dem/tyrol_aw3d30_3857.tif", SHARED / "data/dem/N00E010.hgt"],
    ids=lambda model: model.stem,
)
def test_straight_legs_hold_by_plain_rays(model, corridor, tmp_path):
    rng = random.Random(f"{model.stem} {corridor}")
    line = tmp_path / "line.geojson"
    plan = tmp_path / "plan.json"
    for longest in 6_000, 30_000:
        line.write_text(legs(model, rng, longest))
        result = tguard("solve", line, "--dem", model, "--corridor", corridor, "--sight=3d", *MASTS)
        assert result["status"] == "optimal"
        plan.write_text(json.dumps(result))
        share = run(sys.executable, REFERENCE / "route.py", model, line, plan, *MASTS)
        assert float(share.stdout) == 1


def test_tunnels_count_as_if_ogr2ogr_had_removed_them(tmp_path):
    roads = NETWORKS / "andorra_with_tunnels.gpkg"
    copy = tmp_path / "open.gpkg"
    in_the_open = """other_tags IS NULL OR other_tags NOT LIKE '%"tunnel"=>%'"""
    run("ogr2ogr", "-where", in_the_open, copy, roads)
    flags = "--dem", ANDORRA, *MASTS, "--curvature", "--corridor", 100
    whole, without = (tguard("solve", lines, *flags) for lines in (roads, copy))
    assert (whole["status"], whole["count"]) == ("optimal", without["count"])
    assert any("in 11 of the lines are tunnels" in warning for warning in whole["warnings"])


@pytest.mark.parametrize("degrees, towers", [(15, 33), (20, 25), (25, 22)])
def test_towers_on_gentle_slopes(degrees, towers):
    flags = "--dem", ANDORRA, *MASTS, "--curvature", "--corridor", 500, "--max-slope", degrees
    result = tguard("solve", SHARED / "data/routes/andorra_main_roads.geojson", *flags)
    assert (result["status"], result["count"]) == ("optimal", towers)
    assert max(guard["slope"] for guard in result["guards"]) <= degrees


def test_slopes_are_those_of_gdaldem(tmp_path):
    model = SHARED / "data/dem/lidar_1m_utm15_f32.tif"
    run("gdaldem", "slope", "-q", model, tmp_path / "slope.tif")
    with rasterio.open(tmp_path / "slope.tif") as raster:
        west, south, east, north = raster.bounds
        rng = np.random.default_rng(1)
        points = rng.uniform([west + 2, south + 2], [east - 2, north - 2], (200, 2))
        expected = [value[0] for value in raster.sample(points)]
    guards = tmp_path / "guards.csv"
    guards.write_text("x,y\n" + "".join(f"{x},{y}\n" for x, y in points))
    ends = [f"--{name}={x},{y}" for name, (x, y) in zip(("from", "to"), points)]
    flags = "--dem", model, "--sight=3d", "--observer-height", 500, "--solution", guards
    found = [guard["slope"] for guard in tguard("verify", *ends, *flags)["guards"]]
    # gdaldem takes a metre of the grid for a metre on the ground.
    assert found == pytest.approx(expected, abs=0.03)
