"""Hand edits last from one run to the next, and the other labels hold still."""

import pytest
from hand_edits import fixed, move, printed, reshape, row, set_field
from page_check import Page
from qgis.core import QgsGeometry, QgsProcessingException
from runs import UNIT, at, make_layer, places, rectangle, run, scatter

pytestmark = pytest.mark.usefixtures("project")

POINTS = [(20, 60), (60, 100), (90, 30), (150, 70), (120, 50)]
NAMES = ["Ash", "Birch", "Cedar", "Elm", "Fir"]
TREES = list(zip(POINTS, NAMES))


def trees(rows=TREES):
    return places(*zip(*rows))


def frame(left_mm=0, bottom_mm=0, width_mm=180):
    x, y = left_mm * UNIT, bottom_mm * UNIT
    extent = f"{x},{x + width_mm * UNIT},{y},{y + 120 * UNIT} [EPSG:3857]"
    return {"EXTENT": extent, "FRAME_WIDTH": width_mm}


def labels(layer=None, **parameters):
    return run(layer or trees(), **parameters).layer("BOXES")


def near(bounds, dx_mm=0, dy_mm=0):
    return pytest.approx([value + UNIT * by for value, by in zip(bounds, (dx_mm, dy_mm) * 2)], abs=1e-3)


@pytest.mark.parametrize(
    ("placement", "style", "angle"),
    [(0, 0, 0), (0, 0, 2), (0, 1, 3), (0, 2, 1), (0, 3, 2), (1, 0, 0), (2, 0, 0), (2, 2, 2), (3, 0, 0)],
)
def test_an_unchanged_run_moves_nothing_and_sees_no_edit(placement, style, angle):
    points = scatter(50, seed=style + angle, size=(60, 40))
    layer = places([*points, points[0]])
    given = {"EXTENT": "0,6000,0,4000", "FRAME_WIDTH": 60, "PLACEMENT": placement}
    given.update(LEADER_STYLE=style, TEXT_ANGLE=angle)
    first = run(layer, **given)
    again = run(layer, PREVIOUS=first.layer("BOXES"), **given)
    for output in ("BOXES", "LEADERS"):
        before = printed(first.layer(output))
        assert printed(again.layer(output)) == {text: near(box) for text, box in before.items()}
    assert fixed(again.layer("BOXES")) == []


@pytest.mark.parametrize(
    "change", [{"PLACEMENT": 2}, {"PLACEMENT": 3}, {"FONT_SIZE": 11}, frame(width_mm=120)], ids=str
)
def test_another_placement_font_or_extent_is_as_good_as_a_fresh_run(change):
    layer = places(scatter(40))
    kept, fresh = (printed(labels(layer, **change, **more)) for more in ({"PREVIOUS": labels(layer)}, {}))
    assert set(kept) == set(fresh)
    assert "EXTENT" in change or kept == {text: near(box) for text, box in fresh.items()}


def test_a_label_that_is_sent_to_a_side_stays_on_it_until_it_is_released():
    layer = labels()
    set_field(layer, "Ash", "label_pin", "Right")
    sent = labels(PREVIOUS=labels(PREVIOUS=layer), KEEP=1)
    assert [row(sent, "Ash")[name] for name in ("label_side", "label_pin")] == ["right"] * 2
    set_field(sent, "Ash", "label_pin", None)
    assert row(labels(PREVIOUS=sent, KEEP=1), "Ash")["label_side"] == "left"


def test_edits_that_are_not_yet_saved_count():
    layer = labels()
    layer.setSubsetString("label_text = 'Ash'")
    layer.startEditing()
    layer.changeAttributeValue(row(layer, "Ash").id(), layer.fields().indexOf("label_text"), "Rowan")
    assert sorted(printed(labels(PREVIOUS=layer))) == [*NAMES[1:], "Rowan"]
    assert layer.isModified()


