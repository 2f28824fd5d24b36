"""Features between QGIS and the library, as GeoJSON."""

from __future__ import annotations

import json
import math
from collections.abc import Iterable, Sequence
from typing import Any

from qgis.core import QgsGeometry, QgsPointXY

from .compat import attribute


def _is_plain(value: object) -> bool:
    return math.isfinite(value) if isinstance(value, float) else isinstance(value, (str, int, dict))


def attributes(feature: Any) -> dict[str, Any]:
    """The values that JSON can hold: no dates and no blobs."""
    values = {name: attribute(feature, name) for name in feature.fields().names()}
    return {name: value for name, value in values.items() if _is_plain(value)}


def feature(kind: str, coordinates: Any, properties: dict[str, Any]) -> dict[str, Any]:
    geometry = {"type": kind, "coordinates": coordinates}
    return {"type": "Feature", "properties": properties, "geometry": geometry}


def collection(features: Iterable[dict[str, Any]]) -> dict[str, Any]:
    """Without a CRS of its own, it is in that of the ground."""
    return {"type": "FeatureCollection", "features": list(features), "crs": None}


def shapes(geometries: Iterable[Any]) -> dict[str, Any]:
    """Curves become straight pieces."""
    straight = (QgsGeometry(geometry.constGet().segmentize()) for geometry in geometries)
    return collection(
        {"type": "Feature", "properties": {}, "geometry": json.loads(geometry.asJson())}
        for geometry in straight
    )


def of_kind(result: Any, *kinds: str) -> list[dict[str, Any]]:
    """Those of a result's features."""
    features = result.__geo_interface__["features"]
    return [item for item in features if item["properties"]["kind"] in kinds]


def multipolygon(polygons: Sequence[Any]) -> Any:
    return QgsGeometry.fromMultiPolygonXY(
        [[[QgsPointXY(*point[:2]) for point in ring] for ring in rings] for rings in polygons]
    )
