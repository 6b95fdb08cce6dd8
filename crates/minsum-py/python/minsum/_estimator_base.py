"""What both estimators do to follow scikit-learn's conventions."""

from __future__ import annotations

import numbers
import os
import warnings
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _arrays, _graphs
from ._arrays import Floats, Indices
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


class MinSumEstimator(ClusterMixin, BaseEstimator):  # type: ignore[misc]
    metric: str | Distance
    n_jobs: int | None

    def _solve(self, X: Any, k: Any, options: dict[str, Any]) -> Result:
        raise NotImplementedError

    def _cluster_centers(self, result: Result) -> Floats | None:
        raise NotImplementedError

    def fit(self, X: Any, y: object = None) -> Self:
        """Find the clustering.

        Parameters
        ----------
        X : array-like, data frame or graph
            As for `radii`, but a sparse matrix is a graph only with ``metric="precomputed"``.
        y : ignored
            Accepted for the sake of pipelines.

        Returns
        -------
        self

        Warns
        -----
        ConvergenceWarning
            If the search stopped before a proof.
        """
        options = self.get_params(deep=False)
        k = options.pop("n_clusters")
        if isinstance(k, range):
            raise TypeError("n_clusters cannot be a range; minsum.radii and diameters take one")
        del options["n_jobs"]
        options["threads"] = self._threads()
        if _graphs.is_networkx(X) and self.metric == "euclidean":
            options["metric"] = None
        result = self._solve(self._validated(X, reset=True), k, options)
        self.result_ = result
        self.labels_ = result.labels
        self.cost_ = result.cost
        self.lower_bound_ = result.lower_bound
        self.gap_ = result.gap
        self.status_ = result.status
        self.extents_ = result.extents
        self.n_clusters_ = result.n_clusters
        self.cluster_centers_ = self._cluster_centers(result)
        if result._source.kind in ("matrix", "graph"):
            self.n_features_in_ = len(result.labels)
        if result.status == "stopped":
            warnings.warn(
                f"the search stopped before a proof, with a gap of {result.gap:.2%} (cost "
                f"{result.cost:g}, lower bound {result.lower_bound:g}); raise time_limit, or "
                "accept a gap with epsilon",
                ConvergenceWarning,
                stacklevel=2,
            )
        return self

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
            model allows outliers, without growing.
        """
        check_is_fitted(self)
        found = self.result_.assign(self._validated(X, reset=False), threads=self._threads())
        if self.result_._found["model"]["outliers"] > 0:
            found.labels[found.growth > 0] = -1
        return found.labels

    def _validated(self, X: Any, reset: bool) -> Any:
        """Notes or checks the features. A frame of numbers is passed on whole, for its labels."""
        is_graph = _graphs.is_networkx(X) or (
            reset and _graphs.is_sparse(X) and self.metric == "precomputed"
        )
        if is_graph and reset:
            self.__dict__.pop("feature_names_in_", None)  # From an earlier fit.
        if is_graph or callable(self.metric) or (self.metric == "precomputed" and _is_flat(X)):
            # These need be no table, so scikit-learn can at most count their features.
            return X if is_graph else validate_data(self, X, reset=reset, skip_check_array=True)
        try:
            # The solver's own message for NaN and infinity names the row.
            array = validate_data(self, X, reset=reset, dtype=np.float64, ensure_all_finite=False)
        except (TypeError, ValueError) as error:
            rows = X if isinstance(X, list | tuple) else np.atleast_1d(np.asarray(X))
            if rows is X or (len(rows) > 1 and np.asarray(rows).dtype.kind not in "biuf"):
                if fault := _arrays.fault_in_rows(rows, "X"):
                    error.args = (f"{fault}. {error}",)
            raise
        return _labelled(array, X)

    def _threads(self) -> int | None:
        if self.n_jobs is None or self.n_jobs == -1:
            return None
        if not isinstance(self.n_jobs, numbers.Integral) or self.n_jobs == 0:
            raise ValueError(f"n_jobs must be a whole number other than 0, not {self.n_jobs!r}")
        return self.n_jobs if self.n_jobs > 0 else max((os.cpu_count() or 1) + 1 + self.n_jobs, 1)

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.pairwise = self.metric == "precomputed"
        tags.input_tags.positive_only = self.metric in ("precomputed", "site-distances")
        return tags


def _is_flat(X: Any) -> bool:
    return len(X) > 0 and np.isscalar(X[0]) if isinstance(X, list) else np.ndim(X) == 1


def _labelled(array: Floats, X: Any) -> Any:
    if hasattr(X, "iloc"):
        return type(X)(array, index=X.index, columns=X.columns, copy=False)
    return array
