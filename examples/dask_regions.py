"""Plans two towers for each of four districts on a Dask cluster.

Usage: python examples/dask_regions.py examples/data/jacksboro.tif
"""

import sys

import shapely
import tguard
from dask.distributed import Client, LocalCluster

# Each task keeps to one thread, as Dask already fills the cores.
OPTIONS: tguard.Options = {"observer_height": 15, "curvature": True, "threads": 1}
DISTRICTS = {
    "north-west": shapely.box(-84.35, 36.36, -84.33, 36.375),
    "north-east": shapely.box(-84.33, 36.36, -84.31, 36.375),
    "south-west": shapely.box(-84.35, 36.345, -84.33, 36.36),
    "south-east": shapely.box(-84.33, 36.345, -84.31, 36.36),
}


def cells_seen_twice(plan: tguard.Solution) -> int:
    return int((plan.viewshed().counts > 1).sum())


def main(model: str) -> None:
    cluster = LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
    )
    with cluster, Client(cluster) as client:
        # A model from files travels as its paths, so every worker must be able to open them.
        dem = client.submit(tguard.Dem, model)
        regions = client.map(tguard.Region.parse, list(DISTRICTS.values()), dem=dem)
        plans = client.map(tguard.solve, regions, budget=2, **OPTIONS)
        overlaps = client.map(cells_seen_twice, plans)
        for name, plan, twice in zip(DISTRICTS, client.gather(plans), client.gather(overlaps)):
            print(f"{name}: {plan.count} guards see {plan.share:.1%}, and {twice} cells twice")


if __name__ == "__main__":
    main(sys.argv[1])
