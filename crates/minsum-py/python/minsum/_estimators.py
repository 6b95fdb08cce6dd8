"""Defines the scikit-learn estimators."""

from collections.abc import Callable, Hashable, Iterable
from typing import Any, Literal

import numpy as np

from . import _values
from ._arrays import Floats
from ._diameters import diameters
from ._estimator_base import MinSumEstimator
from ._jobs import Progress
from ._question import OneK
from ._radii import radii
from ._result import Result
from ._source import Distance


class MinSumRadii(MinSumEstimator):
    """Clustering by the least sum of radii, proven optimal or with a proven gap.

    Parameters
    ----------
    n_clusters : int, "fewest" or None, default 8
        The most clusters. ``"fewest"`` asks for the fewest within `max_radius`. With None,
        `cluster_cost` decides their number.
    metric : str or callable, default "euclidean"
        As for `radii`.
    power : float, default 1
        Each radius is raised to this power, from 1 to 16. With 1, the optimum is often one large
        cluster and a few single points; from 2 on, clusters of similar width are favoured.
    minimize, cluster_cost, outliers, max_radius, sites, existing, free_centers, no_singletons
        The rest of the model, as for `radii`.
    apart, prefer
        Which points become centres, as for `radii`.
    assign_outliers : bool, default False
        Give outliers their nearest cluster in `labels_` and `predict`.
    similarity, missing_is_far, require, min_similarity
        As for `radii`.
    weight, assume_triangle_inequality, method, epsilon, time_limit, progress, verbose
        As for `radii`.
    n_jobs : int, optional
        The number of threads. None and -1 use all cores, and -2 all but one.

    Attributes
    ----------
    labels_ : ndarray of int
        The cluster of each point, or -1 for an outlier.
    outliers_ : ndarray of bool
        Which points are outliers, also with `assign_outliers`.
    cost_, lower_bound_, gap_ : float
        The cost, a proven bound on the optimum, and the share of the cost between them.
    status_ : {"optimal", "approximate", "stopped"}
        What is proven.
    cluster_centers_ : ndarray of float or None
        The coordinates of each centre, or None if the input has none.
    extents_ : ndarray of float
        The radius of each cluster.
    n_clusters_ : int
        The number of clusters, which may be below `n_clusters`.
    result_ : Result
        The whole result, with its summary and its picture. It refers to the training data.
    n_features_in_, feature_names_in_
        As everywhere in scikit-learn.

    Examples
    --------
    >>> model = MinSumRadii(n_clusters=2).fit([[0], [1], [2], [10], [12]])
    >>> model.labels_.tolist(), model.predict([[11]]).tolist()
    ([0, 0, 0, 1, 1], [1])
    """

    # An estimator that was pickled before these existed falls back on them.
    existing: Any = None
    apart: bool = False
    prefer: Any = None

    def __init__(
        self,
        n_clusters: OneK = 8,
        *,
        metric: str | Distance = "euclidean",
        minimize: Literal["sum", "largest", "outliers"] = "sum",
        power: float = 1,
        cluster_cost: float = 0,
        outliers: float | str = 0,
        assign_outliers: bool = False,
        max_radius: float | None = None,
        sites: Any = None,
        existing: Any = None,
        apart: bool = False,
        prefer: Any = None,
        free_centers: bool = False,
        no_singletons: bool = False,
        weight: Hashable | None = "weight",
        assume_triangle_inequality: bool = False,
        similarity: float | None = None,
        missing_is_far: bool | None = None,
        require: str | Iterable[str] | None = None,
        min_similarity: float | None = None,
        method: str = "auto",
        epsilon: float | None = None,
        time_limit: float | None = 60,
        n_jobs: int | None = None,
        progress: Callable[[Progress], object] | None = None,
        verbose: bool | int = False,
    ) -> None:
        self.n_clusters = n_clusters
        self.metric = metric
        self.minimize = minimize
        self.power = power
        self.cluster_cost = cluster_cost
        self.outliers = outliers
        self.assign_outliers = assign_outliers
        self.max_radius = max_radius
        self.sites = sites
        self.existing = existing
        self.apart = apart
        self.prefer = prefer
        self.free_centers = free_centers
        self.no_singletons = no_singletons
        self.weight = weight
        self.assume_triangle_inequality = assume_triangle_inequality
        self.similarity = similarity
        self.missing_is_far = missing_is_far
        self.require = require
        self.min_similarity = min_similarity
        self.method = method
        self.epsilon = epsilon
        self.time_limit = time_limit
        self.n_jobs = n_jobs
        self.progress = progress
        self.verbose = verbose

    def _solve(self, X: Any, k: OneK, options: dict[str, Any]) -> Result:
        return radii(X, k, **options)

    def _cluster_centers(self, result: Result) -> Floats | None:
        function, rows = result._source.function, result.center_indices
        if function is not None and getattr(function.items, "ndim", 0) == 2:
            return np.asarray(function.items)[rows]
        return result.center_coordinates


