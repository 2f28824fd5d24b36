"""Times the whole command on generated and real terrains, beside the baseline. Prints Markdown."""

from __future__ import annotations

import argparse
import ctypes
import json
import math
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from pathlib import Path

import models
import terrains
import tguard
from measure import ROOT, Run, median, once, row, table

PHASES = ("read", "prepare", "witnesses", "cover", "check", "finish", "write")
CLASSES = ("walk", "steps", "sinewalk", "parabolawalk", "valleys")
# On walk, masts that see all of a short range make long chains of guards.
CHAINS = "--observer-height 1500 --max-range 3"
SMOOTH: dict[str, Callable[[int], int]] = {
    "parabola": lambda x: x * x,
    "plain": lambda x: 0,
    "dome": lambda x: -x * x,
    "hills": lambda x: round(1e12 * math.sin(x / 300)),
}


def terrain(work: Path, name: str, n: int) -> Path:
    """Made in another process, since a child's peak memory counts what its parent holds."""
    path = work / f"{name}-{n}.csv"
    if not path.exists():
        subprocess.run([sys.executable, __file__, "--make", name, str(n), path], check=True)
    return path


def make(name: str, n: int, path: Path) -> None:
    smooth = SMOOTH.get(name)
    points = [(x, smooth(x - n // 2)) for x in range(n)] if smooth else terrains.generate(name, n)
    path.write_text("distance,elevation\n" + "".join(f"{x},{y}\n" for x, y in points))


def detailed(label: str, *arguments: object) -> Run:
    run = median(*arguments)
    status = "" if run.result["status"] == "optimal" else f" (≥ {run.result['lower_bound']:,})"
    phases = (f"{run.phases[phase]:.2f}" for phase in PHASES)
    row(
        label,
        f"{run.result['count']:,}{status}",
        f"{run.seconds:.3f}",
        f"{run.megabytes:.0f}",
        run.result["rounds"],
        *phases,
    )
    return run


def large(work: Path) -> None:
    table("Generated terrains", "Case", "Guards", "s", "MB", "Rounds", *PHASES)
    growth = []
    for name in CLASSES:
        small, big = (
            detailed(f"{name} 10{power}", terrain(work, name, n))
            for power, n in (("⁵", 10**5), ("⁶", 10**6))
        )
        growth.append(f"{name} {big.seconds / small.seconds:.1f}×")
    for name, n, flags in (
        ("steps", 10**6, "--observer-height 10"),
        *((name, 10**5, "--leeway") for name in ("walk", "steps")),
        ("bowl", 10**5, ""),
        ("parabola", 10**6, ""),
        ("plain", 10**6, ""),
        *((name, 10**6, "--max-range 1000") for name in ("parabola", "plain", "dome")),
        ("dome", 10**6, "--max-range 1000 --observer-height 10"),
        *(("walk", 10**5, f"{CHAINS} --solver {solver}") for solver in ("exact", "greedy")),
        *((name, 10**5, "--solver ptas") for name in ("walk", "parabolawalk", "valleys")),
        ("steps", 10**5, "--observer-height 10 --redundancy 2"),
        ("steps", 5000, "--observer-height 10 --budget 20"),
        ("steps", 5000, "--observer-height 10 --budget 100"),
    ):
        size = {10**6: "10⁶", 10**5: "10⁵"}.get(n, f"{n:,}")
        detailed(
            f"{name} {size} {flags and f'`{flags}`'}".strip(),
            terrain(work, name, n),
            *flags.split(),
        )
    print("\nFrom 10⁵ to 10⁶ the time grows: " + ", ".join(growth) + ".")


def sections(shared: Path) -> Iterator[tuple[str, tguard.Profile]]:
    for name, path, line in (
        ("Jacksboro", ROOT / "examples/data/jacksboro.tif", [(-84.41, 36.44), (-84.08, 36.17)]),
        ("SRTM", shared / "data/dem/N00E010.hgt", [(10.05, 0.1), (10.95, 0.87)]),
        (
            "lidar",
            shared / "data/dem/lidar_1m_utm15_f32.tif",
            [(429255, 5150490), (429650, 5150880)],
        ),
    ):
        if path.exists():
            yield name, tguard.Profile.from_line(line, dem=path)


def baseline(path: Path) -> float:
    done = subprocess.run(
        [sys.executable, ROOT / "benches/baseline.py", path], check=True, capture_output=True
    )
    return float(json.loads(done.stdout)["seconds"])


def against_baseline(work: Path) -> None:
    table("Against the baseline, 30,000 vertices", "Class", "Baseline s", "tguard s", "Ratio")
    for name in CLASSES:
        path = terrain(work, name, 30_000)
        theirs, ours = baseline(path), median(path, runs=21).seconds
        row(name, f"{theirs:.1f}", f"{ours:.3f}", f"{theirs / ours:.0f}×")


def through_c(profile: tguard.Profile, mast: float) -> float:
    """Milliseconds from two arrays to a solution, through the C ABI alone."""
    c = ctypes.CDLL(str(next(Path(tguard.__file__).parent.glob("libtguard.*"))))
    x, y = (
        (ctypes.c_double * len(profile))(*values)
        for values in (profile.distances, profile.elevations)
    )
    options, made, report = (ctypes.c_void_p() for _ in range(3))
    c.tguard_options_new(ctypes.byref(options))
    c.tguard_options_set_observer_height(options, ctypes.c_double(mast))
    times = []
    for _ in range(101):
        start = time.perf_counter()
        failed = c.tguard_profile_new(x, y, ctypes.c_size_t(len(x)), ctypes.byref(made))
        if failed or c.tguard_profile_solve(made, options, None, None, ctypes.byref(report)):
            sys.exit("the C ABI failed")
        c.tguard_report_free(report)
        c.tguard_profile_free(made)
        times.append(time.perf_counter() - start)
    c.tguard_options_free(options)
    return 1000 * statistics.median(times)


def real(work: Path, shared: Path) -> None:
    table(
        "Real cross sections",
        "Model",
        "Vertices",
        "Mast m",
        "Guards",
        "Rounds",
        "Command ms",
        "C ABI ms",
        "Baseline ms",
    )
    for name, profile in sections(shared):
        path = work / f"{name}.csv"
        path.write_text(
            "distance,elevation\n"
            + "".join(f"{x},{y}\n" for x, y in zip(profile.distances, profile.elevations))
        )
        for mast in (0, 10):
            run, theirs = (
                median(path, "--observer-height", mast),
                "" if mast else f"{1000 * baseline(path):.0f}",
            )
            facts = f"{len(profile):,}", mast, run.result["count"], run.result["rounds"]
            row(
                name,
                *facts,
                f"{1000 * run.seconds:.0f}",
                f"{through_c(profile, mast):.1f}",
                theirs,
            )


def stopping(work: Path) -> None:
    table("From a time limit to the solver's return", "Case", "Worst of 8 limits, s")
    for name, n, flags, longest in (
        ("walk", 10**6, "", 0.8),
        ("valleys", 10**6, "", 2.0),
        ("dome", 10**6, "--max-range 1000", 3.0),
        ("bowl", 10**5, "--observer-height 10000", 2.0),
        ("steps", 10**5, "--observer-height 10 --redundancy 2", 0.8),
        ("walk", 10**5, CHAINS, 4.0),
        ("hills", 10**5, "", 6.0),
        ("walk", 5000, "--budget 400", 2.0),
    ):
        delays = []
        for limit in (longest * i / 7 for i in range(8)):
            run = once(terrain(work, name, n), *flags.split(), "--time-limit", limit)
            delays.append(sum(run.phases[phase] for phase in PHASES[1:-1]) - limit)
        row(f"{name} {n:,} {flags and f'`{flags}`'}".strip(), f"{max(delays):.2f}")


def limits(work: Path, shared: Path) -> None:
    table("With a time limit of 5 s", "Case", "s", "Guards", "Bound", "Seen", "Status")
    lines, masts = shared / "data/lines", "--observer-height 20"
    for path, flags in (
        (lines / "plain_100k.csv", f"{masts} --redundancy 2"),
        (terrain(work, "hills", 10**5), "--observer-height 0"),
    ):
        if path.exists():
            run = once(path, *flags.split(), "--time-limit", 5)
            counts = (f"{run.result[key]:,}" for key in ("count", "lower_bound"))
            seen = f"{run.result['share']:.1%}"
            row(f"{path.stem} `{flags}`", f"{run.seconds:.1f}", *counts, seen, run.result["status"])
    if (path := lines / "plain_10k.csv").exists():
        run = median(path, *masts.split(), "--budget", 10, runs=3)
        status, seen = run.result["status"], run.result["share"]
        print(
            f"\nWith no limit the budget is {status} in {run.seconds:.0f} s, with {seen:.1%} seen."
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--work", type=Path, default=ROOT / "target/bench")
    parser.add_argument("--shared", type=Path, default=ROOT.parent / "shared")
    parser.add_argument("--make", nargs=3, help=argparse.SUPPRESS)
    parser.add_argument("parts", nargs="*", help="the tables to print; by default all")
    arguments = parser.parse_args()
    if arguments.make:
        return make(arguments.make[0], int(arguments.make[1]), Path(arguments.make[2]))
    arguments.work.mkdir(parents=True, exist_ok=True)
    parts: dict[str, Callable[[Path], None]] = {
        "large": large,
        "baseline": against_baseline,
        "real": lambda work: real(work, arguments.shared),
        "stopping": stopping,
        "limits": lambda work: limits(work, arguments.shared),
        "routes": lambda _: models.routes(arguments.shared),
    }
    if arguments.shared.exists():
        parts["networks"] = lambda work: models.networks(work, arguments.shared)
        parts["shares"] = lambda _: models.shares(arguments.shared)
        parts["regions"] = lambda work: models.regions(work, arguments.shared)
        parts["viewsheds"] = lambda work: models.viewsheds(work, arguments.shared)
        parts["links"] = lambda work: models.links(work, arguments.shared)
    if unknown := set(arguments.parts) - set(parts):
        parser.error(f"no table {unknown.pop()}; there are: {', '.join(parts)}")
    for name in arguments.parts or parts:
        parts[name](arguments.work)


if __name__ == "__main__":
    main()
