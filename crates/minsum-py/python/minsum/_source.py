"""The input with its sites and its metric, and the names that it came with."""

from __future__ import annotations

import contextvars
import numbers
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from . import _arrays, _content, _frames, _graphs, _jobs, _options, _released
from ._arrays import Floats, Indices
from ._dataset import Dataset, labels_of, second_rows, terms_of
from ._native import Input, InputError, Job
from ._terms import Terms

if TYPE_CHECKING:
    from ._native import Names

T = TypeVar("T")

Distance = Callable[[Any, Any], float]


@dataclass(frozen=True)
class Measuring:
    """The options that say what the data means, as the user gave them."""

    metric: str | Distance | None = None
    weight: Hashable | None = "weight"
    assume_triangle_inequality: bool = False
    sites: Any = None
    similarity: float | None = None
    missing_is_far: bool | None = None

    def of_pairs(self) -> dict[str, Any]:
        """The options for reading that were given."""
        given: dict[str, Any] = {}
        if self.similarity is not None:
            given["similarity"] = _options.optional_real("similarity", self.similarity)
        if self.missing_is_far is not None and _options.flag("missing_is_far", self.missing_is_far):
            given["missing_is_far"] = True
        return given


@dataclass(frozen=True)
class ItemDistances:
    """A user's function on items, as one on their rows."""

    distance: Distance
    items: Sequence[Any] | NDArray[Any]

    def __call__(self, a: int, b: int) -> float:
        distance = self.distance(self.items[a], self.items[b])
        return distance if type(distance) is float else as_distance(distance, a, b)


def as_distance(value: Any, a: int, b: int) -> float:
    if isinstance(value, np.ndarray) and value.size == 1:
        value = value.item()
    if isinstance(value, complex | np.ndarray) or not hasattr(type(value), "__float__"):
        raise InputError(f"for row {a} and row {b}, the metric gave a {type(value).__name__}")
    return float(value)


