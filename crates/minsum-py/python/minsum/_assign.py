"""New points."""

from __future__ import annotations

import os
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _arrays, _jobs, _native
from ._arrays import Floats, Indices
from ._inputs import coordinates_like, items_of
from ._source import Measuring, Source, as_distance

if TYPE_CHECKING:
    from ._native import Clustering

_NAME = "new points"


@dataclass(frozen=True, eq=False)
class Assignment:
    """Where new points fit best.

    Attributes
    ----------
    labels : ndarray of int
        For each point, the cluster whose cost it raises least, or -1 if none can take it.
    growth : ndarray of float
        How much that cluster's radius or diameter would grow: 0 if the point fits, and infinite
        with the label -1.
    """

    labels: Indices
    growth: Floats


def assign(source: Source, clustering: Clustering, new: Any, threads: int | None) -> Assignment:
    among: Source | None = None
    if source.kind == "points":
        among, rows = source, _coordinates(source, new)
        if clustering["center_coordinates"] and source.dataset is None:
            centers = np.array(clustering["center_coordinates"])
            among = Source(Measuring(), "points", len(centers), source.metric, centers)
            clustering = _centers_alone(clustering)
    elif clustering["centers"] or clustering["sites"]:
        rows = _distances(source, new, clustering["centers"] or clustering["sites"])
        clustering = _centers_alone(clustering)
    elif clustering["extents"]:
        rows = _distances(source, new, list(range(source.size)))
    else:
        return Assignment(np.full(len(new), -1, np.int64), np.full(len(new), np.inf))
    if len(rows) == 0:
        return Assignment(np.empty(0, np.int64), np.empty(0))
    found = _jobs.run(lambda job: _native.assign(among, clustering, rows, job), threads)
    return Assignment(**found)


def _centers_alone(clustering: Clustering) -> Clustering:
    """The same balls, with a point for each centre and no others."""
    labels = np.arange(len(clustering["extents"]), dtype=np.int64)
    return {**clustering, "labels": labels, "centers": labels.tolist(), "sites": []}


def _coordinates(source: Source, new: Any) -> Floats:
    if source.dataset is not None and isinstance(new, str | os.PathLike):
        companion = source.dataset._companion(new)
        return np.reshape(companion["coordinates"] or [], (len(companion["ids"]), -1))
    return coordinates_like(source, new, _NAME)


def _distances(source: Source, new: Any, targets: list[int]) -> Floats:
    """From each new point to these points, or to these columns of site distances."""
    if source.function is not None:
        distance, items = source.function.distance, source.function.items
        rows = [
            [as_distance(distance(item, items[target]), row, target) for target in targets]
            for row, item in enumerate(items_of(new))
        ]
        return np.reshape(rows, (len(rows), len(targets)))
    width = source.size
    if source.kind == "site-distances" and source.site_ids is not None:
        width = len(source.site_ids)
    table = _arrays.table_like(new, f"the distances of {_NAME}", width, source.column_labels)
    return table if targets == list(range(width)) else np.ascontiguousarray(table[:, targets])
