"""The keywords of `solve` and its relatives as the C ABI's option handle."""

from __future__ import annotations

import ctypes
from collections.abc import Iterable, Mapping
from typing import Any, TypedDict

from . import _native
from ._errors import ArgumentError
from ._native import Handle
from ._options import Convert, as_dem, build, choice, flag, is_path
from ._sites import as_sites


class Options(TypedDict, total=False):
    """The keywords of `solve` and its relatives. None leaves the default."""

    guards: str | None
    sites: Any
    cover: str | None
    targets: Any
    solver: str | None
    epsilon: float | None
    time_limit: float | None
    threads: int | None
    observer_height: float | None
    target_height: float | None
    max_range: float | None
    curvature: bool | None
    refraction: float | None
    existing: Any
    forbid: Any
    ignore: Any
    redundancy: int | None
    budget: int | None
    max_offset: float | None
    corridor: float | None
    witnesses: bool | None
    leeway: bool | None
    min_share: float | None
    weights: Any
    max_slope: float | None
    within: Any
    near: Any
    near_distance: float | None
    frequency: str | float | None
    clearance: float | None


def _size(value: Any, name: str) -> object:
    return _native.size(_native.whole(value, name))


def _hertz(value: Any, name: str) -> object:
    """From a number of hertz, or from text with a unit, such as "868MHz"."""
    if not isinstance(value, str):
        return _native.number(value, name)
    hertz = ctypes.c_double()
    _native.call("parse_frequency", _native.string(value), ctypes.byref(hertz))
    return hertz


_LENGTHS = ("observer_height", "target_height", "max_range", "max_offset", "corridor")
_OTHER_NUMBERS = ("epsilon", "time_limit", "refraction", "min_share", "max_slope", "clearance")
_SOLVING: dict[str, Convert] = {
    **dict.fromkeys(_LENGTHS, _native.number),
    **dict.fromkeys(_OTHER_NUMBERS, _native.number),
    "weights": lambda value, _: as_dem(value)._handle,
    **dict.fromkeys(("sites", "targets", "existing"), lambda value, _: as_sites(value)._handle),
    "guards": choice("anywhere", "vertices"),
    "cover": choice("terrain", "vertices", "region"),
    "solver": choice("exact", "ptas", "greedy"),
    "frequency": _hertz,
    "threads": _size,
    "budget": _size,
    "redundancy": lambda value, name: ctypes.c_uint32(_native.whole(value, name)),
    **dict.fromkeys(("curvature", "witnesses", "leeway"), flag),
}
_ADDED = ("forbid", "ignore", "within", "near", "near_distance")


def _add_zone(handle: Handle, name: str, zone: Any) -> None:
    if is_path(zone):
        _native.call(f"options_{name}_file", handle, _native.path(zone), None)
    elif _native.is_geo(zone):
        _native.call(f"options_{name}_area", handle, *_native.data(zone), None)
    elif not hasattr(zone, "__len__"):
        raise ArgumentError(f"{name} takes (from, to) pairs or polygons, not {zone!r}")
    elif len(zone) == 2 and not any(
        hasattr(v, "__len__") or _native.is_geo(v) or is_path(v) for v in zone
    ):
        _native.call(f"options_{name}", handle, *(_native.number(end, name) for end in zone))
    else:
        for part in zone:
            _add_zone(handle, name, part)


def _add_shapes(handle: Handle, name: str, kind: str, shapes: Any, *more: object) -> None:
    """Adds a path, a geometry or several of those, which hold an area or lines."""
    if is_path(shapes):
        _native.call(f"options_{name}_file", handle, _native.path(shapes), *more, None)
    elif _native.is_geo(shapes):
        _native.call(f"options_{name}_{kind}", handle, *_native.data(shapes), *more, None)
    elif isinstance(shapes, Iterable):
        parts = list(shapes)
        if not parts:
            # Taken as no rule, it would allow every place where the caller has found none.
            raise ArgumentError(f"{name} is empty: to allow all ground, give None")
        for part in parts:
            _add_shapes(handle, name, kind, part, *more)
    else:
        raise ArgumentError(f"{name} takes paths or geometries, not {shapes!r}")


def solving(given: Mapping[str, Any]) -> Handle:
    if given.get("curvature") is False and given.get("refraction") is not None:
        raise ArgumentError("refraction needs curvature, which is turned off")
    if (given.get("near") is None) != (given.get("near_distance") is None):
        raise ArgumentError("near and near_distance need each other: give both")
    handle = build("options", given, _SOLVING, *_ADDED)
    for name in ("forbid", "ignore"):
        if given.get(name) is not None:
            _add_zone(handle, name, given[name])
    if given.get("within") is not None:
        _add_shapes(handle, "within", "area", given["within"])
    if given.get("near") is not None:
        metres = _native.number(given["near_distance"], "near_distance")
        _add_shapes(handle, "near", "lines", given["near"], metres)
    return handle
