"""What drive.py saw in the real window."""

import zipfile

import pytest
import rays
from osgeo import osr
from support import DIST, LINE, MODEL, SHARED, TARGET, between, run, tguard

REFERENCE = SHARED / "reference"
# The dock's plans with masts of 20 m and targets of 2 m, each with its refraction.
TRUE_SIGHT = {"bent": 1 / 7, "corridor": 1 / 7, "legs": None, "road": 1 / 7}


def assert_numbered(layer, count):
    assert [row["number"] for row in layer["rows"]] == list(range(1, count + 1))
    assert (layer["renderer"], layer["label"]) == ("categorizedSymbol", "number")


def count(line, *flags):
    return tguard("solve", "--dem", MODEL, *between(line), *flags)["count"]


def test_it_installs_and_unloads_without_a_trace(qgis):
    assert qgis.seen["exceptions"] == []
    assert qgis.seen["installed"]["provider"] and qgis.seen["installed"]["actions"] > 0
    assert qgis.seen["after"] == qgis.seen["before"]


def test_the_dock_solves_a_drawn_line_again_in_the_background(qgis):
    seen = qgis.seen
    line = seen["first"]["shape"]
    assert len(seen["first"]["towers"]) == count(line, "--observer-height", 2)
    expected = count(line, "--observer-height", 20, "--curvature")
    assert len(seen["straight"]["towers"]) == expected and seen["background"]
    assert "corridor" not in seen["straight"]["offers"]
    assert "misses the elevation model" in seen["miss"] and seen["cancelled"] == "Cancelled"
    assert seen["pointer"] == pytest.approx([-84.277, 36.311], abs=0.005)
    assert_numbered(seen["kept"]["Observers (20.0 m)"], expected)


@pytest.mark.parametrize("name", TRUE_SIGHT)
def test_plain_rays_confirm_the_docks_plan_for_a_line_that_bends(qgis, name):
    plan = qgis.seen[name]
    assert plan["says"].startswith(f"{len(plan['towers'])} observers, optimal. The line bends")
    eyes = rays.above(plan["towers"], 20)
    targets = rays.along(plan["shape"], 2)
    assert rays.share_seen(eyes, targets, TRUE_SIGHT[name]) == 1
    assert rays.share_seen(eyes[1:], targets, TRUE_SIGHT[name]) < 1


@pytest.mark.skipif(not REFERENCE.exists(), reason="needs the shared checkers")
@pytest.mark.parametrize("name", TRUE_SIGHT)
def test_the_reference_confirms_it_too(qgis, layer, name):
    plan = qgis.seen[name]
    line = layer("line", ("LineString", plan["shape"], {}))
    guards = [[*tower, 20] for tower in plan["towers"]]
    arguments = f"{str(line)!r}, {guards}, 2, refraction={TRUE_SIGHT[name]}, spacing=15"
    code = f"from route import *; print(share_seen(Model({str(MODEL)!r}), {arguments}))"
    assert float(run(TARGET / "venv/bin/python", "-B", "-c", code, cwd=REFERENCE).stdout) == 1


def test_a_corridor_saves_towers_and_a_tower_lights_up(qgis):
    seen = qgis.seen
    assert "corridor" in seen["bent"]["offers"]
    assert len(seen["corridor"]["towers"]) < len(seen["bent"]["towers"])
    assert seen["lit"] == [1, True]


@pytest.mark.parametrize("name, towers", [("legs", 27), ("road", 14)])
def test_the_dock_takes_a_line_from_a_layer(qgis, name, towers):
    assert "layer of lines" in qgis.seen["no_selection"]
    kept = qgis.seen[name]["kept"]
    assert_numbered(kept["Observers (20.0 m)"], towers)
    assert {row["number"] for row in kept["Stretches (20.0 m)"]["rows"]} == {*range(1, towers + 1)}


def test_the_dock_sees_a_share_of_a_drawn_region(qgis):
    plan = qgis.seen["share"]
    assert "region" in qgis.seen["region_hint"] and "min_share" in plan["offers"]
    eyes = rays.above(plan["towers"], 20)
    targets = rays.inside(plan["shape"], 2)
    assert rays.share_seen(eyes[1:], targets, 1 / 7) < 0.9 <= rays.share_seen(eyes, targets, 1 / 7)


