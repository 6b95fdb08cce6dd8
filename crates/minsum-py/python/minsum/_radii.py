"""Defines `radii`, which clusters around centres."""

from collections.abc import Callable, Hashable, Iterable
from typing import Any, Literal, overload

from ._jobs import Progress
from ._question import Call, OneK
from ._result import Curve, Result
from ._source import Distance, Measuring


@overload
def radii(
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
    max_radius: float | None = ...,
    min_similarity: float | None = ...,
    sites: Any = ...,
    existing: Any = ...,
    apart: bool = ...,
    prefer: Any = ...,
    free_centers: bool = ...,
    no_singletons: bool = ...,
    singletons: Iterable[Hashable] | None = ...,
    centers: Iterable[Hashable] | None = ...,
    method: str = ...,
    epsilon: float | None = ...,
    time_limit: float | None = ...,
    threads: int | None = ...,
    progress: Callable[[Progress], object] | None = ...,
    verbose: bool | int = ...,
) -> Result: ...
@overload
def radii(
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
    max_radius: float | None = ...,
    min_similarity: float | None = ...,
    sites: Any = ...,
    existing: Any = ...,
    apart: bool = ...,
    prefer: Any = ...,
    free_centers: bool = ...,
    no_singletons: bool = ...,
    singletons: Iterable[Hashable] | None = ...,
    centers: Iterable[Hashable] | None = ...,
    method: str = ...,
    epsilon: float | None = ...,
    time_limit: float | None = ...,
    threads: int | None = ...,
    progress: Callable[[Progress], object] | None = ...,
    verbose: bool | int = ...,
) -> Curve: ...
def radii(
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
    max_radius: float | None = None,
    min_similarity: float | None = None,
    sites: Any = None,
    existing: Any = None,
    apart: bool = False,
    prefer: Any = None,
    free_centers: bool = False,
    no_singletons: bool = False,
    singletons: Iterable[Hashable] | None = None,
    centers: Iterable[Hashable] | None = None,
    method: str = "auto",
    epsilon: float | None = None,
    time_limit: float | None = 60,
    threads: int | None = None,
    progress: Callable[[Progress], object] | None = None,
    verbose: bool | int = False,
) -> Result | Curve:
    """Cluster by the least sum of radii, and return the optimum or a proven gap.

    The cost is the sum over the clusters of ``cluster_cost + radius ** power``.

    Parameters
    ----------
    X : array-like, data frame, graph, path or Dataset
        A row of coordinates for each point, unless `metric` says otherwise. A SciPy sparse matrix
        or a NetworkX graph is measured by shortest paths. A path is passed to `read`.
    k : int, range, "fewest" or None
        The most clusters. A range gives a result for each k. ``"fewest"`` asks for the fewest
        clusters within `max_radius`. With None, `cluster_cost` decides their number.
    metric : str or callable, optional
        ``"euclidean"`` (the default), ``"manhattan"``, ``"chebyshev"``, ``"cosine"``,
        ``"haversine"`` for kilometres from latitude and longitude in degrees, or on zeros and ones
        ``"jaccard"`` (also ``"tanimoto"``) and ``"hamming"``. With
        ``"precomputed"``, X is a square or condensed matrix of distances; with
        ``"site-distances"``, it has a row for each point and a column for each site. Both may
        hold ``inf``. In sparse site distances, what is not stored is out of reach, and a stored 0
        is a distance. A callable gets two items of X, and must be symmetric.
    weight : hashable or None, default "weight"
        The attribute with the lengths of a NetworkX graph's edges. None counts any graph's hops.
    assume_triangle_inequality : bool, default False
        Promises that a callable metric obeys it, which saves calls. If it does not, the result
        and its bound can be wrong.
    similarity : float, optional
        X is a matrix or pairs of similarities, and this value means identical. The distance is this
        less the similarity.
    missing_is_far : bool, optional
        With True, a pair that a sparse matrix, a graph or a frame of pairs does not list is out of
        reach. False asks for shortest paths, as the default does, but without a warning.
    require : str or list of str, optional
        Conditions on the columns of pairs, such as ``"length>=50"``. A row that fails one only
        names its two points. A column is a heading, or a number from 1.
    minimize : {"sum", "largest", "outliers"}, default "sum"
        With ``"largest"``, the cost is the largest radius: k-center. With ``"outliers"``, k
        clusters within the cap leave out as few points, or as little weight, as they can.
    weights : array-like, series, mapping, str or path, optional
        A weight for each point, by which outliers are counted: by id if X has ids too, and else in
        order. A string names a column of X, and a ``Path`` a file of ids and weights.
    power : float, default 1
        From 1 to 16. From 2 on, clusters of similar width are favoured.
    cluster_cost : float, default 0
        Paid for each cluster.
    outliers : number or str, default 0
        How many points, or how much weight, may stay in no cluster: a number, or a share
        such as ``"1%"``.
    assign_outliers : bool, default False
        Also give each outlier its nearest cluster, in `Result.nearest_labels`.
    max_radius : float, optional
        No cluster has a larger radius.
    min_similarity : float, optional
        The cap as a similarity, with `similarity` or the cosine or Jaccard metric.
    sites : array-like or path, optional
        The only places for centres: coordinates if X has them, and otherwise ids of its points.
        They can be in a frame or a file, or be a boolean mask or the names of some points.
    existing : array-like or path, optional
        Centres that are there already, given as `sites` are, for any question but a sum.
        They obey the cap, and do not count towards k. There may be none. With them, k may be 0.
    apart : bool, default False
        With ``k="fewest"``, no new centre is within the cap of another centre. The cost and the
        bound are those of this stricter problem. It takes no sites, free centres or outliers.
    prefer : array-like, series, mapping, str or path, optional
        A score for each point, or for each site if there are sites, given as `weights` are, for any
        question but a sum. No centre can then be swapped for one with a higher score without
        raising the cost.
    free_centers : bool, default False
        Let centres stand anywhere among Euclidean points.
    no_singletons : bool, default False
        On an unweighted graph, give every cluster two or more nodes.
    singletons : list, optional
        On an unweighted graph, the nodes that are clusters by themselves.
    centers : list, optional
        On an unweighted graph, the centres of an optimum, from which to approximate it.
    method : str, default "auto"
        One of the command's methods. ``"auto"`` is the fastest exact one.
    epsilon : float, optional
        Accept a cost of at most ``1 + epsilon`` times the optimum.
    time_limit : float or None, default 60
        After so many seconds, return the best clustering found, with the status ``"stopped"``.
    threads : int, optional
        Up to 1,024. By default ``RAYON_NUM_THREADS``, ``OMP_NUM_THREADS`` or one for each core.
    progress : callable, optional
        Called in the calling thread with a `Progress`, up to 20 times a second and at the end.
        An exception in it ends the work and is passed on.
    verbose : bool, default False
        Print the progress to standard error, once a second.

    Returns
    -------
    Result or Curve
        A curve if k is a range.

    Raises
    ------
    ValueError, TypeError
        If the data or an option is not valid. The message names the row.
    NoClusteringError
        If it is proven that none exists. This is a ValueError too.
    TimeoutError
        If time ran out before any clustering within the model's limits was found.

    See Also
    --------
    diameters, MinSumRadii

    Examples
    --------
    >>> result = radii([0, 1, 2, 10, 12, 14], 2)
    >>> result.cost, sorted(result.centers.tolist())
    (3.0, [1, 4])
    """
    return Call(
        objective="radii",
        k=k,
        measuring=Measuring(
            metric,
            weight,
            assume_triangle_inequality,
            sites,
            similarity,
            missing_is_far,
            weights,
            existing,
            prefer,
            require=require,
        ),
        minimize=minimize,
        power=power,
        cluster_cost=cluster_cost,
        outliers=outliers,
        assign_outliers=assign_outliers,
        cap=max_radius,
        min_similarity=min_similarity,
        free_centers=free_centers,
        apart=apart,
        no_singletons=no_singletons,
        singletons=singletons,
        centers=centers,
        method=method,
        epsilon=epsilon,
        time_limit=time_limit,
        threads=threads,
        progress=progress,
        verbose=verbose,
    ).solve(X)
