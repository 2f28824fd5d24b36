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


class Dock(QgsDockWidget):
    def __init__(self, parent: Any) -> None:
        super().__init__("Observers along a line", parent)
        self.setObjectName("tguardDock")
        self.raster = QgsMapLayerComboBox()
        self.raster.setFilters(QgsMapLayerProxyModel.Filter.RasterLayer)
        self.raster.setMinimumWidth(160)
        self.mast = QDoubleSpinBox()
        self.mast.setRange(0, 100_000)
        self.mast.setDecimals(1)
        self.mast.setValue(2)
        self.mast.setKeyboardTracking(False)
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
        self.keep.setEnabled(False)
        self.say("")

    def set_busy(self, busy: bool) -> None:
        self.progress.setValue(0)
        self.progress.setVisible(busy)
        self.cancel.setVisible(busy)

    def say(self, status: str, notes: str = "", error: bool = False) -> None:
        self.status.setStyleSheet(f"color: {UNSEEN}" if error else "font-weight: bold")
        for label, text in ((self.status, status), (self.notes, notes)):
            label.setText(text[:1].upper() + text[1:])
            label.setVisible(bool(text))
