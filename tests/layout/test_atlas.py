"""One run labels every page of an atlas."""

import pytest
from layout_scene import Scene, spread
from qgis.core import QgsGeometry, QgsLayoutObject, QgsProcessingException, QgsProperty, QgsRuleBasedRenderer
from readback import check_words, on_page, pdf_words, read_words, start_errors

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


def test_the_paper_and_the_maps_place_may_change_from_page_to_page(atlas):
    key, paper = QgsLayoutObject.DataDefinedProperty, atlas.layout.pageCollection().page(0)
    for item, name, sizes in ((paper, key.ItemHeight, "300, 210"), (atlas.map, key.PositionY, "140, 45")):
        value = QgsProperty.fromExpression(f"if(@atlas_featurenumber = 3, {sizes})")
        item.dataDefinedProperties().setProperty(name, value)
    atlas.run(TEXT_ANGLE=3)
    assert check_atlas(atlas)[2] == 15


def test_the_labeled_layer_may_be_the_coverage(scene):
    pages = scene.layout.atlas()
    pages.setCoverageLayer(scene.towns)
    pages.setFilterFeatures(True)
    pages.setFilterExpression("fid < 4")
    pages.setEnabled(True)
    scene.map.setAtlasDriven(True)
    scene.map.setAtlasScalingMode(scene.map.AtlasScalingMode.Fixed)
    scene.run(TEXT_ANGLE=3)
    scene.reopen()
    assert all(check_atlas(scene))


def test_a_rule_that_depends_on_the_page_decides_what_is_labeled(atlas):
    root, rule = QgsRuleBasedRenderer.Rule(None), "kind = attribute(@atlas_feature, 'kind')"
    root.appendChild(QgsRuleBasedRenderer.Rule(atlas.towns.renderer().symbol().clone(), 0, 0, rule))
    atlas.towns.setRenderer(QgsRuleBasedRenderer(root))
    atlas.run(TEXT_ANGLE=3)
    pages = pdf_words(atlas.layout, atlas.folder / "atlas.pdf", atlas=True)
    assert [{int(text[4:]) % 3 for text, _ in words} for words in pages] == [{0}, {1}, {2}, set()]


def test_processings_own_export_prints_each_pages_labels(atlas):
    import processing

    atlas.run(TEXT_ANGLE=3)
    assert "Preview Atlas" in atlas.log.notes
    path = atlas.folder / "native.pdf"
    processing.run("native:atlaslayouttopdf", {"LAYOUT": "Sheet", "TEXT_FORMAT": 1, "OUTPUT": str(path)})
    assert [len(words) for words in read_words(path)] == check_atlas(atlas)


def test_pages_at_predefined_scales_are_labeled_at_the_scales_that_print(atlas):
    import processing

    atlas.project.viewSettings().setMapScales([500_000, 150_000])
    atlas.project.viewSettings().setUseProjectScales(True)
    atlas.map.setAtlasScalingMode(atlas.map.AtlasScalingMode.Predefined)
    atlas.run(LABEL="'S' || round(@map_scale / 1000)", TEXT_ANGLE=3)
    path = atlas.folder / "native.pdf"
    processing.run("native:atlaslayouttopdf", {"LAYOUT": "Sheet", "TEXT_FORMAT": 1, "OUTPUT": str(path)})
    assert [{word for word, _ in page} for page in read_words(path)] == [{"S150"}, {"S150"}, {"S500"}, set()]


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
