"""The frames of pandas, GeoPandas, polars and Arrow as typed columns. None is ever imported."""

import datetime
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


def is_frame(data: object) -> bool:
    return hasattr(data, "columns") or _is_geometry(data) or bool(_field_names(data))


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
    if _is_geometry(frame):
        named = [("geometry", frame)]
    elif hasattr(frame, "iloc"):
        named = list(frame.items())
    elif hasattr(frame, "column_names"):
        named = list(zip(frame.column_names, frame.columns, strict=True))
    else:
        named = [(name, frame[name]) for name in _field_names(frame) or frame.columns]
    columns = [_column(cells, active in (None, label)) for label, cells in named]
    return Table(len(frame), [label for label, _ in named], columns, row_labels(frame))


def _field_names(data: object) -> tuple[str, ...] | None:
    return data.dtype.names if isinstance(data, np.ndarray) else None


def _is_geometry(data: object) -> bool:
    return hasattr(data, "iloc") and getattr(getattr(data, "dtype", ""), "name", "") == "geometry"


def _column(cells: Any, may_be_geometry: bool) -> Column:
    if may_be_geometry and _is_geometry(cells):
        return _geometry(cells.array)
    values = (
        np.ma.filled(cells.astype(float), np.nan) if np.ma.is_masked(cells) else np.asarray(cells)
    )
    kind = values.dtype.kind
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


def _objects(cells: list[Any]) -> Column:
    if set(map(type, cells)) == {str}:
        return Column("text", cells)
    cells = [None if _is_missing(cell) else cell for cell in cells]
    types = {type(cell) for cell in cells if cell is not None}
    if any(issubclass(each, _TIMES) or each.__name__ == "Period" for each in types):
        return Column("moments", [])
    if all(issubclass(each, REAL_TYPES) for each in types):
        are_truths = bool(types) and types <= {bool, np.bool_}
        return Column("truths" if are_truths else "numbers", np.array(cells, np.float64))
    if all(issubclass(each, list | tuple | np.ndarray) for each in types):
        filled = [np.asarray(cell) for cell in cells if cell is not None]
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


def _geometry(shapes: Any) -> Column:
    crs = shapes.crs
    code = crs and crs.to_authority()
    if not set(shapes.geom_type) <= {"Point", None}:
        prefix = f"SRID={code[1]};" if code and code[0] == "EPSG" else ""
        return Column("text", ["" if shape is None else prefix + shape.wkt for shape in shapes])
    axes = [shapes.x, shapes.y, shapes.z] if shapes.has_z.any() else [shapes.x, shapes.y]
    system = crs and (":".join(code) if code else crs.to_wkt(), crs.is_geographic)
    return Column("geometry", np.ascontiguousarray(np.column_stack(axes)), system)
