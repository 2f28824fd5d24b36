"""Heights as GDAL's own tools read them."""

import json
import os

import numpy
import rasterio
import tguard
from support import run


def assert_matches_gdal(profile, path):
    """Every sample is within 1 cm of the blend of the cells that GDAL finds around it."""
    info = json.loads(run("gdalinfo", "-json", path).stdout)
    band, own = info["bands"][0], "coordinateSystem" in info and info["coordinateSystem"]["wkt"]
    points = "".join(f"{x!r} {y!r}\n" for x, y in profile.coordinates)
    source = ["-t_srs", profile.crs] if own else []
    cells = run("gdaltransform", "-i", "-output_xy", *source, path, input=points).stdout
    cells = numpy.array(cells.split(), float).reshape(-1, 2) - 0.5
    cells = numpy.where(abs(cells - cells.round()) < 1e-5, cells.round(), cells)
    cells = cells.clip(0, numpy.array(info["size"]) - 1)
    low, share, expected = numpy.floor(cells), cells % 1, 0
    for corner in ((0, 0), (0, 1), (1, 0), (1, 1)):
        weight = numpy.where(corner, share, 1 - share).prod(axis=1)
        query = "".join(f"{x:.0f} {y:.0f}\n" for x, y in low + corner * (share > 0))
        values = numpy.array(
            run("gdallocationinfo", "-valonly", "-b", 1, path, input=query).stdout.split(), float
        )
        values[values.astype("float32") == numpy.float32(band.get("noDataValue", "nan"))] = (
            numpy.nan
        )
        expected += weight * (values * band.get("scale", 1) + band.get("offset", 0))
    assert numpy.isfinite(expected).sum() > 20
    numpy.testing.assert_allclose(profile.elevations, expected, rtol=0, atol=0.01)


def gdal_cells(path):
    """The first band as GDAL reads it, with NaN in its voids, and its geotransform and CRS."""
    with rasterio.open(path) as dataset:
        values = dataset.read(1, masked=True).astype(float).filled(numpy.nan)
        return values * dataset.scales[0] + dataset.offsets[0], dataset.transform, dataset.crs


def own_cells(dem, shape, transform, rows, **keywords):
    """Those rows of a grid as tguard reads them from `dem`, with NaN where it knows no height."""
    found = numpy.full((len(rows), shape[1]), numpy.nan)
    for index, row in enumerate(rows):
        line = [transform * (column, row + 0.5) for column in (0.5, shape[1] - 0.5)]
        try:
            profile = tguard.Profile.from_line(line, dem=dem, **keywords)
        except tguard.InputError as error:
            assert "voids" in str(error) or "known" in str(error), error
            continue
        for point, height in zip(profile.coordinates, profile.elevations):
            found[index, int((~transform * point)[0])] = height
    return found


def assert_same_cells(path, rng, **keywords):
    """Some whole rows are GDAL's, cell for cell. A lone cell between voids is no ground."""
    values, transform, crs = gdal_cells(path)
    rows = sorted({0, len(values) - 1, *rng.integers(len(values), size=6)})
    wanted = values[rows]
    known = numpy.pad(numpy.isfinite(wanted), ((0, 0), (1, 1)))
    wanted[~known[:, :-2] & ~known[:, 2:]] = numpy.nan
    assert numpy.isfinite(wanted).any()
    keywords = {"crs": crs.to_wkt() if crs else None, **keywords}
    found = own_cells(tguard.Dem(path), values.shape, transform, rows, **keywords)
    numpy.testing.assert_allclose(found, wanted, rtol=2e-7, atol=1e-6)


def write(path, values, transform, crs="EPSG:32616", driver="GTiff", **keywords):
    """A raster of one band, or of several if `values` has three axes."""
    bands = numpy.array(values, ndmin=3)
    count, height, width = bands.shape
    with rasterio.open(
        path, "w", driver, width, height, count, crs, transform, bands.dtype, **keywords
    ) as file:
        file.write(bands)
    return path


def seeds(count):
    """TGUARD_SEEDS makes a seeded test so many times as long."""
    return range(count * int(os.environ.get("TGUARD_SEEDS", 1)))
