"""A model means the same as a path, a dataset and a grid, and in every container."""

import gzip
import json
import shutil
import zipfile

import host_models
import numpy
import pytest
import rasterio
import tguard
from support import COMMAND, LINE, MODEL, ROAD, run
from support import tguard as command


def heights(dem, line=LINE):
    return numpy.array(tguard.Profile.from_line(line, dem=dem).elevations)


@pytest.mark.parametrize("name", host_models.STATED)
def test_a_model_means_the_same_through_every_door(name, tmp_path):
    path, factor = host_models.make(tmp_path, name)
    plain, found = heights(MODEL), heights(path)
    assert numpy.nanmax(found) == pytest.approx(plain.max() * factor)
    assert numpy.isnan(found).any() == (name in ("nodata", "mask", "mask_beside"))
    with rasterio.open(path) as dataset:
        values = dataset.read(1, masked=True).astype(float).filled(numpy.nan)
        grid = tguard.Dem.from_grid(values, dataset.transform.to_gdal(), dataset.crs)
        grid = grid.with_heights(dataset.scales[0], dataset.offsets[0], dataset.units[0])
        for door in (dataset, grid):
            numpy.testing.assert_allclose(heights(door), found, atol=1e-6)
            route = tguard.Route.from_line(LINE, dem=door)
            assert numpy.nanmax(route.lines[0].elevations) == pytest.approx(numpy.nanmax(found))
        profile = tguard.Profile.from_line(LINE, dem=MODEL)
        trees = [profile.with_clutter_model(door).clutter for door in (dataset, path)]
        numpy.testing.assert_allclose(*trees, atol=1e-6)


def pack(path, files):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for file in files:
            archive.write(file, f"inner/{file.name}")
    return path


def test_a_model_in_any_container(tmp_path):
    (tmp_path / "tiles").mkdir()
    tiles = [tmp_path / f"tiles/{index}.tif" for index in range(2)]
    for tile, window in zip(tiles, ("0 0 150 344", "150 0 253 344")):
        run("gdal_translate", "-q", "-srcwin", *window.split(), MODEL, tile)
    run("gdalbuildvrt", "-q", tmp_path / "model.vrt", *tiles)
    (tmp_path / "model.tif.gz").write_bytes(gzip.compress(MODEL.read_bytes()))
    pack(tmp_path / "model.zip", tiles)
    for name in ("tiles", "model.vrt", "model.tif.gz", "model.zip"):
        numpy.testing.assert_allclose(heights(tmp_path / name), heights(MODEL), atol=1e-6)


def test_dted(tmp_path):
    half, tif, dted = 1 / 240, tmp_path / "model.tif", tmp_path / "model.dt0"
    corners = -85 - half, 37 + half, -84 + half, 36 - half
    run(
        "gdal_translate",
        "-q",
        "-outsize",
        121,
        121,
        "-scale",
        0,
        1,
        -600,
        -599,
        "-a_ullr",
        *corners,
        MODEL,
        tif,
    )
    run("gdal_translate", "-q", "-of", "DTED", tif, dted)
    numpy.testing.assert_allclose(heights(dted), heights(tif), atol=1e-6)


def test_tiles_whose_spacing_differs(tmp_path):
    west, east = tmp_path / "west.tif", tmp_path / "east.tif"
    run("gdal_translate", "-q", "-srcwin", 0, 0, 150, 344, MODEL, west)
    run("gdal_translate", "-q", "-srcwin", 150, 0, 252, 344, "-outsize", "50%", "100%", MODEL, east)
    both = heights([west, east])
    assert not numpy.isnan(both).any()
    assert both[[0, -1]] == pytest.approx([heights(west)[0], heights(east)[-1]])


