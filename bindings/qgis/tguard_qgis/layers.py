"""The fields and the styles of the observer and stretch layers."""

from __future__ import annotations

from typing import Any

from qgis.core import (
    QgsCategorizedSymbolRenderer,
    QgsFeature,
    QgsLineSymbol,
    QgsMarkerSymbol,
    QgsProperty,
    QgsRendererCategory,
    QgsSymbolLayer,
)

from .compat import fields

SEEN, UNSEEN, UNKNOWN, TOWER = "#009e73", "#d7191c", "#66707a", "#0072b2"


def feature(geometry: Any, *values: object) -> Any:
    made = QgsFeature()
    made.setGeometry(geometry)
    made.setAttributes(list(values))
    return made


def observer_fields(route: bool) -> Any:
    room: dict[str, type] = (
        {"alternatives": int} if route else {"leeway_start": float, "leeway_end": float}
    )
    more: dict[str, type] = {"observer": int, "colour": str, "offset": float} if route else {}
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
        **room,
        distance_exact=str,
        distance_unit=str,
        height_unit=str,
        **more,
    )


def witness_fields() -> Any:
    return fields(line_id=str, kind=str, distance=float, distance_unit=str)


def alternative_fields() -> Any:
    return fields(observer=int, colour=str)


def stretch_fields(route: bool) -> Any:
    more: dict[str, type] = {"observer": int, "colour": str} if route else {}
    return fields(
        line_id=str, kind=str, start=float, end=float, length=float, distance_unit=str, **more
    )


def _categorise(layer: Any, symbols: dict[str, tuple[str, Any]]) -> None:
    categories = [
        QgsRendererCategory(kind, symbol, label) for kind, (label, symbol) in symbols.items()
    ]
    layer.setRenderer(QgsCategorizedSymbolRenderer("kind", categories))
    layer.triggerRepaint()


def _in_own_colour(layer: Any, symbol: Any, part: Any) -> Any:
    """On a route, each observer and the stretches that it serves have their colour in a field."""
    if layer.fields().lookupField("colour") >= 0:
        symbol.symbolLayer(0).setDataDefinedProperty(part, QgsProperty.fromField("colour"))
    return symbol


def _marker(shape: str, colour: str, size: float) -> Any:
    style = {"name": shape, "color": colour, "size": str(size), "outline_color": "white"}
    return QgsMarkerSymbol.createSimple({**style, "outline_width": "0.3"})


def style_observers(layer: Any) -> None:
    new, old = _marker("triangle", TOWER, 3.4), _marker("square", "#26303a", 3)
    for symbol in (new, old):
        _in_own_colour(layer, symbol, QgsSymbolLayer.Property.PropertyFillColor)
    _categorise(layer, {"guard": ("Observer", new), "existing": ("Existing observer", old)})


def style_points(layer: Any) -> None:
    candidate, witness = _marker("circle", TOWER, 2), _marker("diamond", "#e69f00", 2.4)
    _categorise(layer, {"candidate": ("Candidate", candidate), "witness": ("Witness", witness)})


def style_alternatives(layer: Any) -> None:
    dot = _marker("circle", TOWER, 1.4)
    layer.renderer().setSymbol(
        _in_own_colour(layer, dot, QgsSymbolLayer.Property.PropertyFillColor)
    )
    layer.triggerRepaint()


def style_stretches(layer: Any) -> None:
    def line(colour: str, width: float, pattern: str = "solid") -> Any:
        style = {"color": colour, "width": str(width), "line_style": pattern, "capstyle": "flat"}
        return QgsLineSymbol.createSimple(style)

    seen = _in_own_colour(layer, line(SEEN, 1.0), QgsSymbolLayer.Property.PropertyStrokeColor)
    symbols = {
        "seen": ("Seen", seen),
        "unseen": ("Unseen", line(UNSEEN, 1.4)),
        "unknown": ("Unknown ground", line(UNKNOWN, 0.7, "dash")),
        "ignored": ("Ignored", line("#56b4e9", 0.7, "dot")),
    }
    _categorise(layer, symbols)
