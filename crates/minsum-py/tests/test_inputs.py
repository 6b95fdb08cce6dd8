"""Data as people have it, and what is said about bad data."""

import decimal

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from scipy.sparse.csgraph import shortest_path
from scipy.spatial.distance import cdist, pdist
from sklearn.metrics import pairwise_distances

import minsum

FORMS = {
    "float32": lambda X: X.astype(np.float32),
    "float16": lambda X: X.astype(np.float16),
    "longdouble": lambda X: X.astype(np.longdouble),
    "uint8": lambda X: X.astype(np.uint8),
    "big-endian": lambda X: X.astype(">f8"),
    "object": lambda X: X.astype(object),
    "fortran": np.asfortranarray,
    "strided": lambda X: np.repeat(X, 2, axis=1)[:, ::2],
    "reversed": lambda X: X[:, ::-1],
    "unaligned": lambda X: np.frombuffer(b" " + X.tobytes(), offset=1).reshape(X.shape),
    "masked": np.ma.masked_invalid,
    "lists": lambda X: X.tolist(),
    "decimals": lambda X: [tuple(map(decimal.Decimal, row)) for row in X],
    "frame": lambda X: pd.DataFrame(X, columns=["x", "y"]).astype({"x": "Int64"}),
}


@pytest.mark.parametrize("form", FORMS)
def test_each_form_of_points_gives_the_same_result(solve, blobs, form):
    result, expected = solve(FORMS[form](blobs), 3), solve(blobs, 3)
    assert result.cost == expected.cost
    assert result.labels.tolist() == [0] * 30 + [1] * 20 + [2] * 10


@pytest.mark.parametrize("metric", ["euclidean", "cityblock", "chebyshev", "cosine"])
def test_names_matrices_and_callables_agree(solve, blobs, metric):
    expected = pytest.approx(solve(blobs, 3, metric=metric).cost)
    assert solve(pdist(blobs, metric), 3, metric="precomputed").cost == expected
    assert solve(cdist(blobs, blobs, metric), 3, metric="precomputed").cost == expected
    assert solve(blobs, 3, metric=lambda a, b: cdist([a], [b], metric)).cost == expected


def test_haversine_is_in_kilometres():
    result = minsum.diameters([[0, 179.5], [0, -179.5]], 1, metric="haversine")
    assert result.cost == pytest.approx(111.195, rel=1e-5)


def test_a_matrix_may_be_off_by_rounding_or_infinite(hard):
    distances = pairwise_distances(hard[:50])
    distances[3, 4] *= 1 + 1e-12
    expected = minsum.diameters(hard[:50], 2).cost
    assert minsum.diameters(distances, 2, metric="precomputed").cost == pytest.approx(expected)
    assert minsum.diameters([1, np.inf, 2], 2, metric="precomputed").clusters == [[0, 1], [2]]


def test_a_frame_is_answered_in_its_labels():
    frame = pd.DataFrame({"x": [0, 1, 2, 50], "y": [0, 0, 0, 9]}, index=list("abcd"))
    result = minsum.radii(frame, 1, outliers=1)
    assert (result.centers.tolist(), result.center_indices.tolist()) == (["b"], [1])
    assert (result.clusters, result.outliers.tolist()) == ([["a", "b", "c"]], ["d"])
    assert result.assign(pd.DataFrame({"y": [0], "x": [5]})).growth.tolist() == [3]
    sites = pd.DataFrame({"y": [0, 9], "x": [1, 50]}, index=["west", "east"])
    placed = minsum.radii(frame, 2, sites=sites)
    assert (placed.cost, placed.centers.tolist()) == (1, ["west", "east"])


def test_a_graph_is_answered_in_its_nodes(solve):
    graph = nx.grid_2d_graph(3, 4)
    nx.set_edge_attributes(graph, {edge: 1 + i % 3 for i, edge in enumerate(graph.edges)}, "km")
    matrix = nx.to_scipy_sparse_array(graph, weight="km")
    result = solve(graph, 3, weight="km")
    assert result.cost == solve(shortest_path(matrix), 3, metric="precomputed").cost
    assert nx.community.is_partition(graph, result.clusters)
    assert list(result.to_dict()) == list(graph)
    for form in [matrix, matrix.tocoo(), sparse.triu(matrix), matrix.todia(), matrix.tobsr((2, 2))]:
        assert solve(form, 3).cost == result.cost
    assert solve(matrix, 3, weight=None).cost == solve(graph, 3, weight=None).cost < result.cost


def with_value(value, shape=(4, 2)):
    rows = np.ones(shape).tolist()
    rows[2][1] = value
    return rows


def graph_with(weight):
    return nx.Graph([("a", "b", {"weight": weight})])


PRECOMPUTED = {"metric": "precomputed"}


