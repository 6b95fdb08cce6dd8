"""Packs fingerprints as toolkits keep them: strings, RDKit's vectors and SciPy's sparse rows. It
imports neither library."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _graphs, _terms, _values
from ._arrays import Indices, flat_cells
from ._native import InputError
from ._values import Bits

JACCARD = ("jaccard", "tanimoto")
METRICS = (*JACCARD, "hamming")

# Rows with more columns are unfolded: each has a few ones among very many zeros.
MAX_FOLDED_WIDTH = 1 << 16
_MAX_PACKED_BYTES = 2 << 30
_LEAST_SPARE_COLUMNS = 1024
# A shorter string may be a number or a name.
_LEAST_STRING_BITS = 4
_UNPACKING = (
    "give rows of 0 and 1, as np.unpackbits does, or RDKit's vectors in place of their ToBinary()"
)
_OBJECT_TYPES = re.compile("(large_|fixed_size_)?(str|binary|object|categor)", re.IGNORECASE)


@dataclass(frozen=True)
class Ones:
    """The columns in which each row has a 1."""

    width: int
    # Row i has the columns from `starts[i]` up to `starts[i + 1]`.
    starts: NDArray[np.integer[Any]]
    columns: NDArray[np.integer[Any]]

    def packed(self, name: str) -> Bits:
        size, stride = len(self.starts) - 1, -(-self.width // 8)
        if self.width > MAX_FOLDED_WIDTH and size * stride > _MAX_PACKED_BYTES:
            raise InputError(
                f"{name}: {size} rows of {self.width} bits need {size * stride / 2**30:.1f} GiB, "
                f"but the limit is {_MAX_PACKED_BYTES >> 30} GiB; fold them to fewer columns, such "
                "as 4096"
            )
        rows = np.zeros((size, stride), np.uint8)
        for block in _values.blocks(size, len(self.columns) // max(size, 1)):
            starts = self.starts[block.start : block.stop + 1]
            columns = self.columns[starts[0] : starts[-1]]
            places = np.repeat(np.arange(block.start, block.stop), np.diff(starts)), columns >> 3
            np.bitwise_or.at(rows, places, (1 << (columns & 7)).astype(np.uint8))
        return rows, self.width, []


@dataclass(frozen=True)
class UsedColumns:
    """The columns of unfolded rows that have a 1 anywhere. Jaccard's distance ignores the others.

    A new point may have ones in other columns. It shares none of those with an old point, so only
    their number matters, and they move to spare columns after the used ones.
    """

    width: int
    used: Indices
    spare: int

    @classmethod
    def of(cls, ones: Ones, beside: Iterable[Ones]) -> UsedColumns:
        used = np.unique(np.concatenate([each.columns for each in (ones, *beside)]))
        longest = int(np.diff(ones.starts).max(initial=0))
        return cls(ones.width, used.astype(np.int64), max(2 * longest, _LEAST_SPARE_COLUMNS))

    def narrowed(self, ones: Ones | None, name: str) -> Ones:
        if ones is None or ones.width != self.width:
            raise InputError(
                f"{name} must be sparse rows or bit vectors of {self.width} columns, as X is"
            )
        columns = np.searchsorted(self.used, ones.columns)
        is_new = np.append(self.used, -1)[columns] != ones.columns
        new_before = np.append(0, np.cumsum(is_new))[ones.starts]
        counts = np.diff(new_before)
        if counts.max(initial=0) > self.spare:
            raise InputError(
                f"{name}: row {counts.argmax()} has {counts.max()} ones in columns that X never "
                f"uses, but there is room for {self.spare}; fold both to fewer columns"
            )
        ranks = np.arange(new_before[-1]) - np.repeat(new_before[:-1], counts)
        columns[is_new] = len(self.used) + ranks
        return Ones(len(self.used) + self.spare, ones.starts, columns)


def is_vector(cell: object) -> bool:
    return hasattr(cell, "GetOnBits") and hasattr(cell, "GetNumBits")


def cells_of(data: Any) -> list[Any] | None:
    """The cells of a list or a series, if they are bit vectors, strings or bytes."""
    # Arrow has a type, and the others a dtype. Listing the cells of numbers would take long.
    kind = getattr(data, "dtype", None) if hasattr(data, "dtype") else getattr(data, "type", None)
    may_hold_objects = (
        kind.kind in "OSUT" if isinstance(kind, np.dtype) else _OBJECT_TYPES.match(str(kind))
    )
    is_flat = len(getattr(data, "shape", "?")) == 1
    if not (isinstance(data, list | tuple) or (may_hold_objects and is_flat)):
        return None
    cells = flat_cells(data)
    first = next((cell for cell in cells or () if not _is_gap(cell)), None)
    return cells if is_vector(first) or isinstance(first, str | bytes) else None


def _is_gap(cell: object) -> bool:
    return cell is None or (isinstance(cell, float) and cell != cell)


def ones_of(data: Any, name: str) -> Ones | None:
    """The ones of sparse rows, or of unfolded bit vectors. None for all else."""
    if _graphs.is_sparse(data):
        return _of_sparse(data, name)
    cells = cells_of(data)
    if not cells or not is_vector(cells[0]) or cells[0].GetNumBits() <= MAX_FOLDED_WIDTH:
        return None
    width = _width_of(cells, name, may_lack=False)
    # RDKit gives the columns from 2**31 on as negative numbers.
    rows = [np.fromiter(cell.GetOnBits(), np.int64) % 2**32 for cell in cells]
    return Ones(width, np.cumsum([0, *map(len, rows)]), np.concatenate(rows))


def _of_sparse(matrix: Any, name: str) -> Ones:
    if len(matrix.shape) != 2 or matrix.shape[1] == 0:
        raise InputError(f"{name} needs a row for each point, not the shape {matrix.shape}")
    rows = matrix.tocsr()
    if not (rows.has_canonical_format and rows.data.all()):
        rows = rows.copy()
        rows.sum_duplicates()
        rows.eliminate_zeros()
    if len(others := np.flatnonzero(rows.data != 1)) > 0:
        at = others[0]
        raise InputError(
            f"{name}: row {np.searchsorted(rows.indptr, at, 'right') - 1}, column "
            f"{rows.indices[at]} is {rows.data[at]}, but the Jaccard and Hamming distances take "
            f"only 0 and 1; to count what is present, give {name} > 0"
        )
    return Ones(int(rows.shape[1]), rows.indptr, rows.indices)


def _width_of(vectors: Sequence[Any], name: str, may_lack: bool) -> int:
    width = next(int(cell.GetNumBits()) for cell in vectors if is_vector(cell))
    for row, cell in enumerate(vectors):
        if is_vector(cell) and cell.GetNumBits() != width:
            raise InputError(f"{name}: row {row} has {cell.GetNumBits()} bits, not {width}")
        if not (is_vector(cell) or (may_lack and _is_gap(cell))):
            raise InputError(f"{name}: row {row} is a {type(cell).__name__}, and no bit vector")
    return width


def of_vectors(vectors: Sequence[Any], name: str, may_lack: bool = False) -> Bits:
    """Packs bit vectors that are folded. With `may_lack`, None is a missing row."""
    width = _width_of(vectors, name, may_lack)
    if width > MAX_FOLDED_WIDTH:
        raise InputError(
            f"{name} has bit vectors of {width} columns; give a list or a series of them alone, "
            f"with metric='jaccard', or fold them to {MAX_FOLDED_WIDTH} columns at most"
        )
    rows, missing = np.zeros((len(vectors), -(-width // 8)), np.uint8), []
    for row, cell in enumerate(vectors):
        if not is_vector(cell):
            missing.append(row)
            continue
        if hasattr(cell, "ToBitString"):
            bits = np.frombuffer(cell.ToBitString().encode(), np.uint8) & 1
        else:
            bits = np.zeros(width, np.uint8)
            bits[np.fromiter(cell.GetOnBits(), np.int64)] = 1
        rows[row] = np.packbits(bits, bitorder="little")
    return rows, width, missing


def of_strings(cells: Sequence[Any]) -> Bits | None:
    """Packs strings of 0 and 1. None unless all cells are such, and have one length."""
    if not all(isinstance(cell, str | bytes) for cell in cells):
        return None
    width = len(cells[0])
    if width < _LEAST_STRING_BITS or set(map(len, cells)) != {width}:
        return None
    rows = np.empty((len(cells), -(-width // 8)), np.uint8)
    for block in _values.blocks(len(cells), width):
        text = b"".join(
            c.encode(errors="replace") if isinstance(c, str) else c for c in cells[block]
        )
        bits = np.frombuffer(text, np.uint8) - np.uint8(ord("0"))
        if bits.max() > 1:
            return None
        rows[block] = _values.packed(bits.reshape(-1, width))[0]
    return rows, width, []


def check_bytes(cells: Sequence[Any], name: str) -> None:
    """Refuses `bytes` that cannot be packed fingerprints, and warns of those that can."""
    lengths = {len(cell) for cell in cells if isinstance(cell, bytes)}
    if len(lengths) > 1 or 0 < max(lengths, default=0) < 4:
        raise InputError(
            f"{name} holds bytes, but packed fingerprints have one length, of 4 bytes or more; "
            + _UNPACKING
        )
    if lengths:
        warn_of_bytes(name)


def warn_of_bytes(name: str) -> None:
    """Says how `bytes` are read, since they may as well be text or a toolkit's own format."""
    _terms.warn(
        f"{name} holds bytes, which count as packed bits in the order of np.packbits; to be sure, "
        + _UNPACKING,
        _terms.ReadWarning,
    )


def refuse_packed(data: Any, name: str) -> None:
    """Refuses an array of bytes that are not all 0 or 1."""
    if isinstance(data, np.ndarray) and data.dtype == np.uint8 and data.max(initial=0) > 1:
        raise InputError(
            f"{name} has bytes up to {data.max()}, but the Jaccard and Hamming distances take only "
            f"0 and 1; if the bits are packed, give np.unpackbits({name}, axis=1), and if these "
            f"are counts, {name} > 0"
        )
