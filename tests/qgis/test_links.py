"""Link stations, against plain rays and the command."""

import pytest
import rays
from support import MODEL, between, tguard
from written import geometries, places, places_of, rows

ENDS = [(-84.12, 36.42), (-84.3, 36.25)]
RADIO = {"DEM": MODEL, "FREQUENCY": "868MHz"}
FLAGS = "--dem", MODEL, "--observer-height", 10, "--frequency", "868MHz"


@pytest.fixture
def ends(layer):
    return layer("ends", *(("Point", end, {"name": name}) for end, name in zip(ENDS, "ab")))


def assert_links_hold(masts, links):
    """And that they join all masts."""
    tops = rays.above(places(masts), [row["mast_height"] for row in rows(masts)])
    joined = {1}
    for row, line in zip(rows(links), geometries(links)):
        first, second = tops[row["from_number"] - 1], tops[row["to_number"] - 1]
        assert (
            row["kind"] == "holds" and rays.spare(first, second, 868) > row["spare"] - 0.02 > -0.04
        )
        assert [line.GetZ(0), line.GetZ(1)] == pytest.approx([first[2], second[2]], abs=0.01)
        assert row["from_number"] in joined
        joined.add(row["to_number"])
    assert joined == {row["number"] for row in rows(masts)}


def test_two_stations_get_the_fewest_relays_which_then_pass_the_check(headless, ends, out):
    links = out.with_stem("links")
    report = out.with_suffix(".html")
    common = {"INPUT": ends, **RADIO, "INPUT_ID_FIELD": "name", "LINKS": links}
    done = headless.process("linkstations", **common, CORRIDOR=800, OUTPUT=out, REPORT=report)
    results = done["results"]
    expected = tguard("link", *between(ENDS), *FLAGS, "--corridor", 800)
    assert (
        results["OPTIMAL"] and results["COUNT"] == results["LOWER_BOUND"] == expected["count"] > 0
    )
    assert places(out) == places_of(expected["stations"] + expected["relays"])
    assert [row["site_id"] for row in rows(out)][:2] == ["a", "b"]
    assert results["DIRECT_SPARE"] == pytest.approx(rays.spare(*rays.above(ENDS, 10), 868), abs=0.1)
    assert_links_hold(out, links)
    for text in (done["log"]["info"][-1], report.read_text()):
        assert "The direct link is blocked" in text
    checked = headless.process("linkstations", **common, RELAYS=out, OUTPUT=out.with_stem("again"))
    assert checked["results"]["COMPLETE"] and places(out.with_stem("again")) == places(out)


def test_given_relays_that_fail_are_shown(headless, ends, layer, out):
    links = out.with_stem("links")
    relays = layer("relays", ("Point", (-84.2, 36.33), {}))
    done = headless.process(
        "linkstations", INPUT=ends, **RADIO, RELAYS=relays, OUTPUT=out, LINKS=links
    )
    assert not done["results"]["COMPLETE"]
    assert [row["spare"] < 0 for row in rows(links) if row["kind"] == "fails"] in (
        [True],
        [True] * 2,
    )


def test_a_line_with_rules_of_place(headless, layer, out):
    line = layer("line", ("LineString", ENDS, {}))
    numbers = {"CORRIDOR": 500, "MAX_SLOPE": 10, "MAX_RANGE": 9000, "CLEARANCE": 1, "REFRACTION": 0}
    headless.process("linkstations", INPUT=line, **RADIO, **numbers, OUTPUT=out)
    flags = [f"--{name.lower().replace('_', '-')}={value}" for name, value in numbers.items()]
    expected = tguard("link", line, *FLAGS, *flags)
    assert places(out) == places_of(expected["stations"] + expected["relays"])
    assert all(row["slope"] <= 10 for row in rows(out) if row["kind"] == "relay")


def test_the_observers_of_a_plan_are_joined_with_their_own_masts(headless, layer, out, tmp_path):
    line = layer("line", ("LineString", [(-84.36, 36.37), (-84.33, 36.33), (-84.3, 36.34)], {}))
    plan = tmp_path / "plan.gpkg"
    placed = headless.process(
        "placeobservers", "feet", INPUT=line, DEM=MODEL, SIGHT=1, OBSERVER_HEIGHT=25, OUTPUT=plan
    )
    links = out.with_stem("links")
    done = headless.process(
        "linkstations", INPUT=plan, **RADIO, CORRIDOR=300, OUTPUT=out, LINKS=links
    )
    heights = [row["mast_height"] for row in rows(out) if row["kind"] == "station"]
    assert heights == pytest.approx([25] * placed["results"]["COUNT"]) and len(heights) > 2
    assert done["results"]["COMPLETE"]
    assert_links_hold(out, links)


@pytest.mark.parametrize(
    "parameters, words",
    [
        ({"FREQUENCY": "868"}, "as in 868MHz"),
        ({"REFRACTION": 1.333}, "refraction coefficient 0.25"),
        ({"FREQUENCY": "", "CLEARANCE": 0.8}, "give a frequency"),
        ({"WHERE": "name = 'a'"}, "at least two stations"),
    ],
)
def test_refusals(headless, ends, out, parameters, words):
    assert words in headless.refusal("linkstations", INPUT=ends, **RADIO | parameters, OUTPUT=out)
