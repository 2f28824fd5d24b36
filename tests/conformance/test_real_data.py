"""Real profiles and elevation models, and small files as people save them."""

import json
import math

import pytest
import tguard as library
from gdal_heights import assert_matches_gdal
from support import COMMAND, ROOT, SHARED, between, examples, run, tguard

DEM, INPUTS, LINES = (SHARED / "data" / name for name in ("dem", "inputs", "lines"))
LIDAR = (429452.813370, 5150684.924943)
# For each model: a point, its height where one is published, and the far end of a line from it.
MODELS = {
    "N00E010.hgt": ((10.5, 0.5), 651, (10.93, 0.21)),
    "saotome_bigtiff_be_lzw_pred2.tif": ((6.65, 0.25), 331, (6.41, 0.19)),
    "la_glo30_wgs84_point_deflate.tif": ((-118, 34), 295.92633, (-118.04, 34.047)),
    "lidar_1m_utm15_f32.tif": (LIDAR, 393.61728, (429260, 5150500)),
    "lidar_cog_deflate_pred3.tif": (LIDAR, 393.61728, (429640, 5150870)),
    "mississippi_flat_albers.tif": ((505_000, 1_200_000), None, (535_000, 1_178_000)),
    "rockies_srtm_degrees_noprj.asc": ((-105.5, 40.15), 2754, (-105.45, 40.2)),
}


@pytest.mark.parametrize("name", MODELS)
def test_heights_agree_with_gdal(name):
    start, height, end = MODELS[name]
    for step in (None, 7.5):
        crs = 4326 if "noprj" in name else None
        profile = library.Profile.from_line([start, end], dem=DEM / name, dem_crs=crs, step=step)
        assert_matches_gdal(profile, DEM / name)
        assert height is None or profile.elevations[0] == pytest.approx(height, abs=1e-4)


def test_voids_and_other_formats():
    line = between([(6.4, 0.25), (6.8, 0.25)])
    assert (
        tguard("profile", "--dem", DEM / "saotome_bigtiff_be_lzw_pred2.tif", *line)[
            "elevation"
        ].count(None)
        >= 38
    )
    dted, same = (
        tguard("profile", "--dem", DEM / name, *line)["elevation"]
        for name in ("n00_e006_3arc_v2.dt1", "saotome_bigtiff_be_lzw_pred2.tif")
    )
    assert dted == pytest.approx(same, abs=1e-3)


@pytest.mark.parametrize(
    "path, flags, count",
    [
        (LINES / "srtm_row.csv", "", 159),
        (LINES / "srtm_row.csv", "--observer-height 10", 102),
        (LINES / "srtm_row.csv", "--observer-height 10 --guards vertices", 111),
        (INPUTS / "ramp_decimal.csv", "", 1),
        (INPUTS / "ramp_float_noise.csv", "", 1),
        (INPUTS / "wall.csv", "", 2),
        (INPUTS / "missing.csv", "", 2),
        (INPUTS / "pit.csv", "", 3),
        (INPUTS / "pit_utm.geojson", "", 3),
        (INPUTS / "sea.csv", "", 1),
        (INPUTS / "sea.csv", "--curvature --observer-height 10", 5),
        (INPUTS / "sea.csv", "--curvature --observer-height 30", 3),
    ],
)
def test_counts(path, flags, count):
    result = tguard("solve", path, *flags.split())
    assert (result["status"], result["count"]) == ("optimal", count)


def test_the_readmes_c_example_agrees(tmp_path):
    (tmp_path / "main.c").write_text(examples("c")["README.md"][0])
    libraries = f"-L{COMMAND.parent}", "-ltguard", f"-Wl,-rpath,{COMMAND.parent}"
    run("cc", tmp_path / "main.c", f"-I{ROOT}/include", *libraries, "-o", tmp_path / "main")
    assert run(tmp_path / "main", LINES / "srtm_row.csv").stdout.startswith("159 guards")


@pytest.mark.parametrize(
    "path", sorted(set(INPUTS.glob("pit_*")) - {INPUTS / "pit_utm.geojson"}), ids=lambda p: p.name
)
def test_the_pit_in_every_spelling(path):
    expected, found = tguard("profile", INPUTS / "pit.csv"), tguard("profile", path)
    assert (found["distance"], found["elevation"]) == (expected["distance"], expected["elevation"])
    assert ("x" in tguard("solve", path)["guards"][0]) == ("_x_" in path.name)


@pytest.mark.parametrize(
    "path, vertices, length",
    [
        (INPUTS / "pit_utm.geojson", 13, 400.2),
        (INPUTS / "mercator.geojson", 3, 1002.5),
        (LINES / "itu_p1812_b2iseac.csv", 211, 235_100),
        (LINES / "itu_p1812_rburg.csv", 963, 96_200),
    ],
)
def test_lengths(path, vertices, length):
    distances = tguard("profile", path)["distance"]
    assert len(distances) == vertices and math.isclose(distances[-1], length, abs_tol=0.1)


def test_walls_gaps_tracks_and_falling_distances():
    assert "wall" in tguard("solve", INPUTS / "wall.csv")["warnings"][0]
    assert tguard("solve", INPUTS / "missing.csv")["unknown"] == [[20, 50]]
    rows = run(
        COMMAND, "profile", INPUTS / "two_tracks.gpx", "--format", "json"
    ).stdout.splitlines()
    assert [json.loads(row)["elevation"] for row in rows] == [[5, 0, 5], [810, 800, None, 800, 810]]
    assert "line 5" in run(COMMAND, "solve", INPUTS / "doubles_back.csv", status=2).stderr
