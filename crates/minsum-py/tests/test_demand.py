"""Weights, existing centres and maximal covering."""

import io
import pickle

import numpy as np
import pandas as pd
import pytest

import minsum

TOWNS = pd.DataFrame({"x": [0, 1, 5, 9.0], "population": [1, 2, 10, 2.5]}, index=list("abcd"))
PLACES, PEOPLE = TOWNS[["x"]], TOWNS.population
MOST = {"minimize": "outliers", "max_radius": 1}


@pytest.mark.parametrize(
    ("X", "weights"),
    [
        (PLACES.to_numpy(), [1, 2, 10, 2.5]),
        (PLACES, PEOPLE[::-1]),
        (PLACES, PEOPLE[::-1].to_dict()),
        (PLACES, PEOPLE[::-1].reset_index()),
        (TOWNS, "population"),
        (minsum.read(TOWNS, weight_column="population"), None),
    ],
)
def test_weights_come_in_any_form(X, weights):
    result = pickle.loads(pickle.dumps(minsum.radii(X, 1, weights=weights, **MOST)))
    assert (result.cost, result.outlier_weight, result.weights.tolist()) == (5.5, 5.5, [10])
    assert minsum.verify(X, minsum.load(io.StringIO(result.to_json()), X, weights=weights)) == 5.5
    assert minsum.diameters(X, 1, weights=weights, outliers=5.5).cost == 0


def test_existing_centres_are_named_and_not_counted():
    clinic = pd.DataFrame({"x": [5.5]}, index=["clinic"])
    sites = pd.DataFrame({"x": [0.5, 9]}, index=["west", "east"])
    result = minsum.radii(PLACES, "fewest", max_radius=1, existing=clinic, sites=sites)
    assert (result.cost, result.centers.tolist()) == (2, ["west", "clinic", "east"])
    assert result.is_existing.tolist() == [False, True, False]
    assert result.center_coordinates.ravel().tolist() == [0.5, 5.5, 9]
    assert minsum.verify(PLACES, result) == 2 and result.assign([[6]]).labels[0] == 1
    table = pd.DataFrame({"north": [1, 9.5], "south": [9.5, 1]})
    result = minsum.radii(table, 1, metric="site-distances", existing=["south"], **MOST)
    assert (result.cost, result.centers.tolist()) == (0, ["north", "south"])


def test_an_estimator_takes_sample_weights():
    model = minsum.MinSumRadii(1, **MOST).fit(PLACES, sample_weight=PEOPLE)
    assert model.labels_.tolist() == model.predict(PLACES).tolist() == [-1, -1, 0, -1]


def test_bad_weights_name_their_row_and_unused_ones_are_noted():
    for bad in (-1, np.nan):
        with pytest.raises(ValueError, match="weight of row 1"):
            minsum.radii(PLACES, 1, weights=[1, bad, 1, 1])
    with pytest.raises(ValueError, match="each of 4"):
        minsum.radii(PLACES, 1, weights=[1])
    with pytest.raises(ValueError, match="index"):
        minsum.radii(PLACES, 1, weights=PEOPLE.rename({"a": "z"}))
    with pytest.warns(minsum.ReadWarning, match="weight_column='population'"):
        minsum.radii(minsum.read(TOWNS, columns=["x"]), 1, **MOST)


def test_an_estimator_numbers_its_clusters_by_weight():
    model = minsum.MinSumRadii(3).fit(PLACES, sample_weight=PEOPLE)
    assert (model.labels_.tolist(), model.extents_.tolist()) == ([1, 1, 0, 2], [0, 1, 0])
    assert minsum.verify(PLACES, model.result_) == 1
