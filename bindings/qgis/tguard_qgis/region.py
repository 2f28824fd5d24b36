"""What some guards see of a region, whatever the targets were, as records and as a raster."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from . import geojson, records
from .coverage import TrueSightCoverage
from .layers import Record
from .units import Units


class RegionCoverage(TrueSightCoverage):
    """One guard serves each cell that is seen."""

    def cells(self) -> int:
        """Those that are known and not ignored."""
        return int(self.checked.to_dict()["cells"])

    def seen_by(self, index: int) -> tuple[int, int]:
        """The cells that an observer sees, and those of them that no other sees."""
        guard = self.checked.guards[index]
        return round(guard.length_seen), round(sum(end - start for start, end in guard.alone))

    def observers(self, units: Units) -> Iterator[Record]:
        for index, guard in enumerate(self.checked.guards):
            values = self.observer(index, units)
            values["cells_seen"], values["cells_alone"] = self.seen_by(index)
            yield records.place(guard), values

    def polygons(self, kind: str, number: int | None = None) -> Any:
        """Those of the features of one kind, and of one observer if its number is given."""
        found = []
        for item in self.features:
            values = item["properties"]
            if values["kind"] == kind and number in (None, values.get("number")):
                found += item["geometry"]["coordinates"]
        return geojson.multipolygon(found)

    def areas(self) -> Iterator[Record]:
        kinds = {"served": "seen", "unseen": "unseen", "unknown": "unknown"}
        for item in self.features:
            values = item["properties"]
            if values["kind"] in kinds:
                area = geojson.multipolygon(item["geometry"]["coordinates"])
                yield area, {**values, "kind": kinds[values["kind"]]}

    def write_viewshed(self, path: str) -> None:
        self.checked.viewshed().write(path)
