"""The map tool that draws a line."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsGeometry, QgsWkbTypes
from qgis.gui import QgsMapTool, QgsRubberBand
from qgis.PyQt.QtCore import Qt, pyqtSignal
from qgis.PyQt.QtGui import QColor

from ..layers import TOWER


class LineTool(QgsMapTool):
    """Clicks add points. A right click or a double click ends the line, and Esc drops it."""

    drawn = pyqtSignal(list)

    def __init__(self, canvas: Any) -> None:
        super().__init__(canvas)
        self.setCursor(Qt.CursorShape.CrossCursor)
        self.points: list[Any] = []
        self.band = QgsRubberBand(canvas, QgsWkbTypes.GeometryType.LineGeometry)
        self.band.setColor(QColor(TOWER))
        self.band.setWidth(2)
        self.band.setLineStyle(Qt.PenStyle.DashLine)
        self._after_double_click = False

    def _clear(self) -> None:
        self.points = []
        self.band.reset(QgsWkbTypes.GeometryType.LineGeometry)

    def _finish(self) -> None:
        points = [(point.x(), point.y()) for point in self.points]
        self._clear()
        if len(points) > 1:
            self.drawn.emit(points)

    def canvasMoveEvent(self, event: Any) -> None:
        if self.points:
            self.band.setToGeometry(
                QgsGeometry.fromPolylineXY([*self.points, event.mapPoint()]), None
            )

    def canvasReleaseEvent(self, event: Any) -> None:
        if self._after_double_click:
            self._after_double_click = False
            return
        ends = event.button() == Qt.MouseButton.RightButton
        # With only a start so far, a right click also says where the line ends.
        if event.mapPoint() not in self.points[-1:] and (not ends or len(self.points) == 1):
            self.points.append(event.mapPoint())
        if ends:
            self._finish()

    def canvasDoubleClickEvent(self, event: Any) -> None:
        self._after_double_click = True
        if event.mapPoint() not in self.points[-1:]:
            self.points.append(event.mapPoint())
        self._finish()

    def keyPressEvent(self, event: Any) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self._clear()

    def deactivate(self) -> None:
        self._clear()
        super().deactivate()
