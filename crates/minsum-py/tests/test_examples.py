"""The examples of the manual and of the docstrings."""

import doctest
import re
import shutil
from importlib import import_module
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[3]


@pytest.mark.parametrize("page", ["python.md", "thinning.md"])
def test_the_manual(page, tmp_path, monkeypatch):
    shutil.copy(ROOT / "docs/samples/sensors.csv", tmp_path)
    monkeypatch.chdir(tmp_path)
    # An example's output ends at a blank line, so each fence becomes one.
    text = re.sub(r"(?m)^```.*$", "", (ROOT / "docs" / page).read_text(encoding="utf-8"))
    examples = doctest.DocTestParser().get_doctest(text, {}, page, page, 0)
    outcome = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(examples)
    assert outcome.attempted > 0 and outcome.failed == 0


def test_the_readme(capsys):
    text = (ROOT / "README.md").read_text(encoding="utf-8")
    (example,) = re.findall(r"(?s)```python\n(.*?)```", text)
    exec(example, {})
    assert example.endswith(f"# {capsys.readouterr().out}")


@pytest.mark.parametrize("module", ["", "._radii", "._diameters", "._estimators", "._near_pairs"])
def test_the_docstrings(module):
    outcome = doctest.testmod(import_module(f"minsum{module}"))
    assert outcome.attempted > 0 and outcome.failed == 0
