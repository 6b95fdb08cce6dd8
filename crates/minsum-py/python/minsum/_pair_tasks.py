"""Lists the near pairs of a Dask array, with a task for each pair of its blocks of rows.

In one graph of all tasks, every block would stay in memory until nearly the end. So Dask gets a
few tasks for each of its threads at a time, and drops their blocks after each such batch.
"""

import math
import sys
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from itertools import combinations, islice, pairwise
from typing import Any

import dask
import numpy as np
from dask.system import CPU_COUNT

from ._pair_listing import Listing, Pairs, TooManyPairs
from ._source import Measuring, Source
from ._terms import Terms

# The number of pairs is estimated from so many rows.
_SAMPLE = 8192
# More would keep more blocks in memory, and with fewer, workers would wait more often.
_TASKS_PER_THREAD = 3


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
    source = _source(listing, array[ids].compute(), size)
    of_sample = replace(listing, nearness={**listing.nearness, "max_pairs": allowed})
    try:
        of_sample.pairs(source, None, Terms(lambda row: f"row {ids[row]}"))
    except TooManyPairs as refused:
        raise TooManyPairs(refused.args[0] / share) from None


def _batches(array: Any, listing: Listing) -> Iterator[list[Any]]:
    """Each block comes by itself first, which finds any fault in the points."""
    starts = np.cumsum((0, *array.chunks[0])).tolist()
    spans = [_Span(first, last - first) for first, last in pairwise(starts)]
    blocks = array.to_delayed()[:, 0]

    def task(numbers: tuple[int, ...]) -> Any:
        work = partial(_list_blocks, listing, [spans[number] for number in numbers])
        return dask.delayed(work, pure=False)(*blocks[list(numbers)])

    filled = [number for number, span in enumerate(spans) if span.count]
    # The tasks of a batch then take about equally long.
    filled.sort(key=lambda number: -spans[number].count)
    for size in (1, 2):
        tasks = map(task, combinations(filled, size))
        while batch := list(islice(tasks, _TASKS_PER_THREAD * _thread_count())):
            yield batch


def _thread_count() -> int:
    """The number of tasks that the current scheduler can run at once."""
    if distributed := sys.modules.get("distributed"):
        with suppress(ValueError):  # There is no client.
            return max(1, int(sum(distributed.get_client().nthreads().values())))
    return int(dask.config.get("num_workers", None) or CPU_COUNT)


def _list_blocks(listing: Listing, spans: list[_Span], *blocks: Any) -> Pairs:
    """The pairs within one block, or between two."""
    rows, *others = map(partial(_source, listing), blocks, [span.count for span in spans])
    terms = Terms(lambda row: f"row {spans[0].first + row}")
    pairs = listing.pairs(rows, others[0] if others else None, terms)
    return Pairs(pairs.rows + spans[0].first, pairs.columns + spans[-1].first, pairs.distances)


def _source(listing: Listing, block: Any, count: int) -> Source:
    if not isinstance(block, np.ndarray):
        raise TypeError(f"the blocks must be NumPy arrays, not {type(block).__name__}")
    if len(block) != count:
        raise ValueError(f"a block has {len(block)} rows, but the array's chunks say {count}")
    return Source.of(block, Measuring(listing.metric))
