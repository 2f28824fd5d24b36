"""What differs between QGIS 3.22 and 4."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from qgis.core import Qgis, QgsField, QgsFields
from qgis.PyQt import QtGui, QtWidgets
from qgis.PyQt.QtCore import QMetaType, QVariant

QAction: Any = getattr(QtGui, "QAction", None) or QtWidgets.QAction


def fields(**kinds: type) -> Any:
    """Fields by name, each of the type str, int, float or bool."""
    if Qgis.QGIS_VERSION_INT >= 33800:
        meta = QMetaType.Type
        types = {str: meta.QString, int: meta.Int, float: meta.Double, bool: meta.Bool}
    else:
        old = QVariant.Type
        types = {str: old.String, int: old.Int, float: old.Double, bool: old.Bool}
    made = QgsFields()
    for name, kind in kinds.items():
        made.append(QgsField(name, types[kind]))
    return made


def attribute(feature: Any, name: str) -> Any:
    """A feature's value, or None if it is NULL or there is no such field."""
    value = feature[name] if name and feature.fields().lookupField(name) >= 0 else None
    return None if isinstance(value, QVariant) else value


def icon() -> Any:
    return QtGui.QIcon(str(Path(__file__).with_name("icon.svg")))
