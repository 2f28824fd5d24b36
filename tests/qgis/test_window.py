"""What drive.py saw in the real window."""

import zipfile

import pytest
from support import LINE, MODEL, ROOT, between, tguard


def count(line, *flags):
    return tguard("solve", "--dem", MODEL, *between(line), *flags)["count"]


def test_it_installs_and_unloads_without_a_trace(qgis):
    assert qgis.seen["exceptions"] == []
    assert qgis.seen["installed"]["provider"] and qgis.seen["installed"]["actions"] > 0
    assert qgis.seen["after"] == qgis.seen["before"]


def test_the_dock_solves_a_drawn_line_again_in_the_background(qgis):
    seen = qgis.seen
    expected = [
        count(seen["line"], "--observer-height", 2),
        count(seen["line"], "--observer-height", 20, "--curvature"),
    ]
    assert seen["counts"] == expected and seen["background"]
    assert "misses the elevation model" in seen["miss"] and seen["cancelled"] == "Cancelled"
    assert seen["pointer"] == pytest.approx([-84.277, 36.311], abs=0.005)
    assert seen["kept"]["Observers (20.0 m)"] == [expected[1], "categorizedSymbol"]


def test_the_dock_uses_true_sight_for_a_bent_line(qgis, layer):
    bent = qgis.seen["bent"]
    line = layer("bent", ("LineString", bent["line"], {}))
    flags = "--observer-height", 20, "--curvature", "--corridor", 300
    assert bent["count"] == tguard("solve", line, "--dem", MODEL, *flags)["count"]
    assert bent["offers_corridor"] and "true sight" in bent["says"].lower()
    assert bent["lit"] == [1, True]


def test_the_dialog_and_the_layers_that_it_loads(qgis):
    seen = qgis.seen
    assert seen["defaults"]["OBSERVER_HEIGHT"] == 2 and seen["untouched_dialog"] > len(
        seen["selected"]
    )
    assert seen["loaded"]["Observers"][1] == seen["loaded"]["Stretches"][1] == "categorizedSymbol"
    guards = tguard("solve", "--dem", MODEL, *between(LINE), "--observer-height", 2)["guards"]
    assert [row[2] * 0.3048 for row in seen["selected"]] == pytest.approx(
        [g["distance"] for g in guards], abs=1e-3
    )
    assert {(row[0], round(row[4], 2), *row[-2:]) for row in seen["selected"]} == {
        ("a", 6.56, "ft", "ft")
    }


def test_the_zip_without_a_binary_explains_what_is_missing(bare_qgis):
    assert bare_qgis.seen["exceptions"] == [] and "pip install" in bare_qgis.seen["advice"]
    assert bare_qgis.seen["after"] == bare_qgis.seen["before"]
    with zipfile.ZipFile(ROOT / "dist/tguard-qgis.zip") as archive:
        assert not any(archive.read(name).startswith(b"\x7fELF") for name in archive.namelist())
