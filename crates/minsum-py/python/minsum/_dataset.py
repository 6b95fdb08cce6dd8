"""Reads files, frames and arrays as the command reads a file."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from numpy.typing import NDArray

from . import _content, _fingerprints, _jobs, _native, _options, _values
from ._arrays import Floats, Indices, objects
from ._content import Content
from ._fingerprints import UsedColumns
from ._frames import Table
from ._graphs import SparseSites
from ._terms import ReadWarning as ReadWarning
from ._terms import Terms
from ._values import Values

if TYPE_CHECKING:
    from ._native import Naming, Reading

# The metrics that are really layouts, and their formats.
LAYOUTS = {"precomputed": "matrix", "site-distances": "site-distances"}

_DEFAULTS: dict[str, Any] = {
    **dict.fromkeys(["format", "id_column", "metric", "header", "decimal", "symmetrize"]),
    **dict.fromkeys(["standardize", "drop_incomplete", "unweighted", "largest_component"], False),
    **dict.fromkeys(["similarity", "weight_column", "score_column"]),
    "missing_is_far": False,
    "columns": [],
    "require": [],
    "as_given": False,
}


def reading_of(**given: Any) -> Reading:
    return {**_DEFAULTS, **given}  # type: ignore[typeddict-item]


def terms_of(content: object, is_reading: bool = False) -> Terms:
    labels = getattr(content, "labels", None)

    def row(at: int) -> str:
        return f"row {at}" if labels is None else f"row {at} ({labels[at : at + 1].tolist()[0]!r})"

    return Terms(row=row, is_reading=is_reading, is_frame=isinstance(content, Table))


def labels_of(
    content: Content, naming: Naming, ids: Callable[[], list[str]], prefers_column: bool = False
) -> NDArray[Any] | None:
    """The user's own names for what was read from `content`, or None for row numbers."""
    if isinstance(content, bytes) or (
        isinstance(content, Table) and not naming["has_row_for_each"]
    ):
        return objects(ids())
    labels, column, rows = content.labels, naming["column"], naming["rows"]
    if isinstance(content, Table) and column is not None and (labels is None or prefers_column):
        cells = content.columns[column].cells
        labels = (
            objects([cell.strip() for cell in cells])
            if isinstance(cells, list)
            else np.asarray(cells)
        )
    return labels if rows is None else np.array(rows) if labels is None else labels[rows]


def second_rows(data: Any, name: str, input: Dataset) -> _content.Rows:
    """The rows of sites or new points for `input`."""
    if isinstance(data, Dataset):
        return data._beside(input)
    if input.kind != "points":
        return _content.rows_of(data, name)
    return _content.points_of(data, name, input._input.metric(), used_columns=input._used_columns)