def test_labels_stay_where_a_fresh_run_would_not_put_them():
    crowd = [*TREES, *(((20 + n, 60.8 + n), f"Crowding {n}") for n in range(3))]
    first = labels(trees(crowd))
    kept, fresh = (printed(labels(PREVIOUS=first, KEEP=keep))["Ash"] for keep in (0, 1))
    assert kept == near(printed(first)["Ash"])
    assert fresh == near(printed(labels())["Ash"]) != kept


@pytest.mark.parametrize("suffix", ["gpkg", "shp", "geojson"])
@pytest.mark.parametrize("placement", [0, 1, 3])
def test_edits_last_in_a_file_that_each_run_replaces(tmp_path, suffix, placement):
    path = str(tmp_path / f"labels.{suffix}")
    layer = labels(BOXES=path, PLACEMENT=placement)
    put = move(layer, "Ash", -300, 1500)
    set_field(layer, "Birch", "label_text", "Silver\nbirch")
    set_field(layer, "Cedar", "label_hide", True)
    del layer
    for _ in range(2):
        result = run(trees(), BOXES=path, PREVIOUS=path, PLACEMENT=placement)
        layer = result.layer("BOXES")
        assert sorted(printed(layer)) == ["Ash", "Elm", "Fir", "Silver\nbirch"]
        assert (printed(layer)["Ash"], fixed(layer)) == (near(put), ["Ash"])
        assert result.by_text("LEADERS")["Ash"].geometry().distance(row(layer, "Ash").geometry()) < 0.01
        assert row(layer, "Silver\nbirch")["text_shown"] == "Silver\nbirch"
        assert [(each["label_text"], each["reason"]) for each in result["UNLABELED"]] == [("Cedar", "hidden")]
        assert (result.results["LABELED_COUNT"], result.log.warnings) == (4, [])
        del layer


def test_others_make_way_for_a_moved_box():
    layer = labels()
    ash, elm = (printed(layer)[name] for name in ("Ash", "Elm"))
    put = move(layer, "Ash", elm[0] - ash[0], elm[1] - ash[1])
    result = run(trees(), PREVIOUS=layer)
    assert printed(result.layer("BOXES"))["Ash"] == near(put)
    assert len(Page(result).check().boxes) == 5


@pytest.mark.parametrize("angle", [1, 2, 3])
def test_a_box_in_the_margin_keeps_its_place_on_the_paper(angle):
    layer = labels(TEXT_ANGLE=angle, SIDES=[0])
    put = move(layer, "Birch", 700, 200)
    again = labels(PREVIOUS=layer, TEXT_ANGLE=angle, SIDES=[0], **frame(5, 3))
    assert printed(again)["Birch"] == near(put, 5, 3)
    assert row(again, "Birch")["text_angle"] == row(layer, "Birch")["text_angle"]


def test_a_box_in_the_margin_stays_beside_a_frame_that_grows():
    layer = labels()
    set_field(layer, "Elm", "label_fixed", True)
    assert printed(labels(PREVIOUS=layer, **frame(width_mm=200)))["Elm"] == near(printed(layer)["Elm"], 20)


def test_a_box_on_the_map_travels_with_its_point():
    layer = labels(PLACEMENT=1)
    put = move(layer, "Ash", 900, 900)
    moved = trees([((30, 55), "Ash"), *TREES[1:]])
    assert printed(labels(moved, PREVIOUS=layer, PLACEMENT=1, **frame(5, 3)))["Ash"] == near(put, 10, -5)


def test_a_retyped_text_is_measured_while_the_others_follow_the_source():
    layer, long = labels(), "Mountain ash, or rowan"
    left, _, right, _ = move(layer, "Ash", 0, 1000)
    set_field(layer, "Ash", "label_text", long)
    again = printed(labels(PREVIOUS=layer, LABEL="upper(name)"))
    assert sorted(again) == ["BIRCH", "CEDAR", "ELM", "FIR", long]
    wanted = printed(labels(LABEL=f"'{long}'", SIDES=[3]))[long]
    assert again[long][::2] == pytest.approx((right - wanted[2] + wanted[0], right))
    assert again[long][0] < left


