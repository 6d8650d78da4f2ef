"""What the styled outputs print: pages are exported and read back."""

import subprocess

import numpy as np
import pytest
from printing import Sheet
from qgis.core import QgsGeometry, QgsProcessingContext, QgsVectorLayer
from qgis.PyQt.QtGui import QImage
from runs import DEFAULTS, MEMORY, Log, places, run, scatter
from shapely import wkt
from shapely.geometry import MultiPoint

pytestmark = pytest.mark.usefixtures("project")

TEXTS = [
    "Zürich",
    "Ångström jiggy",
    "Three\r\nshort\u2028lines",
    "Vie\u0323\u0302t Nam A\u030a\u0301",
    "東京都千代田区",
    "القاهرة الجديدة",
    "😀 smile",
    "ภูเก็ต ที่นี่",
    "A rather long name that goes on for quite a while",
    "fj",
]


def pixels(image):
    image = image.convertToFormat(QImage.Format.Format_RGBA8888)
    data = image.constBits().asstring(image.sizeInBytes())
    return np.frombuffer(data, np.uint8).reshape(image.height(), image.width(), 4)[..., :3]


def ink_by_box(result, dpi=300, rotation=0):
    """Each box on the map, with the pixels of ink that are nearest to it."""
    sheet = Sheet(result.layer("FRAME"), [result.layer("BOXES")], border=100 if rotation else 4)
    sheet.map.setMapRotation(rotation)
    rows, columns = np.nonzero(pixels(sheet.image(dpi)).min(axis=2) < 160)
    to_map = sheet.map.layoutToMapCoordsTransform()
    ink = np.array(
        [to_map.map((x + 0.5) * 25.4 / dpi, (y + 0.5) * 25.4 / dpi) for x, y in zip(columns, rows)]
    )
    found, claimed = [], np.zeros(len(ink), bool)
    for box in result["BOXES"]:
        shape = wkt.loads(box.geometry().asWkt())
        corners = np.array(shape.exterior.coords)
        edges = np.diff(corners, axis=0)
        outside = [
            np.cross(np.append(edge, 0), np.pad(ink - corner, ((0, 0), (0, 1))))[:, 2] / np.hypot(*edge)
            for corner, edge in zip(corners, edges)
        ]
        inside = (
            np.min(np.multiply(outside, 1 if shape.exterior.is_ccw else -1), axis=0)
            > -12.7 / dpi * sheet.units_per_mm
        )
        claimed |= inside
        found.append((box, ink[inside]))
    assert claimed.all(), f"{np.count_nonzero(~claimed)} pixels of text lie outside the boxes"
    return found


@pytest.mark.parametrize(
    ("parameters", "dpi"),
    [
        ({"TEXT_ANGLE": 1}, 300),
        ({"TEXT_ANGLE": 2, "SIDES": [0, 2]}, 300),
        ({"TEXT_ANGLE": 3, "WRAP_WIDTH": 20}, 300),
        ({"BOLD": True, "ITALIC": True, "FONT": "DejaVu Serif"}, 150),
        ({"FONT_SIZE_EXPRESSION": "5 + $id", "MAP_CRS": "EPSG:4326"}, 150),
        ({"FONT": "Noto Sans", "WRAP_WIDTH": 12}, 96),
    ],
    ids=str,
)
def test_each_text_prints_inside_its_box_and_fills_it(parameters, dpi):
    result = run(places(scatter(len(TEXTS)), TEXTS), **parameters)
    assert result.results["LABELED_COUNT"] == len(TEXTS)
    for box, ink in ink_by_box(result, dpi):
        assert MultiPoint(ink).convex_hull.area > 0.15 * box.geometry().area(), box["label_text"]


def test_text_stays_in_its_box_on_a_rotated_map():
    assert all(len(ink) for _, ink in ink_by_box(run(places(scatter(10), TEXTS), TEXT_ANGLE=2), 100, 30))


@pytest.mark.parametrize(("side", "end", "pick"), [(1, "xMinimum", np.min), (3, "xMaximum", np.max)])
def test_every_line_is_aligned_toward_the_map(side, end, pick):
    result = run(places([(90, 60)], ["HH\nHHHHHHHHHHHHHHHHHHHHHHHH"]), SIDES=[side])
    ((box, ink),) = ink_by_box(result)
    bounds = box.geometry().boundingBox()
    for line in (ink[ink[:, 1] > bounds.center().y()], ink[ink[:, 1] < bounds.center().y()]):
        assert abs(pick(line[:, 0]) - getattr(bounds, end)()) < 140


