"""The options that a cartographer reaches for."""

import math

import pytest
from page_check import check, near_pairs, numbered
from runs import at, make_layer, places, run, scatter

pytestmark = pytest.mark.usefixtures("project")

LONG = "Royal Botanic Gardens and National Herbarium of the Southern Provinces"


def size(page, source_id):
    bounds = page.boxes[source_id].boundingBox()
    return bounds.width(), bounds.height()


@pytest.mark.parametrize(("style", "most_vertices"), [(0, 3), (1, 2), (2, 4), (3, 3)])
@pytest.mark.parametrize("angle", range(4))
def test_every_leader_style_and_text_angle_gives_a_sound_page(style, most_vertices, angle):
    points = scatter(50)
    page = check(run(places(points), LEADER_STYLE=style, TEXT_ANGLE=angle), numbered(points))
    assert len(page.boxes) >= 45
    assert max(len(page.path(source_id)) for source_id in page.leaders) <= most_vertices


@pytest.mark.parametrize(("angle", "clockwise"), [(1, {0}), (2, {315}), (3, {270})])
def test_text_at_the_top_and_bottom_takes_the_chosen_angle(angle, clockwise):
    result = run(places(scatter(10)), SIDES=[0, 2], TEXT_ANGLE=angle)
    assert set(result.values("BOXES", "text_angle")) == clockwise


def test_pins_hold_in_any_letter_case_and_bad_ones_are_named():
    pins = ["LEFT", " Right ", None, "north", "bottom"]
    rows = [(at(150 - 25 * i, 100 - 17 * i), f"Place {i}", pin) for i, pin in enumerate(pins)]
    result = run(make_layer(rows, "name:string,pin:string"), PIN_SIDE="pin", SIDES=[0, 1, 3])
    page = check(result)
    assert (page.sides[1], page.sides[2]) == ("left", "right")
    assert sorted(page.boxes) == [1, 2, 3, 4]
    assert "4 (“north”)" in result.warning("PIN_SIDE is not")
    assert "5 (“Place 4”)" in result.warning("pinned to a side")


def test_each_box_takes_only_the_room_that_its_text_needs():
    page = check(run(places(scatter(3), ["Ay", LONG, "Two\nlines"]), SIDES=[1]))
    (short, one_line), (long, also_one_line), (_, two_lines) = (size(page, i) for i in (1, 2, 3))
    assert long > 15 * short
    assert one_line == pytest.approx(also_one_line)
    assert 1.7 * one_line < two_lines < 2.2 * one_line


@pytest.mark.parametrize("text", [LONG, "東京都千代田区、丸の内一丁目。国立科学博物館附属自然教育園"])
def test_wrapping_keeps_lines_within_the_width_and_loses_no_text(text):
    result = run(places([(90, 60)], [text]), SIDES=[1], WRAP_WIDTH=25, PADDING=0)
    (box,) = result["BOXES"]
    lines = box["text_shown"].split("\n")
    assert box["label_text"] == text
    assert "".join(lines).replace(" ", "") == text.replace(" ", "")
    assert not any(line[0] in "、。 " for line in lines)
    assert 15 < size(check(result), 1)[0] <= 25 + 1.5


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("Llanfairpwllgwyngyll Station", "Llanfairpwllgwyngyll\nStation"),
        ("Mecklenburg-Vorpommern", "Mecklenburg-\nVorpommern"),
        ("Canton Basel-Stadt", "Canton\nBasel-Stadt"),
        ("Bolzano/Bozen/Bulsan", "Bolzano/\nBozen/Bulsan"),
        ("서울특별시 중구 세종대로", "서울특별시\n중구 세종대로"),
        ("대한민국역사박물관전시관", "대한민국역사\n박물관전시관"),
    ],
)
def test_a_word_is_broken_only_where_its_script_allows_and_only_if_it_is_too_wide(text, shown):
    assert run(places([(90, 60)], [text]), WRAP_WIDTH=22).values("BOXES", "text_shown") == [shown]


