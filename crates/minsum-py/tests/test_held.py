"""Singles and bits are held as they come, and give the results of the same values in doubles."""

import pickle
import tracemalloc

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import scipy.sparse as sp

import minsum

RNG = np.random.default_rng(7)
BITS = (RNG.random((6, 70)) < 0.3)[RNG.integers(6, size=60)] ^ (RNG.random((60, 70)) < 0.05)
VECTORS = RNG.normal(size=(6, 40))[RNG.integers(6, size=60)] + RNG.normal(size=(60, 40)) / 5


class SparseBitVect:
    """RDKit's, whose columns from 2**31 on are negative."""

    def __init__(self, row, step=1):
        self.ones, self.width = np.flatnonzero(row) * step, len(row) * step

    def GetNumBits(self):
        return self.width

    def GetOnBits(self):
        return self.ones.astype(np.int32).tolist()


class ExplicitBitVect(SparseBitVect):
    def ToBitString(self):
        return "".join("01"[at in self.ones] for at in range(self.width))


def strings(bits):
    return ["".join("01"[int(bit)] for bit in row) for row in bits]


def unfolded(bits):
    rows, columns = np.nonzero(bits)
    return sp.coo_array((np.ones(len(rows)), (rows, columns * 2**25)), (len(bits), 2**32))


