"""Converts arrays and lists to arrays of real numbers."""

import decimal
import numbers
import reprlib
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.int64]

_REAL_KINDS = "biuf"
REAL_TYPES = (numbers.Real, np.bool_, decimal.Decimal)


def floats(data: Any, name: str) -> Floats:
    """A C-ordered array of one or two dimensions, which is `data` itself where that will do."""
    return doubles(reals(data, name), name)


def reals(data: Any, name: str) -> NDArray[Any]:
    """An array of real numbers in one or two dimensions, in whatever type they have."""
    refuse_masked(data, name)
    try:
        array = np.asarray(decoded(data))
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
    return array


def doubles(array: NDArray[Any], name: str) -> Floats:
    try:
        return np.require(array, np.float64, ["C_CONTIGUOUS", "ALIGNED"])
    except OverflowError:
        row = np.nonzero(abs(array) > float(np.finfo(np.float64).max))[0][0]
        raise ValueError(f"{name}: row {row} has a number that is too large") from None


def is_column_of_rows(array: NDArray[Any]) -> bool:
    is_column = array.dtype == object and array.ndim == 1 and len(array) > 0
    return is_column and is_row_type(type(array[0]))


def is_row_type(kind: type) -> bool:
    """Whether NumPy makes a row of such an object: a list, an array, or a toolkit's bit vector."""
    is_sequence = hasattr(kind, "__len__") and hasattr(kind, "__getitem__")
    return is_sequence and not issubclass(kind, str | bytes | Mapping)


def decoded(cells: Any) -> Any:
    """An Arrow array without its dictionary, whose nulls NumPy would turn into values."""
    if not hasattr(cells, "to_pylist") or not hasattr(getattr(cells, "type", None), "index_type"):
        return cells
    return np.array([np.nan if cell is None else cell for cell in cells.to_pylist()], object)


def as_typed(values: NDArray[Any]) -> Floats:
    """Doubles, in which a short decimal of lower precision is that decimal, as in a file."""
    doubles = np.array(values, np.float64, order="C")
    if values.dtype.kind != "f" or values.dtype.itemsize >= 8:
        return doubles
    with np.errstate(all="ignore"):
        places = np.finfo(values.dtype).precision - np.ceil(np.log10(np.abs(doubles)))
        scale = 10 ** np.clip(places, 0, 22)
        short = np.rint(doubles * scale) / scale
        return np.where(short.astype(values.dtype) == values, short, doubles)


def refuse_masked(data: Any, name: str) -> None:
    """Refuses masked values, since NumPy forgets the mask of an array, and of each in a list."""
    is_list = isinstance(data, list | tuple) and np.ma.MaskedArray in set(map(type, data))
    if np.ma.is_masked(data) or is_list:
        for row, cells in enumerate(data if is_list else np.ma.atleast_1d(data)):
            if np.ma.is_masked(cells):
                raise ValueError(f"{name}: row {row} has a masked value")


def flat_cells(data: Any) -> list[Any] | None:
    """The cells of a list or of one column, with None for a missing one. None for all else."""
    if isinstance(data, list | tuple | range):
        return list(data)
    if hasattr(data, "to_pylist") and not hasattr(data, "columns"):
        return list(data.to_pylist())
    shape = getattr(data, "shape", ())
    if not (hasattr(data, "__array__") and len(shape) > 0 and shape[1:] in ((), (1,))):
        return None
    cells = np.asarray(data).ravel().tolist()
    return [None if type(cell).__name__ == "NAType" else cell for cell in cells]


def mask_of(data: Any) -> NDArray[np.bool_] | None:
    """A list or one column of True and False, in which a missing value is False."""
    cells = flat_cells(data) or []
    types = set(map(type, cells)) - {type(None)}
    return np.array(cells, bool) if types and types <= {bool, np.bool_} else None


def fault_in_rows(rows: Any, name: str) -> ValueError | TypeError | None:
    """The first row that has another length than those before, or holds anything but numbers."""
    width = None
    for row, entry in enumerate(rows):
        is_row = is_row_type(type(entry)) and getattr(entry, "ndim", 1) > 0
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
    """An array with one entry for each item, even for a tuple."""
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
