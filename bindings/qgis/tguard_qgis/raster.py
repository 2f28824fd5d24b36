"""Any raster layer that QGIS can open, with the heights that its file states."""

from __future__ import annotations

import math
from array import array
from collections.abc import Callable, Sequence
from typing import Any

from osgeo import gdal
from qgis.core import Qgis, QgsRectangle

from .library import tguard


class Cancelled(Exception):
    pass


def definition(crs: Any) -> str:
    return str(crs.authid() if crs.authid().startswith("EPSG:") else crs.toWkt())


def _dataset(layer: Any) -> Any:
    """The layer's file, for what QGIS does not pass on: the unit of heights, and the mask."""
    try:
        return gdal.Open(layer.source()) if layer.providerType() == "gdal" else None
    except RuntimeError:
        return None


def _unit(dataset: Any, band: int) -> str | None:
    crs = dataset.GetSpatialRef()
    vertical = crs.GetAttrValue("VERT_CS|UNIT") if crs and crs.IsCompound() else None
    return dataset.GetRasterBand(band).GetUnitType() or vertical or None


class Raster:
    """One band of a layer, copied on the main thread so that another thread can read it."""

    def __init__(self, layer: Any, band: int = 1) -> None:
        self.name = layer.name()
        self.provider: Any = layer.dataProvider().clone() if layer.isValid() else None
        if not self.provider or self.provider.xSize() <= 0:
            raise tguard.InputError(f"{self.name} has no cells of its own: export it as a GeoTIFF")
        if not layer.crs().isValid():
            raise tguard.InputError(f"{self.name} has no CRS: assign one in its properties")
        if not 1 <= band <= layer.bandCount():
            raise tguard.InputError(f"{self.name} has no band {band}")
        self.band, self.crs = band, layer.crs()
        self.size = self.provider.xSize(), self.provider.ySize()
        extent = self.provider.extent()
        self.origin = extent.xMinimum(), extent.yMaximum()
        self.cell = extent.width() / self.size[0], extent.height() / self.size[1]
        dataset = _dataset(layer)
        known = dataset is not None and band <= dataset.RasterCount
        self.unit = _unit(dataset, band) if known else None
        # QGIS shows a rotated or south-up file through a warp, whose cells are not the file's.
        _, _, skew, _, _, down = dataset.GetGeoTransform() if known else (0.0,) * 6
        self.dataset: Any = dataset if skew == 0 and down < 0 else None

    def _stored(self, *window: int) -> array[float]:
        """The file's own numbers, with NaN where its mask or the layer's settings hide a cell."""
        band = self.dataset.GetRasterBand(self.band)
        data = band.ReadRaster(*window, buf_type=gdal.GDT_Float64)
        if data is None:
            raise tguard.InputError(f"{self.name} cannot be read: {gdal.GetLastErrorMsg()}")
        values, unused = array("d", data), not self.provider.useSourceNoDataValue(self.band)
        if not (unused and band.GetMaskFlags() & gdal.GMF_NODATA):
            mask = bytes(band.GetMaskBand().ReadRaster(*window, buf_type=gdal.GDT_Byte))
            if 0 in mask:
                values = array("d", [v if valid else math.nan for v, valid in zip(values, mask)])
        return values

    def _shown(self, column: int, row: int, columns: int, rows: int) -> array[float]:
        """The values as QGIS shows them, which are scaled already."""
        (west, north), (dx, dy) = self.origin, self.cell
        west, north = west + column * dx, north - row * dy
        extent = QgsRectangle(west, north - rows * dy, west + columns * dx, north)
        block = self.provider.block(self.band, extent, columns, rows)
        if not block.isValid() or not block.convert(Qgis.DataType.Float64):
            raise tguard.InputError(f"{self.name} cannot be read as heights")
        values = array("d", bytes(block.data()))
        if not block.hasNoData():
            return values
        return array("d", [math.nan if block.isNoData(i) else v for i, v in enumerate(values)])

    def windows(self, crs: str | None, cancelled: Callable[[], bool]) -> tguard.Raster:
        direct = self.dataset is not None and not self.provider.userNoDataValues(self.band)

        def read(column: int, row: int, columns: int, rows: int) -> Any:
            if cancelled():
                raise Cancelled
            values = (self._stored if direct else self._shown)(column, row, columns, rows)
            return memoryview(values).cast("B").cast("d", (rows, columns))

        transform = (self.origin[0], self.cell[0], 0.0, self.origin[1], 0.0, -self.cell[1])
        scale = self.provider.bandScale(self.band) if direct else 1.0
        offset = self.provider.bandOffset(self.band) if direct else 0.0
        return tguard.Raster(
            read, *self.size, transform, crs, scale=scale, offset=offset, unit=self.unit
        )

    def model(
        self, line: Sequence[Sequence[float]], crs: str | None, cancelled: Callable[[], bool]
    ) -> tguard.Dem:
        """The blocks along `line`, which is in this raster's CRS."""
        if self.crs.isGeographic():
            line = [(x - 360 * round((x - line[0][0]) / 360), y) for x, y in line]
        return self.windows(crs, cancelled).along([line])
