"""Verifies results, and reads stored ones."""

from collections.abc import Hashable, Iterable
from typing import IO, Any

from . import _native
from ._content import FilePath, bytes_of, name_of
from ._result import Curve, Result
from ._source import Distance, Measuring, Source


def verify(X: Any, result: Result, *, threads: int | None = None) -> float:
    """Measure a clustering again, from the distances alone.

    This checks the clusters, the model's limits and the cost, and not optimality.

    Parameters
    ----------
    X : data
        What was clustered. The metric, the weights, the scores and the sites are those of `result`.
    result : Result
        The clustering.
    threads : int, optional
        As for `radii`.

    Returns
    -------
    float
        The cost, recomputed.

    Raises
    ------
    ValueError
        For the first fault found.
    """
    if not isinstance(result, Result):
        raise TypeError(f"result must be one Result, not a {type(result).__name__}")
    source = Source.of(X, result._source.measuring)
    return source.run(lambda job: _native.verify(source, result._claims(), job), threads)


def load(
    file: FilePath | IO[Any],
    X: Any,
    *,
    metric: str | Distance | None = None,
    weight: Hashable | None = "weight",
    sites: Any = None,
    similarity: float | None = None,
    missing_is_far: bool | None = None,
    require: str | Iterable[str] | None = None,
    weights: Any = None,
    existing: Any = None,
    prefer: Any = None,
) -> Result | Curve:
    """Read the JSON that `Result.save` or the command wrote. Only `verify` can tell if it is true.

    Parameters
    ----------
    file : path or open file
        The JSON.
    X : data
        What was clustered, with the same ids.
    metric, weight, sites, similarity, missing_is_far, require, weights, existing, prefer
        As they were given to `radii` or `diameters`.

    Returns
    -------
    Result or Curve
        A curve if the file holds more than one result.

    Raises
    ------
    ValueError
        If the file contradicts itself, or is about other points.
    """
    content, name = bytes_of(file), name_of(file, "the file")
    measuring = Measuring(
        metric, weight, False, sites, similarity, missing_is_far, weights, existing, prefer, require
    )
    source = Source.of(X, measuring)
    found = source.run(lambda job: _native.load(source, source.names(), content, name, job))
    results = [Result._of(clustering, source) for clustering in found]
    return results[0] if len(results) == 1 else Curve(results)
