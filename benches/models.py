"""The benchmarks of true sight: routes, networks, shares, regions and links."""

from __future__ import annotations

import csv
import json
import statistics
import subprocess
import sys
from pathlib import Path

from measure import COMMAND, ROOT, Run, elapsed, median, once, row, table

SAMPLE = ROOT / "examples/data/jacksboro.tif"
SIGHT = "--observer-height 20 --target-height 2 --curvature".split()
TYROL = "data/dem/tyrol_aw3d30_3857.tif"
# The middle of the Tyrol model and the side of its cells, in its own CRS.
MIDDLE = 1281696, 6017122
CELL = 38.2185


def routes(shared: Path) -> None:
    table("Routes", "Route", "Corridor m", "Towers", "s", "MB", "Baseline")
    tyrol = shared / TYROL, shared / "data/routes/tyrol_road.geojson"
    andorra = shared / "data/dem/N42E001.hgt", shared / "data/routes/andorra_main_roads.geojson"
    sample = SAMPLE, ROOT / "examples/data/jacksboro_road.geojson"
    for (model, lines), corridor in (
        (sample, 500),
        (andorra, 500),
        *((tyrol, width) for width in (100, 200, 1000)),
    ):
        if not model.exists():
            continue
        run = median(lines, "--dem", model, "--corridor", corridor, *SIGHT)
        theirs = ""
        if corridor == 200:
            command = "/usr/bin/python3", shared / "reference/route_baseline.py", model, lines
            found = json.loads(subprocess.check_output([*command, str(corridor), "20", "2"]))
            ratio = found["seconds"] / run.seconds
            theirs = f"{found['count']} towers in {found['seconds']:.0f} s: {ratio:.0f}×"
        row(
            lines.stem,
            corridor,
            run.result["count"],
            f"{run.seconds:.2f}",
            f"{run.megabytes:.0f}",
            theirs,
        )


def lidar(work: Path) -> Path:
    """A part of the sample model on cells of 2 m."""
    path = work / "fine.tif"
    if not path.exists():
        grid = "-t_srs EPSG:32616 -tr 2 2 -r cubicspline -ot Float32 -co TILED=YES"
        window = "-te_srs EPSG:4326 -te -84.41 36.38 -84.28 36.45"
        subprocess.run(["gdalwarp", "-q", *grid.split(), *window.split(), SAMPLE, path], check=True)
    return path


def cost(run: Run) -> tuple[str, str]:
    return f"{run.seconds:.1f}", f"{run.megabytes:.0f}"


def gap(run: Run) -> str:
    """How far the bound of a budget lies above its plan."""
    last = run.result["curve"][-1]
    return f"{last['seen_bound'] / last['seen'] - 1:.1%}"


def networks(work: Path, shared: Path) -> None:
    table("Networks and lidar", "Lines", "Corridor m", "Towers", "Bound", "s", "MB")
    models = shared / "data/dem"
    streams = "--elevation-unit ft --time-limit 60"
    for name, model, corridor, flags in (
        ("andorra_roads", models / "N42E001.hgt", 200, ""),
        ("amadora_streets", models / "amadora_eudem_3035.tif", 200, ""),
        ("delta_streams", models / "mississippi_flat_albers.tif", 200, streams),
        ("jacksboro_part", lidar(work), 50, ""),
        ("jacksboro_part", lidar(work), 300, ""),
    ):
        lines = shared / f"data/networks/{name}.geojson"
        problem = lines, "--dem", model, "--corridor", corridor, *SIGHT, *flags.split()
        run = median(*problem, runs=1 if flags else 3)
        row(name, corridor, run.result["count"], run.result["lower_bound"], *cost(run))


def shares(shared: Path) -> None:
    table("Budgets and shares", "Case", "Guards", "Seen", "Bound", "Status", "s", "MB")
    road = shared / "data/routes/tyrol_road.geojson"
    plain = shared / "data/lines/plain_10k.csv"
    on_model = "--dem", shared / TYROL, "--corridor", 200, *SIGHT
    for path, sight, flags in (
        (road, on_model, "--budget 8 --time-limit 5"),
        (road, on_model, "--min-share 85%"),
        (plain, ("--observer-height", 20), "--budget 10 --time-limit 5"),
    ):
        run = median(path, *sight, *flags.split(), runs=3)
        result = run.result
        bound = f"{gap(run)} more" if "budget" in flags else f"{result['lower_bound']} guards"
        name = f"{path.stem} `{flags}`"
        row(name, result["count"], f"{result['share']:.1%}", bound, result["status"], *cost(run))