def test_a_mosaic_may_name_only_local_rasters(tmp_path):
    run("gdalbuildvrt", "-q", tmp_path / "model.vrt", MODEL)
    text = (
        (tmp_path / "model.vrt").read_text().replace(str(MODEL), f"/vsizip/{tmp_path}/a.zip/a.tif")
    )
    (tmp_path / "model.vrt").write_text(text)
    with pytest.raises(tguard.Error, match="local"):
        heights(tmp_path / "model.vrt")


def convert(source, path, *options):
    if path.suffix == ".zip":
        convert(source, path.with_suffix(".shp"), *options)
        return pack(path, sorted(path.parent.glob(f"{path.stem}.*")))
    driver = ["-f", "LIBKML"] if path.suffix == ".kmz" else ["-t_srs", "EPSG:26916"]
    run("ogr2ogr", *driver, *options, path, source)
    return path


@pytest.mark.parametrize("kind", ["shp", "zip", "gpkg", "kmz"])
def test_lines_points_and_polygons_in_any_container(kind, tmp_path):
    points = json.loads(ROAD.read_text())["features"][0]["geometry"]["coordinates"]
    x, y = points[len(points) // 2]
    ring = [[x + 0.02 * a, y + 0.02 * b] for a, b in ((-1, -1), (1, -1), (1, 1), (-1, 1), (-1, -1))]
    shapes = {
        "existing": [("Point", points[3], {"id": "Süd", "height": 75})],
        "ignore": [("Polygon", [ring], {"name": "lake"})],
    }
    plain = {"input": shutil.copy(ROAD, tmp_path / "road.geojson")}
    for name, features in shapes.items():
        members = [
            {"type": "Feature", "properties": p, "geometry": {"type": t, "coordinates": c}}
            for t, c, p in features
        ]
        plain[name] = tmp_path / f"{name}.geojson"
        plain[name].write_text(json.dumps({"type": "FeatureCollection", "features": members}))

    def plan(files):
        flags = (
            "--existing",
            files["existing"],
            "--ignore",
            files["ignore"],
            "--observer-height",
            20,
        )
        result = command("solve", files["input"], "--dem", MODEL, "--corridor", 200, *flags)
        return result["count"], len(result["settings"]["ignore"]), result["existing"][0]["height"]

    packed = {name: convert(path, tmp_path / f"as_{name}.{kind}") for name, path in plain.items()}
    assert plan(packed) == plan(plain)


def test_one_of_several_layers_is_chosen_by_name(tmp_path):
    path = convert(ROAD, tmp_path / "both.gpkg", "-nln", "roads")
    convert(ROAD.with_name("line.geojson"), path, "-update", "-nln", "rivers")
    refusal = run(COMMAND, "profile", path, "--dem", MODEL, status=2).stderr
    assert all(word in refusal for word in ("--layer", "roads", "rivers"))
    length = command("profile", path, "--dem", MODEL, "--layer", "rivers")["distance"][-1]
    assert length == pytest.approx(16_770, rel=0.01)


def test_the_advice_for_an_archive_works_when_it_is_run(tmp_path):
    run("gdal_translate", "-q", "-of", "HFA", MODEL, tmp_path / "a model.img")
    archive = pack(tmp_path / "my models.zip", [tmp_path / "a model.img"])
    refusal = run(COMMAND, "profile", ROAD, "--dem", archive, status=2).stderr
    run("sh", "-c", refusal.split("`")[1], cwd=tmp_path)
    (converted,) = tmp_path.glob("*.tif")
    numpy.testing.assert_allclose(heights(converted), heights(MODEL), atol=1e-6)


def test_an_archive_that_claims_too_much_is_refused(tmp_path):
    packed = bytearray(pack(tmp_path / "model.zip", [MODEL]).read_bytes())
    size = packed.rindex(b"PK\x01\x02") + 24
    packed[size : size + 4] = (3 << 30).to_bytes(4, "little")
    (tmp_path / "model.zip").write_bytes(packed)
    with pytest.raises(tguard.LimitError, match="iB"):
        heights(tmp_path / "model.zip")
