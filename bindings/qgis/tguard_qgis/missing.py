"""Stands in for the plugin when the library cannot be loaded, and says how to get it."""

from __future__ import annotations

import html
from typing import Any

from qgis.core import Qgis, QgsMessageLog
from qgis.PyQt.QtWidgets import QMessageBox

from .compat import QAction

ADVICE = (
    "The tguard plugin needs the Python package tguard. Install its wheel into the Python that "
    "QGIS uses, with: python3 -m pip install --user tguard-*.whl (on Windows, in the OSGeo4W "
    "Shell), and restart QGIS. Or install the plugin's zip for your platform, which contains it."
)


class Missing:
    def __init__(self, iface: Any, cause: str) -> None:
        self.iface = iface
        self.message = f"{ADVICE} ({cause})"
        self.action: Any = None

    def initProcessing(self) -> None:
        QgsMessageLog.logMessage(self.message, "tguard", Qgis.MessageLevel.Critical)

    def initGui(self) -> None:
        self.initProcessing()
        self.iface.messageBar().pushWarning("tguard", html.escape(self.message))
        self.action = QAction("How to finish installing tguard")
        self.action.triggered.connect(self.explain)
        self.iface.addPluginToMenu("&tguard", self.action)

    def explain(self) -> None:
        QMessageBox.information(self.iface.mainWindow(), "tguard", self.message)

    def unload(self) -> None:
        if self.action:
            self.iface.removePluginMenu("&tguard", self.action)
            self.action = None