def test_the_text_follows_a_box_that_is_moved():
    result = run(places([(90, 60)]), SIDES=[1])
    (box,) = result["BOXES"]
    moved = QgsGeometry(box.geometry())
    moved.translate(-5000, 2000)
    result.layer("BOXES").dataProvider().changeGeometryValues({box.id(): moved})
    assert len(ink_by_box(result)[0][1])


def test_markup_quotes_and_expressions_print_as_typed(tmp_path):
    texts = [
        "[% 1 + 1 %]",
        "<b>bold</b>",
        "R&D &amp; co",
        "back\\slash\\n",
        'it\'s "quoted"',
        "@map_id || %1",
    ]
    result = run(places(scatter(len(texts)), texts), SIDES=[1])
    pdf = Sheet(result.layer("FRAME"), [result.layer("BOXES")]).pdf(tmp_path / "page.pdf")
    printed = subprocess.run(
        ["pdftotext", "-layout", pdf, "-"], capture_output=True, text=True, check=True
    ).stdout
    assert sorted("".join(line.split()) for line in printed.splitlines() if line.strip()) == sorted(
        "".join(text.split()) for text in texts
    )


def page(result):
    layers = [result.layer(name) for name in ("BOXES", "LEADERS", "UNLABELED", "FRAME")]
    return pixels(Sheet(layers[-1], layers).image(100))


@pytest.mark.parametrize("suffix", ["gpkg", "shp", "geojson"])
def test_a_file_that_is_opened_later_prints_as_the_run_did(tmp_path, suffix):
    layer = places([*scatter(len(TEXTS)), (170, 60), (170, 60)], [*TEXTS, "One", "spot"])
    look = {"BOLD": True, "ITALIC": True, "TEXT_ANGLE": 2, "LINE_COLOR": "red", "CASING": True}
    files = {name: str(tmp_path / f"{name}.{suffix}") for name in ("BOXES", "LEADERS", "UNLABELED", "FRAME")}
    run(layer, **files)
    differing = (
        np.abs(page(run(layer, **look, **files)).astype(int) - page(run(layer, **look))).max(axis=2) > 60
    )
    assert np.count_nonzero(differing) < 10


def test_colours_apply_and_unlabeled_rings_do_not_print():
    def count(image, colour):
        return np.count_nonzero(np.abs(image.astype(int) - colour).max(axis=2) < 30)

    layer = places([(30, 30), (150, 90), (90, 60)], ["Blue", "Green", None])
    colours = {"TEXT_COLOR": "#0000ff", "TEXT_COLOR_EXPRESSION": "if(name = 'Green', '#00ff00', NULL)"}
    image = page(run(layer, FONT_SIZE=20, LINE_COLOR="#ff00ff", LINE_WIDTH=0.6, **colours))
    assert min(count(image, colour) for colour in [(0, 0, 255), (0, 255, 0), (255, 0, 255)]) > 50
    assert count(image, (215, 48, 31)) == 0


def test_boxes_on_one_leader_get_a_rule_and_others_only_an_outline_if_asked():
    def lines(points, **parameters):
        result = run(places(points), SIDES=[1], TEXT_COLOR="white", **parameters)
        image = pixels(Sheet(result.layer("FRAME"), [result.layer("BOXES")]).image(200))
        rows, columns = np.nonzero(image.min(axis=2) < 200)
        assert len(set(rows)) == (np.ptp(rows) + 1 if len(rows) else 0), "the line is broken"
        return (np.ptp(columns) / 200 * 25.4, np.ptp(rows) / 200 * 25.4) if len(rows) else None

    assert lines([(90, 60)]) is None
    assert lines([(90, 60)], OUTLINE=True)[0] > 8
    width, height = lines([(90, 60)] * 3, SPACING=2)
    assert width < 0.4 and 13 < height < 16


@pytest.mark.parametrize("suffix", [None, "gpkg", "shp"])
def test_outputs_that_load_from_the_toolbox_are_styled(project, tmp_path, suffix):
    import processing

    outputs = {
        name: str(tmp_path / f"{name}.{suffix}") if suffix else MEMORY for name in ("BOXES", "LEADERS")
    }
    context = QgsProcessingContext()
    context.setProject(project)
    parameters = {**DEFAULTS, **outputs, "INPUT": places(scatter(5)), "LINE_WIDTH": 0.4, "NUMBERED_KEY": True}
    processing.runAndLoadResults("boundarylabeling:labelextent", parameters, feedback=Log(), context=context)
    layers = [layer for layer in project.mapLayers().values() if isinstance(layer, QgsVectorLayer)]
    assert len(layers) == 5
    (boxes,) = [layer for layer in layers if layer.labelsEnabled()]
    (leaders,) = [layer for layer in layers if layer.geometryType() == 1]
    assert "text_shown" in boxes.labeling().settings().fieldName
    assert leaders.renderer().symbol().width() == 0.4
