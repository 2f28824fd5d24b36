"""A long call into the library, with progress and cancelling."""

from __future__ import annotations

import ctypes
import threading
from collections.abc import Callable
from typing import NamedTuple

from ._native import Handle

_CALLBACK = ctypes.CFUNCTYPE(
    ctypes.c_int32, ctypes.c_void_p, ctypes.c_double, ctypes.c_size_t, ctypes.c_size_t
)
_INTERVAL = 0.05


class Progress(NamedTuple):
    """An estimate from 0 to 1, the rounds finished, and the guards so far."""

    fraction: float
    round: int
    count: int  # type: ignore[assignment]


class Search(threading.Thread):
    """Solves on a thread of its own. ctypes swallows an exception that is raised in a callback, and
    Ctrl-C raises one wherever the main thread happens to be."""

    def __init__(self, function: str, ground: Handle, options: Handle) -> None:
        super().__init__(name="tguard", daemon=True)
        self.arguments = function, ground, options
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
