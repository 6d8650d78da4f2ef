"""Rich labels in the algorithms that take an extent, and in files that are opened on their own."""

import subprocess

import pytest
from page_check import check, numbered
from printing import Sheet
from qgis.core import QgsVectorLayer
from runs import MEMORY, at, make_layer, places, rectangle, run, scatter

pytestmark = pytest.mark.usefixtures("project")

TABLE = "'Zinc\\t7\\nLead\\t-88\\n=1+1\\t[2]'"


def words(result, tmp_path, boxes=None):
    path = Sheet(result.layer("FRAME"), [boxes or result.layer("BOXES")]).pdf(tmp_path / "page.pdf")
    text = subprocess.run(["pdftotext", str(path), "-"], capture_output=True, check=True).stdout.decode()
    return sorted(text.replace("\u200b", "").split())


@pytest.mark.parametrize("suffix", ["gpkg", "shp", "geojson"])
def test_a_file_prints_its_tables_by_its_own_style_whatever_the_source_calls_its_fields(tmp_path, suffix):
    layer = make_layer([(at(20, 30), "Well", "x", "y")], "name:string,row1:string,row4:string")
    result = run(layer, DETAIL=TABLE, BOXES=str(tmp_path / f"boxes.{suffix}"))
    assert words(result, tmp_path) == sorted(["Well", "Zinc", "7", "Lead", "-88", "=1+1", "[2]"])
    assert result.values("BOXES", "src_row1") == ["x"]


def test_a_layer_that_is_open_on_the_file_gets_the_rules_for_a_new_detail(project, tmp_path):
    layer, path = places([(20, 30)], ["Well"]), str(tmp_path / "boxes.gpkg")
    run(layer, BOXES=path)
    opened = project.addMapLayer(QgsVectorLayer(path))
    assert len(words(run(layer, DETAIL=TABLE, BOXES=path), tmp_path, opened)) == 7
    result = run(layer, DETAIL="'Street'", BOXES=path)
    assert words(result, tmp_path, opened) == ["Street", "Well"]
    assert not result.log.warnings


def test_a_table_fills_a_drawn_box_and_one_that_overflows_is_named(tmp_path):
    slots = make_layer(
        [(rectangle(183, 10, 223, 40), ""), (rectangle(183, 90, 223, 96), "")], geometry="Polygon"
    )
    result = run(places([(100, 20), (100, 92)], ["A", "B"]), "connectboxes", SLOTS=slots, DETAIL=TABLE)
    assert "box 2, where feature 2" in result.warning("too small")
    box = result.by_text("BOXES")["A"]
    assert (box["col1_dx"], box["col2_dx"]) == pytest.approx((-1850, 1850), abs=50)
    assert box["text_dy"] > 1000
    assert len(words(result, tmp_path)) == 14


def test_a_detail_is_wrapped_with_its_name_to_fit_the_margin():
    result = run(places([(20, 30)], ["Inn"]), DETAIL="'Twelve Long Winding Lane'", SIDES=[3], MAX_DEPTH=20)
    assert check(result).boxes[1].boundingBox().xMinimum() >= -20
    assert [result.values("BOXES", row) for row in ("row1", "row2")] == [["Twelve Long"], ["Winding Lane"]]


def test_tables_stay_level_and_apart_on_a_full_page():
    points = scatter(60)
    page = check(result := run(places(points), DETAIL=TABLE, SIDES=[0, 1], MAX_DEPTH=22), numbered(points))
    assert set(result.values("BOXES", "text_angle")) == {0}
    boxes = list(page.boxes.values())
    assert min(one.distance(other) for one in boxes for other in boxes if one is not other) > 0.999


def test_a_numbered_key_lists_the_detail():
    result = run(places([(20, 30)]), DETAIL="'a\\tb\\nc'", NUMBERED_KEY=True, KEY=MEMORY)
    assert result.values("KEY", "detail") == ["a\tb\nc"]
    assert "row1" not in result.layer("BOXES").fields().names()


def test_the_advice_for_a_table_that_fits_no_margin_reckons_with_the_table():
    result = run(places([(20, 30)], ["A"]), DETAIL=TABLE, SIDES=[3], MAX_DEPTH=10)
    assert "allow deeper margins" in result.log.text
    assert "print the frame larger" not in result.log.text


def test_a_new_detail_asks_for_a_new_page():
    layer = places(scatter(16))
    afresh, revised = (run(layer, DETAIL=TABLE, PREVIOUS=each) for each in (None, run(layer).layer("BOXES")))
    assert revised.values("BOXES", "run_box") == afresh.values("BOXES", "run_box")


def test_leaders_take_no_style_from_a_source_that_is_itself_a_layer_of_rich_labels():
    earlier = run(places([(20, 30)]), DETAIL=TABLE, PLACEMENT=1).layer("BOXES")
    leaders = run(earlier, LABEL="label_text").layer("LEADERS")
    assert "box_head" in leaders.fields().names()
    parts = leaders.renderer().symbol().symbolLayers()
    assert [part.layerType() for part in parts] == ["SimpleLine", "GeometryGenerator"]
