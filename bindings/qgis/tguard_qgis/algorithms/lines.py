"""Algorithms whose input is lines: each by itself, or all as one route."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any

from qgis.core import QgsGeometry

from .. import geojson
from ..compat import attribute
from ..cutting import Line, straight_parts, vertices
from ..library import tguard
from ..section import Section
from .base import Algorithm, plain
from .parameters import LINES

_HELP = """<p>Heights come from the elevation model or, without one, from the lines' own Z. With \
sight along the profile, each line and each part of a line is taken by itself, so keep it \
straight.</p>"""


class LinesAlgorithm(Algorithm):
    def shortHelpString(self) -> str:
        return super().shortHelpString() + _HELP

    def add_lines(self) -> None:
        self.add_source("INPUT", "Lines", LINES, required=True)
        self.add_model("Elevation model (leave empty to use the lines' Z)", optional=True)

    def add_sampling(self) -> None:
        self.add_field("ID_FIELD", "Line id field", "INPUT", numeric=False)
        self.add_reading()
        self.add_length("STEP", "Sample spacing (not set: every cell)", None, True)

    def read_lines(self) -> None:
        """Takes each part of each line, under an id of its own."""
        self.lines: list[Line] = []
        self.shapes: dict[str, QgsGeometry] = {}
        self.failures: list[tuple[str, str]] = []
        field = self.text("ID_FIELD")
        taken = set()
        for feature in self.features():
            name = attribute(feature, field)
            name = str(feature.id() if name is None else name)
            name = f"{name}#{feature.id()}" if name in taken else name
            taken.add(name)
            self._add_parts(name, feature)
        if not self.lines:
            raise tguard.InputError("there are no lines: check the layer and its selection")

    def _add_parts(self, name: str, feature: Any) -> None:
        parts = straight_parts(feature.geometry())
        if not parts:
            self.warn(f"Line {name} has no geometry.")
        attributes = geojson.attributes(feature)
        for index, part in enumerate(parts, 1):
            id = f"{name}.{index}" if len(parts) > 1 else name
            self.lines.append(Line(id, vertices(part), attributes))
            self.shapes[id] = part

    def each_section(self, work: Callable[[Section], Iterable[str]]) -> None:
        """Calls `work`, which returns warnings, for every line. A bad line loses no other."""
        cutter = self.cutter()
        self.jobs = len(self.lines)
        for index, line in enumerate(self.lines):
            self.done = index
            if not self.advance(0.0):
                return
            try:
                for warning in work(cutter.cut(line)):
                    self.warn(f"Line {line.id}: {warning}")
            except tguard.Error as error:
                message = str(error).removeprefix(f'line "{line.id}": ')
                if len(self.failures) + 1 == len(self.lines):
                    raise tguard.Error(f"Line {line.id}: {message}") from None
                self.failures.append((line.id, message))
                self.feedback.reportError(plain(f"Line {line.id}: {message}"))
        self.feedback.setProgress(100)
