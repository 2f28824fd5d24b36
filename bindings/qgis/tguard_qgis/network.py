"""The masts and the links of a network, as records."""

from __future__ import annotations

from collections.abc import Iterator

from qgis.core import QgsGeometry, QgsLineString, QgsPoint

from . import geojson, records
from .layers import Record
from .library import tguard
from .units import Units


def members(network: tguard.Network) -> list[tuple[str, tguard.Point]]:
    """Each mast after its kind, in the order of their numbers."""
    kinds = {"station": network.stations, "relay": network.relays, "existing": network.existing}
    return [(kind, point) for kind, points in kinds.items() for point in points]


def masts(network: tguard.Network, units: Units) -> Iterator[Record]:
    height = network.to_dict()["settings"]["observer_height"]
    for number, (kind, point) in enumerate(members(network), 1):
        values = {"number": number, "kind": kind, **records.mast(point, height, units)}
        yield records.place(point), values


def links(network: tguard.Network, units: Units) -> Iterator[Record]:
    """Each runs from mast top to mast top."""
    for item in geojson.of_kind(network, "link"):
        link = item["properties"]
        values = {
            "kind": "holds" if link["holds"] else "fails",
            "from_number": link["from"],
            "to_number": link["to"],
            "length": link["length"] / units.distance,
            "spare": None if link.get("spare") is None else link["spare"] / units.height,
            "at": link["at"] / units.distance,
            **units.names(),
        }
        tops = [QgsPoint(*position) for position in item["geometry"]["coordinates"]]
        yield QgsGeometry(QgsLineString(tops)), values
