"""Pickles of format version 2, as commit 950de45 wrote them, open whole."""

import json
import pickle
from pathlib import Path

import pandas as pd
import pytest

import minsum

X = [[0, 0], [1, 0], [2, 0], [50, 9], [52, 9]]


def stored(name):
    return pickle.loads((Path(__file__).parent / "released" / name).read_bytes())


@pytest.mark.parametrize("name", stored("results.pickle"))
def test_a_result_says_and_does_what_it_did(name):
    case = stored("results.pickle")[name]
    for result in [case["result"], pickle.loads(pickle.dumps(case["result"]))]:
        assert json.loads(result.to_json()) == json.loads(case["json"])
        assert result.clusters == case["clusters"]
        assert (None if result.centers is None else result.centers.tolist()) == case["centers"]
        if case["new"] is not None:
            new = pd.DataFrame(case["new"]) if isinstance(case["new"], dict) else case["new"]
            assert result.assign(new).growth.tolist() == case["growth"]


def test_estimators_predict_and_fit_again():
    models, frame = stored("estimators.pickle"), pd.DataFrame(X, columns=["x", "y"])[["y", "x"]]
    for model, data in [(models["radii"], frame), (models["diameters"], X)]:
        assert model.predict(data).tolist() == model.labels_.tolist() == [0, 0, 0, 1, 1]
        assert minsum.verify(data, model.result_) == model.cost_ == model.fit(data).cost_
    assert minsum.verify(X, models["curve"].at(2)) == 4
