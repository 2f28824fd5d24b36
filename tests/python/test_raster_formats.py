"""Seeded rasters that GDAL writes, read cell for cell as GDAL reads them, or refused by name."""

import re

import numpy
import pytest
import rasterio
import rasterio.shutil
import tguard
from gdal_heights import assert_same_cells, gdal_cells, own_cells, seeds, write
from rasterio.transform import Affine, from_origin
from rasterio.warp import transform as reproject
from support import run

TYPES = ["uint8", "int8", "uint16", "int16", "uint32", "int32", "int64", "float32", "float64"]
ORIGIN = from_origin(500_000, 4_000_000, 10, 10)


def pick(rng, *choices):
    return choices[rng.integers(len(choices))]


def ground(rng, dtype, shape, nodata=None):
    """Random heights, with a patch of `nodata`."""
    low, high = {"uint8": (1, 250), "int8": (-100, 100)}.get(dtype, (1, 4000))
    values = rng.uniform(low, high, shape).astype(dtype)
    if nodata is not None:
        left = rng.integers(shape[1] - 8)
        values[: shape[0] * 2 // 3, left : left + 6] = nodata
    return values


def void_for(rng, dtype):
    if "float" in dtype:
        return pick(rng, None, numpy.nan, -999.9, -3.4028234663852886e38, 0)
    return pick(rng, None, 0, max(numpy.iinfo(dtype).min, -(2**31)))


def tiff_options(rng, dtype):
    options = {
        "compress": pick(rng, "none", "lzw", "deflate", "zstd", "packbits"),
        "bigtiff": pick(rng, "yes", "no"),
        "endianness": pick(rng, "little", "big"),
        "interleave": pick(rng, "band", "pixel"),
        "sparse_ok": pick(rng, True, False),
        "blockysize": pick(rng, 1, 7, 64),
        "profile": pick(rng, "GDALGeoTIFF", "GDALGeoTIFF", "GeoTIFF", "BASELINE"),
        "geotiff_version": pick(rng, "1.0", "1.1"),
    }
    if options["compress"] in ("lzw", "deflate", "zstd"):
        options["predictor"] = pick(rng, 1, 2, 3 if "float" in dtype else 2)
    if rng.random() < 0.5:
        options |= {"tiled": True, "blockxsize": pick(rng, 16, 48), "blockysize": pick(rng, 16, 32)}
    return options


@pytest.mark.parametrize("seed", seeds(60))
def test_geotiff(seed, tmp_path):
    rng = numpy.random.default_rng(seed)
    dtype, shape = pick(rng, *TYPES), rng.integers(20, 90, 2)
    nodata = void_for(rng, dtype)
    bands = [ground(rng, dtype, shape, nodata) for _ in range(pick(rng, 1, 1, 2))]
    bands[0][:16, :16] = nodata or 0
    transform = ORIGIN * pick(rng, Affine.identity(), Affine.rotation(20), Affine.scale(1, -2))
    options = tiff_options(rng, dtype)
    path = write(tmp_path / "a.tif", bands, transform, nodata=nodata, **options)
    inside = pick(rng, True, False)
    with rasterio.Env(GDAL_TIFF_INTERNAL_MASK=inside), rasterio.open(path, "r+") as file:
        file.write(ground(rng, dtype, (5, 9)), 1, window=((15, 20), (3, 12)))
        if rng.random() < 0.3:
            file.scales, file.offsets = [0.25] * file.count, [-7.5] * file.count
        if rng.random() < 0.3 and nodata is None:
            file.write_mask(ground(rng, "uint8", shape, 0) > 0)
        elif rng.random() < 0.3:
            file.build_overviews([2])
    if rng.random() < 0.2:
        rasterio.shutil.copy(path, tmp_path / "cog.tif", "COG", blocksize=32)
        path = tmp_path / "cog.tif"
    assert_same_cells(path, rng)


@pytest.mark.parametrize("seed", seeds(12))
def test_ascii_grids(seed, tmp_path):
    rng = numpy.random.default_rng(seed)
    dtype = pick(rng, "int16", "float32", "float64")
    nodata = void_for(rng, dtype)
    values = ground(rng, dtype, rng.integers(20, 60, 2), nodata)
    options = pick(rng, {}, {"decimal_precision": 2}, {"significant_digits": 6})
    transform = ORIGIN * Affine.scale(1, pick(rng, 1, 2))
    path = write(tmp_path / "a.asc", values, transform, driver="AAIGrid", nodata=nodata, **options)
    assert_same_cells(path, rng)


def wrap(rng, source, path):
    """A VRT of `source`, as one of GDAL's tools writes it."""
    with rasterio.open(source) as file:
        (west, south, east, north), nodata = file.bounds, file.nodata
        corner, is_whole = file.read(1)[0, 0], bool(file.read_masks(1).all())
    cut = pick(rng, 10, 20, 13, 15, 17)
    command = pick(
        rng,
        ["gdalbuildvrt", "-te", west + cut, south + cut, east + cut - 30, north + cut - 30],
        ["gdalbuildvrt", *["-addalpha"] * is_whole],
        [
            "gdal_translate",
            "-srcwin",
            cut / 10,
            2,
            (east - west) // 10 - 3,
            (north - south) // 10 - 4,
        ],
        ["gdal_translate", "-projwin", west + cut, north - cut, east - cut, south + cut],
        ["gdal_translate", "-ot", pick(rng, "Float32", "Float64")],
        ["gdal_translate", "-a_scale", 0.5, "-a_offset", 3],
        ["gdal_translate", "-a_nodata", nodata if nodata is not None else repr(float(corner))],
    )
    files = [path, source] if command[0] == "gdalbuildvrt" else ["-of", "VRT", source, path]
    run(*command, "-q", *files)
    return path


@pytest.mark.parametrize("seed", seeds(16))
def test_vrts_of_vrts(seed, tmp_path):
    rng = numpy.random.default_rng(seed)
    dtype = pick(rng, "int16", "float32", "float64")
    nodata = pick(rng, None, -999 if dtype == "int16" else -999.9)
    masked, tiles = nodata is None and rng.random() < 0.6, []
    for column in 0, pick(rng, 20, 30):
        place = ORIGIN * Affine.translation(column, 0)
        values = ground(rng, dtype, (40, 30), nodata)
        tiles.append(write(tmp_path / f"{column}.tif", values, place, nodata=nodata))
        if masked:
            with rasterio.open(tiles[-1], "r+") as file:
                file.write_mask(ground(rng, "uint8", (40, 30), 0) > 0)
    path = tmp_path / "0.vrt"
    run("gdalbuildvrt", "-q", path, *tiles)
    for depth in range(1, rng.integers(2, 4)):
        path = wrap(rng, path, tmp_path / f"{depth}.vrt")
    assert_same_cells(path, rng)


@pytest.mark.parametrize("options", ["-b 2", "-b 1 -ot Int16", "-b 2 -ot Byte", "-b 1 -mask 2"])
def test_a_vrt_may_pick_a_band_or_a_type(options, tmp_path):
    rng = numpy.random.default_rng(0)
    bands = [ground(rng, "float32", (20, 30)), ground(rng, "float32", (20, 30), 0)]
    source = write(tmp_path / "a.tif", bands, ORIGIN, interleave="band")
    run("gdal_translate", "-q", "-of", "VRT", *options.split(), source, tmp_path / "a.vrt")
    assert_same_cells(tmp_path / "a.vrt", rng)


@pytest.mark.parametrize(
    "command",
    [
        "gdal_translate -scale 0 1 0 2",
        "gdal_translate -outsize 50% 50%",
        "gdal_translate -r bilinear -srcwin 0.5 0.5 20 10",
        "gdalwarp -t_srs EPSG:32617 -dstnodata -1",
    ],
)
def test_a_vrt_that_changes_values_is_refused_with_a_command_that_works(command, tmp_path):
    rng = numpy.random.default_rng(0)
    source = write(tmp_path / "a.tif", ground(rng, "float32", (20, 30)), ORIGIN)
    run(*command.split(), "-q", "-of", "VRT", source, tmp_path / "inner.vrt")
    run("gdal_translate", "-q", "-of", "VRT", tmp_path / "inner.vrt", tmp_path / "outer.vrt")
    with pytest.raises(tguard.UnsupportedError, match="gdal_translate.*outer.vrt") as refusal:
        tguard.Dem(tmp_path / "outer.vrt")
    run("sh", "-c", str(refusal.value).split("`")[1], cwd=tmp_path)
    assert_same_cells(tmp_path / "dem.tif", rng)


@pytest.mark.parametrize("seed", seeds(12))
def test_xyz_grids_from_gdal(seed, tmp_path):
    rng = numpy.random.default_rng(seed)
    values = ground(rng, pick(rng, "int16", "float32"), rng.integers(20, 60, 2))
    place, crs = pick(rng, (ORIGIN, 32616), (from_origin(-84, 36, 1 / 3600, 1 / 3600), 4326))
    options = {"column_separator": pick(rng, " ", ",", ";", "\t")}
    options |= {"add_header_line": pick(rng, "YES", "NO")}
    path = write(tmp_path / pick(rng, "a.xyz", "a.txt"), values, place, None, "XYZ", **options)
    assert_same_cells(path, rng, dem_crs=crs)


@pytest.mark.parametrize(
    "header, row",
    [
        ("", "{x:.6f} {y:.6f} {z}"),
        ("", "  {x:.7f},  {y:.7f},  {z}"),
        ("# a note\nLat;Lon;Height (m)\n", "{y};{x};{z}"),
        ('"id","Z","X","Y"\n', "7,{z},{x},{y}"),
        ("decimal comma", "{x}\t{y}\t{z}"),
    ],
)
def test_xyz_grids_in_any_order_and_with_cells_missing(header, row, tmp_path):
    rng = numpy.random.default_rng(0)
    values = ground(rng, "float64", (20, 30), numpy.nan).round(2)
    values[:, :2] = values[:, -2:] = 5
    place = from_origin(-84, 36, 1 / 3600, 1 / 3600)
    lines = []
    for j, i in rng.permutation(numpy.argwhere(numpy.isfinite(values))):
        x, y = place * (i + 0.5, j + 0.5)
        lines.append(row.format(x=x, y=y, z=values[j, i]))
    text = "\r\n".join(lines)
    path = tmp_path / "a.xyz"
    path.write_text(text.replace(".", ",") if header == "decimal comma" else header + text)
    for j, i in (0, 0), (19, 28), (17, 11):
        line = [place * (i + 0.5, j + 0.5), place * (i + 1.5, j + 0.5)]
        found = tguard.Profile.from_line(line, dem=path, dem_crs=4326).elevations
        # Rounded coordinates move a cell by up to a 500th.
        assert [found[0], found[-1]] == pytest.approx(values[j, i : i + 2], abs=15)
    line = [place * (0.5, 3.5), place * (29.5, 3.5)]
    assert len(tguard.Profile.from_line(line, dem=path, dem_crs=4326).unknown) == 1


def test_points_that_are_no_grid_are_refused(tmp_path):
    rng, path = numpy.random.default_rng(0), tmp_path / "a.xyz"
    for text, words in [
        ("\n".join(f"{x:.2f} {y:.2f} 5" for x, y in rng.uniform(0, 9, (900, 2))), "gdal_grid"),
        ("0 0 1\n1 0 1\n1e12 1e12 1\n0 1 1", "gdal_grid"),
        ("0 0 1\n1 0 1\n0 1 1\n1 0 2", "line 4.*another height"),
        ("0 0 1\n1 0 1\n0 1\n1 1 2", "line 3"),
    ]:
        path.write_text(text)
        with pytest.raises(tguard.InputError, match=words):
            tguard.Dem(path)


@pytest.mark.parametrize("name, mark", [("a.tfw", ","), ("a.TFW", "."), ("a.wld", ",")])
def test_world_files(name, mark, tmp_path):
    rng = numpy.random.default_rng(0)
    with pytest.warns(rasterio.errors.NotGeoreferencedWarning):
        path = write(tmp_path / "a.tif", ground(rng, "int16", (20, 30)), None, None)
    numbers = "2.5\r\n0.0\r\n0.0\r\n-2.5\r\n500001.25\r\n4000001.75\r\n"
    (tmp_path / name).write_text(numbers.replace(".", mark))
    assert gdal_cells(path)[1].c == 500_000
    assert_same_cells(path, rng, dem_crs=32616)


CONIC = "29 30 0.0\n45 30 0.0 /* second parallel\n-96 0 0.0\n23 0 0.0\n1000.0\n2000.0"
ARCINFO = {
    "utm": "Projection UTM\nZone 16\nDatum NAD83\nUnits METERS\nZunits NO\nParameters",
    "south": "Projection UTM\nZone 33\nDatum WGS84\nUnits METERS\nYshift 10000000.0\nParameters",
    "by_meridian": "projection utm\ndatum wgs84\nunits meters\nparameters\n15 0 0\n45 0 0",
    "feet": "Projection UTM\nZone 16\nDatum NAD83\nUnits FEET\nParameters",
    "albers": f"Projection ALBERS\nDatum NAD83\nUnits METERS\nParameters\n{CONIC}",
    "lambert": f"Projection LAMBERT\nDatum NAD83\nUnits FEET\nParameters\n{CONIC}",
    "transverse": "Projection TRANSVERSE\nSpheroid GRS80\nUnits METERS\n"
    "Parameters\n0.9996\n9 0 0.0\n0 0 0.0\n500000.0\n0.0",
    "polar": "Projection POLAR\nDatum WGS84\nUnits METERS\nParameters\n-45 0 0\n70 0 0\n0.0\n0.0",
    "mercator": "Projection MERCATOR\nDatum WGS84\nUnits METERS\nParameters\n9 0 0\n40 0 0\n0\n0",
    "degrees": "Projection GEOGRAPHIC\nDatum WGS84\nUnits DD\nParameters",
    "seconds": "Projection GEOGRAPHIC\nDatum WGS84\nUnits DS\nParameters",
}


def with_prj(folder, text, place=ORIGIN):
    values = numpy.arange(600, dtype="int16").reshape(20, 30)
    path = write(folder / "a.asc", values, place, None, "AAIGrid")
    path.with_suffix(".prj").write_text(text + "\n")
    return path


@pytest.mark.parametrize("name", ARCINFO)
def test_an_old_prj_puts_the_cells_where_gdal_does(name, tmp_path):
    places = {"degrees": from_origin(9, 45, 0.001, 0.001), "seconds": from_origin(900, 4500, 3, 3)}
    path = with_prj(tmp_path, ARCINFO[name], places.get(name, ORIGIN))
    values, place, crs = gdal_cells(path)
    xs, ys = zip(place * (2.5, 3.5), place * (25.5, 17.5))
    line = list(zip(*reproject(crs, "EPSG:4326", xs, ys)))
    found = tguard.Profile.from_line(line, crs=4326, dem=path).elevations
    assert [found[0], found[-1]] == pytest.approx([values[3, 2], values[17, 25]], abs=0.01)


def test_an_old_prj_gives_the_unit_of_heights_or_is_refused_by_name(tmp_path):
    path = with_prj(tmp_path, ARCINFO["utm"].replace("Zunits NO", "Zunits FEET"))
    found = own_cells(path, (20, 30), ORIGIN, [1])
    assert found[0, 0] == pytest.approx(30 * 1200 / 3937)
    for old, new in ("UTM", "STATEPLANE"), ("NAD83", "TOKYO"):
        path = with_prj(tmp_path, ARCINFO["utm"].replace(old, new))
        with pytest.raises(tguard.UnsupportedError, match=re.escape(new) + ".*--dem-crs"):
            own_cells(path, (20, 30), ORIGIN, [1])
        assert own_cells(path, (20, 30), ORIGIN, [1], dem_crs=26916)[0, 0] == 30


@pytest.mark.parametrize(
    "header, row, metres, words",
    [
        ("x,y,band,dem", "{x},{y},1,100", 100, ""),
        ("id,x,y,value", "7,{x},{y},100", 100, ""),
        ("X Y Z (ft)", "{x} {y} 100", 30.48, "converted"),
        ("x,y,band,data", "{x},{y},1,100", 1, "no column is named as a height"),
    ],
)
def test_the_header_of_an_xyz_grid(header, row, metres, words, tmp_path):
    rows = [row.format(x=500_000 + 10 * x, y=10 * y) for x in range(5) for y in range(5)]
    path = tmp_path / "a.xyz"
    path.write_text("\n".join([header, *rows]))
    profile = tguard.Profile.from_line([(500_000, 10), (500_030, 10)], dem=path, dem_crs=32631)
    assert profile.elevations[0] == pytest.approx(metres)
    assert words in " ".join(profile.warnings)
