"""The plain records in results."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from typing import Any


class Stretch(tuple[float, float]):
    """The pair (from, to) in metres. On a route, `line` is the id of its line."""

    line: str | None

    def __new__(cls, start: float, end: float, line: str | None = None) -> Stretch:
        stretch = super().__new__(cls, (start, end))
        stretch.line = line
        return stretch

    def __getnewargs__(self) -> tuple[Any, ...]:
        return (*self, self.line)

    def __repr__(self) -> str:
        return super().__repr__() if self.line is None else f"Stretch{(*self, self.line)!r}"


@dataclass(frozen=True)
class Point:
    """A guard, candidate, witness or target. `id`, `cost` and `height` are those of its site.

    On a route it stands `offset` metres from the nearest place, at `distance` along `line`.
    """

    distance: float
    distance_exact: Fraction
    elevation: float
    x: float | None = None
    y: float | None = None
    id: str | None = None
    cost: float | None = None
    height: float | None = None
    line: str | None = None
    offset: float | None = None


@dataclass(frozen=True)
class CheckedGuard(Point):
    """A verified observer, the metres that it sees, and the stretches that no other sees."""

    existing: bool = False
    length_seen: float = 0.0
    alone: tuple[Stretch, ...] = ()


@dataclass(frozen=True)
class CurvePoint:
    """The best coverage found for `count` guards, and what no such guards exceed."""

    count: int
    seen: float
    seen_bound: float
    share: float
