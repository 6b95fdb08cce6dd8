"""Checks the options of a call, and runs it."""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

from . import _native, _options
from ._inputs import source_of
from ._jobs import Progress, Reporter
from ._result import Curve, Result
from ._source import Measuring, Source

if TYPE_CHECKING:
    from ._native import Model, Question

OneK = int | Literal["fewest"] | None


@dataclass(frozen=True, kw_only=True)
class Call:
    """The options of `radii` or `diameters`, unchecked."""

    objective: Literal["radii", "diameters"]
    k: OneK | range
    measuring: Measuring
    power: float
    cluster_cost: float
    outliers: int | str
    cap: float | None
    method: str
    epsilon: float | None
    time_limit: float | None
    threads: int | None
    progress: Callable[[Progress], object] | None
    verbose: bool | int
    free_centers: bool = False
    no_singletons: bool = False
    singletons: Iterable[Hashable] | None = None
    centers: Iterable[Hashable] | None = None

    def solve(self, data: Any) -> Result | Curve:
        start, report = time.perf_counter(), Reporter(self.progress, self.verbose)
        question = self._question()
        source = source_of(data, self.measuring)
        self._restrict_singletons(question, source)
        if question["time_limit"] is not None:
            spent = time.perf_counter() - start
            question["time_limit"] = max(question["time_limit"] - spent, 0.0)
        found = source.run(lambda job: _native.solve(source, question, job), self.threads, report)
        results = [Result._of(clustering, source) for clustering in found["clusterings"]]
        last = results[-1]
        report(Progress(found["seconds"], last.k, last.cost, last.lower_bound), is_last=True)
        return Curve(results) if isinstance(self.k, range) else last

    def _question(self) -> Question:
        model = self._model()
        return {
            "objective": self.objective,
            "ks": self._ks(model),
            "model": model,
            "outlier_share": self.outliers if isinstance(self.outliers, str) else None,
            "method": _options.text("method", self.method),
            "epsilon": _options.optional_amount("epsilon", self.epsilon),
            "time_limit": _options.optional_amount("time_limit", self.time_limit),
            "singletons": None,
            "centers": None,
        }

    @property
    def _cap_name(self) -> str:
        return "max_radius" if self.objective == "radii" else "max_diameter"

    def _model(self) -> Model:
        if isinstance(self.outliers, float):
            raise TypeError(f"outliers must be a count or a share like '1%', not {self.outliers}")
        is_share = isinstance(self.outliers, str)
        cap = _options.optional_amount(self._cap_name, self.cap)
        return {
            "power": _options.amount("power", self.power),
            "cluster_cost": _options.amount("cluster_cost", self.cluster_cost),
            "outliers": 0 if is_share else _options.count("outliers", self.outliers, 0),
            "max_extent": None if cap == math.inf else cap,
            "fewest": isinstance(self.k, str),
            "free_centers": _options.flag("free_centers", self.free_centers),
        }

    def _ks(self, model: Model) -> tuple[int, int] | None:
        name, k = "the number of clusters", self.k
        if isinstance(k, range):
            if k.step != 1 or not k:
                raise ValueError(f"a range of k must rise in steps of 1, unlike {k}")
            return _options.count(name, k[0], 1), _options.count(name, k[-1], 1)
        if isinstance(k, str):
            if k != "fewest":
                raise ValueError(f"{name} must be a whole number or 'fewest', not {k!r}")
            if model["max_extent"] is None:
                raise ValueError(f"'fewest' needs a cap; give {self._cap_name}")
            return None
        if k is None:
            if model["cluster_cost"] == 0:
                raise ValueError(
                    f"{name} is needed unless cluster_cost is above 0; give a whole number, or "
                    f"'fewest' with {self._cap_name}"
                )
            return None
        count = _options.count(name, k, 1)
        return count, count

    def _restrict_singletons(self, question: Question, source: Source) -> None:
        forbids_all = _options.flag("no_singletons", self.no_singletons)
        given = [forbids_all, self.singletons is not None, self.centers is not None]
        if sum(given) > 1:
            raise ValueError("give only one of no_singletons, singletons and centers")
        if any(given) and source.site_ids is not None:
            raise ValueError("sites do not go with no_singletons, singletons or centers")
        if forbids_all:
            question["singletons"] = []
        elif self.singletons is not None:
            question["singletons"] = source.rows_of("singletons", self.singletons)
        elif self.centers is not None:
            question["centers"] = source.rows_of("centers", self.centers)
