"""Renumbers clusters, so that weights give the same labels as repeated rows do."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _values
from ._result import Result

# In more rows, looking for copies would take longer than solving may.
_MAX_ROWS = 10_000
_FOR_EACH_CLUSTER = (
    "extents",
    "centers",
    "sites",
    "farthest_pairs",
    "weights",
)


def by_weight(result: Result) -> Result:
    """Numbers clusters by falling weight, then by place, if rows are weighted or mostly copies."""
    # scikit-learn expects the same labels for whole weights as for copies, in any order.
    source = result._source
    if len(result.labels) > _MAX_ROWS or source.existing is not None:
        return result
    if source.dataset.kind != "points":
        return result
    points, weights = _sortable(source.dataset._rows(slice(None))), source.weights
    distinct, places = np.unique(points, axis=0, return_inverse=True)
    if weights is None and 2 * len(distinct) > len(points):
        return result
    weights = np.ones(len(points)) if weights is None else weights
    counts = (result.labels >= 0) & (weights > 0)
    labels, first = result.labels[counts], np.full(result.n_clusters, len(points))
    np.minimum.at(first, labels, places.ravel()[counts])
    order = np.lexsort((first, -np.bincount(labels, weights[counts], result.n_clusters)))

    found, numbers = result._found.copy(), np.append(np.argsort(order), -1)
    for name in _FOR_EACH_CLUSTER:
        if values := found.get(name):
            found[name] = [values[label] for label in order]  # type: ignore[literal-required, index]
    if (centers := found["center_coordinates"]) is not None and not isinstance(centers, list):
        found["center_coordinates"] = _values.taken(centers, order)
    found["labels"] = numbers[result.labels]
    if result.nearest_labels is not None:
        found["nearest_labels"] = numbers[result.nearest_labels]
    return Result._of(found, source, result._advice)


def _sortable(values: _values.Values) -> NDArray[Any]:
    """Rows that sort as the coordinates do. Bytes do so once their first bit is the highest."""
    if not isinstance(values, tuple):
        return values
    reversed_bytes = np.packbits(np.unpackbits(np.arange(256, dtype=np.uint8)), bitorder="little")
    return reversed_bytes[values[0]]
