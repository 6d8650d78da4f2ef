"""Sets, rich labels, rings, shaped frames and atlases, all at once."""

import pytest
from layout_scene import Scene, spread
from readback import on_page, pdf_words
from sets_page import check_sets, corners
from test_rich_labels import TABLE, check_table, in_boxes
from test_sets_together import refresh
from test_shaped_frames import LANDS, atlas_of_lands

MIDDLE = (505_500, 5_003_500, 512_500, 5_008_500)


def two_layers(project, folder, extents, count):
    towns, farms = ([p for each in extents for p in spread(count, each, seed)] for seed in (4, 9))
    scene = Scene(project, folder, points=towns)
    scene.farms = scene.add_points("farms", "Farm", farms)
    return scene


def label_both(scene, **parameters):
    scene.run(DETAIL=TABLE, FONT_SIZE=7, **parameters)
    scene.run(
        INPUT=scene.farms, SET_NAME="Farms", DETAIL="'Lane'", LEADER_STYLE=1, **scene.files("f"), **parameters
    )


def check_page(scene, words, where=None):
    """Gives the places that the labels have."""
    counts = check_sets(scene, {"": scene.towns, "Farms": scene.farms}, where=where)
    boxes, leaders = (
        {
            **on_page(scene.map, scene.result(name), where=where),
            **on_page(scene.map, scene.result(f"{name} (Farms)"), where=where),
        }
        for name in ("Labels", "Leaders")
    )
    for name, (_, own) in in_boxes(words, boxes).items():
        if name.startswith("Town"):
            check_table(own, name)
        else:
            assert sorted(own) == [name, "Lane"]
        assert list(leaders[name].vertices())[-1].y() < own[name].yMaximum()
    layers = (scene.result(name) for name in ("Labels", "Labels (Farms)"))
    return counts, {box["label_place"] for layer in layers for box in layer.getFeatures()}


@pytest.mark.parametrize("place", ["ring", "margin"])
def test_tables_and_addresses_share_a_ring_or_an_oval_margin_and_hold_still(project, tmp_path, place):
    scene = two_layers(project, tmp_path, [MIDDLE], 5)
    scene.clip()
    label_both(scene, PLACEMENT=3 if place == "ring" else 0)
    (words,) = pdf_words(scene.layout, tmp_path / "page.pdf")
    assert check_page(scene, words) == ({"": 5, "Farms": 5}, {place})
    before = corners(scene)
    refresh(scene, "")
    assert corners(scene) == {text: pytest.approx(corner, abs=1e-3) for text, corner in before.items()}


@pytest.mark.parametrize("is_clipped", [False, True])
def test_they_stand_around_each_feature_of_an_atlas(project, tmp_path, is_clipped):
    insides = [land.boundingBox().buffered(-1300).toRectF().getCoords() for land in LANDS]
    scene = two_layers(project, tmp_path, insides, 3)
    lands = atlas_of_lands(scene)
    scene.map.atlasClippingSettings().setEnabled(is_clipped)
    names = "(@atlas_featurenumber = 1) = (right(name, 1) < '3')"
    label_both(
        scene, LABEL=f"if({names}, name, NULL)", **({} if is_clipped else {"PLACEMENT": 3, "SUBJECT": lands})
    )
    pages, atlas = pdf_words(scene.layout, tmp_path / "atlas.pdf", atlas=True), scene.layout.atlas()
    assert len(pages) == 2 and atlas.beginRender()
    for number, words in enumerate(pages):
        atlas.seekTo(number)
        found = check_page(scene, words, f"page_key = '{number + 1}'")
        assert found == ({"": 3, "Farms": 3}, {"margin" if is_clipped else "ring"})
    atlas.endRender()
