"""A rasterio dataset as a raster."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ._blocks import XY
from ._dem import Dem
from ._errors import FileError
from ._raster import Raster

# A line in another CRS bends in the raster's, so it is transformed at about this many points.
_KNOTS = 2000


def is_dataset(source: object) -> bool:
    return all(hasattr(source, name) for name in ("read", "transform", "crs", "scales"))


class _Band:
    """Reads the first band, from the same file again once the dataset is closed."""

    def __init__(self, dataset: Any) -> None:
        self.dataset = dataset
        # A warped view has a name too, but that file holds other cells.
        self.name = dataset.name if type(dataset).__name__ != "WarpedVRT" else ""

    def __call__(self, column: int, row: int, columns: int, rows: int) -> Any:
        import rasterio

        if self.dataset is None or self.dataset.closed:
            try:
                self.dataset = rasterio.open(self.name)
            except OSError:
                raise FileError("more of the dataset is needed, but it is closed") from None
        window = ((row, row + rows), (column, column + columns))
        return self.dataset.read(1, window=window, masked=True)

    def __getstate__(self) -> dict[str, Any]:
        return {"dataset": None, "name": self.name}


def raster(dataset: Any) -> Raster:
    grid = dataset.width, dataset.height, dataset.transform.to_gdal(), dataset.crs or None
    heights = {"scale": dataset.scales[0], "offset": dataset.offsets[0], "unit": dataset.units[0]}
    return Raster(_Band(dataset), *grid, **heights)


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
    lines = [line for line in lines if len(line) > 1]
    if crs and dataset.crs:
        lines = [_bend(line, crs, dataset) for line in lines]
    if dataset.crs and dataset.crs.is_geographic:
        import numpy

        turned = [numpy.unwrap(numpy.array(line)[:, :2], period=360, axis=0) for line in lines]
        lines = [line.tolist() for line in turned]
    return raster(dataset).along(lines)