@pytest.mark.parametrize(
    ("X", "options", "error", "words"),
    [
        (with_value(np.nan), {}, ValueError, "row 2, column 1 is NaN"),
        (with_value(np.inf), {}, ValueError, "row 2, column 1 is inf"),
        (with_value(10**400), {}, ValueError, "row 2"),
        (with_value("7"), {}, TypeError, "row 2, column 1 is '7'"),
        (with_value(None), {}, TypeError, "row 2, column 1 is None"),
        (with_value(1j), {}, TypeError, "row 2, column 1"),
        (np.ma.masked_equal(with_value(5), 5), {}, ValueError, "row 2"),
        (pd.DataFrame(with_value(np.nan), list("abcd")), {}, ValueError, r"row 2 \('c'\)"),
        (pd.DataFrame({"x": pd.to_datetime(["2020"])}), {}, TypeError, "row 0"),
        ([[1, 2], [3, 4], [5]], {}, ValueError, "row 2 has 1 values"),
        ([], {}, ValueError, "no points"),
        (np.ones((3, 0)), {}, ValueError, "no coordinates"),
        (np.ones((2, 2, 2)), {}, ValueError, "3 dimensions"),
        (None, {}, TypeError, "NoneType"),
        ([[1, 1], [0, 0]], {"metric": "cosine"}, ValueError, "row 1 is the zero vector"),
        ([[1, 1], [91, 0]], {"metric": "haversine"}, ValueError, "latitude of row 1"),
        ([[0, 1], [2, 0]], PRECOMPUTED, ValueError, "row 0 to row 1"),
        ([[0, 1], [np.inf, 0]], PRECOMPUTED, ValueError, "row 0 to row 1"),
        ([[0, 1], [1, 1]], PRECOMPUTED, ValueError, "row 1 to itself"),
        ([1, -1, 1], PRECOMPUTED, ValueError, "row 0 and row 2"),
        ([1, 1], PRECOMPUTED, ValueError, "2 values"),
        (np.zeros((2, 3)), PRECOMPUTED, ValueError, "square"),
        (pd.DataFrame(np.eye(2), list("ab"), list("ba")), PRECOMPUTED, ValueError, "order"),
        ([1, 2], {"metric": lambda a, b: -1}, ValueError, "row 0 and row 1|row 1 and row 0"),
        ([1, 2], {"metric": lambda a, b: np.nan}, ValueError, "NaN"),
        ([1, 2], {"metric": lambda a, b: "1"}, ValueError, "row 0 and row 1"),
        (graph_with(-1), {}, ValueError, "node 'a' and node 'b'"),
        (graph_with("far"), {}, TypeError, "'a' and 'b'"),
        (graph_with(2), {"weight": "km"}, ValueError, "no edge has"),
        (graph_with(2), {"no_singletons": True}, ValueError, "weight=None"),
        (graph_with(2), {"sites": ["z"]}, ValueError, "'z'"),
        (nx.DiGraph([(0, 1)]), {}, TypeError, "to_undirected"),
        (nx.empty_graph(2), {}, minsum.NoClusteringError, "2 components"),
        (sparse.csr_array(np.ones((3, 2))), {}, ValueError, "toarray"),
        (sparse.csr_array([[0, 1], [2, 0]]), {}, ValueError, "row 0, column 1"),
        ([[1, 2]], {"sites": with_value(np.nan)}, ValueError, "sites: row 2"),
        ([[1, 2]], {"sites": [[1, 2, 3]]}, ValueError, "needs 2 values"),
        ([1], {"no_singletons": True}, ValueError, "need a graph"),
    ],
)
def test_bad_data_is_refused_with_its_place(X, options, error, words):
    with pytest.raises(error, match=words):
        minsum.radii(X, 1, **options)


@pytest.mark.parametrize(
    ("options", "error", "words"),
    [
        ({"k": 0}, ValueError, "1 or more"),
        ({"k": 2.5}, TypeError, "whole number"),
        ({"k": True}, TypeError, "whole number"),
        ({"k": None}, ValueError, "cluster_cost"),
        ({"k": "fewest"}, ValueError, "needs a cap"),
        ({"k": range(1, 9, 2)}, ValueError, "steps of 1"),
        ({"k": range(1, 10**30)}, ValueError, "limit"),
        ({"power": 17}, ValueError, "power"),
        ({"power": "2"}, TypeError, "power"),
        ({"outliers": -1}, ValueError, "outliers"),
        ({"outliers": 0.1}, TypeError, "1%"),
        ({"outliers": "many"}, ValueError, "outliers"),
        ({"epsilon": np.nan}, ValueError, "epsilon"),
        ({"time_limit": -1}, ValueError, "time_limit"),
        ({"threads": 0}, ValueError, "threads"),
        ({"threads": 1025}, ValueError, "1024 or fewer"),
        ({"progress": 1}, TypeError, "progress"),
        ({"metric": "canberra"}, ValueError, "callable"),
        ({"method": "k-means"}, ValueError, "search"),
        ({"method": "separator", "power": 2}, ValueError, "method='search'"),
    ],
)
def test_a_bad_option_is_refused_by_name(solve, options, error, words):
    with pytest.raises(error, match=words):
        solve([0, 1, 2], **{"k": 2, **options})


def test_huge_limits_are_no_limits(solve):
    assert solve([0, 1, 2], 10**30, time_limit=10**400).cost == 0


def test_options_may_be_numpys_numbers(solve):
    assert solve([0, 2, 9], np.uint8(2), power=np.float32(2), threads=np.int64(1)).cost == 4
