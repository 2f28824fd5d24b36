"""Routes: lines over an elevation model, which are covered together and with true sight."""

from __future__ import annotations

import ctypes
import json
from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any

from . import _features, _native, _rasterio
from ._dem import Dem
from ._errors import Error
from ._native import FilePath, Handle
from ._options import ReadOptions, as_dem, reading
from ._profile import Profile
from ._raster import Raster
from ._report import Report

if TYPE_CHECKING:
    from typing_extensions import Unpack


def _model(given: Any) -> Dem | Raster | None:
    if _rasterio.is_dataset(given):
        return _rasterio.raster(given)
    return given if given is None or isinstance(given, Raster) else as_dem(given)


class Route(Report):
    """Lines over an elevation model. It is immutable. Make one with `read`, `parse` or
    `from_lines`, and give each the model as `dem`."""

    def __init__(self, maker: str, source: Any, options: Any, clutter: Any = None) -> None:
        self._maker, self._source = maker, source
        self._options = {**options, "dem": _model(options.get("dem"))}
        self._clutter = _model(clutter)
        self._handle = self._build(None, None)

    def _drape(self, dem: Dem | None, **changes: Any) -> Handle:
        arguments: tuple[object, ...]
        if self._maker == "from_lines":
            x, y, counts = self._source
            sizes = (ctypes.c_size_t * len(counts))(*counts)
            axes = _native.doubles(x, "lines"), _native.doubles(y, "lines")
            arguments = *axes, sizes, _native.size(len(counts))
        else:
            read = self._maker == "read"
            arguments = (_native.path(self._source),) if read else _native.data(self._source)
        options = reading({**self._options, **changes, "dem": dem})
        return Handle("route", f"route_{self._maker}", *arguments, options)

    def _copy(self, raster: Raster, needs: tuple[Any, Any], for_map: bool, **changes: Any) -> Dem:
        """What some guards and options need of a host's raster."""
        sketch = self._drape(raster._sketch(), nodata=None, **changes)
        outline = _native.read_text(Handle("text", "route_outline", sketch, *needs))
        return raster._within(json.loads(outline)["coordinates"][0], for_map)

    def _build(self, guards: Handle | None, options: Handle | None) -> Handle:
        dem, clutter = self._options["dem"], self._clutter
        if isinstance(dem, Raster):
            dem = self._copy(dem, (guards, options), for_map=True)
        route = self._drape(dem)
        if isinstance(clutter, Raster):
            first = Profile._adopt("route_get", route, _native.size(0))
            try:
                clutter = self._copy(clutter, (guards, options), False, crs=first.crs, dem_crs=None)
            except Error as error:
                raise type(error)(f"the clutter model: {error}") from None
        return (
            Handle("route", "route_with_clutter_model", route, clutter._handle)
            if clutter
            else route
        )

    def _for(self, guards: Handle | None, options: Handle | None) -> Handle:
        """A handle that holds all the ground that these can need."""
        hosted = any(isinstance(model, Raster) for model in (self._options["dem"], self._clutter))
        return self._build(guards, options) if hosted else self._handle

    @classmethod
    def read(cls, path: FilePath, **options: Unpack[ReadOptions]) -> Route:
        """All lines of a file."""
        return cls("read", _native.absolute(path), options)

    @classmethod
    def parse(cls, source: Any, **options: Unpack[ReadOptions]) -> Route:
        """All lines of text, bytes, or anything with `__geo_interface__`."""
        return cls("parse", _native.data(source)[0], options)

    @classmethod
    def from_lines(
        cls,
        lines: Iterable[Any],
        attributes: Iterable[Mapping[str, Any]] | None = None,
        **options: Unpack[ReadOptions],
    ) -> Route:
        """A route along lines, each a geometry or a list of points (x, y).

        `attributes` has a mapping for each line, such as {"name": "A1", "tunnel": "yes"}, which is
        read as the fields of a file are.
        """
        if attributes is not None:
            return cls.parse(_features.with_attributes(lines, attributes), **options)
        if _native.is_geo(lines):
            return cls.parse(lines, **options)
        lines = list(lines)
        if lines and all(map(_native.is_geo, lines)):
            return cls.parse(_features.collection(lines), **options)
        paths = [_features.points(line) for line in lines]
        x = [point[0] for path in paths for point in path]
        y = [point[1] for path in paths for point in path]
        return cls("from_lines", (x, y, [len(path) for path in paths]), options)

    @classmethod
    def from_line(cls, line: Any, **options: Unpack[ReadOptions]) -> Route:
        """A route along one geometry, or one list of points (x, y)."""
        return cls.from_lines(line if _native.is_geo(line) else [line], **options)

    def with_clutter_model(self, model: Any) -> Route:
        """The same route with trees or buildings from a raster of heights above the ground."""
        return type(self)(self._maker, self._source, self._options, model)

    @cached_property
    def _report(self) -> Handle:  # type: ignore[override]
        return Handle("report", "route_describe", self._handle)

    @cached_property
    def lines(self) -> tuple[Profile, ...]:
        """Each line as it was draped. All have an id."""
        indices = map(_native.size, range(len(self)))
        return tuple(Profile._adopt("route_get", self._handle, index) for index in indices)

    @property
    def crs(self) -> str | None:
        return self.lines[0].crs

    def __len__(self) -> int:
        return _native.count("route_length", self._handle)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._maker, self._source, self._options, self._clutter)
