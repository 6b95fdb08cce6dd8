"""Arrays, lists and data frames as the floats that the solvers read."""

import decimal
import numbers
import reprlib
from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.int64]

_REAL_KINDS = "biuf"
_REAL_TYPES = (numbers.Real, np.bool_, decimal.Decimal)


def floats(data: Any, name: str) -> Floats:
    """A C-ordered array of one or two dimensions, which is `data` itself where that will do."""
    if isinstance(data, np.ma.MaskedArray) and np.ma.is_masked(data):
        row = np.nonzero(np.atleast_1d(data.mask))[0][0]
        raise ValueError(f"{name}: row {row} has a masked value")
    try:
        array = np.asarray(data)
    except ValueError as error:
        raise fault_in_rows(data, name) or error from None
    if array.ndim == 0:
        raise TypeError(f"{name} must be an array, a list or a frame, not {type(data).__name__}")
    if array.ndim > 2:
        raise ValueError(f"{name} has {array.ndim} dimensions, but can have only one or two")
    if array.dtype.kind not in _REAL_KINDS:
        # Among text, NumPy has made text of a list's numbers too.
        fault = fault_in_rows(data if isinstance(data, list | tuple) else array, name)
        if fault is not None:
            raise fault
    try:
        return np.require(array, np.float64, ["C_CONTIGUOUS", "ALIGNED"])
    except OverflowError:
        row = np.nonzero(abs(array) > float(np.finfo(np.float64).max))[0][0]
        raise ValueError(f"{name}: row {row} has a number that is too large") from None


def table(data: Any, name: str) -> Floats:
    """As `floats`, with a flat list taken as one column."""
    array = floats(data, name)
    return array if array.ndim == 2 else array[:, np.newaxis]


def fault_in_rows(rows: Any, name: str) -> ValueError | TypeError | None:
    """The first row that has another length than those before, or holds anything but numbers."""
    width = None
    for row, entry in enumerate(rows):
        is_row = isinstance(entry, list | tuple) or getattr(entry, "ndim", 0) > 0
        cells = entry if is_row else [entry]
        if width is not None and len(cells) != width:
            return ValueError(f"{name}: row {row} has {len(cells)} values, but row 0 has {width}")
        width = len(cells)
        for column, cell in enumerate(cells):
            if isinstance(cell, np.timedelta64) or not isinstance(cell, _REAL_TYPES):
                place = f"{name}: row {row}, column {column}"
                return TypeError(f"{place} is {reprlib.repr(cell)}, which is not a real number")
    return None


def objects(items: Sequence[Any]) -> NDArray[Any]:
    """An entry for each item, even for a tuple."""
    return np.fromiter(items, dtype=object, count=len(items))


def row_labels(data: Any) -> NDArray[Any] | None:
    """The index of a pandas object, unless it only counts the rows."""
    if not hasattr(data, "iloc"):
        return None
    index = data.index
    if index.dtype.kind not in "iu":
        return objects(index)
    labels = np.asarray(index)
    return None if np.array_equal(labels, np.arange(len(labels))) else labels


def column_labels(data: Any) -> list[Hashable] | None:
    """The headings of a data frame, unless they only count the columns."""
    labels = list(getattr(data, "columns", ()))
    return None if labels == list(range(len(labels))) else labels


def table_like(data: Any, name: str, width: int, labels: list[Hashable] | None) -> Floats:
    """More rows for a table of `width` columns, matched by heading if both have headings."""
    array, own = table(data, name), column_labels(data)
    if labels is not None and own is not None and own != labels:
        for label in labels:
            if own.count(label) != 1:
                raise ValueError(f"{name} must have one column {label!r}, as the input has")
        array = np.ascontiguousarray(array[:, [own.index(label) for label in labels]])
    if array.shape[1] != width:
        raise ValueError(f"{name}: each row needs {width} values, but has {array.shape[1]}")
    return array
