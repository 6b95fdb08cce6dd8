"""`two_workers.py FILE SIMILARITY` times `minsum.near_pairs` in one process and on Dask.

Both times include reading the file, but not starting Python or the workers.
"""

import json
import sys
import time
from pathlib import Path
from typing import Any

import dask
import dask.array as da
import minsum
import numpy as np
from distributed import Client, LocalCluster

BLOCK_ROWS = 50_000


def rows_of(file: Path, first: int) -> Any:
    return np.array(np.load(file, mmap_mode="r")[first : first + BLOCK_ROWS])


def lazily(file: Path) -> Any:
    whole = np.load(file, mmap_mode="r")
    blocks = [
        da.from_delayed(
            dask.delayed(rows_of)(file, first), whole[first : first + BLOCK_ROWS].shape, whole.dtype
        )
        for first in range(0, len(whole), BLOCK_ROWS)
    ]
    return da.concatenate(blocks)


def timed(points: Any, similarity: float, threads: int) -> tuple[Any, float]:
    start = time.perf_counter()
    pairs = minsum.near_pairs(points, metric="cosine", min_similarity=similarity, threads=threads)
    return pairs, time.perf_counter() - start


def main(file: Path, similarity: float) -> None:
    expected, one_process = timed(np.load(file, mmap_mode="r"), similarity, 2)
    cluster = LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
    )
    with cluster, Client(cluster):
        found, two_workers = timed(lazily(file), similarity, 1)
    if found.nnz != expected.nnz or (found != expected).nnz:
        sys.exit("the workers have listed other pairs")
    pairs = found.nnz // 2
    print(json.dumps({"pairs": pairs, "one_process": one_process, "two_workers": two_workers}))


if __name__ == "__main__":
    main(Path(sys.argv[1]), float(sys.argv[2]))
