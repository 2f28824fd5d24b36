"""The reference links, a network of towers, and the validation profile of ITU-R P.1812."""

import importlib

import pytest
from rasterio.warp import transform
from support import COMMAND, MODEL, SHARED, flags_of, run, table, tguard


@pytest.fixture
def is_joined(monkeypatch):
    """Whether the reference finds that the relays of a result join its stations."""
    monkeypatch.syspath_prepend(SHARED / "reference")
    link, route = map(importlib.import_module, ("link", "route"))

    def judge(network, model, scale=1.0):
        settings = network["settings"]
        points = network["stations"] + network["relays"]
        x, y = ([point[axis] for point in points] for axis in "xy")
        places = zip(*transform(network["crs"], "EPSG:4326", x, y))
        masts = [(*place, settings["observer_height"]) for place in places]
        megahertz = settings["frequency"] and settings["frequency"] / 1e6
        ground, stations = route.Model(model, scale), len(network["stations"])
        return link.joined(ground, masts, stations, settings["max_range"], megahertz=megahertz)

    return judge


@pytest.mark.parametrize(
    "row", table("data/links/expected.csv"), ids=lambda row: "-".join(row.values())
)
def test_reference_links(row, is_joined):
    model = MODEL if row["model"].startswith("jacksboro") else SHARED / "data/dem" / row["model"]
    ends = [f"--{end}={row[end + '_x']},{row[end + '_y']}" for end in ("from", "to")]
    flags = flags_of(row, "elevation_unit", "corridor", "observer_height", "max_range")
    if row["megahertz"]:
        flags += ["--frequency", row["megahertz"] + "MHz"]
    network = tguard("link", *ends, "--crs", "EPSG:4326", "--dem", model, *flags)
    assert network["status"] == "optimal"
    assert network["lower_bound"] == network["count"] <= int(row["relays"])
    assert is_joined(network, model, 0.3048 if row["elevation_unit"] == "ft" else 1.0)


def test_the_towers_of_a_plan_are_joined(tmp_path, is_joined):
    model, plan = SHARED / "data/dem/tyrol_aw3d30_3857.tif", tmp_path / "plan.gpkg"
    masts = "--dem", model, "--observer-height", 20
    sight = "--target-height", 2, "--curvature", "--corridor", 200
    run(COMMAND, "solve", SHARED / "data/routes/tyrol_road.geojson", *masts, *sight, "-o", plan)
    network = tguard("link", plan, *masts, "--frequency", "868MHz")
    assert len(network["stations"]) == 21
    assert 0 < network["lower_bound"] <= network["count"]
    assert is_joined(network, model)


def test_the_least_share_of_the_fresnel_zone_from_regensburg_to_munich(tmp_path):
    """The log of the validation has a Bullington loss of 6.9647 dB, which is a share of 0.287."""
    profile = tguard("profile", SHARED / "data/lines/itu_p1812_rburg.csv")
    bare = tmp_path / "bare.csv"
    rows = zip(profile["distance"], profile["elevation"])
    bare.write_text("distance,elevation\n" + "".join(f"{x},{y}\n" for x, y in rows))
    radio = "--observer-height", 200, "--frequency", "98.2MHz", "--refraction", 2 / 3
    for clearance, holds in ((0.2865, True), (0.2875, False)):
        direct = tguard("link", bare, *radio, "--clearance", clearance)["direct"]
        assert (direct["holds"], direct["at"]) == (holds, 44_500)
