"""Text, attributes and file formats as real layers have them."""

import json

import pytest
from page_check import check
from qgis.core import QgsProcessingException, QgsVectorFileWriter, QgsVectorLayer
from qgis.PyQt.QtCore import QDate, QDateTime, QLocale, QTime
from runs import MEMORY, at, make_layer, places, run, scatter

pytestmark = pytest.mark.usefixtures("project")

FORMATS = [None, "gpkg", "shp", "geojson"]


def destination(folder, name, suffix):
    return str(folder / f"{name}.{suffix}") if suffix else MEMORY


def test_null_empty_and_blank_text_is_listed_with_that_reason():
    result = run(places(scatter(6), [None, "", " \t\n", "\u00a0\u200b", "0", "Text"]))
    check(result)
    assert sorted(result.values("BOXES")) == ["0", "Text"]
    assert result.values("UNLABELED", "reason") == ["no text"] * 4


@pytest.mark.parametrize(
    ("kind", "value", "text"),
    [
        ("integer", 0, "0"),
        ("int8", 12_345_678_901, "12345678901"),
        ("double", 3.0, "3"),
        ("double", 1234.5, "1234.5"),
        ("double", 0.1, "0.1"),
        ("double", 2_500_000.0, "2500000"),
        ("boolean", False, "false"),
        ("date", QDate(2020, 2, 1), "2020-02-01"),
        ("datetime", QDateTime(QDate(2020, 2, 1), QTime(9, 30)), "2020-02-01T09:30:00"),
    ],
)
def test_numbers_and_dates_print_as_qgis_labels_them(kind, value, text):
    assert run(make_layer([(at(9, 9), value)], f"name:{kind}")).values("BOXES") == [text]


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r", "\v", "\f", "\x85", "\u2028", "\u2029"])
def test_every_kind_of_line_break_starts_one_new_line(newline):
    text = f"Upper{newline}lower{newline}"
    (box,) = run(places([(90, 60)], [text]))["BOXES"]
    assert (box["label_text"], box["text_shown"]) == (text, "Upper\nlower")


def test_a_missing_font_gets_a_warning_that_names_the_one_used():
    result = run(places([(90, 60)]), FONT="No Such Grotesque")
    used = result.layer("BOXES").labeling().settings().format().font().family()
    assert f"“No Such Grotesque” is not installed, so “{used}” is used" in result.warning("font")


def test_text_read_in_the_wrong_encoding_is_named(tmp_path):
    (tmp_path / "in.csv").write_bytes('WKT,name\n"POINT(900 900)",Zürich\n'.encode("cp1252"))
    assert "1 (“Z\ufffdrich”)" in run(str(tmp_path / "in.csv")).warning("encoding")


def test_a_character_that_no_font_has_is_named():
    assert not run(places([(90, 60)], ["Plain → Ωж"])).log.warnings
    assert "(U+30000)" in run(places([(90, 60)], ["Rare \U00030000"])).warning("No installed font")


@pytest.mark.parametrize("name", ['say "what"', "it's", "[% 1 + 1 %]", "<b>&", "back\\slash", "a b", "1 + 1"])
def test_a_field_is_found_whatever_its_name(name):
    layer = places([(90, 60)], ["Text"])
    layer.dataProvider().renameAttributes({0: name})
    layer.updateFields()
    layer.setName(name)
    (box,) = run(layer, LABEL=name)["BOXES"]
    assert box["label_text"] == box[name] == "Text"


@pytest.mark.parametrize("suffix", FORMATS)
def test_source_fields_survive_whatever_their_names(tmp_path, suffix):
    names = [
        "fid",
        "source_id",
        "LABEL_TEXT",
        "reason",
        "geom",
        "src_fid",
        "population_2010",
        "population_2020",
    ]
    rows = [(at(20 + 30 * i, 20 + 20 * i), text, *names) for i, text in enumerate(["One", "Two", None])]
    layer = make_layer(rows, ",".join(f"{name}:string" for name in ["name", *names]))
    result = run(
        layer, **{output: destination(tmp_path, output, suffix) for output in ("BOXES", "UNLABELED")}
    )
    assert sorted(result.values("BOXES")) == ["One", "Two"]
    assert result.values("UNLABELED", "source_id") == [3]
    for feature in result["BOXES"] + result["UNLABELED"]:
        assert feature.attributes()[-len(names) :] == names
        assert feature["src_fid"] == "src_fid"
    assert "source_id → src_source" in result.log.text


@pytest.mark.parametrize("suffix", FORMATS)
def test_list_and_json_fields_survive(tmp_path, suffix):
    properties = {
        "name": "Here",
        "tags": ["a,b", "é"],
        "years": [1990, 2020],
        "more": {"deep": [1, {"k": None}]},
    }
    feature = {
        "type": "Feature",
        "properties": properties,
        "geometry": {"type": "Point", "coordinates": [1, 1]},
    }
    (tmp_path / "in.geojson").write_text(json.dumps({"type": "FeatureCollection", "features": [feature]}))
    layer = QgsVectorLayer(str(tmp_path / "in.geojson"))
    (box,) = run(layer, EXTENT="0,5,0,5 [EPSG:4326]", BOXES=destination(tmp_path, "boxes", suffix))["BOXES"]
    for name in ("tags", "years", "more"):
        assert (json.loads(box[name]) if isinstance(box[name], str) else box[name]) == properties[name]


