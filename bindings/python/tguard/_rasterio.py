"""Takes the blocks along a line from a rasterio dataset."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ._dem import XY, Dem

_FEET = {"ft": "ft", "foot": "ft", "feet": "ft", "us survey foot": "us-ft"}
# A line in another CRS bends in the raster's, so it is transformed at about this many points.
_KNOTS = 2000


def is_dataset(source: object) -> bool:
    return all(hasattr(source, name) for name in ("read", "transform", "crs", "scales"))


def unit(dataset: Any) -> str | None:
    return _FEET.get(str(dataset.units[0]).lower())


def _bend(line: Sequence[XY], source: str, dataset: Any) -> list[XY]:
    import numpy
    from rasterio.warp import transform

    at = numpy.linspace(0, len(line) - 1, (len(line) - 1) * (_KNOTS // len(line) + 1) + 1)
    x, y = (numpy.array([point[axis] for point in line]) for axis in (0, 1))
    if numpy.abs(x).max() <= 360 and numpy.abs(y).max() <= 90:
        x = numpy.unwrap(x, period=360)
    x, y = (numpy.interp(at, numpy.arange(len(line)), values) for values in (x, y))
    return list(zip(*transform(source, dataset.crs, x, y)))


def model(dataset: Any, lines: list[Sequence[XY]], crs: str | None) -> Dem:
    """The first band along `lines`, which are in `crs` or else in the dataset's own."""

    def read(column: int, row: int, columns: int, rows: int) -> Any:
        window = ((row, row + rows), (column, column + columns))
        values = dataset.read(1, window=window, masked=True).astype("float64")
        return values * dataset.scales[0] + dataset.offsets[0]

    lines = [line for line in lines if len(line) > 1]
    if crs and dataset.crs:
        lines = [_bend(line, crs, dataset) for line in lines]
    if dataset.crs and dataset.crs.is_geographic:
        import numpy

        turned = [numpy.unwrap(numpy.array(line)[:, :2], period=360, axis=0) for line in lines]
        lines = [(line + (turn, 0)).tolist() for line in turned for turn in (-360, 0, 360)]
    size = dataset.width, dataset.height
    return Dem.from_reader(read, *size, dataset.transform.to_gdal(), lines, dataset.crs or None)
