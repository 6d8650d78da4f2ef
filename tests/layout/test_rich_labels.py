"""Details, tables and pictures, and the colours and ends of leaders, judged from the exported page."""

import shutil
from xml.etree import ElementTree

import numpy as np
import pytest
from hand_edits import move, set_field
from layout_scene import EXTENT, Log, Scene, spread
from qgis.core import (
    Qgis,
    QgsCategorizedSymbolRenderer,
    QgsGeometry,
    QgsLayoutExporter,
    QgsMarkerSymbol,
    QgsPalLayerSettings,
    QgsProcessingException,
    QgsRendererCategory,
    QgsRuleBasedLabeling,
)
from qgis.PyQt.QtGui import QColor, QImage, QPainter
from readback import PIXELS_PER_MM, image, on_page, pdf_words

ADDRESS = "'Road' || right(name, 2) || '\\n<i>&amp;</i>'"
TABLE = "'Zinc\\t7\\t<0.5\\nBenzene\\t1,240.5\\t88\\n\\t33\\nsampled-in-May'"
CELLS = ["Zinc", "7", "<0.5", "Benzene", "1,240.5", "88", "33", "sampled-in-May"]
GREEN, BLUE, RED = (0, 160, 0), (0, 0, 255), (178, 24, 43)


@pytest.fixture
def scene(project, tmp_path):
    return Scene(project, tmp_path / "project", points=spread(6))


def printed(scene):
    """By label, its box and the rectangle of each word that lies in it. No word may lie elsewhere."""
    (words,) = pdf_words(scene.layout, scene.folder / "page.pdf")
    return in_boxes(words, on_page(scene.map, scene.result("Labels")))


def in_boxes(words, boxes):
    found = {
        name: (
            box,
            {text: rect for text, rect in words if box.buffer(0.05, 1).contains(QgsGeometry.fromRect(rect))},
        )
        for name, box in boxes.items()
    }
    assert sum(len(each) for _, each in found.values()) == len(words)
    return found


def ink(page, color, box=None):
    """The millimetres of a colour's pixels on a page, perhaps only within a box's bounds."""
    x0, y0, x1, y1 = (
        (0, 0, None, None)
        if box is None
        else (round(each * PIXELS_PER_MM) for each in bounds(box.boundingBox()))
    )
    rows, columns = np.nonzero(
        np.abs(page[y0:y1, x0:x1, :3].astype(np.int16) - np.int16(color)).max(axis=2) < 20
    )
    return (np.column_stack([columns + x0, rows + y0]) + 0.5) / PIXELS_PER_MM


def bounds(rect):
    return rect.xMinimum(), rect.yMinimum(), rect.xMaximum(), rect.yMaximum()


def save_pictures(folder):
    """Green, twice as wide as high, with a blue top left corner."""
    picture = QImage(400, 200, QImage.Format.Format_RGB32)
    picture.fill(QColor(*GREEN))
    painter = QPainter(picture)
    painter.fillRect(0, 0, 100, 50, QColor(*BLUE))
    painter.end()
    assert picture.save(str(folder / "it's 100%.png"))
    (folder / "drawing.SVG").write_text(
        '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 40 20"><rect width="40" height="20" '
        'fill="#00a000"/><rect width="10" height="5" fill="#0000ff"/></svg>'
    )


PICTURES = "if(kind = 1, 'drawing.SVG', 'it''s 100%.png')"


@pytest.mark.parametrize("placement", [0, 1, 2])
def test_a_detail_prints_as_typed_smaller_and_under_the_name_which_the_leader_meets(scene, placement):
    scene.run(LABEL="'<b>' || name", DETAIL=ADDRESS, PLACEMENT=placement)
    labels, leaders = printed(scene), on_page(scene.map, scene.result("Leaders"))
    assert len(labels) == 6
    for name, (_, words) in labels.items():
        title, road, tags = (words[text] for text in (name, f"Road{name[-2:]}", "<i>&amp;</i>"))
        assert title.center().y() < road.yMinimum() < road.center().y() < tags.yMinimum()
        assert road.height() / title.height() == pytest.approx(0.8, abs=0.04)
        if name in leaders:
            assert list(leaders[name].vertices())[-1].y() < title.yMaximum()
    assert len(leaders) == 6 or placement


