"""What one result and a curve of them share: text, files and notebooks."""

from __future__ import annotations

import html
from abc import ABC, abstractmethod
from pathlib import Path
from typing import Any

from ._dataset import FilePath

_FORMS = ("json", "csv", "svg", "geojson")


class Writable(ABC):
    @abstractmethod
    def _render(self, form: str) -> str: ...

    def summary(self) -> str:
        """The table that the command prints."""
        return self._render("summary").rstrip("\n")

    def to_json(self) -> str:
        """The command's JSON, which `load` reads back."""
        return self._render("json")

    def to_svg(self) -> str:
        """A picture: of the points, of the clusters' sizes, or of the cost for each k."""
        return self._render("svg")

    def save(self, path: FilePath) -> None:
        """Write a file as the command does.

        Parameters
        ----------
        path : path
            Its name ends in ``.json``, ``.csv``, ``.svg`` or, for a map of one clustering,
            ``.geojson``.
        """
        form = Path(path).suffix.lower().removeprefix(".")
        if form not in _FORMS:
            raise ValueError(f"the name {str(path)!r} must end in .{', .'.join(_FORMS)}")
        Path(path).write_bytes(self._render(form).encode())

    def __str__(self) -> str:
        return self.summary()

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(self.summary())

    def _repr_html_(self) -> str:
        picture = self.to_svg()
        return f"<pre>{html.escape(self.summary())}</pre>\n{picture[picture.index('<svg') :]}"
