"""Arrays and lists as the floats that the solvers read."""

import decimal
import numbers
import reprlib
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.int64]

_REAL_KINDS = "biuf"
REAL_TYPES = (numbers.Real, np.bool_, decimal.Decimal)


def floats(data: Any, name: str) -> Floats:
    """A C-ordered array of one or two dimensions, which is `data` itself where that will do."""
    refuse_masked(data, name)
    try:
        array = np.asarray(data)
        if is_column_of_rows(array):
            data = array.tolist()
            refuse_masked(data, name)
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


def is_column_of_rows(array: NDArray[Any]) -> bool:
    is_column = array.dtype == object and array.ndim == 1 and len(array) > 0
    return is_column and isinstance(array[0], list | tuple | np.ndarray)


def refuse_masked(data: Any, name: str) -> None:
    """NumPy forgets the mask of an array, and of each in a list."""
    is_list = isinstance(data, list | tuple) and np.ma.MaskedArray in set(map(type, data))
    if np.ma.is_masked(data) or is_list:
        for row, cells in enumerate(data if is_list else np.ma.atleast_1d(data)):
            if np.ma.is_masked(cells):
                raise ValueError(f"{name}: row {row} has a masked value")


def is_mask(data: Any) -> bool:
    """Whether it is a list or one column of True and False."""
    if isinstance(data, list | tuple):
        return len(data) > 0 and all(isinstance(cell, bool | np.bool_) for cell in data)
    shape = getattr(data, "shape", ())
    if not (hasattr(data, "__array__") and shape[1:] in ((), (1,)) and shape[:1] > (0,)):
        return False
    if getattr(getattr(data, "dtype", None), "name", "") == "boolean":
        return True
    array = np.asarray(data).ravel()
    return is_mask(array[: 1 if array.dtype != object else None].tolist())


def aligned(series: Any, namings: list[NDArray[Any]]) -> Any:
    """In the order of the points, if its index has all of one of their `namings`."""
    own = set(series.index) if series.index.is_unique else set()
    return next((series.loc[ids] for ids in namings if own == set(ids)), series)


def rows_of_mask(mask: Any, name: str, namings: list[NDArray[Any]]) -> list[int]:
    if len(mask) != (size := len(namings[0])):
        raise ValueError(f"{name} is a mask, so it needs an entry for each of {size} points")
    if hasattr(mask, "iloc"):
        mask = aligned(mask, namings)
    if hasattr(mask, "fillna"):
        mask = mask.fillna(False)
    rows: list[int] = np.flatnonzero(np.asarray(mask)).tolist()
    return rows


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
            if isinstance(cell, np.timedelta64) or not isinstance(cell, REAL_TYPES):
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
