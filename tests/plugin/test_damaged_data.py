"""Damaged data is labeled as far as it goes, and a warning names the cause and the features."""

import math
import os

import pytest
from osgeo import ogr, osr
from qgis.core import QgsGeometry, QgsProcessingException, QgsVectorLayer
from runs import UNIT, make_layer, places, run, scatter

pytestmark = pytest.mark.usefixtures("project")

DRIVERS = {".shp": "ESRI Shapefile", ".fgb": "FlatGeobuf", ".gpkg": "GPKG"}


def shape(kind, points):
    """An OGR geometry, which unlike WKT can hold any number."""
    geometry = ogr.Geometry(getattr(ogr, f"wkb{kind}"))
    if kind == "Polygon":
        geometry.AddGeometry(shape("LinearRing", [*points, points[0]]))
    elif kind == "MultiPoint":
        for point in points:
            geometry.AddGeometry(shape("Point", [point]))
    else:
        for x, y in points[:1] if kind == "Point" else points:
            geometry.AddPoint_2D(x * UNIT, y * UNIT)
    return geometry


def write(path, geometries, name="Place"):
    crs = osr.SpatialReference()
    crs.ImportFromEPSG(3857)
    file = ogr.GetDriverByName(DRIVERS[path.suffix]).CreateDataSource(str(path))
    options = ["ENCODING=UTF-8"] * (path.suffix == ".shp")
    table = file.CreateLayer(path.stem, crs, geometries[0].GetGeometryType(), options)
    table.CreateField(ogr.FieldDefn("name"))
    for geometry in geometries:
        feature = ogr.Feature(table.GetLayerDefn())
        feature["name"] = name
        feature.SetGeometry(geometry)
        table.CreateFeature(feature)
    return str(path)


def points(count):
    return [shape("Point", [point]) for point in scatter(count)]


@pytest.mark.parametrize(("part", "record_bytes"), [("towns.dbf", 81), ("towns.shp", 28)])
@pytest.mark.parametrize("large", [False, True])
def test_a_cut_off_part_of_a_shapefile_is_named_with_the_features_it_lacks(
    tmp_path, monkeypatch, part, record_bytes, large
):
    if large:
        monkeypatch.setattr("boundary_labeling.plugin.reading.source.SMALL_LAYER", 5)
    path = write(tmp_path / "towns.shp", points(12))
    assert not run(path).log.warnings
    os.truncate(tmp_path / part, (tmp_path / part).stat().st_size - 2 * record_bytes - 10)
    result = run(path)
    assert result.results["LABELED_COUNT"] == 9
    assert result.log.warnings == [result.warning(f"“{part}” is cut off")]
    assert "left out: 9, 10, 11." in result.log.text


@pytest.mark.parametrize("large", [False, True])
def test_a_cut_off_file_of_another_format_is_named(tmp_path, monkeypatch, large):
    if large:
        monkeypatch.setattr("boundary_labeling.plugin.reading.source.SMALL_LAYER", 5)
    path = write(tmp_path / "towns.fgb", points(12))
    os.truncate(path, os.path.getsize(path) - 10)
    assert run(path).warning("Only 11 of the 12 features of “towns”")


def test_a_layer_that_cannot_be_opened_is_not_called_a_table(tmp_path):
    (tmp_path / "towns.gpkg").write_bytes(b"SQLite format 3")
    with pytest.raises(QgsProcessingException, match=r"“Towns” .* missing or damaged"):
        run(QgsVectorLayer(str(tmp_path / "towns.gpkg"), "Towns"))


@pytest.mark.parametrize(("bad", "in_file"), [(math.inf, False), (math.nan, False), (-1e300, True)])
@pytest.mark.parametrize("kind", ["Point", "LineString", "Polygon", "MultiPoint"])
def test_a_coordinate_that_is_no_finite_number_is_named(tmp_path, kind, bad, in_file):
    corners = [(50, 50), (60, 50), (60, 60)]
    broken = [(bad, 20)] if kind == "Point" else [(10, 10), (bad, 20), (20, 30)]
    geometries = [shape(kind, corners), shape(kind, broken)]
    if in_file:
        layer = write(tmp_path / "shapes.gpkg", geometries)
    else:
        layer, geometry = (
            make_layer([(geometries[0].ExportToWkt(), "Place")] * 2, geometry=kind),
            QgsGeometry(),
        )
        geometry.fromWkb(bytes(geometries[1].ExportToWkb()))
        layer.dataProvider().changeGeometryValues({2: geometry})
    result = run(layer, MAP_CRS="EPSG:4326" if in_file else None)
    assert result.log.warnings == [result.warning("infinite or not a number: 2.")]
    assert sorted(result.values("BOXES", "source_id")) == ([1, 2] if kind == "MultiPoint" else [1])


@pytest.mark.parametrize(
    ("text", "code_page"),
    [("Zürich", "1252"), ("Łódź", "1250"), ("Москва", "1251"), ("Αθήνα", "ISO-8859-1"), ("東京都", "932")],
)
def test_a_wrong_cpg_is_named(tmp_path, text, code_page):
    path = write(tmp_path / "towns.shp", points(1), text)
    (tmp_path / "towns.cpg").write_text(code_page)
    result = run(path, LABEL="name || ' – 1'")
    assert f"0 (“{result.values('BOXES')[0][:2]}" in result.warning("wrong encoding")


def test_a_word_in_the_code_page_of_another_alphabet_is_named():
    texts = ["Москва".encode("cp1251").decode("cp1252"), "Zürich".encode("cp1252").decode("cp1251")]
    warning = run(places(scatter(2), texts)).warning("wrong encoding")
    assert all(text in warning for text in texts)


def test_real_names_are_not_taken_for_misread_ones(shared):
    from boundary_labeling.plugin.text.encoding import is_misread

    names = {"JOSÉ’S", "„Groß“", "SÃO PAULO", "NÍŽE", "Ні", "Сі", "Þórshöfn", "IT-парк", "联通", "Ääninen"}
    for path in (shared / "data").glob("*.geojson"):
        layer = QgsVectorLayer(str(path))
        names |= {value for each in layer.getFeatures() for value in each if isinstance(value, str)}
    assert sum(not name.isascii() for name in names) > 500
    assert [name for name in names if is_misread(name)] == []
