"""Seeded inputs for covering, and the tools that people use on such data.

`covers.py generate NAME FILE` writes an input such as `vectors:20000`.
`covers.py PEER FILE [CAP] [K]` prints a peer's cost, and its time without the reading.
"""

import bisect
import importlib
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


def write_topics(random: np.random.Generator, count: int, width: int, file: Path) -> None:
    """Like embeddings: 200 groups that overlap in 16 hidden dimensions, bent into many, with noise.
    The spectrum falls. They are written in pieces, so that millions need little memory."""
    centers, bending = random.standard_normal((200, 16)), random.standard_normal((16, width)) / 4
    vectors = np.lib.format.open_memmap(file, "w+", np.float32, (count, width))
    for piece in np.array_split(vectors, count // 50_000 + 1):
        hidden = random.normal(centers[random.integers(200, size=len(piece))], 0.7)
        piece[:] = random.normal(np.tanh(hidden @ bending), 0.1)


def fingerprints(random: np.random.Generator, count: int) -> Array:
    """Families of about 25. Each member moves up to a quarter of its family's 60 bits."""
    places = random.integers(0, 2048, (count // 25, 60))[random.integers(0, count // 25, count)]
    is_moved = random.random(places.shape) < random.uniform(0, 0.25, (count, 1))
    places[is_moved] = random.integers(0, 2048, is_moved.sum())
    bits = np.zeros((count, 2048), np.uint8)
    np.put_along_axis(bits, places, 1, axis=1)
    return bits


def write_fps(bits: Array, file: Path) -> None:
    packed = np.packbits(bits, axis=1, bitorder="little")
    rows = (f"{row.tobytes().hex()}\tm{number}\n" for number, row in enumerate(packed))
    file.write_text(f"#FPS1\n#num_bits={bits.shape[1]}\n" + "".join(rows))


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


def write_homes(random: np.random.Generator, count: int, file: Path, is_weighted: bool) -> None:
    """Uniform in the unit square."""
    columns = [random.random(count), random.random(count), random.integers(1, 200, count)]
    heading = "x,y,population" if is_weighted else "x,y"
    table = np.column_stack(columns[: 2 + is_weighted])
    np.savetxt(file, table, "%.6g", ",", header=heading, comments="")


def write_labelled(name: str, file: Path) -> None:
    """One of scikit-learn's sets, standardised unless its columns share a unit."""
    from sklearn import datasets

    points, labels = getattr(datasets, "load_" + name.replace("wdbc", "breast_cancer"))(
        return_X_y=True
    )
    points = points if name == "digits" else (points - points.mean(0)) / points.std(0)
    rows = [[f"v{axis}" for axis in range(points.shape[1])] + ["group"]]
    rows += [[*map(str, row), f"g{label}"] for row, label in zip(points, labels, strict=True)]
    file.write_text("".join(",".join(row) + "\n" for row in rows))


def distances(table: Array) -> Array:
    """Between the rows of a table of places, in kilometres if they are on the globe."""
    from sklearn.metrics.pairwise import euclidean_distances, haversine_distances

    names = table.dtype.names or ()
    places = np.column_stack([table[name] for name in names[:2]])
    if names[0] == "x":
        return np.asarray(euclidean_distances(places))
    return np.asarray(6371.0088 * haversine_distances(np.radians(places)))


def highs_coverage(table: Array, cap: float, k: float) -> float:
    """A variable for each centre, and one for each point that says it is left out."""
    from scipy.optimize import Bounds, LinearConstraint, milp
    from scipy.sparse import csr_array, eye_array, hstack

    near, people = csr_array(distances(table) <= cap).astype(float), table["population"]
    is_center = np.repeat([1.0, 0.0], len(people))
    rules = [
        LinearConstraint(hstack([near, eye_array(len(people))]), lb=1),
        LinearConstraint(is_center, ub=k),
    ]
    costs = np.concatenate([np.zeros(len(people)), people])
    found = milp(
        costs,
        constraints=rules,
        integrality=is_center,
        bounds=Bounds(0, 1),
        options={"mip_rel_gap": 0},
    )
    return float(people[near @ found.x[: len(people)] < 0.5].sum())


def highs_bisection(points: Array, k: float) -> float:
    from scipy.optimize import Bounds, LinearConstraint, milp
    from scipy.sparse import csr_array
    from scipy.spatial.distance import cdist

    apart, ones = cdist(points, points), np.ones(len(points))
    nearest = apart[0]
    for _ in range(int(k) - 1):
        nearest = np.minimum(nearest, apart[nearest.argmax()])
    radii = np.unique(apart[(apart >= nearest.max() / 2) & (apart <= nearest.max())])

    def is_enough(radius: float) -> bool:
        rules = [
            LinearConstraint(csr_array(apart <= radius).astype(float), 1),
            LinearConstraint(ones, ub=k),
        ]
        return bool(
            milp(
                ones,
                constraints=rules,
                integrality=ones,
                bounds=Bounds(0, 1),
                options={"mip_rel_gap": 1},
            ).success
        )

    return float(radii[bisect.bisect_left(radii.tolist(), True, key=is_enough)])


def spopt(table: Array, cap: float, k: float) -> float:
    import pulp
    from spopt.locate import MCLP

    costs, people = distances(table), table["population"]
    model = MCLP.from_cost_matrix(costs, people, cap, int(k)).solve(
        pulp.PULP_CBC_CMD(msg=False), results=False
    )
    is_open = np.array([variable.value() > 0.5 for variable in model.fac_vars])
    return float(people[(costs[:, is_open] > cap).all(axis=1)].sum())


def highs(points: Array, cap: float) -> int:
    from scipy.optimize import Bounds, LinearConstraint, milp
    from sklearn.neighbors import radius_neighbors_graph

    near = radius_neighbors_graph(points, cap, metric="cosine", include_self=True, n_jobs=-1)
    ones = np.ones(len(points))
    found = milp(ones, constraints=LinearConstraint(near, 1), integrality=ones, bounds=Bounds(0, 1))
    return int(round(found.fun))


def highs_apart(points: Array, cap: float) -> int:
    """Set cover, with a row for each near pair that allows only one of the two."""
    from scipy.optimize import Bounds, LinearConstraint, milp
    from scipy.sparse import eye_array, triu

    near, ones = near_by_products(points, cap), np.ones(len(points))
    pairs, each = triu(near, 1), eye_array(len(points), format="csr")
    rules = [LinearConstraint(near, 1), LinearConstraint(each[pairs.row] + each[pairs.col], ub=1)]
    options = {"mip_rel_gap": 0, "time_limit": 60}
    found = milp(ones, constraints=rules, integrality=ones, bounds=Bounds(0, 1), options=options)
    return int(round(found.fun))


def near_by_products(points: Array, cap: float) -> Any:
    """A 1 for each pair within a cosine distance, from the products of the upper triangle."""
    from scipy.sparse import csr_array

    unit, found = points / np.linalg.norm(points, axis=1, keepdims=True), []
    for start in range(0, len(unit), 1024):
        found.append(start + np.argwhere(unit[start : start + 1024] @ unit[start:].T >= 1 - cap))
    rows, columns = np.concatenate(found).T
    upper = csr_array((np.ones(len(rows)), (rows, columns)), shape=(len(unit), len(unit)))
    return upper.maximum(upper.T)


def product(points: Array, _: float) -> int:
    """No clustering: NumPy's products of all pairs in single precision, a band at a time."""
    for start in range(0, len(points), 2048):
        for left in range(start, len(points), 2048):
            points[start : start + 2048] @ points[left : left + 2048].T
    return 0


def butina(prints: list[Any], cap: float) -> int:
    from rdkit import DataStructs
    from rdkit.ML.Cluster import Butina

    apart: list[float] = []
    for at in range(1, len(prints)):
        apart += DataStructs.BulkTanimotoSimilarity(prints[at], prints[:at], True)
    cluster: Callable[..., list[Any]] = Butina.ClusterData
    return len(cluster(apart, len(prints), cap, isDistData=True))


def as_rdkit(bits: Array) -> list[Any]:
    from rdkit import DataStructs

    return [DataStructs.CreateFromBitString((row + ord("0")).tobytes().decode()) for row in bits]


def generate(name: str, file: Path) -> None:
    kind, count, *width = name.split(":")
    random = np.random.default_rng(1)
    if kind == "sklearn":
        write_labelled(count, file)
        return
    if kind == "topics":
        write_topics(random, int(count), int(*width), file)
        return
    if kind == "fps":
        write_fps(fingerprints(random, int(count)), file)
        return
    if kind == "pairs":
        write_pairs(random, int(count), file)
        return
    if kind in ("homes", "posts"):
        write_homes(np.random.default_rng(1 + (kind == "posts")), int(count), file, kind == "homes")
        return
    with file.open("wb") as out:
        np.save(out, {"vectors": vectors, "fingerprints": fingerprints}[kind](random, int(count)))


def read(file: Path) -> Array:
    if file.suffix == ".tsp":
        rows = file.read_text().split("NODE_COORD_SECTION")[1].split("EOF")[0]
        return np.array(rows.split(), float).reshape(-1, 3)[:, 1:]
    return np.asarray(
        np.load(file) if file.suffix == ".npy" else np.genfromtxt(file, delimiter=",", names=True)
    )


def run(peer: str, file: Path, numbers: list[float]) -> None:
    peers: dict[str, Callable[..., float]] = {
        "highs": highs,
        "highs-apart": highs_apart,
        "product": product,
        "butina": butina,
        "highs-coverage": highs_coverage,
        "highs-bisection": highs_bisection,
        "spopt": spopt,
    }
    # Imports are not timed.
    for module in ["scipy.optimize", "sklearn.neighbors"] + ["spopt.locate"] * (peer == "spopt"):
        importlib.import_module(module)
    data: Any = read(file)
    data = as_rdkit(data) if peer == "butina" else data
    start = time.perf_counter()
    cost = peers[peer](data, *numbers)
    print(json.dumps({"cost": cost, "seconds": time.perf_counter() - start}))


if __name__ == "__main__":
    if sys.argv[1] == "generate":
        generate(sys.argv[2], Path(sys.argv[3]))
    else:
        run(sys.argv[1], Path(sys.argv[2]), list(map(float, sys.argv[3:])))
