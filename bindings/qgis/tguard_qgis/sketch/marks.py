"""What the dock shows of a plan on the map."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsCoordinateTransform, QgsCsException, QgsGeometry, QgsProject, QgsWkbTypes
from qgis.gui import QgsMapCanvasItem, QgsRubberBand
from qgis.PyQt.QtCore import QPointF, QRectF
from qgis.PyQt.QtGui import QColor, QPainter, QPainterPath

from .. import styles
from .figure import nearest, pen, tint
from .plan import Plan

_SHAPES = QgsWkbTypes.GeometryType
_LIGHT = "#ffd400"
# More numbers than this would hide the map.
_MOST_NUMBERS = 200


class _Numbers(QgsMapCanvasItem):
    """The number of each tower, beside it."""

    def __init__(self, canvas: Any) -> None:
        super().__init__(canvas)
        self.canvas = canvas
        self.points: list[Any] = []

    def show_points(self, points: list[Any]) -> None:
        self.points = points
        self.update()

    def boundingRect(self) -> Any:
        return QRectF(self.canvas.rect())

    def updatePosition(self) -> None:
        self.prepareGeometryChange()

    def paint(self, painter: Any, option: Any = None, widget: Any = None) -> None:
        if len(self.points) > _MOST_NUMBERS:
            return
        text = QPainterPath()
        for number, point in enumerate(self.points, 1):
            beside = self.toCanvasCoordinates(point) + QPointF(6, -5)
            text.addText(beside, painter.font(), str(number))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.strokePath(text, pen("white", 3))
        painter.fillPath(text, QColor(styles.INK))


class Marks:
    def __init__(self, canvas: Any) -> None:
        self.canvas = canvas
        self.plan: Plan | None = None
        self.lit: int | None = None
        self.seen = self._band(styles.SEEN, tint(styles.SEEN, 90))
        self.unseen = self._band(styles.UNSEEN, tint(styles.UNSEEN, 150))
        self.light = self._band(_LIGHT, tint(_LIGHT, 170))
        self.towers = self._band("white", QColor(styles.TOWER))
        self.pointer = self._band("black", QColor("#e69f00"))
        self.numbers = _Numbers(canvas)

    def _band(self, stroke: str, fill: Any) -> Any:
        band = QgsRubberBand(self.canvas, _SHAPES.LineGeometry)
        band.setStrokeColor(QColor(stroke))
        band.setFillColor(fill)
        band.setIcon(QgsRubberBand.IconType.ICON_CIRCLE)
        band.setIconSize(9)
        return band

    def _set(self, band: Any, geometry: Any, width: int) -> None:
        if self.plan is None or geometry is None or geometry.isEmpty():
            band.reset(_SHAPES.LineGeometry)
            return
        band.reset(geometry.type())
        # An outline would hide the small patches of an area.
        band.setWidth(0 if geometry.type() == _SHAPES.PolygonGeometry else width)
        band.addGeometry(geometry, self.plan.crs)

    def show(self, plan: Plan | None) -> None:
        self.plan = plan
        self.lit = None
        self._set(self.seen, plan.seen if plan else None, 3)
        self._set(self.unseen, plan.unseen if plan else None, 3)
        self._set(self.light, None, 0)
        self._set(self.towers, QgsGeometry.fromMultiPointXY(plan.towers) if plan else None, 1)
        self.mark(None)
        self.numbers.show_points(self._on_map(plan) if plan else [])

    def _on_map(self, plan: Plan) -> list[Any]:
        crs = self.canvas.mapSettings().destinationCrs()
        transform = QgsCoordinateTransform(plan.crs, crs, QgsProject.instance())
        try:
            return [transform.transform(tower) for tower in plan.towers]
        except QgsCsException:
            return []

    def redraw(self) -> None:
        self.show(self.plan)

    def hide_plan(self) -> None:
        """Once its layers show it. Pointing at the chart still works."""
        for band in (self.seen, self.unseen, self.towers):
            self._set(band, None, 0)
        self.light_up(None)
        self.numbers.show_points([])

    def point_at(self, place: Any) -> None:
        """`place` is in the map's CRS."""
        pixel = self.canvas.mapUnitsPerPixel()
        if self.numbers.points:
            self.light_up(nearest([place.distance(tower) / pixel for tower in self.numbers.points]))

    def light_up(self, tower: int | None) -> None:
        if tower == self.lit:
            return
        self.lit = tower
        view = self.plan.view(tower) if self.plan and tower is not None else None
        self._set(self.light, view, 7)

    def mark(self, place: Any) -> None:
        """`place` is in the plan's CRS."""
        self._set(self.pointer, None if place is None else QgsGeometry.fromPointXY(place), 2)

    def remove(self) -> None:
        for item in (self.seen, self.unseen, self.light, self.towers, self.pointer, self.numbers):
            self.canvas.scene().removeItem(item)
