"""Seeded map files from GDAL are read as GDAL reads them back. TGUARD_SEEDS asks for more."""

import json
import os

import numpy
import pytest
from support import COMMAND, ROOT, run, tguard

SEEDS = range(int(os.environ.get("TGUARD_SEEDS", "1")))
# The row that gdal_vectors.py measures on.
ROW = "distance,elevation,x,y\n0,0,500000,5000500\n1000,0,501000,5000500\n"


def offsets(points, path):
    """How far each of `points` is from `path`."""
    start, step = path[:-1], numpy.diff(path, axis=0)
    away = points[:, None] - start
    along = ((away * step).sum(axis=2) / (step * step).sum(axis=1)).clip(0, 1)
    return numpy.linalg.norm(away - along[..., None] * step, axis=2).min(axis=1)


def profiles(*arguments):
    done = run(COMMAND, "profile", *arguments, "--format", "json")
    return [json.loads(row) for row in done.stdout.splitlines()]


def check_lines(case, _):
    read = profiles(case["path"])
    told = profiles(case["path"], "--crs", case["crs"])
    assert [p["distance"][-1] for p in read] == pytest.approx(
        [p["distance"][-1] for p in told], abs=1e-3
    )
    for feature in case["features"]:
        for number, part in enumerate(feature["parts"], 1):
            profile = read.pop(0)
            assert profile["id"] == feature["name"] + (
                f".{number}" if len(feature["parts"]) > 1 else ""
            )
            own = numpy.array([profile["x"], profile["y"], profile["elevation"]]).T
            part = numpy.array(part)
            if feature["curved"]:
                tolerance = 1.1e-7 if case["degrees"] else 0.011
                assert offsets(part[:, :2], own[:, :2]).max() < tolerance
                assert offsets(own[:, :2], part[:, :2]).max() < tolerance
                own, part = own[[0, -1]], part[[0, -1]]
            numpy.testing.assert_allclose(own, part, rtol=1e-14)
    assert not read


def check_points(case, row):
    guards = tguard("verify", *row, "--solution", case["path"])["guards"]
    assert len(guards) == len(case["features"])
    for feature in case["features"]:
        (guard,) = (guard for guard in guards if guard["id"] == feature["name"])
        assert guard["distance"] == pytest.approx(feature["spans"][0][0], abs=1e-3)
        assert guard["cost"] == float(feature["cost"])
        assert guard.get("height") == (float(feature["height"]) if feature["height"] else None)


def check_polygons(case, row):
    ignored = tguard("solve", *row, "--ignore", case["path"])["settings"]["ignore"]
    spans = [span for feature in case["features"] for span in feature["spans"]]
    samples = numpy.arange(0, 1000, 0.01)

    def inside(spans):
        return numpy.any([(low <= samples) & (samples <= high) for low, high in spans], axis=0)

    # Each end of a span may be off by two samples.
    assert inside(spans).any() and (inside(ignored) != inside(spans)).sum() <= 4 * len(spans)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("kind", ["shp", "gpkg", "geojson", "csv", "kml", "gpx"])
def test_geometry_attributes_and_crs(kind, seed, tmp_path):
    (tmp_path / "row.txt").write_text(ROW)
    row = tmp_path / "row.txt", "--crs", "EPSG:32633"
    written = run("/usr/bin/python3", ROOT / "tests/gdal_vectors.py", tmp_path, seed, kind)
    checks = {"line": check_lines, "point": check_points, "polygon": check_polygons}
    for case in json.loads(written.stdout):
        print(case["path"])
        checks[case["shape"]](case, row)
