"""One panel of the dock's chart: its axes, and what every kind of panel draws with."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from qgis.PyQt.QtCore import QPointF, QRectF, Qt
from qgis.PyQt.QtGui import QColor, QPen, QPolygonF

from ..styles import INK, UNKNOWN

EARTH_RADIUS = 6_371_000
# A tower within this many pixels of the pointer is pointed at.
_REACH = 9
_ALIGN = Qt.AlignmentFlag


def tint(colour: str, alpha: int = 255) -> Any:
    made = QColor(colour)
    made.setAlpha(alpha)
    return made


def pen(colour: str, width: float, alpha: int = 255) -> Any:
    return QPen(tint(colour, alpha), width)


def nearest(pixels: list[float]) -> int | None:
    """The index of the least of these distances, if it is within reach."""
    return pixels.index(min(pixels)) if pixels and min(pixels) <= _REACH else None


@dataclass(frozen=True)
class Axis:
    low: float
    high: float
    # A tick is named in a unit of this size.
    unit: float
    unit_name: str
    # Ticks are at least so many units apart.
    least_step: float = 0.0

    @classmethod
    def around(cls, values: Sequence[float], unit: float, unit_name: str) -> Axis:
        """It leaves room on top for the numbers of towers."""
        span = (max(values) - min(values)) or 10.0
        return cls(min(values) - 0.06 * span, max(values) + 0.16 * span, unit, unit_name)

    def share(self, value: float) -> float:
        return (value - self.low) / (self.high - self.low)

    def ticks(self, count: float) -> list[float]:
        rough = max((self.high - self.low) / self.unit / max(count, 1), self.least_step)
        power = 10.0 ** math.floor(math.log10(rough))
        step = self.unit * next(m * power for m in (1, 2, 5, 10) if m * power >= rough)
        first = math.ceil(self.low / step)
        return [i * step for i in range(first, math.floor(self.high / step + 1e-9) + 1)]

    def tick_name(self, value: float) -> str:
        return f"{value / self.unit:,.10g} {self.unit_name}".strip()

    def reading(self, value: float, decimals: int) -> str:
        return f"{value / self.unit:,.{decimals}f} {self.unit_name}"


class Figure:
    def __init__(self, across: Axis, up: Axis, title: str = "") -> None:
        self.across = across
        self.up = up
        self.title = title
        self.frame = QRectF()

    def fit(self, box: Any) -> None:
        self.frame = box.adjusted(62, 20 if self.title else 8, -24, -24)

    def at(self, x: float, y: float) -> Any:
        return QPointF(
            self.frame.left() + self.across.share(x) * self.frame.width(),
            self.frame.bottom() - self.up.share(y) * self.frame.height(),
        )

    def under(self, pixel: float) -> float | None:
        """The value across at a pixel of the chart, if that is in this figure."""
        share = (pixel - self.frame.left()) / max(self.frame.width(), 1)
        if not 0 <= share <= 1:
            return None
        return float(self.across.low + share * (self.across.high - self.across.low))

    def draw(self, painter: Any) -> None:
        raise NotImplementedError

    def reading(self, x: float) -> str:
        """What the pointer says at `x`."""
        raise NotImplementedError

    def place(self, x: float) -> Any:
        """The point of the map that `x` stands for, in the plan's CRS, or None."""
        return None

    def tower_at(self, pixel: float) -> int | None:
        return None

    def draw_axes(self, painter: Any) -> None:
        frame = self.frame
        for tick in self.up.ticks(frame.height() / 35):
            y = self.at(0, tick).y()
            painter.setPen(pen("#e6e9ec", 1))
            painter.drawLine(QPointF(frame.left(), y), QPointF(frame.right(), y))
            painter.setPen(pen(UNKNOWN, 1))
            box = QRectF(frame.left() - 62, y - 10, 57, 20)
            painter.drawText(box, _ALIGN.AlignRight | _ALIGN.AlignVCenter, self.up.tick_name(tick))
        for tick in self.across.ticks(frame.width() / 90):
            x = self.at(tick, 0).x()
            painter.drawLine(QPointF(x, frame.bottom()), QPointF(x, frame.bottom() + 4))
            box = QRectF(x - 60, frame.bottom() + 4, 120, 18)
            painter.drawText(box, _ALIGN.AlignCenter, self.across.tick_name(tick))
        painter.setPen(pen(INK, 1))
        painter.drawText(QPointF(frame.left(), frame.top() - 6), self.title)

    def outlines(self, samples: Sequence[tuple[float, float]]) -> Iterator[list[Any]]:
        """The known parts of some ground, with about two points for each pixel."""
        pixels = self.at(samples[-1][0], 0).x() - self.at(samples[0][0], 0).x()
        stride = int(len(samples) / (2 * pixels + 2)) + 1
        for unknown, run in itertools.groupby(samples, lambda point: math.isnan(point[1])):
            points = list(run)
            if not unknown:
                yield [self.at(*point) for point in (*points[::stride], points[-1])]

    def draw_ground(self, painter: Any, samples: Sequence[tuple[float, float]]) -> None:
        bottom = self.frame.bottom()
        painter.setPen(pen(UNKNOWN, 1))
        painter.setBrush(QColor("#e9e4d8"))
        for outline in self.outlines(samples):
            feet = QPointF(outline[-1].x(), bottom), QPointF(outline[0].x(), bottom)
            painter.drawPolygon(QPolygonF([*outline, *feet]))

    def draw_tower(self, painter: Any, foot: Any, top: Any, colour: str, small: bool) -> None:
        radius = 2.0 if small else 4.0
        painter.setPen(pen(INK, 0.5 if small else 1.3))
        painter.setBrush(QColor(colour))
        painter.drawLine(foot, top)
        painter.drawEllipse(top, radius, radius)

    def draw_numbers(self, painter: Any, tops: dict[int, Any]) -> None:
        """Each above its tower, and higher up where it would cover an earlier one."""
        painter.setPen(pen(INK, 1))
        taken: list[Any] = []
        for number, top in tops.items():
            width = painter.fontMetrics().horizontalAdvance(str(number)) + 4
            box = QRectF(top.x() - width / 2, top.y() - 19, width, 12)
            while any(box.intersects(other) for other in taken):
                box.translate(0, -2)
            painter.drawText(box, _ALIGN.AlignCenter, str(number))
            taken.append(box)

    def along(self, distance: float, elevation: float) -> str:
        """The reading on a cross section."""
        height = "unknown" if math.isnan(elevation) else self.up.reading(elevation, 1)
        return f"{self.across.reading(distance, 0 if self.across.unit < 10 else 2)}, {height}"
