"""A host's geometries and lists of points as GeoJSON."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

from . import _native
from ._errors import InputError


def points(path: Any) -> list[tuple[float, float]]:
    try:
        return [(float(point[0]), float(point[1])) for point in path]
    except (TypeError, ValueError, IndexError):
        raise InputError("each line must be a geometry or a list of points (x, y)") from None


def _shape(geometry: Any) -> Any:
    return getattr(geometry, "__geo_interface__", geometry)


def collection(geometries: Iterable[Any]) -> dict[str, Any]:
    return {"type": "FeatureCollection", "features": [_shape(item) for item in geometries]}


def _polygon(rings: Any) -> Any:
    if _native.is_geo(rings):
        return _shape(rings)
    try:
        return {"type": "Polygon", "coordinates": [points(ring) for ring in rings]}
    except (InputError, TypeError):
        raise InputError(
            "each polygon must be a geometry or a list of rings, each a list of points (x, y)"
        ) from None


def polygons(given: Any) -> Any:
    """Geometries, or lists of rings. Plain points say nothing of their CRS, as in a route."""
    if _native.is_geo(given):
        return given
    parts = list(given)
    whole = collection(map(_polygon, parts))
    if not any(map(_native.is_geo, parts)):
        whole["crs"] = None
    return whole


def _feature(line: Any, attributes: Any) -> dict[str, Any]:
    if not isinstance(attributes, Mapping):
        raise InputError(f"the attributes of a line must be a mapping, not {attributes!r}")
    if not _native.is_geo(line):
        line = {"type": "LineString", "coordinates": points(line)}
    feature = _shape(line)
    if feature["type"] != "Feature":
        feature = {"type": "Feature", "geometry": feature}
    return {**feature, "properties": {**(feature.get("properties") or {}), **attributes}}


def with_attributes(lines: Any, attributes: Iterable[Mapping[str, Any]]) -> dict[str, Any]:
    """Features of `lines`, in the CRS that the lines would have without attributes."""
    whole: dict[str, Any] = {"type": "FeatureCollection"}
    if _native.is_geo(lines):
        given = _native.geojson(lines)
        if "crs" in given:
            whole["crs"] = given["crs"]
        lines = given.get("features", [given])
    lines = list(lines)
    if not any(map(_native.is_geo, lines)):
        whole["crs"] = None
    rows = list(attributes)
    if len(rows) != len(lines):
        raise InputError(f"there are {len(lines)} lines but attributes for {len(rows)}")
    return {**whole, "features": list(map(_feature, lines, rows))}
