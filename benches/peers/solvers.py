"""General solvers on our models. Each is timed on its solver alone, without building a model."""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import coo_array, csr_array

from task import Answer, Floats, Labels, Stopwatch, Task


def solve_binary(costs: Floats, constraints: list[Any], seconds: float) -> Any:
    options = {"time_limit": seconds, "mip_rel_gap": 0.0}
    whole = np.ones(len(costs))
    return milp(
        costs, integrality=whole, bounds=Bounds(0, 1), constraints=constraints, options=options
    )


def nearest_covering(distances: Floats, covers: NDArray[np.bool_]) -> Labels:
    """Both have a row for each ball and a column for each point."""
    labels: Labels = np.where(covers, distances, np.inf).argmin(axis=0)
    return labels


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
    distances, n = task.distances, len(task.distances)
    largest = distances.max(axis=1).min()
    ring_of = np.full((n, n), -1)
    steps, first_rings = [], []
    count = 0
    for center, row in enumerate(distances):
        radii, ring = np.unique(row[row <= largest], return_inverse=True)
        ring_of[center, row <= largest] = count + ring
        steps.append(np.diff(radii**task.power, prepend=0.0))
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
    watch = Stopwatch()
    found = solve_binary(np.concatenate(steps), constraints, task.seconds)
    seconds = watch.read()
    if found.x is None:
        return Answer(None, seconds)
    covers = (ring_of >= 0) & (found.x[ring_of] > 0.5)
    return Answer(nearest_covering(distances, covers), seconds, found.status == 0)


def farthest_first(distances: Floats, count: int) -> Labels:
    chosen, nearest = [0], distances[0]
    while len(chosen) < count:
        chosen.append(int(nearest.argmax()))
        nearest = np.minimum(nearest, distances[chosen[-1]])
    return np.unique(chosen)


def cheapest_balls(to_needed: Floats, largest: float) -> tuple[Labels, Floats]:
    """The centre and radius of the least ball for each set of needed points that a ball holds."""
    centers, rims = np.nonzero(to_needed <= largest)
    order = np.argsort(to_needed[centers, rims], kind="stable")
    centers, radii = centers[order], to_needed[centers, rims][order]
    held = np.packbits(to_needed[centers] <= radii[:, None], axis=1)
    first = np.unique(held, axis=0, return_index=True)[1]
    return centers[first], radii[first]


def highs_lazy(task: Task) -> Answer:
    """Covers a few points with balls, and adds points that were left out until there are none."""
    distances, seconds, bound = task.distances, 0.0, 0.0
    seeds = farthest_first(distances, task.k)
    best = distances[seeds].argmin(axis=0)
    upper = min(task.cost(best, None) or 0.0, distances.max(axis=1).min() ** task.power)
    needed = farthest_first(distances, 2 * task.k + 1)
    while seconds < task.seconds:
        centers, radii = cheapest_balls(distances[:, needed], upper ** (1 / task.power) * 1.000001)
        holds = csr_array((distances[:, needed][centers] <= radii[:, None]).T.astype(float))
        rules = [LinearConstraint(holds, lb=1), LinearConstraint(np.ones(len(radii)), ub=task.k)]
        # HiGHS has absolute tolerances, which suit costs of about this size.
        unit = upper / 1e4
        watch = Stopwatch()
        found = solve_binary(radii**task.power / unit, rules, task.seconds - seconds)
        seconds += watch.read()
        if found.status != 0:
            break
        bound, chosen = found.fun * unit, found.x > 0.5
        excess = distances[centers[chosen]] - radii[chosen, None]
        beyond, nearest = excess.min(axis=0), excess.argmin(axis=0)
        if beyond.max() <= 0:
            return Answer(nearest_covering(distances[centers[chosen]], excess <= 0), seconds, True)
        if (cost := task.cost(nearest, None) or 0.0) < (task.cost(best, None) or 0.0):
            best, upper = nearest, min(upper, cost)
        balls = np.unique(nearest[beyond > 0])
        needed = np.union1d(needed, [np.where(nearest == b, beyond, 0).argmax() for b in balls])
    return Answer(best, seconds, lower_bound=bound)


def highs_cover(task: Task) -> Answer:
    """The fewest balls of the cap's radius, as a set cover with a variable for each centre."""
    within = task.distances <= task.cap
    rule = LinearConstraint(csr_array(within.astype(float)), lb=1)
    watch = Stopwatch()
    found = solve_binary(np.ones(len(within)), [rule], task.seconds)
    if found.x is None:
        return Answer(None, watch.read())
    seconds, labels = watch.read(), task.distances[found.x > 0.5].argmin(axis=0)
    return Answer(labels, seconds, found.status == 0, np.ceil(found.mip_dual_bound - 1e-6))
