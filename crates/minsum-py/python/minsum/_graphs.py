"""SciPy's and NetworkX's graphs as lists of edges. Neither library is ever imported."""

import numbers
import sys
from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._arrays import Floats, floats, objects

# What single precision can do to a length.
_ROUNDING = 1e-6


@dataclass(frozen=True)
class Edges:
    size: int
    # Two for each edge, one edge after another.
    ends: NDArray[np.uint32]
    lengths: Floats
    nodes: NDArray[Any] | None = None


def is_sparse(data: object) -> bool:
    sparse = sys.modules.get("scipy.sparse")
    return sparse is not None and bool(sparse.issparse(data))


def is_networkx(data: object) -> bool:
    networkx = sys.modules.get("networkx")
    return networkx is not None and isinstance(data, networkx.Graph)


def of_sparse(matrix: Any, count_hops: bool) -> Edges:
    """Each stored entry is an edge, in both directions."""
    size = matrix.shape[0]
    if matrix.shape != (size, size):
        raise ValueError(
            f"a sparse matrix is taken as a graph, so it must be square, not {matrix.shape}; "
            "for coordinates, give X.toarray()"
        )
    compressed = matrix.tocsr(copy=True)
    compressed.sum_duplicates()
    if matrix.format in ("bsr", "dia"):
        compressed.eliminate_zeros()  # These formats store zeros that nobody set.
    entries = compressed.tocoo()
    if entries.data.dtype.kind == "c":
        raise TypeError("the lengths of edges must be real numbers, not complex")
    ends = np.column_stack([entries.row, entries.col]).astype(np.uint32)
    lengths = floats(entries.data, "X")
    if not count_hops:
        _check_directions(ends, lengths, size)
    return Edges(size, ends.ravel(), lengths)


def _check_directions(ends: NDArray[np.uint32], lengths: Floats, size: int) -> None:
    pairs = ends.min(axis=1).astype(np.uint64) * np.uint64(size) + ends.max(axis=1)
    order = np.argsort(pairs, kind="stable")
    twice = np.flatnonzero(pairs[order[1:]] == pairs[order[:-1]])
    there, back = order[twice], order[twice + 1]
    agree = np.isclose(lengths[there], lengths[back], rtol=_ROUNDING, atol=0, equal_nan=True)
    if not agree.all():
        first, second = there[agree.argmin()], back[agree.argmin()]
        raise ValueError(
            f"a sparse matrix is taken as an undirected graph, but row {ends[first, 0]}, column "
            f"{ends[first, 1]} is {lengths[first]}, and {lengths[second]} the other way; for "
            "coordinates, give X.toarray()"
        )


def of_networkx(graph: Any, weight: Hashable | None) -> Edges:
    """An edge without the attribute `weight` has the length 1, as in NetworkX."""
    if graph.is_directed():
        raise TypeError("distances must be the same both ways, so give graph.to_undirected()")
    rows = {node: row for row, node in enumerate(graph)}
    ends, lengths, has_weight = [], [], False
    for a, b, attributes in graph.edges(data=True):
        length = 1 if weight is None else attributes.get(weight, 1)
        if not isinstance(length, numbers.Real):
            raise TypeError(f"the edge between {a!r} and {b!r} has the {weight} {length!r}")
        has_weight = has_weight or weight in attributes
        ends += [rows[a], rows[b]]
        lengths.append(length)
    if lengths and not has_weight and weight not in (None, "weight"):
        raise ValueError(f"no edge has the attribute {weight!r}; weight=None counts hops")
    nodes = objects(list(rows))
    return Edges(len(rows), np.array(ends, np.uint32), floats(lengths, "the lengths"), nodes)
