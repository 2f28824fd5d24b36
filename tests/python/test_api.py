"""The Python package, as installed from the wheel."""

import gc
import importlib.metadata
import json
import math
import os
import pickle
import signal
import sys
import threading
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from fractions import Fraction
from pathlib import Path

import highspy
import numpy
import pytest
import rasterio
import shapely
import tguard
from support import LINE, MODEL, between, run
from support import tguard as command

PEAKS = tguard.Profile(range(0, 70, 10), [0, 9, 0, 9, 0, 9, 0])


def walk(count, seed=1):
    steps = numpy.random.default_rng(seed).integers(-9, 10, count)
    return tguard.Profile(numpy.arange(count), steps.cumsum())


def test_the_basic_call():
    guards = tguard.solve(PEAKS, observer_height=1).guards
    assert [(guard.distance, guard.elevation) for guard in guards] == [(10, 9), (50, 9)]
    assert guards[0].distance_exact == Fraction(10)


@pytest.mark.parametrize(
    "elevations",
    [
        [5, 0, None, 0, 5],
        iter((5, 0, math.nan, 0, 5)),
        numpy.ma.masked_equal([5, 0, -1, 0, 5], -1),
        numpy.array([5, 9, 0, 9, math.nan, 9, 0, 9, 5], ">f4")[::2],
    ],
)
def test_arrays_of_every_kind(elevations):
    profile = tguard.Profile(numpy.arange(5, dtype="int16"), elevations)
    assert profile.unknown == [(1, 3)] and profile.elevations[4] == 5


def test_single_precision_means_its_shortest_decimal():
    ramp = tguard.Profile(range(60), (numpy.arange(60) / 10).astype("float32"))
    assert tguard.solve(ramp).count == 1


@pytest.mark.parametrize(
    "call, kind, words",
    [
        (lambda: tguard.Profile([0, 2, 1, 3], [0] * 4), tguard.InputError, "index 2"),
        (lambda: tguard.Profile([0, 1], [0]), ValueError, "2 distances but 1"),
        (lambda: tguard.Profile([0, "a"], [0, 1]), ValueError, "distances"),
        (lambda: tguard.Profile(numpy.zeros((2, 2)), [0] * 4), ValueError, "dimensions"),
        (lambda: tguard.Profile.read("nothing.csv"), OSError, "nothing.csv"),
        (lambda: tguard.solve(PEAKS, observer_height=-1), ValueError, "observer height"),
        (lambda: tguard.solve(PEAKS, solver="fast"), ValueError, "exact, ptas, greedy"),
        (lambda: tguard.solve(PEAKS, budget=-1), ValueError, "budget"),
        (lambda: tguard.solve(PEAKS, height=2), TypeError, "height"),
        (lambda: tguard.solve(PEAKS, sites=[70]), ValueError, "off the profile"),
        (lambda: tguard.solve(PEAKS, solver="ptas", budget=1), tguard.UnsupportedError, "budget"),
        (lambda: tguard.solve([0, 1]), TypeError, "Profile"),
    ],
)
def test_errors_are_exceptions_with_the_cause(call, kind, words):
    with pytest.raises(kind, match=words):
        call()


def test_constraints_and_checks():
    sites = [tguard.Site(d, id=f"s{d}", cost=c) for d, c in ((10, 1), (30, 5), (50, 1.5))]
    cheapest = tguard.solve(PEAKS, sites=sites)
    assert ([guard.id for guard in cheapest.guards], cheapest.cost) == (["s10", "s50"], 2.5)
    plan = tguard.solve(PEAKS, existing=[10], forbid=[(45, 55)], ignore=(55, 61))
    assert (plan.count, len(plan.existing)) == (2, 1)
    assert tguard.verify(PEAKS, plan, ignore=(55, 61)).complete
    assert tguard.solve(PEAKS, redundancy=2).count == 5
    assert tguard.solve(PEAKS, budget=1).curve[1].seen == pytest.approx(40)
    assert tguard.solve(PEAKS, sites=numpy.array([10.0]), targets=[45]).unseen == [(45, 45)]
    checked = tguard.verify(PEAKS, [10, Fraction(41, 2)])
    assert checked.unseen_exact == [(30, 60)] and checked.guards[0].alone == ((0, 10),)
    assert tguard.visibility(PEAKS, 10) == [[(0, 30), (50, 50)]]
    assert len(tguard.discretize(PEAKS).witnesses) == 4
    assert tguard.solve(PEAKS.with_clutter(PEAKS.elevations), observer_height=1).count == 4


@pytest.mark.parametrize("format", ["lp", "mps"])
@pytest.mark.parametrize(
    "options",
    [{}, {"redundancy": 2}, {"sites": [tguard.Site(d, cost=1 + d % 5 / 4) for d in range(150)]}],
)
def test_another_solver_finds_the_optimum_in_the_exported_model(tmp_path, format, options):
    profile, path = walk(150), tmp_path / f"model.{format}"
    path.write_text(tguard.export_model(profile, format, **options))
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.readModel(str(path))
    solver.run()
    solution = tguard.solve(profile, **options)
    assert solver.getObjectiveValue() == pytest.approx(solution.cost or solution.count)


