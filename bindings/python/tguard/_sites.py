"""Given points: sites, targets, existing observers, and guards to check."""

from __future__ import annotations

import ctypes
import os
from array import array
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from . import _native
from ._errors import ArgumentError
from ._native import FilePath, Handle
from ._options import ReadOptions, is_path, reading
from ._points import Point
from ._profile import Profile
from ._report import Report

if TYPE_CHECKING:
    from typing_extensions import Unpack


@dataclass(frozen=True)
class Site:
    """A place by `distance` (exact if a Fraction), or by `x` and `y` in `crs` or the line's own.

    With `line`, it applies only to the profile of that id. An observer may have its own `range`
    and `target_height`, and a `sector`: the bearings (from, to), clockwise from north. A target
    counts by its `weight`.
    """

    distance: float | Fraction | None = None
    x: float | None = None
    y: float | None = None
    crs: Any = None
    id: object = None
    cost: float | None = None
    height: float | None = None
    line: object = None
    range: float | None = None
    sector: tuple[float, float] | None = None
    target_height: float | None = None
    weight: float | None = None


_NUMBERS = ("cost", "height", "range", "target_height", "weight")
_KEPT_IN_RESULTS = ("id", "cost", "height", "range", "sector", "target_height")


def _of_point(point: Point) -> Site:
    own = {name: getattr(point, name) for name in _KEPT_IN_RESULTS}
    if point.offset is None and point.distance_exact is not None:
        return Site(point.distance_exact, **own)
    return Site(x=point.x, y=point.y, **own)


def _bearings(sector: Any) -> list[ctypes.c_double]:
    if isinstance(sector, str) or not hasattr(sector, "__len__") or len(sector) != 2:
        raise ArgumentError(f"a sector is a pair of bearings (from, to), not {sector!r}")
    return [_native.number(bearing, "a sector's bearing") for bearing in sector]


def _site(item: Any) -> Site:
    if isinstance(item, Site):
        return item
    if isinstance(item, Point):
        return _of_point(item)
    if hasattr(item, "__geo_interface__"):
        item = item.__geo_interface__.get("coordinates", ())[:2]
    if isinstance(item, str) or not hasattr(item, "__len__"):
        return Site(item)
    if len(item) != 2:
        raise ArgumentError(f"a site is a distance, a pair (x, y) or a Site, not {item!r}")
    return Site(x=item[0], y=item[1])


class Sites:
    """A list of points. Every argument that takes one also takes whatever it can be made from."""

    def __init__(self, items: Iterable[Any] = ()) -> None:
        """From distances, pairs (x, y), and `Site` and `Point` objects."""
        self._handle = Handle("sites", "sites_new")
        self._assigned: list[list[Profile]] = []
        self._recipe: tuple[Any, ...]
        if getattr(items, "ndim", None) == 1 and getattr(items, "dtype", object) != object:  # noqa: E721
            values = _native.doubles(items, "sites")
            _native.call("sites_add_distances", self._handle, values, _native.size(len(values)))
            self._recipe = Sites, (array("d", bytes(values)),)
            return
        sites = [_site(item) for item in items]
        for index, site in enumerate(sites):
            self._add(_native.size(index), site)
        self._recipe = Sites, (sites,)

    def _add(self, index: ctypes.c_size_t, site: Site) -> None:
        handle, one = self._handle, _native.size(1)
        if (site.distance is None) == (site.x is None and site.y is None):
            raise ArgumentError(f"site {index.value} needs either a distance, or x and y")
        if isinstance(site.distance, Fraction):
            _native.call("sites_add_exact", handle, _native.string(site.distance))
        elif site.distance is not None:
            distance = ctypes.byref(_native.number(site.distance, "a site's distance"))
            _native.call("sites_add_distances", handle, distance, one)
        else:
            x, y = (
                ctypes.byref(_native.number(v, "a site's coordinate")) for v in (site.x, site.y)
            )
            _native.call("sites_add_points", handle, x, y, one, _native.crs(site.crs))
        for name, value in (("id", site.id), ("line", site.line)):
            if value is not None:
                _native.call(f"sites_set_{name}", handle, index, _native.string(value))
        for name in _NUMBERS:
            value = getattr(site, name)
            if value is not None:
                _native.call(f"sites_set_{name}", handle, index, _native.number(value, name))
        if site.sector is not None:
            _native.call("sites_set_sector", handle, index, *_bearings(site.sector))

    @classmethod
    def _load(cls, source: FilePath | bytes, options: ReadOptions) -> Sites:
        """The points of a path, or of the bytes of a file."""
        sites = cls()
        if isinstance(source, bytes):
            sites._handle = Handle("sites", "sites_parse", *_native.data(source), reading(options))
        else:
            sites._handle = Handle("sites", "sites_read", _native.path(source), reading(options))
            source = _native.absolute(source)
        sites._recipe = cls._load, (source, options)
        return sites

    @classmethod
    def read(cls, path: FilePath, **options: Unpack[ReadOptions]) -> Sites:
        """The points of a table, GeoJSON, GPX or KML file, or the guards of a result file."""
        return cls._load(os.fsdecode(path), options)

    @classmethod
    def parse(cls, source: Any, **options: Unpack[ReadOptions]) -> Sites:
        """As `read`, for text, bytes, or anything with `__geo_interface__`."""
        return cls._load(_native.data(source)[0], options)

    def assign(self, profiles: Sequence[Profile]) -> None:
        """Gives each map point that names no line to the nearest of `profiles`, by its id."""
        _native.call("sites_assign", self._handle, *_native.handles([p._handle for p in profiles]))
        self._assigned.append(list(profiles))

    def __len__(self) -> int:
        return _native.count("sites_length", self._handle)

    def __reduce__(self) -> tuple[Any, ...]:
        return (*self._recipe, self._assigned or None)

    def __setstate__(self, assigned: list[list[Profile]]) -> None:
        for profiles in assigned:
            self.assign(profiles)


def as_sites(source: Any) -> Sites:
    if isinstance(source, Sites):
        return source
    if isinstance(source, Report) and (hasattr(source, "guards") or hasattr(source, "relays")):
        sites = Sites()
        _native.call("sites_add_guards", sites._handle, source._report)
        sites._recipe = as_sites, (source,)
        return sites
    if is_path(source):
        return Sites.read(source)
    if _native.is_geo(source):
        return Sites.parse(source)
    return Sites(source if isinstance(source, Iterable) else [source])
