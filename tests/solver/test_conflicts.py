"""Whether two candidates can stand together must not depend on which came first."""

import numpy as np
import pytest
from pages import spread

from solver import LeaderStyle, Options, Page, TextAngle, Where
from solver.candidates import ports
from solver.candidates.margin import in_margins
from solver.candidates.sources import sources
from solver.candidates.table import join
from solver.margins.plans import Plans
from solver.margins.start import bare
from solver.prepare.validate import accept
from solver.search.arrangement import Arrangement
from solver.work import Work


@pytest.mark.parametrize(("seed", "style"), list(enumerate(LeaderStyle)))
def test_candidates_on_the_map_and_in_the_margins_block_each_other_alike(seed, style):
    page, work = Page(45, 30), Work()
    options = Options(style, TextAngle.HORIZONTAL, distance=0.0, where=Where.MAP_THEN_MARGINS)
    plans = Plans(accept(spread(seed, 10, page), page, options, ()))
    spots, start = plans.spots, bare(plans.spots, plans.rails[TextAngle.HORIZONTAL])
    margins = in_margins(spots, start.rails, ports.around(spots, start.rails, start.stands), work)
    on_map = sources(spots, work)[0].every_kind(np.arange(len(spots)))
    state = Arrangement(spots, join([margins, on_map]), work)

    some = np.random.default_rng(seed).choice(len(state.way), 1500, replace=False)
    parts = np.array([state.spot[some], state.way[some], state.end[some]])
    blocks = np.array([np.isin(parts, state.hits(each).blocked).any(axis=0) for each in some])
    assert 0.02 < blocks.mean() < 0.5 and (blocks == blocks.T).all()
