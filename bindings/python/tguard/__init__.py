"""Places the fewest observers that see a whole elevation profile, and proves that fewer cannot."""

from ._dem import Dem
from ._errors import (
    ArgumentError,
    Error,
    FileError,
    InputError,
    InternalError,
    LimitError,
    UnsupportedError,
)
from ._jobs import Progress, discretize, export_model, solve, verify, visibility
from ._native import version as _version
from ._options import Options, ReadOptions
from ._points import CheckedGuard, CurvePoint, Point
from ._profile import Profile
from ._results import Discretization, Solution, Verification, render_all
from ._sites import Site, Sites

__version__ = _version()

__all__ = [
    "ArgumentError",
    "CheckedGuard",
    "CurvePoint",
    "Dem",
    "Discretization",
    "Error",
    "FileError",
    "InputError",
    "InternalError",
    "LimitError",
    "Options",
    "Point",
    "Profile",
    "Progress",
    "ReadOptions",
    "Site",
    "Sites",
    "Solution",
    "UnsupportedError",
    "Verification",
    "discretize",
    "export_model",
    "render_all",
    "solve",
    "verify",
    "visibility",
]
