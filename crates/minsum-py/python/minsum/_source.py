"""Joins the input with its metric, sites, existing centres and weights, and keeps their names."""

from __future__ import annotations

import contextvars
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from . import _arrays, _beside, _content, _fingerprints, _graphs, _jobs, _options, _released, _terms
from ._arrays import Floats, Indices
from ._beside import Places
from ._dataset import Dataset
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
    weights: Any = None
    existing: Any = None
    prefer: Any = None
    require: str | Iterable[str] | None = None

    def __post_init__(self) -> None:
        # `verify` reads the conditions again, which an iterator would not allow.
        object.__setattr__(self, "require", _options.texts("require", self.require))

    def check_weight(self, data: Any) -> None:
        """Questions a `weight` that is not for a NetworkX graph, since it is easily typed for
        `weights`."""
        advice = "weight names the attribute of a NetworkX graph's edges; for points, give weights"
        if not isinstance(self.weight, Hashable):
            raise TypeError(advice)
        if self.weight not in (None, "weight") and not _graphs.is_networkx(data):
            _terms.warn(f"weight={self.weight!r} was not used: {advice}", _terms.ReadWarning)

    def for_reading(self) -> dict[str, Any]:
        """The options for reading that were given."""
        given: dict[str, Any] = {}
        if self.similarity is not None:
            given["similarity"] = _options.optional_real("similarity", self.similarity)
        if self.missing_is_far is not None and _options.flag("missing_is_far", self.missing_is_far):
            given["missing_is_far"] = True
        if self.require:
            given["require"] = self.require
        if isinstance(self.weights, str):
            given["weight_column"] = self.weights
        if isinstance(self.prefer, str) and self.sites is None:
            given["score_column"] = self.prefer
        return given


@dataclass(frozen=True)
class ItemDistances:
    """A user's function on two items, called with their row numbers."""

    distance: Distance
    items: Sequence[Any] | NDArray[Any]

    def __call__(self, a: int, b: int) -> float:
        distance = self.distance(self.items[a], self.items[b])
        return distance if type(distance) is float else as_distance(distance, a, b)

    def warn_if_similarity(self) -> None:
        """Warns if an item is not at 0 from itself. No solver asks, but it gives a similarity
        away."""
        try:
            distance = self(0, 0)
        except Exception:  # A table of distances need not have a diagonal.
            return
        if abs(distance) > 1e-3:
            _terms.warn(
                f"the metric gives {distance:g} from the first item to itself, but a distance is 0 "
                "there; if it is a similarity, return its top less the value",
                _terms.ReadWarning,
            )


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
    sites: Places | None = None
    existing: Places | None = None
    weights: Floats | None = None
    scores: Floats | None = None

    @classmethod
    def of(cls, data: Any, measuring: Measuring) -> Source:
        metric, function = measuring.metric, None
        if not (metric is None or isinstance(metric, str) or callable(metric)):
            raise TypeError(f"metric must be a name or a callable, not {metric!r}")
        _options.flag("assume_triangle_inequality", measuring.assume_triangle_inequality)
        is_read, is_graph = isinstance(data, Dataset), _graphs.is_graph(data)
        if _graphs.is_sparse(data) and metric in _fingerprints.METRICS:
            is_graph = False
        if (is_read and metric is not None) or (callable(metric) and _content.is_file(data)):
            raise ValueError("a file takes a named metric, which is given when it is read")
        measuring.check_weight(data)
        if _graphs.is_networkx(data) and metric == "site-distances":
            raise TypeError(
                "site distances cannot be a graph; give a sparse matrix with a row for each point "
                "and a column for each site, or leave out metric and give sites"
            )
        if is_graph and metric not in (None, "precomputed", "site-distances"):
            raise TypeError(
                f"a graph or a sparse matrix is measured by shortest paths, not by metric="
                f"{metric!r}; sparse rows of 0 and 1 take 'jaccard' or 'hamming', and for other "
                "coordinates, give X.toarray()"
            )
        options = measuring.for_reading()
        if "score_column" in options and (is_read or callable(metric)):
            raise ValueError("prefer names a column only of a frame or a file; give the scores")
        if options and (is_read or callable(metric)):
            name = next(iter(options))
            if not is_read:
                raise ValueError(f"a callable metric takes no {name}")
            if any(data._reading[name] != value for name, value in options.items()):
                raise ValueError(f"give {' and '.join(options)} when the data is read")
        if is_read:
            dataset = data
        elif callable(metric):
            function = ItemDistances(metric, _content.items_of(data))
            items = _content.Items(
                len(function.items), _arrays.row_labels(data), hasattr(data, "iloc")
            )
            dataset = Dataset._as_given(items, data, None)
        elif is_graph and metric == "site-distances":
            dataset = Dataset._as_given(_graphs.site_distances(data), data, metric, **options)
        elif is_graph:
            edges, hops = _graphs.edges_of(data, measuring.weight), measuring.weight is None
            # Shortest paths are in doubt only for data that is called precomputed.
            metric = metric if measuring.missing_is_far is None else None
            dataset = Dataset._as_given(edges, data, metric, unweighted=hops, **options)
        else:
            beside = {"sites": measuring.sites, "existing": measuring.existing}
            used_columns = _content.used_columns(data, metric, beside)
            rows = _content.points_of(data, "X", metric, used_columns=used_columns)
            if metric == "site-distances":
                rows = _content.site_table(rows, data)
            dataset = Dataset._as_given(rows, data, metric, **options)
        if len(dataset) == 0:
            raise ValueError("there are no points")
        source = cls(measuring, dataset, function)
        if measuring.sites is not None:
            if dataset.kind == "site-distances":
                raise ValueError("site distances have their own sites; leave out sites")
            column = measuring.prefer if isinstance(measuring.prefer, str) else None
            source.sites = _beside.places(measuring.sites, "sites", dataset, column)
            source.scores = source.sites.scores
        if measuring.existing is not None and not _beside.is_empty(measuring.existing):
            existing = _beside.places(measuring.existing, "existing", dataset)
            source.existing = existing if len(existing.ids) > 0 else None
        if measuring.weights is not None and "weight_column" not in options:
            source.weights = _beside.weights(measuring.weights, dataset)
        if measuring.prefer is not None and not isinstance(measuring.prefer, str):
            source.scores = _beside.scores(measuring.prefer, dataset, source.site_ids)
        return source

    @property
    def site_ids(self) -> NDArray[Any] | None:
        """The names or numbers of the sites, or None if there are no sites."""
        return self.dataset._site_labels() if self.sites is None else self.sites.ids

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
        given = [self.measuring.sites, None if self.weights is None else self.measuring.weights]
        given += [] if isinstance(self.measuring.prefer, str) else [self.measuring.prefer]
        paths = [self.dataset._path, *map(_content.path_of, given)]
        paths += [places.path for places in (self.sites, self.existing) if places]
        return [path for path in paths if path is not None]

    def named(self, rows: Indices) -> NDArray[Any]:
        labels = self.dataset._labels
        return rows if labels is None else labels[rows]

    def names(self) -> Names:
        """The ids as text, for results that are written or read."""
        labels = self.dataset._labels
        return {
            "points": None if labels is None else list(map(str, labels)),
            "sites": None if self.site_ids is None else list(map(str, self.site_ids)),
            "existing": None if self.existing is None else list(map(str, self.existing.ids)),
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
