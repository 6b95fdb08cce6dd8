"""Holds rows of numbers as they came: as doubles, as singles or as packed bits."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _arrays
from ._arrays import Floats, Indices

# Whole bytes for each row, which start at their lowest bit; the number of bits in a row; and the
# rows that are missing.
Bits = tuple[NDArray[np.uint8], int, list[int]]
Values = Floats | NDArray[np.float32] | Bits

# Work on all rows takes about this many values at a time.
_BLOCK_VALUES = 1 << 19


def values_of(data: Any, name: str) -> Values:
    """An array or a list of rows in the form that the compiled part takes. C-ordered doubles and
    singles are not copied."""
    array = _arrays.reals(data, name)
    if array.ndim == 2 and array.size > 0 and array.dtype.kind in "biu":
        if array.dtype == bool or (array.min() >= 0 and array.max() <= 1):
            return packed(array)
    if np.can_cast(array.dtype, np.float32):
        singles: NDArray[np.float32] = np.require(array, np.float32, ["C_CONTIGUOUS", "ALIGNED"])
        return singles
    return _arrays.doubles(array, name)


def packed(bits: NDArray[Any]) -> Bits:
    return np.ascontiguousarray(np.packbits(bits, axis=1, bitorder="little")), bits.shape[1], []


def shape_of(values: Values) -> tuple[int, ...]:
    return (len(values[0]), values[1]) if isinstance(values, tuple) else values.shape


def taken(values: Values, rows: Indices | slice) -> Values:
    """Some rows of values of which none is missing."""
    return (values[0][rows], values[1], []) if isinstance(values, tuple) else values[rows]


def doubles(values: Values) -> Floats:
    """The values in double precision, which are a copy unless they are held so."""
    if not isinstance(values, tuple):
        return np.asarray(values, np.float64)
    rows, width, missing = values
    array = np.unpackbits(rows, axis=1, count=width, bitorder="little").astype(np.float64)
    array[missing] = np.nan
    return array


def blocks(size: int, width: int) -> Iterator[slice]:
    """Cuts `size` rows into runs that are small enough to copy."""
    step = max(_BLOCK_VALUES // max(width, 1), 1)
    return (slice(start, min(start + step, size)) for start in range(0, size, step))
