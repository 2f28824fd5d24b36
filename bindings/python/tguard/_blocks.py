"""Which square blocks of a raster a line or an area needs."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence

XY = Sequence[float]
Block = tuple[int, int]
Size = tuple[int, int]
BLOCK = 128
# Cells to each side of a line that are read, for blending and for the bend between its points.
_MARGIN = 4
_BETWEEN_BENDS = 4_000_000


def cells(points: Iterable[XY], geotransform: Sequence[float]) -> list[tuple[float, float]]:
    """The columns and rows of map points."""
    x0, a, b, y0, c, d = geotransform
    area = a * d - b * c
    offsets = [(p[0] - x0, p[1] - y0) for p in points if math.isfinite(p[0] + p[1])]
    return [((x * d - y * b) / area, (y * a - x * c) / area) for x, y in offsets]


def _along_segment(start: XY, end: XY, size: Size) -> set[Block]:
    """The blocks of a raster that are near a segment, given in columns and rows."""
    enter, leave = 0.0, 1.0
    for a, b, cells in zip(start, end, size):
        if a != b:
            low, high = sorted((edge - a) / (b - a) for edge in (-_MARGIN, cells + _MARGIN))
            enter, leave = max(enter, low), min(leave, high)
    steps = math.ceil(math.dist(start, end) * max(leave - enter, 0) / (BLOCK / 8)) or 1
    reach = _MARGIN + BLOCK / 16
    found: set[Block] = set()
    for step in range(steps + 1 if enter <= leave else 0):
        t = enter + (leave - enter) * step / steps
        columns, rows = (
            range(
                max(int((a + (b - a) * t - reach) // BLOCK), 0),
                int(min(a + (b - a) * t + reach, cells - 1) // BLOCK) + 1,
            )
            for a, b, cells in zip(start, end, size)
        )
        found.update((column, row) for column in columns for row in rows)
    return found


def _along(line: Sequence[XY], size: Size) -> set[Block]:
    return {block for ends in zip(line, line[1:]) for block in _along_segment(*ends, size)}


def _span(low: float, high: float, count: int) -> range:
    return range(max(int(low // BLOCK), 0), int(min(high, count - 1) // BLOCK) + 1)


def inside(ring: Sequence[XY], size: Size) -> set[Block]:
    """The blocks in and just around a closed convex ring."""
    xs, ys = ([point[axis] for point in ring] for axis in (0, 1))
    # A sight line is straight in the grid of the ground, which a raster of clutter may not share.
    margin = _MARGIN + min(0.01 * max(max(xs) - min(xs), max(ys) - min(ys)), BLOCK)
    found: set[Block] = set()
    for row in _span(min(ys) - margin, max(ys) + margin, size[1]):
        top, bottom = row * BLOCK - margin, (row + 1) * BLOCK + margin
        ends = [x for x, y in zip(xs, ys) if top <= y <= bottom] + [
            a[0] + (b[0] - a[0]) * (y - a[1]) / (b[1] - a[1])
            for a, b in zip(ring, ring[1:])
            for y in (top, bottom)
            if min(a[1], b[1]) < y < max(a[1], b[1])
        ]
        columns = _span(min(ends) - margin, max(ends) + margin, size[0]) if ends else ()
        found.update((column, row) for column in columns)
    return found


def around(points: Sequence[XY], size: Size, scale: float, most: int) -> set[Block]:
    """The blocks of the box around `points`, or with a `scale` of the square that is so many times
    as wide; none if that is over `most` cells."""
    ends = [(min(axis), max(axis)) for axis in zip(*points)]
    half = scale * max((high - low for low, high in ends), default=0.0) / 2
    spans = [
        _span(min(low, (low + high) / 2 - half), max(high, (low + high) / 2 + half), count)
        for (low, high), count in zip(ends, size)
    ]
    if not spans or len(spans[0]) * len(spans[1]) * BLOCK**2 > most:
        return set()
    return {(column, row) for column in spans[0] for row in spans[1]}


def along_and_between(lines: Iterable[Sequence[XY]], size: Size) -> set[Block]:
    """The blocks along `lines`. Where one bends, those between its bends too if they are few, so
    that the library can say what a plan truly sees."""
    blocks: set[Block] = set()
    for line in lines:
        own = _along(line, size)
        bends = own != _along([*line[:1], *line[-1:]], size)
        blocks |= own | around(line, size, 0, _BETWEEN_BENDS if bends else 0)
    return blocks


def corners(size: Size) -> set[Block]:
    """With no block on a line, these let the library say where the model is."""
    return {(0, 0), ((size[0] - 1) // BLOCK, (size[1] - 1) // BLOCK)}


def window(block: Block, size: Size) -> tuple[int, int, int, int]:
    column, row = block[0] * BLOCK, block[1] * BLOCK
    return column, row, min(BLOCK, size[0] - column), min(BLOCK, size[1] - row)


def origin(block: Block, geotransform: Sequence[float]) -> tuple[float, ...]:
    """The geotransform of one block."""
    (x0, a, b, y0, c, d), column, row = geotransform, block[0] * BLOCK, block[1] * BLOCK
    return x0 + column * a + row * b, a, b, y0 + column * c + row * d, c, d
