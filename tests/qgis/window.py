"""Inside the real QGIS window: clicks and waits as a user does, and reads what is shown."""

import os
import time
import traceback
from pathlib import Path

from qgis import utils
from qgis.core import (
    NULL,
    QgsPointXY,
    QgsProject,
)
from qgis.PyQt.QtCore import QEvent, QPoint, QPointF, Qt
from qgis.PyQt.QtGui import QMouseEvent
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QApplication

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
    iface.messageBar().clearWidgets()
    wait()
    widget.grab().save(str(FOLDER / f"{name}.png"))


def click(point, button=Qt.MouseButton.LeftButton):
    pixel = canvas.getCoordinateTransform().transform(QgsPointXY(*point))
    QTest.mouseClick(canvas.viewport(), button, pos=QPoint(round(pixel.x()), round(pixel.y())))


def draw(session, *points):
    for point in points:
        click(point)
    click(points[-1], Qt.MouseButton.RightButton)
    settle(session)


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


def point_at_tower(session, index):
    canvas.xyCoordinates.emit(session.plan.towers[index])
    return [session.marks.lit, session.marks.light.numberOfVertices() > 1]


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