def test_a_limit_on_the_margin_wraps_the_text_to_fit():
    result = run(places(scatter(3), [LONG, "Short name", "W" * 40]), SIDES=[1, 3], MAX_DEPTH=30)
    page = check(result)
    for box in page.boxes.values():
        assert box.boundingBox().xMinimum() >= -30 and box.boundingBox().xMaximum() <= page.width + 30
    assert result.by_text("BOXES")["Short name"]["text_shown"] == "Short name"
    assert LONG in result.by_text("BOXES")
    assert result.values("UNLABELED", "reason") == ["too large"]


def test_a_numbered_key_counts_clockwise_and_lists_every_text():
    result = run(places(scatter(24), [f"{LONG} {i}" for i in range(24)]), NUMBERED_KEY=True)
    page = check(result)
    boxes = sorted(result["BOXES"], key=lambda box: int(box["text_shown"]))
    assert [(row["number"], row["label_text"]) for row in result["KEY"]] == [
        (number, box["label_text"]) for number, box in enumerate(boxes, 1)
    ]

    def around(box):
        centre = page.boxes[box["source_id"]].centroid().asPoint()
        ways = {"top": centre.x(), "right": -centre.y(), "bottom": -centre.x(), "left": centre.y()}
        return list(ways).index(box["label_side"]), ways[box["label_side"]]

    assert boxes == sorted(boxes, key=around)
    assert max(size(page, source_id)[0] for source_id in page.boxes) < 7


def test_close_calls_are_counted_and_cost_no_label():
    points = [(90, 60), (91, 60.8), (92, 61.6)]
    roomy, tight = (run(places(points), SIDES=[1], CLEARANCE=gap, MARKER_RADIUS=0.2) for gap in (0.1, 6))
    assert roomy.results["CLOSE_CALLS"] == 0
    assert tight.results["CLOSE_CALLS"] > 0
    assert tight.results["LABELED_COUNT"] == 3
    assert f"point: {tight.results['CLOSE_CALLS']}." in tight.log.text


def test_leaders_keep_clear_of_a_marker_that_has_no_label():
    result = run(places([(60, 60), (120, 60.2)], ["Labeled", None]), SIDES=[1], MARKER_RADIUS=1.5)
    page = check(result)
    marker = page.on_paper(result["UNLABELED"][0].geometry())
    assert page.leaders[1].distance(marker) >= 2 - 1e-6


def test_padding_spacing_and_distance_are_paper_millimetres():
    points = [(100 + i, 55 + i) for i in range(8)]
    plain = check(run(places(points), SIDES=[1], PADDING=0))
    page = check(run(places(points), SIDES=[1], PADDING=1, SPACING=2, DISTANCE=7))
    assert size(page, 1) == pytest.approx([length + 2 for length in size(plain, 1)])
    assert min(box.distance(page.frame) for box in page.boxes.values()) == pytest.approx(7, abs=1e-4)
    assert min(a.distance(b) for _, a, b in near_pairs(page.boxes, math.inf)) >= 2 - 1e-4


def test_bold_and_larger_text_get_larger_boxes():
    layer = places([(90, 30), (90, 90)], ["Same words"] * 2)
    plain, bold = (check(run(layer, SIDES=[1], BOLD=bold)) for bold in (False, True))
    assert size(bold, 1)[0] > 1.05 * size(plain, 1)[0]
    sized = check(run(layer, SIDES=[1], PADDING=0, FONT_SIZE_EXPRESSION="if($id = 1, 16, NULL)"))
    assert size(sized, 1) == pytest.approx([2 * length for length in size(sized, 2)], abs=1e-4)


def test_an_unusable_size_or_colour_is_named_and_the_default_applies():
    result = run(places([(90, 30)]), FONT_SIZE_EXPRESSION="-4", TEXT_COLOR_EXPRESSION="'sea'")
    assert "1 (“-4”)" in result.warning("text size")
    assert "1 (“sea”)" in result.warning("colour")
    assert result.values("BOXES", "text_size") == pytest.approx([8 / 72 * 25.4 * 100])
