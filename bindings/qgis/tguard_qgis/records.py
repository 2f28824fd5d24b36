"""The records that profiles, routes, regions and links have in common."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from qgis.core import QgsGeometry, QgsPoint

from . import geojson
from .layers import Record
from .library import tguard
from .units import Units


def place(point: tguard.Point) -> Any:
    return QgsGeometry(QgsPoint(point.x, point.y, point.elevation))


def mast(point: tguard.Point, height: float, units: Units) -> dict[str, Any]:
    """The values of any observer or relay. It is `height` tall unless it has its own."""
    sector = point.sector or (None, None)
    return {
        "ground_height": point.elevation / units.height,
        "mast_height": (height if point.height is None else point.height) / units.height,
        "site_id": point.id,
        "cost": point.cost,
        "slope": point.slope,
        "range_m": point.range,
        "sector_from": sector[0],
        "sector_to": sector[1],
        "target_height_m": point.target_height,
        **units.names(),
    }


def witness(point: tguard.Point, line: str | None, units: Units) -> dict[str, Any]:
    """In a region it has no line, and so no distance."""
    distance = None if line is None else point.distance / units.distance
    return {"line_id": line, "kind": "witness", "distance": distance, **units.names()}


def alternatives(solution: tguard.Solution) -> Iterator[Record]:
    for item in geojson.of_kind(solution, "alternative"):
        values = item["properties"]
        point = QgsPoint(*item["geometry"]["coordinates"][:2])
        yield QgsGeometry(point), {**values, "observer": values["number"]}


def alternative_areas(solution: tguard.Solution) -> Iterator[Record]:
    for item in geojson.of_kind(solution, "alternative_area"):
        values = item["properties"]
        more = solution.guards[values["number"] - 1].more_alternatives
        area = geojson.multipolygon(item["geometry"]["coordinates"])
        yield area, {**values, "more_alternatives": more}


def share_bounds(solution: tguard.Solution) -> list[float]:
    """For each point of the curve, the share that no such guards exceed."""
    best = max(solution.curve, key=lambda point: point.seen, default=None)
    if best is None or best.seen == 0:
        return [0.0 if point.seen_bound == 0 else 1.0 for point in solution.curve]
    return [min(point.seen_bound * best.share / best.seen, 1.0) for point in solution.curve]


def curve(solution: tguard.Solution, line: str | None) -> Iterator[Record]:
    for point, bound in zip(solution.curve, share_bounds(solution)):
        values = {"count": point.count, "share": point.share, "share_bound": bound}
        yield None, {"line_id": line, **values}
