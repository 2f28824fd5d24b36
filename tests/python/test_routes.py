"""Routes, leeway and witnesses in Python, against the command."""

import json
import pickle
import re
from xml.etree import ElementTree

import pytest
import rasterio
import shapely
import support
import tguard
from support import LINE, MODEL, PROVED, ROAD, cbc, run

SIGHT = {"observer_height": 20, "target_height": 2, "corridor": 300}
FLAGS = [f"--{name.replace('_', '-')}={value}" for name, value in SIGHT.items()]


def test_every_way_in_gives_the_commands_plan():
    expected = support.tguard("solve", ROAD, "--dem", MODEL, *FLAGS)
    points = json.loads(ROAD.read_text())["features"][0]["geometry"]["coordinates"]
    with rasterio.open(MODEL) as dataset:
        for route in (
            tguard.Route.read(ROAD, dem=MODEL),
            tguard.Route.from_line(shapely.LineString(points), dem=dataset),
            tguard.Route.from_lines([points], dem=tguard.Dem(MODEL)),
        ):
            solution = tguard.solve(route, **SIGHT)
            assert (solution.status, solution.count) == ("optimal", expected["count"])
            assert tguard.verify(route, solution, **SIGHT).complete


@pytest.mark.parametrize("lines, corridor, curvature, count", PROVED)
def test_known_optima_are_proved(lines, corridor, curvature, count):
    options = {**SIGHT, "corridor": corridor, "curvature": curvature}
    with rasterio.open(MODEL) as dataset:
        for dem in (MODEL, dataset):
            plan = tguard.solve(tguard.Route.read(lines, dem=dem), **options)
            assert (plan.status, plan.count, plan.lower_bound) == ("optimal", count, count)


def test_a_plan_is_pickled_and_drawn_with_its_alternatives_and_witnesses():
    solution = tguard.solve(tguard.Route.read(ROAD, dem=MODEL), witnesses=True, **SIGHT)
    copy = pickle.loads(pickle.dumps(solution))
    assert (copy.guards, copy.witnesses) == (solution.guards, solution.witnesses)
    assert [g.alternatives for g in copy.guards] == list(map(len, copy.alternative_places))
    kinds = [feature["properties"]["kind"] for feature in copy.__geo_interface__["features"]]
    assert kinds.count("alternative") == sum(g.alternatives for g in copy.guards) > 0
    assert kinds.count("witness") == len(copy.witnesses) >= copy.count
    assert ElementTree.fromstring(copy._repr_svg_()).find(".//{*}image") is not None


def test_a_bent_profile_says_how_much_it_truly_sees():
    solution = tguard.solve(tguard.Profile.read(ROAD, dem=MODEL), observer_height=20)
    assert 0 < solution.true_share < 1 and "along the profile only" in solution.headline
    assert any("--sight 3d" in warning for warning in solution.warnings)


@pytest.mark.parametrize("format, flag", [("lp", "--lp"), ("mps", "--freemps")])
def test_other_solvers_confirm_a_cost_with_redundancy(format, flag, tmp_path):
    profile, model = tguard.Profile.from_line(LINE, dem=MODEL), tmp_path / f"model.{format}"
    table = "".join(f"{x},{1 + x % 7 / 4}\n" for x in range(0, 16_700, 50))
    sites = tguard.Sites.parse("distance,cost\n" + table)
    solution = tguard.solve(profile, sites=sites, observer_height=30, redundancy=2, witnesses=True)
    solution.write(model)
    run("glpsol", flag, model, "-o", tmp_path / "answer")
    glpk = float(re.search(r"cost = (\S+)", (tmp_path / "answer").read_text())[1])
    assert cbc(model) == glpk == solution.cost
    assert all(g.leeway[0] <= g.distance <= g.leeway[1] for g in solution.guards)


@pytest.mark.parametrize("kind", ["txt", "json", "geojson", "csv", "kml", "gpx"])
def test_stored_plans_keep_opening(kind):
    folder = support.ROOT / "tests/formats/1-route"
    route = tguard.Route.read(folder / "line.geojson", dem=MODEL)
    stored = tguard.Solution.from_json(route, (folder / "plan.json").read_text())
    checked = tguard.verify(route, folder / f"plan.{kind}", observer_height=20)
    assert checked.complete and len(checked.guards) == stored.count <= len(stored.witnesses)
