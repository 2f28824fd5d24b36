"""The layers that the algorithms and the dock write. A released field keeps its position."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from qgis.core import QgsFeature, QgsVectorLayer, QgsWkbTypes

from . import compat, styles

# A geometry, and values by the names of fields. Those that a layer has no field for are dropped.
Record = tuple[Any, dict[str, Any]]


@dataclass(frozen=True)
class Layer:
    # The name of a WKB type.
    shape: str
    columns: dict[str, type]
    style: Callable[[Any], None] | None = None

    def wkb_type(self) -> Any:
        return getattr(QgsWkbTypes.Type, self.shape)

    def fields(self) -> Any:
        return compat.fields(**self.columns)

    def features(self, records: Iterable[Record]) -> Iterator[Any]:
        for geometry, values in records:
            feature = QgsFeature()
            if geometry is not None:
                feature.setGeometry(geometry)
            feature.setAttributes([values.get(name) for name in self.columns])
            yield feature

    def in_memory(self, title: str, crs: Any, records: Iterable[Record]) -> Any:
        layer = QgsVectorLayer(self.shape, title, "memory")
        layer.setCrs(crs)
        layer.dataProvider().addAttributes(self.fields().toList())
        layer.updateFields()
        layer.dataProvider().addFeatures(list(self.features(records)))
        layer.updateExtents()
        if self.style:
            self.style(layer)
        return layer


Columns = dict[str, type]
_UNITS: Columns = {"distance_unit": str, "height_unit": str}
_SITE: Columns = {"site_id": str, "cost": float}
_ON_LINE: Columns = {"line_id": str, "kind": str, "distance": float}
_HEIGHTS: Columns = {"ground_height": float, "mast_height": float}
_LENGTHS: Columns = {"length_seen": float, "length_alone": float}
_OWNER: Columns = {"observer": int, "colour": str}
# In metres whatever the project's unit, and so named that the command reads them too.
_OWN_SIGHT: Columns = {
    "range_m": float,
    "sector_from": float,
    "sector_to": float,
    "target_height_m": float,
}

PROFILE_OBSERVERS = Layer(
    "PointZ",
    {
        **_ON_LINE,
        **_HEIGHTS,
        **_LENGTHS,
        **_SITE,
        "leeway_start": float,
        "leeway_end": float,
        "distance_exact": str,
        **_UNITS,
        "number": int,
        "slope": float,
        **_OWN_SIGHT,
    },
    styles.observers,
)
ROUTE_OBSERVERS = Layer(
    "PointZ",
    {
        **_ON_LINE,
        **_HEIGHTS,
        **_LENGTHS,
        **_SITE,
        "alternatives": int,
        "distance_exact": str,
        **_UNITS,
        **_OWNER,
        "offset": float,
        "number": int,
        "slope": float,
        "more_alternatives": bool,
        **_OWN_SIGHT,
    },
    styles.observers,
)
REGION_OBSERVERS = Layer(
    "PointZ",
    {
        "number": int,
        "kind": str,
        **_HEIGHTS,
        "slope": float,
        "cells_seen": int,
        "cells_alone": int,
        "offset": float,
        **_SITE,
        "alternatives": int,
        "more_alternatives": bool,
        "colour": str,
        **_OWN_SIGHT,
        **_UNITS,
    },
    styles.observers,
)
AREAS = Layer(
    "MultiPolygon", {"kind": str, "number": int, "cells": int, "colour": str}, styles.areas
)

MASTS = Layer(
    "PointZ",
    {"number": int, "kind": str, **_HEIGHTS, "slope": float, **_SITE, **_UNITS},
    styles.masts,
)
LINKS = Layer(
    "LineStringZ",
    {
        "kind": str,
        "from_number": int,
        "to_number": int,
        "length": float,
        "spare": float,
        "at": float,
        **_UNITS,
    },
    styles.links,
)

_STRETCH: Columns = {
    "line_id": str,
    "kind": str,
    "start": float,
    "end": float,
    "length": float,
    "distance_unit": str,
}
PROFILE_STRETCHES = Layer("LineString", _STRETCH, styles.stretches)
ROUTE_STRETCHES = Layer("LineString", {**_STRETCH, **_OWNER, "number": int}, styles.stretches)

WITNESSES = Layer("PointZ", {**_ON_LINE, "distance_unit": str}, styles.points)
ALTERNATIVES = Layer("Point", {**_OWNER, "number": int}, styles.alternatives)
ALTERNATIVE_AREAS = Layer(
    "MultiPolygon",
    {"number": int, "colour": str, "alternatives": int, "more_alternatives": bool},
    styles.alternative_areas,
)
CURVE = Layer("NoGeometry", {"line_id": str, "count": int, "share": float, "share_bound": float})

DISCRETIZATION = Layer(
    "PointZ", {**_ON_LINE, "elevation": float, "distance_exact": str, **_UNITS}, styles.points
)
PROFILE_POINTS = Layer(
    "PointZ", {"line_id": str, "distance": float, "elevation": float, "clutter": float, **_UNITS}
)
PROFILE_LINES = Layer("LineStringZ", {"line_id": str})
