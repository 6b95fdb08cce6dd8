"""Defines what solving returns: a `Result`, or a `Curve` of them."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal, overload

import numpy as np
from numpy.typing import NDArray

from . import _assign, _native, _values
from ._arrays import Floats, Indices, objects
from ._source import Source
from ._writing import Writable

if TYPE_CHECKING:
    from ._native import Clustering
    from ._native import _Results as Results


@dataclass(frozen=True, eq=False, repr=False)
class Result(Writable):
    """A clustering, with its cost and what is proven about it.

    Clusters are numbered from 0 by falling size. Points are given by their `ids`. A result refers
    to its input without copying it, so do not change that while the result is in use.

    Attributes
    ----------
    labels : ndarray of int
        The cluster of each point, in the input's order, or -1 for an outlier.
    cost : float
        The sum over the clusters of ``cluster_cost + extent ** power``, or for ``k="fewest"``
        their number, or what `minimize` names: the largest extent, or the number or the weight of
        the outliers.
    lower_bound : float
        No clustering costs less, to a relative 1e-9.
    status : {"optimal", "approximate", "stopped"}
        Whether the cost is proven least, is within `epsilon` or the method's factor of that, or
        is only the best that was found in time.
    extents : ndarray of float
        The radius or the diameter of each cluster.
    objective : {"radii", "diameters"}
        What was summed.
    method : str
        The method that ran.
    k : int or None
        How many clusters were allowed, or None for any number.
    """

    labels: Indices
    cost: float
    lower_bound: float
    status: Literal["optimal", "approximate", "stopped"]
    extents: Floats
    objective: Literal["radii", "diameters"]
    method: str
    k: int | None
    _found: Clustering
    _source: Source
    # What to try next, which only estimators warn of.
    _advice: tuple[str, ...] = ()

    @classmethod
    def _of(cls, found: Clustering, source: Source, advice: tuple[str, ...] = ()) -> Result:
        return cls(
            labels=found["labels"],
            cost=found["cost"],
            lower_bound=found["lower_bound"],
            status=found["status"],
            extents=np.array(found["extents"]),
            objective=found["objective"],
            method=found["method"],
            k=found["k"],
            _found=found,
            _source=source,
            _advice=advice,
        )

    @property
    def gap(self) -> float:
        """The share of the cost that is not proven necessary, from 0 to 1."""
        return (self.cost - self.lower_bound) / self.cost if self.cost > 0 else 0.0

    @property
    def n_clusters(self) -> int:
        """The number of clusters, which may be below `k`."""
        return len(self.extents)

    @property
    def ids(self) -> NDArray[Any]:
        """Each point's name: its node, its label in a frame's index, its id in a file, or else
        its row number from 0."""
        return self._source.named(np.arange(len(self.labels)))

    @property
    def clusters(self) -> list[list[Any]]:
        """The ids in each cluster."""
        order = np.argsort(self.labels, kind="stable")
        starts = np.searchsorted(self.labels[order], np.arange(self.n_clusters))
        return [part.tolist() for part in np.split(self._source.named(order), starts)[1:]]

    @property
    def outliers(self) -> NDArray[Any]:
        """The ids of the points in no cluster."""
        return self._source.named(np.flatnonzero(self.labels < 0))

    @property
    def nearest_labels(self) -> Indices | None:
        """With `assign_outliers`, the labels with the nearest cluster for each outlier: the one
        with the nearest centre, or whose diameter it widens least."""
        return self._found.get("nearest_labels")

    @property
    def centers(self) -> NDArray[Any] | None:
        """For radii, the id of each cluster's central point or site, or the coordinates of a free
        centre. None for diameters. If an existing centre has the id of a new one, as row numbers
        may, the existing ones are named ``"existing 0"`` and so on."""
        if self._found["model"]["free_centers"]:
            return self.center_coordinates
        source, found = self._source, self._found
        if self.objective != "radii":
            return None
        if source.site_ids is not None:
            new = source.site_ids[np.array(found["sites"], np.int64)]
        else:
            new = source.named(np.array(found["centers"], np.int64))
        if source.existing is None:
            return new
        old = source.existing.ids.tolist()
        used = {old[at] for at in found["existing"] if at is not None}
        if source.existing.rows is None and not used.isdisjoint(new.tolist()):
            old = [f"existing {label}" for label in old]
        return objects(self._for_each_cluster(new.tolist(), old))

    def _for_each_cluster(self, new: list[Any], old: list[Any]) -> list[Any]:
        """From a value for each new cluster, and one for each existing centre."""
        others = iter(new)
        return [next(others) if at is None else old[at] for at in self._found["existing"]]

    @property
    def is_existing(self) -> NDArray[np.bool_]:
        """For each cluster, whether its centre is one of `existing`."""
        centers = self._found.get("existing", [None] * self.n_clusters)
        return np.array([center is not None for center in centers], bool)

    @property
    def weights(self) -> Floats | None:
        """The weight of each cluster, if the points have weights."""
        return None if self.outlier_weight is None else np.array(self._found["weights"])

    @property
    def outlier_weight(self) -> float | None:
        """The weight of the outliers, if the points have weights."""
        return self._found.get("outlier_weight")

    @property
    def center_indices(self) -> Indices | None:
        """The row number of each centre, if the new centres are among the points. An existing
        centre that is none of the points has -1."""
        source, rows = self._source, self._found["centers"]
        new_count = self.n_clusters - int(self.is_existing.sum())
        if self.objective != "radii" or len(rows) != new_count:
            return None
        if source.existing is None:
            return np.array(rows, np.int64)
        if source.dataset.kind == "site-distances":
            return None
        old = source.existing.rows_in(source.dataset)
        return np.array(self._for_each_cluster(rows, old), np.int64)

    @property
    def center_coordinates(self) -> Floats | None:
        """For radii on points with coordinates, a row for each centre. None for unfolded
        fingerprints."""
        source, found = self._source, self._found
        if self.objective != "radii" or source.dataset.kind != "points":
            return None
        if source.dataset._used_columns is not None:
            return None
        centers = found["center_coordinates"]
        if isinstance(centers, list):
            centers = np.array(centers) if centers else None
        if centers is None:
            centers = source.run(lambda job: _native.center_coordinates(source, found, job))
        if centers is None:
            return None
        coordinates = _values.doubles(centers)
        is_kept = coordinates is found["center_coordinates"]
        return source.dataset._as_laid_out(coordinates.copy() if is_kept else coordinates)

    @property
    def farthest_pairs(self) -> NDArray[Any] | None:
        """For diameters, the ids of two members of each cluster that are farthest apart."""
        pairs = np.array(self._found["farthest_pairs"], np.int64).reshape(-1, 2)
        return self._source.named(pairs) if self.objective == "diameters" else None

    def to_dict(self) -> dict[Hashable, int]:
        """The label of each id, as ``networkx.set_node_attributes`` takes them."""
        return dict(zip(self.ids.tolist(), self.labels.tolist(), strict=True))

    def assign(self, X: Any, *, threads: int | None = None) -> _assign.Assignment:
        """Find the cluster whose cost each new point raises least. The clustering stays as it is.

        Parameters
        ----------
        X : array-like, data frame, graph or path
            New points in the input's form: coordinates, items for a callable metric, or a row of
            site distances each. For a matrix or a graph, a row of distances to all clustered
            points each; a sparse row has a new node's edges. A NetworkX graph must hold the old
            nodes too, and gets a label for each of its nodes.
        threads : int, optional
            As for `radii`.

        Returns
        -------
        Assignment
        """
        return _assign.assign(self._source, self._claims(), X, threads)

    def _claims(self) -> Clustering:
        """The clustering as the attributes stand now, so that `verify` sees what was changed."""
        return {
            **self._found,
            "labels": np.ascontiguousarray(self.labels, np.int64),
            "extents": np.asarray(self.extents).tolist(),
            "cost": self.cost,
            "lower_bound": self.lower_bound,
            "status": self.status,
            "k": self.k,
        }

    def _written(self) -> tuple[Source, Results]:
        return self._source, ([self._claims()], False)

    def __repr__(self) -> str:
        # A radius is shown in full, since a rounded one might not hold its clusters as a cap.
        is_extent = self._found["model"].get("minimize") == "largest"
        cost = repr(self.cost) if is_extent else f"{self.cost:g}"
        return (
            f"<minsum.Result: {self.objective}, n_clusters={self.n_clusters}, cost={cost}, "
            f"lower_bound={self.lower_bound:g}, status={self.status!r}>"
        )


class Curve(Writable, Sequence[Result]):
    """A `Result` for each k of a range, in order."""

    def __init__(self, results: Iterable[Result]) -> None:
        self._results = tuple(results)

    @property
    def ks(self) -> Indices:
        """The k of each result."""
        return np.array([result.k for result in self], np.int64)

    @property
    def costs(self) -> Floats:
        """The cost of each result."""
        return np.array([result.cost for result in self])

    def at(self, k: int) -> Result:
        """The result for this k."""
        for result in self:
            if result.k == k:
                return result
        raise ValueError(f"there is no result for k = {k!r}")

    @overload
    def __getitem__(self, index: int) -> Result: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[Result]: ...
    def __getitem__(self, index: int | slice) -> Result | Sequence[Result]:
        return self._results[index]

    def __len__(self) -> int:
        return len(self._results)

    def _written(self) -> tuple[Source, Results]:
        return self[0]._source, ([result._claims() for result in self], True)

    def __repr__(self) -> str:
        return f"<minsum.Curve: {self[0].objective}, k from {self[0].k} to {self[-1].k}>"
