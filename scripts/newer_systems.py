"""Prints src/earth/crs/newer.txt: the EPSG systems that rasterio's PROJ has and ours lacks.

Usage: newer_systems.py OUR_PROJ.db
"""

from __future__ import annotations

import sqlite3
import sys
from pathlib import Path

import rasterio
from rasterio.crs import CRS

QUERY = """SELECT CAST(code AS INT) FROM crs_view
    WHERE auth_name = 'EPSG' AND type IN ('projected', 'geographic 2D')"""


def codes(database: Path) -> set[int]:
    return {code for (code,) in sqlite3.connect(database).execute(QUERY)}


if __name__ == "__main__":
    theirs = codes(Path(rasterio.__file__).parent / "proj_data/proj.db")
    print("# From the EPSG Geodetic Parameter Dataset (IOGP), by scripts/newer_systems.py.")
    for code in sorted(theirs - codes(Path(sys.argv[1]))):
        print(f"EPSG:{code} {CRS.from_epsg(code).to_wkt()}")
