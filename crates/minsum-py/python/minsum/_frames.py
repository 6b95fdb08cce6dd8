"""Converts frames of pandas, GeoPandas, polars and Arrow to typed columns, and imports none."""

import datetime
import zlib
from collections.abc import Hashable
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, Literal, cast

import numpy as np
from numpy.typing import NDArray

from . import _fingerprints, _systems, _values
from ._arrays import REAL_TYPES, as_typed, decoded, is_row_type, row_labels
from ._systems import System

_TIMES = (datetime.date, datetime.time, datetime.timedelta, np.datetime64, np.timedelta64)
# From here on, a double does not tell all whole numbers apart.
_LONG = 2**53
# A wider frame holds computed vectors, in which nobody has typed a decimal.
_MAX_TYPED_COLUMNS = 32


@dataclass(frozen=True)
class Column:
    kind: Literal["numbers", "truths", "text", "moments", "vectors", "geometry"]
    # The cells are a copy, so that the frame may change.
    cells: NDArray[Any] | _values.Bits | list[str]
    # These hold the fields of a `System`, as plain tuples that pickles of any release can have.
    system: tuple[str, bool | None] | None = None
    globe: tuple[float, float] | None = None
    # Whether the text spells `bytes` of one length in hexadecimal.
    may_be_packed: bool = False


@dataclass(frozen=True)
class Table:
    size: int
    column_labels: list[Hashable]
    columns: list[Column]
    labels: NDArray[Any] | None
    # Whether it came from pandas, whose rows have ids even where those only count them.
    has_index: bool = True

    @property
    def headings(self) -> list[str]:
        return list(map(str, self.column_labels))

    @property
    def row_names(self) -> list[str] | None:
        """The index, where that may show a square."""
        if self.labels is None or self.size != len(self.columns):
            return None
        return list(map(str, self.labels))

    def with_index(self) -> "Table":
        """The index as a last column, if it is more than a count."""
        if self.labels is None:
            return self
        column = Column("text", list(map(str, self.labels)))
        return Table(
            self.size, [*self.column_labels, "the index"], [*self.columns, column], self.labels
        )


def is_frame(data: object) -> bool:
    is_shapes = isinstance(data, list) and len(data) > 0 and hasattr(data[0], "wkt")
    return hasattr(data, "columns") or _is_geometry(data) or bool(_field_names(data)) or is_shapes


def has_headings(frame: Any) -> bool:
    """False for a frame that is no more than an array of numbers with an index."""
    if not (hasattr(frame, "iloc") and hasattr(frame, "columns")):
        return True
    counts_columns = list(frame.columns) == list(range(frame.shape[1]))
    return not (counts_columns and all(dtype.kind in "biuf" for dtype in frame.dtypes))


def has_polars_times(data: Any) -> bool:
    """Whether it is a polars frame with dates, which would be numbers in an array."""
    return hasattr(type(data), "rows") and any(dtype.is_temporal() for dtype in data.dtypes)


def table_of(frame: Any) -> Table:
    active = getattr(frame, "active_geometry_name", None)
    if _is_geometry(frame) or isinstance(frame, list):
        named = [("geometry", frame)]
    elif hasattr(frame, "iloc"):
        named = list(frame.items())
    elif hasattr(frame, "column_names"):
        return _of_arrow(frame)
    else:
        named = [(name, frame[name]) for name in _field_names(frame) or frame.columns]
        named = [each for name, cells in named for each in _unnested(name, cells)]
    columns = [
        _geometry(getattr(cells, "array", cells), active in (None, label))
        if _is_geometry(cells)
        else _column(cells, len(named))
        for label, cells in named
    ]
    labels: list[Hashable] = [label for label, _ in named]
    return Table(len(frame), labels, columns, row_labels(frame), hasattr(frame, "iloc"))


def table_of_strings(cells: list[Any], data: Any) -> Table:
    """The strings or bytes of a list or a series, as a table of one column."""
    cells = [None if _is_missing(cell) else cell for cell in cells]
    column = Column("text", list(map(_spelled, cells)))
    return Table(len(cells), ["fingerprint"], [column], row_labels(data), hasattr(data, "iloc"))