class Dataset:
    """What `read` found. It can stand wherever data can."""

    def __init__(
        self, content: Content, name: str, reading: Reading, path: str | None = None
    ) -> None:
        self._content, self._name = content, name
        # A pickle of format version 2 has only a file's name.
        self._path = path or (name if isinstance(content, bytes) else None)
        self._reading = reading_of(**reading)

    @classmethod
    def _as_given(cls, content: Content, data: Any, metric: str | None, **reading: Any) -> Dataset:
        """The dataset for `data` that was passed straight to a solver."""
        layout = LAYOUTS.get(metric or "")
        options = reading_of(
            format=layout, metric=None if layout else metric, as_given=True, **reading
        )
        if layout == "matrix" and (options["missing_is_far"] or options["similarity"] is not None):
            options["format"] = None  # A list of pairs will do as well.
        return cls(
            content, _content.name_of(data, "X"), options, _content.path_of(data)
        )._announced()

    def _announced(self) -> Dataset:
        if notes := self._input.notes():
            self._terms.warn(notes)
        return self

    @property
    def _terms(self) -> Terms:
        return terms_of(self._content, is_reading=not self._reading["as_given"])

    @cached_property
    def _input(self) -> _native.Input:
        def read(job: _native.Job | None) -> _native.Input:
            return _native.Input(self._content, self._name, self._reading, job)

        with self._terms:
            # What is in memory is read about as fast as it was converted.
            return _jobs.run(read) if isinstance(self._content, bytes) else read(None)

    @cached_property
    def _labels(self) -> NDArray[Any] | None:
        has_column = self._reading["id_column"] is not None
        return labels_of(self._content, self._input.naming(), self._input.ids, has_column)

    def _namings(self, index_name: Hashable) -> list[NDArray[Any]]:
        """The points' ids that the index of a series may refer to, likeliest first: the column that
        the index is named after, a frame's own index, and the ids. A bare array has none."""
        content, naming = self._content, self._input.naming()
        if (
            isinstance(content, bytes)
            or not naming["has_row_for_each"]
            and self._labels is not None
        ):
            return [self.ids]
        if isinstance(content, Table) and index_name in content.column_labels:
            named: Naming = {**naming, "column": content.column_labels.index(index_name)}
            column = labels_of(content, named, self._input.ids, prefers_column=True)
            if column is not None and column.ndim == 1 and len(set(column)) == len(self):
                return [column]
        ids = [] if self._labels is None else [self._labels]
        if not getattr(content, "has_index", False):
            return ids
        index = labels_of(content, {**naming, "column": None}, self._input.ids)
        return [np.arange(len(self)) if index is None else index, *ids]

    def _as_laid_out(self, coordinates: Floats | None) -> Floats | None:
        """Coordinates in the order of the input's columns, if those went straight to a solver."""
        axes = self._input.naming()["axes"]
        return coordinates if coordinates is None or axes is None else coordinates[:, axes]

    @property
    def _is_on_bits(self) -> bool:
        return self._input.metric() in _fingerprints.METRICS

    @property
    def _used_columns(self) -> UsedColumns | None:
        return self._content.used_columns if isinstance(self._content, _content.Array) else None

    def _rows(self, rows: Indices | slice) -> Values:
        """The coordinates of some points, in a form no larger than the input's."""
        lent = self._input.lent_coordinates()
        if lent is None:
            listed = list(range(len(self))[rows]) if isinstance(rows, slice) else rows.tolist()
            return self._input.coordinates(listed)  # type: ignore[return-value]
        shaped = lent if isinstance(lent, tuple) else lent.reshape(len(self), -1)
        return _values.taken(shaped, rows)

    def _blocks(self) -> Iterator[slice]:
        return _values.blocks(len(self), self._input.dimension())

    def _beside(self, other: Dataset) -> _content.Rows:
        """Its content, to be read as sites or new points for `other`."""
        for option in ("columns", "standardize", "similarity"):
            if self._reading[option] and self._reading[option] != other._reading[option]:
                raise ValueError(f"{self._name} is read as the input was, so leave out {option}")
        return self._content  # type: ignore[return-value]

    @property
    def _has_text_ids(self) -> bool:
        return isinstance(self._content, bytes | Table)

    def _site_labels(self) -> NDArray[Any] | None:
        """The sites of a table of site distances."""
        ids = self._input.site_ids()
        content, by_heading = self._content, {}
        if ids is None:
            return None
        if isinstance(content, SparseSites):
            return np.arange(len(ids))
        if isinstance(content, _content.Array):
            return np.arange(len(ids)) if content.site_labels is None else content.site_labels
        if isinstance(content, Table) and self._input.naming()["has_row_for_each"]:
            by_heading = {str(label): label for label in content.column_labels}
        return objects([by_heading.get(name, name) for name in ids])

    @property
    def kind(self) -> Literal["points", "matrix", "graph", "site-distances"]:
        """What it holds."""
        return self._input.kind()

    @property
    def description(self) -> str:
        """One line on what was read: the count, the columns and the metric."""
        return self._input.description()

    @property
    def notices(self) -> list[str]:
        """What was left out, assumed or doubtful."""
        return list(map(self._terms.spell, self._input.notes()))

    @property
    def ids(self) -> NDArray[Any]:
        """The points' names. A file's are strings: its own, or else numbers from 1."""
        return np.arange(len(self)) if self._labels is None else self._labels

    @cached_property
    def coordinates(self) -> Floats | None:
        """A row for each point, standardized if that was asked for, or None without coordinates."""
        return _values.doubles(self._rows(slice(None))) if self.kind == "points" else None

    def __len__(self) -> int:
        return len(self._input)

    def __repr__(self) -> str:
        return f"<minsum.Dataset: {self.description}>"

    def __reduce__(self) -> tuple[type[Dataset], tuple[Content, str, Reading, str | None]]:
        return Dataset, (self._content, self._name, self._reading, self._path)


