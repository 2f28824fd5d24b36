"""Cross sections against GDAL and PROJ, on files that GDAL writes."""

import json
import resource
import subprocess

import numpy
import pytest
import rasterio
import tguard
from gdal_heights import assert_matches_gdal, write
from rasterio.transform import Affine, from_origin
from support import COMMAND, LINE, MODEL, between, run

FEET = 0.3048


def convert(folder, *options, tool="gdal_translate", name="model.tif"):
    run(tool, "-q", *options, MODEL, folder / name)
    return folder / name


@pytest.mark.parametrize(
    "options",
    [
        "-co COMPRESS=NONE",
        "-co COMPRESS=LZW -co PREDICTOR=2 -co ENDIANNESS=BIG -co BIGTIFF=YES",
        "-co COMPRESS=ZSTD -co TILED=YES -ot UInt16",
        "-co COMPRESS=PACKBITS -ot Int32 -co BLOCKYSIZE=7",
        "-co COMPRESS=DEFLATE -co PREDICTOR=3 -ot Float32 -co ENDIANNESS=LITTLE",
        "-co COMPRESS=LZW -co PREDICTOR=3 -ot Float64 -co TILED=YES",
        "-co COMPRESS=DEFLATE -ot Float32 -co ENDIANNESS=BIG",
        "-of COG -co BLOCKSIZE=128 -co OVERVIEWS=AUTO",
        "-mo AREA_OR_POINT=Point",
        "-scale 0 1000 0 10000 -a_scale 0.1 -a_offset -3",
        "-b 1 -b 1 -co INTERLEAVE=PIXEL",
        "-b 1 -b 1 -co INTERLEAVE=BAND",
        "-outsize 100% 37%",
        "-of AAIGrid",
    ],
)
def test_encodings(tmp_path, options):
    path = convert(
        tmp_path, *options.split(), name="model.asc" if "AAI" in options else "model.tif"
    )
    assert_matches_gdal(tguard.Profile.from_line(LINE, dem=path), path)


@pytest.mark.parametrize(
    "crs",
    [
        "EPSG:32616",
        "EPSG:5070",
        "EPSG:3857",
        "EPSG:2274",
        "+proj=aea +lat_0=23 +lon_0=-90 +lat_1=30 +lat_2=45 +datum=WGS84",
        "+proj=tmerc +lon_0=-84.1 +k=0.9999 +x_0=3000 +datum=WGS84 +units=ft",
        "+proj=lcc +lat_0=35 +lon_0=-85 +lat_1=34 +lat_2=37.5 +datum=WGS84",
        "+proj=laea +lat_0=36 +lon_0=-84 +datum=WGS84",
    ],
)
def test_a_line_in_degrees_on_a_projected_model(tmp_path, crs):
    path = convert(tmp_path, "-t_srs", crs, "-ot", "Float32", tool="gdalwarp")
    profile = tguard.Profile.from_line(LINE, crs=4326, dem=path)
    assert_matches_gdal(profile, path)
    assert profile.distances[-1] == pytest.approx(
        tguard.Profile.from_line(LINE, dem=MODEL).distances[-1], abs=0.01
    )
    assert any("feet" in text for text in profile.warnings) == ("2274" in crs or "=ft" in crs)


def test_tiles_give_the_profile_of_the_whole(tmp_path):
    windows = [(x, y, 210, 180) for x in (0, 193) for y in (0, 164)]
    windows[0] = (0, 0, 193, 164)
    tiles = [
        convert(tmp_path, "-srcwin", *window, name=f"{i}.tif") for i, window in enumerate(windows)
    ]
    whole, tiled = (tguard.Profile.from_line(LINE, dem=dem) for dem in (MODEL, tiles))
    assert tiled.elevations == pytest.approx(whole.elevations, abs=1e-4)


def test_ground_between_and_outside_tiles_is_unknown(tmp_path):
    ground = numpy.full((3, 4), 7, "int16")
    tiles = [write(tmp_path / f"{x}.tif", ground, from_origin(x, 30, 10, 10)) for x in (0, 50, 200)]
    profile = tguard.Profile.from_line([(-20, 15), (260, 15)], dem=tiles, distance_unit="m")
    assert profile.unknown == [(0, 20), (60, 70), (110, 220), (260, 280)]


