from collections.abc import Sequence
from typing import Literal, TypeAlias, TypedDict, final, type_check_only

import numpy as np
from _typeshed import StrPath
from numpy.typing import NDArray
from typing_extensions import NotRequired, Self

from ._values import Values

__all__ = [
    "VERSION",
    "Fault",
    "Input",
    "InputError",
    "Job",
    "NoClusteringError",
    "assign",
    "center_coordinates",
    "load",
    "near_pairs",
    "render",
    "run_command",
    "save",
    "solve",
    "verify",
]

VERSION: str

# Text, options with their values, and places.
_Message: TypeAlias = list[str | list[tuple[str, str | None]] | tuple[str, int]]
# With whether they are a curve.
_Results: TypeAlias = tuple[Sequence[Clustering], bool]

class Fault(Exception): ...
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
    minimize: NotRequired[str | None]
    outlier_weight: NotRequired[float]
    apart: NotRequired[bool]

@type_check_only
class Question(TypedDict):
    objective: Literal["radii", "diameters"]
    ks: tuple[int, int] | None
    fewest: bool
    power: float
    cluster_cost: float
    outliers: str
    cap: float | None
    min_similarity: float | None
    minimize: str
    assign_outliers: bool
    free_centers: bool
    apart: bool
    lists_existing: bool
    method: str
    epsilon: float | None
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
    # A result leaves out very many centres. Pickles of earlier releases have lists.
    center_coordinates: Values | list[list[float]] | None
    farthest_pairs: list[list[int]]
    existing: NotRequired[list[int | None]]
    weights: NotRequired[list[float]]
    outlier_weight: NotRequired[float | None]
    nearest_labels: NotRequired[NDArray[np.int64] | None]

@type_check_only
class Solved(TypedDict):
    clusterings: list[Clustering]
    seconds: float
    advice: list[_Message]
    notes: list[_Message]

@type_check_only
class Names(TypedDict):
    points: list[str] | None
    sites: list[str] | None
    existing: list[str] | None

@type_check_only
class Reading(TypedDict):
    format: str | None
    columns: list[str]
    id_column: str | None
    weight_column: str | None
    score_column: str | None
    metric: str | None
    header: bool | None
    decimal: str | None
    symmetrize: str | None
    similarity: float | None
    missing_is_far: bool
    require: list[str]
    standardize: bool
    drop_incomplete: bool
    unweighted: bool
    largest_component: bool
    as_given: bool

@type_check_only
class Naming(TypedDict):
    has_row_for_each: bool
    rows: list[int] | None
    column: int | None
    axes: list[int] | None

@type_check_only
class ReadSites(TypedDict):
    ids: list[str]
    naming: Naming
    notes: list[_Message]
    rows: list[int] | None
    coordinates: Values | None
    scores: list[float] | None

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
    notes: list[_Message]

@type_check_only
class Nearness(TypedDict):
    max_distance: float | None
    min_similarity: float | None
    max_pairs: int

@final
class Job:
    def __new__(cls, threads: int) -> Self: ...
    def abandon(self) -> None: ...
    def progress(self) -> Standing | None: ...

@final
class Input:
    def __new__(cls, content: object, name: str, reading: Reading, job: Job | None) -> Self: ...
    def __len__(self) -> int: ...
    def kind(self) -> Literal["points", "matrix", "graph", "site-distances"]: ...
    def description(self) -> str: ...
    def notes(self) -> list[_Message]: ...
    def ids(self) -> list[str]: ...
    def naming(self) -> Naming: ...
    def site_ids(self) -> list[str] | None: ...
    def metric(self) -> str | None: ...
    def dimension(self) -> int: ...
    def coordinates(self, rows: list[int]) -> Values | None: ...
    def lent_coordinates(self) -> Values | None: ...
    def read_weights(
        self, rows: object, name: str, ids: list[str] | None
    ) -> tuple[list[float], list[_Message]]: ...
    def read_scores(
        self, rows: object, name: str, ids: list[str]
    ) -> tuple[list[float], list[_Message]]: ...
    def read_sites(
        self,
        rows: object,
        name: str,
        ids: list[str] | None,
        are_existing: bool,
        score_column: str | None,
    ) -> ReadSites: ...

# Each `source` is a `minsum._source.Source`.
def solve(source: object, asked: Question, time_limit: float | None, job: Job) -> Solved: ...
def verify(source: object, clustering: Clustering, job: Job) -> float: ...
def center_coordinates(source: object, clustering: Clustering, job: Job) -> Values | None: ...
def assign(
    source: object, names: Names | None, clustering: Clustering, new: object, name: str, job: Job
) -> Assignments: ...
def near_pairs(
    rows: object, columns: object | None, nearness: Nearness, job: Job
) -> tuple[NDArray[np.uint32], NDArray[np.uint32], NDArray[np.float64]] | float: ...
def render(source: object, names: Names, results: _Results, form: str, job: Job) -> str: ...
def save(
    source: object, names: Names, results: _Results, path: StrPath, inputs: list[str], job: Job
) -> None: ...
def load(source: object, names: Names, content: bytes, name: str, job: Job) -> list[Clustering]: ...
def run_command(arguments: Sequence[str]) -> int: ...