def test_a_resized_box_keeps_its_size():
    layer = labels()
    put = reshape(layer, "Ash", QgsGeometry.fromWkt(rectangle(-30, 50, -2, 60)))
    assert printed(labels(PREVIOUS=labels(PREVIOUS=layer)))["Ash"] == near(put)


def test_a_fixed_number_stays_a_number():
    layer = places(scatter(30, size=(24, 16)), [f"A long name {index}" for index in range(30)])
    small = {"EXTENT": "0,2400,0,1600", "FRAME_WIDTH": 24, "PLACEMENT": 1, "NUMBER_LEFTOVERS": True}
    first = labels(layer, **small)
    text = next(each["label_text"] for each in first.getFeatures() if each["text_shown"].isdigit())
    set_field(first, text, "label_fixed", True)
    result = run(layer, PREVIOUS=first, **small)
    assert printed(result.layer("BOXES"))[text] == near(printed(first)[text])
    assert result.by_text("BOXES")[text]["text_shown"] == str(result.by_text("KEY")[text]["number"])


def test_edits_are_released_singly_or_all_at_once():
    layer = labels()
    fresh = {text: near(box) for text, box in printed(layer).items()}
    move(layer, "Ash", 0, 2000)
    set_field(layer, "Birch", "label_text", "Silver birch")
    set_field(layer, "Cedar", "label_text", " ")
    edited = labels(PREVIOUS=layer, KEEP=1)
    assert (sorted(printed(edited)), fixed(edited)) == (["Ash", "Elm", "Fir", "Silver birch"], ["Ash"])
    assert printed(labels(PREVIOUS=edited, KEEP=2)) == fresh

    set_field(edited, "Ash", "label_fixed", False)
    set_field(edited, "Silver birch", "label_text", None)
    set_field(edited, "Cedar", "label_hide", False)
    released = labels(PREVIOUS=edited)
    assert (sorted(printed(released)), fixed(released), released.featureCount()) == (NAMES, [], 5)
    assert printed(released)["Ash"] == fresh["Ash"]


def test_edits_wait_for_a_feature_that_leaves_the_frame():
    layer = labels()
    put = move(layer, "Ash", 0, 2000)
    set_field(layer, "Birch", "label_text", "Silver birch")
    away = run(trees(), PREVIOUS=layer, **frame(70))
    assert (sorted(printed(away.layer("BOXES"))), away.log.warnings) == (["Cedar", "Elm", "Fir"], [])
    back = printed(labels(trees(TREES[::-1]), PREVIOUS=labels(PREVIOUS=away.layer("BOXES"), **frame(900))))
    assert (back["Ash"], "Silver birch" in back) == (near(put), True)


def test_edits_wait_for_a_feature_that_a_filter_leaves_out():
    layer, source = labels(), trees()
    set_field(layer, "Ash", "label_text", "Rowan")
    source.setSubsetString("name <> 'Ash'")
    filtered = run(source, PREVIOUS=layer)
    assert "Rowan" in filtered.warning("filter or selection")
    assert "Rowan" in printed(labels(PREVIOUS=filtered.layer("BOXES")))


def test_a_filter_on_the_earlier_labels_loses_no_edit():
    layer = labels()
    set_field(layer, "Ash", "label_text", "Rowan")
    layer.setSubsetString("label_text = 'Elm'")
    assert "Rowan" in printed(labels(PREVIOUS=layer))


