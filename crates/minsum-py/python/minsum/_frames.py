"""The frames of pandas, GeoPandas, polars and Arrow as typed columns. None is ever imported."""

import datetime
import json
from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from ._arrays import REAL_TYPES, row_labels

_TIMES = (datetime.date, datetime.time, datetime.timedelta, np.datetime64, np.timedelta64)


@dataclass(frozen=True)
class Column:
    kind: Literal["numbers", "truths", "text", "moments", "vectors", "geometry"]
    # A copy, so that the frame may change.
    cells: NDArray[Any] | list[str]
    # A reference system's name, and whether it is in degrees.
    system: tuple[str, bool] | None = None


@dataclass(frozen=True)
class Table:
    size: int
    column_labels: list[Hashable]
    columns: list[Column]
    labels: NDArray[Any] | None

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
    """As an array, such a frame would have numbers for its dates."""
    return hasattr(type(data), "rows") and any(dtype.is_temporal() for dtype in data.dtypes)


def table_of(frame: Any) -> Table:
    active = getattr(frame, "active_geometry_name", None)
    if _is_geometry(frame) or isinstance(frame, list):
        named = [("geometry", frame)]
    elif hasattr(frame, "iloc"):
        named = list(frame.items())
    elif hasattr(frame, "column_names"):
        return _of_arrow(frame.flatten() if hasattr(frame, "flatten") else frame)
    else:
        named = [(name, frame[name]) for name in _field_names(frame) or frame.columns]
        named = [each for name, cells in named for each in _unnested(name, cells)]
    columns = [_column(cells, active in (None, label)) for label, cells in named]
    return Table(len(frame), [label for label, _ in named], columns, row_labels(frame))


def _unnested(name: str, cells: Any) -> list[tuple[str, Any]]:
    """A struct of polars as a column for each field."""
    if not hasattr(cells, "struct") or not hasattr(cells.dtype, "fields"):
        return [(name, cells)]
    return [(f"{name}.{field}", cells.struct.field(field)) for field in cells.struct.fields]


def _of_arrow(table: Any) -> Table:
    columns = []
    for field, cells in zip(table.schema, table.columns, strict=True):
        column = _column(cells, False)
        # GeoArrow has the reference system in the field, and GeoPandas writes it as PROJJSON.
        about = (field.metadata or {}).get(b"ARROW:extension:metadata", b"")
        crs = json.loads(about).get("crs") if about.startswith(b"{") else None
        code = crs.get("id", {}) if isinstance(crs, dict) else {}
        if code.get("authority") == "EPSG" and isinstance(column.cells, list):
            column = Column(
                "text", [cell and f"SRID={code['code']};{cell}" for cell in column.cells]
            )
        columns.append(column)
    return Table(len(table), table.column_names, columns, None)


def _field_names(data: object) -> tuple[str, ...] | None:
    return data.dtype.names if isinstance(data, np.ndarray) else None


def _is_geometry(data: object) -> bool:
    return getattr(getattr(data, "dtype", ""), "name", "") == "geometry"


def _column(cells: Any, is_active: bool) -> Column:
    if _is_geometry(cells):
        return _geometry(getattr(cells, "array", cells), is_active)
    values = _unmasked(cells)
    kind = values.dtype.kind
    if kind == "c":
        raise TypeError(f"the column {getattr(cells, 'name', '')!r} holds complex numbers")
    if kind in "mM":
        return Column("moments", [])
    if kind in "iu" and values.ndim == 1 and values.max(initial=0) < 2**63:
        return Column("numbers", np.array(values, np.int64))
    if kind in "bf" or (kind in "iu" and values.ndim == 2):
        reals = np.array(values, np.float64, order="C")
        return Column(
            "vectors" if reals.ndim == 2 else "truths" if kind == "b" else "numbers", reals
        )
    return _objects(values.tolist())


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
    is_too_large = int in types and any(type(c) is int and abs(c) > 1e308 for c in cells)
    if all(issubclass(each, REAL_TYPES) for each in types) and not is_too_large:
        are_truths = bool(types) and types <= {bool, np.bool_}
        return Column("truths" if are_truths else "numbers", np.array(cells, np.float64))
    if all(issubclass(each, list | tuple | np.ndarray) for each in types):
        filled = [_unmasked(cell) for cell in cells if cell is not None]
        shape = filled[0].shape
        if len(shape) == 1 and shape[0] > 0:
            if all(cell.shape == shape and cell.dtype.kind in "biuf" for cell in filled):
                vectors = np.full((len(cells), *shape), np.nan)
                vectors[[cell is not None for cell in cells]] = filled
                return Column("vectors", vectors)
    return Column("text", list(map(_spelled, cells)))


def _is_missing(cell: object) -> bool:
    is_nan = isinstance(cell, float | np.floating) and cell != cell
    return cell is None or bool(is_nan) or type(cell).__name__ in ("NAType", "NaTType")


def _spelled(cell: object) -> str:
    """As a file would have it."""
    if isinstance(cell, bytes):
        return cell.hex()
    return "" if cell is None else str(cell.tolist() if isinstance(cell, np.ndarray) else cell)


def _geometry(shapes: Any, is_active: bool) -> Column:
    crs = shapes.crs
    code = crs and crs.to_authority()
    if not (is_active and set(shapes.geom_type) <= {"Point", None}):
        prefix = f"SRID={code[1]};" if code and code[0] == "EPSG" else ""
        return Column("text", ["" if shape is None else prefix + shape.wkt for shape in shapes])
    axes = [shapes.x, shapes.y, shapes.z] if shapes.has_z.any() else [shapes.x, shapes.y]
    system = crs and (":".join(code) if code else crs.to_wkt(), crs.is_geographic)
    return Column("geometry", np.ascontiguousarray(np.column_stack(axes)), system)
