"""Keyword arguments as the C ABI's option handles. The names are those of the command's flags."""

from __future__ import annotations

import ctypes
import os
from collections.abc import Callable, Mapping
from typing import Any, TypedDict

from . import _native
from ._dem import Dem
from ._errors import ArgumentError
from ._native import Handle


class ReadOptions(TypedDict, total=False):
    """The keywords of everything that reads."""

    crs: Any
    dem: Any
    dem_crs: Any
    step: float | None
    distance_unit: str | None
    elevation_unit: str | None
    columns: Mapping[str, str | int] | None
    decimal_mark: str | None
    encoding: str | None
    nodata: float | None
    as_profile: bool | None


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


Convert = Callable[[Any, str], object]


def _choice(*names: str) -> Convert:
    return lambda value, name: _native.code(value, names, name)


def _flag(value: Any, _: str) -> object:
    return ctypes.c_int32(bool(value))


def _size(value: Any, name: str) -> object:
    return _native.size(_native.whole(value, name))


def is_path(value: object) -> bool:
    return isinstance(value, (str, os.PathLike))


def as_dem(value: Any) -> Dem:
    if isinstance(value, Dem):
        return value
    return Dem(value) if is_path(value) else Dem(*value)


def _sites(value: Any, _: str) -> object:
    from ._sites import as_sites

    return as_sites(value)._handle


_UNIT = _choice("m", "km", "cm", "mm", "ft", "us-ft", "yd", "mi", "nmi")
_READING: dict[str, Convert] = {
    "crs": lambda value, _: _native.crs(value),
    "dem": lambda value, _: as_dem(value)._handle,
    "dem_crs": lambda value, _: _native.crs(value),
    "step": _native.number,
    "distance_unit": _UNIT,
    "elevation_unit": _UNIT,
    "decimal_mark": _choice("point", "comma"),
    "encoding": lambda value, _: _native.string(value),
    "nodata": _native.number,
    "as_profile": _flag,
}
_LENGTHS = ("observer_height", "target_height", "max_range", "max_offset")
_SOLVING: dict[str, Convert] = {
    **dict.fromkeys(("epsilon", "time_limit", "refraction", *_LENGTHS), _native.number),
    **dict.fromkeys(("sites", "targets", "existing"), _sites),
    "guards": _choice("anywhere", "vertices"),
    "cover": _choice("terrain", "vertices"),
    "solver": _choice("exact", "ptas", "greedy"),
    "threads": _size,
    "budget": _size,
    "redundancy": lambda value, name: ctypes.c_uint32(_native.whole(value, name)),
    "curvature": _flag,
}


def _build(kind: str, given: Mapping[str, Any], table: dict[str, Convert], *others: str) -> Handle:
    handle = Handle(kind, f"{kind}_new")
    for name, value in given.items():
        if name not in table and name not in others:
            raise TypeError(f"unexpected keyword argument {name!r}")
        if name in table and value is not None:
            _native.call(f"{kind}_set_{name}", handle, table[name](value, name))
    return handle


def reading(given: Mapping[str, Any]) -> Handle:
    handle = _build("read_options", given, _READING, "columns")
    for pair in (given.get("columns") or {}).items():
        _native.call("read_options_set_column", handle, *map(_native.string, pair))
    return handle


def _add_zone(handle: Handle, name: str, zone: Any) -> None:
    if is_path(zone):
        with open(zone, "rb") as file:
            _native.call(f"options_{name}_area", handle, *_native.data(file.read()), None)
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
    handle = _build("options", given, _SOLVING, "forbid", "ignore")
    for name in ("forbid", "ignore"):
        if given.get(name) is not None:
            _add_zone(handle, name, given[name])
    return handle
