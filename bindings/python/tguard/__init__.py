"""Places the fewest observers that see a route, a region or a profile, and proves it."""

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
from ._jobs import discretize, export_model, link, solve, verify, viewshed, visibility
from ._native import version as _version
from ._network import Link, Network
from ._options import ReadOptions
from ._points import CheckedGuard, CurvePoint, Point, Stretch
from ._profile import Profile
from ._raster import Raster
from ._region import Region
from ._results import Discretization, Solution, Verification, render_all, write_all
from ._route import Route
from ._search import Progress
from ._sites import Site, Sites
from ._solving import Options
from ._stations import Stations
from ._viewshed import Viewshed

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
    "Link",
    "Network",
    "Options",
    "Point",
    "Profile",
    "Progress",
    "Raster",
    "ReadOptions",
    "Region",
    "Route",
    "Site",
    "Sites",
    "Solution",
    "Stations",
    "Stretch",
    "UnsupportedError",
    "Verification",
    "Viewshed",
    "discretize",
    "export_model",
    "link",
    "render_all",
    "solve",
    "verify",
    "viewshed",
    "visibility",
    "write_all",
]
