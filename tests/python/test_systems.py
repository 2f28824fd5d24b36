"""One EPSG system for each datum, method and unit, against the PROJ in rasterio."""

import math
import os
import re
import sqlite3
from pathlib import Path

import numpy
import pytest
import rasterio
import tguard
from rasterio.crs import CRS
from rasterio.transform import from_origin
from rasterio.warp import transform

# TGUARD_SWEEP=1 takes every system, in some minutes.
STRIDE = int(os.environ.get("TGUARD_SWEEP", 10))
# Only ESRI has a shift for it from WGS 84.
HARD = {6322}
QUERY = """
    SELECT min(CAST(p.code AS INT)), e.west_lon, e.east_lon, e.south_lat, e.north_lat
    FROM projected_crs p
    JOIN geodetic_crs g ON (g.auth_name, g.code) = (p.geodetic_crs_auth_name, p.geodetic_crs_code)
    JOIN conversion c ON (c.auth_name, c.code) = (p.conversion_auth_name, p.conversion_code)
    JOIN axis a ON (a.coordinate_system_auth_name, a.coordinate_system_code)
        = (p.coordinate_system_auth_name, p.coordinate_system_code)
        AND a.coordinate_system_order = 1
    JOIN usage u ON (u.object_table_name, u.object_auth_name, u.object_code)
        = ('projected_crs', p.auth_name, p.code)
    JOIN extent e ON (e.auth_name, e.code) = (u.extent_auth_name, u.extent_code)
    WHERE p.auth_name = 'EPSG' AND NOT p.deprecated
    GROUP BY g.datum_code, c.method_code, a.uom_code
    UNION SELECT min(CAST(g.code AS INT)), e.west_lon, e.east_lon, e.south_lat, e.north_lat
    FROM geodetic_crs g
    JOIN usage u ON (u.object_table_name, u.object_auth_name, u.object_code)
        = ('geodetic_crs', g.auth_name, g.code)
    JOIN extent e ON (e.auth_name, e.code) = (u.extent_auth_name, u.extent_code)
    WHERE g.auth_name = 'EPSG' AND NOT g.deprecated AND g.type = 'geographic 2D'
    GROUP BY g.datum_code ORDER BY 1"""


def systems():
    """Each code, with a point in its area in degrees and where PROJ puts it."""
    database = sqlite3.connect(Path(rasterio.__file__).parent / "proj_data/proj.db")
    rows = database.execute(QUERY).fetchall()
    for code, west, east, south, north in sorted(
        {*rows[::STRIDE], *(r for r in rows if r[0] in HARD)}
    ):
        point = (west + (east - west) % 360 / 2 + 180) % 360 - 180, (south + north) / 2
        try:
            (x,), (y,) = transform("EPSG:4326", f"EPSG:{code}", [point[0]], [point[1]])
        except Exception:  # PROJ has no such projection; rasterio's errors have no public base.
            continue
        if math.isfinite(x + y):
            yield code, point, (x, y)


def model(form, code, centre, axis, folder):
    """A model around `centre` whose heights are the metres from it along one axis, or more."""
    ramp = numpy.tile(numpy.arange(-2000.0, 2001, 200), (21, 1))
    values = ramp if axis == 0 else -ramp.T
    crs = CRS.from_epsg(code)
    cell = 200 / (111_700 if crs.is_geographic else crs.linear_units_factor[1])
    affine = from_origin(centre[0] - 10.5 * cell, centre[1] + 10.5 * cell, cell, cell)
    if form == "code":
        return tguard.Dem.from_grid(values, affine.to_gdal(), code)
    path, driver = (folder / "a.tif", "GTiff") if form == "keys" else (folder / "a.asc", "AAIGrid")
    with rasterio.open(path, "w", driver, 21, 21, 1, crs, affine, "float32") as file:
        file.write(values, 1)
    return tguard.Dem(path)


@pytest.mark.parametrize("form", ["code", "keys", "prj"])
def test_a_line_lands_where_proj_puts_it_or_gets_a_warning(form, tmp_path):
    cases, refused, silent, warned = list(systems()), [], [], 0
    for code, (lon, lat), centre in cases:
        line = [(lon, lat), (lon, lat - math.copysign(1e-4, lat))]
        try:
            cuts = [
                tguard.Profile.from_line(
                    line,
                    crs=4326,
                    dem=model(form, code, centre, axis, tmp_path),
                    elevation_unit="m",
                )
                for axis in (0, 1)
            ]
        except tguard.Error:
            refused.append(code)
            continue
        if not math.hypot(*(cut.elevations[0] for cut in cuts)) <= 2:
            told = any(re.search("datum|accura|shift", text) for text in cuts[0].warnings)
            warned += told
            silent += [code] * (not told)
    print(form, len(cases), "systems;", len(refused), "refused;", warned, "over 2 m with a warning")
    assert silent == [] and len(refused) <= 0.02 * len(cases), refused
