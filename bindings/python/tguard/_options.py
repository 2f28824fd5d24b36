"""Keyword arguments as the C ABI's option handles. The names are those of the command's flags."""

from __future__ import annotations

import ctypes
import os
from collections.abc import Callable, Mapping
from typing import Any, TypedDict

from . import _native
from ._dem import Dem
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
    geodesic: bool | None
    layer: str | None
    where: str | None
    drape_all: bool | None


Convert = Callable[[Any, str], object]


def choice(*names: str) -> Convert:
    return lambda value, name: _native.code(value, names, name)


def flag(value: Any, _: str) -> object:
    return ctypes.c_int32(bool(value))


def is_path(value: object) -> bool:
    return isinstance(value, (str, os.PathLike))


def as_dem(value: Any) -> Dem:
    if isinstance(value, Dem):
        return value
    return Dem(value) if is_path(value) else Dem(*value)


_UNIT = choice("m", "km", "cm", "mm", "ft", "us-ft", "yd", "mi", "nmi")
_READING: dict[str, Convert] = {
    "crs": lambda value, _: _native.crs(value),
    "dem": lambda value, _: as_dem(value)._handle,
    "dem_crs": lambda value, _: _native.crs(value),
    "step": _native.number,
    "distance_unit": _UNIT,
    "elevation_unit": _UNIT,
    "decimal_mark": choice("point", "comma"),
    "encoding": lambda value, _: _native.string(value),
    "nodata": _native.number,
    "as_profile": flag,
    "geodesic": flag,
    "layer": lambda value, _: _native.string(value),
    "where": lambda value, _: _native.string(value),
    "drape_all": flag,
}


def build(kind: str, given: Mapping[str, Any], table: dict[str, Convert], *others: str) -> Handle:
    handle = Handle(kind, f"{kind}_new")
    for name, value in given.items():
        if name not in table and name not in others:
            raise TypeError(f"unexpected keyword argument {name!r}")
        if name in table and value is not None:
            _native.call(f"{kind}_set_{name}", handle, table[name](value, name))
    return handle


def reading(given: Mapping[str, Any]) -> Handle:
    handle = build("read_options", given, _READING, "columns")
    for pair in (given.get("columns") or {}).items():
        _native.call("read_options_set_column", handle, *map(_native.string, pair))
    return handle
