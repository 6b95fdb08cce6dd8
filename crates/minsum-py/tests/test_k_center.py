"""The least largest extent, and outliers with their nearest cluster."""

import io
import json
import pickle

import numpy as np
import pytest
from sklearn.datasets import load_iris
from sklearn.metrics import adjusted_rand_score
from sklearn.utils.estimator_checks import check_estimator

import minsum

X = [[0], [1], [2], [10], [11], [13], [30]]
TRIMMED = {"minimize": "largest", "outliers": 1, "assign_outliers": True}


@pytest.mark.parametrize(("solve", "cost"), [(minsum.radii, 2), (minsum.diameters, 3)])
def test_nearest_labels_are_stored_and_verified(solve, cost):
    result = pickle.loads(pickle.dumps(solve(X, 2, **TRIMMED)))
    assert (result.cost, result.status, result.labels[-1]) == (cost, "optimal", -1)
    assert result.nearest_labels.tolist() == [0, 0, 0, 1, 1, 1, 1]
    stored = json.loads(result.to_json())
    assert (stored["format_version"], stored["model"]["minimize"]) == (3, "largest")
    assert minsum.verify(X, minsum.load(io.StringIO(json.dumps(stored)), X)) == cost
    stored["nearest_labels"][-1] = 0
    with pytest.raises(ValueError, match="nearest labels"):
        minsum.verify(X, minsum.load(io.StringIO(json.dumps(stored)), X))


def test_existing_centres_count_towards_the_radius():
    result = minsum.radii(X, 1, minimize="largest", existing=[[5.0]])
    assert (result.cost, result.is_existing.tolist()) == (8, [True, False])


def test_a_power_is_refused():
    with pytest.raises(ValueError, match="minimize='largest' takes no power"):
        minsum.radii(X, 2, minimize="largest", power=2)


def test_predictions_follow_the_labels():
    new = [[-0.9], [-5], [99]]
    assert minsum.KCenter(2, outliers=1).fit(X).predict(new).tolist() == [0, -1, -1]
    for model in [
        minsum.KCenter(2, outliers=1, assign_outliers=True),
        minsum.MinSumDiameters(2, max_diameter=3, outliers=1, assign_outliers=True),
    ]:
        assert model.fit(X).predict(new).tolist() == [0, 0, 1]
        assert model.labels_.tolist() == model.predict(X).tolist()
        assert np.flatnonzero(model.outliers_).tolist() == [6]


def test_a_giant_is_warned_of_and_the_advice_helps():
    flowers, species = load_iris(return_X_y=True)
    with pytest.warns(UserWarning, match="outliers='20%' and assign_outliers=True"):
        minsum.MinSumRadii(3).fit(flowers)
    found = minsum.KCenter(3, outliers="20%", assign_outliers=True).fit_predict(flowers)
    assert adjusted_rand_score(species, found) > 0.6


def test_the_checks_of_scikit_learn_pass():
    ties = {"check_sample_weight_equivalence_on_dense_data": "equally good centres"}
    check_estimator(minsum.KCenter(), on_skip=None, expected_failed_checks=ties)
