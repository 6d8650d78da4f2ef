"""Boxes come in reading order, which gives a key its numbers."""

from dataclasses import replace

import pytest
from pages import again, placed, spread

from solver import Options, Page, Where, place_labels

PAGE = Page(200, 140)


@pytest.mark.parametrize("where", [Where.MARGINS, Where.MAP, Where.AROUND])
def test_fixing_a_box_where_it_stands_renumbers_nothing(where):
    options = Options(marker_radius=0.7, where=where)
    labels = [
        replace(each, site=(each.site[0] + 60, each.site[1] + 40)) for each in spread(5, 14, Page(80, 60))
    ]
    first = placed(labels, PAGE, options)
    labels, third = again(labels, first), first.boxes[2].label
    labels[third] = replace(labels[third], earlier=replace(labels[third].earlier, fixed=True))
    second = place_labels(labels, PAGE, options)
    assert [box.label for box in second.boxes] == [box.label for box in first.boxes]
