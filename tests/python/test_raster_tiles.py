"""Models of several rasters: folders, overlaps, spacings and zones, and collars of zeros."""

import zipfile

import numpy
import pytest
import tguard
from gdal_heights import write
from rasterio.transform import from_origin
from rasterio.warp import transform as reproject
from support import LINE, MODEL, run

WEST, NORTH = 500_000, 4_000_000
ROAD = [(WEST + 105, NORTH - 315), (WEST + 5895, NORTH - 315)]


def flat(path, height, cell=30, left=0, top=0, size=(6000, 600), **keywords):
    path.parent.mkdir(exist_ok=True, parents=True)
    values = numpy.full((size[1] // cell, size[0] // cell), height, "float32")
    return write(path, values, from_origin(WEST + left, NORTH - top, cell, cell), **keywords)


def cut(dem, line=ROAD, **keywords):
    return tguard.Profile.from_line(line, dem=dem, **keywords)


def told(result, *words):
    return any(all(word in text for word in words) for text in result.warnings)


def test_tiles_that_overlap_get_a_warning_only_if_they_disagree(tmp_path):
    first = flat(tmp_path / "2019.tif", 500, size=(3300, 600))
    same = flat(tmp_path / "same.tif", 500, left=3000)
    other = flat(tmp_path / "2024.tif", 503, left=3000)
    assert cut([first, same]).warnings == []
    for tiles, height in ([first, other], 500), ([other, first], 503):
        profile = cut(tiles)
        assert numpy.interp(3050, profile.distances, profile.elevations) == height
        assert told(profile, "2019.tif", "2024.tif", "than 1 m", f"{tiles[0].name} was used")


def test_an_overlap_beside_the_lines_is_found_in_the_ground_that_is_read(tmp_path):
    tiles = [flat(tmp_path / "a.tif", 500), flat(tmp_path / "b.tif", 520, size=(6000, 240))]
    route = tguard.Route.from_line(ROAD, dem=tiles)
    assert not told(route, "overlap")
    assert told(tguard.solve(route, observer_height=10, corridor=200), "overlap", "a.tif was used")


@pytest.mark.parametrize(
    "terrain, other",
    [
        ("tile_17_dtm.tif", "tile_17_chm.tif"),
        ("tile_17.tif", "CHM_tile_17.tif"),
        ("x_dem.tif", "x_count.tif"),
        ("x_dem.tif", "x_dem_err.tif"),
        ("dgm1_32_500.tif", "bdom20_32_500.tif"),
        ("dtm/17.tif", "dsm/17.tif"),
        ("N36_DSM.tif", "N36_MSK.tif"),
        ("Copernicus_DSM_10_DEM.tif", "AUXFILES/Copernicus_DSM_10_HEM.tif"),
    ],
)
def test_what_comes_beside_the_terrain_is_left_out(terrain, other, tmp_path):
    folder = tmp_path / "canopy survey"
    flat(folder / terrain, 500, size=(3000, 600))
    flat(folder / other, 4, cell=10)
    with zipfile.ZipFile(tmp_path / "all.zip", "w") as archive:
        for name in other, terrain:
            archive.write(folder / name, name)
    for dem in folder, tmp_path / "all.zip":
        profile = cut(dem)
        assert numpy.nanmin(profile.elevations) == 500 and told(profile, "left out", other)
        assert set(cut(f"{dem}|layername={other}").elevations) == {4}


def test_a_terrain_that_is_not_read_is_not_replaced_either(tmp_path):
    flat(tmp_path / "x_dem.img", 500, driver="HFA")
    flat(tmp_path / "x_chm.tif", 4)
    with pytest.raises(tguard.UnsupportedError, match="ERDAS"):
        cut(tmp_path)


def test_a_folder_of_canopy_heights_is_clutter(tmp_path):
    for left in 0, 3000:
        flat(tmp_path / f"trees/{left}_chm.tif", 12, left=left, size=(3000, 600))
    profile = cut(flat(tmp_path / "dem.tif", 500)).with_clutter_model(tmp_path / "trees")
    assert set(profile.clutter) == {12} and profile.warnings == []


def test_a_layer_name_must_be_there(tmp_path):
    path = flat(tmp_path / "north.tif", 500)
    flat(tmp_path / "south.tif", 400)
    assert set(cut(f"{path}|layername=north").elevations) == {500}
    assert set(cut(f"{tmp_path}|layername=South").elevations) == {400}
    for dem, words in (tmp_path, "typo.*north, south"), (path, "typo.*north"):
        with pytest.raises(tguard.InputError, match=words):
            cut(f"{dem}|layername=typo")
    with pytest.raises(tguard.ArgumentError, match="subset"):
        cut(f"{path}|subset=z>0")


def test_the_advice_for_a_geopackage_raster_names_its_layer(tmp_path):
    path = flat(tmp_path / "both.gpkg", 500, driver="GPKG", raster_table="bare")
    flat(path, 520, driver="GPKG", raster_table="tree tops", append_subdataset="YES")
    with pytest.raises(tguard.UnsupportedError) as refusal:
        cut(f"{path}|layername=tree tops")
    run("sh", "-c", str(refusal.value).split("`")[1], cwd=tmp_path)
    assert set(cut(tmp_path / "dem.tif").elevations) == {520}


def test_a_profile_takes_each_stretch_from_the_finest_tile(tmp_path):
    coarse = flat(tmp_path / "a.tif", 500)
    values = numpy.full((100, 200), 501, "float32")
    values[:, 50] = 530
    values[:, 100:160] = numpy.nan
    fine = write(tmp_path / "b.tif", values, from_origin(WEST + 3000.3, NORTH - 250, 1, 1))
    for dem in [coarse, fine], [fine, coarse], tmp_path:
        profile = cut(dem)
        heights = numpy.array(profile.elevations)
        assert heights.max() == 530 and 139 <= (heights == 501).sum() <= 141
        assert len(heights) < 200 + 145 and profile.unknown == []
        assert told(profile, "overlap", "b.tif was used")


def test_a_gap_between_tiles_of_two_spacings_is_unknown(tmp_path):
    flat(tmp_path / "a.tif", 500, size=(3000, 600))
    flat(tmp_path / "b.tif", 500, cell=20, left=3010)
    ((start, end),) = cut(tmp_path, distance_unit="m").unknown
    assert (start, end) == pytest.approx((3000 - 105, 3010 - 105))


def test_a_route_takes_the_fine_cells_only_if_much_of_it_lies_on_them(tmp_path):
    flat(tmp_path / "a.tif", 500)
    flat(tmp_path / "b.tif", 501, cell=1, left=3000, top=150, size=(300, 300))
    whole = tguard.Route.from_line(ROAD, dem=tmp_path)
    heights = whole.lines[0].elevations
    assert len(heights) == 194 and heights.count(501) == 10 and told(whole, "b.tif has finer")
    line = [(WEST + 2950.5, NORTH - 315.5), (WEST + 3250.5, NORTH - 315.5)]
    part = tguard.Route.from_line(line, dem=tmp_path)
    assert part.lines[0].elevations == [500] * 50 + [501] * 251
    for route in whole, part:
        assert tguard.solve(route, observer_height=20, target_height=2, corridor=10).count == 1


def test_tiles_in_two_zones(tmp_path):
    """The ground is a wave in longitude and latitude, which each tile holds up to 84° W."""

    def height(lon, lat):
        return 500 + 40 * numpy.sin(400 * numpy.array(lon)) + 2000 * (numpy.array(lat) - 36)

    for crs, side in ("EPSG:32616", -1), ("EPSG:32617", 1):
        (x,), (y,) = reproject("EPSG:4326", crs, [-84 + side * 0.02], [36])
        place = from_origin(round(x, -1) - 2000, round(y, -1) + 1000, 20, 20)
        xs, ys = place * numpy.meshgrid(numpy.arange(200) + 0.5, numpy.arange(100) + 0.5)
        values = height(*reproject(crs, "EPSG:4326", xs.ravel(), ys.ravel())).reshape(100, 200)
        write(tmp_path / f"{side}.tif", values, place, crs)
    line = [(-84.035, 36.002), (-83.965, 35.997)]
    route = tguard.Route.from_line(line, crs=4326, dem=tmp_path)
    for profile in cut(tmp_path, line, crs=4326), route.lines[0]:
        wanted = height(*zip(*profile.coordinates))
        # At the rim of a tile its last cell holds, on slopes of up to 18%.
        assert numpy.abs(profile.elevations - wanted).max() < 2
        assert numpy.median(numpy.abs(profile.elevations - wanted)) < 0.05
    plan = tguard.solve(route, observer_height=5, target_height=2, corridor=100)
    assert plan.status == "optimal" and plan.count >= 3


def test_a_collar_of_zeros_gets_a_warning(tmp_path):
    path = tmp_path / "warped.tif"
    run("gdalwarp", "-q", "-t_srs", "EPSG:32619", "-dstnodata", "None", MODEL, path)
    into_it = [LINE[0], (-84.43, 36.37)]
    assert told(cut(path, into_it, crs=4326), "--nodata 0")
    assert told(cut(path, [(-84.425, 36.36), into_it[1]], crs=4326), "--nodata 0")
    assert not told(cut(path, LINE, crs=4326), "--nodata 0")
    assert not told(cut(path, into_it, crs=4326, nodata=numpy.nan), "--nodata 0")
    assert cut(path, into_it, crs=4326, nodata=0).unknown
    beside = tguard.Route.from_line([(-84.405, 36.37), (-84.405, 36.35)], crs=4326, dem=path)
    assert not told(beside, "--nodata 0")
    assert told(tguard.solve(beside, observer_height=20, corridor=1200), "--nodata 0")


@pytest.mark.parametrize("slope", [0.01, 0.3, 1.5])
def test_a_coast_is_no_collar(slope, tmp_path):
    x, y = numpy.meshgrid(numpy.arange(200) * 30, numpy.arange(40) * 30)
    values = (slope * (x - 3000 + 200 * numpy.sin(y / 150))).clip(0).round()
    path = write(tmp_path / "coast.tif", values, from_origin(WEST, NORTH, 30, 30))
    route = tguard.Route.from_line(ROAD, dem=path)
    assert not told(cut(path), "--nodata")
    assert not told(tguard.solve(route, observer_height=20, corridor=100), "--nodata")
