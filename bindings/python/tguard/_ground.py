"""What lies over an elevation model, which may be a host's raster."""

from __future__ import annotations

import json
from typing import Any, ClassVar, Optional, TypeVar

from . import _native, _rasterio
from ._blocks import XY
from ._dem import Dem
from ._errors import Error
from ._native import Handle
from ._options import as_dem, reading
from ._raster import Raster

Self = TypeVar("Self", bound="Ground")
# The guards and the options that ground is needed for.
Needs = tuple[Optional[Handle], Optional[Handle]]


def as_model(given: Any) -> Dem | Raster | None:
    if _rasterio.is_dataset(given):
        return _rasterio.raster(given)
    return given if given is None or isinstance(given, Raster) else as_dem(given)


class Ground:
    """It keeps what it was made from, for pickling, and to be made again over more of a raster."""

    # Its name in the C ABI, and that of the function which gives its outline.
    _kind: ClassVar[str]
    _outliner: ClassVar[str]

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

    def _over(self, dem: Dem | None, **changes: Any) -> Handle:
        options = reading({**self._options, **changes, "dem": dem})
        return Handle(self._kind, f"{self._kind}_{self._maker}", *self._arguments(), options)

    def _outline(self, handle: Handle, needs: Needs, crs: str | None) -> list[XY]:
        text = _native.text(self._outliner, handle, *needs, _native.crs(crs))
        return list(json.loads(text)["coordinates"][0])

    def _copy(self, raster: Raster, needs: Needs) -> Dem:
        """What is needed of a host's elevation model."""
        level = self._over(raster._level(), nodata=None)
        return raster._within(self._outline(level, needs, None), for_map=True)

    def _copy_beside(self, raster: Raster, needs: Needs, handle: Handle, name: str) -> Dem:
        """What is needed of another raster of the host, which may have a CRS of its own."""
        try:
            return raster._within(self._outline(handle, needs, raster._crs), for_map=False)
        except Error as error:
            raise type(error)(f"the {name}: {error}") from None

    def _build(self, guards: Handle | None, options: Handle | None) -> Handle:
        needs = guards, options
        dem = self._options["dem"]
        if isinstance(dem, Raster):
            dem = self._copy(dem, needs)
        bare = self._over(dem)
        clutter = self._clutter
        if clutter is None:
            return bare
        if isinstance(clutter, Raster):
            clutter = self._copy_beside(clutter, needs, bare, f"{self._role} model")
        return Handle(self._kind, f"{self._kind}_with_{self._role}_model", bare, clutter._handle)

    def _for(self, guards: Handle | None, options: Handle | None) -> Handle:
        """A handle that holds all the ground that these can need."""
        hosted = any(isinstance(model, Raster) for model in (self._options["dem"], self._clutter))
        return self._build(guards, options) if hosted else self._handle

    def _with(self: Self, model: Any, role: str) -> Self:
        return type(self)(self._maker, self._source, self._options, model, role)

    def with_clutter_model(self: Self, model: Any) -> Self:
        """The same with trees or buildings from a raster of heights above the ground."""
        return self._with(model, "clutter")

    def with_surface_model(self: Self, model: Any) -> Self:
        """The same with clutter from a surface model: its height above the ground."""
        return self._with(model, "surface")

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._maker, self._source, self._options, self._clutter, self._role)
