"""Joins the tool, the dock, the background task and the marks on the map."""

from __future__ import annotations

from typing import Any

from qgis.core import (
    QgsApplication,
    QgsGeometry,
    QgsProject,
    QgsRasterLayer,
    QgsVectorLayer,
    QgsWkbTypes,
)
from qgis.gui import QgsRubberBand
from qgis.PyQt import sip
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtGui import QColor

from .. import layers
from ..cutting import Points
from ..library import tguard
from ..raster import Raster
from ..units import Units
from ..wording import in_qgis_terms
from .chart import nearest
from .dock import Dock
from .task import Plan, SolveTask
from .tool import LineTool

_SHAPES = QgsWkbTypes.GeometryType


class Session:
    def __init__(self, iface: Any, action: Any) -> None:
        self.iface, self.canvas = iface, iface.mapCanvas()
        self.line: tuple[Points, Any] | None = None
        self.plan: Plan | None = None
        self.task: SolveTask | None = None
        # Cancelled tasks run on for a moment, and Python must not collect them meanwhile.
        self.running: list[SolveTask] = []

        self.tool = LineTool(self.canvas)
        self.tool.setAction(action)
        self.tool.drawn.connect(self.take_line)
        action.triggered.connect(self.toggle)
        self.path = self._band(_SHAPES.LineGeometry, layers.SEEN, layers.SEEN, 3)
        self.light = self._band(_SHAPES.LineGeometry, "#ffd400", "#ffd400", 7)
        self.lit: int | None = None
        self.towers = self._band(_SHAPES.PointGeometry, "white", layers.TOWER, 1)
        self.pointer = self._band(_SHAPES.PointGeometry, "black", "#e69f00", 2)

        self.dock = Dock(iface.mainWindow())
        iface.addDockWidget(Qt.DockWidgetArea.BottomDockWidgetArea, self.dock)
        self.dock.hide()
        self.dock.raster.layerChanged.connect(self.solve)
        self.dock.mast.valueChanged.connect(self.solve)
        self.dock.corridor.valueChanged.connect(self.solve)
        self.dock.curvature.toggled.connect(self.solve)
        self.dock.cancel.clicked.connect(self.cancel)
        self.dock.keep.clicked.connect(self.keep)
        self.dock.chart.hovered.connect(self.mark)
        self.dock.chart.picked.connect(self.light_up)
        self.canvas.xyCoordinates.connect(self._point_at)
        self.dock.closed.connect(self.clear)
        self.units = Units(QgsProject.instance().distanceUnits())
        self.canvas.destinationCrsChanged.connect(self.draw)
        QgsProject.instance().cleared.connect(self.clear)

    def _band(self, shape: Any, stroke: str, fill: str, width: int) -> Any:
        band = QgsRubberBand(self.canvas, shape)
        band.setStrokeColor(QColor(stroke))
        band.setFillColor(QColor(fill))
        band.setWidth(width)
        band.setIcon(QgsRubberBand.IconType.ICON_CIRCLE)
        band.setIconSize(9)
        return band

    def _follow_units(self) -> None:
        old, self.units = self.units, Units(QgsProject.instance().distanceUnits())
        for box in (self.dock.mast, self.dock.corridor):
            box.blockSignals(True)
            box.setSuffix(f" {self.units.height_name}")
            box.setValue(box.value() * old.height / self.units.height)
            box.blockSignals(False)

    def toggle(self, checked: bool) -> None:
        if not checked:
            self.canvas.unsetMapTool(self.tool)
            return
        self._follow_units()
        if self.line is None and isinstance(self.iface.activeLayer(), QgsRasterLayer):
            self.dock.raster.setLayer(self.iface.activeLayer())
        self.canvas.setMapTool(self.tool)
        self.dock.setUserVisible(True)

    def take_line(self, points: Points) -> None:
        self.line = points, self.canvas.mapSettings().destinationCrs()
        self._follow_units()
        self.dock.setUserVisible(True)
        self.solve()

    def solve(self, *_: object) -> None:
        self._abandon()
        if self.line is None:
            return
        layer, context = self.dock.raster.currentLayer(), QgsProject.instance().transformContext()
        try:
            if layer is None:
                raise tguard.InputError("add an elevation model to the project first")
            line = (*self.line, Raster(layer), context)
        except tguard.Error as error:
            self.show(str(error))
            return
        options = {
            "observer_height": round(self.dock.mast.value() * self.units.height, 9),
            "corridor": round(self.dock.corridor.value() * self.units.height, 9),
            "curvature": self.dock.curvature.isChecked(),
        }
        self.task = SolveTask(line, options, self._finished)
        self.task.progressChanged.connect(self._advance)
        self.running.append(self.task)
        self.dock.set_busy(True)
        self.dock.keep.setEnabled(False)
        QgsApplication.taskManager().addTask(self.task)

    def _advance(self, percent: float) -> None:
        if self.task:
            self.dock.progress.setValue(int(percent))

    def _abandon(self) -> None:
        task, self.task = self.task, None
        if task:
            task.cancel()
        self.dock.set_busy(False)

    def cancel(self) -> None:
        self._abandon()
        self.show("cancelled")

    def _finished(self, task: SolveTask, outcome: Plan | str | None) -> None:
        self.running.remove(task)
        if task is self.task:
            self.task = None
            self.dock.set_busy(False)
            self.show(outcome or "cancelled")

    def show(self, outcome: Plan | str) -> None:
        if isinstance(outcome, str):
            self.plan = None
            self.dock.say(in_qgis_terms(outcome), error=True)
        else:
            self.plan, bends = outcome, outcome.solution.route is not None
            self.dock.offer_corridor(bends)
            notes = "\n".join(map(in_qgis_terms, outcome.solution.warnings))
            sight = ". The line bends, so this is true sight over the model." if bends else ""
            self.dock.say(outcome.solution.headline.replace("guard", "observer") + sight, notes)
        self.dock.keep.setEnabled(self.plan is not None)
        self.dock.chart.show_plan(self.plan, self.units)
        self.draw()

    def draw(self) -> None:
        self.mark(None)
        self.light_up(None)
        self.path.reset(_SHAPES.LineGeometry)
        self.towers.reset(_SHAPES.PointGeometry)
        if self.plan:
            section = self.plan.section
            self.path.addGeometry(section.path(0.0, section.distances[-1]), section.crs)
            self.towers.addGeometry(QgsGeometry.fromMultiPointXY(self.plan.towers()), section.crs)

    def _point_at(self, place: Any) -> None:
        parts = range(self.towers.size())
        drawn = [self.towers.getPoint(i, j) for i in parts for j in range(self.towers.partSize(i))]
        pixel = self.canvas.mapUnitsPerPixel()
        if drawn:
            self.light_up(nearest([place.distance(tower) / pixel for tower in drawn]))

    def light_up(self, tower: int | None) -> None:
        """Shows on the map all that a tower sees."""
        if tower == self.lit:
            return
        self.lit = tower
        self.light.reset(_SHAPES.LineGeometry)
        if self.plan and tower is not None:
            section = self.plan.section
            paths = [section.path(start, end) for start, end in self.plan.views[tower]]
            self.light.addGeometry(QgsGeometry.collectGeometry(paths), section.crs)

    def mark(self, distance: float | None) -> None:
        self.pointer.reset(_SHAPES.PointGeometry)
        if self.plan and distance is not None:
            section = self.plan.section
            self.pointer.addGeometry(
                QgsGeometry.fromPointXY(section.map_point(distance)), section.crs
            )

    def keep(self) -> None:
        if self.plan is None:
            return
        coverage, mast = self.plan.coverage, self.dock.mast.text()
        route = self.plan.solution.route is not None
        for shape, name, fields, features, style in (
            (
                "LineString",
                "Stretches",
                layers.stretch_fields(route),
                coverage.stretches,
                layers.style_stretches,
            ),
            (
                "PointZ",
                "Observers",
                layers.observer_fields(route),
                coverage.observers,
                layers.style_observers,
            ),
        ):
            layer = QgsVectorLayer(shape, f"{name} ({mast})", "memory")
            layer.setCrs(self.plan.section.crs)
            layer.dataProvider().addAttributes(fields.toList())
            layer.updateFields()
            layer.dataProvider().addFeatures(list(features(self.units)))
            layer.updateExtents()
            style(layer)
            QgsProject.instance().addMapLayer(layer, False)
            QgsProject.instance().layerTreeRoot().insertLayer(0, layer)
        self.path.reset(_SHAPES.LineGeometry)
        self.towers.reset(_SHAPES.PointGeometry)

    def clear(self) -> None:
        self._abandon()
        self.line = None
        self.show("")

    def close(self) -> None:
        self.clear()
        for task in list(self.running):
            task.waitForFinished(5000)
        self.canvas.xyCoordinates.disconnect(self._point_at)
        self.canvas.destinationCrsChanged.disconnect(self.draw)
        QgsProject.instance().cleared.disconnect(self.clear)
        self.canvas.unsetMapTool(self.tool)
        self.dock.closed.disconnect(self.clear)
        self.iface.removeDockWidget(self.dock)
        for band in (self.path, self.light, self.towers, self.pointer, self.tool.band):
            self.canvas.scene().removeItem(band)
        for widget in (self.dock, self.tool):
            sip.delete(widget)
