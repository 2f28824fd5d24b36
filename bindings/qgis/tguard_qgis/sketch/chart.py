"""The profile with its towers and sight lines."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator
from typing import Any

from qgis.PyQt.QtCore import QPointF, QRectF, Qt, pyqtSignal
from qgis.PyQt.QtGui import QColor, QPainter, QPen, QPixmap, QPolygonF
from qgis.PyQt.QtWidgets import QWidget

from ..coverage import RouteCoverage
from ..layers import UNKNOWN
from ..units import METRES, Units
from .task import Plan

COLOURS = ("#0072b2", "#e69f00", "#009e73", "#8e5ea2", "#56b4e9")
_INK = "#26303a"
_HINT = "Click on the map to start a line, and right-click to end it."
# The drop at 1 m, for the library's default refraction.
_BULGE = (6 / 7) / (2 * 6_371_000)
# Sight lines are left out where towers are closer than this many pixels on average.
_CROWDED = 12
# A tower within this many pixels of the pointer is pointed at.
REACH = 9


def _ticks(low: float, high: float, count: float) -> list[float]:
    rough = (high - low) / max(count, 1)
    power = 10.0 ** math.floor(math.log10(rough))
    step = next(m * power for m in (1, 2, 5, 10) if m * power >= rough)
    return [i * step for i in range(math.ceil(low / step), math.floor(high / step) + 1)]


def _pen(colour: str, width: float, alpha: int = 255) -> Any:
    tint = QColor(colour)
    tint.setAlpha(alpha)
    return QPen(tint, width)


def nearest(pixels: list[float]) -> int | None:
    """The index of the least of these distances, if it is within reach."""
    return pixels.index(min(pixels)) if pixels and min(pixels) <= REACH else None


class Chart(QWidget):
    # The distance under the pointer, or None.
    hovered = pyqtSignal(object)
    # The index of the tower under the pointer, or None.
    picked = pyqtSignal(object)

    def __init__(self) -> None:
        super().__init__()
        self.setMouseTracking(True)
        self.setMinimumHeight(170)
        self.plan: Plan | None = None
        self.units = Units(METRES)
        self._picture: Any = None
        self._pointer: float | None = None
        self._heights = (0.0, 1.0)

    def show_plan(self, plan: Plan | None, units: Units) -> None:
        self.plan, self.units, self._picture, self._pointer = plan, units, None, None
        if plan:
            ground = zip(plan.section.distances, plan.section.elevations)
            heights = [self._raised(plan, *point) for point in ground if not math.isnan(point[1])]
            heights += [self._raised(plan, g.distance, g.elevation) for g in plan.solution.guards]
            low, high = min(heights), max(heights) + plan.options["observer_height"]
            margin = 0.08 * (high - low) or 1.0
            self._heights = low - margin, high + margin
        self.update()

    @staticmethod
    def _raised(plan: Plan, distance: float, height: float) -> float:
        """With curvature the ground is drawn bulging, so that sight lines are straight."""
        bulge = _BULGE * distance * (plan.section.distances[-1] - distance)
        return height + (bulge if plan.options["curvature"] else 0.0)

    def _frame(self) -> Any:
        return QRectF(self.rect()).adjusted(62, 8, -24, -24)

    def _y(self, height: float) -> float:
        (low, high), frame = self._heights, self._frame()
        return float(frame.bottom() - (height - low) / (high - low) * frame.height())

    def _at(self, plan: Plan, distance: float, height: float) -> Any:
        frame = self._frame()
        x = frame.left() + distance / plan.section.distances[-1] * frame.width()
        return QPointF(x, self._y(self._raised(plan, distance, height)))

    def _outlines(self, plan: Plan, start: float, end: float) -> Iterator[list[Any]]:
        """The known parts of a stretch, with about two points for each pixel."""
        samples = plan.section.samples(start, end)
        pixels = (end - start) / plan.section.distances[-1] * self.width()
        stride = int(len(samples) / (2 * pixels + 2)) + 1
        for unknown, run in itertools.groupby(samples, lambda point: math.isnan(point[1])):
            points = list(run)
            if not unknown:
                yield [self._at(plan, *point) for point in (*points[::stride], points[-1])]

    def _draw_axes(self, painter: Any, plan: Plan) -> None:
        frame, units, align = self._frame(), self.units, Qt.AlignmentFlag
        low, high = (height / units.height for height in self._heights)
        for tick in _ticks(low, high, frame.height() / 35):
            y = self._y(tick * units.height)
            painter.setPen(_pen("#e6e9ec", 1))
            painter.drawLine(QPointF(frame.left(), y), QPointF(frame.right(), y))
            painter.setPen(_pen(UNKNOWN, 1))
            box = QRectF(0, y - 10, frame.left() - 5, 20)
            painter.drawText(
                box, align.AlignRight | align.AlignVCenter, f"{tick:g} {units.height_name}"
            )
        for tick in _ticks(0, plan.section.distances[-1] / units.distance, frame.width() / 90):
            x = self._at(plan, tick * units.distance, 0).x()
            painter.drawLine(QPointF(x, frame.bottom()), QPointF(x, frame.bottom() + 4))
            box = QRectF(x - 60, frame.bottom() + 4, 120, 18)
            painter.drawText(box, align.AlignCenter, f"{tick:,.10g} {units.distance_name}")

    def _eyes(self, plan: Plan) -> list[Any]:
        mast = plan.options["observer_height"]
        return [self._at(plan, g.distance, g.elevation + mast) for g in plan.solution.guards]

    def _draw_served(self, painter: Any, plan: Plan, coverage: RouteCoverage) -> None:
        """True sight lines leave the profile, so only who serves what is drawn."""
        for part in coverage.served:
            painter.setPen(_pen(part["colour"], 2.5))
            for outline in self._outlines(plan, part["from"], part["to"]):
                painter.drawPolyline(QPolygonF(outline))

    def _draw_views(self, painter: Any, plan: Plan) -> None:
        guards, eyes = plan.solution.guards, self._eyes(plan)
        middles = [(a.distance + b.distance) / 2 for a, b in zip(guards, guards[1:])]
        homes = list(zip([-math.inf, *middles], [*middles, math.inf]))
        # Whole views go first, so that ground ends in the colour of the nearest tower seeing it.
        for near in (False, True):
            for eye, view, home, colour in zip(eyes, plan.views, homes, itertools.cycle(COLOURS)):
                for start, end in view:
                    start, end = (max(start, home[0]), min(end, home[1])) if near else (start, end)
                    for outline in self._outlines(plan, start, end) if start < end else ():
                        if near:
                            painter.setPen(_pen(colour, 1, 110))
                            painter.drawLine(eye, outline[0])
                            painter.drawLine(eye, outline[-1])
                        painter.setPen(_pen(colour, 2.5))
                        painter.drawPolyline(QPolygonF(outline))

    def _draw_guards(self, painter: Any, plan: Plan) -> None:
        guards, colours = plan.solution.guards, list(COLOURS)
        crowded = len(guards) * _CROWDED > self.width()
        if isinstance(plan.coverage, RouteCoverage):
            self._draw_served(painter, plan, plan.coverage)
            colours = plan.coverage.colours
        elif not crowded:
            self._draw_views(painter, plan)
        for guard, eye, colour in zip(guards, self._eyes(plan), itertools.cycle(colours)):
            painter.setPen(_pen(_INK, 0.5 if crowded else 1.3))
            painter.setBrush(QColor(colour))
            painter.drawLine(self._at(plan, guard.distance, guard.elevation), eye)
            painter.drawEllipse(eye, *(2.0, 2.0) if crowded else (4.0, 4.0))

    def _draw(self) -> Any:
        ratio = self.devicePixelRatioF()
        picture = QPixmap(self.size() * ratio)
        picture.setDevicePixelRatio(ratio)
        picture.fill(QColor("white"))
        painter, plan = QPainter(picture), self.plan
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(_pen(UNKNOWN, 1))
        if plan is None:
            painter.drawText(QRectF(self.rect()), Qt.AlignmentFlag.AlignCenter, _HINT)
        else:
            self._draw_axes(painter, plan)
            bottom = self._frame().bottom()
            painter.setBrush(QColor("#e9e4d8"))
            for outline in self._outlines(plan, 0.0, plan.section.distances[-1]):
                feet = QPointF(outline[-1].x(), bottom), QPointF(outline[0].x(), bottom)
                painter.drawPolygon(QPolygonF([*outline, *feet]))
            self._draw_guards(painter, plan)
        painter.end()
        return picture

    def paintEvent(self, event: Any) -> None:
        if self._picture is None:
            self._picture = self._draw()
        painter = QPainter(self)
        painter.drawPixmap(0, 0, self._picture)
        if self.plan and self._pointer is not None:
            frame, units = self._frame(), self.units
            x = self._at(self.plan, self._pointer, 0).x()
            elevation = self.plan.section.locate(self._pointer)[2] / units.height
            height = "unknown" if math.isnan(elevation) else f"{elevation:,.1f} {units.height_name}"
            along = f"{self._pointer / units.distance:,.{0 if units.distance < 10 else 2}f}"
            label = f" {along} {units.distance_name}, {height} "
            width = painter.fontMetrics().horizontalAdvance(label)
            box = QRectF(min(x + 2, self.width() - width), frame.bottom() - 20, width, 18)
            painter.setPen(_pen(_INK, 1))
            painter.drawLine(QPointF(x, frame.top()), QPointF(x, frame.bottom()))
            painter.fillRect(box, QColor("white"))
            painter.drawText(box, Qt.AlignmentFlag.AlignCenter, label)
        painter.end()

    def resizeEvent(self, event: Any) -> None:
        self._picture = None

    def _point_at(self, distance: float | None) -> None:
        self._pointer = distance
        self.hovered.emit(distance)
        self.update()

    def mouseMoveEvent(self, event: Any) -> None:
        share = (event.pos().x() - self._frame().left()) / self._frame().width()
        self._point_at(
            share * self.plan.section.distances[-1] if self.plan and 0 <= share <= 1 else None
        )
        gaps = (
            [abs(eye.x() - event.pos().x()) for eye in self._eyes(self.plan)] if self.plan else []
        )
        self.picked.emit(nearest(gaps))

    def leaveEvent(self, event: Any) -> None:
        self.picked.emit(None)
        self._point_at(None)
