"""Regions: the cells of an elevation model that lie in some polygons."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from . import _features, _native
from ._dem import Dem
from ._ground import Ground, Needs
from ._native import FilePath
from ._options import ReadOptions
from ._raster import Raster

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Region(Ground):
    """Polygons over an elevation model. Their cell centres must be seen, and guards may stand
    there. It is immutable. Make one with `read`, `parse`, `from_polygons` or `from_model`, and give
    each the model as `dem`."""

    _kind = "region"
    _outliner = "region_outline"

    def _arguments(self) -> tuple[object, ...]:
        return () if self._maker == "from_model" else super()._arguments()

    def _copy(self, raster: Raster, needs: Needs) -> Dem:
        return raster._whole() if self._maker == "from_model" else super()._copy(raster, needs)

    @classmethod
    def read(cls, path: FilePath, **options: Unpack[ReadOptions]) -> Region:
        """All polygons of a file."""
        return cls("read", _native.absolute(path), options)

    @classmethod
    def parse(cls, source: Any, **options: Unpack[ReadOptions]) -> Region:
        """All polygons of text, bytes, or anything with `__geo_interface__`."""
        return cls("parse", _native.data(source)[0], options)

    @classmethod
    def from_polygons(cls, polygons: Iterable[Any], **options: Unpack[ReadOptions]) -> Region:
        """The region of polygons, each a geometry or a list of rings of points (x, y): the outer
        one, and then its holes."""
        return cls.parse(_features.polygons(polygons), **options)

    @classmethod
    def from_model(cls, **options: Unpack[ReadOptions]) -> Region:
        """The region of all cells of `dem`. Results are in its CRS."""
        return cls("from_model", None, options)

    @property
    def cell_count(self) -> int:
        """The model's cells in it, voids included. Results number them from 0, row by row."""
        return _native.count("region_cell_count", self._handle)

    @property
    def crs(self) -> str | None:
        """The CRS of the polygons, and so of the coordinates in results."""
        return _native.text("region_crs", self._handle) or None

    @property
    def warnings(self) -> list[str]:
        """What was converted, dropped or assumed."""
        return _native.text("region_warnings", self._handle).splitlines()

    def __repr__(self) -> str:
        return f"<tguard.Region: {self.cell_count} cells>"
