"""Text stays text in every format: no program runs it, or takes it for a date or a list."""

import csv
import json
import zipfile
from pathlib import Path

import pytest
from qgis.core import QgsProcessingException
from runs import at, make_layer, places, run, scatter

pytestmark = pytest.mark.usefixtures("project")

FORMULAS = ["=1+1", "+A1", "-2+3", "@SUM(A1)", " =1+1", "\t=1+1", '=HYPERLINK("a";"b")']
INVISIBLE = "\u200b"


def label(folder, suffix, texts):
    outputs = {name: str(folder / f"{name}.{suffix}") for name in ("LEADERS", "BOXES", "KEY")}
    return run(places(scatter(len(texts)), texts), **outputs)


def cells(path):
    with open(path, encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def test_no_cell_of_a_csv_is_a_formula(tmp_path):
    plain = ["-5", "a=b", "'s-Hertogenbosch"]
    result = label(tmp_path, "csv", FORMULAS + plain)
    expected = sorted([f"'{text}" for text in FORMULAS] + plain)
    for output, field in [
        ("KEY", "label_text"),
        ("LEADERS", "label_text"),
        ("BOXES", "label_text"),
        ("BOXES", "name"),
    ]:
        assert sorted(row[field] for row in cells(result.results[output])) == expected
    assert f"{INVISIBLE}=1+1" in result.values("BOXES", "text_shown")
    assert "KEY.csv”, text in label_text that a spreadsheet would run" in result.log.text
    assert not result.log.warnings


def test_the_headings_and_attributes_of_unlabeled_features_are_no_formulas_and_numbers_stay(tmp_path):
    layer = make_layer([(at(9, 9), None, "=A1", -3.5)], "name:string,note:string,depth:double")
    layer.dataProvider().renameAttributes({1: "=2+2"})
    layer.updateFields()
    (row,) = cells(run(layer, UNLABELED=str(tmp_path / "left.csv")).results["UNLABELED"])
    assert (row["src_=2+2"], float(row["depth"])) == ("'=A1", -3.5)


@pytest.mark.parametrize(("suffix", "formula"), [("xlsx", b"<f>"), ("ods", b"table:formula")])
def test_no_cell_of_a_spreadsheet_is_a_formula(tmp_path, suffix, formula):
    texts = ["=1+1", "of:=1+1", "007"]
    result = label(tmp_path, suffix, texts)
    for output in ("KEY", "BOXES"):
        assert sorted(text.lstrip(INVISIBLE) for text in result.values(output)) == sorted(texts)
        with zipfile.ZipFile(result.results[output]) as file:
            assert not any(formula in file.read(name) for name in file.namelist())


@pytest.mark.parametrize("suffix", ["geojson", "geojsonl", "gpkg", "shp", "csv", "gml", "sqlite", "xlsx"])
def test_text_that_looks_like_something_else_comes_back_as_typed(tmp_path, suffix):
    texts = [
        "[1,2]",
        '{"a":1}',
        "[]",
        "2020/01/02",
        "12:30",
        "007",
        "1.50",
        "true",
        "null",
        "<b>&amp;",
        'a"b;c,東',
    ]
    result = label(tmp_path, suffix, texts)
    for output, field in [
        ("KEY", "label_text"),
        ("LEADERS", "label_text"),
        ("BOXES", "text_shown"),
        ("BOXES", "name"),
    ]:
        assert sorted(result.values(output, field)) == sorted(texts)
    assert not result.log.warnings


def properties(result, output, field):
    features = json.loads(Path(result.results[output]).read_text(encoding="utf-8"))["features"]
    return sorted(feature["properties"][field] for feature in features)


@pytest.mark.parametrize("texts", [["[1,2]", "[3]"], ["12-14 High Street", "2020-21"], ['["a"]', "{}"]])
def test_a_geojson_file_holds_the_very_text(tmp_path, texts):
    result = label(tmp_path, "geojson", texts)
    assert properties(result, "KEY", "label_text") == properties(result, "BOXES", "name") == sorted(texts)


@pytest.mark.parametrize("suffix", ["geojson", "geojsonl"])
@pytest.mark.parametrize("texts", [["2020/01/02", "2021/03/04"], ["09:15", "12:30 Lunch"]])
def test_a_geojson_field_of_dates_or_times_alone_stays_text(tmp_path, suffix, texts):
    result = label(tmp_path, suffix, texts)
    for output, field in [("KEY", "label_text"), ("LEADERS", "label_text"), ("BOXES", "name")]:
        assert sorted(text.lstrip(INVISIBLE) for text in result.values(output, field)) == texts


def test_an_attribute_that_is_a_date_as_geojson_writes_them_gets_no_mark(tmp_path):
    result = label(tmp_path, "geojson", ["2020-01-02"])
    assert properties(result, "BOXES", "name") == ["2020-01-02"]
    assert result.values("KEY") == [f"{INVISIBLE}2020-01-02"]


@pytest.mark.parametrize(
    ("suffix", "text"), [("tab", "long " * 60), ("mif", "two\nlines"), ("kml", "a\x01b"), ("xlsx", "a\x01b")]
)
def test_text_that_a_format_changes_is_named(tmp_path, suffix, text):
    layer = make_layer([(at(9, 9), "A", "plain?"), (at(90, 90), "B", text)], "name:string,story:string(0)")
    result = run(layer, BOXES=str(tmp_path / f"boxes.{suffix}"))
    assert "“story” for features 2." in result.warning("changes the text")


def test_a_key_is_refused_a_format_that_drops_rows_without_geometry(tmp_path):
    with pytest.raises(QgsProcessingException, match=r"KEY .*Write a GeoPackage"):
        label(tmp_path, "fgb", ["Bern"])


def test_a_field_that_the_format_renames_gets_no_warning_about_its_text(tmp_path):
    layer = make_layer([(at(9, 9), "A", "Why?")], "name:string,long story:string")
    result = run(layer, BOXES=str(tmp_path / "boxes.gml"))
    assert (result.values("BOXES", "long_story"), result.log.warnings) == (["Why?"], [])
