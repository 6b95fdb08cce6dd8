"""Converts whatever the user has given to the few forms that the compiled part reads."""

import os
from collections.abc import Iterable, Mapping, Sequence, Set
from dataclasses import dataclass
from typing import IO, Any

import numpy as np
from numpy.typing import NDArray

from . import _arrays, _fingerprints, _frames, _graphs, _terms, _values
from ._fingerprints import UsedColumns
from ._frames import Table
from ._graphs import Edges, SparseSites
from ._values import Values

FilePath = str | os.PathLike[str]


@dataclass(frozen=True)
class Array:
    values: Values
    headings: list[str]
    labels: NDArray[Any] | None
    # The names of the sites of site distances, if they are not just numbered.
    site_labels: NDArray[Any] | None = None
    # Whether it came from pandas, whose rows have ids even where those only count them.
    has_index: bool = False
    # The columns that `values` has of unfolded fingerprints.
    used_columns: UsedColumns | None = None


@dataclass(frozen=True)
class Items:
    """What a callable metric measures."""

    size: int
    labels: NDArray[Any] | None
    has_index: bool = False


Rows = bytes | Array | Table
Content = Rows | Edges | SparseSites | Items


def is_file(data: object) -> bool:
    return isinstance(data, str | os.PathLike) or hasattr(type(data), "read")


def rows_of(data: Any, name: str, may_be_bare: bool = False) -> Rows:
    """A file, a frame or an array as rows. With `may_be_bare`, a frame whose headings only count
    its columns is an array."""
    if is_file(data):
        return bytes_of(data)
    is_frame = _frames.is_frame(data)
    if is_frame and (not may_be_bare or _frames.has_headings(data)):
        return _frames.table_of(data)
    headings = list(map(str, data.columns)) if is_frame else []
    values, labels = _values.values_of(data, name), _arrays.row_labels(data)
    return Array(values, headings, labels, has_index=hasattr(data, "iloc"))


def points_of(
    data: Any,
    name: str,
    metric: str | None,
    may_be_bare: bool = True,
    used_columns: UsedColumns | None = None,
) -> Rows:
    """As `rows_of`, but it also takes fingerprints in the forms that `metric` allows. Unfolded ones
    are cut down to `used_columns`."""
    is_on_bits = metric in _fingerprints.METRICS
    is_plain = is_file(data) or _frames.is_frame(data)
    ones = _fingerprints.ones_of(data, name) if is_on_bits and not is_plain else None
    if used_columns is not None:
        ones = used_columns.narrowed(ones, name)
    cells = None if is_plain or ones else _fingerprints.cells_of(data)
    if ones is not None:
        bits = ones.packed(name)
    elif cells and any(map(_fingerprints.is_vector, cells)):
        bits = _fingerprints.of_vectors(cells, name)
    elif cells and is_on_bits:
        if (strings := _fingerprints.of_strings(cells)) is None:
            _fingerprints.check_bytes(cells, name)
            return _frames.table_of_strings(cells, data)
        bits = strings
    else:
        if is_on_bits:
            _fingerprints.refuse_packed(data, name)
        rows = rows_of(data, name, may_be_bare)
        if is_on_bits and isinstance(rows, Table):
            for heading, column in zip(rows.headings, rows.columns, strict=True):
                if column.may_be_packed:
                    _fingerprints.warn_of_bytes(f"column {heading}")
        return rows
    labels, has_index = _arrays.row_labels(data), hasattr(data, "iloc")
    return Array(bits, [], labels, has_index=has_index, used_columns=used_columns)


def used_columns(data: Any, metric: str | None, beside: Mapping[str, Any]) -> UsedColumns | None:
    """The columns to keep, if `data` and what stands `beside` it are unfolded fingerprints."""
    is_narrow = _graphs.is_sparse(data) and data.shape[-1] <= _fingerprints.MAX_FOLDED_WIDTH
    if metric not in _fingerprints.JACCARD or is_narrow or is_file(data):
        return None
    ones = _fingerprints.ones_of(data, "X")
    others = (_fingerprints.ones_of(given, name) for name, given in beside.items())
    return None if ones is None else UsedColumns.of(ones, filter(None, others))


def site_table(rows: Rows, data: Any) -> Rows:
    """Rows of distances to sites, whose labels need not tell the sites apart."""
    if isinstance(rows, bytes):
        return rows
    widths = (len(rows.columns),) if isinstance(rows, Table) else _values.shape_of(rows.values)[1:]
    if widths <= (2,) and rows.labels is not None:
        firsts = [label[0] if isinstance(label, tuple) else label for label in rows.labels]
        if len(set(firsts)) < len(firsts):
            _terms.warn(
                "the index names points more than once, but each row was read as a point and each "
                "column as a site; if the table is long, pivot it",
                _terms.ReadWarning,
            )
    if isinstance(rows, Table) and len(set(rows.headings)) < len(rows.headings):
        return Array(_arrays.floats(data, "X"), [], rows.labels, has_index=rows.has_index)
    return rows


def bytes_of(file: FilePath | IO[Any]) -> bytes:
    if isinstance(file, str | os.PathLike):
        with open(file, "rb") as opened:
            return opened.read()
    if not hasattr(file, "read"):
        raise TypeError(f"expected a path or an open file, not {type(file).__name__}")
    content = file.read()
    return content.encode() if isinstance(content, str) else bytes(content)


def name_of(data: Any, role: str) -> str:
    """What messages call it: a file by its name, and all else by its `role`."""
    if not is_file(data):
        return role
    name = data if isinstance(data, str | os.PathLike) else str(getattr(data, "name", "the file"))
    return os.fsencode(name).decode(errors="replace")


def path_of(data: Any) -> str | None:
    """Where a file lies, whatever the working directory becomes."""
    path = getattr(data, "name", None) if hasattr(type(data), "read") else data
    return os.path.realpath(path) if isinstance(path, str | os.PathLike) else None


def items_of(data: Any) -> Sequence[Any] | NDArray[Any]:
    """What a callable metric is called with: the rows of a table, or the items of a list."""
    if isinstance(data, Set | Mapping | str) or not isinstance(data, Iterable):
        raise TypeError(f"X must hold its items in order, so it cannot be a {type(data).__name__}")
    _arrays.refuse_masked(data, "X")
    if _frames.has_polars_times(data):
        return np.array(data.rows(), object)  # type: ignore[attr-defined]
    return np.asarray(data) if hasattr(data, "__array__") else list(data)