def test_a_detail_has_its_own_size_and_colour(scene):
    scene.run(DETAIL="'HHH'", DETAIL_SIZE=16, DETAIL_COLOR="blue")
    page = image(scene.layout)
    for name, (box, words) in printed(scene).items():
        assert words["HHH"].height() / words[name].height() == pytest.approx(2, abs=0.08)
        assert ink(page, BLUE, box)[:, 1].min() > words[name].yMaximum()


def check_table(words, name):
    assert sorted(words) == sorted([name, *CELLS])
    for column, edge in (
        (["Zinc", "Benzene", "sampled-in-May"], 0),
        (["7", "1,240.5", "33"], 2),
        (["<0.5", "88"], 2),
    ):
        assert np.ptp([bounds(words[text])[edge] for text in column]) < 0.15
    for row in (["Zinc", "7", "<0.5"], ["Benzene", "1,240.5", "88"]):
        assert np.ptp([words[text].yMaximum() for text in row]) < 0.1
        assert all(words[a].xMaximum() + 1 < words[b].xMinimum() for a, b in zip(row, row[1:]))
    assert words[name].yMaximum() < words["Zinc"].yMinimum()


@pytest.mark.parametrize("suffix", ["gpkg", "shp", "geojson"])
def test_tabs_make_an_outlined_table_with_numbers_on_the_right_and_one_emphasised(scene, suffix):
    limit = "@cell_value > map('Benzene', 100, 'Zinc', 10)[@row_name]"
    scene.run(DETAIL=TABLE, EMPHASIS=limit, LINE_COLOR="blue", LINE_WIDTH=0.3, **scene.files(suffix=suffix))
    assert not scene.log.warnings
    scene.reopen()
    page, labels = image(scene.layout), printed(scene)
    assert len(labels) == 6
    for name, (box, words) in labels.items():
        check_table(words, name)
        assert len(ink(page, BLUE, box.buffer(0.2, 1))) > 2 * box.length() * PIXELS_PER_MM
        red = ink(page, RED, box)
        assert len(red) == len(ink(page, RED, QgsGeometry.fromRect(words["1,240.5"].buffered(0.1)))) > 0
        # A bold digit of this font is a tenth wider.
        assert words["1,240.5"].width() / words["88"].width() > 3.15


@pytest.mark.parametrize("dpi", [96, 130, 300])
def test_a_long_table_has_its_measured_height_at_any_resolution(scene, dpi):
    rows = "array_to_string(array_foreach(generate_series(1, 12), 'H\\t1'), '\\n')"
    scene.run(DETAIL=rows, DETAIL_COLOR="blue")
    page, box = image(scene.layout, dpi=dpi).astype(int), on_page(scene.map, scene.result("Labels"))["Town00"]
    x0, y0, x1, y1 = (round(each * dpi / 25.4) for each in bounds(box.boundingBox()))
    inked = np.flatnonzero((page[y0:y1, x0:x1, 2] - page[y0:y1, x0:x1, 0] > 90).any(axis=1))
    # Eleven pitches of 1.25 times 6.4 points, and a capital.
    assert (np.ptp(inked) + 1) * 25.4 / dpi == pytest.approx(32.7, abs=0.5)


def test_an_svg_export_has_the_cells_as_text(scene):
    scene.run(DETAIL=TABLE)
    settings, path = QgsLayoutExporter.SvgExportSettings(), scene.folder / "page.svg"
    settings.textRenderFormat = Qgis.TextRenderFormat.AlwaysText
    assert QgsLayoutExporter(scene.layout).exportToSvg(str(path), settings) == 0
    texts = [each.text.strip() for each in ElementTree.parse(path).findall(".//{*}text")]
    assert sorted(texts) == sorted([*CELLS * 6, *scene.texts()])


