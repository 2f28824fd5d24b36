"""Elevation models."""

from __future__ import annotations

import ctypes
import os
from collections.abc import Callable, Iterable, Sequence
from typing import Any

from . import _blocks, _native
from ._blocks import XY
from ._errors import ArgumentError, InputError
from ._native import FilePath, Handle


def _geotransform(given: Any) -> ctypes.Array[ctypes.c_double]:
    if hasattr(given, "to_gdal"):
        given = given.to_gdal()
    numbers = _native.doubles(given, "geotransform")
    if len(numbers) != 6:
        raise ArgumentError(f"a geotransform has 6 numbers, not {len(numbers)}")
    return numbers


class Dem:
    """An elevation model: files, folders or archives of tiles, or a grid in memory."""

    def __init__(self, *paths: FilePath) -> None:
        names = (ctypes.c_char_p * len(paths))(*map(_native.path, paths))
        self._handle = Handle("dem", "dem_open", names, _native.size(len(paths)))
        self._recipe: tuple[Any, ...] = Dem, tuple(map(os.path.abspath, paths))

    @classmethod
    def _adopt(cls, recipe: tuple[Any, ...], maker: str, *arguments: object) -> Dem:
        dem = cls.__new__(cls)
        dem._handle, dem._recipe = Handle("dem", maker, *arguments), recipe
        return dem

    @classmethod
    def _from_bytes(
        cls, cells: bytes, rows: int, transform: list[float], crs: Any, nodata: float | None
    ) -> Dem:
        shape = _native.size(len(cells) // 8 // max(rows, 1)), _native.size(rows)
        void = None if nodata is None else ctypes.byref(_native.number(nodata, "nodata"))
        numbers = _native.doubles(transform, "geotransform")
        recipe = cls._from_bytes, (cells, rows, transform, crs, nodata)
        return cls._adopt(recipe, "dem_from_grid", cells, *shape, numbers, crs, void)

    @classmethod
    def _level(cls, width: int, height: int, transform: Sequence[float], crs: str | None) -> Dem:
        shape = [_native.size(_native.whole(cells, "a raster's size")) for cells in (width, height)]
        recipe = cls._level, (width, height, transform, crs)
        return cls._adopt(recipe, "dem_level", *shape, _geotransform(transform), _native.crs(crs))

    @classmethod
    def from_grid(
        cls, values: Any, geotransform: Any, crs: Any = None, nodata: float | None = None
    ) -> Dem:
        """A model from rows of heights, and GDAL's six numbers or an `Affine`."""
        transform = _geotransform(geotransform)
        cells: Any = values
        if hasattr(values, "__array__"):
            cells = _native.doubles(values, "values", dimensions=2)
        elif isinstance(values, memoryview) and (values.format, values.ndim) == ("d", 2):
            pass
        elif len({len(row) for row in values}) > 1:
            raise InputError("the rows of the grid differ in length")
        else:
            cells = _native.doubles([cell for row in values for cell in row], "values")
        return cls._from_bytes(bytes(cells), len(values), transform[:], _native.crs(crs), nodata)

    def with_heights(self, scale: float = 1.0, offset: float = 0.0, unit: str | None = None) -> Dem:
        """The same model, whose numbers stand for the heights `number * scale + offset` in `unit`.

        That is a name as rasters spell it, such as "ft" or "US survey foot".
        """
        numbers = _native.number(scale, "scale"), _native.number(offset, "offset")
        recipe, name = (Dem.with_heights, (self, scale, offset, unit)), _native.string(unit or "")
        return self._adopt(recipe, "dem_with_heights", self._handle, *numbers, name)

    @classmethod
    def merge(cls, parts: Sequence[Dem]) -> Dem:
        """One model from the tiles of several."""
        handles = _native.handles([part._handle for part in parts])
        return cls._adopt((cls.merge, (list(parts),)), "dem_merge", *handles)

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
        size = width, height
        blocks = _blocks.along_and_between([_blocks.cells(ln, geotransform) for ln in lines], size)
        return cls.merge(
            [
                cls.from_grid(read(*_blocks.window(b, size)), _blocks.origin(b, geotransform), crs)
                for b in sorted(blocks or _blocks.corners(size))
            ]
        )

    def __reduce__(self) -> tuple[Any, ...]:
        return self._recipe
