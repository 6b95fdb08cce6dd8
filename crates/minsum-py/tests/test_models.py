"""Every option reaches the solver, and means what brute force takes it to mean."""

import dataclasses
import itertools
import math

import networkx as nx
import numpy as np
import pytest
from scipy.spatial.distance import cdist

import minsum


def least_cost(extent, n, k, power=1, cluster_cost=0, outliers=0, cap=math.inf):
    costs = {(): 0}
    for size in range(1, n + 1):
        for members in itertools.combinations(range(n), size):
            reach = extent(list(members))
            costs[members] = cluster_cost + reach**power if reach <= cap else math.inf
    return min(
        sum(costs[tuple(p for p in range(n) if labels[p] == label)] for label in range(k))
        for labels in itertools.product(range(-bool(outliers), k), repeat=n)
        if labels.count(-1) <= outliers
    )


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(
    "model",
    [{}, {"power": 2}, {"cluster_cost": 1.5}, {"outliers": 2}, {"power": 3, "outliers": 1}],
)
def test_costs_are_those_of_brute_force(solve, model, seed):
    X = np.random.default_rng(seed).integers(0, 4, (6, 2))
    pick = np.min if solve is minsum.radii else np.max
    expected = least_cost(lambda at: pick(cdist(X[at], X[at]).max(axis=1)), 6, 3, **model)
    result = solve(X, 3, **model)
    assert result.status == "optimal"
    assert [result.cost, result.lower_bound, minsum.verify(X, result)] == [
        pytest.approx(expected)
    ] * 3
    assert sorted([*itertools.chain(*result.clusters), *result.outliers]) == list(range(6))


@pytest.mark.parametrize("seed", range(4))
def test_sites_in_each_form_cost_what_brute_force_says(seed):
    X = np.random.default_rng(seed).integers(0, 5, (6, 2))
    sites = [4, 0, 3]
    table = cdist(X, X[sites])
    expected = least_cost(lambda at: table[at].max(axis=0).min(), 6, 2, power=2)
    placed = minsum.radii(X, 2, power=2, sites=X[sites])
    listed = minsum.radii(cdist(X, X), 2, power=2, metric="precomputed", sites=sites)
    tabled = minsum.radii(table, 2, power=2, metric="site-distances")
    assert [placed.cost, listed.cost, tabled.cost] == [pytest.approx(expected)] * 3
    assert np.array_equal(placed.center_coordinates, X[sites][placed.centers])
    assert set(listed.centers) <= set(sites)
    for result, new in [(placed, X), (listed, cdist(X, X)), (tabled, table)]:
        assert minsum.verify(new, result) == pytest.approx(expected)
        assert result.assign(new).growth == pytest.approx(0)
        assert "site" in result.summary()


def test_a_free_center_stands_between_the_points():
    result = minsum.radii([[0, 0], [4, 0]], 1, free_centers=True)
    assert result.cost == pytest.approx(2)
    assert result.centers == pytest.approx(np.array([[2, 0]]))
    assert result.center_indices is None
    assert result.assign([[2, 3]]).growth == pytest.approx([1])


def test_the_number_of_clusters_can_be_left_open(blobs):
    assert minsum.radii(blobs, "fewest", max_radius=12).cost == 3
    assert minsum.diameters(blobs, "fewest", max_diameter=12).cost == 3
    result = minsum.diameters(blobs, cluster_cost=15)
    assert (result.k, result.n_clusters) == (None, 3)


def test_a_share_of_outliers_is_rounded_down(solve):
    result = solve([0, 0, 0, 0, 0, 0, 0, 10, 200, 3000], 1, outliers="29%")
    assert result.outliers.tolist() == [8, 9]
    assert result.labels.tolist() == [0] * 8 + [-1] * 2


def test_every_point_may_be_an_outlier(solve):
    result = solve([[0], [1]], 1, outliers=2, cluster_cost=1)
    assert (result.cost, result.clusters) == (0, [])
    assert result.assign([[5]]).labels.tolist() == [-1]


def test_a_range_gives_each_k(solve, blobs):
    curve = solve(blobs, range(2, 5))
    assert curve.ks.tolist() == [2, 3, 4]
    assert curve.costs == pytest.approx([solve(blobs, k).cost for k in (2, 3, 4)])
    assert curve.at(3) is curve[1]


@pytest.mark.parametrize(
    ("objective", "method"),
    [("diameters", m) for m in ["witness", "two-sat", "directions", "separator", "via-radii"]]
    + [("radii", m) for m in ["enumerate", "primal-dual", "separator", "via-diameters"]],
)
def test_each_method_brackets_the_optimum(objective, method, blobs):
    solve, X = getattr(minsum, objective), blobs[::8]
    result, optimum = solve(X, 2, method=method), solve(X, 2).cost
    assert result.method == method
    assert result.lower_bound - 1e-9 <= optimum <= minsum.verify(X, result) + 1e-9


def test_epsilon_ends_a_hard_search(hard):
    result = minsum.radii(hard, 60, power=2, epsilon=100, time_limit=None)
    assert result.status == "approximate"
    assert result.cost <= 101 * result.lower_bound


def test_singletons_can_be_forbidden_or_given():
    path = nx.path_graph("abcdef")
    assert minsum.radii(path, 4).cost == 1
    result = minsum.radii(path, 4, no_singletons=True)
    assert (result.cost, sorted(result.centers)) == (2, ["b", "e"])
    assert ["a"] in minsum.radii(path, 3, singletons=["a"]).clusters
    assert minsum.radii(path, 2, centers=["b", "e"]).method == "single-ball"


def test_no_clustering_is_an_error_of_its_own(blobs):
    with pytest.raises(minsum.NoClusteringError, match="no clustering exists.*needed"):
        minsum.radii(blobs, 2, max_radius=12)
    with pytest.raises(minsum.NoClusteringError, match="no site reaches row 1"):
        minsum.radii([[1, 2], [np.inf, np.inf]], 2, metric="site-distances")


def test_running_out_of_time_proves_nothing(hard):
    with pytest.raises(TimeoutError, match="time_limit"):
        minsum.radii(hard, 45, max_radius=0.2, time_limit=0)


def test_verify_finds_what_was_changed(solve, blobs):
    result = solve(blobs, 3)
    moved = result.labels.copy()
    moved[np.flatnonzero(moved == 0)[:5]] = 1
    changes = [{"labels": moved}, {"labels": moved + 1}, {"cost": 1.0}, {"k": 2}]
    for change in [*changes, {"extents": result.extents / 2}]:
        with pytest.raises(ValueError, match="cluster|cost"):
            minsum.verify(blobs, dataclasses.replace(result, **change))
    with pytest.raises(ValueError, match="measures"):
        minsum.verify(2 * blobs, result)
