"""Elevation models."""

from __future__ import annotations

import ctypes
import math
from collections.abc import Callable, Iterable, Sequence
from typing import Any

from . import _native
from ._errors import ArgumentError, InputError
from ._native import FilePath, Handle

XY = Sequence[float]
_BLOCK = 128
# Cells to each side of a line that are read, for blending and for the bend between its points.
_MARGIN = 4


class Dem:
    """An elevation model: GeoTIFF, SRTM .hgt or ESRI ASCII tiles, or a grid in memory."""

    def __init__(self, *paths: FilePath) -> None:
        names = (ctypes.c_char_p * len(paths))(*map(_native.path, paths))
        self._handle = Handle("dem", "dem_open", names, _native.size(len(paths)))
        self._paths: tuple[FilePath, ...] | None = paths

    @classmethod
    def _adopt(cls, maker: str, *arguments: object) -> Dem:
        dem = cls.__new__(cls)
        dem._handle, dem._paths = Handle("dem", maker, *arguments), None
        return dem

    @classmethod
    def from_grid(
        cls, values: Any, geotransform: Any, crs: Any = None, nodata: float | None = None
    ) -> Dem:
        """A model from rows of heights, and GDAL's six numbers or an `Affine`."""
        if hasattr(geotransform, "to_gdal"):
            geotransform = geotransform.to_gdal()
        transform = _native.doubles(geotransform, "geotransform")
        if len(transform) != 6:
            raise ArgumentError(f"a geotransform has 6 numbers, not {len(transform)}")
        if hasattr(values, "__array__"):
            cells = _native.doubles(values, "values", dimensions=2)
        elif len({len(row) for row in values}) > 1:
            raise InputError("the rows of the grid differ in length")
        else:
            cells = _native.doubles([cell for row in values for cell in row], "values")
        shape = _native.size(len(cells) // max(len(values), 1)), _native.size(len(values))
        void = None if nodata is None else ctypes.byref(_native.number(nodata, "nodata"))
        return cls._adopt("dem_from_grid", cells, *shape, transform, _native.crs(crs), void)

    @classmethod
    def merge(cls, parts: Sequence[Dem]) -> Dem:
        """One model from the tiles of several."""
        return cls._adopt("dem_merge", *_native.handles([part._handle for part in parts]))

    @classmethod
    def from_reader(
        cls,
        read: Callable[[int, int, int, int], Any],
        width: int,
        height: int,
        geotransform: Sequence[float],
        lines: Iterable[Sequence[XY]],
        crs: Any = None,
    ) -> Dem:
        """The part of any raster that lies along `lines`, which are in the raster's CRS.

        `read(column, row, columns, rows)` returns that window's rows of heights, NaN for voids.
        """
        x0, a, b, y0, c, d = geotransform
        area = a * d - b * c
        blocks: set[tuple[int, int]] = set()
        for line in lines:
            offsets = [(p[0] - x0, p[1] - y0) for p in line if math.isfinite(p[0] + p[1])]
            cells = [((x * d - y * b) / area, (y * a - x * c) / area) for x, y in offsets]
            for start, end in zip(cells, cells[1:]):
                blocks.update(_blocks_along(start, end, (width, height)))
        # With no block on the line, the corners let the library say where the model is.
        corners = {(0, 0), ((width - 1) // _BLOCK, (height - 1) // _BLOCK)}
        parts = []
        for column, row in ((i * _BLOCK, j * _BLOCK) for i, j in sorted(blocks or corners)):
            values = read(column, row, min(_BLOCK, width - column), min(_BLOCK, height - row))
            origin = (x0 + column * a + row * b, a, b, y0 + column * c + row * d, c, d)
            parts.append(cls.from_grid(values, origin, crs))
        return cls.merge(parts)

    def __reduce__(self) -> tuple[type[Dem], tuple[FilePath, ...]]:
        if self._paths is None:
            raise TypeError("a Dem in memory cannot be pickled: pickle the profiles cut from it")
        return Dem, self._paths


def _blocks_along(start: XY, end: XY, size: tuple[int, int]) -> set[tuple[int, int]]:
    """The blocks of a raster that are near a segment, given in columns and rows."""
    enter, leave = 0.0, 1.0
    for a, b, cells in zip(start, end, size):
        if a != b:
            low, high = sorted((edge - a) / (b - a) for edge in (-_MARGIN, cells + _MARGIN))
            enter, leave = max(enter, low), min(leave, high)
    steps = math.ceil(math.dist(start, end) * max(leave - enter, 0) / (_BLOCK / 8)) or 1
    reach = _MARGIN + _BLOCK / 16
    found: set[tuple[int, int]] = set()
    for step in range(steps + 1 if enter <= leave else 0):
        t = enter + (leave - enter) * step / steps
        columns, rows = (
            range(
                max(int((a + (b - a) * t - reach) // _BLOCK), 0),
                int(min(a + (b - a) * t + reach, cells - 1) // _BLOCK) + 1,
            )
            for a, b, cells in zip(start, end, size)
        )
        found.update((column, row) for column in columns for row in rows)
    return found
