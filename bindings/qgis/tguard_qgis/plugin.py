"""What the plugin adds to QGIS, and takes away again."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsApplication, QgsProcessingProvider

from .algorithms.candidates import CandidatesAndWitnesses
from .algorithms.check import CheckObservers
from .algorithms.extract import ExtractProfile
from .algorithms.link import LinkStations
from .algorithms.place import PlaceObservers
from .algorithms.region import CoverRegion
from .compat import QAction, icon

_ALGORITHMS = (
    PlaceObservers,
    CheckObservers,
    CoverRegion,
    LinkStations,
    ExtractProfile,
    CandidatesAndWitnesses,
)


class Provider(QgsProcessingProvider):
    def id(self) -> str:
        return "tguard"

    def name(self) -> str:
        return "tguard"

    def icon(self) -> Any:
        return icon()

    def loadAlgorithms(self) -> None:
        for algorithm in _ALGORITHMS:
            self.addAlgorithm(algorithm())


class Plugin:
    def __init__(self, iface: Any) -> None:
        self.iface = iface
        self.provider: Provider | None = None
        self.action: Any = None
        self.session: Any = None

    def initProcessing(self) -> None:
        if self.provider is None:
            self.provider = Provider()
            QgsApplication.processingRegistry().addProvider(self.provider)

    def initGui(self) -> None:
        # qgis_process has no window, and so never imports the widgets.
        from .sketch.session import Session

        self.initProcessing()
        self.action = QAction(icon(), "Draw a line, a region or a link")
        self.action.setObjectName("tguardDrawAction")
        self.action.setCheckable(True)
        self.session = Session(self.iface, self.action)
        self.iface.addToolBarIcon(self.action)
        self.iface.addPluginToMenu("&tguard", self.action)

    def unload(self) -> None:
        if self.session:
            self.session.close()
            self.iface.removePluginMenu("&tguard", self.action)
            self.iface.removeToolBarIcon(self.action)
            self.action.deleteLater()
        if self.provider:
            QgsApplication.processingRegistry().removeProvider("tguard")
        self.provider = self.action = self.session = None
