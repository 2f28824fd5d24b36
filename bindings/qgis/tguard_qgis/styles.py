"""How the plugin's layers are drawn."""

from __future__ import annotations

import math
from typing import Any

from qgis.core import (
    QgsCategorizedSymbolRenderer,
    QgsColorRampShader,
    QgsFillSymbol,
    QgsLineSymbol,
    QgsMarkerSymbol,
    QgsPalLayerSettings,
    QgsProperty,
    QgsRasterShader,
    QgsRendererCategory,
    QgsSingleBandPseudoColorRenderer,
    QgsSymbolLayer,
    QgsVectorLayerSimpleLabeling,
)
from qgis.PyQt.QtGui import QColor

SEEN = "#009e73"
UNSEEN = "#d7191c"
UNKNOWN = "#66707a"
IGNORED = "#56b4e9"
TOWER = "#0072b2"
RELAY = "#e69f00"
INK = "#26303a"
# Up to so many observers see a cell, with the colour and the label of that.
_COUNTS = (
    (0, UNSEEN, "Unseen"),
    (1, "#c7e9b4", "Seen by 1"),
    (2, "#7fcdbb", "Seen by 2"),
    (3, "#1d91c0", "Seen by 3"),
    (math.inf, "#253494", "Seen by 4 or more"),
)
_FILL = QgsSymbolLayer.Property.PropertyFillColor
_STROKE = QgsSymbolLayer.Property.PropertyStrokeColor


def _categorise(layer: Any, symbols: dict[str, tuple[str, Any]]) -> None:
    categories = [
        QgsRendererCategory(kind, symbol, label) for kind, (label, symbol) in symbols.items()
    ]
    layer.setRenderer(QgsCategorizedSymbolRenderer("kind", categories))


def _in_own_colour(layer: Any, symbol: Any, part: Any) -> Any:
    """With true sight, each observer and what belongs to it have their colour in a field."""
    if layer.fields().lookupField("colour") >= 0:
        symbol.symbolLayer(0).setDataDefinedProperty(part, QgsProperty.fromField("colour"))
    return symbol


def _marker(shape: str, colour: str, size: float) -> Any:
    style = {"name": shape, "color": colour, "size": str(size), "outline_color": "white"}
    return QgsMarkerSymbol.createSimple({**style, "outline_width": "0.3"})


def _line(colour: str, width: float, pattern: str = "solid") -> Any:
    style = {"color": colour, "width": str(width), "line_style": pattern, "capstyle": "flat"}
    return QgsLineSymbol.createSimple(style)


def _fill(colour: str, opacity: float) -> Any:
    symbol = QgsFillSymbol.createSimple({"color": colour, "outline_style": "no"})
    symbol.setOpacity(opacity)
    return symbol


def _label_numbers(layer: Any) -> None:
    settings = QgsPalLayerSettings()
    settings.fieldName = "number"
    settings.dist = 1.6
    text = settings.format()
    text.setColor(QColor(INK))
    text.buffer().setEnabled(True)
    settings.setFormat(text)
    layer.setLabeling(QgsVectorLayerSimpleLabeling(settings))
    layer.setLabelsEnabled(True)


def observers(layer: Any) -> None:
    new = _in_own_colour(layer, _marker("triangle", TOWER, 3.4), _FILL)
    old = _in_own_colour(layer, _marker("square", INK, 3), _FILL)
    _categorise(layer, {"guard": ("Observer", new), "existing": ("Existing observer", old)})
    _label_numbers(layer)


def points(layer: Any) -> None:
    symbols = {
        "candidate": ("Candidate", _marker("circle", TOWER, 2)),
        "witness": ("Witness", _marker("diamond", "#e69f00", 2.4)),
    }
    _categorise(layer, symbols)


def alternatives(layer: Any) -> None:
    layer.renderer().setSymbol(_in_own_colour(layer, _marker("circle", TOWER, 1.4), _FILL))


def alternative_areas(layer: Any) -> None:
    layer.renderer().setSymbol(_in_own_colour(layer, _fill(TOWER, 0.6), _FILL))


def stretches(layer: Any) -> None:
    symbols = {
        "seen": ("Seen", _in_own_colour(layer, _line(SEEN, 1.0), _STROKE)),
        "unseen": ("Unseen", _line(UNSEEN, 1.4)),
        "unknown": ("Unknown ground", _line(UNKNOWN, 0.7, "dash")),
        "ignored": ("Ignored", _line(IGNORED, 0.7, "dot")),
    }
    _categorise(layer, symbols)


def areas(layer: Any) -> None:
    symbols = {
        "seen": ("Seen", _in_own_colour(layer, _fill(SEEN, 0.55), _FILL)),
        "unseen": ("Unseen", _fill(UNSEEN, 0.8)),
        "unknown": ("Unknown ground", _fill(UNKNOWN, 0.6)),
    }
    _categorise(layer, symbols)


def viewshed(layer: Any) -> None:
    ramp = QgsColorRampShader(0, len(_COUNTS) - 1)
    ramp.setColorRampType(QgsColorRampShader.Type.Discrete)
    item = QgsColorRampShader.ColorRampItem
    ramp.setColorRampItemList([item(most, QColor(colour), text) for most, colour, text in _COUNTS])
    shader = QgsRasterShader()
    shader.setRasterShaderFunction(ramp)
    renderer = QgsSingleBandPseudoColorRenderer(layer.dataProvider(), 1, shader)
    renderer.setOpacity(0.7)
    layer.setRenderer(renderer)


def masts(layer: Any) -> None:
    symbols = {
        "station": ("Station", _marker("circle", TOWER, 3.2)),
        "relay": ("Relay", _marker("triangle", RELAY, 3.6)),
        "existing": ("Existing mast", _marker("square", INK, 3)),
    }
    _categorise(layer, symbols)
    _label_numbers(layer)


def links(layer: Any) -> None:
    symbols = {"holds": ("Holds", _line(SEEN, 0.8)), "fails": ("Fails", _line(UNSEEN, 0.8, "dash"))}
    _categorise(layer, symbols)