@pytest.mark.parametrize("suffix", ["geojson", "json"])
@pytest.mark.parametrize("texts", [["2020/01/02", "2021/03/04"], ["12:30:00", "09:15:00"], ["[1]", "[a]"]])
def test_geojson_prints_text_that_looks_like_something_else_as_typed(tmp_path, suffix, texts):
    result = run(places(scatter(2), texts), BOXES=destination(tmp_path, "boxes", suffix))
    assert sorted(text.lstrip("\u200b") for text in result.values("BOXES", "text_shown")) == sorted(texts)


def test_a_shapefile_never_cuts_text_silently(tmp_path):
    layer = make_layer([(at(90, 60), "Here", "é" * 200)], "name:string,story:string")
    assert "“story” is cut for features 1" in run(layer, BOXES=str(tmp_path / "a.shp")).warning("shapefile")
    with pytest.raises(QgsProcessingException, match="feature 1 is too long for a shapefile"):
        run(layer, LABEL="story", BOXES=str(tmp_path / "b.shp"))


def test_priorities_may_be_null_negative_tied_or_numeric_text():
    ranks = [None, "-5", "9", " 10 ", "9", "high", "1e2", "-20"]
    for height, kept in [(900, {7, 4}), (2100, {7, 4, 3, 5, 2})]:
        rows = [(at(5 + 20 * i, 0.5 + i), f"Place {i}", rank) for i, rank in enumerate(ranks)]
        layer = make_layer(rows, "name:string,rank:string")
        result = run(
            layer, PRIORITY="rank", SIDES=[1], MARKER_RADIUS=0.1, EXTENT=f"0,18000,0,{height} [EPSG:3857]"
        )
        labeled = set(result.values("BOXES", "source_id"))
        order = [7, 4, 3, 5, 2, 8, 1, 6]
        assert labeled == set(order[: len(labeled)]) >= kept
        assert "6 (“high”)" in result.warning("PRIORITY")


def drawn(result):
    return [
        (feature["label_text"], feature["label_side"], feature.geometry().asWkt(2))
        for output in ("BOXES", "LEADERS")
        for feature in result[output]
    ]


@pytest.fixture
def towns():
    rows = [
        (round(x * 100), round(y * 100), f"Crème-{index} Überßee", index % 7 + 0.5)
        for index, (x, y) in enumerate(scatter(45))
    ]
    return make_layer(
        [(f"Point({x} {y})", x, y, *rest) for x, y, *rest in rows], "x:int,y:int,name:string,rank:double"
    )


@pytest.mark.parametrize(
    ("suffix", "encoding"),
    [
        ("gpkg", "UTF-8"),
        ("shp", "UTF-8"),
        ("shp", "CP1252"),
        ("geojson", "UTF-8"),
        ("csv", "UTF-8"),
        ("xlsx", "UTF-8"),
    ],
)
def test_the_same_places_give_the_same_page_in_every_format(project, tmp_path, towns, suffix, encoding):
    import processing

    folder = tmp_path / "cartes d'été & co"
    folder.mkdir()
    path = str(folder / f"lieux à voir.{suffix}")
    options = QgsVectorFileWriter.SaveVectorOptions()
    options.driverName, options.fileEncoding = QgsVectorFileWriter.driverForExtension(suffix), encoding
    assert QgsVectorFileWriter.writeAsVectorFormatV3(towns, path, project.transformContext(), options)[0] == 0
    source = path
    if suffix in ("csv", "xlsx"):
        table = {"INPUT": path, "XFIELD": "x", "YFIELD": "y", "TARGET_CRS": "EPSG:3857", "OUTPUT": MEMORY}
        source = processing.run("native:createpointslayerfromtable", table)["OUTPUT"]
    result = run(source, SIDES=[1], PRIORITY="rank", BOXES=str(folder / "boîtes.gpkg"))
    assert result["UNLABELED"]
    assert drawn(result) == drawn(run(towns, SIDES=[1], PRIORITY="rank"))


def test_a_locale_with_decimal_commas_gives_the_same_page(towns):
    parameters = {"LABEL": "rank", "PRIORITY": "to_string(rank)", "SIDES": [1], "LINE_WIDTH": 0.35}
    expected, before = drawn(run(towns, **parameters)), QLocale()
    QLocale.setDefault(QLocale("de_DE"))
    try:
        result = run(towns, **parameters)
    finally:
        QLocale.setDefault(before)
    assert drawn(result) == expected
    assert result.layer("LEADERS").renderer().symbol().width() == 0.35
