"""Runs inside the real QGIS window: installs the zip, uses the plugin, and writes what it saw."""

import json
import os
import traceback

import processing
import pyplugin_installer
from qgis import utils
from qgis.core import (
    QgsApplication,
    QgsCoordinateReferenceSystem,
    QgsFeature,
    QgsGeometry,
    QgsProcessingFeatureSourceDefinition,
    QgsRasterLayer,
    QgsUnitTypes,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import Qt, QTimer
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QAction, QDockWidget
from window import (
    FOLDER,
    canvas,
    choose,
    click,
    draw,
    iface,
    keep,
    layers,
    outcome,
    picture,
    point_at_chart,
    point_at_tower,
    project,
    seen,
    settle,
    wait,
    window,
)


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


def draw_a_region(session):
    session.dock.modes.setCurrentText("Region")
    seen["region_hint"] = session.dock.chart.hint
    draw(session, (-84.33, 36.33), (-84.27, 36.335), (-84.255, 36.295), (-84.32, 36.28))
    seen["share"] = outcome(session)
    canvas.setExtent(session.drawn[0].boundingBox().buffered(0.004))
    canvas.refresh()
    picture(window, "region")
    choose(session, budget=3)
    settle(session)
    seen["budget"] = outcome(session)
    point_at_chart(session, 0.77)
    seen["region_lit"] = [session.marks.lit, session.marks.light.numberOfVertices() > 3]
    picture(window, "region_lit")
    seen["budget"]["kept"] = keep(session, "region")


def click_a_link(session):
    """The map is in another CRS than the model."""
    session.dock.modes.setCurrentText("Link")
    project.setCrs(QgsCoordinateReferenceSystem("EPSG:32616"))
    canvas.zoomToFullExtent()
    wait()
    for station in ((757_000, 4_033_000), (737_000, 4_009_500)):
        click(station)
    settle(session)
    seen["link"] = outcome(session)
    point_at_chart(session, 0.8)
    seen["link"]["figures"] = [figure.title for figure in session.dock.chart.figures]
    seen["link"]["lit"] = point_at_tower(session, 2)
    session.marks.light_up(None)
    picture(window, "link")
    seen["link"]["kept"] = keep(session, "link")
    choose(session, observer_height=900, frequency=0)
    settle(session)
    seen["direct"] = outcome(session)
    picture(window, "direct")
    project.setCrs(QgsCoordinateReferenceSystem("EPSG:4326"))


def run_the_other_dialogs(model):
    """Each runs as it opens, and loads its layers."""
    corners = "-84.3 36.3, -84.28 36.3, -84.28 36.32, -84.3 36.3"
    inputs = {
        "coverregion": ("Polygon", f"POLYGON(({corners}))"),
        "linkstations": ("MultiPoint", "MULTIPOINT(-84.3 36.3, -84.25 36.33)"),
    }
    for name, (shape, text) in inputs.items():
        layer = QgsVectorLayer(f"{shape}?crs=EPSG:4326", name, "memory")
        feature = QgsFeature()
        feature.setGeometry(QgsGeometry.fromWkt(text))
        layer.dataProvider().addFeature(feature)
        project.addMapLayer(layer)
        before = set(project.mapLayers())
        run_dialog(name, {"INPUT": layer, "DEM": model})
        new = set(project.mapLayers()) - before
        seen[name] = layers(map(project.mapLayer, new))
        project.removeMapLayers([*new, layer.id()])


def run_dialog(name, values):
    """Returns the numbers that it showed, and its results."""
    dialog = processing.createAlgorithmDialog(f"tguard:{name}", values)
    dialog.show()
    dialog.resize(900, 700)
    picture(dialog, name)
    shown = dialog.createProcessingParameters()
    dialog.runButton().click()
    wait(dialog.wasExecuted)
    results = dialog.results()
    picture(dialog, f"{name}_log")
    dialog.close()
    return {k: v for k, v in shown.items() if isinstance(v, (int, float))}, results


def use_processing(model):
    project.setDistanceUnits(QgsUnitTypes.DistanceUnit.DistanceFeet)
    lines = iface.addVectorLayer(str(FOLDER / "lines.geojson"), "lines", "ogr")
    lines.selectByExpression("name = 'a'")
    seen["defaults"], results = run_dialog("placeobservers", {"DEM": model})
    seen["untouched_dialog"] = results["COUNT"]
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
            draw_a_region(plugin.session)
            click_a_link(plugin.session)
            run_the_other_dialogs(model)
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
