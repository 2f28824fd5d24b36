"""The map tool that draws a line, a polygon or a pair of points."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsGeometry, QgsWkbTypes
from qgis.gui import QgsMapTool, QgsRubberBand
from qgis.PyQt.QtCore import Qt, pyqtSignal
from qgis.PyQt.QtGui import QColor

from ..styles import TOWER


class DrawTool(QgsMapTool):
    """Clicks add points. A right click or a double click ends the shape, and Esc drops it."""

    # A geometry in the map's CRS.
    drawn = pyqtSignal(object)

    def __init__(self, canvas: Any) -> None:
        super().__init__(canvas)
        self.setCursor(Qt.CursorShape.CrossCursor)
        self.shape = "Line"
        self.points: list[Any] = []
        self.band = QgsRubberBand(canvas, QgsWkbTypes.GeometryType.LineGeometry)
        self.band.setColor(QColor(TOWER))
        self.band.setWidth(2)
        self.band.setLineStyle(Qt.PenStyle.DashLine)
        self._after_double_click = False

    def _clear(self) -> None:
        self.points = []
        self.band.reset(QgsWkbTypes.GeometryType.LineGeometry)

    def set_shape(self, shape: str) -> None:
        """Line, Polygon, or Point for a pair of points."""
        self.shape = shape
        self._clear()

    def _least(self) -> int:
        return 3 if self.shape == "Polygon" else 2

    def _finish(self) -> None:
        points = self.points
        self._clear()
        if len(points) < self._least():
            return
        if self.shape == "Polygon":
            self.drawn.emit(QgsGeometry.fromPolygonXY([points]))
        elif self.shape == "Point":
            self.drawn.emit(QgsGeometry.fromMultiPointXY(points))
        else:
            self.drawn.emit(QgsGeometry.fromPolylineXY(points))

    def _add(self, point: Any) -> None:
        if point not in self.points[-1:]:
            self.points.append(point)

    def canvasMoveEvent(self, event: Any) -> None:
        if self.points:
            closing = self.points[:1] if self.shape == "Polygon" else []
            path = QgsGeometry.fromPolylineXY([*self.points, event.mapPoint(), *closing])
            self.band.setToGeometry(path, None)

    def canvasReleaseEvent(self, event: Any) -> None:
        if self._after_double_click:
            self._after_double_click = False
            return
        ends = event.button() == Qt.MouseButton.RightButton
        # Where one point is still lacking, a right click also says where that is.
        if not ends or len(self.points) == self._least() - 1:
            self._add(event.mapPoint())
        if ends or (self.shape == "Point" and len(self.points) == 2):
            self._finish()

    def canvasDoubleClickEvent(self, event: Any) -> None:
        self._after_double_click = True
        self._add(event.mapPoint())
        self._finish()

    def keyPressEvent(self, event: Any) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self._clear()

    def deactivate(self) -> None:
        self._clear()
        super().deactivate()
