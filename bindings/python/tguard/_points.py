"""The plain records in results."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction


@dataclass(frozen=True)
class Point:
    """A guard, candidate, witness or target. `id`, `cost` and `height` are those of its site."""

    distance: float
    distance_exact: Fraction
    elevation: float
    x: float | None = None
    y: float | None = None
    id: str | None = None
    cost: float | None = None
    height: float | None = None


@dataclass(frozen=True)
class CheckedGuard(Point):
    """A verified observer, the metres that it sees, and the stretches that no other sees."""

    existing: bool = False
    length_seen: float = 0.0
    alone: tuple[tuple[float, float], ...] = ()


@dataclass(frozen=True)
class CurvePoint:
    """The best coverage found for `count` guards, and what no such guards exceed."""

    count: int
    seen: float
    seen_bound: float
    share: float
