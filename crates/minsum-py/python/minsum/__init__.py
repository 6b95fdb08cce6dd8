"""Proven optimal clustering by minimum sum of radii or diameters.

Start with `radii` or `diameters`, or with the scikit-learn estimators `MinSumRadii`,
`MinSumDiameters` and `KCenter`.

>>> import minsum
>>> result = minsum.diameters([[0, 0], [0, 1], [9, 0], [9, 2]], 2)
>>> result.labels.tolist(), result.cost, result.status
([0, 0, 1, 1], 3.0, 'optimal')
"""

from importlib import import_module as _import_module
from importlib.util import find_spec as _find_spec
from typing import TYPE_CHECKING

from ._native import VERSION as _VERSION
from ._native import InputError, NoClusteringError

__version__ = _VERSION

if TYPE_CHECKING:
    from ._assign import Assignment
    from ._dataset import Dataset, ReadWarning, read
    from ._diameters import diameters
    from ._estimators import KCenter, MinSumDiameters, MinSumRadii
    from ._jobs import Progress
    from ._near_pairs import near_pairs
    from ._radii import radii
    from ._result import Curve, Result
    from ._stored import load, verify
else:
    # Loaded on first use: the command starts without NumPy, and only estimators need scikit-learn.
    _MODULES = {
        "._assign": ["Assignment"],
        "._dataset": ["Dataset", "ReadWarning", "read"],
        "._diameters": ["diameters"],
        "._estimators": ["KCenter", "MinSumDiameters", "MinSumRadii"],
        "._jobs": ["Progress"],
        "._near_pairs": ["near_pairs"],
        "._radii": ["radii"],
        "._result": ["Curve", "Result"],
        "._stored": ["load", "verify"],
    }

    def __getattr__(name: str) -> object:
        for module, names in _MODULES.items():
            if name in names:
                return globals().setdefault(name, getattr(_import_module(module, __name__), name))
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})


__all__ = [
    "Assignment",
    "Curve",
    "Dataset",
    "InputError",
    "NoClusteringError",
    "Progress",
    "ReadWarning",
    "Result",
    "diameters",
    "load",
    "near_pairs",
    "radii",
    "read",
    "verify",
]
if _find_spec("sklearn"):
    __all__ += ["KCenter", "MinSumDiameters", "MinSumRadii"]
