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
from qgis.PyQt import sip
from qgis.PyQt.QtCore import Qt

from ..library import tguard
from ..raster import Raster
from ..units import Units
from ..wording import in_qgis_terms
from .dock import Dock
from .marks import Marks
from .plan import Plan
from .task import SolveTask
from .tool import DrawTool


def _selection(layer: Any, shape: str) -> Any:
    """The selected features as one geometry. A layer of one feature needs no selection."""
    kind = getattr(QgsWkbTypes.GeometryType, f"{shape}Geometry")
    if not isinstance(layer, QgsVectorLayer) or layer.geometryType() != kind:
        raise tguard.InputError(f"make a layer of {shape.lower()}s the active one first")
    features = layer.getFeatures() if layer.featureCount() == 1 else layer.getSelectedFeatures()
    geometries = [feature.geometry() for feature in features if feature.hasGeometry()]
    if not geometries:
        raise tguard.InputError(f"nothing is selected in {layer.name()}")
    return QgsGeometry.collectGeometry(geometries)


class Session:
    def __init__(self, iface: Any, action: Any) -> None:
        self.iface = iface
        self.canvas = iface.mapCanvas()
        self.units = Units(QgsProject.instance().distanceUnits())
        # A geometry, and its CRS.
        self.drawn: tuple[Any, Any] | None = None
        self.plan: Plan | None = None
        self.task: SolveTask | None = None
        # Cancelled tasks run on for a moment, and Python must not collect them meanwhile.
        self.running: list[SolveTask] = []

        self.marks = Marks(self.canvas)
        self.tool = DrawTool(self.canvas)
        self.tool.setAction(action)
        self.dock = Dock(iface.mainWindow(), self.units)
        iface.addDockWidget(Qt.DockWidgetArea.BottomDockWidgetArea, self.dock)
        self.dock.hide()
        self._connect(action)
        self.change_mode()

    def _connect(self, action: Any) -> None:
        action.triggered.connect(self.toggle)
        self.tool.drawn.connect(self.take_drawing)
        self.dock.modes.currentIndexChanged.connect(self.change_mode)
        self.dock.raster.layerChanged.connect(self.solve)
        for settings in self.dock.all_settings:
            settings.changed.connect(self.solve)
        self.dock.take.clicked.connect(self.take_selection)
        self.dock.cancel.clicked.connect(self.cancel)
        self.dock.keep.clicked.connect(self.keep)
        self.dock.chart.hovered.connect(self.marks.mark)
        self.dock.chart.picked.connect(self.marks.light_up)
        self.dock.closed.connect(self.clear)
        self.canvas.xyCoordinates.connect(self.marks.point_at)
        self.canvas.destinationCrsChanged.connect(self.marks.redraw)
        QgsProject.instance().cleared.connect(self.clear)

    def _follow_units(self) -> None:
        self.units = Units(QgsProject.instance().distanceUnits())
        for settings in self.dock.all_settings:
            settings.follow(self.units)

    def toggle(self, checked: bool) -> None:
        if not checked:
            self.canvas.unsetMapTool(self.tool)
            return
        self._follow_units()
        if self.drawn is None and isinstance(self.iface.activeLayer(), QgsRasterLayer):
            self.dock.raster.setLayer(self.iface.activeLayer())
        self.canvas.setMapTool(self.tool)
        self.dock.setUserVisible(True)

    def change_mode(self, *_: object) -> None:
        self.tool.set_shape(self.dock.mode().SHAPE)
        self.clear()

    def _take(self, shape: Any, crs: Any) -> None:
        self.drawn = shape, crs
        self._follow_units()
        self.dock.setUserVisible(True)
        self.solve()

    def take_drawing(self, shape: Any) -> None:
        self._take(shape, self.canvas.mapSettings().destinationCrs())

    def take_selection(self) -> None:
        layer = self.iface.activeLayer()
        try:
            self._take(_selection(layer, self.dock.mode().SHAPE), layer.crs())
        except tguard.Error as error:
            self.clear()
            self.show(str(error))

    def solve(self, *_: object) -> None:
        self._abandon()
        if self.drawn is None:
            return
        layer = self.dock.raster.currentLayer()
        options = self.dock.settings().options()
        try:
            if layer is None:
                raise tguard.InputError("add an elevation model to the project first")
            task = SolveTask(self.dock.mode(), self.drawn, Raster(layer), options, self._finished)
        except tguard.Error as error:
            self.show(str(error))
            return
        self.task = task
        self.running.append(task)
        task.progressChanged.connect(self._advance)
        self.dock.set_busy(True)
        self.dock.keep.setEnabled(False)
        QgsApplication.taskManager().addTask(task)

    def _advance(self, percent: float) -> None:
        if self.task:
            self.dock.progress.setValue(int(percent))

    def _abandon(self) -> None:
        task = self.task
        self.task = None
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
            self.plan = outcome
            self.dock.settings().hide_only(outcome.unused)
            self.dock.say(outcome.headline, "\n".join(map(in_qgis_terms, outcome.notes)))
        self.dock.keep.setEnabled(self.plan is not None)
        figures = self.plan.figures(self.units) if self.plan else []
        self.dock.chart.show_figures(figures, self.dock.mode().HINT)
        self.marks.show(self.plan)

    def keep(self) -> None:
        if self.plan is None:
            return
        mast = self.dock.settings().boxes["observer_height"].text()
        for layer in self.plan.layers(self.units, f" ({mast})"):
            QgsProject.instance().addMapLayer(layer, False)
            node = QgsProject.instance().layerTreeRoot().insertLayer(0, layer)
            # A viewshed would tint the areas that lie on it.
            node.setItemVisibilityChecked(not isinstance(layer, QgsRasterLayer))
        self.marks.hide_plan()

    def clear(self) -> None:
        self._abandon()
        self.drawn = None
        self.show("")

    def close(self) -> None:
        self.clear()
        for task in list(self.running):
            task.waitForFinished(5000)
        self.canvas.xyCoordinates.disconnect(self.marks.point_at)
        self.canvas.destinationCrsChanged.disconnect(self.marks.redraw)
        QgsProject.instance().cleared.disconnect(self.clear)
        self.canvas.unsetMapTool(self.tool)
        self.dock.closed.disconnect(self.clear)
        self.iface.removeDockWidget(self.dock)
        self.marks.remove()
        self.canvas.scene().removeItem(self.tool.band)
        for widget in (self.dock, self.tool):
            sip.delete(widget)
