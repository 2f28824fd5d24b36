"""Heights as GDAL's own tools read them."""

import json

import numpy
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
