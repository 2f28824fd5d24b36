"""What lies over an elevation model, which may be a host's raster."""

from __future__ import annotations

import json
from typing import Any, ClassVar, TypeVar

from . import _native, _rasterio
from ._dem import Dem
from ._errors import Error
from ._native import Handle
from ._options import as_dem, reading
from ._raster import Raster

Self = TypeVar("Self", bound="Ground")


def as_model(given: Any) -> Dem | Raster | None:
    if _rasterio.is_dataset(given):
        return _rasterio.raster(given)
    return given if given is None or isinstance(given, Raster) else as_dem(given)


class Ground:
    """It keeps what it was made from, for pickling, and to be made again over more of a raster."""

    # Its name in the C ABI.
    _kind: ClassVar[str]

    def __init__(
        self, maker: str, source: Any, options: Any, clutter: Any = None, role: str = "clutter"
    ) -> None:
        self._maker = maker
        self._source = source
        self._options = {**options, "dem": as_model(options.get("dem"))}
        self._clutter = as_model(clutter)
        self._role = role
        self._handle = self._build(None, None)

    def _arguments(self) -> tuple[object, ...]:
        """What the maker takes before the read options."""
        if self._maker == "read":
            return (_native.path(self._source),)
        return _native.data(self._source)

    def _crs_of(self, handle: Handle) -> str | None:
        raise NotImplementedError

    def _over(self, dem: Dem | None, **changes: Any) -> Handle:
        options = reading({**self._options, **changes, "dem": dem})
        return Handle(self._kind, f"{self._kind}_{self._maker}", *self._arguments(), options)

    def _copy(self, raster: Raster, needs: tuple[Any, Any], for_map: bool, **changes: Any) -> Dem:
        """What some guards and options need of a host's raster."""
        sketch = self._over(raster._sketch(), nodata=None, **changes)
        outline = _native.read_text(Handle("text", f"{self._kind}_outline", sketch, *needs))
        return raster._within(json.loads(outline)["coordinates"][0], for_map)

    def _copy_beside(self, raster: Raster, needs: tuple[Any, Any], bare: Handle, role: str) -> Dem:
        """The same of a raster beside the elevation model, which may have another CRS."""
        try:
            return self._copy(raster, needs, False, crs=self._crs_of(bare), dem_crs=None)
        except Error as error:
            raise type(error)(f"the {role}: {error}") from None

    def _build(self, guards: Handle | None, options: Handle | None) -> Handle:
        dem = self._options["dem"]
        if isinstance(dem, Raster):
            dem = self._copy(dem, (guards, options), for_map=True)
        bare = self._over(dem)
        clutter = self._clutter
        if clutter is None:
            return bare
        if isinstance(clutter, Raster):
            clutter = self._copy_beside(clutter, (guards, options), bare, f"{self._role} model")
        return Handle(self._kind, f"{self._kind}_with_{self._role}_model", bare, clutter._handle)

    def _for(self, guards: Handle | None, options: Handle | None) -> Handle:
        """A handle that holds all the ground that these can need."""
        hosted = any(isinstance(model, Raster) for model in (self._options["dem"], self._clutter))
        return self._build(guards, options) if hosted else self._handle

    def with_clutter_model(self: Self, model: Any) -> Self:
        """The same with trees or buildings from a raster of heights above the ground."""
        return type(self)(self._maker, self._source, self._options, model, "clutter")

    def with_surface_model(self: Self, model: Any) -> Self:
        """The same with clutter from a surface model: its height above the ground."""
        return type(self)(self._maker, self._source, self._options, model, "surface")

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._maker, self._source, self._options, self._clutter, self._role)
