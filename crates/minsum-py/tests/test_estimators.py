import pickle

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy.spatial.distance import cdist, pdist
from sklearn.base import clone
from sklearn.exceptions import ConvergenceWarning
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.utils.estimator_checks import check_estimator

from minsum import MinSumDiameters, MinSumRadii

pytestmark = pytest.mark.parametrize("estimator", [MinSumRadii, MinSumDiameters])

LABELS = [0] * 30 + [1] * 20 + [2] * 10


@pytest.mark.filterwarnings("ignore:one cluster takes nearly all")
def test_the_checks_of_scikit_learn_pass(estimator):
    check_estimator(estimator(), on_skip=None)


def test_a_pipeline_is_cloned_and_pickled(estimator, blobs):
    pipeline = clone(make_pipeline(StandardScaler(), estimator(3, power=2, n_jobs=-2)))
    assert pipeline.fit_predict(blobs).tolist() == LABELS
    assert pickle.loads(pickle.dumps(pipeline)).predict(blobs + 1).tolist() == LABELS


def test_the_attributes_describe_the_clusters(estimator, blobs):
    model = estimator(3).fit(blobs)
    assert (model.status_, model.n_clusters_) == ("optimal", 3)
    assert [model.cost_, model.lower_bound_] == [pytest.approx(model.extents_.sum())] * 2
    assert model.cluster_centers_ == pytest.approx(
        np.array([[14, 14], [104, 14], [14, 104]]), abs=3
    )


def test_outliers_are_minus_one(estimator, blobs):
    X = np.vstack([blobs, [500, 500]])
    model = estimator(3, outliers=1).fit(X)
    assert model.labels_.tolist() == model.predict(X).tolist() == [*LABELS, -1]
    assert model.cluster_centers_.shape == (3, 2)


@pytest.mark.filterwarnings("ignore:one cluster takes nearly all")
def test_a_stopped_run_warns_with_its_gap(estimator, hard):
    with pytest.warns(ConvergenceWarning, match=r"gap of \d+\.\d+%"):
        model = estimator(60, power=2, time_limit=0).fit(hard)
    assert model.status_ == "stopped"
    assert model.lower_bound_ < model.cost_


def test_distances_stand_in_for_coordinates(estimator, blobs):
    for distances in [cdist(blobs, blobs), pdist(blobs)]:
        model = estimator(3, metric="precomputed").fit(distances)
        assert model.predict(cdist(blobs + 1, blobs)).tolist() == LABELS
        assert model.cluster_centers_ is None


def test_a_callable_takes_any_items(estimator):
    model = estimator(2, metric=lambda a, b: abs(len(a) - len(b)))
    assert model.fit_predict(["a", "to", "the", "clustering"]).tolist() == [0, 0, 0, 1]
    assert model.predict(["diameters"]).tolist() == [1]


def test_graphs_are_taken(estimator):
    graph = nx.disjoint_union(nx.complete_graph(4), nx.complete_graph(3))
    matrix, labels = nx.to_scipy_sparse_array(graph), [0] * 4 + [1] * 3
    assert estimator(2).fit_predict(graph).tolist() == labels
    assert estimator(2, metric="precomputed").fit_predict(matrix).tolist() == labels


def test_a_frame_keeps_its_names(estimator, blobs):
    frame = pd.DataFrame(blobs, [f"p{row}" for row in range(60)], ["x", "y"])
    model = estimator(3).fit(frame)
    assert model.feature_names_in_.tolist() == ["x", "y"]
    assert model.result_.clusters[2][0] == "p50"
    assert model.predict(frame).tolist() == LABELS
    assert not hasattr(model.fit(nx.path_graph(4)), "feature_names_in_")


@pytest.mark.parametrize("value", [np.nan, "many"])
def test_bad_data_is_refused_with_its_row(estimator, value):
    rows = [[0, 0], [1, 1], [2, value]]
    with pytest.raises(ValueError, match="row 2, column 1"):
        estimator(2).fit(rows)
    with pytest.raises(ValueError, match="row 2, column 1"):
        estimator(2).fit(rows[:2]).predict(rows)
