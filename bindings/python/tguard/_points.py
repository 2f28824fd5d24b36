"""The plain records in results."""

from __future__ import annotations

from dataclasses import MISSING, dataclass, field, fields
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
    """A guard, candidate, witness or target. `id`, `cost`, `height`, `range`, `sector` and
    `target_height` are those of its site. `number` is the one on the map, and `slope` is in
    degrees.

    On a route it stands `offset` metres from the nearest place, at `distance` along `line`, and
    a guard has so many `alternatives`, or with `more_alternatives` at least so many. On a profile,
    a guard alone may move within its `leeway`. Where there is no line, as on a region, both
    distances are None.
    """

    distance: float | Any
    distance_exact: Fraction | Any
    elevation: float
    x: float | None = None
    y: float | None = None
    id: str | None = None
    cost: float | None = None
    height: float | None = None
    # These are no arguments, so that those of subclasses keep their positions.
    line: str | None = field(default=None, init=False)
    offset: float | None = field(default=None, init=False)
    leeway: tuple[float, float] | None = field(default=None, init=False)
    alternatives: int | None = field(default=None, init=False)
    more_alternatives: bool = field(default=False, init=False)
    number: int | None = field(default=None, init=False, compare=False)
    slope: float | None = field(default=None, init=False)
    range: float | None = field(default=None, init=False)
    sector: tuple[float, float] | None = field(default=None, init=False)
    target_height: float | None = field(default=None, init=False)

    @classmethod
    def _read(cls, given: dict[str, Any]) -> Any:
        """The point that a result's JSON describes."""
        point = cls(None, None, given["elevation"])
        values = vars(point)
        for known in fields(cls):
            value = given.get(known.name, known.default)
            if value is not MISSING:
                values[known.name] = tuple(value) if isinstance(value, list) else value
        if "offset" in given and "line" not in given:
            values["distance"] = None
        else:
            exact = given.get("distance_exact") or repr(given["distance"])
            values["distance_exact"] = Fraction(exact)
        return point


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