def _unnested(name: str, cells: Any) -> list[tuple[str, Any]]:
    """A struct of polars as a column for each field."""
    if not hasattr(cells, "struct") or not hasattr(cells.dtype, "fields"):
        return [(name, cells)]
    return [(f"{name}.{field}", cells.struct.field(field)) for field in cells.struct.fields]


def _of_arrow(table: Any) -> Table:
    named: list[tuple[Hashable, Column]] = []
    for field, cells in zip(table.schema, table.columns, strict=True):
        system = _systems.of_arrow(field, table.schema)
        holds_points = _is_geoarrow_point(field, table.schema)
        if hasattr(field.type, "storage_type"):
            cells = cells.cast(field.type.storage_type)
        if holds_points:
            named.append((field.name, _points(_geoarrow_axes(cells), system)))
            continue
        for name, part in _arrow_fields(field.name, cells):
            column = _column(part, table.num_columns)
            if column.kind == "text" and system is not None:
                column = _shapes(cast(list[str], column.cells), system)
            named.append((name, column))
    labels, columns = [label for label, _ in named], [column for _, column in named]
    return Table(len(table), labels, columns, None, has_index=False)


def _is_struct(cells: Any) -> bool:
    return str(cells.type).startswith("struct<")


def _arrow_fields(name: str, cells: Any) -> list[tuple[str, Any]]:
    """A struct of Arrow as a column for each field."""
    if not _is_struct(cells):
        return [(name, cells)]
    parts = zip(cells.type, cells.flatten(), strict=True)
    return [(f"{name}.{field.name}", part) for field, part in parts]


def _is_geoarrow_point(field: Any, schema: Any) -> bool:
    name = (field.metadata or {}).get(b"ARROW:extension:name", b"").decode()
    encoding = (_systems.geoparquet_column(field, schema) or {}).get("encoding")
    return getattr(field.type, "extension_name", name) == "geoarrow.point" or encoding == "point"


def _geoarrow_axes(cells: Any) -> list[NDArray[Any]]:
    """x, y and any z, from a struct or from a list in each cell. A measure, m, is no coordinate."""
    if _is_struct(cells):
        parts = zip(cells.type, cells.flatten(), strict=True)
        axes = {field.name: np.asarray(part) for field, part in parts}
        return [axes[name] for name in "xyz" if name in axes]
    width = cells.type.list_size
    rows = np.array([cell or [None] * width for cell in cells.to_pylist()], np.float64)
    return list(rows.reshape(-1, width).T[: 2 if cells.type.value_field.name == "xym" else 3])


def _field_names(data: object) -> tuple[str, ...] | None:
    return data.dtype.names if isinstance(data, np.ndarray) else None


def _is_geometry(data: object) -> bool:
    return getattr(getattr(data, "dtype", ""), "name", "") == "geometry"


def _column(cells: Any, frame_width: int) -> Column:
    values = _unmasked(decoded(cells))
    kind = values.dtype.kind
    if kind == "c":
        raise TypeError(f"the column {getattr(cells, 'name', '')!r} holds complex numbers")
    if kind in "mM":
        return Column("moments", [])
    if kind in "iu" and values.ndim == 1 and values.max(initial=0) < 2**63:
        return Column("numbers", np.array(values, np.int64))
    if kind in "biuf" and values.ndim == 2:
        return Column("vectors", _values.values_of(np.array(values, order="C"), "X"))
    if kind == "f" and _is_integer_column(cells) and (np.abs(values) >= _LONG).any():
        # NumPy has made floats of these whole numbers, since one is missing.
        return _objects(cells.to_pylist() if hasattr(cells, "to_pylist") else _listed(cells))
    if kind in "bf":
        is_typed = frame_width <= _MAX_TYPED_COLUMNS
        reals = as_typed(values) if is_typed else np.array(values, np.float64, order="C")
        return Column("truths" if kind == "b" else "numbers", reals)
    return _objects(values.tolist())


