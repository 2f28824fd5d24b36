"""The keywords of `solve` and its relatives as the C ABI's option handle."""

from __future__ import annotations

import ctypes
from collections.abc import Mapping
from typing import Any, TypedDict

from . import _native
from ._errors import ArgumentError
from ._native import Handle
from ._options import Convert, build, choice, flag, is_path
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


def _size(value: Any, name: str) -> object:
    return _native.size(_native.whole(value, name))


_LENGTHS = ("observer_height", "target_height", "max_range", "max_offset", "corridor")
_SOLVING: dict[str, Convert] = {
    **dict.fromkeys(("epsilon", "time_limit", "refraction", *_LENGTHS), _native.number),
    **dict.fromkeys(("sites", "targets", "existing"), lambda value, _: as_sites(value)._handle),
    "guards": choice("anywhere", "vertices"),
    "cover": choice("terrain", "vertices"),
    "solver": choice("exact", "ptas", "greedy"),
    "threads": _size,
    "budget": _size,
    "redundancy": lambda value, name: ctypes.c_uint32(_native.whole(value, name)),
    **dict.fromkeys(("curvature", "witnesses", "leeway"), flag),
}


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


def solving(given: Mapping[str, Any]) -> Handle:
    if given.get("curvature") is False and given.get("refraction") is not None:
        raise ArgumentError("refraction needs curvature, which is turned off")
    handle = build("options", given, _SOLVING, "forbid", "ignore")
    for name in ("forbid", "ignore"):
        if given.get(name) is not None:
            _add_zone(handle, name, given[name])
    return handle
