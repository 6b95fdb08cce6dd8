"""Migrates pickles of earlier releases."""

from typing import Any

from ._beside import Places
from ._content import Array, Content, Items
from ._dataset import LAYOUTS, Dataset, reading_of
from ._graphs import Edges

_KEPT = ("measuring", "dataset", "function")


def source_state(state: dict[str, Any]) -> dict[str, Any]:
    """In format version 2, a source held data from memory itself, and only a file in a dataset."""
    if "kind" not in state:
        return state
    kept = {name: state[name] for name in _KEPT}
    if state["site_rows"] is not None or state["site_coordinates"] is not None:
        kept["sites"] = Places(state["site_ids"], state["site_rows"], state["site_coordinates"])
    if kept["dataset"] is None:
        kind, labels = state["kind"], state["row_labels"]
        content: Content
        if kind == "items":
            content = Items(state["size"], labels)
        elif kind == "graph":
            content = Edges(
                state["size"], state["ends"], state["values"], labels, ("weight", 0, [])
            )
        else:
            # As an array, a frame keeps the very coordinates that its result was found on.
            headings = list(map(str, state["column_labels"] or ()))
            content = Array(state["values"], headings, labels, state["site_ids"])
        layout = kind if kind in LAYOUTS.values() else None
        metric = state["metric"] if kind == "points" else None
        kept["dataset"] = Dataset(
            content, "X", reading_of(format=layout, metric=metric, as_given=True)
        )
    return kept
