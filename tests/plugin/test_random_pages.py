"""A few hundred of the long run's pages."""

import pytest
from random_runs import check_case

pytestmark = pytest.mark.usefixtures("project")

BATCH = 50


@pytest.mark.parametrize("first", range(0, 250, BATCH))
def test_no_leaders_meet_no_boxes_overlap_and_no_feature_is_lost(first):
    for seed in range(first, first + BATCH):
        try:
            check_case(seed)
        except Exception as error:
            raise AssertionError(f"seed {seed}: {error}") from error
