"""Matches sites, existing centres, weights and scores to the points of the input."""

import contextlib
import hashlib
import numbers
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from . import _arrays, _content, _frames, _graphs, _terms, _values
from ._arrays import Floats, Indices
from ._dataset import Dataset, labels_of, second_rows, terms_of
from ._native import InputError
from ._values import Values

if TYPE_CHECKING:
    from ._native import ReadSites


@dataclass(frozen=True)
class Places:
    """Some rows of the input, or coordinates as they are measured."""

    ids: NDArray[Any]
    rows: list[int] | None = None
    coordinates: Values | None = None
    path: str | None = None
    scores: Floats | None = None

    def rows_in(self, input: Dataset) -> list[int]:
        """For each place, the first of the input's rows that stands there, or else -1."""
        if self.coordinates is None or input.kind != "points":
            return self.rows or []
        keys: list[bytes] = []
        firsts: list[float] = []
        for block in _values.blocks(len(self.ids), input._input.dimension()):
            places = _values.doubles(_values.taken(self.coordinates, block))
            keys += _digests(places)
            firsts += places[:, 0].tolist()
        row_at, wanted = dict.fromkeys(keys, -1), np.unique(firsts)
        for block in input._blocks():
            points = _values.doubles(input._rows(block))
            rows = np.flatnonzero(np.isin(points[:, 0], wanted))
            for row, key in zip(rows.tolist(), _digests(points[rows]), strict=True):
                if row_at.get(key) == -1:
                    row_at[key] = block.start + row
        return [row_at[key] for key in keys]


def _digests(rows: Floats) -> list[bytes]:
    """A short key for each row. Adding 0 turns -0 into 0."""
    return [hashlib.sha256(row.tobytes()).digest() for row in rows + 0.0]


def _targets(input: Dataset) -> NDArray[Any]:
    """The ids that a centre without coordinates can have: those of the sites, or of the points."""
    sites = input._site_labels()
    return input.ids if sites is None else sites


def is_empty(given: Any) -> bool:
    """Whether sites or existing centres that are given in memory are none at all."""
    if _graphs.is_sparse(given):
        return bool(given.shape[0] == 0)
    if _content.is_file(given) or not hasattr(given, "__len__") or getattr(given, "ndim", 1) == 0:
        return False
    mask = _arrays.mask_of(given)
    return len(given) == 0 or (mask is not None and not mask.any())


def places(given: Any, name: str, input: Dataset, score_column: str | None = None) -> Places:
    """Sites or existing centres, as the option `name` gives them, with any column of scores."""
    is_table = _content.is_file(given) or _frames.is_frame(given) or isinstance(given, Dataset)
    if score_column is not None and (not is_table or getattr(given, "ndim", 2) == 1):
        raise ValueError("with sites, prefer names a column of theirs, but they are no table")
    cells = None if is_table else _arrays.flat_cells(given)
    are_names = cells is not None and len(cells) > 0 and all(isinstance(c, str) for c in cells)
    has_coordinates = input.kind == "points"
    if cells and are_names and input._is_on_bits and _is_fingerprint(cells[0], input):
        are_names = False
    if _arrays.mask_of(given) is not None or are_names or not (is_table or has_coordinates):
        among = list(dict.fromkeys(rows_of(given, name, input)))
        return Places(_targets(input)[np.array(among, np.int64)], among)
    if cells and all(isinstance(cell, numbers.Real) for cell in cells):
        _refuse_flags(cells, name, len(input))
        if (dimension := input._input.dimension()) > 1:
            raise InputError(
                f"{name} needs a row of {dimension} values for each place, as X "
                "has, but is flat; for row numbers give X[rows] or a boolean mask, and for one "
                "place [place]"
            )
    rows = second_rows(given, name, input)
    path = given._path if isinstance(given, Dataset) else _content.path_of(given)
    if isinstance(rows, _frames.Table) and not has_coordinates:
        rows = rows.with_index()

    def read(ids: list[str] | None) -> "ReadSites":
        with terms_of(rows) as terms:
            shown, are_existing = _content.name_of(given, name), name == "existing"
            found = input._input.read_sites(rows, shown, ids, are_existing, score_column)
        terms.warn(found["notes"])
        return found

    found = None
    if has_coordinates:
        # Spelling out all ids takes time, so that waits until the rows prove to be no coordinates.
        with contextlib.suppress(InputError):
            found = read(None)
    # Without the ids, one that reads like a heading may have passed for an empty list.
    if found is None or not found["ids"]:
        found = read(list(map(str, _targets(input))))
    scores = None if found["scores"] is None else np.array(found["scores"])
    if found["coordinates"] is None:
        ids = _targets(input)[np.array(found["rows"], np.int64)]
        return Places(ids, found["rows"], None, path, scores)
    labels = labels_of(rows, found["naming"], lambda: found["ids"])
    ids = np.arange(len(found["ids"])) if labels is None else labels
    return Places(ids, None, found["coordinates"], path, scores)


def _is_fingerprint(text: str, input: Dataset) -> bool:
    """Whether a string has a binary or a hexadecimal digit for each of the input's bits, and names
    none of its points."""
    bits = input._input.dimension()
    return bits in (len(text), 4 * len(text.removeprefix("0x"))) and text not in map(str, input.ids)


