"""The row of the dock that holds the settings of one mode."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from qgis.PyQt.QtCore import pyqtSignal
from qgis.PyQt.QtWidgets import QCheckBox, QDoubleSpinBox, QHBoxLayout, QLabel, QWidget

from ..units import Units


@dataclass(frozen=True)
class _Number:
    label: str
    decimals: int
    step: float
    most: float
    # The suffix, and the size of that unit for the library. A length has the project's unit.
    unit: tuple[str, float] | None = None
    # What 0 reads as, if it leaves the option out.
    unset: str = ""
    tip: str = ""
    least: float = 0.0


_NUMBERS = {
    "observer_height": _Number("Mast height", 1, 1, 100_000),
    "target_height": _Number("Target height", 1, 1, 100_000),
    "corridor": _Number("Corridor", 0, 100, 100_000, tip="How far beside the line masts may stand"),
    "max_range": _Number("Range", 0, 500, 10_000_000, unset="any"),
    "min_share": _Number("See at least", 1, 5, 100, (" %", 0.01), least=0.1),
    "budget": _Number("Budget", 0, 1, 10_000, ("", 1), "none", tip="The most observers"),
    "frequency": _Number("Frequency", 1, 100, 1_000_000, (" MHz", 1e6), "sight only"),
}
_FLAGS = {"curvature": "Earth's curvature"}


class Settings(QWidget):
    changed = pyqtSignal()

    def __init__(self, starts: dict[str, float], units: Units) -> None:
        """`starts` are in metres, or in the unit of their box."""
        super().__init__()
        self.units = units
        self.boxes: dict[str, Any] = {}
        self._labels: dict[str, Any] = {}
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        for name, start in starts.items():
            if name in _FLAGS:
                self.boxes[name] = self._check_box(_FLAGS[name], bool(start))
            else:
                self._labels[name] = QLabel(_NUMBERS[name].label)
                row.addWidget(self._labels[name])
                self.boxes[name] = self._spin_box(_NUMBERS[name], start)
            row.addWidget(self.boxes[name])
        row.addStretch()

    def _check_box(self, label: str, checked: bool) -> Any:
        box = QCheckBox(label)
        box.setChecked(checked)
        box.toggled.connect(self.changed)
        return box

    def _spin_box(self, number: _Number, start: float) -> Any:
        box = QDoubleSpinBox()
        box.setRange(number.least, number.most)
        box.setDecimals(number.decimals)
        box.setSingleStep(number.step)
        box.setSpecialValueText(number.unset)
        box.setToolTip(number.tip)
        box.setKeyboardTracking(False)
        box.setSuffix(number.unit[0] if number.unit else f" {self.units.height_name}")
        box.setValue(start if number.unit else start / self.units.height)
        box.valueChanged.connect(self.changed)
        return box

    def follow(self, units: Units) -> None:
        """Shows the same lengths in other units."""
        for name, box in self.boxes.items():
            if name in _NUMBERS and _NUMBERS[name].unit is None:
                box.blockSignals(True)
                box.setSuffix(f" {units.height_name}")
                box.setValue(box.value() * self.units.height / units.height)
                box.blockSignals(False)
        self.units = units

    def hide_only(self, names: set[str]) -> None:
        for widgets in (self.boxes, self._labels):
            for name, widget in widgets.items():
                widget.setVisible(name not in names)

    def _value(self, name: str) -> float | None:
        box = self.boxes[name]
        if name in _FLAGS:
            return bool(box.isChecked())
        number = _NUMBERS[name]
        if number.unset and box.value() == 0:
            return None
        size = number.unit[1] if number.unit else self.units.height
        return float(round(box.value() * size, 9))

    def options(self) -> dict[str, Any]:
        return {name: self._value(name) for name in self.boxes}
