"""Tells what kind of data the user has given."""

import math
import os
from collections.abc import Iterable, Mapping, Sequence, Set
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _arrays, _graphs, _options
from ._arrays import Floats
from ._dataset import Dataset, read
from ._source import ItemDistances, Measuring, Source

# How the metrics that are really layouts are called in a file.
_FORMATS = {"precomputed": "matrix", "site-distances": "site-distances"}


def source_of(data: Any, measuring: Measuring) -> Source:
    metric = measuring.metric
    if not (metric is None or isinstance(metric, str) or callable(metric)):
        raise TypeError(f"metric must be a name or a callable, not {metric!r}")
    _options.flag("assume_triangle_inequality", measuring.assume_triangle_inequality)
    if isinstance(data, str | os.PathLike | Dataset):
        source = _of_file(data, measuring)
    elif _graphs.is_sparse(data) or _graphs.is_networkx(data):
        source = _of_graph(data, measuring)
    else:
        source = _of_rows(data, measuring)
        source.row_labels = _arrays.row_labels(data)
    if source.size == 0:
        raise ValueError("there are no points")
    if measuring.sites is not None:
        _add_sites(source, measuring.sites)
    return source


def _of_file(data: str | os.PathLike[str] | Dataset, measuring: Measuring) -> Source:
    metric = measuring.metric
    if callable(metric) or (isinstance(data, Dataset) and metric is not None):
        raise ValueError("a file takes a named metric, which is given when it is read")
    if not isinstance(data, Dataset):
        layout = _FORMATS.get(metric or "")
        data = read(data, format=layout, metric=None if layout else metric)
    site_ids = data._file.site_ids()
    sites = None if site_ids is None else _arrays.objects(site_ids)
    return Source(measuring, data.kind, len(data), dataset=data, site_ids=sites)


def _of_graph(data: Any, measuring: Measuring) -> Source:
    if measuring.metric not in (None, "precomputed"):
        raise TypeError(
            f"a graph or a sparse matrix is measured by shortest paths, not by metric="
            f"{measuring.metric!r}; for sparse coordinates, give X.toarray()"
        )
    if _graphs.is_sparse(data):
        edges = _graphs.of_sparse(data, count_hops=measuring.weight is None)
    else:
        edges = _graphs.of_networkx(data, measuring.weight)
    return Source(
        measuring,
        "graph",
        edges.size,
        values=edges.lengths,
        ends=edges.ends,
        row_labels=edges.nodes,
    )


def _of_rows(data: Any, measuring: Measuring) -> Source:
    metric, columns = measuring.metric, _arrays.column_labels(data)
    if callable(metric):
        function = ItemDistances(metric, items_of(data))
        return Source(measuring, "items", len(function.items), function=function)
    if metric == "precomputed":
        values = _arrays.floats(data, "X")
        _check_order(_arrays.row_labels(data), columns)
        return Source(measuring, "matrix", _side(values), values=values, column_labels=columns)
    values = _arrays.table(data, "X")
    source = Source(measuring, "points", len(values), values=values, column_labels=columns)
    if metric == "site-distances":
        source.kind = "site-distances"
        source.site_ids = _arrays.objects(columns) if columns else np.arange(values.shape[1])
    elif metric is not None:
        source.metric = metric
    return source


def items_of(data: Any) -> Sequence[Any] | NDArray[Any]:
    """What a callable metric is called with: the rows of a table, or the items of a list."""
    if isinstance(data, Set | Mapping | str) or not isinstance(data, Iterable):
        raise TypeError(f"X must hold its items in order, so it cannot be a {type(data).__name__}")
    return np.asarray(data) if hasattr(data, "__array__") else list(data)


def _side(distances: Floats) -> int:
    if distances.ndim == 1:
        return math.isqrt(2 * len(distances)) + 1
    if distances.shape[0] != distances.shape[1]:
        raise ValueError(
            f"precomputed distances must be square or condensed, not of shape {distances.shape}; "
            "for a column for each site, give metric='site-distances'"
        )
    return len(distances)


def _check_order(rows: NDArray[Any] | None, columns: Sequence[Any] | None) -> None:
    if rows is not None and columns and set(rows) == set(columns) and list(rows) != columns:
        raise ValueError("the columns of X are in another order than its rows; give X[X.index]")


def coordinates_like(source: Source, data: Any, name: str) -> Floats:
    """Sites or new points, in the columns and the units of a source with coordinates."""
    if source.dataset is not None and source.dataset._is_standardized:
        raise ValueError(f"the input was standardized as it was read, so give {name} as a file")
    assert source.coordinates is not None
    return _arrays.table_like(data, name, source.coordinates.shape[1], source.column_labels)


def _add_sites(source: Source, sites: Any) -> None:
    if source.kind == "site-distances":
        raise ValueError("site distances have their own sites; leave out sites")
    if isinstance(sites, str | os.PathLike):
        if source.dataset is None:
            raise TypeError("sites can be a file only if the input is one")
        companion = source.dataset._companion(sites)
        sites = companion["ids"]
        if companion["coordinates"] is not None:
            source.site_coordinates = np.reshape(companion["coordinates"], (len(sites), -1))
            source.site_ids = _arrays.objects(sites)
            return
    if source.kind == "points":
        source.site_coordinates = coordinates_like(source, sites, "sites")
        labels = _arrays.row_labels(sites)
        source.site_ids = np.arange(len(source.site_coordinates)) if labels is None else labels
    else:
        source.site_rows = list(dict.fromkeys(source.rows_of("sites", sites)))
        source.site_ids = source.named(np.array(source.site_rows, np.int64))
