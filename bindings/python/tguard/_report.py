"""What profiles and results share: writing them out, and drawing them."""

from __future__ import annotations

import ctypes
import json
from functools import cached_property
from typing import Any

from . import _native
from ._native import FilePath, Handle
from ._points import Point, Stretch

FORMATS = (
    "summary",
    "text",
    "json",
    "geojson",
    "csv",
    "curve",
    "svg",
    "kml",
    "gpx",
    "terminal",
    "lp",
    "mps",
    "gpkg",
)


def format_code(format: str) -> ctypes.c_int32:
    return _native.code(format, FORMATS, "format")


def file_format(path: FilePath, format: str | None) -> ctypes.c_int32:
    """The code of `format`, or else of the one that the file's extension names."""
    if format:
        return format_code(format)
    code = ctypes.c_int32()
    _native.call("format_of_path", _native.path(path), ctypes.byref(code))
    return code


def stretches(listed: list[Any]) -> list[Stretch]:
    return [
        Stretch(s["from"], s["to"], s["line"]) if isinstance(s, dict) else Stretch(*s)
        for s in listed
    ]


class Report:
    _report: Handle

    @cached_property
    def _fields(self) -> dict[str, Any]:
        return self.to_dict()

    def _points(self, key: str) -> list[Point]:
        return [Point._read(fields) for fields in self._fields.get(key, [])]

    def render(self, format: str) -> str:
        """The text in one of FORMATS, such as summary, json, geojson, csv, kml or svg."""
        return _native.text("report_render", self._report, format_code(format))

    def write(self, path: FilePath, format: str | None = None) -> None:
        """Writes a file, whole or not at all. The format is by default that of its extension.

        In an existing GeoPackage, only the layers that tguard wrote are replaced.
        """
        _native.call("report_write", self._report, _native.path(path), file_format(path, format))

    def to_dict(self) -> dict[str, Any]:
        """The JSON form."""
        return dict(json.loads(self.render("json")))

    @property
    def warnings(self) -> list[str]:
        """What was converted, dropped or assumed, and what else the user should know."""
        return list(self._fields["warnings"])

    @property
    def unknown(self) -> list[Stretch]:
        """The stretches of unknown ground."""
        return stretches(self._fields.get("unknown", []))

    @property
    def __geo_interface__(self) -> dict[str, Any]:
        return dict(json.loads(self.render("geojson")))

    def _repr_svg_(self) -> str:
        return self.render("svg")

    def __str__(self) -> str:
        return self.render("summary").rstrip()

    @property
    def headline(self) -> str:
        """The gist in one line."""
        return next(row for row in str(self).split("\n")[1:] if not row.startswith("line: "))

    def __repr__(self) -> str:
        return f"<tguard.{type(self).__name__}: {self.headline}>"