@pytest.mark.parametrize(("angle", "map_rotation", "turn"), [(1, 0, 0), (2, 0, 45), (3, 0, 90), (1, 30, 0)])
def test_a_picture_has_its_width_and_turns_with_its_label(scene, angle, map_rotation, turn):
    save_pictures(scene.folder)
    scene.save()
    scene.map.setMapRotation(map_rotation)
    scene.run(PICTURE=PICTURES, PICTURE_WIDTH=12, DETAIL="'HHH'", TEXT_ANGLE=angle, SIDES=[0, 2])
    page, boxes = image(scene.layout), on_page(scene.map, scene.result("Labels"))
    assert len(boxes) > 3
    cos, sin = np.cos(np.radians(turn)), np.sin(np.radians(turn))
    axes = np.array([[cos, sin], [-sin, cos]])
    for box in boxes.values():
        corners = np.array([(each.x(), each.y()) for each in box.vertices()]) @ axes
        low, high = corners.min(axis=0), corners.max(axis=0)
        green, blue = (
            each[((each > low) & (each < high)).all(axis=1)]
            for each in (ink(page, c, box) @ axes for c in (GREEN, BLUE))
        )
        assert np.ptp(green, axis=0) == pytest.approx((12, 6), abs=0.3)
        assert blue.mean(axis=0) - green.min(axis=0) == pytest.approx((1.5, 0.75), abs=0.25)


def test_pictures_move_with_their_project(scene, tmp_path):
    save_pictures(scene.folder)
    scene.save()
    scene.run(PICTURE=PICTURES)
    scene.save()
    before = len(ink(image(scene.layout), GREEN))
    assert before / PIXELS_PER_MM**2 == pytest.approx(6 * 15 * 7.5 * 15 / 16, rel=0.06)
    scene.read(shutil.copytree(scene.folder, tmp_path / "elsewhere") / "project.qgz")
    shutil.rmtree(scene.folder)
    assert len(ink(image(scene.layout), GREEN)) == before


@pytest.mark.parametrize("name", ["absent.png", "cut.png", "text.svg", "empty.jpg", "."])
def test_a_picture_that_cannot_be_read_is_named_and_left_out(scene, name):
    save_pictures(scene.folder)
    (scene.folder / "cut.png").write_bytes((scene.folder / "it's 100%.png").read_bytes()[:200])
    (scene.folder / "text.svg").write_text("no drawing")
    (scene.folder / "empty.jpg").touch()
    scene.save()
    scene.run(PICTURE=f"CASE WHEN name = 'Town01' THEN '{name}' WHEN name = 'Town02' THEN 'drawing.SVG' END")
    assert f"so their labels have none: 2 (“{name}”)." in scene.log.warnings
    heights = {
        text: box.boundingBox().height() for text, box in on_page(scene.map, scene.result("Labels")).items()
    }
    assert heights["Town01"] == pytest.approx(heights["Town00"])
    assert heights["Town02"] > heights["Town00"] + 7.5


def test_a_moved_box_takes_its_table_and_picture_along_and_keeps_them_when_retyped(scene):
    save_pictures(scene.folder)
    job = {"DETAIL": TABLE, "PICTURE": f"'{scene.folder / 'drawing.SVG'}'", "SIDES": [1, 3]}
    scene.run(**job)
    box = scene.result("Labels").getFeatures("label_text = 'Town03'").__next__().geometry().boundingBox()
    move(
        scene.result("Labels"), "Town03", EXTENT[0] + 6000 - box.xMinimum(), EXTENT[3] + 300 - box.yMinimum()
    )
    box, words = printed(scene)["Town03"]
    check_table(words, "Town03")
    assert len(ink(image(scene.layout), GREEN, box)) / PIXELS_PER_MM**2 > 95
    set_field(scene.result("Labels"), "Town03", "label_text", "Renamed")
    scene.run(**job)
    again, words = printed(scene)["Renamed"]
    check_table(words, "Renamed")
    assert again.hausdorffDistance(box) < 0.01


def test_the_style_follows_from_run_to_run_and_keeps_what_the_user_changed(scene):
    scene.run()
    settings = scene.result("Labels").labeling().settings()
    text = settings.format()
    text.setColor(QColor(*BLUE))
    settings.setFormat(text)
    rule, rest = (QgsRuleBasedLabeling.Rule(QgsPalLayerSettings(settings)) for _ in range(2))
    rule.setFilterExpression("kind = 1")
    rest.setFilterExpression("ELSE")
    rest.setIsElse(True)
    root = QgsRuleBasedLabeling.Rule(None)
    root.appendChild(rule)
    root.appendChild(rest)
    scene.result("Labels").setLabeling(QgsRuleBasedLabeling(root))
    for detail, count in ((ADDRESS, 3), (TABLE, 9), (ADDRESS, 3), (None, 1)):
        scene.run(DETAIL=detail, PLACEMENT=2)
        assert not scene.log.warnings
        page = image(scene.layout)
        assert [(len(words), len(ink(page, BLUE, box)) > 0) for box, words in printed(scene).values()] == [
            (count, True)
        ] * 6
    rules = scene.result("Labels").labeling().rootRule().children()
    assert [each.filterExpression() for each in rules] == ["kind = 1", "ELSE"]


