"""Runs inside the real QGIS window: installs the zip, uses the plugin, and writes what it saw."""

import json
import os
import time
import traceback
from pathlib import Path

import processing
import pyplugin_installer
from qgis import utils
from qgis.core import (
    QgsApplication,
    QgsCoordinateReferenceSystem,
    QgsPointXY,
    QgsProcessingFeatureSourceDefinition,
    QgsProject,
    QgsRasterLayer,
    QgsUnitTypes,
)
from qgis.PyQt.QtCore import QEvent, QPoint, QPointF, Qt, QTimer
from qgis.PyQt.QtGui import QMouseEvent
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QAction, QApplication, QDockWidget

FOLDER = Path(os.environ["DRIVE_FOLDER"])
iface, seen = utils.iface, {"exceptions": []}
window, canvas, project = iface.mainWindow(), iface.mapCanvas(), QgsProject.instance()
utils.showException = lambda *details, **_: seen["exceptions"].append(
    "".join(traceback.format_exception(*details[:3]))
)


def wait(until=lambda: True):
    deadline = time.monotonic() + 60
    while True:
        QTest.qWait(150)
        if until() and not canvas.isDrawing():
            return
        assert time.monotonic() < deadline, "timed out"


def picture(widget, name):
    wait()
    widget.grab().save(str(FOLDER / f"{name}.png"))


def traces():
    return {
        "provider": QgsApplication.processingRegistry().providerById("tguard") is not None,
        "docks": len(window.findChildren(QDockWidget, "tguardDock")),
        "actions": sum(
            a.objectName() == "tguardDrawAction"
            for a in iface.pluginToolBar().findChildren(QAction) + iface.pluginToolBar().actions()
        ),
        "menus": [a.text() for a in iface.pluginMenu().actions() if "tguard" in a.text()],
        "items": len(canvas.scene().items()),
    }


def draw(session, *points):
    for index, point in enumerate([*points, points[-1]]):
        button = Qt.MouseButton.LeftButton if index < len(points) else Qt.MouseButton.RightButton
        pixel = canvas.getCoordinateTransform().transform(QgsPointXY(*point))
        QTest.mouseClick(canvas.viewport(), button, pos=QPoint(round(pixel.x()), round(pixel.y())))
    wait(lambda: session.task is None)


def use_the_dock(plugin):
    session, dock = plugin.session, plugin.session.dock
    plugin.action.trigger()
    window.resizeDocks([dock], [330], Qt.Orientation.Vertical)
    wait()
    canvas.zoomToFullExtent()
    picture(window, "empty")
    draw(session, (-84.45, 36.3), (-84.46, 36.31))
    seen["miss"] = dock.status.text()
    draw(session, (-84.36, 36.37), (-84.22, 36.27))
    seen["line"], seen["counts"] = session.line[0], [session.plan.solution.count]
    dock.curvature.setChecked(True)
    for height in (5, 10, 20):
        dock.mast.setValue(height)
    seen["background"] = session.task is not None and dock.cancel.isVisible()
    wait(lambda: not session.running)
    seen["counts"].append(session.plan.solution.count)
    at = QPointF(dock.chart.width() * 0.6, 60)
    none = Qt.MouseButton.NoButton
    QApplication.sendEvent(
        dock.chart,
        QMouseEvent(QEvent.Type.MouseMove, at, none, none, Qt.KeyboardModifier.NoModifier),
    )
    seen["pointer"] = list(session.pointer.getPoint(0))
    picture(window, "dock")
    QTest.mouseClick(dock.keep, Qt.MouseButton.LeftButton)
    seen["kept"] = layers()
    picture(window, "kept")
    dock.mast.setValue(3)
    QTest.mouseClick(dock.cancel, Qt.MouseButton.LeftButton)
    wait(lambda: not session.running)
    seen["cancelled"] = dock.status.text()


def draw_a_bent_line(session):
    session.dock.mast.setValue(20)
    wait(lambda: not session.running)
    draw(session, (-84.38, 36.4), (-84.3, 36.3), (-84.2, 36.33), (-84.15, 36.27))
    start = time.monotonic()
    session.dock.corridor.setValue(300)
    while session.running:
        QTest.qWait(5)
    seen["bent"] = {
        "seconds": time.monotonic() - start,
        "line": session.line[0],
        "count": session.plan.solution.count,
        "offers_corridor": session.dock.corridor.isVisible(),
        "says": session.dock.status.text() + session.dock.notes.text(),
    }
    tower = session.plan.solution.guards[1]
    session._point_at(QgsPointXY(tower.x, tower.y))
    seen["bent"]["lit"] = [session.lit, session.light.numberOfVertices() > 1]
    picture(window, "bent")


def layers():
    vectors = [layer for layer in project.mapLayers().values() if hasattr(layer, "featureCount")]
    return {layer.name(): [layer.featureCount(), layer.renderer().type()] for layer in vectors}


def use_processing(model):
    project.setDistanceUnits(QgsUnitTypes.DistanceUnit.DistanceFeet)
    lines = iface.addVectorLayer(str(FOLDER / "lines.geojson"), "lines", "ogr")
    lines.selectByExpression("name = 'a'")
    dialog = processing.createAlgorithmDialog("tguard:placeobservers", {"DEM": model})
    dialog.show()
    dialog.resize(900, 700)
    picture(dialog, "dialog")
    seen["defaults"] = {
        k: v for k, v in dialog.createProcessingParameters().items() if isinstance(v, (int, float))
    }
    dialog.runButton().click()
    wait(dialog.wasExecuted)
    seen["untouched_dialog"] = dialog.results()["COUNT"]
    picture(dialog, "log")
    dialog.close()
    selected = QgsProcessingFeatureSourceDefinition(lines.id(), True)
    outputs = {"OUTPUT": "TEMPORARY_OUTPUT", "STRETCHES": "TEMPORARY_OUTPUT"}
    results = processing.runAndLoadResults(
        "tguard:placeobservers", {"INPUT": selected, "DEM": model, "ID_FIELD": "name", **outputs}
    )
    observers = project.mapLayer(results["OUTPUT"])
    seen["loaded"] = layers()
    seen["selected"] = [f.attributes()[:5] + f.attributes()[-2:] for f in observers.getFeatures()]


def main():
    try:
        window.resize(1280, 860)
        iface.newProject()
        wait()
        seen["before"] = traces()
        pyplugin_installer.instance().installFromZipFile(os.environ["DRIVE_ZIP"])
        seen["installed"] = traces()
        plugin = utils.plugins["tguard_qgis"]
        if hasattr(plugin, "message"):
            seen["advice"] = iface.messageBar().currentItem() is not None and plugin.message
        else:
            iface.messageBar().clearWidgets()
            model = project.addMapLayer(
                QgsRasterLayer(os.environ["DRIVE_MODEL"], "Jacksboro fault")
            )
            project.setCrs(QgsCoordinateReferenceSystem("EPSG:4326"))
            project.setDistanceUnits(QgsUnitTypes.DistanceUnit.DistanceMeters)
            use_the_dock(plugin)
            draw_a_bent_line(plugin.session)
            use_processing(model)
            plugin.session.dock.mast.setValue(4)
        del plugin
        utils.unloadPlugin("tguard_qgis")
        wait()
        seen["after"] = traces()
    except Exception:
        seen["exceptions"].append(traceback.format_exc())
    (FOLDER / "seen.json").write_text(json.dumps(seen))
    os._exit(0)


QTimer.singleShot(500, main)
