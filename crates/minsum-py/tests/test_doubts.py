"""What is documented keeps its result, and gets a warning where something else may be meant."""

import datetime

import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from scipy import sparse
from scipy.spatial.distance import cdist, pdist
from sklearn.metrics.pairwise import cosine_similarity

import minsum

TOWNS = pd.DataFrame({"lat": [59.5, 62.5], "lon": [10.0, 14.0]})
DAYS = [datetime.date(2024, 1, 1), datetime.date(2025, 1, 1)]
SQUARE = pd.DataFrame([[0, 3], [3, 0]], list("ab"), list("ab"))
TRIANGLE = sparse.csr_array([[0, 1, 9], [1, 0, 1], [9, 1, 0]])
COUNTED = pd.DataFrame({"t": [1, 2, 3, 4], "u": [0, 0, 0, 4], "v": [0, 1, 0, 0]})


@pytest.mark.parametrize(
    ("X", "options", "cost", "words"),
    [
        (TOWNS, {}, 5, "metric='haversine'"),
        (nx.Graph([(1, 2, {"length": 7.5})]), {}, 1, "weight='length'"),
        (nx.Graph([(1, 2, {"km": 7}), (2, 3, {})]), {"weight": "km"}, 8, "1 of the 2 edges lack"),
        (TRIANGLE, {"metric": "precomputed"}, 2, "shortest paths"),
        (SQUARE, {}, 18**0.5, "metric='precomputed'"),
        (COUNTED, {}, 5, "id_column='1'.*minsum.read"),
        (pd.DataFrame({"source": [1, 4], "dest": [4, 8]}), {}, 5, "format='edges'"),
        (pd.DataFrame({"x": [0, 3], "is_new": [False, True]}), {}, 10**0.5, "is_new"),
        (pl.DataFrame({"x": [0, 3], "seen": DAYS}), {}, 3, "seen holds dates"),
        (pa.table({"x": [0, 3], "seen": DAYS}), {}, 3, "seen holds dates"),
        (pd.DataFrame({"x": [0, 3], "took": pd.to_timedelta([1, 9], "s")}), {}, 3, "took holds"),
        (pd.DataFrame({"x": [0, 3], "NO": [7, 3]}), {}, 5, "NO is headed like an id"),
    ],
)
def test_a_doubt_is_a_warning_at_the_call(X, options, cost, words):
    with pytest.warns(minsum.ReadWarning, match=words) as caught:
        assert minsum.diameters(X, 1, **options).cost == pytest.approx(cost)
    assert caught[0].filename == __file__


def test_saying_what_is_meant_ends_the_doubt():
    assert minsum.diameters(TOWNS, 1, metric="euclidean").cost == 5
    assert minsum.diameters(nx.Graph([(1, 2, {"length": 7.5})]), 1, weight=None).cost == 1
    assert minsum.diameters(minsum.read(COUNTED, id_column="t"), 1).ids.tolist() == [1, 2, 3, 4]
    with pytest.warns(minsum.ReadWarning, match="haversine"):
        assert minsum.MinSumDiameters(1).fit(TOWNS).cost_ == 5


def test_users_text_in_a_message_stays_as_it_is():
    frame = pd.DataFrame({"--header": [1, np.nan]}, ["row 0", "row 0 --metric"])
    with pytest.raises(ValueError, match=r"row 1 \('row 0 --metric'\).* column --header is"):
        minsum.radii(frame, 1)


def test_a_mask_chooses_sites_and_is_never_a_number():
    mask = [False, True, False, False, True, False]
    for X in [nx.path_graph(6), np.arange(6)]:
        for sites in [mask, np.array(mask), pd.Series(mask)]:
            assert sorted(minsum.radii(X, 2, sites=sites).centers) == [1, 4]
        with pytest.raises(ValueError, match="mask"):
            minsum.radii(X, 2, sites=mask[:2])
    masked = np.ma.masked_equal([[0, 0], [-9999, 1]], -9999)
    for X in [masked, list(masked)]:
        with pytest.raises(ValueError, match="row 1 has a masked"):
            minsum.MinSumRadii(1).fit(X)
    with pytest.raises(ValueError, match="row 1 has a masked"):
        minsum.radii(masked, 1, metric=lambda a, b: 1)


def test_ordinary_forms_are_taken(tmp_path):
    vectors = np.random.default_rng(0).normal(size=(40, 384)).astype("f4")
    vectors[1] = vectors[0]
    widest = pytest.approx(pdist(vectors, "cosine").max(), rel=1e-5)
    np.save(tmp_path / "d.npy", pdist(vectors, "cosine"))
    np.savetxt(tmp_path / "d.txt", pdist(vectors, "cosine"))
    for X in [1 - cosine_similarity(vectors), tmp_path / "d.npy", tmp_path / "d.txt"]:
        assert minsum.diameters(X, 1, metric="precomputed").cost == widest
    for X in [pd.Series(list(vectors)), pl.Series(vectors.tolist()), pa.array(vectors.tolist())]:
        assert minsum.diameters(X, 1, metric="cosine").cost == widest
    frame = pd.DataFrame({"word": map("w{}".format, range(40)), "embedding": list(vectors)})
    with pytest.warns(minsum.ReadWarning, match="embedding"):
        assert minsum.diameters(frame, 1, metric="cosine").cost == widest


@pytest.mark.filterwarnings("ignore::minsum.ReadWarning")
@pytest.mark.parametrize("estimator", [minsum.MinSumRadii, minsum.MinSumDiameters])
def test_predict_takes_what_fit_took(estimator):
    points = np.array([[0.0, 1], [1, 1], [2, 1], [10, 1], [11, 1]])
    table, graph = dict(zip("xy", points.T, strict=True)), nx.Graph(["ab", "bc", "de"])
    edges = nx.to_scipy_sparse_array(graph)
    for X, metric in [
        (pl.DataFrame({**table, "name": list("abcde")}), "euclidean"),
        (pa.table(table), "euclidean"),
        (pd.Series(list(points)), "euclidean"),
        (graph, "euclidean"),
        (edges, "precomputed"),
        (sparse.triu(edges), "precomputed"),
        (pdist(points), "precomputed"),
        (pd.DataFrame(cdist(points, points), list("abcde"), list("abcde")), "precomputed"),
    ]:
        assert estimator(2, metric=metric).fit(X).predict(X).tolist() == [0, 0, 0, 1, 1]
    model = estimator(2, metric="precomputed").fit(edges)
    assert model.predict(sparse.csr_array([[0, 0, 0, 0, 2], [0] * 5])).tolist() == [1, -1]
    grown = nx.compose(nx.Graph(["ze"]), graph)
    assert estimator(2).fit(graph).predict(grown).tolist() == [1, 1, 0, 0, 0, 1]
