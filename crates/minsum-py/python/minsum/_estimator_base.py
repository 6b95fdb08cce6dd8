"""Does for all estimators what scikit-learn's conventions ask."""

from __future__ import annotations

import contextlib
import numbers
import os
import warnings
from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from . import _arrays, _assign, _content, _fingerprints, _frames, _graphs, _numbering, _terms
from ._arrays import Floats, Indices
from ._dataset import LAYOUTS, Dataset
from ._result import Result
from ._source import Distance

try:
    from sklearn.base import BaseEstimator, ClusterMixin
    from sklearn.exceptions import ConvergenceWarning
    from sklearn.utils.validation import check_is_fitted, validate_data
except ImportError as _error:
    raise ImportError(
        "minsum's estimators need scikit-learn 1.6 or later: pip install scikit-learn. "
        "minsum.radii and minsum.diameters work without it."
    ) from _error

if TYPE_CHECKING:
    from typing_extensions import Self

# Validation converts any other type to the first of these.
_KEPT_TYPES = [np.dtype(code).type for code in "dfe?bBhHiIlLqQ"]
# Centres with more values than this are worked out only when they are asked for.
_MAX_EAGER_VALUES = 1 << 20


class MinSumEstimator(ClusterMixin, BaseEstimator):  # type: ignore[misc]
    metric: str | Distance
    n_jobs: int | None
    # An estimator that was pickled before these existed falls back on them.
    similarity: float | None = None
    missing_is_far: bool | None = None
    require: str | Iterable[str] | None = None
    min_similarity: float | None = None
    minimize: str = "sum"
    assign_outliers: bool = False

    @property
    def _is_pairwise(self) -> bool:
        has_pairs = self.similarity is not None or bool(self.missing_is_far)
        return self.metric == "precomputed" or (has_pairs and self.metric == "euclidean")

    def _solve(self, X: Any, k: Any, options: dict[str, Any]) -> Result:
        raise NotImplementedError

    def _cluster_centers(self, result: Result) -> Floats | None:
        raise NotImplementedError

    def fit(self, X: Any, y: object = None, sample_weight: Any = None) -> Self:
        """Find the clustering.

        Parameters
        ----------
        X : array-like, data frame or graph
            As for `radii`, but a sparse matrix is a graph only with ``metric="precomputed"``.
        y : ignored
            Accepted for the sake of pipelines.
        sample_weight : array-like, optional
            As `weights` for `radii`, but in the order of the rows: outliers are counted by these,
            and nothing else is.

        Returns
        -------
        self

        Warns
        -----
        ConvergenceWarning
            If the search stopped before a proof.
        UserWarning
            If one cluster takes nearly all points. It says what to try next.
        """
        options = self.get_params(deep=False)
        k = options.pop("n_clusters")
        if isinstance(k, range):
            raise TypeError("n_clusters cannot be a range; minsum.radii and diameters take one")
        del options["n_jobs"]
        options["threads"] = self._threads()
        # scikit-learn pairs weights with rows by position, whatever the index of a series says.
        has_rows = not (_graphs.is_networkx(X) or _content.is_file(X) or isinstance(X, Dataset))
        is_by_row = has_rows and hasattr(sample_weight, "iloc") and sample_weight.shape[1:] <= (1,)
        options["weights"] = sample_weight.to_numpy() if is_by_row else sample_weight
        if self.metric == "euclidean":
            options["metric"] = None  # It is the default, so the data may know better.
        with contextlib.nullcontext() if sample_weight is None else _without_note_on_weights():
            result = _numbering.by_weight(self._solve(self._validated(X, reset=True), k, options))
        if result._source.weights is not None and not result._source.weights.any():
            raise ValueError("all weights are zero, so there is nothing to cluster")
        if self.metric == "euclidean" and result._source.input.metric() == "haversine":
            note = "X holds places, so they were measured by haversine; metric='l2' measures flat"
            _terms.warn(note, _terms.ReadWarning)
        self.result_ = result
        self.labels_ = result.labels if result.nearest_labels is None else result.nearest_labels
        self.cost_ = result.cost
        self.lower_bound_ = result.lower_bound
        self.gap_ = result.gap
        self.status_ = result.status
        self.extents_ = result.extents
        self.n_clusters_ = result.n_clusters
        self.__dict__.pop("cluster_centers_", None)
        if result.n_clusters * result._source.input.dimension() <= _MAX_EAGER_VALUES:
            self.cluster_centers_ = self._cluster_centers(result)
        is_square = result._source.dataset.kind in ("matrix", "graph") and not callable(self.metric)
        if is_square and not _frames.is_frame(X):
            self.n_features_in_ = len(result.labels)
        for advice in result._advice:
            warnings.warn(advice, UserWarning, stacklevel=2)
        if result.status == "stopped":
            warnings.warn(
                f"the search stopped before a proof, with a gap of {result.gap:.2%} (cost "
                f"{result.cost:g}, lower bound {result.lower_bound:g}); raise time_limit, or "
                "accept a gap with epsilon",
                ConvergenceWarning,
                stacklevel=2,
            )
        return self

    @cached_property
    def cluster_centers_(self) -> Floats | None:
        """A row of coordinates for each cluster, if the input has any."""
        return self._cluster_centers(self.result_)

    @property
    def outliers_(self) -> NDArray[np.bool_]:
        """For each point, whether the clustering leaves it out."""
        return self.result_.labels < 0

    def predict(self, X: Any) -> Indices:
        """Give each new point the cluster whose cost it raises least.

        Parameters
        ----------
        X : array-like or data frame
            As for `Result.assign`.

        Returns
        -------
        ndarray of int
            The labels. A point gets -1 if no cluster can take it within the cap or, where the
            model allows outliers, at no cost. With `assign_outliers`, it then gets the nearest.
        """
        check_is_fitted(self)
        result, new, threads = self.result_, self._validated(X, reset=False), self._threads()
        found, model = result.assign(new, threads=threads), result._found["model"]
        is_placed, is_out = found.labels >= 0, found.growth > 0
        if model.get("minimize") == "largest":
            room = result.cost - result.extents[found.labels[is_placed]]
            is_out[is_placed] = found.growth[is_placed] > room
        if model["outliers"] > 0 or model.get("outlier_weight", 0) > 0:
            found.labels[is_out] = -1
        if result.nearest_labels is not None and (found.labels < 0).any():
            nearest = _assign.nearest(result._source, result._claims(), new, threads)
            return np.where(found.labels < 0, nearest, found.labels)
        return found.labels

    def _validated(self, X: Any, reset: bool) -> Any:
        """Notes or checks the features. A frame is passed on whole, for its labels and types."""
        is_square = not reset and self.result_._source.dataset.kind in ("matrix", "graph")
        has_distances = self._is_pairwise or is_square or self.metric == "site-distances"
        is_sparse = _graphs.is_sparse(X) and has_distances
        cells = None if callable(self.metric) else _fingerprints.cells_of(X)
        has_vectors = bool(cells and any(map(_fingerprints.is_vector, cells)))
        is_on_bits = self.metric in _fingerprints.METRICS
        has_no_features = (
            has_vectors
            or (cells is not None and is_on_bits)
            or is_sparse
            or _graphs.is_networkx(X)
            or _content.is_file(X)
            or isinstance(X, Dataset)
            or (self._is_pairwise and _is_flat(X))
            or (is_square and _frames.is_frame(X))
            or _is_column_of_points(X)
        )
        if has_no_features:
            if reset:  # These are from an earlier fit.
                self.__dict__.pop("feature_names_in_", None)
                self.__dict__.pop("n_features_in_", None)
                if cells and _fingerprints.is_vector(cells[0]):
                    self.n_features_in_ = cells[0].GetNumBits()
            return X
        if callable(self.metric) or _frames.is_frame(X) or (is_on_bits and _graphs.is_sparse(X)):
            return validate_data(self, X, reset=reset, skip_check_array=True)
        _arrays.refuse_masked(X, "X")
        if isinstance(X, np.ndarray) and X.dtype.kind in "mM":
            raise TypeError("X holds dates or times, which are not real numbers")
        try:
            # The solver's own message for NaN and infinity names the row.
            return validate_data(self, X, reset=reset, dtype=_KEPT_TYPES, ensure_all_finite=False)
        except (TypeError, ValueError) as error:
            rows = X if isinstance(X, list | tuple) else np.atleast_1d(np.asarray(X))
            if rows is X or (len(rows) > 1 and np.asarray(rows).dtype.kind not in "biuf"):
                if fault := _arrays.fault_in_rows(rows, "X"):
                    error.args = (f"{fault}. {error}",)
            raise

    def _threads(self) -> int | None:
        if self.n_jobs is None or self.n_jobs == -1:
            return None
        if not isinstance(self.n_jobs, numbers.Integral) or self.n_jobs == 0:
            raise ValueError(f"n_jobs must be a whole number other than 0, not {self.n_jobs!r}")
        return self.n_jobs if self.n_jobs > 0 else max((os.cpu_count() or 1) + 1 + self.n_jobs, 1)

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.sparse = self.metric in _fingerprints.METRICS
        tags.input_tags.pairwise = self._is_pairwise
        tags.input_tags.positive_only = self.metric in tuple(LAYOUTS) and self.similarity is None
        return tags


@contextlib.contextmanager
def _without_note_on_weights() -> Iterator[None]:
    """An estimator numbers its clusters by their weight, so weights are never without effect."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "the weights do not change", _terms.ReadWarning)
        yield


def _is_flat(X: Any) -> bool:
    return len(X) > 0 and np.isscalar(X[0]) if isinstance(X, list) else np.ndim(X) == 1


def _is_column_of_points(X: Any) -> bool:
    is_column = hasattr(X, "__array__") and len(getattr(X, "shape", "?")) == 1
    return is_column and (_frames.is_frame(X) or _arrays.is_column_of_rows(np.asarray(X)))
