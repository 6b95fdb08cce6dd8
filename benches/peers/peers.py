"""Runs one peer on one input, and prints its cost and solve time as JSON.

usage: peers.py PEER OBJECTIVE points|matrix FILE K SECONDS

Exact peers are timed on their solver alone, without building the model. Heuristic peers are timed
from their input to their labels. Every cost is recomputed from the labels.
"""

import json
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np
from numpy.typing import NDArray
from scipy.spatial.distance import pdist, squareform

Floats = NDArray[np.float64]
Labels = NDArray[np.int64]


@dataclass
class Task:
    objective: str
    kind: str
    table: Floats
    k: int
    seconds: float

    @cached_property
    def distances(self) -> Floats:
        square: Floats = self.table if self.kind == "matrix" else squareform(pdist(self.table))
        return square

    def cost(self, labels: Labels) -> float:
        total = 0.0
        for label in np.unique(labels):
            members = np.flatnonzero(labels == label)
            reach = self.distances[np.ix_(members, members)].max(axis=1)
            total += float(reach.min() if self.objective == "radii" else reach.max())
        return total


@dataclass
class Answer:
    labels: Labels | None
    seconds: float
    optimal: bool = False


def cp_sat(task: Task) -> Answer:
    """A variable for each point and cluster; two points in a cluster force up its diameter."""
    from ortools.sat.python import cp_model

    n, clusters = len(task.distances), range(task.k)
    top = 10**9
    lengths = np.rint(task.distances * top / max(task.distances.max(), 1e-300)).astype(int)
    model = cp_model.CpModel()
    width = [model.new_int_var(0, top, f"width{c}") for c in clusters]
    member = [[model.new_bool_var(f"in{p}_{c}") for c in clusters] for p in range(n)]
    for choices in member:
        model.add_exactly_one(choices)
    for a, b in zip(*np.triu_indices(n, 1), strict=True):
        for c in clusters:
            model.add(width[c] >= int(lengths[a, b])).only_enforce_if([member[a][c], member[b][c]])
    for c in clusters[1:]:
        model.add(width[c - 1] >= width[c])  # Clusters are interchangeable, so order them.
    model.minimize(sum(width))
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = task.seconds
    status = solver.solve(model)
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return Answer(None, solver.wall_time)
    labels = np.array([[solver.value(x) for x in choices] for choices in member]).argmax(axis=1)
    return Answer(labels, solver.wall_time, status == cp_model.OPTIMAL)


def highs(task: Task) -> Answer:
    """A variable for each centre and ring of points, each implying the ring inside it.

    That needs O(n^2) entries where a variable for each ball needs O(n^3), with the same bound.
    """
    from scipy.optimize import Bounds, LinearConstraint, milp
    from scipy.sparse import coo_array

    distances, n = task.distances, len(task.distances)
    largest = distances.max(axis=1).min()
    ring_of = np.full((n, n), -1)
    steps, first_rings = [], []
    count = 0
    for center, row in enumerate(distances):
        radii, ring = np.unique(row[row <= largest], return_inverse=True)
        ring_of[center, row <= largest] = count + ring
        steps.append(np.diff(radii, prepend=0.0))
        first_rings.append(count)
        count += len(radii)

    def rows(row: Labels, column: Labels, height: int) -> coo_array:
        return coo_array((np.ones(len(row)), (row, column)), shape=(height, count))

    centers, points = np.nonzero(ring_of >= 0)
    outer = np.setdiff1d(np.arange(count), first_rings)
    order = np.arange(len(outer))
    constraints = [
        LinearConstraint(rows(points, ring_of[centers, points], n), lb=1),
        LinearConstraint(rows(np.zeros(n, dtype=int), np.array(first_rings), 1), ub=task.k),
        LinearConstraint(rows(order, outer - 1, len(outer)) - rows(order, outer, len(outer)), lb=0),
    ]
    options = {"time_limit": task.seconds, "mip_rel_gap": 0.0}
    start = time.perf_counter()
    found = milp(
        np.concatenate(steps),
        integrality=np.ones(count),
        bounds=Bounds(0, 1),
        constraints=constraints,
        options=options,
    )
    seconds = time.perf_counter() - start
    if found.x is None:
        return Answer(None, seconds)
    covers = (ring_of >= 0) & (found.x[ring_of] > 0.5)
    labels = np.where(covers, distances, np.inf).argmin(axis=0)
    return Answer(labels, seconds, found.status == 0)


def linkage(method: str, task: Task) -> Answer:
    from scipy.cluster import hierarchy

    start = time.perf_counter()
    condensed = squareform(task.table) if task.kind == "matrix" else pdist(task.table)
    labels = hierarchy.fcluster(hierarchy.linkage(condensed, method), task.k, "maxclust")
    return Answer(labels, time.perf_counter() - start)


def kmsr(task: Task) -> Answer:
    from kmsr import KMSR

    start = time.perf_counter()
    labels = KMSR(n_clusters=task.k, random_state=1).fit(task.table).labels_
    return Answer(np.array(labels), time.perf_counter() - start)


PEERS: dict[str, Callable[[Task], Answer]] = {
    "cp-sat": cp_sat,
    "highs": highs,
    "complete-linkage": partial(linkage, "complete"),
    "single-linkage": partial(linkage, "single"),
    "kmsr": kmsr,
}


def main(peer: str, objective: str, kind: str, path: str, k: str, seconds: str) -> None:
    task = Task(objective, kind, np.loadtxt(path, ndmin=2), int(k), float(seconds))
    answer = PEERS[peer](task)
    cost = None if answer.labels is None else task.cost(answer.labels)
    print(json.dumps({"cost": cost, "seconds": answer.seconds, "optimal": bool(answer.optimal)}))


if __name__ == "__main__":
    main(*sys.argv[1:])
