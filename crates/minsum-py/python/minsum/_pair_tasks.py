"""Lists the near pairs of a Dask array, with a task for each pair of its blocks of rows.

The tasks come in rounds, in each of which every block meets one other. Each round computes its
own blocks, so a worker can drop a block after one task and never collects the whole array.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

import dask
import numpy as np
from dask.graph_manipulation import clone

from ._pair_listing import Listing, Pairs, TooManyPairs
from ._source import Measuring, Source
from ._terms import Terms

# The number of pairs is estimated from so many rows.
_SAMPLE = 8192
# Rounds are handed over together until they have so many tasks, so that few workers wait.
_BATCH = 256


@dataclass(frozen=True)
class _Span:
    """The rows of one block."""

    first: int
    count: int


def pairs_by_tasks(array: Any, listing: Listing) -> tuple[int, Pairs]:
    """The number of points, and their pairs."""
    array = _in_whole_rows(array)
    sizes, limit = array.chunks[0], listing.nearness["max_pairs"]
    listing = replace(listing, threads=1 if listing.threads is None else listing.threads)
    _refuse_by_sample(array, listing)
    found: list[Pairs] = []
    total = 0
    for batch in _batches(array, listing):
        results = dask.compute(*batch)
        found += [pairs for pairs in results if len(pairs.rows) or not found]
        total += sum(len(pairs.rows) for pairs in results)
        if total > limit:
            raise TooManyPairs(total)
    return sum(sizes), Pairs(*map(np.concatenate, zip(*found, strict=True)))


def _in_whole_rows(array: Any) -> Any:
    if array.ndim != 2:
        raise ValueError(f"a Dask array must have a row for each point, not shape {array.shape}")
    if any(map(math.isnan, array.shape)):
        array = array.copy().compute_chunk_sizes()
    if not 0 < len(array) < 2**31:
        raise ValueError(f"there must be from 1 to 2**31 - 1 points, not {len(array)}")
    return array.rechunk({1: -1}, method="tasks")


def _refuse_by_sample(array: Any, listing: Listing) -> None:
    count, limit = len(array), listing.nearness["max_pairs"]
    size = min(_SAMPLE, count // 16)
    if size < 2 or count * (count - 1) // 2 <= limit:
        return
    ids = np.sort(np.random.default_rng(1).choice(count, size, replace=False))
    share = size * (size - 1) / (count * (count - 1))
    # Pairs come in groups, so a sample can hold several times its share by chance.
    allowed = math.ceil(2 * limit * share) + 50
    source = _source(array[ids].compute(), size, listing)
    of_sample = replace(listing, nearness={**listing.nearness, "max_pairs": allowed})
    try:
        of_sample.pairs(source, None, Terms(lambda row: f"row {ids[row]}"))
    except TooManyPairs as refused:
        raise TooManyPairs(refused.args[0] / share) from None


def _batches(array: Any, listing: Listing) -> Iterator[list[Any]]:
    """The first batch has each block by itself, and so finds any fault in the points."""
    starts = np.cumsum((0, *array.chunks[0])).tolist()
    spans = [_Span(first, last - first) for first, last in pairwise(starts)]
    filled = [block for block, span in enumerate(spans) if span.count]
    task, blocks = dask.delayed(_list_blocks), array.to_delayed()[:, 0]
    # As one object, the listing is not searched for tasks each time.
    shared = dask.delayed(listing, traverse=False)
    yield [task(shared, blocks[block], spans[block]) for block in filled]
    batch: list[Any] = []
    for turn in range(len(filled)):
        blocks = clone(array).to_delayed()[:, 0]
        for at, a in enumerate(filled):
            if a < (b := filled[(turn - at) % len(filled)]):
                batch.append(task(shared, blocks[a], spans[a], blocks[b], spans[b]))
        if len(batch) >= _BATCH:
            yield batch
            batch = []
    yield batch


def _list_blocks(
    listing: Listing, rows: Any, span: _Span, columns: Any = None, other_span: _Span | None = None
) -> Pairs:
    others = other_span and _source(columns, other_span.count, listing)
    terms = Terms(lambda row: f"row {span.first + row}")
    pairs = listing.pairs(_source(rows, span.count, listing), others, terms)
    first_column = (other_span or span).first
    return Pairs(pairs.rows + span.first, pairs.columns + first_column, pairs.distances)


def _source(block: Any, count: int, listing: Listing) -> Source:
    if not isinstance(block, np.ndarray):
        raise TypeError(f"the blocks must be NumPy arrays, not {type(block).__name__}")
    if len(block) != count:
        raise ValueError(f"a block has {len(block)} rows, but the array's chunks say {count}")
    return Source.of(block, Measuring(listing.metric))