def test_every_way_to_a_line_gives_the_commands_guards():
    expected = command("solve", "--dem", MODEL, *between(LINE), "--observer-height", 10)["guards"]
    with rasterio.open(MODEL) as dataset:
        grid = tguard.Dem.from_grid(dataset.read(1), dataset.transform, dataset.crs, dataset.nodata)
        for dem in (MODEL, [MODEL], dataset, grid):
            for line in (LINE, numpy.array(LINE), shapely.LineString(LINE)):
                guards = tguard.solve(
                    tguard.Profile.from_line(line, dem=dem), observer_height=10
                ).guards
                assert [g.distance for g in guards] == pytest.approx(
                    [g["distance"] for g in expected], abs=1e-3
                )


def test_a_rasterio_dataset_with_a_line_in_another_crs():
    line = [(738_000, 4_028_000), (748_000, 4_016_000)]
    native = tguard.Profile.from_line(line, crs=32616, dem=MODEL)
    with rasterio.open(MODEL) as dataset:
        hosted = tguard.Profile.from_line(line, crs=32616, dem=dataset)
        with pytest.raises(tguard.InputError, match="misses"):
            tguard.Profile.from_line([(0, 0), (1, 1)], dem=dataset)
    assert hosted.elevations == pytest.approx(native.elevations, abs=1e-4)


def test_geometries_go_in_and_come_out():
    line = shapely.LineString([(9, 46, 5), (9, 46.001, 0), (9, 46.002, 9), (9, 46.003, 0)])
    wood = shapely.box(8.9, 46.0015, 9.1, 46.0025)
    solution = tguard.solve(line, forbid=wood)
    points = [
        shapely.geometry.shape(f["geometry"]) for f in solution.__geo_interface__["features"][:2]
    ]
    assert solution.count == 2 and not any(wood.buffer(-1e-9).contains(point) for point in points)
    assert tguard.verify(line, shapely.Point(9.0001, 46.002)).complete
    assert solution._repr_svg_().startswith("<svg") and "2 guards" in repr(solution)


def test_results_and_profiles_survive_pickling_and_process_pools():
    profile = tguard.Profile.from_line(LINE, dem=pickle.loads(pickle.dumps(tguard.Dem(MODEL))))
    profile = profile.with_id("a").with_clutter([1.5] * len(profile))
    solution = tguard.solve(profile, observer_height=10, budget=3)
    checked = tguard.verify(profile, solution, observer_height=10)
    for value in (profile, solution, checked, tguard.discretize(PEAKS)):
        copy = pickle.loads(pickle.dumps(value))
        assert all(copy.render(f) == value.render(f) for f in ("json", "geojson", "svg"))
    profiles = [walk(5000, seed) for seed in range(3)]
    with ProcessPoolExecutor(2) as pool:
        assert [s.guards for s in pool.map(tguard.solve, profiles)] == [
            tguard.solve(p).guards for p in profiles
        ]


def test_eight_threads_with_cancellations():
    profile = walk(20_000)
    expected = tguard.solve(profile, threads=1).guards

    def work(index):
        early = tguard.solve(profile, progress=lambda _: index % 2 == 0)
        return tguard.verify(profile, early).complete and tguard.solve(profile).guards == expected

    with ThreadPoolExecutor(8) as pool:
        assert all(pool.map(work, range(8)))


def test_handles_are_freed_without_the_cycle_collector():
    def live():
        return sum(type(item).__name__ == "Handle" for item in gc.get_objects())

    gc.collect()
    gc.disable()
    try:
        before = live()
        assert tguard.solve(walk(100)).count > 0
        assert live() == before
    finally:
        gc.enable()


@pytest.fixture
def interruptible():
    """A job in the background inherits SIGINT as ignored, and a parent may have blocked it."""
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    blocked = signal.pthread_sigmask(signal.SIG_UNBLOCK, {signal.SIGINT})
    yield
    signal.pthread_sigmask(signal.SIG_SETMASK, blocked)
    signal.signal(signal.SIGINT, handler)


def test_ctrl_c_and_exceptions_end_a_solve(interruptible):
    calls = []

    def interrupt(progress):
        calls.append(progress)
        if len(calls) == 2:
            os.kill(os.getpid(), signal.SIGINT)

    with pytest.raises(KeyboardInterrupt):
        tguard.solve(walk(1_000_000), progress=interrupt, threads=1)
    with pytest.raises(ZeroDivisionError):
        tguard.solve(PEAKS, progress=lambda _: 1 / 0)
    assert [thread for thread in threading.enumerate() if thread.name == "tguard"] == []


def test_the_wheel_gives_the_command_and_has_a_true_tag(tmp_path):
    PEAKS.write(tmp_path / "peaks.csv")
    done = run(
        Path(sys.executable).with_name("tguard"),
        "solve",
        tmp_path / "peaks.csv",
        "--format",
        "json",
    )
    assert json.loads(done.stdout)["count"] == 2
    tags = importlib.metadata.distribution("tguard").read_text("WHEEL")
    assert "Tag: py3-none-manylinux_" in tags or sys.platform != "linux"
    assert Path(tguard.__file__).with_name("THIRD-PARTY-NOTICES.txt").exists()
