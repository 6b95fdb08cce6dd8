"""Conditions on pairs, and the hits of a sequence search."""

import pickle
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import minsum

HITS = Path(__file__).parents[3] / "docs/samples/hits.tsv"
PER_CENT = {"similarity": 100, "missing_is_far": True}

pytestmark = pytest.mark.filterwarnings("ignore::minsum.ReadWarning")


def fewest(data, **options):
    return minsum.radii(data, "fewest", min_similarity=90, **options)


@pytest.mark.parametrize("require", ["length>=50", ["alnlen>=50", "evalue<=1"]])
def test_a_short_hit_joins_no_families(require, tmp_path):
    for data in (HITS, pd.read_csv(HITS, sep="\t", header=None)):
        assert fewest(data, **PER_CENT).cost == 4
        assert fewest(minsum.read(data, require=require, **PER_CENT)).cost == 5
        result = fewest(data, require=require, **PER_CENT)
        assert (result.cost, len(result.labels)) == (5, 12)
        assert minsum.verify(data, pickle.loads(pickle.dumps(result))) == 5
        fewest(data, **PER_CENT).save(tmp_path / "loose.json")
        loose = minsum.load(tmp_path / "loose.json", data, require=require, **PER_CENT)
        with pytest.raises(ValueError, match="kinD"):
            minsum.verify(data, loose)
    options = {"min_similarity": 90, "require": require, **PER_CENT}
    assert minsum.MinSumRadii("fewest", **options).fit(HITS).n_clusters_ == 5
    assert minsum.diameters(HITS, "fewest", **options).cost == 6


def test_a_hit_that_became_the_headings_is_pointed_out():
    notices = minsum.read(pd.read_csv(HITS, sep="\t"), **PER_CENT).notices
    assert any("the headings look like a hit" in notice for notice in notices)


def test_a_condition_is_never_ignored():
    with pytest.raises(ValueError, match="require needs a table of pairs"):
        minsum.radii(np.array([[1.5, 2], [3, 4], [5, 7]]), 2, require="1>=0")
    with pytest.raises(ValueError, match="when the data is read"):
        fewest(minsum.read(HITS, **PER_CENT), require="length>=50")
    with pytest.raises(TypeError, match="require must be a string"):
        minsum.read(HITS, require=50)