def square(work: Path, side: int) -> Path:
    """A region of so many cells a side, in the middle of the Tyrol model."""
    corners = (-1, -1), (1, -1), (1, 1), (-1, 1), (-1, -1)
    half = side * CELL / 2
    ring = [[MIDDLE[0] + x * half, MIDDLE[1] + y * half] for x, y in corners]
    crs = {"type": "name", "properties": {"name": "EPSG:3857"}}
    path = work / f"square-{side}.geojson"
    path.write_text(json.dumps({"type": "Polygon", "coordinates": [ring], "crs": crs}))
    return path


def cells_seen(work: Path, shared: Path, region: Path, plan: object) -> str:
    """What the reference program finds that a plan for the district sees."""
    (work / "plan.json").write_text(json.dumps(plan))
    sight = "--observer-height 20 --target-height 2 --max-range 5000 --refraction 0.142857"
    judge = sys.executable, shared / "reference/region.py", shared / TYROL, region
    printed = subprocess.check_output([*judge, work / "plan.json", *sight.split()], text=True)
    return f"{int(printed.split()[0]):,}"


def regions(work: Path, shared: Path) -> None:
    table("Regions", "Case", "Cells seen", "Bound", "s", "MB")
    model = shared / TYROL
    district = shared / "data/regions/tyrol_district.geojson"
    baseline = "/usr/bin/python3", shared / "reference/region_baseline.py", model, district
    found = json.loads(subprocess.check_output([*baseline, *"20 2 5000 20 20".split()]))
    row("tyrol_district, baseline", f"{found['seen']:,} by GDAL", "", f"{found['seconds']:.1f}", "")
    flags = "--max-range", 5000, "--budget", 20, "--time-limit", f"{found['seconds']:.1f}"
    run = once(district, "--dem", model, *SIGHT, *flags)
    seen = cells_seen(work, shared, district, run.result)
    row("tyrol_district, in that time", seen, f"{gap(run)} more", *cost(run))
    for side, budget in (300, 4), (949, 40):
        flags = "--max-range", 2000, "--budget", budget, "--threads", "2"
        run = once(square(work, side), "--dem", model, *SIGHT, *flags)
        seen = f"{run.result['curve'][-1]['seen']:,.0f}"
        row(f"{side}² cells, budget {budget}", seen, f"{gap(run)} more", *cost(run))


def viewsheds(work: Path, shared: Path) -> None:
    table("One viewshed", "Cells", "gdal_viewshed s", "tguard s")
    towers = work / "tower.csv"
    towers.write_text(f"x,y\n{MIDDLE[0]},{MIDDLE[1]}\n")
    for side in 400, 1000, 2400:
        model = work / f"model-{side}.tif"
        half = side * CELL / 2
        window = MIDDLE[0] - half, MIDDLE[1] + half, MIDDLE[0] + half, MIDDLE[1] - half
        elapsed("gdal_translate", "-q", "-projwin", *window, shared / TYROL, model)
        output = work / "viewshed.tif"
        eye = "-ox", MIDDLE[0], "-oy", MIDDLE[1], "-oz", 20, "-tz", 2
        theirs = "gdal_viewshed", "-q", *eye, "-co", "COMPRESS=DEFLATE", model, output
        ground = "--dem", model, "--cover", "region", *SIGHT, "--min-share", "1e-9"
        ours = COMMAND, "verify", *ground, "--solution", towers, "--viewshed", output
        times = (
            statistics.median(elapsed(*command) for _ in range(9)) for command in (theirs, ours)
        )
        row(f"{side}²", *(f"{seconds:.3f}" for seconds in times))


def links(work: Path, shared: Path) -> None:
    table("Links", "Model", "km", "Corridor m", "Relays", "Bound", "s")
    with open(shared / "data/links/expected.csv") as file:
        cases = list(csv.DictReader(file))
    for case in cases:
        model = SAMPLE if case["model"] == SAMPLE.name else shared / "data/dem" / case["model"]
        flags = [f"--{end}={case[f'{end}_x']},{case[f'{end}_y']}" for end in ("from", "to")]
        flags += ["--crs=EPSG:4326"]
        for name in "elevation_unit", "corridor", "observer_height", "max_range":
            flags += [f"--{name.replace('_', '-')}={case[name]}"] if case[name] else []
        flags += [f"--frequency={case['megahertz']}MHz"] if case["megahertz"] else []
        run = median(*flags, "--dem", model, verb="link", runs=3)
        counts = run.result["count"], run.result["lower_bound"]
        row(model.stem, case["km"], case["corridor"], *counts, f"{run.seconds:.2f}")
    ground = "--dem", shared / TYROL, "--corridor", 200
    plan = work / "towers.json"
    towers = once(shared / "data/routes/tyrol_road.geojson", *ground, *SIGHT).result
    plan.write_text(json.dumps(towers))
    run = once(plan, *ground, "--observer-height", 20, "--frequency", "868MHz", verb="link")
    counts = run.result["count"], run.result["lower_bound"]
    row(f"The {towers['count']} towers of tyrol_road", "", 200, *counts, f"{run.seconds:.2f}")