@dataclass(eq=False)
class Source:
    measuring: Measuring
    dataset: Dataset
    function: ItemDistances | None = None
    # Every source with sites has these, be they only their numbers.
    site_ids: NDArray[Any] | None = None
    site_rows: list[int] | None = None
    site_coordinates: Floats | None = None
    site_path: str | None = None

    @classmethod
    def of(cls, data: Any, measuring: Measuring) -> Source:
        metric, function = measuring.metric, None
        if not (metric is None or isinstance(metric, str) or callable(metric)):
            raise TypeError(f"metric must be a name or a callable, not {metric!r}")
        _options.flag("assume_triangle_inequality", measuring.assume_triangle_inequality)
        is_read, is_graph = isinstance(data, Dataset), _graphs.is_graph(data)
        if (is_read and metric is not None) or (callable(metric) and _content.is_file(data)):
            raise ValueError("a file takes a named metric, which is given when it is read")
        if is_graph and metric not in (None, "precomputed"):
            raise TypeError(
                f"a graph or a sparse matrix is measured by shortest paths, not by metric="
                f"{metric!r}; for sparse coordinates, give X.toarray()"
            )
        of_pairs = measuring.of_pairs()
        if of_pairs and (is_read or callable(metric)):
            name = next(iter(of_pairs))
            if not is_read:
                raise ValueError(f"{name} needs a matrix or pairs, and no callable metric")
            if any(data._reading[name] != value for name, value in of_pairs.items()):
                raise ValueError(f"give {' and '.join(of_pairs)} when the data is read")
        if is_read:
            dataset = data
        elif callable(metric):
            function = ItemDistances(metric, _content.items_of(data))
            items = _content.Items(len(function.items), _arrays.row_labels(data))
            dataset = Dataset._as_given(items, data, None)
        elif is_graph:
            edges, hops = _graphs.edges_of(data, measuring.weight), measuring.weight is None
            # Only of what is called precomputed are shortest paths in doubt.
            metric = metric if measuring.missing_is_far is None else None
            dataset = Dataset._as_given(edges, data, metric, unweighted=hops, **of_pairs)
        else:
            rows = _content.rows_of(data, "X", may_be_bare=True)
            if metric == "site-distances":
                rows = _content.site_table(rows, data)
            dataset = Dataset._as_given(rows, data, metric, **of_pairs)
        if len(dataset) == 0:
            raise ValueError("there are no points")
        source = cls(measuring, dataset, function, dataset._site_labels())
        if measuring.sites is not None:
            source._add_sites(measuring.sites)
        return source

    def _add_sites(self, sites: Any) -> None:
        if self.site_ids is not None:
            raise ValueError("site distances have their own sites; leave out sites")
        is_table = _content.is_file(sites) or _frames.is_frame(sites) or isinstance(sites, Dataset)
        has_coordinates = self.dataset.kind == "points"
        if (is_table or has_coordinates) and not _arrays.is_mask(sites):
            rows = second_rows(sites, "sites", self.dataset)
            self.site_path = sites._path if isinstance(sites, Dataset) else _content.path_of(sites)
            if isinstance(rows, _frames.Table) and not has_coordinates:
                rows = rows.with_index()
            ids = None if has_coordinates else self.names()["points"]
            with terms_of(rows) as terms:
                found = self.input.read_sites(rows, _content.name_of(sites, "sites"), ids)
            terms.warn(found["notes"])
            self.site_rows = found["rows"]
            if found["coordinates"] is not None:
                self.site_coordinates = np.reshape(found["coordinates"], (len(found["ids"]), -1))
                labels = labels_of(rows, found["naming"], lambda: found["ids"])
                self.site_ids = np.arange(len(found["ids"])) if labels is None else labels
        else:
            self.site_rows = list(dict.fromkeys(self.rows_of("sites", sites)))
        if self.site_rows is not None:
            self.site_ids = self.named(np.array(self.site_rows, np.int64))

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__.update(_released.source_state(state))

    @property
    def input(self) -> Input:
        return self.dataset._input

    @property
    def count_hops(self) -> bool:
        return self.measuring.weight is None

    @property
    def assume_triangle_inequality(self) -> bool:
        return self.measuring.assume_triangle_inequality

    @property
    def bound_function(self) -> Callable[[int, int], float] | None:
        """The metric, which sees this thread's context variables in whatever thread it runs."""
        context, function = contextvars.copy_context(), self.function
        return None if function is None else lambda a, b: context.run(function, a, b)

    @property
    def paths(self) -> list[str]:
        """The files that were read."""
        paths = (self.dataset._path, self.site_path or _content.path_of(self.measuring.sites))
        return [path for path in paths if path is not None]

    def named(self, rows: Indices) -> NDArray[Any]:
        labels = self.dataset._labels
        return rows if labels is None else labels[rows]

    def rows_of(self, name: str, ids: Any) -> list[int]:
        """The rows that the option `name` gives: by their ids, or by a mask."""
        if isinstance(ids, str) or not isinstance(ids, Iterable):
            raise TypeError(f"{name} must be a list of the input's ids, not {ids!r}")
        _arrays.refuse_masked(ids, name)
        size, labels = len(self.dataset), self.dataset._labels
        if _arrays.is_mask(ids):
            return _arrays.rows_of_mask(ids, name, [self.dataset._index, self.dataset.ids])
        known: dict[Hashable, int | None] = {}
        for row, label in enumerate(() if labels is None else labels):
            known[label] = None if label in known else row
        rows = []
        for label in ids:
            found = None
            if labels is not None:
                # What was read from text has strings for ids, even where they look like numbers.
                found = known.get(
                    label, known.get(str(label)) if self.dataset._has_text_ids else None
                )
            elif isinstance(label, numbers.Integral) and not isinstance(label, bool):
                found = int(label) if 0 <= int(label) < size else None
            if found is None:
                raise ValueError(f"{name} lists {label!r}, which is not the id of one point")
            rows.append(found)
        return rows

    def names(self) -> Names:
        """The ids as text, for results that are written or read."""
        labels = self.dataset._labels
        return {
            "points": None if labels is None else list(map(str, labels)),
            "sites": None if self.site_ids is None else list(map(str, self.site_ids)),
        }

    def run(
        self,
        work: Callable[[Job], T],
        threads: int | None = None,
        report: _jobs.Reporter | None = None,
        terms: Terms | None = None,
    ) -> T:
        """As `_jobs.run`, with errors that name the points as the user does."""
        len(self.dataset)  # An unpickled input is read here, and not within the job.
        with terms or Terms(self.describe):
            return _jobs.run(work, threads, report, calls_back=self.function is not None)

    def describe(self, row: int) -> str:
        if self.dataset._labels is None or row >= len(self.dataset):
            return f"row {row}"
        (label,) = self.named(np.array([row])).tolist()
        return f"node {label!r}" if self.dataset.kind == "graph" else f"row {row} ({label!r})"
