"""One run labels every page of an atlas."""

import pytest
from layout_scene import Scene, spread
from qgis.core import QgsGeometry, QgsLayoutObject, QgsProcessingException, QgsProperty
from readback import check_words, on_page, pdf_words, start_errors

# Of different sizes, and the first two overlap.
SHEETS = [
    (500_000, 5_000_000, 518_000, 5_012_000),
    (509_000, 5_004_000, 521_000, 5_012_000),
    (530_000, 5_000_000, 566_000, 5_024_000),
    (600_000, 5_000_000, 603_000, 5_002_000),
]


@pytest.fixture
def atlas(project, tmp_path):
    """A scene with four pages, the last of which has no towns."""
    scene = Scene(project, tmp_path, points=spread(20, SHEETS[0]) + spread(15, SHEETS[2]))
    scene.add_atlas(SHEETS)
    return scene


def check_atlas(scene):
    """Each page prints the towns that it shows, in their boxes. Gives their number for each page."""
    pages = pdf_words(scene.layout, scene.folder / "atlas.pdf", atlas=True)
    atlas = scene.layout.atlas()
    atlas.beginRender()
    assert len(pages) == atlas.count()
    for number, words in enumerate(pages):
        atlas.seekTo(number)
        key = scene.layout.reportContext().feature().id()
        boxes = on_page(scene.map, scene.result("Labels"), where=f"page_key = '{key}'")
        frame = QgsGeometry.fromQPolygonF(scene.map.visibleExtentPolygon())
        assert sorted(boxes) == [
            each["name"] for each in scene.towns.getFeatures() if each.geometry().within(frame)
        ]
        check_words(words, boxes)
    atlas.endRender()
    return [len(words) for words in pages]


def test_each_page_prints_only_its_own_labels_also_after_reopening(atlas):
    results = atlas.run(TEXT_ANGLE=3)
    counts = check_atlas(atlas)
    assert (counts[0], counts[2], counts[3], sum(counts)) == (20, 15, 0, results["LABELED_COUNT"])
    assert 0 < counts[1] < 20
    assert "Page 4 (Sheet 3): No features lie in the frame" in atlas.log.warnings
    atlas.reopen()
    assert check_atlas(atlas) == counts


def test_leaders_start_on_their_markers_on_a_later_page_after_reopening(atlas):
    atlas.run(TEXT_ANGLE=3)
    atlas.reopen()
    atlas.layout.atlas().beginRender()
    atlas.layout.atlas().seekTo(2)
    errors = start_errors(atlas, where="page_key = '3'")
    assert len(errors) >= 8
    assert max(errors) < 0.1


def test_the_run_does_not_turn_the_users_pages(atlas):
    atlas.layout.atlas().beginRender()
    atlas.layout.atlas().seekTo(1)
    before = atlas.as_xml(atlas.map)
    atlas.run(TEXT_ANGLE=3)
    assert (atlas.as_xml(atlas.map), atlas.layout.atlas().currentFeatureNumber()) == (before, 1)
    boxes = on_page(atlas.map, atlas.result("Labels"), where="page_key = '2'")
    check_words(pdf_words(atlas.layout, atlas.folder / "page.pdf")[0], boxes)


def test_pages_may_be_rotated_sorted_and_filtered(atlas):
    rotation = QgsLayoutObject.DataDefinedProperty.MapRotation
    atlas.map.dataDefinedProperties().setProperty(rotation, QgsProperty.fromExpression("kind * 20"))
    atlas.run(TEXT_ANGLE=3)
    counts = check_atlas(atlas)
    pages = atlas.layout.atlas()
    pages.setSortFeatures(True)
    pages.setSortExpression("-kind")
    pages.setFilterFeatures(True)
    pages.setFilterExpression("kind > 0")
    assert check_atlas(atlas) == counts[:0:-1]


def test_expressions_know_the_page(atlas):
    atlas.run(LABEL="name || ' on ' || @atlas_pagename")
    assert {text.split(" on ")[1] for text in atlas.texts()} == {"Sheet 0", "Sheet 1", "Sheet 2"}


def test_a_run_after_the_atlas_was_switched_off_labels_the_one_page(atlas):
    atlas.run()
    atlas.layout.atlas().setEnabled(False)
    atlas.run(TEXT_ANGLE=3)
    check_words(
        pdf_words(atlas.layout, atlas.folder / "page.pdf")[0], on_page(atlas.map, atlas.result("Labels"))
    )
    assert len(atlas.texts()) == 20


def test_an_atlas_without_pages_is_refused(atlas):
    atlas.layout.atlas().setFilterFeatures(True)
    atlas.layout.atlas().setFilterExpression("kind > 99")
    with pytest.raises(QgsProcessingException, match="has no pages"):
        atlas.run()