def test_each_page_of_an_atlas_prints_its_own_tables(project, tmp_path):
    sheets = [EXTENT, (530_000, 5_000_000, 566_000, 5_024_000)]
    scene = Scene(project, tmp_path, points=spread(3, sheets[0]) + spread(4, sheets[1]))
    scene.add_atlas(sheets)
    scene.run(DETAIL=TABLE)
    scene.reopen()
    pages, atlas = pdf_words(scene.layout, tmp_path / "atlas.pdf", atlas=True), scene.layout.atlas()
    assert [len(words) for words in pages] == [3 * 9, 4 * 9]
    atlas.beginRender()
    for number, words in enumerate(pages):
        atlas.seekTo(number)
        boxes = on_page(scene.map, scene.result("Labels"), where=f"page_key = '{number + 1}'")
        for name, (_, own) in in_boxes(words, boxes).items():
            check_table(own, name)
    atlas.endRender()


def test_leaders_and_outlines_take_the_colour_of_an_expression_or_else_of_the_symbol(scene):
    symbols = [{"color": "blue"}, {"color": "white", "outline_color": "#00a000"}, {"color": "yellow"}]
    classes = [
        QgsRendererCategory(n, QgsMarkerSymbol.createSimple(each), "") for n, each in enumerate(symbols)
    ]
    scene.towns.setRenderer(QgsCategorizedSymbolRenderer("kind", classes))
    own = "CASE WHEN kind = 2 THEN '#b2182b' END"
    scene.run(LINE_COLOR_FROM_SYMBOL=True, LINE_COLOR_EXPRESSION=own, OUTLINE=True, LINE_WIDTH=0.4, SPACING=1)
    page = image(scene.layout)
    leaders, boxes = (on_page(scene.map, scene.result(name)) for name in ("Leaders", "Labels"))
    for name, leader in leaders.items():
        far_corner = max(boxes[name].vertices(), key=lambda each: leader.distance(QgsGeometry(each.clone())))
        for point in (leader.interpolate(leader.length() - 1).asPoint(), far_corner):
            pixel = page[int(point.y() * PIXELS_PER_MM), int(point.x() * PIXELS_PER_MM)]
            assert tuple(pixel[:3]) == (BLUE, GREEN, RED)[int(name[-2:]) % 3]


@pytest.mark.parametrize(("end", "nearest", "widest"), [(0, 0.5, 0.1), (1, 0.0, 0.8), (2, 0.6, 0.8)])
def test_a_leader_ends_at_its_marker_in_a_dot_or_in_an_arrow(scene, end, nearest, widest):
    scene.run(LEADER_END=2 - end, LINE_COLOR="blue", LEADER_STYLE=1)
    scene.run(LEADER_END=end, LINE_COLOR="blue", LINE_WIDTH=0.22, LEADER_STYLE=1)
    points = ink(image(scene.layout), BLUE)
    for leader in on_page(scene.map, scene.result("Leaders")).values():
        start, tip = np.array([(each.x(), each.y()) for each in leader.vertices()])
        x, y = (tip - start) / leader.length()
        along, across = ((points[np.hypot(*(points - start).T) < 3] - start) @ [[x, -y], [y, x]]).T
        assert np.abs(along).min() == pytest.approx(nearest, abs=0.3)
        assert np.ptp(across) == pytest.approx(widest, abs=0.22)
        if end == 2:
            assert along[np.abs(across).argmax()] > 1.6


@pytest.mark.parametrize(
    ("parameters", "words"),
    [
        ({"DETAIL": "street"}, "DETAIL expression uses the field “street”"),
        ({"DETAIL": "name", "EMPHASIS": "@cell_value >"}, "EMPHASIS expression .* cannot be read"),
        ({"DETAIL": "rpad('a', 40, '\\t') || 'b'"}, "detail of feature 1 is too large"),
    ],
)
def test_a_detail_that_cannot_be_set_is_refused(scene, parameters, words):
    with pytest.raises(QgsProcessingException, match=words):
        scene.run(Log(), **parameters)
