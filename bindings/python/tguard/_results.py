"""Results. They are immutable, can be pickled, and draw themselves in a notebook."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any

from . import _native
from ._native import FilePath, Handle
from ._points import CheckedGuard, CurvePoint, Point, Stretch
from ._profile import Profile
from ._proof import Proof
from ._region import Region
from ._report import Report, file_format, format_code, stretches
from ._route import Route
from ._sites import Sites
from ._viewshed import Viewshed


class _Result(Report):
    def __init__(self, profile: Profile | Route | Region, report: Handle) -> None:
        self._ground = profile
        self._report = report
        self.route = profile if isinstance(profile, Route) else None
        self.region = profile if isinstance(profile, Region) else None

    @property
    def profile(self) -> Profile | Any:
        """What this is about: for a route its first line, and for a region None."""
        if self.region:
            return None
        return self._ground if self.route is None else self.route.lines[0]

    @classmethod
    def from_json(cls, profile: Profile | Route | Region, json: str) -> Any:
        """Restores a result about a profile, a route or a region from its JSON form."""
        if isinstance(profile, Profile):
            maker = "report_from_json"
            ground = profile._handle
        else:
            maker = f"report_from_{profile._kind}_json"
            ground = profile._for(Sites.parse(json)._handle, None)
        result = cls(profile, Handle("report", maker, ground, *_native.data(json)))
        if result._fields["kind"] != cls.__name__.lower():
            raise TypeError(f"this is a {result._fields['kind']}, not a {cls.__name__}")
        return result

    @property
    def unseen(self) -> list[Stretch]:
        """What must be seen and is not. On a region, each is a range of numbers of cells."""
        return stretches(self._fields["unseen"])

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self).from_json, (self._ground, self.render("json"))


class _Coverage(_Result):
    @property
    def complete(self) -> bool:
        """Whether everything that must be seen is."""
        return not self._fields["unseen"]

    @property
    def share(self) -> float:
        """The share that is seen of all that must be."""
        return float(self._fields["share"])

    @property
    def true_share(self) -> float | None:
        """For a profile that bends over a model, the share that is seen with true sight."""
        return self._fields.get("true_share")

    @property
    def unseen_targets(self) -> list[Point]:
        return self._points("unseen_targets")

    def viewshed(self) -> Viewshed:
        """On a region, how many of the guards and existing observers see each cell."""
        handle = Handle("viewshed", "report_viewshed", self._report)
        return Viewshed(handle, (type(self).viewshed, (self,)))


class Solution(_Coverage, Proof):
    """Guards, and what is proved of them."""

    @cached_property
    def guards(self) -> list[Point]:
        """The new guards, in order of distance."""
        return self._points("guards")

    @property
    def witnesses(self) -> list[Point]:
        """With `witnesses=True`, points that already need as much as the bound says."""
        return self._points("witnesses")

    @property
    def alternative_places(self) -> list[list[tuple[float, float]]]:
        """On a route, for each guard, the (x, y) of the other places that would do as well."""
        return [
            [(x, y) for x, y in places] for places in self._fields.get("alternative_places", [])
        ]

    @property
    def swap_size(self) -> int | None:
        """The largest swap that the local search tried."""
        return self._fields.get("swap_size")

    @property
    def rounds(self) -> int:
        return int(self._fields["rounds"])

    @property
    def min_share(self) -> float | None:
        """The share that was asked for, if one was."""
        return self._fields.get("min_share")

    @property
    def count_for_95(self) -> int | None:
        """For a complete cover of a region, how few of its guards see 95%."""
        return self._fields.get("count_for_95")

    @property
    def curve(self) -> list[CurvePoint]:
        """With a budget or a share, the coverage for 0, 1, 2, ... guards."""
        return [CurvePoint(**fields) for fields in self._fields.get("curve", [])]


class Verification(_Coverage):
    """What given guards leave unseen."""

    @cached_property
    def guards(self) -> list[CheckedGuard]:
        """The guards in the order given, then the existing observers."""
        return [
            CheckedGuard._read({**fields, "alone": tuple(stretches(fields["alone"]))})
            for fields in self._fields["guards"]
        ]

    @property
    def unseen_exact(self) -> list[tuple[Fraction, Fraction]]:
        return [(Fraction(start), Fraction(end)) for start, end in self._fields["unseen_exact"]]

    @property
    def violations(self) -> list[str]:
        """The rules that the guards break: forbidden ground, allowed places and the budget."""
        return list(self._fields["violations"])


class Discretization(_Result):
    """A finite problem with the same optimum."""

    @cached_property
    def candidates(self) -> list[Point]:
        return self._points("candidates")

    @cached_property
    def witnesses(self) -> list[Point]:
        return self._points("witnesses")


def render_all(reports: Sequence[Report], format: str) -> str:
    """Several profiles or results as one document."""
    handles = _native.handles([report._report for report in reports])
    return _native.text("report_render_all", *handles, format_code(format))


def write_all(reports: Sequence[Report], path: FilePath, format: str | None = None) -> None:
    """Writes several profiles or results to one file, as their `write` does."""
    handles = _native.handles([report._report for report in reports])
    _native.call("report_write_all", *handles, _native.path(path), file_format(path, format))
