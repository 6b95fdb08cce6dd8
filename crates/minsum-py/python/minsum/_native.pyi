from collections.abc import Sequence
from typing import Literal, TypedDict, final, type_check_only

import numpy as np
from _typeshed import StrPath
from numpy.typing import NDArray
from typing_extensions import Self

__all__ = [
    "VERSION",
    "File",
    "InputError",
    "Job",
    "NoClusteringError",
    "assign",
    "load",
    "render",
    "run_command",
    "solve",
    "verify",
]

VERSION: str

class InputError(ValueError): ...
class NoClusteringError(InputError): ...

@type_check_only
class Model(TypedDict):
    power: float
    cluster_cost: float
    outliers: int
    max_extent: float | None
    fewest: bool
    free_centers: bool

@type_check_only
class Question(TypedDict):
    objective: Literal["radii", "diameters"]
    ks: tuple[int, int] | None
    model: Model
    outlier_share: str | None
    method: str
    epsilon: float | None
    time_limit: float | None
    singletons: list[int] | None
    centers: list[int] | None

@type_check_only
class Clustering(TypedDict):
    objective: Literal["radii", "diameters"]
    method: str
    k: int | None
    model: Model
    singletons: list[int] | None
    status: Literal["optimal", "approximate", "stopped"]
    cost: float
    lower_bound: float
    labels: NDArray[np.int64]
    extents: list[float]
    centers: list[int]
    sites: list[int]
    center_coordinates: list[list[float]]
    farthest_pairs: list[list[int]]

@type_check_only
class Solved(TypedDict):
    clusterings: list[Clustering]
    seconds: float

@type_check_only
class Names(TypedDict):
    points: list[str] | None
    sites: list[str] | None
    axes: list[str]

@type_check_only
class Reading(TypedDict):
    format: str | None
    columns: list[str]
    id_column: str | None
    metric: str | None
    header: bool | None
    decimal: str | None
    symmetrize: str | None
    standardize: bool
    drop_incomplete: bool
    unweighted: bool
    largest_component: bool

@type_check_only
class Companion(TypedDict):
    ids: list[str]
    notices: list[str]
    coordinates: list[float] | None

@type_check_only
class Standing(TypedDict):
    elapsed: float
    k: int | None
    cost: float
    lower_bound: float
    measuring: float | None

@type_check_only
class Assignments(TypedDict):
    labels: NDArray[np.int64]
    growth: NDArray[np.float64]

@final
class Job:
    def __new__(cls, threads: int) -> Self: ...
    def abandon(self) -> None: ...
    def progress(self) -> Standing | None: ...

@final
class File:
    def __new__(cls, content: bytes, name: str, reading: Reading, job: Job) -> Self: ...
    def __len__(self) -> int: ...
    def kind(self) -> Literal["points", "matrix", "graph", "site-distances"]: ...
    def description(self) -> str: ...
    def notices(self) -> list[str]: ...
    def ids(self) -> list[str]: ...
    def site_ids(self) -> list[str] | None: ...
    def coordinates(self) -> NDArray[np.float64] | None: ...
    def companion(self, path: StrPath, job: Job) -> Companion: ...

# Each `source` is a `minsum._source.Source`.
def solve(source: object, question: Question, job: Job) -> Solved: ...
def verify(source: object, clustering: Clustering, job: Job) -> float: ...
def assign(
    source: object | None, clustering: Clustering, rows: NDArray[np.float64], job: Job
) -> Assignments: ...
def render(
    source: object,
    names: Names,
    clusterings: Sequence[Clustering],
    form: str,
    is_curve: bool,
    job: Job,
) -> str: ...
def load(source: object, names: Names, content: bytes, name: str, job: Job) -> list[Clustering]: ...
def run_command(arguments: Sequence[str]) -> int: ...
