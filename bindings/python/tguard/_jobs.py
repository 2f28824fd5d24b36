"""The work that can be done on a profile or a route."""

from __future__ import annotations

import ctypes
import threading
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, NamedTuple

from . import _native
from ._errors import UnsupportedError
from ._native import Handle
from ._points import Stretch
from ._profile import Profile, as_profile
from ._results import Discretization, Solution, Verification
from ._route import Route
from ._sites import as_sites
from ._solving import Options, solving

if TYPE_CHECKING:
    from typing_extensions import Unpack

_CALLBACK = ctypes.CFUNCTYPE(
    ctypes.c_int32, ctypes.c_void_p, ctypes.c_double, ctypes.c_size_t, ctypes.c_size_t
)
_INTERVAL = 0.05


class Progress(NamedTuple):
    """An estimate from 0 to 1, the rounds finished, and the guards so far."""

    fraction: float
    round: int
    count: int  # type: ignore[assignment]


class _Search(threading.Thread):
    """Solves on a thread of its own. ctypes swallows an exception that is raised in a callback, and
    Ctrl-C raises one wherever the main thread happens to be."""

    def __init__(self, kind: str, ground: Handle, options: Handle) -> None:
        super().__init__(name="tguard", daemon=True)
        self.arguments = f"{kind}_solve", ground, options
        self.progress = Progress(0.0, 0, 0)
        self.cancelled = False
        self.done = threading.Event()
        self.outcome: Handle | BaseException = RuntimeError("the solve did not end")

    def _hear(self, _: object, fraction: float, round: int, count: int) -> int:
        self.progress = Progress(fraction, round, count)
        return self.cancelled

    def run(self) -> None:
        try:
            self.outcome = Handle("report", *self.arguments, _CALLBACK(self._hear), None)
        except BaseException as error:
            self.outcome = error
        finally:
            self.done.set()

    def finish(self, report: Callable[[Progress], object] | None) -> Handle:
        def poll() -> None:
            if report and not self.cancelled:
                answer = report(self.progress)
                self.cancelled = answer is not None and not answer

        poll()
        self.start()
        try:
            while not self.done.wait(_INTERVAL):
                poll()
        finally:
            self.cancelled = True
            self.join()
        if isinstance(self.outcome, BaseException):
            raise self.outcome
        return self.outcome


def _ground(
    source: Any, guards: Handle | None, options: Handle
) -> tuple[Profile | Route, str, Handle]:
    """A profile or a route, the name of its kind in the C ABI, and its handle."""
    if isinstance(source, Route):
        return source, "route", source._for(guards, options)
    profile = as_profile(source)
    return profile, "profile", profile._handle


def _finite(source: Any) -> Profile:
    if isinstance(source, Route):
        raise UnsupportedError("a route has no discretization: that is for profiles")
    return as_profile(source)


def solve(
    profile: Any,
    *,
    progress: Callable[[Progress], object] | None = None,
    **options: Unpack[Options],
) -> Solution:
    """Places the fewest guards that see a profile or a route, and proves that fewer cannot.

    `progress` is called on this thread, at the start and then about 20 times a second. If it
    returns False, the best cover so far is returned. Ctrl-C raises KeyboardInterrupt.
    """
    settings = solving(options)
    ground, kind, handle = _ground(profile, None, settings)
    return Solution(ground, _Search(kind, handle, settings).finish(progress))


def verify(profile: Any, solution: Any, **options: Unpack[Options]) -> Verification:
    """Finds exactly what the guards of `solution`, or any points, leave unseen."""
    arguments = as_sites(solution)._handle, solving(options)
    ground, kind, handle = _ground(profile, *arguments)
    return Verification(ground, Handle("report", f"{kind}_verify", handle, *arguments))


def discretize(profile: Any, **options: Unpack[Options]) -> Discretization:
    """The candidates and the witnesses."""
    profile = _finite(profile)
    report = Handle("report", "profile_discretize", profile._handle, solving(options))
    return Discretization(profile, report)


def export_model(profile: Any, format: str = "lp", **options: Unpack[Options]) -> str:
    """The integer program over the candidates and witnesses, in the format lp or mps."""
    arguments = (
        _finite(profile)._handle,
        solving(options),
        _native.code(format, ("lp", "mps"), "format"),
    )
    return _native.read_text(Handle("text", "profile_export_model", *arguments))


def visibility(profile: Any, observers: Any, **options: Unpack[Options]) -> list[list[Stretch]]:
    """For each of `observers`, the stretches that it sees."""
    arguments = as_sites(observers)._handle, solving(options)
    ground, kind, handle = _ground(profile, *arguments)
    views = Handle("views", f"{kind}_visibility", handle, *arguments)
    ids = [line.id for line in ground.lines] if isinstance(ground, Route) else [None]
    found = []
    for index in map(_native.size, range(_native.count("views_count", views))):
        ends = (ctypes.c_double * (2 * _native.count("views_length", views, index)))()
        _native.call("views_numbers", views, index, ends, _native.size(len(ends)))
        lines = (ctypes.c_size_t * (len(ends) // 2))()
        _native.call("views_lines", views, index, lines, _native.size(len(lines)))
        found.append(list(map(Stretch, ends[::2], ends[1::2], (ids[line] for line in lines))))
    return found
