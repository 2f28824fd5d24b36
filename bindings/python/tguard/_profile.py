"""Profiles, and the ways to get one."""

from __future__ import annotations

import json
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

from . import _native, _rasterio
from ._blocks import XY
from ._errors import ArgumentError, Error, InputError
from ._native import FilePath, Handle
from ._options import ReadOptions, as_dem, reading
from ._report import Report

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Profile(Report):
    """Elevation against distance, in metres. NaN or None is unknown ground. It is immutable."""

    def __init__(self, distances: Any, elevations: Any) -> None:
        x, y = _native.doubles(distances, "distances"), _native.doubles(elevations, "elevations")
        if len(x) != len(y):
            raise InputError(f"there are {len(x)} distances but {len(y)} elevations")
        self._handle = Handle("profile", "profile_new", x, y, _native.size(len(x)))

    @classmethod
    def _adopt(cls, maker: str, *arguments: object) -> Profile:
        profile = cls.__new__(cls)
        profile._handle = Handle("profile", maker, *arguments)
        return profile

    @classmethod
    def _all(cls, maker: str, *arguments: object) -> list[Profile | Error]:
        lines = Handle("profiles", maker, *arguments)

        def get(index: int) -> Profile | Error:
            try:
                return cls._adopt("profiles_get", lines, _native.size(index))
            except Error as error:
                return error

        return [get(index) for index in range(_native.count("profiles_length", lines))]

    @classmethod
    def read(cls, path: FilePath, **options: Unpack[ReadOptions]) -> Profile:
        """The one profile in a table, GeoJSON, GPX or KML file."""
        return cls._adopt("profile_read", _native.path(path), _reading(options, None))

    @classmethod
    def read_all(cls, path: FilePath, **options: Unpack[ReadOptions]) -> list[Profile | Error]:
        """Every line of a file: its profile, or the error that it gave."""
        return cls._all("profiles_read", _native.path(path), _reading(options, None))

    @classmethod
    def parse(cls, source: Any, **options: Unpack[ReadOptions]) -> Profile:
        """The one profile in text, bytes, or anything with `__geo_interface__`."""
        data = _native.data(source)
        return cls._adopt("profile_parse", *data, _reading(options, lambda: _lines_of(data[0])))

    @classmethod
    def parse_all(cls, source: Any, **options: Unpack[ReadOptions]) -> list[Profile | Error]:
        """As `read_all`, for what `parse` takes."""
        data = _native.data(source)
        return cls._all("profiles_parse", *data, _reading(options, lambda: _lines_of(data[0])))

    @classmethod
    def from_line(cls, line: Any, **options: Unpack[ReadOptions]) -> Profile:
        """A profile along points (x, y, z), points (x, y) on a `dem`, or a geometry."""
        if _native.is_geo(line):
            return cls.parse(line, **options)
        if not hasattr(line, "T") and len({len(point) for point in line}) > 1:
            raise InputError("the points of the line differ in their number of coordinates")
        axes = [
            _native.doubles(axis, "line") for axis in (line.T if hasattr(line, "T") else zip(*line))
        ]
        if len(axes) < 2:
            raise InputError("a line needs at least two points, each with x and y")
        handle = _reading(options, lambda: ([list(zip(axes[0], axes[1]))], None))
        z = axes[2] if len(axes) > 2 else None
        return cls._adopt("profile_from_line", *axes[:2], z, _native.size(len(axes[0])), handle)

    def with_clutter(self, heights: Any) -> Profile:
        """The same profile with trees or buildings of these heights, one for each vertex."""
        values = _native.doubles(heights, "heights")
        return self._adopt("profile_with_clutter", self._handle, values, _native.size(len(values)))

    def with_clutter_model(self, model: Any) -> Profile:
        """As `with_clutter`, from a raster of heights above the ground."""
        return self._with_model("profile_with_clutter_model", model)

    def with_surface_model(self, model: Any) -> Profile:
        """As `with_clutter`, from a surface model: the clutter is its height above the ground."""
        return self._with_model("profile_with_surface_model", model)

    def _with_model(self, maker: str, model: Any) -> Profile:
        if _rasterio.is_dataset(model):
            model = _rasterio.model(model, [self.coordinates or []], self.crs)
        return self._adopt(maker, self._handle, as_dem(model)._handle)

    def with_id(self, id: object) -> Profile:
        """The same profile under another id."""
        return self._adopt("profile_with_id", self._handle, _native.string(id))

    @cached_property
    def _report(self) -> Handle:  # type: ignore[override]
        return Handle("report", "profile_describe", self._handle)

    @property
    def id(self) -> str | None:
        return self._fields.get("id")

    @property
    def crs(self) -> str | None:
        return self._fields.get("crs")

    @property
    def distances(self) -> list[float]:
        return list(self._fields["distance"])

    @property
    def elevations(self) -> list[float]:
        """NaN where the ground is unknown."""
        return [float("nan") if value is None else value for value in self._fields["elevation"]]

    @property
    def coordinates(self) -> list[tuple[float, float]] | None:
        """x and y of each vertex, in the line's own CRS."""
        return list(zip(self._fields["x"], self._fields["y"])) if "x" in self._fields else None

    @property
    def clutter(self) -> list[float] | None:
        return list(self._fields["clutter"]) if "clutter" in self._fields else None

    def __len__(self) -> int:
        return len(self._fields["distance"])

    def __reduce__(self) -> tuple[Callable[[str], Profile], tuple[str]]:
        return Profile.parse, (self.render("json"),)


Lines = tuple[list[Sequence[XY]], Any]
_NEEDS_LINES = "a rasterio dataset needs the line as points or GeoJSON; or give its path as dem"


def _lines_of(geojson: bytes) -> Lines:
    """The lines of GeoJSON, and their CRS unless that is the raster's."""
    lines: list[Sequence[XY]] = []

    def collect(node: dict[str, Any]) -> dict[str, Any]:
        if node.get("type") == "LineString":
            lines.append(node.get("coordinates", []))
        elif node.get("type") == "MultiLineString":
            lines.extend(node.get("coordinates", []))
        return node

    try:
        named = (json.loads(geojson, object_hook=collect).get("crs") or {}).get("properties", {})
        degrees = all(abs(p[0]) <= 360 and abs(p[1]) <= 90 for line in lines for p in line)
    except (ValueError, AttributeError, TypeError, IndexError):
        raise ArgumentError(_NEEDS_LINES) from None
    return lines, named.get("name", "EPSG:4326" if degrees else None)


def _reading(options: ReadOptions, lines: Callable[[], Lines] | None) -> Handle:
    dataset = options.get("dem")
    if not _rasterio.is_dataset(dataset):
        return reading(options)
    if lines is None:
        raise ArgumentError(_NEEDS_LINES)
    paths, crs = lines()
    named = _native.crs(options.get("crs") or crs)
    dem = _rasterio.model(dataset, paths, named.decode() if named else None)
    return reading({**options, "dem": dem})


def as_profile(source: Any) -> Profile:
    if isinstance(source, Profile):
        return source
    if _native.is_geo(source):
        return Profile.parse(source)
    raise TypeError(f"expected a Profile or a line with heights, not {type(source).__name__}")
