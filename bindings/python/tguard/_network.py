"""Stations, the relays that join them, and their links."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from . import _native
from ._native import Handle
from ._points import Point
from ._proof import Proof
from ._sites import Sites
from ._stations import Stations, as_stations


@dataclass(frozen=True)
class Link:
    """The path between two mast tops, whose numbers are `from_` and `to`. Lengths are in metres.

    `spare` is the least room above what it needs, which is below 0 if it is blocked, and None if it
    crosses unknown ground. That is `at` so far from its first end.
    """

    from_: int
    to: int
    holds: bool
    length: float
    spare: float | None
    at: float

    @classmethod
    def _read(cls, given: dict[str, Any]) -> Link:
        return cls(*(given[key] for key in ("from", "to", "holds", "length", "spare", "at")))


class Network(Proof):
    """The stations, then the relays and then the existing masts are numbered through from 1."""

    def __init__(self, stations: Stations, report: Handle) -> None:
        self._stations = stations
        self._report = report

    @classmethod
    def from_json(cls, stations: Any, json: str) -> Network:
        """Restores a network of stations from its JSON form."""
        stations = as_stations(stations)
        ground = stations._for(Sites.parse(json)._handle, None)
        report = Handle("report", "report_from_stations_json", ground, *_native.data(json))
        return cls(stations, report)

    @property
    def complete(self) -> bool:
        """Whether links that hold join all stations."""
        return bool(self._fields["complete"])

    @cached_property
    def stations(self) -> list[Point]:
        return self._points("stations")

    @cached_property
    def relays(self) -> list[Point]:
        return self._points("relays")

    @property
    def links(self) -> list[Link]:
        """A tree, or one for each part. Only among given relays can a link fail."""
        return [Link._read(fields) for fields in self._fields["links"]]

    @property
    def direct(self) -> Link | None:
        """The link between the stations if there are two, whether it holds or not."""
        return Link._read(self._fields["direct"]) if "direct" in self._fields else None

    @property
    def parts(self) -> list[list[int]]:
        """The numbers of the stations in each part that is joined in itself."""
        return [list(part) for part in self._fields["parts"]]

    @property
    def violations(self) -> list[str]:
        """The rules of place that given relays break."""
        return list(self._fields["violations"])

    def mast(self, number: int) -> Point:
        """The station, relay or existing mast with this number, as a link names it."""
        masts = self.stations + self.relays + self.existing
        if not 1 <= number <= len(masts):
            raise IndexError(f"the masts have the numbers 1 to {len(masts)}, not {number}")
        return masts[number - 1]

    @property
    def headline(self) -> str:
        """The gist in one line."""
        return str(self).split("\n")[0]

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self).from_json, (self._stations, self.render("json"))
