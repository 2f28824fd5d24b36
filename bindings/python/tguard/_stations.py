"""Stations: places that are to be joined by links."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from . import _native
from ._dem import Dem
from ._ground import Ground
from ._native import FilePath, Handle
from ._options import ReadOptions
from ._profile import Profile, as_profile
from ._route import Route
from ._sites import as_sites

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Stations(Ground):
    """The ends of a profile or a line, or points over an elevation model. It is immutable. Make
    one with `from_sites`, `from_route`, `from_profile`, `read` or `parse`."""

    _kind = "stations"
    _outliner = "stations_outline"

    def _arguments(self) -> tuple[object, ...]:
        return (self._source._handle,) if self._maker == "from_sites" else super()._arguments()

    def _over(self, dem: Dem | None, **changes: Any) -> Handle:
        if self._maker == "from_profile":
            return Handle("stations", "stations_from_profile", self._source._handle)
        if self._maker == "from_route":
            return Handle("stations", "stations_from_route", self._source._over(dem, **changes))
        return super()._over(dem, **changes)

    def _with(self, model: Any, role: str) -> Stations:
        if self._maker == "from_profile":
            return self.from_profile(self._source._with_model(f"profile_with_{role}_model", model))
        return super()._with(model, role)

    @classmethod
    def from_sites(cls, sites: Any, **options: Unpack[ReadOptions]) -> Stations:
        """Points over the model `dem`, or the guards of a plan. Relays stand in their convex hull
        and its corridor."""
        return cls("from_sites", as_sites(sites), options)

    @classmethod
    def from_route(cls, route: Route) -> Stations:
        """The two ends of a route of one line. Relays have the route's places."""
        return cls("from_route", route, route._options, route._clutter, route._role)

    @classmethod
    def from_profile(cls, profile: Profile) -> Stations:
        """The two ends of a profile. Links run along it, and relays stand on its vertices."""
        return cls("from_profile", as_profile(profile), {})

    @classmethod
    def read(cls, path: FilePath, **options: Unpack[ReadOptions]) -> Stations:
        """The points of a file, which may be a stored plan, or the ends of its profile or line."""
        return cls("read", _native.absolute(path), options)

    @classmethod
    def parse(cls, source: Any, **options: Unpack[ReadOptions]) -> Stations:
        """As `read`, for text, bytes, or anything with `__geo_interface__`."""
        return cls("parse", _native.data(source)[0], options)

    @property
    def crs(self) -> str | None:
        """The CRS of the coordinates in results."""
        return _native.text("stations_crs", self._handle) or None

    @property
    def warnings(self) -> list[str]:
        """What was converted, dropped or assumed."""
        return _native.text("stations_warnings", self._handle).splitlines()

    def __len__(self) -> int:
        return _native.count("stations_length", self._handle)

    def __repr__(self) -> str:
        return f"<tguard.Stations: {len(self)} stations>"


def as_stations(source: Any) -> Stations:
    if isinstance(source, Stations):
        return source
    if isinstance(source, Route):
        return Stations.from_route(source)
    if isinstance(source, Profile):
        return Stations.from_profile(source)
    raise TypeError(f"expected Stations, a Route or a Profile, not {type(source).__name__}")
