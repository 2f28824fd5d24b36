"""The shares of a region that are seen: by each number of observers, and by each observer."""

from __future__ import annotations

from typing import Any

from qgis.PyQt.QtCore import QRectF, Qt
from qgis.PyQt.QtGui import QColor, QPolygonF

from .. import records
from ..library import tguard
from ..region import RegionCoverage
from ..styles import TOWER, UNKNOWN
from .figure import Axis, Figure, pen, tint


def _counts(low: float, high: float) -> Axis:
    return Axis(low, high, 1, "", least_step=1)


def _shares(most: float) -> Axis:
    return Axis(0, most, 0.01, "%")


class CurveFigure(Figure):
    def __init__(self, solution: tguard.Solution) -> None:
        self.curve = solution.curve
        self.bounds = records.share_bounds(solution)
        title = "Seen with so many observers. Dashed: the proved most"
        super().__init__(_counts(0, max(self.curve[-1].count, 1)), _shares(1), title)

    def draw(self, painter: Any) -> None:
        found = [self.at(point.count, point.share) for point in self.curve]
        bounds = [self.at(point.count, bound) for point, bound in zip(self.curve, self.bounds)]
        painter.setPen(pen(TOWER, 2))
        painter.setBrush(QColor(TOWER))
        painter.drawPolyline(QPolygonF(found))
        for point in found:
            painter.drawEllipse(point, 2.0, 2.0)
        dashed = pen(UNKNOWN, 1.3)
        dashed.setStyle(Qt.PenStyle.DashLine)
        painter.setPen(dashed)
        painter.drawPolyline(QPolygonF(bounds))

    def reading(self, x: float) -> str:
        point, bound = min(zip(self.curve, self.bounds), key=lambda pair: abs(pair[0].count - x))
        return f"{point.count} see {point.share:.1%}, and at most {bound:.1%}"


class ViewsFigure(Figure):
    def __init__(self, coverage: RegionCoverage) -> None:
        self.colours = coverage.colours
        cells = max(coverage.cells(), 1)
        self.shares = [
            [count / cells for count in coverage.seen_by(index)]
            for index in range(len(self.colours))
        ]
        most = max((seen for seen, _ in self.shares), default=0) or 1
        title = "Seen by each observer. Dark: by it alone"
        super().__init__(_counts(0.5, max(len(self.shares), 1) + 0.5), _shares(most), title)

    def draw(self, painter: Any) -> None:
        for number, (shares, colour) in enumerate(zip(self.shares, self.colours), 1):
            for share, alpha in zip(shares, (90, 255)):
                bar = QRectF(self.at(number - 0.4, share), self.at(number + 0.4, 0))
                painter.fillRect(bar, tint(colour, alpha))

    def _index(self, x: float | None) -> int | None:
        if x is None or not 1 <= round(x) <= len(self.shares):
            return None
        return round(x) - 1

    def reading(self, x: float) -> str:
        index = self._index(x)
        if index is None:
            return ""
        seen, alone = self.shares[index]
        return f"{index + 1} sees {seen:.1%}, and {alone:.1%} alone"

    def tower_at(self, pixel: float) -> int | None:
        return self._index(self.under(pixel))
