"""Models, regions and results pass between the two processes of a local Dask cluster."""

import os
import sys

import pytest
import rasterio
import shapely
import tguard
from dask.distributed import Client, LocalCluster
from support import MODEL, ROOT, run

PARK = shapely.box(-84.36, 36.35, -84.34, 36.37)
SIGHT = {"observer_height": 20, "threads": 1}


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    cluster = LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        local_directory=str(tmp_path_factory.mktemp("dask")),
    )
    with cluster, Client(cluster) as client:
        yield client


@pytest.mark.parametrize("source", ["file", "grid"])
def test_each_step_runs_on_the_other_worker(client, source):
    processes = client.run(os.getpid)
    assert len({os.getpid(), *processes.values()}) == 3
    first, second = ({"workers": address, "pure": False} for address in processes)
    if source == "file":
        dem = client.submit(tguard.Dem, MODEL, **first)
    else:
        with rasterio.open(MODEL) as dataset:
            grid = dataset.read(1), dataset.transform, dataset.crs
        dem = client.submit(tguard.Dem.from_grid, *grid, **first)
    region = client.submit(tguard.Region.parse, PARK, dem=dem, **second)
    plan = client.submit(tguard.solve, region, budget=2, **SIGHT, **first)
    checked = client.submit(tguard.verify, region, plan, **SIGHT, **second)
    viewshed = client.submit(tguard.Verification.viewshed, checked, **first)

    expected = tguard.solve(tguard.Region.parse(PARK, dem=MODEL), budget=2, **SIGHT)
    assert plan.result().guards == expected.guards
    assert checked.result().share == expected.share
    assert (viewshed.result().counts.filled() == expected.viewshed().counts.filled()).all()


def test_an_error_comes_back_as_itself(client):
    with pytest.raises(tguard.InputError, match="misses"):
        client.submit(tguard.Region.parse, shapely.box(0, 0, 1, 1), dem=MODEL).result()


def test_the_example():
    printed = run(sys.executable, ROOT / "examples/dask_regions.py", MODEL).stdout
    assert printed.count("guards see") == 4
