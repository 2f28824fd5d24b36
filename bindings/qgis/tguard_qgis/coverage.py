"""What some guards see of the ground, whatever the targets were, as features."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from qgis.core import QgsCoordinateTransformContext, QgsGeometry, QgsPoint

from .layers import feature
from .library import tguard
from .section import Section, Stretch, subtract
from .units import Units

_SIGHT = ("observer_height", "target_height", "max_range", "curvature", "refraction")
_COVERAGE = (*_SIGHT, "existing", "ignore", "redundancy", "max_offset")


def _check(ground: Any, guards: Any, options: dict[str, Any]) -> tguard.Verification:
    kept: Any = {name: value for name, value in options.items() if name in _COVERAGE}
    return tguard.verify(ground, guards, **kept)


def _placed(guards: Any, checked: tguard.Verification) -> list[tguard.Point]:
    """The checked observers, of which a solution knows more about the first."""
    known = guards.guards if isinstance(guards, tguard.Solution) else []
    return [*known, *checked.guards[len(known) :]]


def _witness(geometry: Any, line: str | None, witness: tguard.Point, units: Units) -> Any:
    return feature(
        geometry, line, "witness", witness.distance / units.distance, units.distance_name
    )


def _observer(
    guard: tguard.CheckedGuard, mast: float, room: list[Any], units: Units
) -> list[object]:
    """The values of an observer's fields after its line."""
    return [
        "existing" if guard.existing else "guard",
        guard.distance / units.distance,
        guard.elevation / units.height,
        (mast if guard.height is None else guard.height) / units.height,
        guard.length_seen / units.distance,
        sum(end - start for start, end in guard.alone) / units.distance,
        guard.id,
        guard.cost,
        *room,
        str(guard.distance_exact) if guard.offset is None else None,
        units.distance_name,
        units.height_name,
    ]


def _stretch(section: Section, kind: str, ends: Stretch, units: Units, *more: object) -> Any:
    lengths = (value / units.distance for value in (*ends, ends[1] - ends[0]))
    return feature(section.path(*ends), section.id, kind, *lengths, units.distance_name, *more)


class Coverage:
    """Of one section."""

    def __init__(self, section: Section, guards: Any, options: dict[str, Any]) -> None:
        self.section = section
        self.mast = options.get("observer_height") or 0.0
        self.checked = _check(section.profile, guards, options)
        self.placed = _placed(guards, self.checked)

    def observers(self, units: Units) -> Iterator[Any]:
        for guard, placed in zip(self.checked.guards, self.placed):
            point = self.section.point(guard.distance, guard.elevation)
            ends: list[Any] = [end / units.distance for end in placed.leeway or ()]
            yield feature(
                point, self.section.id, *_observer(guard, self.mast, ends or [None, None], units)
            )

    def witnesses(self, solution: tguard.Solution, units: Units) -> Iterator[Any]:
        for witness in solution.witnesses:
            point = self.section.point(witness.distance, witness.elevation)
            yield _witness(point, self.section.id, witness, units)

    def alternatives(self, solution: tguard.Solution) -> Iterator[Any]:
        """On a profile, the leeway says where else a guard may stand."""
        return iter(())

    def stretches(self, units: Units) -> Iterator[Any]:
        kinds = {
            "unseen": self.checked.unseen,
            "unknown": self.checked.unknown,
            "ignored": self.checked.to_dict()["settings"]["ignore"],
        }
        kinds["seen"] = self.section.without([s for stretches in kinds.values() for s in stretches])
        for kind, stretches in kinds.items():
            yield from (_stretch(self.section, kind, ends, units) for ends in stretches)


class RouteCoverage:
    """Of a route whose lines are in `crs`. One guard serves each stretch that is seen."""

    def __init__(self, route: tguard.Route, crs: Any, guards: Any, options: dict[str, Any]) -> None:
        context = QgsCoordinateTransformContext()
        self.sections = {line.id: Section(line, crs, crs, context) for line in route.lines}
        self.mast = options.get("observer_height") or 0.0
        self.checked = _check(route, guards, options)
        self.placed = _placed(guards, self.checked)
        drawn = [item["properties"] for item in self.checked.__geo_interface__["features"]]
        self.colours = [p["colour"] for p in drawn if p["kind"] in ("guard", "existing")]
        self.served = [p for p in drawn if p["kind"] == "served"]

    def observers(self, units: Units) -> Iterator[Any]:
        for number, (guard, colour) in enumerate(zip(self.checked.guards, self.colours), 1):
            point = QgsGeometry(QgsPoint(guard.x, guard.y, guard.elevation))
            offset = (guard.offset or 0.0) / units.distance
            more = number, colour, offset
            room = [self.placed[number - 1].alternatives]
            yield feature(point, guard.line, *_observer(guard, self.mast, room, units), *more)

    def witnesses(self, solution: tguard.Solution, units: Units) -> Iterator[Any]:
        for witness in solution.witnesses:
            point = QgsGeometry(QgsPoint(witness.x, witness.y, witness.elevation))
            yield _witness(point, witness.line, witness, units)

    def alternatives(self, solution: tguard.Solution) -> Iterator[Any]:
        for index, places in enumerate(solution.alternative_places):
            for x, y in places:
                yield feature(QgsGeometry(QgsPoint(x, y)), index + 1, self.colours[index])

    def stretches(self, units: Units) -> Iterator[Any]:
        fields = self.checked.to_dict()
        kinds = {
            "unseen": fields["unseen"],
            "unknown": fields["unknown"],
            "ignored": fields["settings"]["ignore"],
        }
        others: dict[str, list[Stretch]] = {}
        for kind, stretches in kinds.items():
            for line, ends in ((s["line"], (s["from"], s["to"])) for s in stretches):
                others.setdefault(line, []).append(ends)
                yield _stretch(self.sections[line], kind, ends, units, None, None)
        for part in self.served:
            section, guard = self.sections[part["line"]], (part["guard"] + 1, part["colour"])
            for ends in subtract((part["from"], part["to"]), others.get(part["line"], [])):
                yield _stretch(section, "seen", ends, units, *guard)