def read(
    file: Any,
    *,
    format: str | None = None,
    columns: Iterable[str] = (),
    id_column: str | None = None,
    weight_column: str | None = None,
    metric: str | None = None,
    header: bool | None = None,
    decimal: Literal["point", "comma"] | None = None,
    symmetrize: Literal["min", "mean", "max"] | None = None,
    similarity: float | None = None,
    missing_is_far: bool = False,
    require: str | Iterable[str] | None = None,
    standardize: bool = False,
    drop_incomplete: bool = False,
    unweighted: bool = False,
    largest_component: bool = False,
) -> Dataset:
    """Read points, distances or a graph from a file, or from a frame as if it were one.

    Parameters
    ----------
    file : path, open file, data frame or array
        Its format is worked out from its content and its name.
    format : str, optional
        Such as ``"points"``, ``"matrix"``, ``"edges"`` or ``"site-distances"``.
    columns : list of str, optional
        The coordinates; or the two ends and the length; or the point, the site and the distance.
        Each is a heading, or a number from 1 such as ``"2"``.
    id_column : str, optional
        The column that names the points.
    weight_column : str, optional
        The column with their weights.
    metric : str, optional
        A named metric as for `radii`, or ``"tsplib"`` for that format's rounded distances.
    header : bool, optional
        Whether the first row holds headings.
    decimal : {"point", "comma"}, optional
        The decimal mark.
    symmetrize : {"min", "mean", "max"}, optional
        How to join distances that differ there and back.
    similarity : float, optional
        A matrix or pairs hold similarities, and this value means identical.
    missing_is_far : bool, default False
        A pair that is not listed is out of reach, and no path replaces it.
    require : str or list of str, optional
        Conditions on the columns of pairs, such as ``"length>=50"``. A row that fails one only
        names its two points. A column is a heading, or a number from 1.
    standardize : bool, default False
        Give each coordinate a mean of 0 and a standard deviation of 1.
    drop_incomplete : bool, default False
        Leave out rows with a missing coordinate.
    unweighted : bool, default False
        Count a graph's hops, and ignore its weights.
    largest_component : bool, default False
        Keep only a graph's largest component.

    Returns
    -------
    Dataset

    Raises
    ------
    ValueError
        If the file is damaged or ambiguous. The message names the line.

    Warns
    -----
    ReadWarning
        For each of the dataset's `notices`.
    """
    if isinstance(columns, str):
        raise TypeError(f"columns must be a list of strings, not {columns!r}")
    reading: Reading = {
        "as_given": False,
        "format": _options.optional_text("format", format),
        "columns": [_options.text("each of columns", column) for column in columns],
        "id_column": _options.optional_text("id_column", id_column),
        "weight_column": _options.optional_text("weight_column", weight_column),
        "score_column": None,
        "metric": _options.optional_text("a file's metric", metric),
        "header": None if header is None else _options.flag("header", header),
        "decimal": _options.optional_text("decimal", decimal),
        "symmetrize": _options.optional_text("symmetrize", symmetrize),
        "similarity": _options.optional_real("similarity", similarity),
        "missing_is_far": _options.flag("missing_is_far", missing_is_far),
        "require": _options.texts("require", require),
        "standardize": _options.flag("standardize", standardize),
        "drop_incomplete": _options.flag("drop_incomplete", drop_incomplete),
        "unweighted": _options.flag("unweighted", unweighted),
        "largest_component": _options.flag("largest_component", largest_component),
    }
    content = _content.points_of(file, "X", metric, may_be_bare=False)
    return Dataset(
        content, _content.name_of(file, "X"), reading, _content.path_of(file)
    )._announced()
