"""How many observers see each cell of a region."""

from __future__ import annotations

import ctypes
from typing import Any

from . import _native
from ._native import FilePath, Handle


class Viewshed:
    """A count for each cell of a region, on the part of its model's grid that holds it."""

    NODATA = 65535

    def __init__(self, handle: Handle, recipe: tuple[Any, ...]) -> None:
        self._handle = handle
        self._recipe = recipe

    @property
    def width(self) -> int:
        return _native.count("viewshed_width", self._handle)

    @property
    def height(self) -> int:
        return _native.count("viewshed_height", self._handle)

    @property
    def counts(self) -> Any:
        """A new NumPy array of rows. Cells outside the region and unknown ground are masked, and
        hold NODATA. Nothing else here needs NumPy."""
        import numpy

        counts = numpy.empty((self.height, self.width), numpy.uint16)
        address = ctypes.c_void_p(counts.ctypes.data)
        _native.call("viewshed_counts", self._handle, address, _native.size(counts.size))
        return numpy.ma.masked_array(counts, counts == self.NODATA, fill_value=self.NODATA)

    @property
    def geotransform(self) -> tuple[float, ...]:
        """GDAL's six numbers."""
        numbers = (ctypes.c_double * 6)()
        _native.call("viewshed_geotransform", self._handle, numbers)
        return tuple(numbers)

    @property
    def crs(self) -> str | None:
        """That of the model."""
        return _native.text("viewshed_crs", self._handle) or None

    def write(self, path: FilePath) -> None:
        """Writes a compressed GeoTIFF, whole or not at all."""
        _native.call("viewshed_write", self._handle, _native.path(path))

    def __repr__(self) -> str:
        return f"<tguard.Viewshed: {self.width} by {self.height} cells>"

    def __reduce__(self) -> tuple[Any, ...]:
        return self._recipe
