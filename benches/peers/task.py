"""What a peer is asked, and what it answers."""

import time
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from scipy.spatial.distance import pdist, squareform

Floats = NDArray[np.float64]
Labels = NDArray[np.int64]


@dataclass
class Task:
    objective: str
    table: Floats
    is_matrix: bool
    k: int
    """0 asks for the fewest clusters within the cap."""
    power: float
    cap: float
    seconds: float
    free_centers: bool = False

    @cached_property
    def distances(self) -> Floats:
        square: Floats = self.table if self.is_matrix else squareform(pdist(self.table))
        return square

    def cost(self, labels: Labels, centers: Floats | None) -> float | None:
        """None if the clustering breaks a rule. Without `centers`, each is the best member."""
        extents = []
        for label in np.unique(labels):
            members = np.flatnonzero(labels == label)
            if centers is not None:
                extents.append(np.linalg.norm(self.table[members] - centers[label], axis=1).max())
                continue
            reach = self.distances[np.ix_(members, members)].max(axis=1)
            extents.append(reach.min() if self.objective == "radii" else reach.max())
        if labels.min() < 0 or max(extents) > self.cap or 0 < self.k < len(extents):
            return None
        return float(np.sum(np.array(extents) ** self.power)) if self.k else len(extents)


@dataclass
class Answer:
    labels: Labels | None
    seconds: float
    optimal: bool = False
    lower_bound: float = 0.0
    centers: Floats | None = None


class Stopwatch:
    """The lesser of wall time and processor time, so that a busy machine costs a peer little."""

    def __init__(self) -> None:
        self.wall, self.processor = time.perf_counter(), time.process_time()

    def read(self) -> float:
        return min(time.perf_counter() - self.wall, time.process_time() - self.processor)
