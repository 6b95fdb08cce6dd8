"""What is given beside the input, for its points: sites, existing centres and weights."""

import numbers
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _arrays, _content, _frames
from ._arrays import Floats
from ._dataset import Dataset, labels_of, second_rows, terms_of


@dataclass(frozen=True)
class Places:
    """Some rows of the input, or coordinates as they are measured."""

    ids: NDArray[Any]
    rows: list[int] | None = None
    coordinates: Floats | None = None
    path: str | None = None


def _targets(input: Dataset) -> NDArray[Any]:
    """What a centre without coordinates can be."""
    sites = input._site_labels()
    return input.ids if sites is None else sites


def places(given: Any, name: str, input: Dataset) -> Places:
    """`name` is the option."""
    is_table = _content.is_file(given) or _frames.is_frame(given) or isinstance(given, Dataset)
    has_coordinates = input.kind == "points"
    if _arrays.is_mask(given) or not (is_table or has_coordinates):
        among = list(dict.fromkeys(rows_of(given, name, input)))
        return Places(_targets(input)[np.array(among, np.int64)], among)
    rows = second_rows(given, name, input)
    path = given._path if isinstance(given, Dataset) else _content.path_of(given)
    if isinstance(rows, _frames.Table) and not has_coordinates:
        rows = rows.with_index()
    ids = None if has_coordinates else list(map(str, _targets(input)))
    with terms_of(rows) as terms:
        found = input._input.read_sites(rows, _content.name_of(given, name), ids)
    terms.warn(found["notes"])
    if found["coordinates"] is None:
        return Places(_targets(input)[np.array(found["rows"], np.int64)], found["rows"], None, path)
    coordinates = np.reshape(found["coordinates"], (len(found["ids"]), -1))
    labels = labels_of(rows, found["naming"], lambda: found["ids"])
    return Places(
        np.arange(len(coordinates)) if labels is None else labels, None, coordinates, path
    )


def rows_of(ids: Any, name: str, input: Dataset) -> list[int]:
    """The points, or a table's sites, that the option `name` gives by id or by a mask."""
    if isinstance(ids, str) or not isinstance(ids, Iterable):
        raise TypeError(f"{name} must be a list of the input's ids, not {ids!r}")
    _arrays.refuse_masked(ids, name)
    sites = input._site_labels()
    if _arrays.is_mask(ids):
        return _arrays.rows_of_mask(
            ids, name, [input._index, input.ids] if sites is None else [sites]
        )
    labels = input._labels if sites is None else sites
    known: dict[Hashable, int | None] = {}
    for row, label in enumerate(() if labels is None else labels):
        known[label] = None if label in known else row
    rows = []
    for label in ids:
        found = None
        if labels is not None:
            # What was read from text has strings for ids, even where they look like numbers.
            found = known.get(label, known.get(str(label)) if input._has_text_ids else None)
        elif isinstance(label, numbers.Integral) and not isinstance(label, bool):
            found = int(label) if 0 <= int(label) < len(input) else None
        if found is None:
            raise ValueError(f"{name} lists {label!r}, which is not the id of one point")
        rows.append(found)
    return rows


def _points(ids: Iterable[Hashable], input: Dataset) -> list[int]:
    known = {str(label): row for row, label in enumerate(input.ids)}
    if unknown := [label for label in ids if str(label) not in known]:
        raise ValueError(f"weights lists {unknown[0]!r}, which is not the id of a point")
    return [known[str(label)] for label in ids]


def weights(given: Any, input: Dataset) -> Floats:
    """A copy, in the order of the points. The solver checks the values."""
    if input._reading["weight_column"] is not None:
        raise ValueError("the dataset has weights already; leave out weights")
    if _content.is_file(given) or (_frames.is_frame(given) and np.shape(given)[1:] != (1,)):
        rows, ids = _content.rows_of(given, "weights"), list(map(str, input.ids))
        with terms_of(rows):
            return np.array(
                input._input.read_weights(rows, _content.name_of(given, "weights"), ids)
            )
    if isinstance(given, Mapping):
        by_row = dict(zip(_points(given, input), given.values(), strict=True))
        given = [by_row.get(row, np.nan) for row in range(len(input))]
    elif hasattr(given, "iloc"):
        given = _arrays.aligned(given, [input._index, input.ids])
        # Without labels on one side, only the order can tell.
        has_labels = _arrays.row_labels(given) is not None and input._labels is not None
        if has_labels and not any(
            list(given.index) == list(ids) for ids in (input._index, input.ids)
        ):
            raise ValueError(
                "the index of weights is not that of the points; give its values to match by order"
            )
    values = _arrays.floats(given, "weights")
    if values.shape not in ((len(input),), (len(input), 1)):
        raise ValueError(
            f"weights needs a number for each of {len(input)} points, not {values.shape}"
        )
    return values.ravel().copy()
