"""A few of the long run's layouts."""

import pytest
from random_layouts import check_layout


@pytest.mark.usefixtures("project")
@pytest.mark.parametrize("seed", range(25))
def test_labels_keep_to_their_places_and_off_each_other_and_the_items(seed, tmp_path):
    check_layout(seed, tmp_path)