@pytest.mark.parametrize("line", [[(5, 25), (95, 26)], [(3, 1), (97, 99)], [(50, 20), (60, 20)]])
def test_no_ridge_of_one_cell_is_missed(tmp_path, line):
    ground = numpy.zeros((10, 10), "float32")
    ground[:, 5] = 40
    path = write(tmp_path / "ridge.tif", ground, from_origin(0, 100, 10, 10))
    assert max(tguard.Profile.from_line(line, dem=path).elevations) == 40


def test_north_south_lines_cell_edges_and_turned_grids(tmp_path):
    ground = numpy.arange(20, dtype="int16").reshape(4, 5)
    path = write(tmp_path / "a.tif", ground, from_origin(0, 80, 10, 20))
    cut = tguard.Profile.from_line(
        [(10, 70), (10, 10)], dem=path, distance_unit="ft", elevation_unit="ft"
    )
    assert cut.distances == pytest.approx([0, 20 * FEET, 40 * FEET, 60 * FEET])
    assert cut.elevations == pytest.approx([height * FEET for height in (0.5, 5.5, 10.5, 15.5)])
    turned = Affine.translation(5e5, 4e6) * Affine.rotation(30) * Affine.scale(10, -10)
    path = write(tmp_path / "b.tif", ground, turned)
    assert tguard.Profile.from_line(
        [turned * (0.5, 1.5), turned * (4.5, 1.5)], dem=path
    ).elevations == [5, 6, 7, 8, 9]


def test_the_antimeridian(tmp_path):
    tiles = [
        write(
            tmp_path / f"{x}.tif",
            numpy.full((2, 2), z, "int16"),
            from_origin(x, 0.1, 0.1, 0.1),
            4326,
        )
        for x, z in ((179.8, 10), (-180, 30))
    ]
    profile = tguard.Profile.from_line([(179.85, 0), (-179.85, 0)], dem=tiles)
    assert profile.elevations == [10, 10, 30, 30]
    assert profile.distances[-1] == pytest.approx(0.3 * 111_319.49, abs=0.01)
    assert [x for x, _ in profile.coordinates] == pytest.approx([179.85, 179.95, -179.95, -179.85])


def test_voids_are_compared_in_the_bands_type_and_never_blended(tmp_path):
    ground = numpy.full((3, 7), 5, "float32")
    ground[1, 3] = -9999.9
    path = write(tmp_path / "void.tif", ground, from_origin(0, 30, 10, 10), nodata=-9999.9)
    for y, unknown in ((15, [(20, 40)]), (24, [(20, 40)]), (25, [])):
        profile = tguard.Profile.from_line([(5, y), (65, y)], dem=path, distance_unit="m")
        assert profile.unknown == unknown and numpy.nanmin(profile.elevations) == 5


def test_vertical_units_from_the_file(tmp_path):
    path = write(
        tmp_path / "a.tif",
        numpy.full((2, 2), 100, "int16"),
        from_origin(0, 20, 10, 10),
        "EPSG:26916+8228",
    )
    assert tguard.Profile.from_line([(5, 5), (15, 5)], dem=path).elevations == [30.48] * 2
    assert (
        tguard.Profile.from_line([(5, 5), (15, 5)], dem=path, elevation_unit="m").elevations
        == [100] * 2
    )


@pytest.mark.parametrize(
    "options, name, words",
    [
        ("-of netCDF", "m.nc", "netCDF.*gdal_translate"),
        ("-of HFA", "m.img", "ERDAS.*gdal_translate"),
        ("-co COMPRESS=LERC", "m.tif", "LERC.*gdal_translate"),
        ("-b 1 -b 1 -b 1 -ot Byte", "m.tif", "picture"),
        ("-co PROFILE=BASELINE --config GDAL_PAM_ENABLED NO", "m.tif", "geotransform"),
        ("-a_ullr 0 1 1 0", "m.tif", "line spans x -84.36 to -84.22.*model x 0 to 1"),
    ],
)
def test_refusals_name_the_cause(tmp_path, options, name, words):
    with pytest.raises(tguard.Error, match=words):
        tguard.Profile.from_line(LINE, dem=convert(tmp_path, *options.split(), name=name))


