"""Lists the near pairs of one block of points, or between two, in this process."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._arrays import Floats
from ._native import InputError
from ._source import Source
from ._terms import Terms

if TYPE_CHECKING:
    from ._native import Nearness


class Pairs(NamedTuple):
    rows: NDArray[np.uint32]
    columns: NDArray[np.uint32]
    distances: Floats


class TooManyPairs(Exception):
    """It holds about how many there are."""


@dataclass(frozen=True)
class Listing:
    metric: str | None
    nearness: Nearness
    threads: int | None

    def pairs(self, rows: Source, columns: Source | None, terms: Terms | None = None) -> Pairs:
        """Without `columns`, each pair of two rows stands once."""
        listed = rows.run(
            lambda job: _native.near_pairs(rows, columns, self.nearness, job),
            self.threads,
            terms=terms,
        )
        if isinstance(listed, float):
            raise TooManyPairs(listed)
        return Pairs(*listed)

    def refusal(self, count: float) -> InputError:
        return InputError(
            f"about {count:,.0f} pairs or more are that near, and max_pairs is "
            f"{self.nearness['max_pairs']:,}; give a tighter threshold, or raise max_pairs if "
            "there is memory for 80 bytes each"
        )
