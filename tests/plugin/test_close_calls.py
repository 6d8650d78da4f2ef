"""What is left of a page's faults can be found on the map, or is told in the log."""

import dataclasses

import pytest
from inks import drawn_with, ink, marker
from page_check import Page
from qgis.core import QgsGeometry, QgsPointXY, QgsRenderContext
from runs import MEMORY, places, run, scatter

pytestmark = pytest.mark.usefixtures("project")


def test_each_close_call_is_a_point_on_its_leader_with_the_true_gap():
    points = scatter(40)
    result = run(drawn_with(places(points), marker(size=2)), CLEARANCE=4, CLOSE_CALL_POINTS=MEMORY)
    page, calls = Page(result), result["CLOSE_CALL_POINTS"]
    assert len(calls) == result.results["CLOSE_CALLS"]
    assert {call["near"] for call in calls} == {"leader", "marker"}
    assert "CLOSE_CALL_POINTS" in "".join(note for note in result.log.notes if note.startswith("Close calls"))
    for call in calls:
        place, other = page.on_paper(call.geometry()), call["other_id"]
        assert place.distance(page.leaders[call["source_id"]]) < 1e-4
        assert call["other_text"] == f"Place {other}"
        if call["near"] == "leader":
            gap = place.distance(page.leaders[other])
        else:
            gap = place.distance(QgsGeometry.fromPointXY(QgsPointXY(*points[other - 1]))) - 1
        assert call["gap_mm"] == pytest.approx(gap, abs=0.03) and gap < 4.03


def test_close_calls_are_written_on_request_and_show_on_screen_alone():
    layer = places([(90, 60), (120, 60), (120, 62), (120, 58)], ["Town", None, None, None])
    assert not run(layer).results.get("CLOSE_CALL_POINTS")
    result = run(layer, SIDES=[1], CLEARANCE=100, CLOSE_CALL_POINTS=MEMORY)
    calls, context = result.layer("CLOSE_CALL_POINTS"), QgsRenderContext()
    assert [bool(call["other_id"]) for call in calls.getFeatures()] == [False] * 3
    calls.renderer().startRender(context, calls.fields())
    assert all(calls.renderer().willRenderFeature(call, context) for call in calls.getFeatures())
    calls.renderer().stopRender(context)
    assert not len(ink(result, calls, dpi=50))


def test_a_run_that_fell_back_to_a_simpler_start_says_so(monkeypatch):
    from boundary_labeling.plugin.run import steps

    assert not run(places(scatter(3))).log.warnings
    place = steps.place_labels
    monkeypatch.setattr(
        steps, "place_labels", lambda *a, **k: dataclasses.replace(place(*a, **k), fell_back=True)
    )
    assert run(places(scatter(3))).warning("a simpler one")


@pytest.mark.parametrize(("side", "outward"), [(0, 1), (2, -1)])
def test_the_rule_of_a_row_meets_its_leader_and_turns_toward_its_names(side, outward):
    result = run(places([(90, 60)] * 3), SIDES=[side], TEXT_ANGLE=1, TEXT_COLOR="white")
    boxes = result.layer("BOXES")
    boxes.setLabelsEnabled(False)
    end_x, end_y = Page(result).path(1)[-1]
    x, y = ink(result, boxes, dpi=300).T
    beyond = (y - end_y) * outward
    assert x.min() < end_x < x.max()
    assert (beyond.min(), beyond.max()) == pytest.approx((0, 0.8), abs=0.15)
    assert all(min(each - x.min(), x.max() - each) < 0.3 for each in x[beyond > 0.3])
