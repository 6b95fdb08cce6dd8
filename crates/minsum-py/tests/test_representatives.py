"""Centres that are apart or preferred, and existing centres alone."""

import pickle

import numpy as np
import pandas as pd
import pytest

import minsum

STARS = [[-1, 0], [0, 1], [0, 0], [1, 0], [1, -1], [2, 0]]
LINE = pd.DataFrame({"x": [0.0, 1, 2, 3], "quality": [90, -20, -10, 90]}, index=list("abcd"))
MOST = {"minimize": "outliers", "max_radius": 1}


def test_apart_is_suggested_solved_and_stored(tmp_path):
    with pytest.warns(minsum.ReadWarning, match="2 of the 2 centres .* apart=True"):
        assert minsum.radii(STARS, "fewest", max_radius=1).cost == 2
    result = minsum.radii(STARS, "fewest", max_radius=1, apart=True)
    result.save(tmp_path / "r.json")
    for copy in pickle.loads(pickle.dumps(result)), minsum.load(tmp_path / "r.json", STARS):
        assert (minsum.verify(STARS, copy), copy._found["model"]["apart"]) == (3, True)
    assert minsum.MinSumRadii("fewest", max_radius=1, apart=True).fit(STARS).cost_ == 3
    with pytest.raises(ValueError, match="apart=True needs k='fewest'"):
        minsum.radii(STARS, 2, apart=True)


def test_scores_come_in_each_form():
    X, series = LINE[["x"]], LINE.quality
    for data, prefer in [
        (LINE, "quality"),
        (X, series[::-1]),
        (X, series.to_numpy()),
        (X, series.to_dict()),
        (X, series[::-1].reset_index()),
    ]:
        result = minsum.radii(data, "fewest", max_radius=2, prefer=prefer)
        assert result.centers.tolist() == ["c"]
        assert minsum.verify(data, pickle.loads(pickle.dumps(result))) == 1
    model = minsum.KCenter(1, prefer=-series).fit(X)
    assert model.cluster_centers_.tolist() == [[1]]
    with pytest.raises(ValueError, match="no finite score for point 'b'"):
        minsum.radii(X, "fewest", max_radius=2, prefer=[1, np.nan, 2, 3])
    with pytest.warns(minsum.ReadWarning, match="prefer"):
        minsum.radii(X, "fewest", max_radius=2, weights=[1, 2, 3, 4])


def test_scores_belong_to_the_sites():
    sites = pd.DataFrame({"x": [1.2, 1.8, 9], "quality": [1, 2, 3]}, index=list("stu"))
    for prefer in "quality", sites.quality[::-1], [1, 2, 3]:
        result = minsum.radii(LINE[["x"]], "fewest", max_radius=2, sites=sites, prefer=prefer)
        assert result.centers.tolist() == ["t"]


def test_a_curve_may_start_with_the_existing_centres_alone(tmp_path):
    X = LINE[["x"]].to_numpy()
    curve = minsum.radii(X, range(2), existing=[[0]], **MOST)
    assert (curve.ks.tolist(), curve.costs.tolist()) == ([0, 1], [2, 0])
    assert curve[0].center_coordinates.tolist() == [[0]]
    curve.save(tmp_path / "r.json")
    assert minsum.verify(X, minsum.load(tmp_path / "r.json", X, existing=[[0]]).at(0)) == 2
    (tmp_path / "none.csv").write_text("")
    for none in [], tmp_path / "none.csv":
        assert minsum.radii(X, 0, existing=none, **MOST).cost == 4
    with pytest.raises(ValueError, match="1 or more"):
        minsum.radii(X, 0, **MOST)
