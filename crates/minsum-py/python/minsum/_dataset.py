"""Files, read as the command reads them."""

from __future__ import annotations

import os
import re
import warnings
from collections.abc import Callable, Iterable
from functools import cached_property
from typing import IO, TYPE_CHECKING, Any, Literal, TypeVar

from numpy.typing import NDArray

from . import _jobs, _native, _options
from ._arrays import Floats, objects

if TYPE_CHECKING:
    from ._native import Companion, Reading

T = TypeVar("T")

FilePath = str | os.PathLike[str]

# The readers' messages name the command's options.
_SPELLINGS = [
    (r"--no-header\b", "header=False"),
    (r"--(header|standardize|unweighted|drop-incomplete|largest-component)\b", r"\1=True"),
    (r"--(format|metric|decimal|symmetrize) (?!(?:and|or|is|to|as)\b)([a-z][\w-]+)", r"\1='\2'"),
    (r"--(format|metric|decimal|symmetrize|columns|sites)\b", r"\1"),
    (r"--id-column\b", "id_column"),
    (r"\b(drop|largest)-(incomplete|component)=", r"\1_\2="),
]


class ReadWarning(UserWarning):
    """Something in a file was left out, assumed or doubtful."""


def _in_python_terms(message: str) -> str:
    for pattern, spelling in _SPELLINGS:
        message = re.sub(pattern, spelling, message)
    return message


def _run_reader(work: Callable[[_native.Job], T]) -> T:
    try:
        return _jobs.run(work)
    except ValueError as error:
        raise ValueError(_in_python_terms(str(error))) from None


def content_of(file: FilePath | IO[Any]) -> bytes:
    if isinstance(file, str | os.PathLike):
        with open(file, "rb") as opened:
            return opened.read()
    if not hasattr(file, "read"):
        raise TypeError(f"expected a path or an open file, not {type(file).__name__}")
    content = file.read()
    return content.encode() if isinstance(content, str) else bytes(content)


def name_of(file: FilePath | IO[Any]) -> str:
    name = file if isinstance(file, str | os.PathLike) else str(getattr(file, "name", "the file"))
    return os.fsencode(name).decode(errors="replace")


class Dataset:
    """What `read` found in a file. It can stand wherever data can."""

    def __init__(self, content: bytes, name: str, reading: Reading) -> None:
        self._recipe = (content, name, reading)
        self._file = _run_reader(lambda job: _native.File(content, name, reading, job))
        self._is_standardized = reading["standardize"]

    @property
    def kind(self) -> Literal["points", "matrix", "graph", "site-distances"]:
        """What the file holds."""
        return self._file.kind()

    @property
    def description(self) -> str:
        """One line on what was read: the count, the columns and the metric."""
        return self._file.description()

    @property
    def notices(self) -> list[str]:
        """What was left out, assumed or doubtful."""
        return [_in_python_terms(notice) for notice in self._file.notices()]

    @cached_property
    def ids(self) -> NDArray[Any]:
        """The points' names, as strings: the file's own, or else numbers from 1."""
        return objects(self._file.ids())

    @cached_property
    def coordinates(self) -> Floats | None:
        """A row for each point, standardized if that was asked for, or None without coordinates."""
        return self._file.coordinates()

    def _companion(self, path: FilePath) -> Companion:
        """Sites or new points from a second file."""
        os.stat(path)  # A missing file is an OSError here too.
        companion = _run_reader(lambda job: self._file.companion(path, job))
        for notice in companion["notices"]:
            warnings.warn(_in_python_terms(notice), ReadWarning, stacklevel=2)
        return companion

    def __len__(self) -> int:
        return len(self._file)

    def __repr__(self) -> str:
        return f"<minsum.Dataset: {self.description}>"

    def __reduce__(self) -> tuple[type[Dataset], tuple[bytes, str, Reading]]:
        return Dataset, self._recipe


def read(
    file: FilePath | IO[Any],
    *,
    format: str | None = None,
    columns: Iterable[str] = (),
    id_column: str | None = None,
    metric: str | None = None,
    header: bool | None = None,
    decimal: Literal["point", "comma"] | None = None,
    symmetrize: Literal["min", "mean", "max"] | None = None,
    standardize: bool = False,
    drop_incomplete: bool = False,
    unweighted: bool = False,
    largest_component: bool = False,
) -> Dataset:
    """Read points, distances or a graph from a file in any of the command's formats.

    Parameters
    ----------
    file : path or open file
        Its format is worked out from its content and its name.
    format : str, optional
        Such as ``"points"``, ``"matrix"``, ``"edges"`` or ``"site-distances"``.
    columns : list of str, optional
        The coordinates; or the two ends and the length; or the point, the site and the distance.
        Each is a heading, or a number from 1 such as ``"2"``.
    id_column : str, optional
        The column that names the points.
    metric : str, optional
        A named metric as for `radii`, or ``"tsplib"`` for that format's rounded distances.
    header : bool, optional
        Whether the first row holds headings.
    decimal : {"point", "comma"}, optional
        The decimal mark.
    symmetrize : {"min", "mean", "max"}, optional
        How to join distances that differ there and back.
    standardize : bool, default False
        Give each coordinate a mean of 0 and a standard deviation of 1.
    drop_incomplete : bool, default False
        Leave out rows with a missing coordinate.
    unweighted : bool, default False
        Count a graph's hops, and ignore its weights.
    largest_component : bool, default False
        Keep only a graph's largest component.

    Returns
    -------
    Dataset

    Raises
    ------
    ValueError
        If the file is damaged or ambiguous. The message names the line.

    Warns
    -----
    ReadWarning
        For each of the dataset's `notices`.
    """
    if isinstance(columns, str):
        raise TypeError(f"columns must be a list of strings, not {columns!r}")
    reading: Reading = {
        "format": _options.optional_text("format", format),
        "columns": [_options.text("each of columns", column) for column in columns],
        "id_column": _options.optional_text("id_column", id_column),
        "metric": _options.optional_text("a file's metric", metric),
        "header": None if header is None else _options.flag("header", header),
        "decimal": _options.optional_text("decimal", decimal),
        "symmetrize": _options.optional_text("symmetrize", symmetrize),
        "standardize": _options.flag("standardize", standardize),
        "drop_incomplete": _options.flag("drop_incomplete", drop_incomplete),
        "unweighted": _options.flag("unweighted", unweighted),
        "largest_component": _options.flag("largest_component", largest_component),
    }
    dataset = Dataset(content_of(file), name_of(file), reading)
    for notice in dataset.notices:
        warnings.warn(notice, ReadWarning, stacklevel=2)
    return dataset
