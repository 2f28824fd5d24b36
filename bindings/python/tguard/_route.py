"""Routes: lines over an elevation model, which are covered together and with true sight."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any

from . import _features, _native
from ._ground import Ground
from ._native import FilePath, Handle
from ._options import ReadOptions
from ._profile import Profile
from ._report import Report

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Route(Ground, Report):
    """Lines over an elevation model. It is immutable. Make one with `read`, `parse` or
    `from_lines`, and give each the model as `dem`."""

    _kind = "route"
    _outliner = "route_outline_in"

    def _arguments(self) -> tuple[object, ...]:
        if self._maker != "from_lines":
            return super()._arguments()
        x, y, counts = self._source
        return _native.doubles(x, "lines"), _native.doubles(y, "lines"), *_native.sizes(counts)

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
