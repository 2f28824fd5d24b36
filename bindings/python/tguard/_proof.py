"""What a solution and a network both say: how many, at what cost, and what is proved of that."""

from __future__ import annotations

from ._points import Point
from ._report import Report


class Proof(Report):
    @property
    def status(self) -> str:
        """optimal, feasible, infeasible or incomplete."""
        return str(self._fields["status"])

    @property
    def count(self) -> int:
        return int(self._fields["count"])

    @property
    def lower_bound(self) -> int:
        """Fewer new guards cannot see what these see, and fewer relays cannot join the stations."""
        return int(self._fields["lower_bound"])

    @property
    def cost(self) -> float | None:
        return self._fields.get("cost")

    @property
    def cost_lower_bound(self) -> float | None:
        return self._fields.get("cost_lower_bound")

    @property
    def stopped(self) -> str | None:
        """cancelled, time_limit, round_limit, size_limit or stalled, if the solve ended early."""
        return self._fields.get("stopped")

    @property
    def reason(self) -> str | None:
        """Why no complete cover exists, or no relays join all stations."""
        return self._fields.get("reason")

    @property
    def existing(self) -> list[Point]:
        return self._points("existing")
