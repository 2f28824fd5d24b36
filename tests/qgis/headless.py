"""QGIS without a window, in this process. qgis_process takes seconds to start for each run."""

import sys
from pathlib import Path
from zipfile import ZipFile

from qgis.core import (
    QgsApplication,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProject,
    QgsUnitTypes,
)


class Log(QgsProcessingFeedback):
    def __init__(self):
        super().__init__()
        self.rows = {"info": [], "warning": [], "errors": []}

    def pushInfo(self, text):
        self.rows["info"].append(text)

    def pushWarning(self, text):
        self.rows["warning"].append(text)

    def reportError(self, text, fatal=False):
        self.rows["errors"].append(text)


class Headless:
    def __init__(self, folder, archive):
        with ZipFile(archive) as plugin:
            plugin.extractall(folder)
        sys.path.append(str(folder))
        self.application = QgsApplication([], False, str(folder))
        self.application.initQgis()
        from tguard_qgis import classFactory

        self.plugin = classFactory(None)
        self.plugin.initProcessing()

    def _run(self, name, parameters, unit, log):
        algorithm = QgsApplication.processingRegistry().createAlgorithmById(f"tguard:{name}")
        assert {*parameters} <= {known.name() for known in algorithm.parameterDefinitions()}
        values = {k: str(v) if isinstance(v, Path) else v for k, v in parameters.items()}
        context = QgsProcessingContext()
        context.setProject(QgsProject.instance())
        context.setDistanceUnit(QgsUnitTypes.decodeDistanceUnit(unit)[0])
        valid, fault = algorithm.checkParameterValues(values, context)
        assert valid, fault
        return algorithm.run(values, context, log)

    def process(self, name, unit="meters", **parameters):
        """What `qgis_process --json` prints."""
        log = Log()
        results, succeeded = self._run(name, parameters, unit, log)
        assert succeeded, log.rows
        return {"results": results, "log": log.rows}

    def refusal(self, name, **parameters):
        log = Log()
        _, succeeded = self._run(name, parameters, "meters", log)
        errors = "\n".join(log.rows["errors"])
        assert not succeeded and "Traceback" not in errors, errors
        return errors
