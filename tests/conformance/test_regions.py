"""The reference regions: plans, bounds and viewsheds against the definition."""

import json
import sys

import numpy as np
import pytest
import rasterio
from support import MODEL, SHARED, flags_of, run, table, tguard

# The reference is 2 mm lenient, and so may find this many more cells seen.
LENIENCE = 1.002


@pytest.mark.parametrize(
    "row", table("data/regions/expected.csv"), ids=lambda row: "-".join(row.values())
)
def test_reference_regions(row, tmp_path):
    model = MODEL if row["model"].startswith("jacksboro") else SHARED / "data/dem" / row["model"]
    polygons, viewshed = SHARED / "data/regions" / row["polygons"], tmp_path / "seen.tif"
    sight = flags_of(row, "observer_height", "target_height", "max_range", "refraction")
    question = flags_of(row, "elevation_unit", "budget", "min_share")
    more = "--time-limit", 25, "--leeway=false", "--viewshed", viewshed
    result = tguard("solve", polygons, "--dem", model, *sight, *question, *more)
    cells, best, bound = (int(row[key]) for key in ("cells", "best_known", "bound"))
    seen = round(result["share"] * cells)
    assert result["cells"] == cells
    if row["budget"]:
        assert result["count"] <= int(row["budget"]) and seen >= 0.997 * best
        assert best / LENIENCE <= result["curve"][-1]["seen_bound"] <= 1.01 * bound
    else:
        assert result["share"] >= float(row["min_share"])
        assert bound - 1 <= result["lower_bound"] <= result["count"] <= best

    plan, feet = tmp_path / "plan.json", ["--feet"] * (row["elevation_unit"] != "m")
    plan.write_text(json.dumps(result))
    judge = sys.executable, SHARED / "reference/region.py", model, polygons, plan
    truly_seen, _, all_cells = run(*judge, *sight, *feet).stdout.split()
    assert seen <= int(truly_seen) <= LENIENCE * seen and int(all_cells) == cells
    with rasterio.open(viewshed) as file:
        counts = file.read(1, masked=True).compressed()
    assert (len(counts), np.count_nonzero(counts)) == (cells, seen)
