"""The manual's examples for the solver run, and do what it says."""

import re

import matplotlib
import pytest
from pages import placed, spread

from qgis_app import ROOT
from solver import Options, Page, Where
from solver.candidates import sources


def examples(page):
    return re.findall(r"```python\n(.*?)```", (ROOT / "docs" / page).read_text(encoding="utf-8"), re.DOTALL)


EXAMPLES = examples("solver.md")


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


def test_the_architecture_pages_source_of_candidates_gives_a_sound_page(monkeypatch):
    (example,), names = examples("architecture.md"), {}
    exec(example, names)
    monkeypatch.setattr(sources, "beside_markers", names["flagpoles"])
    monkeypatch.setattr(sources, "callouts", lambda spots, _, blocks: names["flagpoles"](spots, blocks))
    page = Page(200, 140)
    placement = placed(spread(1, 20, page), page, Options(where=Where.MAP, marker_radius=0.7))
    assert len(placement.leaders) == len(placement.boxes) > 10
    assert all(route.points[0][0] == route.points[-1][0] for route in placement.leaders)
