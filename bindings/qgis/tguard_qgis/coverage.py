"""What some guards see of the ground, whatever the targets were, as records."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from qgis.core import QgsCoordinateTransformContext

from . import layers, records
from .layers import Record
from .library import tguard
from .section import Section, Stretch, subtract
from .units import Units

_SIGHT = ("observer_height", "target_height", "max_range", "curvature", "refraction")
_COVERAGE = (*_SIGHT, "existing", "ignore", "redundancy", "max_offset")


class Coverage:
    """The observers of `guards`, which is a solution or given points, checked on any ground."""

    def __init__(self, ground: Any, guards: Any, options: dict[str, Any]) -> None:
        kept: Any = {name: value for name, value in options.items() if name in _COVERAGE}
        self.mast = options.get("observer_height") or 0.0
        self.checked = tguard.verify(ground, guards, **kept)
        # A solution knows more about its guards than a check does.
        known = guards.guards if isinstance(guards, tguard.Solution) else []
        self.placed = [*known, *self.checked.guards[len(known) :]]

    def observer(self, index: int, units: Units) -> dict[str, Any]:
        guard = self.checked.guards[index]
        placed = self.placed[index]
        return {
            "number": index + 1,
            "kind": "existing" if guard.existing else "guard",
            "alternatives": placed.alternatives,
            "more_alternatives": placed.more_alternatives,
            **records.mast(guard, self.mast, units),
        }


def _along_line(guard: tguard.CheckedGuard, line: str | None, units: Units) -> dict[str, Any]:
    return {
        "line_id": line,
        "distance": guard.distance / units.distance,
        "length_seen": guard.length_seen / units.distance,
        "length_alone": sum(end - start for start, end in guard.alone) / units.distance,
    }


def _stretch(section: Section, kind: str, ends: Stretch, units: Units, **more: object) -> Record:
    start, end = (distance / units.distance for distance in ends)
    values = {"line_id": section.id, "kind": kind, "start": start, "end": end}
    return section.path(*ends), {**values, "length": end - start, **units.names(), **more}


class ProfileCoverage(Coverage):
    """Of one section."""

    OBSERVERS = layers.PROFILE_OBSERVERS
    STRETCHES = layers.PROFILE_STRETCHES

    def __init__(self, section: Section, guards: Any, options: dict[str, Any]) -> None:
        super().__init__(section.profile, guards, options)
        self.section = section

    def observers(self, units: Units) -> Iterator[Record]:
        for index, guard in enumerate(self.checked.guards):
            values = self.observer(index, units) | _along_line(guard, self.section.id, units)
            values["distance_exact"] = str(guard.distance_exact)
            leeway = self.placed[index].leeway
            if leeway:
                values["leeway_start"] = leeway[0] / units.distance
                values["leeway_end"] = leeway[1] / units.distance
            yield self.section.point(guard.distance, guard.elevation), values

    def witnesses(self, solution: tguard.Solution, units: Units) -> Iterator[Record]:
        for witness in solution.witnesses:
            point = self.section.point(witness.distance, witness.elevation)
            yield point, records.witness(witness, self.section.id, units)

    def stretches(self, units: Units) -> Iterator[Record]:
        kinds = {
            "unseen": self.checked.unseen,
            "unknown": self.checked.unknown,
            "ignored": self.checked.to_dict()["settings"]["ignore"],
        }
        kinds["seen"] = self.section.without([s for stretches in kinds.values() for s in stretches])
        for kind, stretches in kinds.items():
            yield from (_stretch(self.section, kind, ends, units) for ends in stretches)


class TrueSightCoverage(Coverage):
    """Over a model, where each observer has a colour."""

    def __init__(self, ground: Any, guards: Any, options: dict[str, Any]) -> None:
        super().__init__(ground, guards, options)
        self.features = self.checked.__geo_interface__["features"]
        self.colours = [values["colour"] for values in self.properties("guard", "existing")]

    def properties(self, *kinds: str) -> list[dict[str, Any]]:
        """Those of the features of some kinds."""
        every = (item["properties"] for item in self.features)
        return [values for values in every if values["kind"] in kinds]

    def owner(self, number: int) -> dict[str, Any]:
        return {"number": number, "observer": number, "colour": self.colours[number - 1]}

    def observer(self, index: int, units: Units) -> dict[str, Any]:
        offset = (self.checked.guards[index].offset or 0.0) / units.distance
        return {**super().observer(index, units), **self.owner(index + 1), "offset": offset}

    def witnesses(self, solution: tguard.Solution, units: Units) -> Iterator[Record]:
        for point in solution.witnesses:
            yield records.place(point), records.witness(point, point.line, units)


class RouteCoverage(TrueSightCoverage):
    """Of a route whose lines are in `crs`. One guard serves each stretch that is seen."""

    OBSERVERS = layers.ROUTE_OBSERVERS
    STRETCHES = layers.ROUTE_STRETCHES

    def __init__(self, route: tguard.Route, crs: Any, guards: Any, options: dict[str, Any]) -> None:
        super().__init__(route, guards, options)
        context = QgsCoordinateTransformContext()
        self.sections = {line.id: Section(line, crs, crs, context) for line in route.lines}
        self.served = self.properties("served")

    def observers(self, units: Units) -> Iterator[Record]:
        for index, guard in enumerate(self.checked.guards):
            values = self.observer(index, units) | _along_line(guard, guard.line, units)
            yield records.place(guard), values

    def stretches(self, units: Units) -> Iterator[Record]:
        fields = self.checked.to_dict()
        kinds = {
            "unseen": fields["unseen"],
            "unknown": fields["unknown"],
            "ignored": fields["settings"]["ignore"],
        }
        others: dict[str, list[Stretch]] = {}
        for kind, stretches in kinds.items():
            for stretch in stretches:
                ends = stretch["from"], stretch["to"]
                others.setdefault(stretch["line"], []).append(ends)
                yield _stretch(self.sections[stretch["line"]], kind, ends, units)
        for part in self.served:
            section = self.sections[part["line"]]
            for ends in subtract((part["from"], part["to"]), others.get(part["line"], [])):
                yield _stretch(section, "seen", ends, units, **self.owner(part["number"]))
