"""The input in the one form that the compiled part reads, with the names that it came with."""

from __future__ import annotations

import numbers
import re
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal, TypeVar

import numpy as np
from numpy.typing import NDArray

from . import _jobs
from ._arrays import Floats, Indices
from ._dataset import Dataset
from ._native import File, InputError, Job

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
    kind: Literal["points", "matrix", "graph", "site-distances", "items"]
    size: int
    metric: str = "euclidean"
    # Coordinates, distances, or the lengths of edges.
    values: Floats | None = None
    ends: NDArray[np.uint32] | None = None
    function: ItemDistances | None = None
    dataset: Dataset | None = None
    row_labels: NDArray[Any] | None = None
    column_labels: list[Hashable] | None = None
    # Every source with sites has these, be they only their numbers.
    site_ids: NDArray[Any] | None = None
    site_rows: list[int] | None = None
    site_coordinates: Floats | None = None

    @property
    def count_hops(self) -> bool:
        return self.measuring.weight is None

    @property
    def assume_triangle_inequality(self) -> bool:
        return self.measuring.assume_triangle_inequality

    @property
    def file(self) -> File | None:
        return None if self.dataset is None else self.dataset._file

    @property
    def ids(self) -> NDArray[Any] | None:
        """None if the points have only their row numbers."""
        return self.row_labels if self.dataset is None else self.dataset.ids

    @property
    def coordinates(self) -> Floats | None:
        if self.dataset is not None:
            return self.dataset.coordinates
        return self.values if self.kind == "points" else None

    def named(self, rows: Indices) -> NDArray[Any]:
        return rows if self.ids is None else self.ids[rows]

    def rows_of(self, name: str, ids: Iterable[Hashable]) -> list[int]:
        """The rows with these ids, which the option `name` lists."""
        if isinstance(ids, str) or not isinstance(ids, Iterable):
            raise TypeError(f"{name} must be a list of the input's ids, not {ids!r}")
        known: dict[Hashable, int | None] = {}
        for row, label in enumerate(() if self.ids is None else self.ids):
            known[label] = None if label in known else row
        rows = []
        for label in ids:
            found = None
            if self.ids is not None:
                # A file's ids are strings, even where they look like numbers.
                found = known.get(label if self.dataset is None else str(label))
            elif isinstance(label, numbers.Integral) and not isinstance(label, bool):
                found = int(label) if 0 <= int(label) < self.size else None
            if found is None:
                raise ValueError(f"{name} lists {label!r}, which is not the id of one point")
            rows.append(found)
        return rows

    def names(self) -> Names:
        """The ids as text, for results that are written or read."""
        return {
            "points": None if self.row_labels is None else list(map(str, self.row_labels)),
            "sites": None if self.site_ids is None else list(map(str, self.site_ids)),
            "axes": list(map(str, self.column_labels or ())) if self.kind == "points" else [],
        }

    def run(
        self,
        work: Callable[[Job], T],
        threads: int | None = None,
        report: _jobs.Reporter | None = None,
    ) -> T:
        """As `_jobs.run`, with errors that name the points as the user does."""
        try:
            return _jobs.run(work, threads, report)
        except InputError as error:
            if self.ids is not None:
                error.args = (re.sub(r"\brow (\d+)", self._describe, str(error)),)
            raise

    def _describe(self, mention: re.Match[str]) -> str:
        row = int(mention[1])
        if row >= self.size:
            return mention[0]
        (label,) = self.named(np.array([row])).tolist()
        return f"node {label!r}" if self.kind == "graph" else f"row {row} ({label!r})"
