"""The C ABI through ctypes, which releases the GIL for every call.

Every argument is wrapped in its C type where it is passed, so no signatures are declared.
"""

from __future__ import annotations

import ctypes
import json
import math
import operator
import os
import sys
import weakref
from array import array
from collections.abc import Sequence
from pathlib import Path
from typing import Any, Union

from ._errors import BY_STATUS, ArgumentError, InputError, InternalError

FilePath = Union[str, "os.PathLike[str]"]

_NAME = {"win32": "tguard.dll", "darwin": "libtguard.dylib"}.get(sys.platform, "libtguard.so")
try:
    _library = ctypes.CDLL(str(Path(__file__).with_name(_NAME)))
except OSError as cause:
    raise ImportError(f"the tguard library cannot be loaded: {cause}") from cause
_library.tguard_error_message.restype = ctypes.c_char_p
_library.tguard_version.restype = ctypes.c_char_p
_library.tguard_text_data.restype = ctypes.c_void_p
_library.tguard_text_length.restype = ctypes.c_size_t


def version() -> str:
    return str(_library.tguard_version().decode())


def call(name: str, *arguments: object) -> None:
    status = getattr(_library, f"tguard_{name}")(*arguments)
    if status:
        message = _library.tguard_error_message().decode(errors="replace")
        raise BY_STATUS.get(status, InternalError)(message)


class Handle:
    """A handle of the type `kind`, made by the function `maker` and freed with this object."""

    def __init__(self, kind: str, maker: str, *arguments: object) -> None:
        self._as_parameter_ = ctypes.c_void_p()
        call(maker, *arguments, ctypes.byref(self._as_parameter_))
        free = getattr(_library, f"tguard_{kind}_free")
        # At exit another thread may still be using it.
        weakref.finalize(self, free, self._as_parameter_).atexit = False


def handles(items: Sequence[Handle]) -> tuple[object, ctypes.c_size_t]:
    pointers = (ctypes.c_void_p * len(items))(*(item._as_parameter_ for item in items))
    return pointers, size(len(items))


def text(name: str, *arguments: object) -> str:
    made = Handle("text", name, *arguments)
    data = _library.tguard_text_data(made)
    return ctypes.string_at(data, _library.tguard_text_length(made)).decode()


def count(name: str, *arguments: object) -> int:
    out = ctypes.c_size_t()
    call(name, *arguments, ctypes.byref(out))
    return out.value


def number(value: Any, name: str = "the value") -> ctypes.c_double:
    try:
        return ctypes.c_double(float(value))
    except (TypeError, ValueError, OverflowError):
        raise ArgumentError(f"{name} must be a number, not {value!r}") from None


def whole(value: Any, name: str) -> int:
    """ctypes would wrap a negative or huge number silently."""
    if not hasattr(value, "__index__") or not 0 <= operator.index(value) < 2**32:
        raise ArgumentError(f"{name} must be a whole number that is not negative, not {value!r}")
    return operator.index(value)


def size(value: int) -> ctypes.c_size_t:
    return ctypes.c_size_t(value)


def sizes(values: Sequence[int]) -> tuple[object, ctypes.c_size_t]:
    return (ctypes.c_size_t * len(values))(*values), size(len(values))


def code(value: object, names: Sequence[str], what: str) -> ctypes.c_int32:
    """The code of an enumeration whose `names` are in the order of the header."""
    if value not in names:
        raise ArgumentError(f"{what} must be one of {', '.join(names)}, not {value!r}")
    return ctypes.c_int32(names.index(value))


def _terminated(data: bytes) -> bytes:
    if b"\0" in data:
        raise ArgumentError(f"{data!r} contains a NUL character")
    return data


def string(value: object) -> bytes:
    return _terminated(str(value).encode())


def path(value: FilePath) -> bytes:
    return _terminated(os.fsencode(value))


def absolute(value: FilePath) -> str:
    """A path that another process can open. It is not normalised, as it may end in a condition."""
    return os.path.join(os.getcwd(), os.fsdecode(value))


def crs(value: Any) -> bytes | None:
    """A CRS from text, an EPSG number, or an object of rasterio or pyproj."""
    if value is None:
        return None
    if hasattr(value, "to_wkt"):
        # A code would lose the unit of a vertical part.
        text = value.to_wkt()
        value = text if text.startswith("COMP") else value.to_epsg(100) or text
    return string(f"EPSG:{value}" if isinstance(value, int) else value)


def _plain(value: Any) -> object:
    """What stands in JSON for a value of NumPy or pandas, a date, and the like."""
    if type(value).__name__ in ("NAType", "NaTType"):
        return None
    return value.tolist() if hasattr(value, "tolist") else str(value)


def _json(shape: object) -> str:
    """Tables mark a missing attribute with NaN, and JSON with null."""
    text = json.dumps(shape, default=_plain)
    if "NaN" not in text:
        return text
    constants = {"NaN": None, "Infinity": math.inf, "-Infinity": -math.inf}
    return json.dumps(json.loads(text, parse_constant=constants.get))


def geojson(source: Any) -> dict[str, Any]:
    """GeoJSON or anything with `__geo_interface__`, with the CRS of a GeoPandas object."""
    shape = dict(getattr(source, "__geo_interface__", source))
    if "id" in getattr(source, "columns", ()):
        # The features have the frame's index as their id, which would hide that column.
        shape["features"] = [{**feature, "id": None} for feature in shape["features"]]
    own = crs(getattr(source, "crs", None))
    if own and "crs" not in shape:
        shape["crs"] = {"type": "name", "properties": {"name": own.decode()}}
    return shape


def data(source: Any) -> tuple[bytes, ctypes.c_size_t]:
    """Text, bytes, GeoJSON or anything with `__geo_interface__`, as pointer and length."""
    if not isinstance(source, (str, bytes, bytearray)):
        source = _json(geojson(source))
    raw = source.encode() if isinstance(source, str) else bytes(source)
    return raw, size(len(raw))


def is_geo(source: object) -> bool:
    return hasattr(source, "__geo_interface__") or (isinstance(source, dict) and "type" in source)


def doubles(values: Any, name: str, dimensions: int = 1) -> ctypes.Array[ctypes.c_double]:
    """A copy of `values`, made without a Python loop. None and masked values become NaN."""
    raw: bytes | array[float]
    try:
        if hasattr(values, "__array__"):
            import numpy

            numbers: Any = numpy.ma.asarray(values)
            if dimensions == 1 and numbers.dtype.kind == "f" and numbers.dtype.itemsize < 8:
                # A single-precision number means its own shortest decimal, not that of its double.
                numbers = numpy.ma.asarray(numpy.ma.filled(numbers, numpy.nan).astype(str))
            numbers = numpy.ma.filled(numbers.astype(numpy.float64), numpy.nan)
            if numbers.ndim != dimensions:
                raise ValueError(f"it has {numbers.ndim} dimensions, not {dimensions}")
            raw = numbers.tobytes()
        else:
            values = values if isinstance(values, (list, tuple, array)) else list(values)
            try:
                raw = array("d", values)
            except TypeError:
                raw = array("d", [float("nan") if value is None else value for value in values])
    except (TypeError, ValueError, OverflowError) as cause:
        raise InputError(f"{name} must be a sequence of numbers: {cause}") from None
    return (ctypes.c_double * (memoryview(raw).nbytes // 8)).from_buffer_copy(raw)