def test_a_model_without_a_crs_is_not_taken_for_metres(tmp_path):
    path = convert(tmp_path, "-of", "AAIGrid", name="m.asc")
    path.with_suffix(".prj").unlink()
    assert "--dem-crs" in run(COMMAND, "profile", "--dem", path, *between(LINE), status=2).stderr
    assert_matches_gdal(tguard.Profile.from_line(LINE, dem=path, dem_crs=4326), MODEL)


def test_a_line_across_a_huge_model_reads_only_its_blocks(tmp_path):
    path, size = tmp_path / "huge.tif", 40_000
    keywords = {
        "tiled": True,
        "compress": "deflate",
        "sparse_ok": True,
        "dtype": "float32",
        "count": 1,
    }
    with rasterio.open(
        path, "w", "GTiff", size, size, crs=32616, transform=from_origin(5e5, 4e6, 1, 1), **keywords
    ) as file:
        for at in range(0, size - 256, 256):
            file.write(numpy.full((256, 256), at, "float32"), 1, window=((at, at + 256),) * 2)
    line = between([(500_000.5, 3_999_999.5), (539_000.5, 3_960_999.5)])

    def cap():
        resource.setrlimit(resource.RLIMIT_DATA, (200 << 20, 200 << 20))

    done = subprocess.run(
        [COMMAND, "profile", "--dem", path, *line], preexec_fn=cap, capture_output=True, text=True
    )
    assert "39001 vertices" in done.stdout and "to 38912 m" in done.stdout, done.stderr


@pytest.mark.parametrize(
    "code, longitude, latitude",
    [
        (2056, 8, 47),
        (27700, -2, 53),
        (28992, 5, 52),
        (2229, -118, 34),
        (3413, -45, 70),
        (23030, -3, 40),
        (26715, -93, 45),
    ],
)
def test_datum_shifts_agree_with_proj_or_warn(code, longitude, latitude):
    """The model's height is its distance east of the point, in steps of about a metre."""
    origin = from_origin(longitude - 0.005, latitude + 0.005, 1e-5, 0.01)
    ramp = tguard.Dem.from_grid([numpy.arange(1000) - 499.5], origin, 4326)
    flags = "-s_srs", "EPSG:4326", "-t_srs", f"EPSG:{code}", "-output_xy"
    x, y = map(float, run("gdaltransform", *flags, input=f"{longitude} {latitude}").stdout.split())
    profile = tguard.Profile.from_line([(x, y), (x + 9, y + 9)], crs=code, dem=ramp)
    doubted = any("datum shift" in text for text in profile.warnings)
    assert abs(profile.elevations[0]) < (15 if doubted else 0.1)


def test_a_rough_datum_shift_of_points_or_polygons_is_a_warning(tmp_path):
    ring = [[-85, 36], [-84.25, 36], [-84.25, 37], [-85, 36]]
    nad27 = {"type": "name", "properties": {"name": "EPSG:4267"}}
    path = tmp_path / "nad27.geojson"
    for ground in (
        tguard.Profile.from_line(LINE, crs=4326, dem=MODEL),
        tguard.Route.from_line(LINE, crs=4326, dem=MODEL),
    ):
        for option, kind, place in ("existing", "Point", LINE[0]), ("ignore", "Polygon", [ring]):
            path.write_text(json.dumps({"type": kind, "coordinates": place, "crs": nad27}))
            warnings = tguard.solve(ground, observer_height=9, **{option: path}).warnings
            assert sum("datum shift" in text for text in warnings) == 1


def test_the_old_swiss_grid_lands_in_switzerland():
    with pytest.raises(tguard.InputError, match=r"line spans x 7\.9999.* y 46\.9999"):
        tguard.Profile.from_line([(642_695, 205_590), (642_795, 205_590)], crs=21781, dem=MODEL)
