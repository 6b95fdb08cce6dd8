"""The pairs of points within a cap, as a sparse array for the solvers."""

from __future__ import annotations

import sys
from typing import Any

import numpy as np

from . import _options
from ._pair_listing import Listing, TooManyPairs
from ._source import Measuring, Source


def near_pairs(
    X: Any,
    *,
    metric: str | None = None,
    max_distance: float | None = None,
    min_similarity: float | None = None,
    max_pairs: int = 100_000_000,
    threads: int | None = None,
) -> Any:
    """List every pair of points within a distance, exactly. It needs SciPy.

    With ``missing_is_far=True``, the solvers give the same cost on the result as on `X`, for this
    cap and any tighter one. So one listing serves many questions. They can differ only over a
    distance that misses a cap by less than the rounding that some other distance carries.

    Parameters
    ----------
    X : array, frame, fingerprints, Dataset or Dask array
        Points, as for `radii`. For a Dask array, each pair of its blocks of rows is a task of the
        current scheduler. Each block is computed many times, so store or persist one that
        is costly or can come out differently.
    metric : str, optional
        A named metric, as for `radii`.
    max_distance : float, optional
        The largest distance to list.
    min_similarity : float, optional
        In its place, the least cosine or Jaccard similarity. The result still holds distances,
        which are 1 less the similarities.
    max_pairs : int
        More pairs than this are refused: at once if a sample shows it, and else when they are
        found.
    threads : int, optional
        The number of threads. The default is one on each core, or one for each task of Dask.

    Returns
    -------
    scipy.sparse.csr_array
        Square and symmetric, without a diagonal. Two equal points have a stored 0.

    Raises
    ------
    InputError
        If the points are not valid, or the pairs are too many.

    Examples
    --------
    >>> import minsum
    >>> pairs = minsum.near_pairs([[0, 0], [0, 1], [0, 2], [9, 0]], max_distance=1.5)
    >>> pairs.nnz
    4
    >>> minsum.radii(pairs, "fewest", max_radius=1.5, missing_is_far=True).centers.tolist()
    [1, 3]
    """
    try:
        from scipy.sparse import csr_array
    except ImportError as error:
        raise ImportError("near_pairs needs SciPy: pip install scipy") from error
    if (max_distance is None) == (min_similarity is None):
        raise TypeError("give either max_distance or min_similarity")
    listing = Listing(
        _options.optional_text("metric", metric),
        {
            "max_distance": _options.optional_amount("max_distance", max_distance),
            "min_similarity": _options.optional_real("min_similarity", min_similarity),
            "max_pairs": _options.count("max_pairs", max_pairs, 0),
        },
        threads,
    )
    try:
        if isinstance(X, getattr(sys.modules.get("dask.array"), "Array", ())):
            from ._pair_tasks import pairs_by_tasks

            count, (rows, columns, distances) = pairs_by_tasks(X, listing)
        else:
            source = Source.of(X, Measuring(metric))
            count, (rows, columns, distances) = len(source.dataset), listing.pairs(source, None)
    except TooManyPairs as refused:
        raise listing.refusal(*refused.args) from None
    # Adding the transpose would drop the stored zeros.
    ends = np.concatenate([rows, columns]), np.concatenate([columns, rows])
    return csr_array((np.tile(distances, 2), ends), shape=(count, count))