FOLDED = {
    "bool": lambda bits: bits,
    "uint8": lambda bits: np.asfortranarray(bits, np.uint8),
    "float32": lambda bits: bits.astype(np.float32),
    "strings": strings,
    "ascii": lambda bits: [text.encode() for text in strings(bits)],
    "series": lambda bits: pd.Series(strings(bits)),
    "polars": lambda bits: pl.Series(strings(bits)),
    "arrow": lambda bits: pa.array(strings(bits)),
    "explicit": lambda bits: list(map(ExplicitBitVect, bits)),
    "on bits": lambda bits: pd.Series(map(SparseBitVect, bits)),
    "csr": sp.csr_matrix,
    "csc": lambda bits: sp.csc_array(bits.astype(int)),
}
UNFOLDED = {
    "unfolded rows": unfolded,
    "unfolded vectors": lambda bits: [SparseBitVect(row, 2**32 // 70) for row in bits],
}


def outcome(form, data, metric):
    """What each way of using the data gives, as plain lists."""
    X, new, found = form(data[:40]), form(data[50:]), []
    for beside in ({}, {"sites": form(data[38:47])}, {"existing": form(data[[3, 48]])}):
        result = minsum.radii(X, 3, metric=metric, minimize="largest", **beside)
        result = pickle.loads(pickle.dumps(result))
        assigned, rows = result.assign(new), result.center_indices
        found += [result.cost, result.labels.tolist(), minsum.verify(X, result)]
        found += [assigned.labels.tolist(), assigned.growth.tolist(), np.asarray(rows).tolist()]
    centers = []
    for estimator in (minsum.MinSumRadii, minsum.MinSumDiameters):
        model = estimator(3, metric=metric, minimize="largest").fit(X, sample_weight=np.ones(40))
        found += [model.cost_, model.labels_.tolist(), model.predict(new).tolist()]
        centers.append(model.cluster_centers_)
    return found, [*centers, result.center_coordinates]


def assert_same_outcome(form, data, metric):
    found, centers = outcome(form, data, metric)
    expected, expected_centers = outcome(lambda rows: rows.astype(float), data, metric)
    assert found == expected
    for each, other in zip(centers, expected_centers, strict=True):
        np.testing.assert_array_equal(each, other, strict=True)


@pytest.mark.parametrize("metric", ["jaccard", "hamming"])
@pytest.mark.parametrize("form", FOLDED)
def test_each_form_of_fingerprints_serves_everywhere(form, metric):
    assert_same_outcome(FOLDED[form], BITS, metric)


@pytest.mark.parametrize("form", UNFOLDED)
def test_unfolded_rows_lose_only_their_unused_columns(form):
    bits = BITS.copy()
    bits[:40, 50:] = False
    bits[:50, 60:] = False
    found, centers = outcome(UNFOLDED[form], bits, "jaccard")
    assert found == outcome(lambda rows: rows, bits, "jaccard")[0]
    assert centers == [None] * 3
    with pytest.raises(ValueError, match="fold them"):
        minsum.radii(UNFOLDED[form](bits), 3, metric="hamming")
    with pytest.raises(ValueError, match="sparse rows or bit vectors"):
        minsum.radii(UNFOLDED[form](bits), 3, metric="jaccard").assign(bits)


@pytest.mark.parametrize("metric", ["euclidean", "manhattan", "cosine"])
@pytest.mark.parametrize("kind", [np.float32, np.float16])
def test_lower_precision_gives_the_results_of_doubles(kind, metric):
    assert_same_outcome(lambda rows: rows, VECTORS.astype(kind), metric)


@pytest.mark.parametrize("order", "CF")
@pytest.mark.parametrize("kind", ["?", "<i8", "<f2", ">f4", "<f8"])
def test_a_file_keeps_values_that_need_more_room_than_its_first(kind, order, tmp_path):
    X = RNG.integers(2, size=(3000, 33)).astype(kind, order=order)
    X[-1, -1] = 2**24 + 1 if kind == "<i8" else 0.3
    np.save(tmp_path / "X.npy", X)
    coordinates = minsum.read(tmp_path / "X.npy", columns=map(str, range(1, 34))).coordinates
    np.testing.assert_array_equal(coordinates, X.astype(float), strict=True)


def test_a_column_of_vectors_is_preferred_to_other_numbers():
    vectors = [*map(ExplicitBitVect, BITS[1:]), None]
    frame = pd.DataFrame({"mass": RNG.random(60), "active": BITS[:, 0], "fp": vectors})
    with pytest.raises(ValueError, match="row 59.*missing"):
        minsum.radii(frame, 2, metric="jaccard")
    with pytest.warns(minsum.ReadWarning):
        read = minsum.read(frame, metric="jaccard", drop_incomplete=True)
    assert read.coordinates.tolist() == BITS[1:].tolist()


def test_initials_in_a_frame_are_bits():
    frame = pd.DataFrame(np.where(BITS, "T", "F")).add_prefix("key")
    assert minsum.read(frame, metric="jaccard").coordinates.tolist() == BITS.tolist()


def test_what_is_no_bits_is_named():
    packed = np.packbits(BITS, axis=1)
    for X, words in [
        (packed, "np.unpackbits"),
        ([row.tobytes()[: 4 + at % 2] for at, row in enumerate(packed)], "holds bytes"),
        (sp.csr_array([[1, 0], [0, 3]]), "row 1, column 1 is 3"),
        ([ExplicitBitVect(BITS[0]), ExplicitBitVect(BITS[1, :9])], "row 1 has 9 bits"),
        ([ExplicitBitVect(BITS[0]), None], "row 1 is a NoneType"),
    ]:
        with pytest.raises(ValueError, match=words):
            minsum.radii(X, 1, metric="jaccard")
    cells, cost = [row.tobytes() for row in packed], minsum.radii(BITS, 1, metric="jaccard").cost
    for X in (cells, pd.DataFrame({"fp": cells})):
        with pytest.warns(minsum.ReadWarning, match="packed bits"):
            assert minsum.radii(X, 1, metric="jaccard").cost == cost


@pytest.mark.parametrize("kind", [np.float64, np.float32, bool])
def test_neither_the_array_nor_its_centres_are_copied(kind, tmp_path):
    bits = RNG.random((140, 8000)) < 0.5
    bits[1, 5:] = bits[0, 5:]
    np.save(tmp_path / "X.npy", bits.astype(kind))
    X = np.load(tmp_path / "X.npy", mmap_mode="r")
    model = minsum.MinSumRadii("fewest", max_radius=0.1, metric="jaccard").fit(X[:2])
    tracemalloc.start()
    result = minsum.radii(X, "fewest", max_radius=0.1, metric="jaccard")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < X.size / 4
    assert len(pickle.dumps(result)) < 1.1 * X.nbytes
    np.testing.assert_array_equal(result.center_coordinates, X[result.center_indices])
    assert "cluster_centers_" not in vars(model.fit(X))
    np.testing.assert_array_equal(model.cluster_centers_[model.predict(X[2:5])], X[2:5])
