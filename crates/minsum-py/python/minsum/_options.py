"""Checks single options, with errors that name the option."""

import numbers
import sys
from collections.abc import Iterable

import numpy as np

# This is the largest count that the solvers can tell from "any number".
_MAX_COUNT = sys.maxsize


def count(name: str, value: object, least: int) -> int:
    if isinstance(value, bool) or not isinstance(value, numbers.Integral):
        raise TypeError(f"{name} must be a whole number, not {value!r}")
    if int(value) < least:
        raise ValueError(f"{name} must be {least} or more, not {value}")
    return min(int(value), _MAX_COUNT)


def amount(name: str, value: object) -> float:
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise TypeError(f"{name} must be a number, not {value!r}")
    if value < 0 or value != value:
        raise ValueError(f"{name} must be 0 or more, not {value}")
    try:
        # A number of lower precision prints as the decimal that was typed.
        return abs(float(str(value) if isinstance(value, np.floating) else value))
    except OverflowError:
        return np.inf


def optional_amount(name: str, value: object) -> float | None:
    return None if value is None else amount(name, value)


def optional_real(name: str, value: object) -> float | None:
    if value is None:
        return None
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise TypeError(f"{name} must be a number, not {value!r}")
    return -amount(name, -value) if value < 0 else amount(name, value)


def flag(name: str, value: object) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise TypeError(f"{name} must be True or False, not {value!r}")
    return bool(value)


def text(name: str, value: object) -> str:
    if not isinstance(value, str):
        raise TypeError(f"{name} must be a string, not {value!r}")
    return value


def optional_text(name: str, value: object) -> str | None:
    return None if value is None else text(name, value)


def texts(name: str, value: object) -> list[str]:
    """None, one string or several, as a list."""
    if isinstance(value, str | bytes) or not isinstance(value, Iterable):
        return [] if value is None else [text(name, value)]
    return [text(f"each of {name}", each) for each in value]
