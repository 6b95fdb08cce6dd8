"""`near_pairs`, in one process and on a local cluster of two."""

import os
import signal
import warnings

import dask
import dask.array as da
import numpy as np
import pytest
from distributed import Client, LocalCluster, WorkerPlugin
from scipy.spatial.distance import cdist

import minsum


def assert_same(a, b):
    assert a.shape == b.shape
    for part in ("indptr", "indices", "data"):
        assert np.array_equal(getattr(a, part), getattr(b, part))


def families(count, width=24):
    """Rows in families of about four, with some exact copies."""
    random = np.random.default_rng(1)
    parents = random.standard_normal((count // 4, width))[random.integers(count // 4, size=count)]
    noise = random.choice([0, 0.3], (count, 1)) * random.standard_normal((count, width))
    return (parents + noise).astype(np.float32)


@pytest.mark.parametrize("metric", ["euclidean", "manhattan", "cosine", "jaccard", "hamming"])
@pytest.mark.parametrize("width", [2, 12])
def test_the_pairs_and_the_costs_are_those_of_the_points(metric, width):
    X = np.random.default_rng(width).integers(0, 3, (40, width)) / 10
    X[:, 0] = 0.1
    X = X > 0 if metric in ("jaccard", "hamming") else X
    apart = cdist(X, X, metric.replace("manhattan", "cityblock"))
    tight, loose = np.quantile(apart, [0.1, 0.3], method="lower")
    pairs = minsum.near_pairs(X, metric=metric, max_distance=loose + 1e-15).tocoo()
    is_near = (apart <= loose + 1e-12) & ~np.eye(40, dtype=bool)
    assert np.array_equal(pairs.coords, is_near.nonzero())
    assert pairs.data == pytest.approx(apart[is_near])
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", minsum.ReadWarning)
        for cap in (tight + 1e-15, loose + 1e-15):
            for solve, name in [(minsum.radii, "max_radius"), (minsum.diameters, "max_diameter")]:
                listed = solve(pairs, "fewest", missing_is_far=True, **{name: cap})
                assert listed.cost == solve(X, "fewest", metric=metric, **{name: cap}).cost


def test_a_similarity_is_a_cap_on_distances():
    X = families(200)
    by_similarity = minsum.near_pairs(X, metric="cosine", min_similarity=0.9)
    assert_same(by_similarity, minsum.near_pairs(X, metric="cosine", max_distance=0.1))
    assert (by_similarity.data == 0).any()


@pytest.mark.parametrize(
    ("options", "error", "words"),
    [
        ({}, TypeError, "either max_distance or min_similarity"),
        ({"max_distance": -1}, ValueError, "max_distance must be 0 or more"),
        ({"min_similarity": 0.5}, minsum.InputError, "metric='cosine'"),
        ({"max_distance": 1, "metric": "precomputed"}, minsum.InputError, "X has distances"),
        ({"max_distance": 1, "metric": max}, TypeError, "metric must be a string"),
    ],
)
def test_wrong_calls_are_named(options, error, words):
    with pytest.raises(error, match=words):
        minsum.near_pairs(np.zeros((3, 3)), **options)


@pytest.mark.parametrize("wrap", [np.asarray, lambda X: da.from_array(X, (50_000, 2))])
def test_too_many_pairs_are_refused_from_a_sample(wrap):
    with pytest.raises(minsum.InputError, match="about 79,999,800,000 pairs"):
        minsum.near_pairs(wrap(np.ones((400_000, 2))), max_distance=1)


def test_the_limit_holds_for_all_blocks_together():
    X = da.ones((20, 3), chunks=(4, 3))
    assert minsum.near_pairs(X, max_distance=0, max_pairs=190).nnz == 380
    with pytest.raises(minsum.InputError, match="max_pairs is 189"):
        minsum.near_pairs(X, max_distance=0, max_pairs=189)


@pytest.mark.parametrize("fault", [0, np.nan])
def test_a_fault_in_a_block_names_the_row_of_the_whole(fault):
    X = families(100)
    X[73] = fault
    with pytest.raises(minsum.InputError, match="row 73"):
        minsum.near_pairs(da.from_array(X, (30, -1)), metric="cosine", max_distance=0.1)


def test_blocks_that_belie_their_chunks_are_refused():
    shortened = da.ones((8, 3), chunks=(4, 3)).map_blocks(lambda block: block[:2])
    with pytest.raises(ValueError, match="has 2 rows, but the array's chunks say 4"):
        minsum.near_pairs(shortened, max_distance=1)


def test_blocks_of_unknown_size_are_counted():
    X = families(100)
    lazy = da.from_array(X, (30, -1))
    found = minsum.near_pairs(lazy[lazy[:, 0] > 0], max_distance=2)
    assert_same(found, minsum.near_pairs(X[X[:, 0] > 0], max_distance=2))


@pytest.fixture(scope="module")
def client():
    options = {"n_workers": 2, "threads_per_worker": 1, "dashboard_address": None}
    with warnings.catch_warnings():
        # The cluster warns of its own ports and sockets.
        warnings.simplefilter("ignore")
        with LocalCluster(host="127.0.0.1", **options) as cluster, Client(cluster) as client:
            yield client


@pytest.mark.parametrize("rows", [(600,), (300, 300), (1, 0, 250, 0, 49, 300), (0, 590, 10, 0)])
@pytest.mark.parametrize("is_persisted", [False, True])
def test_a_cluster_lists_the_same_pairs(client, rows, is_persisted):
    X = families(600)
    for points, metric in [(X, "cosine"), (X > 0, "jaccard")]:
        lazy = da.from_array(points, (rows, (20, 4)))
        lazy = lazy.persist() if is_persisted else lazy
        found = minsum.near_pairs(lazy, metric=metric, min_similarity=0.8)
        assert_same(found, minsum.near_pairs(points, metric=metric, min_similarity=0.8))
        assert found.nnz > 600


def test_no_worker_collects_the_blocks(client):
    class MostBlocks(WorkerPlugin):
        name = "most-blocks"

        def setup(self, worker):
            self.worker, worker.most_blocks = worker, 0

        def transition(self, *_, **__):
            held = sum(isinstance(value, np.ndarray) for value in self.worker.data.values())
            self.worker.most_blocks = max(self.worker.most_blocks, held)

    client.register_plugin(MostBlocks())
    X = da.random.default_rng(1).standard_normal((2400, 16), chunks=(100, 16))
    minsum.near_pairs(X, max_distance=2)
    most = client.run(lambda dask_worker: dask_worker.most_blocks)
    client.unregister_worker_plugin("most-blocks")
    assert 2 <= max(most.values()) <= 12


@pytest.mark.skipif(not hasattr(signal, "SIGKILL"), reason="it kills a process")
def test_a_killed_worker_loses_no_pair(client, tmp_path):
    X = families(600)

    def load(first):
        """Kills its worker once, when the block is loaded for the third time."""
        for turn in range(3 if first == 300 else 0):
            if not (mark := tmp_path / str(turn)).exists():
                mark.touch()
                if turn == 2:
                    os.kill(os.getpid(), signal.SIGKILL)
                break
        return X[first : first + 100]

    blocks = [dask.delayed(load)(first) for first in range(0, 600, 100)]
    lazy = da.concatenate([da.from_delayed(block, (100, 24), X.dtype) for block in blocks])
    found = minsum.near_pairs(lazy, max_distance=2)
    assert (tmp_path / "2").exists()
    assert_same(found, minsum.near_pairs(X, max_distance=2))
