"""Runs one peer on one input, and prints its answer as JSON. The options are those of minsum.

Every cost is recomputed from the peer's labels.
"""

import argparse
import json
import math
from collections.abc import Callable
from functools import partial

import numpy as np

import packages
import solvers
from task import Answer, Task

PEERS: dict[str, Callable[[Task], Answer]] = {
    "cp-sat": solvers.cp_sat,
    "highs": solvers.highs,
    "highs-lazy": solvers.highs_lazy,
    "highs-cover": solvers.highs_cover,
    "radius-clustering-exact": partial(packages.radius_clustering, "exact"),
    "radius-clustering-approx": partial(packages.radius_clustering, "approx"),
    "complete-linkage": partial(packages.linkage, "complete"),
    "single-linkage": partial(packages.linkage, "single"),
    "kmsr": packages.kmsr,
    "k-means": packages.k_means,
    "minsum": packages.minsum,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("peer", choices=PEERS)
    parser.add_argument("objective", choices=["radii", "diameters"])
    parser.add_argument("file", help="little-endian doubles, a row for each point")
    parser.add_argument("--points", type=int, required=True)
    parser.add_argument("--matrix", action="store_true", help="the rows are distances")
    parser.add_argument("-k", required=True)
    parser.add_argument("--power", type=float, default=1.0)
    parser.add_argument("--max-radius", "--max-diameter", dest="cap", type=float, default=math.inf)
    parser.add_argument("--free-centers", action="store_true")
    parser.add_argument("--time-limit", type=float, required=True)
    args = parser.parse_args()

    table = np.fromfile(args.file, dtype="<f8").reshape(args.points, -1)
    k = 0 if args.k == "fewest" else int(args.k)
    task = Task(args.objective, table, args.matrix, k, args.power, args.cap, args.time_limit)
    task.free_centers = args.free_centers
    answer = PEERS[args.peer](task)
    labels, centers = answer.labels, answer.centers if args.free_centers else None
    cost = None if labels is None else task.cost(labels, centers)
    is_optimal = bool(answer.optimal) and cost is not None
    printed = {
        "cost": cost,
        "lower_bound": cost if is_optimal else float(answer.lower_bound),
        "optimal": is_optimal,
        "seconds": answer.seconds,
        "labels": [] if labels is None else labels.tolist(),
    }
    print(json.dumps(printed))


if __name__ == "__main__":
    main()