class KCenter(MinSumRadii):
    """Clustering by the least largest radius, proven optimal or with a proven gap.

    It is `MinSumRadii` with ``minimize="largest"``, and has its attributes and those of its
    parameters that apply. To find groups in real data, start with ``outliers="20%"`` and
    ``assign_outliers=True``.

    Examples
    --------
    >>> model = KCenter(2, outliers=1, assign_outliers=True).fit([[0], [1], [2], [10], [11], [30]])
    >>> model.cost_, model.labels_.tolist(), model.outliers_.nonzero()[0].tolist()
    (1.0, [0, 0, 0, 1, 1, 1], [5])
    """

    def __init__(
        self,
        n_clusters: int = 8,
        *,
        metric: str | Distance = "euclidean",
        outliers: float | str = 0,
        assign_outliers: bool = False,
        max_radius: float | None = None,
        sites: Any = None,
        existing: Any = None,
        prefer: Any = None,
        free_centers: bool = False,
        weight: Hashable | None = "weight",
        assume_triangle_inequality: bool = False,
        similarity: float | None = None,
        missing_is_far: bool | None = None,
        require: str | Iterable[str] | None = None,
        min_similarity: float | None = None,
        epsilon: float | None = None,
        time_limit: float | None = 60,
        n_jobs: int | None = None,
        progress: Callable[[Progress], object] | None = None,
        verbose: bool | int = False,
    ) -> None:
        super().__init__(
            n_clusters,
            minimize="largest",
            metric=metric,
            outliers=outliers,
            assign_outliers=assign_outliers,
            max_radius=max_radius,
            sites=sites,
            existing=existing,
            prefer=prefer,
            free_centers=free_centers,
            weight=weight,
            assume_triangle_inequality=assume_triangle_inequality,
            similarity=similarity,
            missing_is_far=missing_is_far,
            require=require,
            min_similarity=min_similarity,
            epsilon=epsilon,
            time_limit=time_limit,
            n_jobs=n_jobs,
            progress=progress,
            verbose=verbose,
        )

    def _solve(self, X: Any, k: OneK, options: dict[str, Any]) -> Result:
        return radii(X, k, minimize="largest", **options)


class MinSumDiameters(MinSumEstimator):
    """Clustering by the least sum of diameters, proven optimal or with a proven gap.

    Parameters
    ----------
    n_clusters, metric, minimize, power, cluster_cost, outliers, assign_outliers
        As for `MinSumRadii`.
    max_diameter : float, optional
        No cluster has a larger diameter.
    similarity, missing_is_far, require, min_similarity
        As for `radii`.
    weight, assume_triangle_inequality, method, epsilon, time_limit, n_jobs, progress, verbose
        As for `MinSumRadii`.

    Attributes
    ----------
    labels_, outliers_, cost_, lower_bound_, gap_, status_, n_clusters_, result_
        As for `MinSumRadii`.
    cluster_centers_ : ndarray of float or None
        The mean of each cluster's coordinates, or None if the input has none. A diameter has no
        centre, so neither the cost nor `predict` uses these.
    extents_ : ndarray of float
        The diameter of each cluster.
    n_features_in_, feature_names_in_
        As everywhere in scikit-learn.

    Examples
    --------
    >>> MinSumDiameters(n_clusters=2).fit([[0], [1], [2], [10], [12]]).cost_
    4.0
    """

    def __init__(
        self,
        n_clusters: OneK = 8,
        *,
        metric: str | Distance = "euclidean",
        minimize: Literal["sum", "largest", "outliers"] = "sum",
        power: float = 1,
        cluster_cost: float = 0,
        outliers: float | str = 0,
        assign_outliers: bool = False,
        max_diameter: float | None = None,
        weight: Hashable | None = "weight",
        assume_triangle_inequality: bool = False,
        similarity: float | None = None,
        missing_is_far: bool | None = None,
        require: str | Iterable[str] | None = None,
        min_similarity: float | None = None,
        method: str = "auto",
        epsilon: float | None = None,
        time_limit: float | None = 60,
        n_jobs: int | None = None,
        progress: Callable[[Progress], object] | None = None,
        verbose: bool | int = False,
    ) -> None:
        self.n_clusters = n_clusters
        self.metric = metric
        self.minimize = minimize
        self.power = power
        self.cluster_cost = cluster_cost
        self.outliers = outliers
        self.assign_outliers = assign_outliers
        self.max_diameter = max_diameter
        self.weight = weight
        self.assume_triangle_inequality = assume_triangle_inequality
        self.similarity = similarity
        self.missing_is_far = missing_is_far
        self.require = require
        self.min_similarity = min_similarity
        self.method = method
        self.epsilon = epsilon
        self.time_limit = time_limit
        self.n_jobs = n_jobs
        self.progress = progress
        self.verbose = verbose

    def _solve(self, X: Any, k: OneK, options: dict[str, Any]) -> Result:
        return diameters(X, k, **options)

    def _cluster_centers(self, result: Result) -> Floats | None:
        dataset = result._source.dataset
        if dataset.kind != "points" or dataset._used_columns is not None:
            return None
        bins = result.labels + 1  # Outliers fall in the first, which is dropped.
        sums = np.zeros((result.n_clusters + 1, dataset._input.dimension()))
        for block in dataset._blocks():
            order = np.argsort(bins[block], kind="stable")
            present, starts = np.unique(bins[block][order], return_index=True)
            sums[present] += np.add.reduceat(_values.doubles(dataset._rows(block))[order], starts)
        sums[1:] /= np.bincount(bins)[1:, np.newaxis]
        return dataset._as_laid_out(sums[1:])
