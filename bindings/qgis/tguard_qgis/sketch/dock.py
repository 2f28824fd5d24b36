"""The dock's widgets."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsMapLayerProxyModel
from qgis.gui import QgsDockWidget, QgsMapLayerComboBox
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import (
    QCheckBox,
    QDoubleSpinBox,
    QHBoxLayout,
    QLabel,
    QProgressBar,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from ..layers import UNSEEN
from .chart import Chart


def _length(value: float, decimals: int) -> Any:
    box = QDoubleSpinBox()
    box.setRange(0, 100_000)
    box.setDecimals(decimals)
    box.setValue(value)
    box.setKeyboardTracking(False)
    return box


class Dock(QgsDockWidget):
    def __init__(self, parent: Any) -> None:
        super().__init__("Observers along a line", parent)
        self.setObjectName("tguardDock")
        self.raster = QgsMapLayerComboBox()
        self.raster.setFilters(QgsMapLayerProxyModel.Filter.RasterLayer)
        self.raster.setMinimumWidth(160)
        self.mast, self.corridor = _length(2, decimals=1), _length(0, decimals=0)
        self.corridor.setSingleStep(100)
        self.corridor.setToolTip("How far beside a line with bends the observers may stand")
        self.corridor_label = QLabel("Corridor")
        self.curvature = QCheckBox("Earth's curvature")
        self.progress = QProgressBar()
        self.progress.setMaximumWidth(120)
        self.cancel = QPushButton("Cancel")
        self.keep = QPushButton("Keep as layers")
        self.chart = Chart()
        self.status, self.notes = QLabel(), QLabel()
        for label in (self.status, self.notes):
            label.setTextFormat(Qt.TextFormat.PlainText)
            label.setWordWrap(True)

        controls = QHBoxLayout()
        for widget in (
            QLabel("Elevation"),
            self.raster,
            QLabel("Mast height"),
            self.mast,
            self.curvature,
            self.corridor_label,
            self.corridor,
        ):
            controls.addWidget(widget)
        controls.addStretch()
        for widget in (self.progress, self.cancel, self.keep):
            controls.addWidget(widget)
        body = QWidget()
        layout = QVBoxLayout(body)
        layout.setContentsMargins(6, 4, 6, 4)
        layout.addLayout(controls)
        layout.addWidget(self.status)
        layout.addWidget(self.chart, 1)
        layout.addWidget(self.notes)
        self.setWidget(body)
        self.set_busy(False)
        self.offer_corridor(False)
        self.keep.setEnabled(False)
        self.say("")

    def offer_corridor(self, offered: bool) -> None:
        self.corridor_label.setVisible(offered)
        self.corridor.setVisible(offered)

    def set_busy(self, busy: bool) -> None:
        self.progress.setValue(0)
        self.progress.setVisible(busy)
        self.cancel.setVisible(busy)

    def say(self, status: str, notes: str = "", error: bool = False) -> None:
        self.status.setStyleSheet(f"color: {UNSEEN}" if error else "font-weight: bold")
        for label, text in ((self.status, status), (self.notes, notes)):
            label.setText(text[:1].upper() + text[1:])
            label.setVisible(bool(text))
