"""The examples in docs/solver.md run, and print what their comments say."""

import re

import matplotlib
import pytest

from qgis_app import ROOT

EXAMPLES = re.findall(
    r"```python\n(.*?)```", (ROOT / "docs" / "solver.md").read_text(encoding="utf-8"), re.DOTALL
)


@pytest.mark.parametrize("example", EXAMPLES, ids=range(len(EXAMPLES)))
def test_an_example_prints_what_it_says(example, tmp_path, monkeypatch, capsys):
    matplotlib.use("Agg")
    monkeypatch.chdir(tmp_path)
    exec(example, {})
    assert (
        capsys.readouterr().out.splitlines()
        == re.findall(r"^print\(.*\)  # (.*)$", example, re.MULTILINE)
        != []
    )
