"""Stations and networks in Python, against the command."""

import pickle

import geopandas
import pytest
import rasterio
import shapely
import support
import tguard
from support import MODEL, between

ENDS = [(-84.36, 36.37), (-84.31, 36.33)]
RADIO = {"observer_height": 10, "clearance": 0.2, "frequency": "868MHz"}
HILL = tguard.Profile([0, 4000, 9000], [100, 180, 100])


def copy(value):
    return pickle.loads(pickle.dumps(value))


def test_every_way_in_gives_the_commands_chain():
    flags = "--observer-height=10", "--frequency=868MHz", "--clearance=0.2", "--corridor=300"
    expected = support.tguard("link", "--dem", MODEL, *between(ENDS), *flags)
    frame = geopandas.GeoSeries(shapely.points(ENDS), crs=4326)
    assert expected["count"] > 0
    with rasterio.open(MODEL) as dataset:
        for stations in (
            tguard.Stations.from_sites(ENDS, dem=MODEL),
            tguard.Stations.from_sites(frame, dem=dataset),
            tguard.Stations.parse(shapely.LineString(ENDS), dem=dataset),
            tguard.Route.from_line(ENDS, dem=dataset),
        ):
            network = copy(tguard.link(copy(stations), corridor=300, **RADIO))
            assert (network.status, network.count) == ("optimal", expected["count"])
            spares = [link["spare"] for link in expected["links"]]
            assert [link.spare for link in network.links] == pytest.approx(spares, abs=1e-3)
            assert network.direct.spare == pytest.approx(expected["direct"]["spare"], abs=1e-3)


def test_a_hill_needs_one_relay_or_taller_masts():
    network = tguard.link(HILL, **RADIO)
    assert [network.mast(link.to).distance for link in network.links] == [4000, 9000]
    assert (network.direct.from_, network.direct.holds, network.direct.at) == (1, False, 4000)
    taller = {**RADIO, "observer_height": 10 - network.direct.spare, "frequency": 868e6}
    assert tguard.link(HILL, **taller).direct.holds
    assert "blocked" in repr(network) and network._repr_svg_().startswith("<svg")
    stations = tguard.Stations.from_profile(HILL)
    for relays in (network, network.relays, [4000]):
        assert tguard.verify(stations, relays, **RADIO).complete
    assert tguard.verify(stations, [], **RADIO).parts == [[1], [2]]


def test_the_towers_of_a_plan_are_joined(tmp_path):
    plan = tguard.solve(tguard.Route.from_line(ENDS, dem=MODEL), observer_height=10)
    plan.write(tmp_path / "plan.gpkg")
    stations = tguard.Stations.from_sites(plan, dem=MODEL)
    network = tguard.link(stations, corridor=200, **RADIO)
    assert network.complete and len(stations) == len(network.stations) == plan.count > 2
    assert network.direct is None and network.stations[0].distance is None
    assert copy(network).render("svg") == network.render("svg")
    stored = tguard.Stations.read(tmp_path / "plan.gpkg", dem=MODEL)
    assert tguard.link(stored, corridor=200, **RADIO).count == network.count

    network.write(tmp_path / "links.gpkg")
    assert len(geopandas.read_file(tmp_path / "links.gpkg", layer="links")) == len(network.links)
    for relays in (tmp_path / "links.gpkg", network.relays):
        assert tguard.verify(stations, relays, **RADIO).complete


def test_clutter_counts_on_every_kind_of_stations(tmp_path):
    path = tmp_path / "surface.tif"
    with rasterio.open(MODEL) as ground, rasterio.open(path, "w", **ground.profile) as surface:
        surface.write(ground.read() + 5)
    route = tguard.Route.from_line(ENDS, dem=MODEL)
    bare = tguard.verify(tguard.Stations.from_route(route), [], **RADIO).direct.spare
    with rasterio.open(path) as dataset:
        for stations in (
            tguard.Stations.from_route(route.with_surface_model(dataset)),
            tguard.Stations.from_sites(ENDS, dem=MODEL).with_surface_model(dataset),
            tguard.Stations.from_profile(route.lines[0]).with_surface_model(dataset),
        ):
            spare = tguard.verify(copy(stations), [], **RADIO).direct.spare
            assert spare == pytest.approx(bare - 5, abs=0.05)


def test_progress_can_cancel():
    stations = tguard.Stations.from_sites(ENDS, dem=MODEL)
    network = tguard.link(stations, corridor=2000, progress=lambda _: False, **RADIO)
    assert network.stopped == "cancelled" and network.status != "optimal"


@pytest.mark.parametrize(
    "call, kind, words",
    [
        (lambda: tguard.link(HILL, frequency="868"), tguard.ArgumentError, "868MHz"),
        (lambda: tguard.link(HILL, frequency=868), tguard.ArgumentError, "868e6"),
        (lambda: tguard.link(HILL, refraction=4 / 3), tguard.ArgumentError, "0.25"),
        (lambda: tguard.link(HILL, budget=2), tguard.UnsupportedError, "budget"),
        (lambda: tguard.solve(HILL, frequency=868e6), tguard.UnsupportedError, "links"),
        (lambda: tguard.link(ENDS), TypeError, "Stations"),
        (lambda: tguard.link(HILL, **RADIO).mast(0), IndexError, "1 to 3"),
    ],
)
def test_what_has_no_meaning_is_refused(call, kind, words):
    with pytest.raises(kind, match=words):
        call()
