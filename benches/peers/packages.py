"""Clustering packages as they come. Each is timed from its input to its labels."""

import multiprocessing
from functools import partial

import numpy as np
from scipy.spatial.distance import pdist, squareform

from task import Answer, Stopwatch, Task


def linkage(method: str, task: Task) -> Answer:
    from scipy.cluster import hierarchy

    watch = Stopwatch()
    tree = hierarchy.linkage(
        squareform(task.table) if task.is_matrix else pdist(task.table), method
    )
    cut = (task.k, "maxclust") if task.k else (task.cap, "distance")
    return Answer(hierarchy.fcluster(tree, *cut), watch.read())


def minsum(task: Task) -> Answer:
    from minsum import diameters, radii

    solve = (
        partial(radii, max_radius=task.cap, free_centers=task.free_centers)
        if task.objective == "radii"
        else partial(diameters, max_diameter=task.cap)
    )
    metric = "precomputed" if task.is_matrix else None
    watch = Stopwatch()
    found = solve(
        task.table, task.k or "fewest", metric=metric, power=task.power, time_limit=task.seconds
    )
    seconds, is_optimal = watch.read(), found.status == "optimal"
    return Answer(found.labels, seconds, is_optimal, found.lower_bound, found.center_coordinates)


def kmsr(task: Task) -> Answer:
    from kmsr import KMSR

    watch = Stopwatch()
    fitted = KMSR(n_clusters=task.k, random_state=1).fit(task.table)
    return Answer(np.array(fitted.labels_), watch.read(), centers=np.array(fitted.cluster_centers_))


def k_means(task: Task) -> Answer:
    from sklearn.cluster import KMeans

    watch = Stopwatch()
    labels = KMeans(n_clusters=task.k, n_init=10, random_state=1).fit(task.table).labels_
    return Answer(labels, watch.read())


def fit_radius_clustering(task: Task, manner: str) -> Answer:
    from radius_clustering import RadiusClustering

    watch = Stopwatch()
    labels = RadiusClustering(manner=manner, radius=task.cap).fit(task.table).labels_
    return Answer(np.array(labels), watch.read(), manner == "exact")


def radius_clustering(manner: str, task: Task) -> Answer:
    """It has no time limit, so it runs in a process that can be ended."""
    import radius_clustering  # noqa: F401  (loaded before the time starts)

    with multiprocessing.Pool(1) as pool:
        try:
            return pool.apply_async(fit_radius_clustering, (task, manner)).get(task.seconds)
        except multiprocessing.TimeoutError:
            return Answer(None, task.seconds)
