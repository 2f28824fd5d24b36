"""The widget that shows a plan's figures side by side, and follows the pointer."""

from __future__ import annotations

from typing import Any

from qgis.PyQt.QtCore import QPointF, QRectF, Qt, pyqtSignal
from qgis.PyQt.QtGui import QColor, QPainter, QPixmap
from qgis.PyQt.QtWidgets import QWidget

from ..styles import INK, UNKNOWN
from .figure import Figure, pen


class Chart(QWidget):
    # The point of the map under the pointer, or None.
    hovered = pyqtSignal(object)
    # The index of the tower under the pointer, or None.
    picked = pyqtSignal(object)

    def __init__(self) -> None:
        super().__init__()
        self.setMouseTracking(True)
        self.setMinimumHeight(170)
        self.figures: list[Figure] = []
        self.hint = ""
        self._picture: Any = None
        self._pointer: tuple[Figure, float] | None = None

    def show_figures(self, figures: list[Figure], hint: str) -> None:
        """The `hint` is shown if there are none."""
        self.figures = figures
        self.hint = hint
        self._pointer = None
        self._lay_out()
        self.update()

    def _lay_out(self) -> None:
        self._picture = None
        for index, figure in enumerate(self.figures):
            width = self.width() / len(self.figures)
            figure.fit(QRectF(index * width, 0, width, self.height()))

    def _draw(self) -> Any:
        ratio = self.devicePixelRatioF()
        picture = QPixmap(self.size() * ratio)
        picture.setDevicePixelRatio(ratio)
        picture.fill(QColor("white"))
        painter = QPainter(picture)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(pen(UNKNOWN, 1))
        if not self.figures:
            painter.drawText(QRectF(self.rect()), Qt.AlignmentFlag.AlignCenter, self.hint)
        for figure in self.figures:
            figure.draw_axes(painter)
            figure.draw(painter)
        painter.end()
        return picture

    def _draw_pointer(self, painter: Any, figure: Figure, value: float) -> None:
        frame = figure.frame
        x = figure.at(value, 0).x()
        label = f" {figure.reading(value)} "
        width = painter.fontMetrics().horizontalAdvance(label)
        box = QRectF(min(x + 2, self.width() - width), frame.bottom() - 20, width, 18)
        painter.setPen(pen(INK, 1))
        painter.drawLine(QPointF(x, frame.top()), QPointF(x, frame.bottom()))
        painter.fillRect(box, QColor("white"))
        painter.drawText(box, Qt.AlignmentFlag.AlignCenter, label)

    def paintEvent(self, event: Any) -> None:
        if self._picture is None:
            self._picture = self._draw()
        painter = QPainter(self)
        painter.drawPixmap(0, 0, self._picture)
        if self._pointer:
            self._draw_pointer(painter, *self._pointer)
        painter.end()

    def resizeEvent(self, event: Any) -> None:
        self._lay_out()

    def _point_at(self, pixel: float) -> None:
        self._pointer = None
        place = None
        tower = None
        for figure in self.figures:
            value = figure.under(pixel)
            if value is not None:
                self._pointer = figure, value
                place = figure.place(value)
            if tower is None:
                tower = figure.tower_at(pixel)
        self.hovered.emit(place)
        self.picked.emit(tower)
        self.update()

    def mouseMoveEvent(self, event: Any) -> None:
        self._point_at(event.pos().x())

    def leaveEvent(self, event: Any) -> None:
        self._point_at(-1.0)