def test_the_dock_spends_a_budget_on_a_region(qgis):
    plan = qgis.seen["budget"]
    assert "min_share" not in plan["offers"] and qgis.seen["region_lit"] == [1, True]
    assert_numbered(plan["kept"]["Observers (20.0 m)"], 3)
    assert plan["kept"]["Viewshed (20.0 m)"]["renderer"] == "singlebandpseudocolor"
    counts = rays.counts(rays.above(plan["towers"], 20), rays.inside(plan["shape"], 2), 1 / 7)
    areas = plan["kept"]["Ground (20.0 m)"]["rows"]
    assert sum(row["cells"] for row in areas) == len(counts)
    unseen = sum(row["cells"] for row in areas if row["kind"] == "unseen")
    assert unseen == pytest.approx((counts == 0).sum(), abs=3)


def in_degrees(points):
    systems = [osr.SpatialReference(), osr.SpatialReference()]
    for system, name in zip(systems, ("EPSG:32616", "OGC:CRS84")):
        system.SetFromUserInput(name)
    return [point[:2] for point in osr.CoordinateTransformation(*systems).TransformPoints(points)]


def test_the_dock_joins_two_clicked_points_by_relays(qgis):
    plan = qgis.seen["link"]
    assert plan["says"].startswith("The direct link is blocked") and plan["lit"] == [2, True]
    assert plan["figures"] == ["The direct link", "With relays"]
    assert_numbered(plan["kept"]["Masts (10.0 m)"], len(plan["towers"]))
    tops = rays.above(in_degrees(plan["towers"]), 10)
    assert rays.spare(tops[0], tops[1], 868) < 0
    chain = [1, *range(3, len(tops) + 1), 2]
    links = plan["kept"]["Links (10.0 m)"]["rows"]
    assert [(row["from_number"], row["to_number"]) for row in links] == list(zip(chain, chain[1:]))
    for row in links:
        assert rays.spare(tops[row["from_number"] - 1], tops[row["to_number"] - 1], 868) > -0.02
    direct = qgis.seen["direct"]
    assert len(direct["towers"]) == 2 and direct["says"].startswith("The direct link holds")


def test_the_dialogs_for_regions_and_links_load_styled_layers(qgis):
    region = qgis.seen["coverregion"]
    assert region["Viewshed"]["renderer"] == "singlebandpseudocolor"
    assert region["Seen and unseen ground"]["renderer"] == "categorizedSymbol"
    assert_numbered(region["Observers"], len(region["Seen and unseen ground"]["rows"]))
    links = qgis.seen["linkstations"]
    assert_numbered(links["Stations and relays"], len(links["Links"]["rows"]) + 1)


def test_the_dialog_and_the_layers_that_it_loads(qgis):
    seen = qgis.seen
    rows = seen["loaded"]["Observers"]["rows"]
    assert seen["defaults"]["OBSERVER_HEIGHT"] == 2 and seen["untouched_dialog"] > len(rows)
    assert seen["loaded"]["Stretches"]["renderer"] == "categorizedSymbol"
    guards = tguard("solve", "--dem", MODEL, *between(LINE), "--observer-height", 2)["guards"]
    assert_numbered(seen["loaded"]["Observers"], len(guards))
    assert [row["distance"] * 0.3048 for row in rows] == pytest.approx(
        [g["distance"] for g in guards], abs=1e-3
    )
    assert {
        (row["line_id"], round(row["mast_height"], 2), row["distance_unit"], row["height_unit"])
        for row in rows
    } == {("a", 6.56, "ft", "ft")}


def test_the_zip_without_a_binary_explains_what_is_missing(bare_qgis):
    assert bare_qgis.seen["exceptions"] == [] and "pip install" in bare_qgis.seen["advice"]
    assert bare_qgis.seen["after"] == bare_qgis.seen["before"]
    with zipfile.ZipFile(DIST / "tguard-qgis.zip") as archive:
        assert not any(archive.read(name).startswith(b"\x7fELF") for name in archive.namelist())
