"""The dock's widgets."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsMapLayerProxyModel
from qgis.gui import QgsDockWidget, QgsMapLayerComboBox
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import (
    QComboBox,
    QHBoxLayout,
    QLabel,
    QProgressBar,
    QPushButton,
    QStackedWidget,
    QVBoxLayout,
    QWidget,
)

from ..styles import UNSEEN
from ..units import Units
from .chart import Chart
from .line import LinePlan
from .link import LinkPlan
from .plan import Plan
from .region import RegionPlan
from .settings import Settings

MODES: tuple[type[Plan], ...] = (LinePlan, RegionPlan, LinkPlan)


def _text() -> Any:
    label = QLabel()
    label.setTextFormat(Qt.TextFormat.PlainText)
    label.setWordWrap(True)
    return label


class Dock(QgsDockWidget):
    def __init__(self, parent: Any, units: Units) -> None:
        super().__init__("tguard", parent)
        self.setObjectName("tguardDock")
        self.modes = QComboBox()
        self.modes.addItems([mode.TITLE for mode in MODES])
        self.raster = QgsMapLayerComboBox()
        self.raster.setFilters(QgsMapLayerProxyModel.Filter.RasterLayer)
        self.raster.setMinimumWidth(160)
        self.take = QPushButton("Use selection")
        self.take.setToolTip("Takes the selected features of the active layer, in place of drawing")
        self.progress = QProgressBar()
        self.progress.setMaximumWidth(120)
        self.cancel = QPushButton("Cancel")
        self.keep = QPushButton("Keep as layers")
        self.all_settings = [Settings(mode.SETTINGS, units) for mode in MODES]
        self.status = _text()
        self.chart = Chart()
        self.notes = _text()

        self._lay_out()
        self.set_busy(False)
        self.keep.setEnabled(False)
        self.say("")

    def _lay_out(self) -> None:
        controls = QHBoxLayout()
        for widget in (self.modes, QLabel("Elevation"), self.raster, self.take):
            controls.addWidget(widget)
        controls.addStretch()
        for widget in (self.progress, self.cancel, self.keep):
            controls.addWidget(widget)
        pages = QStackedWidget()
        for settings in self.all_settings:
            pages.addWidget(settings)
        self.modes.currentIndexChanged.connect(pages.setCurrentIndex)
        body = QWidget()
        layout = QVBoxLayout(body)
        layout.setContentsMargins(6, 4, 6, 4)
        layout.addLayout(controls)
        layout.addWidget(pages)
        layout.addWidget(self.status)
        layout.addWidget(self.chart, 1)
        layout.addWidget(self.notes)
        self.setWidget(body)

    def mode(self) -> type[Plan]:
        return MODES[int(self.modes.currentIndex())]

    def settings(self) -> Settings:
        return self.all_settings[int(self.modes.currentIndex())]

    def set_busy(self, busy: bool) -> None:
        self.progress.setValue(0)
        self.progress.setVisible(busy)
        self.cancel.setVisible(busy)

    def say(self, status: str, notes: str = "", error: bool = False) -> None:
        self.status.setStyleSheet(f"color: {UNSEEN}" if error else "font-weight: bold")
        for label, text in ((self.status, status), (self.notes, notes)):
            label.setText(text[:1].upper() + text[1:])
            label.setVisible(bool(text))
