"""Similarities, pairs that are not listed, and bits."""

import io
import pickle

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from scipy.spatial.distance import pdist, squareform

import minsum

PAIRS = pd.DataFrame({"query": [0, 1, 2], "match": [1, 2, 3], "identity": [0.95, 0.99, 0.95]})
STORED = sparse.coo_array((PAIRS.identity, (PAIRS["query"], PAIRS.match)), shape=(4, 4))
DENSE = (STORED + STORED.T).toarray() + np.eye(4)


@pytest.mark.parametrize("metric", ["jaccard", "hamming"])
def test_bits_are_measured_as_scipy_does(solve, metric):
    bits = np.random.default_rng(0).random((14, 130)) < 0.2
    expected = solve(pdist(bits, metric), 3, metric="precomputed").cost
    assert solve(bits, 3, metric=metric).cost == pytest.approx(expected, 1e-12)
    with pytest.raises(ValueError, match="row 0.*only 0 and 1"):
        solve(bits + 2.0, 3, metric=metric)


@pytest.mark.parametrize(
    "X",
    [
        PAIRS,
        STORED,
        sparse.csr_array(DENSE.astype(np.float32)),
        nx.from_scipy_sparse_array(STORED),
        np.where(DENSE > 0, DENSE, np.nan),
        pd.DataFrame(DENSE, list("abcd"), list("abcd")),
        squareform(DENSE, checks=False),
    ],
)
def test_every_form_holds_the_pair_at_the_cap_and_no_path(X):
    options = {"similarity": 1, "missing_is_far": True}
    counts = [
        minsum.diameters(X, "fewest", min_similarity=s, **options).cost for s in (0.5, 0.95, 0.951)
    ]
    assert counts == [2, 2, 3]
    model = minsum.MinSumRadii("fewest", min_similarity=0.95, **options).fit(X)
    result = pickle.loads(pickle.dumps(model)).result_
    assert minsum.verify(X, result) == 2
    assert minsum.load(io.StringIO(result.to_json()), X, **options).cost == 2
    assert min(model.predict(X)) >= 0


def test_new_points_are_similarities_too():
    result = minsum.radii(np.eye(2), 2, similarity=1)
    for new in ([[0.25, 0.75]], sparse.csr_array([[0.25, 0.75]])):
        found = result.assign(new)
        assert (found.labels[0], found.growth[0]) == (result.labels[1], 0.25)


def test_paths_are_doubted_unless_they_are_asked_for():
    with pytest.warns(minsum.ReadWarning, match="missing_is_far=True"):
        minsum.diameters(STORED, 1, metric="precomputed")
    assert minsum.diameters(STORED, 1, metric="precomputed", missing_is_far=False).cost > 2
    with pytest.raises(ValueError, match="missing_is_far=True"):
        minsum.diameters(STORED, 1, similarity=1)


def test_a_dataset_keeps_its_options():
    dataset = minsum.read(PAIRS, similarity=1, missing_is_far=True)
    assert minsum.radii(dataset, "fewest", min_similarity=0.99).cost == 3
    with pytest.raises(ValueError, match="when the data is read"):
        minsum.radii(dataset, 2, similarity=100)
