"""Regions and viewsheds in Python, against the command."""

import pickle

import geopandas
import numpy
import pytest
import rasterio
import rasterio.features
import shapely
import support
import tguard
from support import MODEL, run

PARK = shapely.Polygon(
    [(-84.36013, 36.35007), (-84.33, 36.3451), (-84.33521, 36.37534)],
    [[(-84.34511, 36.35503), (-84.338, 36.3552), (-84.339, 36.361)]],
)
SIGHT = {"observer_height": 20, "target_height": 2}
FLAGS = "--observer-height=20", "--target-height=2"


def copy(value):
    return pickle.loads(pickle.dumps(value))


def places(result):
    return [(guard.x, guard.y) for guard in result.guards]


@pytest.fixture(scope="module")
def park():
    return tguard.Region.parse(PARK, dem=MODEL)


@pytest.fixture
def file(tmp_path):
    path = tmp_path / "park.gpkg"
    geopandas.GeoSeries([PARK], crs=4326).to_file(path)
    return path


def test_every_way_in_gives_the_commands_plan(file):
    expected = support.tguard("solve", file, "--dem", MODEL, *FLAGS, "--budget=2")
    rings = [PARK.exterior.coords, PARK.interiors[0].coords]
    frame = geopandas.GeoDataFrame(
        {"kind": ["park", "farm"]}, geometry=[PARK, shapely.box(-84.2, 36.2, -84.1, 36.3)], crs=4326
    )
    with rasterio.open(MODEL) as dataset:
        for region in (
            tguard.Region.read(file, dem=MODEL),
            tguard.Region.read(file, dem=dataset),
            tguard.Region.from_polygons([PARK], dem=MODEL),
            tguard.Region.from_polygons([rings], dem=MODEL),
            tguard.Region.from_polygons(frame, dem=dataset, where="kind = 'park'"),
        ):
            plan = tguard.solve(copy(region), budget=2, **SIGHT)
            assert plan.share == expected["share"] < 1
            wanted = [(guard["x"], guard["y"]) for guard in expected["guards"]]
            numpy.testing.assert_allclose(places(plan), wanted, atol=1e-9)


def test_the_viewshed_is_an_array_on_the_models_grid(park, tmp_path):
    plan = tguard.solve(park, min_share=0.8, **SIGHT)
    viewshed = plan.viewshed()
    counts = viewshed.counts
    transform = rasterio.Affine.from_gdal(*viewshed.geotransform)
    outside = rasterio.features.geometry_mask([PARK], counts.shape, transform)
    assert (counts.mask == outside).all() and counts.count() == park.cell_count
    assert (counts > 0).mean() == pytest.approx(plan.share) and 0.8 <= plan.share < 1
    unseen = [number for start, end in plan.unseen for number in range(int(start), int(end))]
    assert numpy.flatnonzero(counts.compressed() == 0).tolist() == unseen

    viewshed.write(tmp_path / "seen.tif")
    with rasterio.open(tmp_path / "seen.tif") as written:
        assert (written.read(1) == counts.filled()).all() and written.nodata == viewshed.NODATA
        assert written.transform.almost_equals(transform) and written.crs == viewshed.crs
    for other in (
        tguard.verify(park, plan, **SIGHT).viewshed(),
        tguard.viewshed(park, plan.guards, **SIGHT),
    ):
        assert (copy(other).counts.filled() == counts.filled()).all()


def test_a_complete_cover_survives_pickling(park):
    plan = tguard.solve(park, **SIGHT)
    same = copy(plan)
    assert plan.complete and 0 < plan.count_for_95 <= plan.count
    assert all(same.render(kind) == plan.render(kind) for kind in ("json", "geojson", "svg"))
    assert same.guards == copy(plan.guards) and same.guards[0].distance is None
    assert same.profile is None and same.region.cell_count == park.cell_count
    assert f"{plan.count} guards" in repr(plan) and "cells" in repr(park)
    kinds = set(geopandas.GeoDataFrame.from_features(plan)["kind"])
    assert "guard" in kinds


def test_progress_is_told_and_can_cancel(park):
    calls = []
    early = tguard.solve(park, progress=lambda progress: bool(calls.append(progress)), **SIGHT)
    assert early.stopped == "cancelled" and len(calls) == 1
    assert early.share == tguard.verify(park, early, **SIGHT).share


@pytest.mark.parametrize("role", ["weights", "clutter", "surface"])
def test_a_dataset_in_another_crs_counts_as_its_file(park, role, tmp_path):
    path = tmp_path / "other.tif"
    size = {"weights": 3000, "clutter": 10, "surface": 10}[role]
    window = "-te", 733_000, 4_020_000, 745_000, 4_035_000, "-tr", size, size
    run("gdalwarp", "-q", "-t_srs", "EPSG:32616", "-ot", "Float32", *window, MODEL, path)
    with rasterio.open(path, "r+") as dataset:
        ground = dataset.read()
        dataset.write(ground % 17 + (ground if role == "surface" else 0))

    def plan(raster):
        if role == "weights":
            return tguard.solve(park, weights=raster, budget=1, **SIGHT)
        return tguard.solve(copy(getattr(park, f"with_{role}_model")(raster)), budget=1, **SIGHT)

    with rasterio.open(path) as dataset:
        assert plan(dataset).share == pytest.approx(plan(path).share)
    assert plan(path).share != tguard.solve(park, budget=1, **SIGHT).share


def test_only_the_blocks_under_a_small_region_are_read():
    windows = []

    def read(column, row, columns, rows):
        windows.append((column, row))
        return numpy.zeros((rows, columns))

    lidar = tguard.Raster(read, 200_000, 200_000, (400_000, 1, 0, 4_200_000, 0, -1), 32616)
    corner = shapely.box(399_990, 4_199_980, 400_020, 4_200_010)
    region = tguard.Region.parse(corner, crs=32616, dem=lidar)
    assert region.cell_count == 400 and "leaves" in region.warnings[0]
    assert tguard.solve(region, observer_height=1).count == 1
    assert windows == [(0, 0)]


def test_a_whole_model():
    with rasterio.open(MODEL) as dataset:
        for dem in (MODEL, dataset):
            region = copy(tguard.Region.from_model(dem=dem))
            viewshed = tguard.viewshed(region, [(-84.35, 36.35)], max_range=500, **SIGHT)
            assert viewshed.counts.shape == dataset.shape and 0 < viewshed.counts.sum() < 120
            assert viewshed.geotransform == pytest.approx(dataset.transform.to_gdal())


@pytest.mark.parametrize(
    "call, words",
    [
        (lambda park: tguard.discretize(park), "no discretization"),
        (lambda park: tguard.visibility(park, [(-84.35, 36.35)]), "viewshed"),
        (lambda park: tguard.solve(park, solver="ptas"), "ptas"),
        (lambda park: tguard.Region.parse(PARK), "elevation model"),
        (lambda park: tguard.Region.parse(PARK.exterior.centroid, dem=MODEL), "polygon"),
        (lambda park: tguard.Region.from_polygons([PARK.exterior.coords], dem=MODEL), "rings"),
        (lambda park: tguard.solve(tguard.Profile([0, 1], [0, 0])).viewshed(), "region"),
    ],
)
def test_what_has_no_meaning_is_refused(park, call, words):
    with pytest.raises(tguard.Error, match=words):
        call(park)
