"""Spells the notes and the errors of the compiled part in Python's terms."""

from __future__ import annotations

import sys
import warnings
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from types import FrameType, TracebackType
from typing import TYPE_CHECKING

from ._native import Fault, InputError, NoClusteringError

if TYPE_CHECKING:
    from ._native import _Message as Message

_OF_READ = {"format", "columns", "id_column", "weight_column", "header", "decimal", "symmetrize"}
_SWITCHES_OF_READ = {"standardize", "drop_incomplete", "unweighted", "largest_component"}
_SWITCHES = {*_SWITCHES_OF_READ, "header", "no_singletons", "free_centers", "missing_is_far"}
_SWITCHES |= {"assign_outliers", "apart"}
# What a solver takes in place of an option of `read`.
_DIRECT = {
    "format='matrix'": "metric='precomputed'",
    "format='site-distances'": "metric='site-distances'",
    "unweighted=True": "weight=None",
}


class ReadWarning(UserWarning):
    """Something in the data was left out, assumed or doubtful."""


class CellError(InputError, TypeError):
    """In a frame, a cell of the wrong type is a bad value too."""


@dataclass(frozen=True)
class Terms:
    """Within `with`, a fault of the compiled part becomes an exception in these terms."""

    # The words for a point of the input, and for a row of the table that is being read.
    point: Callable[[int], str] = "row {}".format
    row: Callable[[int], str] = "row {}".format
    is_reading: bool = False
    is_frame: bool = False

    def spell(self, message: Message) -> str:
        words, needs_read = [], False
        for part in message:
            if isinstance(part, str):
                words.append(part)
            elif isinstance(part, tuple):
                place = {"point": self.point, "row": self.row, "column": "column {}".format}
                words.append(place[part[0]](part[1]))
            else:
                given = [_setting(flag, value) for flag, value in part]
                given = given if self.is_reading else [_direct(each) for each in given]
                names = {each.partition("=")[0] for each in given}
                needs_read |= not self.is_reading and bool(names & (_OF_READ | _SWITCHES_OF_READ))
                words.append(", ".join(given))
        return "".join(words) + (" (see minsum.read for these options)" if needs_read else "")

    def warn(self, notes: Iterable[Message]) -> None:
        for note in notes:
            warn(self.spell(note), ReadWarning)

    def __enter__(self) -> Terms:
        return self

    def __exit__(self, _: object, fault: BaseException | None, __: TracebackType | None) -> None:
        if isinstance(fault, Fault):
            kind, message = fault.args
            errors = {"no clustering": NoClusteringError, "out of time": TimeoutError}
            other = CellError if kind == "bad value" and self.is_frame else InputError
            raise errors.get(kind, other)(self.spell(message)) from None


def _direct(setting: str) -> str:
    return _DIRECT.get(setting, setting.replace("weight_column=", "weights="))


def _setting(flag: str, value: str | None) -> str:
    name = flag.lstrip("-").replace("-", "_")
    if value is None:
        return "header=False" if name == "no_header" else name + "=True" * (name in _SWITCHES)
    if name == "columns":
        return f"columns={value.split(',')}"
    is_number = name not in ("id_column", "weight", "weight_column") and value[0].isdigit()
    is_number &= not value.endswith("%")
    return f"{name}={value if is_number else repr(value)}"


def warn(text: str, category: type[Warning]) -> None:
    """Blames the first caller outside this package."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(text, category, stacklevel=level)
