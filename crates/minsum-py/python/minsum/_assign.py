"""Assigns new points to the clusters of a result."""

from __future__ import annotations

import dataclasses
import pickle
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _content, _graphs, _native, _values
from ._arrays import Floats, Indices
from ._dataset import second_rows, terms_of
from ._frames import Table
from ._source import Source, as_distance

if TYPE_CHECKING:
    from ._native import Clustering

_NAME = "new points"


@dataclasses.dataclass(frozen=True, eq=False)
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


def assign(source: Source, clustering: Clustering, data: Any, threads: int | None) -> Assignment:
    if not _content.is_file(data) and _is_empty(data, source):
        return Assignment(np.empty(0, np.int64), np.empty(0))
    new, name = _converted(source, clustering, data), _content.name_of(data, _NAME)
    names = None if source.dataset.kind == "points" else source.names()
    terms = dataclasses.replace(terms_of(new), point=source.describe)
    found = source.run(
        lambda job: _native.assign(source, names, clustering, new, name, job), threads, terms=terms
    )
    terms.warn(found["notes"])
    return Assignment(found["labels"], found["growth"])


def nearest(source: Source, clustering: Clustering, data: Any, threads: int | None) -> Indices:
    """Each point's nearest cluster, which is the one it gets under ``"largest"`` without a cap."""
    model = clustering["model"].copy()
    model["minimize"], model["max_extent"], model["fewest"] = "largest", None, False
    model["power"], model["cluster_cost"] = 1, 0
    return assign(source, {**clustering, "model": model}, data, threads).labels


def _is_empty(data: Any, source: Source) -> bool:
    if _graphs.is_sparse(data):
        return source.dataset._is_on_bits and data.shape[0] == 0
    return hasattr(data, "__len__") and getattr(data, "ndim", 1) > 0 and len(data) == 0


def _converted(source: Source, clustering: Clustering, data: Any) -> object:
    size = len(source.dataset)
    if source.function is not None:
        distance, items = source.function.distance, source.function.items
        targets = list(dict.fromkeys(clustering["centers"])) or range(size)
        rows = [
            [as_distance(distance(item, items[target]), row, target) for target in targets]
            for row, item in enumerate(_content.items_of(data))
        ]
        return np.array(rows), _places(targets, range(size))
    if _graphs.is_sparse(data) and source.dataset._is_on_bits:
        return second_rows(data, _NAME, source.dataset)
    if _graphs.is_graph(data) and source.dataset.kind == "points":
        raise TypeError(f"{_NAME} must have coordinates, as the input has; give a dense array")
    if _graphs.is_networkx(data):
        other = _without_sites(source, data)
        return other, _places(other.named(np.arange(len(data))), source.named(np.arange(size)))
    new: _graphs.Edges | _graphs.SparseSites | _content.Rows
    if _graphs.is_sparse(data):
        sites = source.site_ids if source.dataset.kind == "site-distances" else None
        new = _graphs.to_targets(data, size if sites is None else len(sites), sites is not None)
    else:
        new = second_rows(data, _NAME, source.dataset)
    return (source, list(range(size))) if _is_the_input(new, source) else new


def _is_the_input(new: object, source: Source) -> bool:
    """Whether `new` is the input again. A condensed list, pairs or edges have no row for each of
    their points, so they cannot be read as new ones."""
    clustered = source.dataset._content
    if isinstance(new, _graphs.Edges) and isinstance(clustered, _graphs.Edges):
        is_alike = source.count_hops or np.array_equal(clustered.lengths, new.lengths)
        return is_alike and clustered.size == new.size and np.array_equal(clustered.ends, new.ends)
    if source.dataset.kind in ("matrix", "graph") and isinstance(clustered, bytes | Table):
        return new is clustered or (
            type(new) is type(clustered) and pickle.dumps(new) == pickle.dumps(clustered)
        )
    if isinstance(new, _content.Array) and isinstance(clustered, _content.Array):
        is_condensed = source.dataset.kind == "matrix" and len(_values.shape_of(new.values)) == 1
        return is_condensed and np.array_equal(
            _values.doubles(clustered.values), _values.doubles(new.values)
        )
    return False


def _without_sites(source: Source, data: Any) -> Source:
    return Source.of(
        data,
        dataclasses.replace(source.measuring, metric=None, sites=None, weights=None, existing=None),
    )


def _places(among: Any, wanted: Any) -> list[int | None]:
    places = {label: place for place, label in enumerate(among)}
    return [places.get(label) for label in wanted]
