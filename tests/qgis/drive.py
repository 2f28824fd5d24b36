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
    NULL,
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
    deadline = time.monotonic() + 240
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


def choose(session, **values):
    for name, value in values.items():
        box = session.dock.settings().boxes[name]
        (box.setChecked if isinstance(value, bool) else box.setValue)(value)


def settle(session):
    wait(lambda: not session.running)


def point_at_chart(session, share):
    chart = session.dock.chart
    at = QPointF(chart.width() * share, 60)
    none = Qt.MouseButton.NoButton
    move = QMouseEvent(QEvent.Type.MouseMove, at, none, none, Qt.KeyboardModifier.NoModifier)
    QApplication.sendEvent(chart, move)


def outcome(session):
    dock = session.dock
    assert session.plan, dock.status.text()
    return {
        "shape": [[vertex.x(), vertex.y()] for vertex in session.drawn[0].vertices()],
        "towers": [list(point) for point in session.marks.numbers.points],
        "says": dock.status.text(),
        "notes": dock.notes.text(),
        "offers": [name for name, box in dock.settings().boxes.items() if box.isVisible()],
    }


def keep(session, name):
    """Presses the button, and tells of the new layers before it removes them."""
    before = set(project.mapLayers())
    QTest.mouseClick(session.dock.keep, Qt.MouseButton.LeftButton)
    picture(window, f"{name}_kept")
    new = set(project.mapLayers()) - before
    kept = layers(map(project.mapLayer, new))
    project.removeMapLayers(list(new))
    return kept


def use_the_dock(plugin):
    session, dock = plugin.session, plugin.session.dock
    plugin.action.trigger()
    window.resizeDocks([dock], [350], Qt.Orientation.Vertical)
    wait()
    canvas.zoomToFullExtent()
    picture(window, "empty")
    draw(session, (-84.45, 36.3), (-84.46, 36.31))
    seen["miss"] = dock.status.text()
    draw(session, (-84.36, 36.37), (-84.22, 36.27))
    seen["first"] = outcome(session)
    choose(session, curvature=True)
    for height in (5, 10, 20):
        choose(session, observer_height=height)
    seen["background"] = session.task is not None and dock.cancel.isVisible()
    settle(session)
    seen["straight"] = outcome(session)
    point_at_chart(session, 0.6)
    seen["pointer"] = list(session.marks.pointer.getPoint(0))
    picture(window, "dock")
    seen["kept"] = keep(session, "dock")
    choose(session, observer_height=3)
    QTest.mouseClick(dock.cancel, Qt.MouseButton.LeftButton)
    settle(session)
    seen["cancelled"] = dock.status.text()


def point_at_tower(session, index):
    canvas.xyCoordinates.emit(session.plan.towers[index])
    return [session.marks.lit, session.marks.light.numberOfVertices() > 1]


def draw_a_bent_line(session):
    session.clear()
    choose(session, observer_height=20, target_height=2, curvature=True)
    draw(session, (-84.38, 36.4), (-84.3, 36.3), (-84.2, 36.33), (-84.15, 36.27))
    seen["bent"] = outcome(session)
    choose(session, corridor=300)
    settle(session)
    seen["corridor"] = outcome(session)
    seen["lit"] = point_at_tower(session, 1)
    picture(window, "bent")


def take_lines_from_layers(session):
    QTest.mouseClick(session.dock.take, Qt.MouseButton.LeftButton)
    seen["no_selection"] = session.dock.status.text()
    for name, corridor, curvature in (("legs", 0, False), ("road", 500, True)):
        session.clear()
        choose(session, observer_height=20, target_height=2, corridor=corridor, curvature=curvature)
        layer = iface.addVectorLayer(os.environ[f"DRIVE_{name.upper()}"], name, "ogr")
        QTest.mouseClick(session.dock.take, Qt.MouseButton.LeftButton)
        project.removeMapLayer(layer.id())
        settle(session)
        seen[name] = outcome(session)
        picture(window, name)
        seen[name]["kept"] = keep(session, name)


def describe(layer):
    facts = {"renderer": layer.renderer() and layer.renderer().type()}
    if hasattr(layer, "getFeatures"):
        facts["label"] = layer.labelsEnabled() and layer.labeling().settings().fieldName
        facts["rows"] = [row(feature) for feature in layer.getFeatures()]
    return facts


def row(feature):
    values = zip(feature.fields().names(), feature.attributes())
    return {name: None if value == NULL else value for name, value in values}


def layers(some):
    return {layer.name(): describe(layer) for layer in some}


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
    seen["loaded"] = layers(project.mapLayer(results[name]) for name in outputs)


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
            take_lines_from_layers(plugin.session)
            use_processing(model)
            # The plugin must unload while a task runs.
            choose(plugin.session, observer_height=4)
        del plugin
        utils.unloadPlugin("tguard_qgis")
        wait()
        seen["after"] = traces()
    except Exception:
        seen["exceptions"].append(traceback.format_exc())
    (FOLDER / "seen.json").write_text(json.dumps(seen))
    os._exit(0)


QTimer.singleShot(500, main)
