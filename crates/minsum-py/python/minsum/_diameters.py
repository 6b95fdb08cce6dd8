"""Defines `diameters`, which clusters by the distances within each cluster."""

from collections.abc import Callable, Hashable, Iterable
from typing import Any, Literal, overload

from ._jobs import Progress
from ._question import Call, OneK
from ._result import Curve, Result
from ._source import Distance, Measuring


@overload
def diameters(
    X: Any,
    k: OneK = ...,
    *,
    metric: str | Distance | None = ...,
    weight: Hashable | None = ...,
    assume_triangle_inequality: bool = ...,
    similarity: float | None = ...,
    missing_is_far: bool | None = ...,
    require: str | Iterable[str] | None = ...,
    minimize: Literal["sum", "largest", "outliers"] = ...,
    weights: Any = ...,
    power: float = ...,
    cluster_cost: float = ...,
    outliers: float | str = ...,
    assign_outliers: bool = ...,
    max_diameter: float | None = ...,
    min_similarity: float | None = ...,
    method: str = ...,
    epsilon: float | None = ...,
    time_limit: float | None = ...,
    threads: int | None = ...,
    progress: Callable[[Progress], object] | None = ...,
    verbose: bool | int = ...,
) -> Result: ...
@overload
def diameters(
    X: Any,
    k: range,
    *,
    metric: str | Distance | None = ...,
    weight: Hashable | None = ...,
    assume_triangle_inequality: bool = ...,
    similarity: float | None = ...,
    missing_is_far: bool | None = ...,
    require: str | Iterable[str] | None = ...,
    minimize: Literal["sum", "largest", "outliers"] = ...,
    weights: Any = ...,
    power: float = ...,
    cluster_cost: float = ...,
    outliers: float | str = ...,
    assign_outliers: bool = ...,
    max_diameter: float | None = ...,
    min_similarity: float | None = ...,
    method: str = ...,
    epsilon: float | None = ...,
    time_limit: float | None = ...,
    threads: int | None = ...,
    progress: Callable[[Progress], object] | None = ...,
    verbose: bool | int = ...,
) -> Curve: ...
def diameters(
    X: Any,
    k: OneK | range = None,
    *,
    metric: str | Distance | None = None,
    weight: Hashable | None = "weight",
    assume_triangle_inequality: bool = False,
    similarity: float | None = None,
    missing_is_far: bool | None = None,
    require: str | Iterable[str] | None = None,
    minimize: Literal["sum", "largest", "outliers"] = "sum",
    weights: Any = None,
    power: float = 1,
    cluster_cost: float = 0,
    outliers: float | str = 0,
    assign_outliers: bool = False,
    max_diameter: float | None = None,
    min_similarity: float | None = None,
    method: str = "auto",
    epsilon: float | None = None,
    time_limit: float | None = 60,
    threads: int | None = None,
    progress: Callable[[Progress], object] | None = None,
    verbose: bool | int = False,
) -> Result | Curve:
    """Cluster by the least sum of diameters, and return the optimum or a proven gap.

    The cost is the sum over the clusters of ``cluster_cost + diameter ** power``.

    Parameters
    ----------
    X, k, metric, weight, assume_triangle_inequality, power, cluster_cost, outliers
        As for `radii`, but without site distances.
    max_diameter : float, optional
        No cluster has a larger diameter.
    similarity, missing_is_far, require, min_similarity, minimize, weights, assign_outliers
        As for `radii`.
    method, epsilon, time_limit, threads, progress, verbose
        As for `radii`.

    Returns
    -------
    Result or Curve
        A curve if k is a range.

    Raises
    ------
    ValueError, TypeError, NoClusteringError, TimeoutError
        As `radii` does.

    See Also
    --------
    radii, MinSumDiameters

    Examples
    --------
    >>> diameters([0, 1, 2, 10, 12, 14], range(1, 4)).costs.tolist()
    [14.0, 6.0, 4.0]
    """
    return Call(
        objective="diameters",
        k=k,
        measuring=Measuring(
            metric,
            weight,
            assume_triangle_inequality,
            None,
            similarity,
            missing_is_far,
            weights,
            require=require,
        ),
        minimize=minimize,
        power=power,
        cluster_cost=cluster_cost,
        outliers=outliers,
        assign_outliers=assign_outliers,
        cap=max_diameter,
        min_similarity=min_similarity,
        method=method,
        epsilon=epsilon,
        time_limit=time_limit,
        threads=threads,
        progress=progress,
        verbose=verbose,
    ).solve(X)
