"""Checks the options of a call, and runs it."""

from __future__ import annotations

import math
import numbers
import time
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

from . import _beside, _native, _options
from ._dataset import Dataset
from ._jobs import Progress, Reporter
from ._result import Curve, Result
from ._source import Measuring, Source
from ._terms import Terms

if TYPE_CHECKING:
    from ._native import Question

OneK = int | Literal["fewest"] | None


@dataclass(frozen=True, kw_only=True)
class Call:
    """The options of `radii` or `diameters`, unchecked."""

    objective: Literal["radii", "diameters"]
    k: OneK | range
    measuring: Measuring
    minimize: str
    power: float
    cluster_cost: float
    outliers: float | str
    assign_outliers: bool
    cap: float | None
    min_similarity: float | None
    method: str
    epsilon: float | None
    time_limit: float | None
    threads: int | None
    progress: Callable[[Progress], object] | None
    verbose: bool | int
    free_centers: bool = False
    apart: bool = False
    no_singletons: bool = False
    singletons: Iterable[Hashable] | None = None
    centers: Iterable[Hashable] | None = None

    def solve(self, data: Any) -> Result | Curve:
        start, report = time.perf_counter(), Reporter(self.progress, self.verbose)
        is_read = isinstance(data, Dataset) and data._reading["weight_column"] is not None
        question = self._question(is_read or self.measuring.weights is not None)
        limit = _options.optional_amount("time_limit", self.time_limit)
        source = Source.of(data, self.measuring)
        self._restrict_singletons(question, source)
        left = None if limit is None else max(limit - (time.perf_counter() - start), 0.0)
        found = source.run(
            lambda job: _native.solve(source, question, left, job), self.threads, report
        )
        Terms(is_reading=isinstance(data, Dataset)).warn(found["notes"])
        if source.function is not None:
            source.function.warn_if_similarity()
        advice = tuple(Terms().spell(message) for message in found["advice"])
        results = [Result._of(clustering, source, advice) for clustering in found["clusterings"]]
        last = results[-1]
        report(Progress(found["seconds"], last.k, last.cost, last.lower_bound), is_last=True)
        return Curve(results) if isinstance(self.k, range) else last

    def _question(self, is_weighted: bool) -> Question:
        outliers = self.outliers
        if isinstance(outliers, numbers.Real) and not isinstance(outliers, numbers.Integral):
            if not is_weighted:
                raise TypeError(f"outliers must be a count or a share like '1%', not {outliers}")
            outliers = repr(_options.amount("outliers", outliers))
        if not isinstance(outliers, str):
            outliers = str(_options.count("outliers", outliers, 0))
        cap_name = "max_radius" if self.objective == "radii" else "max_diameter"
        cap = _options.optional_amount(cap_name, self.cap)
        return {
            "objective": self.objective,
            "ks": self._ks(),
            "fewest": isinstance(self.k, str),
            "minimize": _options.text("minimize", self.minimize),
            "power": _options.amount("power", self.power),
            "cluster_cost": _options.amount("cluster_cost", self.cluster_cost),
            "outliers": outliers,
            "assign_outliers": _options.flag("assign_outliers", self.assign_outliers),
            "cap": None if cap == math.inf else cap,
            "min_similarity": _options.optional_real("min_similarity", self.min_similarity),
            "free_centers": _options.flag("free_centers", self.free_centers),
            "apart": _options.flag("apart", self.apart),
            "lists_existing": self.measuring.existing is not None,
            "method": _options.text("method", self.method),
            "epsilon": _options.optional_amount("epsilon", self.epsilon),
            "singletons": None,
            "centers": None,
        }

    def _ks(self) -> tuple[int, int] | None:
        name, k = "the number of clusters", self.k
        least = 1 if self.measuring.existing is None else 0
        if isinstance(k, range):
            if k.step != 1 or not k:
                raise ValueError(f"a range of k must rise in steps of 1, unlike {k}")
            return _options.count(name, k[0], least), _options.count(name, k[-1], least)
        if isinstance(k, str) and k != "fewest":
            raise ValueError(f"{name} must be a whole number or 'fewest', not {k!r}")
        if k is None or isinstance(k, str):
            return None
        count = _options.count(name, k, least)
        return count, count

    def _restrict_singletons(self, question: Question, source: Source) -> None:
        forbids_all = _options.flag("no_singletons", self.no_singletons)
        given = [forbids_all, self.singletons is not None, self.centers is not None]
        if sum(given) > 1:
            raise ValueError("give only one of no_singletons, singletons and centers")
        if forbids_all:
            question["singletons"] = []
        elif self.singletons is not None:
            question["singletons"] = _beside.rows_of(self.singletons, "singletons", source.dataset)
        elif self.centers is not None:
            question["centers"] = _beside.rows_of(self.centers, "centers", source.dataset)