def _refuse_flags(cells: list[Any], name: str, size: int) -> None:
    """Refuses a 0 or a 1 for each of `size` candidates, which is meant as a mask and not as ids."""
    if len(cells) == size > 2 and all(isinstance(c, numbers.Real) and c in (0, 1) for c in cells):
        raise InputError(
            f"{name} has a 0 or a 1 for each of {size} candidates; if it is a mask, give booleans, "
            "as with .astype(bool), and else give each only once"
        )


def _order(given: Any, name: str, namings: list[NDArray[Any]]) -> Indices | slice:
    """For each point, its place in `given`: by id if both have ids, and else by position."""
    if not namings or np.array_equal(given.index.to_numpy(), namings[0]):
        return slice(None)
    index = list(map(str, given.index))
    position = {label: at for at, label in enumerate(index)}
    orders: list[list[int]] = []
    for ids in (list(map(str, naming)) for naming in namings):
        if ids == index and not orders:
            return slice(None)
        if len(position) == len(index) == len(ids) and position.keys() == set(ids):
            orders.append([position[label] for label in ids])
    if not orders and _arrays.row_labels(given) is not None and not _only_count(namings):
        raise ValueError(
            f"the index of {name} is not that of the points; give its values to match by order"
        )
    if name in ("weights", "prefer") and len(orders) > 1 and orders[0] != orders[1]:
        _terms.warn(
            f"{name} was matched to the index of X, but its index fits the column of ids too; to "
            "match by that, name its index as the column is named",
            _terms.ReadWarning,
        )
    return np.array(orders[0], np.int64) if orders else slice(None)


def _only_count(namings: list[NDArray[Any]]) -> bool:
    return all(ids.tolist() == list(range(len(ids))) for ids in namings)


def _namings(given: Any, input: Dataset) -> list[NDArray[Any]]:
    return input._namings(given.index.name) if hasattr(given, "iloc") else []


def rows_of(ids: Any, name: str, input: Dataset) -> list[int]:
    """The points, or a table's sites, that the option `name` gives by id or by a mask."""
    if isinstance(ids, str) or not isinstance(ids, Iterable):
        raise TypeError(f"{name} must be a list of the input's ids, not {ids!r}")
    _arrays.refuse_masked(ids, name)
    sites = input._site_labels()
    size = len(input) if sites is None else len(sites)
    if (mask := _arrays.mask_of(ids)) is not None:
        if len(mask) != size:
            raise ValueError(f"{name} is a mask, so it needs an entry for each of {size} points")
        if sites is None:
            namings = _namings(ids, input)
        else:
            namings = [] if isinstance(input._content, _content.Array) else [sites]
        marked: list[int] = np.flatnonzero(mask[_order(ids, name, namings)]).tolist()
        return marked
    ids = ids.to_pylist() if hasattr(ids, "to_pylist") else list(ids)
    _refuse_flags(ids, name, size)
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
    """A copy of the weights, in the order of the points. The solver checks the values."""
    if input._reading["weight_column"] is not None:
        raise ValueError("the dataset has weights already; leave out weights")
    if _content.is_file(given) or (_frames.is_frame(given) and np.shape(given)[1:] != (1,)):
        rows, ids = _content.rows_of(given, "weights"), list(map(str, input.ids))
        with terms_of(rows) as terms:
            read, notes = input._input.read_weights(rows, _content.name_of(given, "weights"), ids)
        terms.warn(notes)
        return np.array(read)
    if isinstance(given, Mapping):
        by_row = dict(zip(_points(given, input), given.values(), strict=True))
        given = [by_row.get(row, np.nan) for row in range(len(input))]
    values = _arrays.floats(given, "weights")
    order = _order(given, "weights", _namings(given, input))
    if values.shape not in ((len(input),), (len(input), 1)):
        raise ValueError(
            f"weights needs a number for each of {len(input)} points, not {values.shape}"
        )
    as_given = np.asarray(given)
    if as_given.dtype in (np.float16, np.float32):
        values = _arrays.as_typed(as_given)
    return values.ravel()[order].copy()


def scores(given: Any, input: Dataset, site_ids: NDArray[Any] | None) -> Floats:
    """A copy of the scores, in the order of the sites, or without sites of the points."""
    ids, noun = (input.ids, "point") if site_ids is None else (site_ids, "site")
    if _content.is_file(given) or (_frames.is_frame(given) and np.shape(given)[1:] != (1,)):
        rows, name = _content.rows_of(given, "prefer"), _content.name_of(given, "prefer")
        with terms_of(rows) as terms:
            read, notes = input._input.read_scores(rows, name, list(map(str, ids)))
        terms.warn(notes)
        return np.array(read)
    if isinstance(given, Mapping):
        by_id = {str(label): score for label, score in given.items()}
        if unknown := sorted(by_id.keys() - set(map(str, ids))):
            raise ValueError(f"prefer lists {unknown[0]!r}, which is not the id of a {noun}")
        given = [by_id.get(str(label), np.nan) for label in ids]
    values = _arrays.floats(given, "prefer")
    if values.shape not in ((len(ids),), (len(ids), 1)):
        raise ValueError(
            f"prefer needs a number for each of {len(ids)} {noun}s, not {values.shape}"
        )
    is_series = hasattr(given, "iloc")
    namings = _namings(given, input) if site_ids is None else [site_ids] * is_series
    values = values.ravel()[_order(given, "prefer", namings)].copy()
    if len(bad := np.flatnonzero(~np.isfinite(values))) > 0:
        raise InputError(f"prefer has no finite score for {noun} {ids[bad[:1]].tolist()[0]!r}")
    return values
