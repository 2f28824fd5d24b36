"""The work that can be done on a profile, a route, a region or stations."""

from __future__ import annotations

import ctypes
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, overload

from . import _native
from ._errors import UnsupportedError
from ._ground import as_model
from ._native import Handle
from ._network import Network
from ._points import Stretch
from ._profile import Profile, as_profile
from ._raster import Raster
from ._region import Region
from ._results import Discretization, Solution, Verification
from ._route import Route
from ._search import Progress, Search
from ._sites import Sites, as_sites
from ._solving import Options, solving
from ._stations import Stations, as_stations
from ._viewshed import Viewshed

if TYPE_CHECKING:
    from typing_extensions import Unpack


def _ground(
    source: Any, guards: Handle | None, options: Handle
) -> tuple[Profile | Route | Region, str, Handle]:
    """What `source` is, the name of its kind in the C ABI, and its handle."""
    if isinstance(source, (Route, Region)):
        return source, source._kind, source._for(guards, options)
    profile = as_profile(source)
    return profile, "profile", profile._handle


def _settings(source: Any, options: Options) -> Handle:
    """The options, with the part of a host's raster of weights that `source` needs."""
    weights = as_model(options.get("weights"))
    if isinstance(weights, Raster):
        if not isinstance(source, Region):
            raise UnsupportedError("a raster of weights applies only to a region")
        weights = source._copy_beside(weights, (None, None), source._handle, "weights")
    return solving({**options, "weights": weights})


def _finite(source: Any) -> Profile:
    if isinstance(source, (Route, Region)):
        raise UnsupportedError(f"a {source._kind} has no discretization: that is for profiles")
    return as_profile(source)


def solve(
    profile: Any,
    *,
    progress: Callable[[Progress], object] | None = None,
    **options: Unpack[Options],
) -> Solution:
    """Places the fewest guards that see a profile, a route or a region, with a proved bound.

    `progress` is called on this thread, at the start and then about 20 times a second. If it
    returns False, the best cover so far is returned. Ctrl-C raises KeyboardInterrupt.
    """
    settings = _settings(profile, options)
    ground, kind, handle = _ground(profile, None, settings)
    return Solution(ground, Search(f"{kind}_solve", handle, settings).finish(progress))


def link(
    stations: Any,
    *,
    progress: Callable[[Progress], object] | None = None,
    **options: Unpack[Options],
) -> Network:
    """Finds the fewest relays that join `stations`, or the ends of a profile or a route.

    `frequency` is text with a unit, such as "868MHz", or hertz. `progress` is as for `solve`.
    """
    stations = as_stations(stations)
    settings = _settings(stations, options)
    search = Search("stations_link", stations._for(None, settings), settings)
    return Network(stations, search.finish(progress))


@overload
def verify(profile: Stations, solution: Any, **options: Unpack[Options]) -> Network: ...
@overload
def verify(profile: Any, solution: Any, **options: Unpack[Options]) -> Verification: ...
def verify(profile: Any, solution: Any, **options: Unpack[Options]) -> Verification | Network:
    """Finds exactly what the guards of `solution`, or any points, leave unseen. For `Stations`, it
    finds whether those relays join them."""
    arguments = as_sites(solution)._handle, _settings(profile, options)
    if isinstance(profile, Stations):
        handle = profile._for(*arguments)
        return Network(profile, Handle("report", "stations_verify", handle, *arguments))
    ground, kind, handle = _ground(profile, *arguments)
    return Verification(ground, Handle("report", f"{kind}_verify", handle, *arguments))


def discretize(profile: Any, **options: Unpack[Options]) -> Discretization:
    """The candidates and the witnesses."""
    profile = _finite(profile)
    report = Handle("report", "profile_discretize", profile._handle, solving(options))
    return Discretization(profile, report)


def export_model(profile: Any, format: str = "lp", **options: Unpack[Options]) -> str:
    """The integer program over the candidates and witnesses, in the format lp or mps."""
    arguments = (
        _finite(profile)._handle,
        solving(options),
        _native.code(format, ("lp", "mps"), "format"),
    )
    return _native.text("profile_export_model", *arguments)


def visibility(profile: Any, observers: Any, **options: Unpack[Options]) -> list[list[Stretch]]:
    """For each of `observers`, the stretches that it sees."""
    if isinstance(profile, Region):
        raise UnsupportedError("a region has cells and no stretches: call viewshed")
    arguments = as_sites(observers)._handle, solving(options)
    ground, kind, handle = _ground(profile, *arguments)
    views = Handle("views", f"{kind}_visibility", handle, *arguments)
    ids = [line.id for line in ground.lines] if isinstance(ground, Route) else [None]
    found = []
    for index in map(_native.size, range(_native.count("views_count", views))):
        ends = (ctypes.c_double * (2 * _native.count("views_length", views, index)))()
        _native.call("views_numbers", views, index, ends, _native.size(len(ends)))
        lines = (ctypes.c_size_t * (len(ends) // 2))()
        _native.call("views_lines", views, index, lines, _native.size(len(lines)))
        found.append(list(map(Stretch, ends[::2], ends[1::2], (ids[line] for line in lines))))
    return found


def _viewshed(region: Region, observers: Sites, options: Options) -> Viewshed:
    arguments = observers._handle, _settings(region, options)
    handle = Handle("viewshed", "region_viewshed", region._for(*arguments), *arguments)
    return Viewshed(handle, (_viewshed, (region, observers, options)))


def viewshed(region: Region, observers: Any, **options: Unpack[Options]) -> Viewshed:
    """How many of `observers` see each cell. Only the heights, range and curvature apply."""
    if not isinstance(region, Region):
        raise TypeError(f"expected a Region, not {type(region).__name__}")
    return _viewshed(region, as_sites(observers), options)