def _is_integer_column(cells: Any) -> bool:
    kind = str(cells.dtype if hasattr(cells, "dtype") else getattr(cells, "type", ""))
    return "int" in kind.lower() or kind == "category"


def _listed(cells: Any) -> list[Any]:
    return list(cells.to_list() if hasattr(cells, "to_list") else cells.tolist())


def _unmasked(cells: Any) -> NDArray[Any]:
    is_masked = np.ma.is_masked(cells)
    return np.asarray(np.ma.filled(cells.astype(float), np.nan) if is_masked else cells)


def _objects(cells: list[Any]) -> Column:
    if set(map(type, cells)) == {str}:
        return Column("text", cells)
    cells = [None if _is_missing(cell) else cell for cell in cells]
    types = {type(cell) for cell in cells if cell is not None}
    if any(issubclass(each, _TIMES) or each.__name__ == "Period" for each in types):
        return Column("moments", [])
    if all(issubclass(each, REAL_TYPES) for each in types) and not any(map(_is_long, cells)):
        are_truths = bool(types) and types <= {bool, np.bool_}
        return Column("truths" if are_truths else "numbers", np.array(cells, np.float64))
    if any(map(_fingerprints.is_vector, types)):
        return Column("vectors", _fingerprints.of_vectors(cells, "the frame", may_lack=True))
    if all(map(is_row_type, types)):
        filled = [_unmasked(cell) for cell in cells if cell is not None]
        shape = filled[0].shape
        if len(shape) == 1 and shape[0] > 0:
            if all(cell.shape == shape and cell.dtype.kind in "biuf" for cell in filled):
                if len(filled) == len(cells):
                    return Column("vectors", _values.values_of(np.array(filled), "X"))
                kind = np.result_type(np.float32, *{cell.dtype for cell in filled})
                vectors = np.full((len(cells), *shape), np.nan, "f4" if kind == "f4" else "f8")
                vectors[[cell is not None for cell in cells]] = filled
                return Column("vectors", vectors)
    if types == {bytes} and (bits := _fingerprints.of_strings(cells)) is not None:
        return Column("vectors", bits)
    may_be_packed = types == {bytes} and len({len(cell) for cell in cells if cell}) == 1
    return Column("text", list(map(_spelled, cells)), may_be_packed=may_be_packed)


def _is_long(cell: Any) -> bool:
    """Whether it is an exact number that a double would round, and so stays text."""
    return cell is not None and not isinstance(cell, float | np.floating) and abs(cell) >= _LONG


def _is_missing(cell: object) -> bool:
    is_nan = isinstance(cell, float | np.floating | Decimal) and cell != cell
    return cell is None or bool(is_nan) or type(cell).__name__ in ("NAType", "NaTType")


def _spelled(cell: object) -> str:
    """A cell as a file would spell it."""
    if isinstance(cell, bytes):
        return cell.hex()
    return "" if cell is None else str(cell.tolist() if isinstance(cell, np.ndarray) else cell)


def _geometry(shapes: Any, is_active: bool) -> Column:
    system = _systems.of_pyproj(shapes.crs)
    if not (is_active and set(shapes.geom_type) <= {"Point", None}):
        return _shapes(["" if shape is None else shape.wkt for shape in shapes], system)
    axes = [shapes.x, shapes.y, shapes.z] if shapes.has_z.any() else [shapes.x, shapes.y]
    return _points(axes, system)


def _points(axes: list[NDArray[Any]], system: System | None) -> Column:
    cells = np.ascontiguousarray(np.column_stack(axes), np.float64)
    if system is None:
        return Column("geometry", cells)
    return Column("geometry", cells, (system.name, system.is_geographic), system.globe)


def _shapes(cells: list[str], system: System | None) -> Column:
    """Well-known text or binary, with the reference system before each as PostGIS writes it."""
    if system is None:
        return Column("text", cells)
    # A long definition stands in each cell as its checksum.
    name = system.name if len(system.name) < 64 else f"unnamed-{zlib.crc32(system.name.encode()):x}"
    return Column("text", [cell and f"SRID={name};{cell}" for cell in cells])
