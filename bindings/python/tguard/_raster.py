"""A host's raster, of which only the needed blocks are copied."""

from __future__ import annotations

import threading
from collections.abc import Callable, Iterable, Sequence
from typing import Any

from . import _blocks, _native
from ._blocks import XY, Block
from ._dem import Dem
from ._errors import LimitError

# A raster of this many cells is copied whole. Of a larger one, this many are copied to fill a map.
_WHOLE, _MAP = 2_000_000, 6_000_000
_MOST = 200_000_000


def _check_size(cells: int) -> None:
    if cells > _MOST:
        raise LimitError(
            f"over {_MOST} cells of the raster would be copied: give its path, a narrower "
            "corridor, or a shorter route or smaller region"
        )


class Raster:
    """Any raster that can be read in windows, as a model, as clutter or as weights.

    `read(column, row, columns, rows)` returns that window's rows of numbers, NaN for voids. It is
    called only on the thread that calls tguard. The heights are `number * scale + offset`, in
    `unit`.
    """

    def __init__(
        self,
        read: Callable[[int, int, int, int], Any],
        width: int,
        height: int,
        geotransform: Sequence[float],
        crs: Any = None,
        *,
        nodata: float | None = None,
        scale: float = 1.0,
        offset: float = 0.0,
        unit: str | None = None,
    ) -> None:
        self._read, self._size, self._transform = read, (width, height), tuple(geotransform)
        self._crs = (_native.crs(crs) or b"").decode() or None
        self._nodata, self._heights = nodata, (scale, offset, unit)
        self._copied: dict[Block, Dem] = {}
        self._lock = threading.Lock()

    def _model(self, blocks: Iterable[Block]) -> Dem:
        wanted = sorted(blocks) or sorted(_blocks.corners(self._size))
        _check_size(len(wanted) * _blocks.BLOCK**2)
        with self._lock:
            for block in set(wanted) - set(self._copied):
                values = self._read(*_blocks.window(block, self._size))
                origin = _blocks.origin(block, self._transform)
                self._copied[block] = Dem.from_grid(values, origin, self._crs, self._nodata)
        return Dem.merge([self._copied[block] for block in wanted]).with_heights(*self._heights)

    def _level(self) -> Dem:
        """Level ground on the same grid, on which to find the part that is needed."""
        return Dem._level(*self._size, self._transform, self._crs)

    def _whole(self) -> Dem:
        _check_size(self._size[0] * self._size[1])
        values = self._read(0, 0, *self._size)
        grid = Dem.from_grid(values, self._transform, self._crs, self._nodata)
        return grid.with_heights(*self._heights)

    def _turns(self, points: Sequence[XY]) -> list[list[tuple[float, float]]]:
        """The columns and rows of `points`; where those may be degrees, also a turn away."""
        turns = (
            (0, -360, 360) if all(abs(p[0]) <= 720 and abs(p[1]) <= 91 for p in points) else (0,)
        )
        return [_blocks.cells([(p[0] + t, p[1]) for p in points], self._transform) for t in turns]

    def _within(self, ring: Sequence[XY], for_map: bool) -> Dem:
        """The blocks inside a convex ring in this raster's CRS."""
        blocks = _blocks.around([(0, 0), self._size], self._size, 0, _WHOLE * for_map)
        for cells in self._turns(ring):
            blocks |= _blocks.inside(cells, self._size)
            blocks |= _blocks.around(cells, self._size, 1.6, _MAP * for_map)
        return self._model(blocks)

    def along(self, lines: Iterable[Sequence[XY]]) -> Dem:
        """A model for profiles along `lines`, which are in this raster's CRS."""
        turned = [cells for line in lines for cells in self._turns(line)]
        return self._model(_blocks.along_and_between(turned, self._size))

    def __getstate__(self) -> dict[str, Any]:
        return {**self.__dict__, "_lock": None}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__.update(state, _lock=threading.Lock())
