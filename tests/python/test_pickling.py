"""What a worker gets through pickle is what the caller had."""

import pickle
from fractions import Fraction

import numpy
import pytest
import tguard
from support import LINE, MODEL, ROOT

PEAKS = tguard.Profile(range(0, 70, 10), [0, 9, 0, 9, 0, 9, 0])


def copy(value):
    return pickle.loads(pickle.dumps(value))


@pytest.mark.parametrize(
    "make",
    [
        lambda: tguard.Sites(iter([tguard.Site(Fraction(31, 3), id="a", height=2), 50])),
        lambda: tguard.Sites(numpy.array([10.5, 50])),
        lambda: tguard.Sites.parse("d;h\n10,5;3\n50;4\n", columns={"distance": "d", "height": "h"}),
    ],
)
def test_sites_from_any_source(make):
    sites = make()
    assert len(copy(sites)) == 2
    assert tguard.verify(PEAKS, copy(sites)).guards == tguard.verify(PEAKS, sites).guards


def test_sites_keep_the_lines_that_they_were_given_to():
    near = tguard.Profile.from_line(LINE, dem=MODEL).with_id("near")
    far = tguard.Profile.from_line([(-84.3, 36.2), (-84.2, 36.2)], dem=MODEL).with_id("far")
    sites = tguard.Sites([LINE[0]])
    sites.assign([near, far])
    assert [len(tguard.verify(line, copy(sites)).guards) for line in (near, far)] == [1, 0]


def test_a_relative_path_opens_from_another_folder(monkeypatch, tmp_path):
    monkeypatch.chdir(ROOT / "examples/data")
    road = tguard.Route.read("jacksboro_road.geojson", dem="jacksboro.tif")
    towers = tguard.Sites.read("towers.csv")
    stored = pickle.dumps((road, towers))
    monkeypatch.chdir(tmp_path)
    same_road, same_towers = pickle.loads(stored)
    assert same_road.to_dict() == road.to_dict()
    assert len(same_towers) == len(towers) == 1