@pytest.mark.parametrize(
    ("before", "after"),
    [
        (TREES, TREES[1:]),
        ([*TREES[:1], ((40, 20), "Ash")], [((40, 20), "Ash")]),
        ([*TREES[:1], ((400, 20), "Ash")], [((400, 20), "Ash")]),
        ([*TREES[:1], ((20, 60), "Oak")], [((20, 60), "Oak")]),
    ],
    ids=["another", "a namesake", "a namesake beyond the frame", "a neighbour on the spot"],
)
def test_the_edit_of_a_deleted_feature_does_not_go_to_the_heir_of_its_id(before, after):
    layer = labels(trees(before))
    (first,) = (each.id() for each in layer.getFeatures() if each["source_id"] == 1)
    layer.dataProvider().changeAttributeValues({first: {layer.fields().indexOf("label_text"): "Rowan"}})
    result = run(trees(after), PREVIOUS=layer, **frame(300 if after[0][0][0] > 300 else 0))
    assert sorted(result.values("BOXES")) == sorted(name for _, name in after)
    assert "Rowan" in result.warning("match no feature")


def test_a_key_finds_a_feature_of_which_all_else_has_changed():
    def source(*rows):
        return make_layer([(at(*point), *values) for point, *values in rows], "name:string,code:string")

    layer = labels(source(((20, 60), "Ash", "a"), ((150, 70), "Elm", "e")), FEATURE_KEY="code")
    set_field(layer, "Ash", "label_text", "Rowan")
    changed = source(((20, 60), "Ash", "new"), ((90, 20), "Sorbus", "a"))
    result = run(changed, PREVIOUS=layer, FEATURE_KEY="code")
    assert {each["code"]: each["label_text"] for each in result["BOXES"]} == {"new": "Ash", "a": "Rowan"}
    assert "Sorbus" in run(changed, FEATURE_KEY="'same'").warning("not unique")


def test_a_fixed_label_outlasts_the_shortlist():
    layer = labels()
    put = move(layer, "Ash", 0, 500)
    crowd = trees([*TREES, *((point, "Sapling") for point in scatter(3000))])
    again = labels(crowd, PREVIOUS=layer, PRIORITY="name = 'Sapling'", SIDES=[3])
    assert printed(again)["Ash"] == near(put)


def test_fixed_boxes_that_overlap_stay_and_are_named():
    layer = labels()
    ash, elm = (printed(layer)[name] for name in ("Ash", "Elm"))
    put = move(layer, "Ash", elm[0] - ash[0], elm[1] - ash[1] + 100)
    set_field(layer, "Elm", "label_fixed", True)
    result = run(trees(), PREVIOUS=layer)
    assert [printed(result.layer("BOXES"))[name] for name in ("Ash", "Elm")] == [near(put), near(elm)]
    assert "Ash" in result.warning("fixed labels stay")


@pytest.mark.parametrize(
    ("suffix", "names"), [("geojson", ["2020-01-31", "2021-02-03"]), ("csv", ["=1+1", "@x"])]
)
def test_the_marks_of_a_format_are_not_taken_for_retyping(tmp_path, suffix, names):
    path, source = str(tmp_path / f"labels.{suffix}"), places(POINTS[:2], names)
    run(source, BOXES=path)
    result = run(source, PREVIOUS=path, LABEL="'New ' || name")
    assert sorted(result.values("BOXES")) == [f"New {name}" for name in names]
    assert result.log.warnings == []


def test_a_damaged_record_is_reported():
    layer = labels()
    set_field(layer, "Ash", "run_box", "v2 1 2")
    result = run(trees(), PREVIOUS=layer)
    assert ("Ash" in result.warning("cannot be matched"), len(result["BOXES"])) == (True, 5)


def test_what_cannot_be_earlier_labels_is_refused(tmp_path):
    with pytest.raises(QgsProcessingException, match="holds no earlier labels"):
        run(trees(), PREVIOUS=make_layer([(rectangle(0, 0, 5, 5), "x")], geometry="Polygon"))
    path = str(tmp_path / "labels.gpkg")
    run(trees(), BOXES=path)
    with pytest.raises(QgsProcessingException, match="LEADERS would overwrite"):
        run(trees(), PREVIOUS=path, LEADERS=path)
