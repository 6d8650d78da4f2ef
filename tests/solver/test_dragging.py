"""What a drag refuses."""

import math

import pytest

from checker import rectangle
from solver import Drag, InputError, Label, Page

LABELS, PAGE = [Label((30, 40), [(18, 3)]), Label((70, 25), [(12, 3)])], Page(100, 60)


@pytest.mark.parametrize("label", [-1, 2, 0.5, "0", None])
def test_a_label_that_is_not_there_is_refused(label):
    with pytest.raises(InputError, match="give the index of one of the 2 labels"):
        Drag(label, LABELS, PAGE)


@pytest.mark.parametrize(
    "corners", [None, [], rectangle(0, 0, 9, 3)[:3], rectangle(0, 0, 9, 3)[::-1], [(math.nan, 0)] * 4]
)
def test_corners_that_make_no_box_are_refused(corners):
    with pytest.raises(InputError, match="give a box's four corners"):
        Drag(0, LABELS, PAGE).at(corners)
