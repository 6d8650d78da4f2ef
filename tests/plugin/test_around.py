"""Names in a ring around a subject, through Processing."""

import math
import random

import pytest
from page_check import check, numbered
from pages import blob
from qgis.core import QgsProcessingException, QgsProcessingFeatureSourceDefinition, QgsProject
from runs import UNIT, make_layer, places, rectangle, run, scatter

pytestmark = pytest.mark.usefixtures("project")

TOWNS = [(60 + x, 35 + y) for x, y in scatter(20, size=(60, 50))]


def areas(*wkts, crs="EPSG:3857"):
    return make_layer([(wkt, f"Area {n}") for n, wkt in enumerate(wkts)], geometry="Polygon", crs=crs)


def gaps(page, layer):
    shapes = [page.on_paper(each.geometry()) for each in layer.getFeatures()]
    return sorted(min(box.distance(shape) for shape in shapes) for box in page.boxes.values())


@pytest.mark.parametrize("style", range(4))
def test_names_stand_just_outside_the_subject(style):
    ring = blob(random.Random(style), (90, 60), (62, 50))
    subject = areas("Polygon(({}))".format(", ".join(f"{x * UNIT} {y * UNIT}" for x, y in [*ring, ring[0]])))
    result = run(places(TOWNS), PLACEMENT=3, SUBJECT=subject, LEADER_STYLE=style)
    page = check(result, numbered(TOWNS), dict.fromkeys(numbered(TOWNS), 1.0))
    assert list(page.places.values()) == ["ring"] * 20
    assert gaps(page, subject)[0] > 1.5 and gaps(page, subject)[10] < 8
    assert "Around the subject: 20." in result.log.text


def test_areas_are_ringed_by_their_own_outline():
    provinces = areas(*(rectangle(x, y, x + 30, y + 25) for x in (45, 75, 105) for y in (35, 60)))
    page = check(run(provinces, PLACEMENT=3))
    assert list(page.places.values()) == ["ring"] * 6 and 1.5 < gaps(page, provinces)[0] < 5


def test_the_subject_may_be_a_selection_in_another_crs():
    import processing

    both = areas(rectangle(50, 25, 130, 95), rectangle(2, 2, 178, 118))
    job = {"INPUT": both, "TARGET_CRS": "EPSG:4326", "OUTPUT": "TEMPORARY_OUTPUT"}
    subject = QgsProject.instance().addMapLayer(processing.run("native:reprojectlayer", job)["OUTPUT"])
    subject.selectByIds([1])
    page = check(
        run(places(TOWNS), PLACEMENT=3, SUBJECT=QgsProcessingFeatureSourceDefinition(subject.id(), True))
    )
    assert set(page.places.values()) == {"ring"} and gaps(page, areas(rectangle(50, 25, 130, 95)))[0] > 1.5


def test_a_subject_that_cannot_serve_is_named():
    with pytest.raises(QgsProcessingException, match=r"\[SUBJECT\] has no polygons"):
        run(places(TOWNS), PLACEMENT=3, SUBJECT=places(TOWNS))
    result = run(places(TOWNS), PLACEMENT=3, SUBJECT=areas(rectangle(300, 300, 310, 310)))
    assert result.warning("[SUBJECT] lies in the frame") and result.results["LABELED_COUNT"] == 20


def test_a_ring_holds_still_and_travels_with_a_pan():
    towns, job = places(TOWNS), {"PLACEMENT": 3, "SUBJECT": areas(rectangle(55, 30, 125, 90))}
    first = run(towns, **job)
    panned = run(towns, **job, PREVIOUS=first.layer("BOXES"), EXTENT="200,18200,130,12130 [EPSG:3857]")
    before, after = first.by_text("BOXES"), panned.by_text("BOXES")
    for name, box in before.items():
        centres = (each.geometry().centroid().asPoint() for each in (box, after[name]))
        assert math.dist(*centres) < 0.3 * UNIT


def test_a_full_ring_says_what_would_help():
    result = run(places([(80 + x, 50 + y) for x, y in scatter(150, size=(20, 20))]), PLACEMENT=3)
    assert "use straight leaders" in result.warning("got no label")
    check(result)
