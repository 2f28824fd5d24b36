"""Plain rays over the sample model, which share no code with tguard.

A point is a column, a row and a height, with the centres of cells at whole numbers.
"""

import numpy
from osgeo import gdal
from support import MODEL

RADIUS = 6_371_000
# Twice the tolerance of true sight.
SLACK = 0.002

_file = gdal.Open(str(MODEL))
HEIGHTS = _file.ReadAsArray().astype(float)
WEST, CELL, _, NORTH, _, _ = _file.GetGeoTransform()


def _ground(columns, rows):
    left = numpy.clip(numpy.floor(columns).astype(int), 0, HEIGHTS.shape[1] - 2)
    top = numpy.clip(numpy.floor(rows).astype(int), 0, HEIGHTS.shape[0] - 2)
    across = columns - left
    upper = HEIGHTS[top, left] * (1 - across) + HEIGHTS[top, left + 1] * across
    lower = HEIGHTS[top + 1, left] * (1 - across) + HEIGHTS[top + 1, left + 1] * across
    return upper + (rows - top) * (lower - upper)


def above(places, height):
    """The points so high above longitudes and latitudes."""
    longitudes, latitudes = numpy.array(places, float).T
    columns = (longitudes - WEST) / CELL - 0.5
    rows = (NORTH - latitudes) / CELL - 0.5
    return numpy.c_[columns, rows, _ground(columns, rows) + height]


def _metres(a, b):
    """Across the WGS 84 ellipsoid, by its radii at the middle."""
    latitude = numpy.radians(NORTH - CELL * ((a[:, 1] + b[:, 1]) / 2 + 0.5))
    squash = 1 - 0.00669438 * numpy.sin(latitude) ** 2
    east = 6_378_137 / squash**0.5 * numpy.cos(latitude) * (a[:, 0] - b[:, 0])
    north = 6_335_439 / squash**1.5 * (a[:, 1] - b[:, 1])
    return numpy.radians(CELL) * numpy.hypot(east, north)


def room(eyes, targets, refraction=None, zone=0.0):
    """For each pair, the least metres by which the ray clears the rows and columns that it crosses.

    It must also clear `zone` times the root of d1 * d2 / d.
    """
    lengths = _metres(eyes, targets)
    drops = 0 * lengths if refraction is None else (1 - refraction) * lengths**2 / (2 * RADIUS)
    least = numpy.full(len(eyes), numpy.inf)
    for axis in (0, 1):
        spans = targets[:, axis] - eyes[:, axis]
        first = numpy.ceil(numpy.minimum(eyes[:, axis], targets[:, axis]))
        for step in range(int(abs(spans).max()) + 1):
            t = (first + step - eyes[:, axis]) / numpy.where(abs(spans) < 1e-6, numpy.inf, spans)
            on = numpy.flatnonzero((t > 1e-6) & (t < 1 - 1e-6))
            ray = eyes[on] + t[on, None] * (targets[on] - eyes[on])
            middle = t[on] * (1 - t[on])
            needed = drops[on] * middle + zone * numpy.sqrt(lengths[on] * middle)
            least[on] = numpy.minimum(least[on], ray[:, 2] - _ground(*ray.T[:2]) - needed)
    return least


def along(line, height):
    """Five points of each piece between the rows and columns that a line crosses."""
    corners = above(line, 0)[:, :2]
    flat = [corners[0]]
    for start, end in zip(corners, corners[1:]):
        shares = {1.0}
        for a, b in zip(start, end):
            shares |= {(n - a) / (b - a) for n in range(int(min(a, b)) + 1, int(max(a, b)) + 1)}
        flat += [start + share * (end - start) for share in sorted(shares)]
    vertices = numpy.c_[flat, _ground(*numpy.transpose(flat)) + height]
    steps = numpy.diff(vertices, axis=0)
    return numpy.vstack([vertices[-1:], *(vertices[:-1] + k / 5 * steps for k in range(5))])


def inside(ring, height):
    """The points so high above the centres of the cells in a polygon."""
    corners = above(ring, 0)
    rows, columns = numpy.indices(HEIGHTS.shape).reshape(2, -1)
    odd = numpy.zeros(len(rows), bool)
    for (x0, y0, _), (x1, y1, _) in zip(corners, corners[1:]):
        if y0 != y1:
            crosses = (min(y0, y1) <= rows) & (rows < max(y0, y1))
            odd ^= crosses & (columns > x0 + (x1 - x0) * (rows - y0) / (y1 - y0))
    return numpy.c_[columns[odd], rows[odd], HEIGHTS[rows[odd], columns[odd]] + height]


def counts(eyes, targets, refraction=None):
    """How many eyes see each target."""
    rooms = [room(numpy.tile(eye, (len(targets), 1)), targets, refraction) for eye in eyes]
    return (numpy.array(rooms) >= -SLACK).sum(0)


def spare(a, b, megahertz):
    """The room of one link, with 60% of the Fresnel zone and k = 4/3."""
    return room(a[None], b[None], 0.25, 0.6 * (299.792458 / megahertz) ** 0.5)[0]


def share_seen(eyes, targets, refraction=None):
    """Each target tries the eyes from the nearest on."""
    order = numpy.argsort(((targets[:, None, :2] - eyes[None, :, :2]) ** 2).sum(2), axis=1)
    unseen = numpy.arange(len(targets))
    for rank in range(len(eyes)):
        unseen = unseen[room(eyes[order[unseen, rank]], targets[unseen], refraction) < -SLACK]
        if len(unseen) == 0:
            break
    return 1 - len(unseen) / len(targets)
