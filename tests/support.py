"""What the Python tests share."""

import csv
import json
import os
import re
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
TARGET = Path(os.environ.get("TGUARD_TARGET", ROOT / "target"))
SHARED = Path(os.environ.get("TGUARD_SHARED", ROOT.parent / "shared"))
# The wheel, the C archive and the QGIS zips of the plain build.
DIST = TARGET / "dist"
COMMAND = TARGET / "release/tguard"
MODEL = ROOT / "examples/data/jacksboro.tif"
ROAD = ROOT / "examples/data/jacksboro_road.geojson"
LINE = [(-84.36, 36.37), (-84.22, 36.27)]
# Lines on MODEL with a corridor and curvature, and how many masts of 20 m see their targets of 2 m.
PROVED = [(ROAD, 500, True, 14), (ROOT / "tests/straight_legs.geojson", 0, False, 27)]


def run(*command, status=0, timeout=600, **keywords):
    done = subprocess.run(
        [*map(str, command)], capture_output=True, text=True, timeout=timeout, **keywords
    )
    assert done.returncode == status, f"{command}\n{done.stdout[-3000:]}\n{done.stderr[-3000:]}"
    return done


def tguard(*arguments, status=0):
    """The command's one JSON object."""
    return json.loads(
        run(COMMAND, *arguments, "--format", "json", status=status, timeout=60).stdout
    )


def cbc(model):
    """The optimum that CBC proves for an integer program."""
    printed = run("cbc", model, "solve").stdout
    assert "Optimal solution found" in printed, printed
    return float(re.search(r"Objective value: +(\S+)", printed)[1])


def table(path):
    """The rows of a CSV file among the shared data."""
    with open(SHARED / path) as file:
        return list(csv.DictReader(file))


def flags_of(row, *names):
    return [
        part for name in names if row[name] for part in ("--" + name.replace("_", "-"), row[name])
    ]


def reference_route(row):
    """The model, the lines and the sight flags of a row of routes/expected.csv."""
    model = MODEL if row["model"].startswith("jacksboro") else SHARED / "data/dem" / row["model"]
    sight = flags_of(row, "observer_height", "target_height", "max_range", "refraction")
    return model, SHARED / "data/routes" / row["lines"], sight


def between(line):
    return "--from", "{},{}".format(*line[0]), "--to", "{},{}".format(*line[1])


def examples(language):
    """The code blocks of that language in the README and the docs, by page."""
    pages = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
    pattern = re.compile(rf"^```{language}\n(.*?)^```", re.MULTILINE | re.DOTALL)
    found = {page.name: pattern.findall(page.read_text()) for page in pages}
    return {name: blocks for name, blocks in found.items() if blocks}
