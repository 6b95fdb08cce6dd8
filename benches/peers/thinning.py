"""Seeded embeddings, fingerprints and near pairs, and the tools that people thin them out with.

`thinning.py generate NAME FILE` writes an input such as `vectors:20000`.
`thinning.py PEER FILE CAP` prints a peer's number of clusters, and its time without the reading.
"""

import json
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]


def vectors(random: np.random.Generator, count: int) -> Array:
    """Ten around each of some standard normal centres, in 384 dimensions."""
    centers = random.standard_normal((count // 10, 384), np.float32)
    noise = 0.3 * random.standard_normal((count, 384), np.float32)
    return np.asarray(centers[random.permutation(count) % len(centers)] + noise, np.float32)


def fingerprints(random: np.random.Generator, count: int) -> Array:
    """Families of about 25. Each member moves up to a quarter of its family's 60 bits."""
    places = random.integers(0, 2048, (count // 25, 60))[random.integers(0, count // 25, count)]
    is_moved = random.random(places.shape) < random.uniform(0, 0.25, (count, 1))
    places[is_moved] = random.integers(0, 2048, is_moved.sum())
    bits = np.zeros((count, 2048), np.uint8)
    np.put_along_axis(bits, places, 1, axis=1)
    return bits


def write_pairs(random: np.random.Generator, count: int, file: Path) -> None:
    """Families of 40 in four hidden dimensions. The 400 nearest pairs of each are listed, with
    identities from about 93 to 100, so a cap of 95 drops some of them."""
    names, (first, second) = random.permutation(count).reshape(-1, 40), np.triu_indices(40, 1)
    with file.open("w") as out:
        for family in names:
            places = random.standard_normal((40, 4))
            distances = np.linalg.norm(places[first] - places[second], axis=1)
            kept = np.argpartition(distances, 400)[:400]
            columns = family[first[kept]], family[second[kept]], 100 - 2.5 * distances[kept]
            rows = zip(*(column.tolist() for column in columns), strict=True)
            out.write("".join(f"g{a}\tg{b}\t{value:.2f}\n" for a, b, value in rows))


def highs(points: Array, cap: float) -> int:
    from scipy.optimize import Bounds, LinearConstraint, milp
    from sklearn.neighbors import radius_neighbors_graph

    near = radius_neighbors_graph(points, cap, metric="cosine", include_self=True, n_jobs=-1)
    ones = np.ones(len(points))
    found = milp(ones, constraints=LinearConstraint(near, 1), integrality=ones, bounds=Bounds(0, 1))
    return int(round(found.fun))


def product(points: Array, _: float) -> int:
    """No clustering: NumPy's products of all pairs in single precision, a band at a time."""
    for start in range(0, len(points), 2048):
        for left in range(start, len(points), 2048):
            points[start : start + 2048] @ points[left : left + 2048].T
    return 0


def butina(prints: list[Any], cap: float) -> int:
    from rdkit import DataStructs
    from rdkit.ML.Cluster import Butina

    distances: list[float] = []
    for at in range(1, len(prints)):
        distances += DataStructs.BulkTanimotoSimilarity(prints[at], prints[:at], True)
    cluster: Callable[..., list[Any]] = Butina.ClusterData
    return len(cluster(distances, len(prints), cap, isDistData=True))


def as_rdkit(bits: Array) -> list[Any]:
    from rdkit import DataStructs

    return [DataStructs.CreateFromBitString((row + ord("0")).tobytes().decode()) for row in bits]


def generate(name: str, file: Path) -> None:
    kind, count = name.split(":")
    random = np.random.default_rng(1)
    if kind == "pairs":
        write_pairs(random, int(count), file)
        return
    with file.open("wb") as out:
        np.save(out, {"vectors": vectors, "fingerprints": fingerprints}[kind](random, int(count)))


def run(peer: str, file: Path, cap: float) -> None:
    import scipy.optimize  # noqa: F401 (imports are not timed)
    import sklearn.neighbors  # noqa: F401

    peers: dict[str, Callable[[Any, float], int]] = {
        "highs": highs,
        "product": product,
        "butina": butina,
    }
    data = as_rdkit(np.load(file)) if peer == "butina" else np.load(file)
    start = time.perf_counter()
    clusters = peers[peer](data, cap)
    print(json.dumps({"clusters": clusters, "seconds": time.perf_counter() - start}))


if __name__ == "__main__":
    if sys.argv[1] == "generate":
        generate(sys.argv[2], Path(sys.argv[3]))
    else:
        run(sys.argv[1], Path(sys.argv[2]), float(sys.argv[3]))
