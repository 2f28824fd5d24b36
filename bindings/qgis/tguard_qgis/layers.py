"""The features and the styles of the observer and stretch layers."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from qgis.core import (
    QgsCategorizedSymbolRenderer,
    QgsFeature,
    QgsLineSymbol,
    QgsMarkerSymbol,
    QgsRendererCategory,
)

from .compat import fields
from .library import tguard
from .section import Section
from .units import Units

SEEN, UNSEEN, UNKNOWN, TOWER = "#009e73", "#d7191c", "#66707a", "#0072b2"
_SIGHT = ("observer_height", "target_height", "max_range", "curvature", "refraction")
_COVERAGE = (*_SIGHT, "existing", "ignore", "redundancy", "max_offset")


def feature(geometry: Any, *values: object) -> Any:
    made = QgsFeature()
    made.setGeometry(geometry)
    made.setAttributes(list(values))
    return made


def observer_fields() -> Any:
    return fields(
        line_id=str,
        kind=str,
        distance=float,
        ground_height=float,
        mast_height=float,
        length_seen=float,
        length_alone=float,
        site_id=str,
        cost=float,
        distance_exact=str,
        distance_unit=str,
        height_unit=str,
    )


def stretch_fields() -> Any:
    return fields(line_id=str, kind=str, start=float, end=float, length=float, distance_unit=str)


class Coverage:
    """What some guards see of the ground of one section, whatever the targets were."""

    def __init__(self, section: Section, guards: Any, options: dict[str, Any]) -> None:
        self.section = section
        self.mast = options.get("observer_height") or 0.0
        kept: Any = {name: value for name, value in options.items() if name in _COVERAGE}
        self.checked = tguard.verify(section.profile, guards, **kept)

    def observers(self, units: Units) -> Iterator[Any]:
        for guard in self.checked.guards:
            yield feature(
                self.section.point(guard.distance, guard.elevation),
                self.section.id,
                "existing" if guard.existing else "guard",
                guard.distance / units.distance,
                guard.elevation / units.height,
                (self.mast if guard.height is None else guard.height) / units.height,
                guard.length_seen / units.distance,
                sum(end - start for start, end in guard.alone) / units.distance,
                guard.id,
                guard.cost,
                str(guard.distance_exact),
                units.distance_name,
                units.height_name,
            )

    def stretches(self, units: Units) -> Iterator[Any]:
        kinds = {
            "unseen": self.checked.unseen,
            "unknown": self.checked.unknown,
            "ignored": self.checked.to_dict()["settings"]["ignore"],
        }
        kinds["seen"] = self.section.without([s for stretches in kinds.values() for s in stretches])
        for kind, stretches in kinds.items():
            for start, end in stretches:
                lengths = (value / units.distance for value in (start, end, end - start))
                yield feature(
                    self.section.path(start, end),
                    self.section.id,
                    kind,
                    *lengths,
                    units.distance_name,
                )


def _categorise(layer: Any, symbols: dict[str, tuple[str, Any]]) -> None:
    categories = [
        QgsRendererCategory(kind, symbol, label) for kind, (label, symbol) in symbols.items()
    ]
    layer.setRenderer(QgsCategorizedSymbolRenderer("kind", categories))
    layer.triggerRepaint()


def _marker(shape: str, colour: str, size: float) -> Any:
    style = {"name": shape, "color": colour, "size": str(size), "outline_color": "white"}
    return QgsMarkerSymbol.createSimple({**style, "outline_width": "0.3"})


def style_observers(layer: Any) -> None:
    new, old = _marker("triangle", TOWER, 3.4), _marker("square", "#26303a", 3)
    _categorise(layer, {"guard": ("Observer", new), "existing": ("Existing observer", old)})


def style_points(layer: Any) -> None:
    candidate, witness = _marker("circle", TOWER, 2), _marker("diamond", "#e69f00", 2.4)
    _categorise(layer, {"candidate": ("Candidate", candidate), "witness": ("Witness", witness)})


def style_stretches(layer: Any) -> None:
    def line(colour: str, width: float, pattern: str = "solid") -> Any:
        style = {"color": colour, "width": str(width), "line_style": pattern, "capstyle": "flat"}
        return QgsLineSymbol.createSimple(style)

    symbols = {
        "seen": ("Seen", line(SEEN, 1.0)),
        "unseen": ("Unseen", line(UNSEEN, 1.4)),
        "unknown": ("Unknown ground", line(UNKNOWN, 0.7, "dash")),
        "ignored": ("Ignored", line("#56b4e9", 0.7, "dot")),
    }
    _categorise(layer, symbols)
