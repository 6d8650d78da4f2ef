"""A run changes nothing that it reads, and nothing of any other layer."""

import pytest
from disk import contents, save, table
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsField,
    QgsProcessingException,
    QgsProcessingOutputLayerDefinition,
    QgsRemappingSinkDefinition,
    QgsVectorLayer,
    QgsVectorLayerJoinInfo,
    QgsVirtualLayerDefinition,
)
from runs import Log, places, run, scatter

pytestmark = pytest.mark.usefixtures("project")

OVERWRITE = "BOXES would overwrite the input"


def refused(folder, words, layer, **parameters):
    before = contents(folder)
    with pytest.raises(QgsProcessingException, match=words):
        run(layer, **parameters)
    assert contents(folder) == before


def assert_only_added(folder, before):
    after = contents(folder)
    assert {name: after.get(name) for name in before} == before


@pytest.mark.parametrize("is_input", [True, False])
@pytest.mark.parametrize("output", ["KEY", "BOXES"])
def test_a_csv_leaves_the_files_of_the_shapefile_of_its_name(tmp_path, output, is_input):
    towns = save(places(scatter(3)), tmp_path / "towns.shp")
    (tmp_path / "towns.qml").write_text("<qgis/>")
    before = contents(tmp_path)
    crs = "EPSG:3395" if output == "KEY" else "EPSG:3857"
    result = run(towns if is_input else places(scatter(3)), MAP_CRS=crs, **{output: f"{tmp_path}/towns.csv"})
    assert len(result[output]) == 3
    assert_only_added(tmp_path, before)


@pytest.mark.parametrize("is_input", [True, False])
@pytest.mark.parametrize("capitals", [False, True])
def test_an_output_that_needs_another_crs_in_a_shared_file_is_refused(tmp_path, is_input, capitals):
    save(places(scatter(3)), tmp_path / "towns.shp")
    for path in list(tmp_path.iterdir()) if capitals else []:
        path.rename(path.with_suffix(path.suffix.upper()))
    towns = str(tmp_path / ("towns.SHP" if capitals else "towns.shp")) if is_input else places(scatter(3))
    refused(tmp_path, "(?i)towns.prj.*towns.shp", towns, MAP_CRS="EPSG:3395", BOXES=f"{tmp_path}/towns.csv")


def test_a_copy_of_an_output_in_another_format_does_not_freeze_its_style(tmp_path):
    path = str(tmp_path / "labels.shp")
    save(run(places(scatter(3)), BOXES=path).layer("BOXES"), tmp_path / "labels.geojson")
    result = run(places(scatter(3)), BOXES=path, TEXT_COLOR="#ff0000")
    assert result.layer("BOXES").labeling().settings().format().color().name() == "#ff0000"
    assert not result.log.warnings


def test_an_input_without_a_crs_is_not_given_one(tmp_path):
    towns = save(places(scatter(3)), tmp_path / "towns.csv")
    refused(tmp_path, "towns.prj.*towns.csv", towns, BOXES=f"{tmp_path}/towns.shp")


def test_a_key_does_not_remove_the_crs_of_the_csv_of_its_name(tmp_path):
    towns = save(places(scatter(3)), tmp_path / "towns.csv")
    (tmp_path / "towns.prj").write_text(QgsCoordinateReferenceSystem("EPSG:3857").toWkt())
    before = contents(tmp_path)
    assert len(run(towns, KEY=f"{tmp_path}/towns.dbf")["KEY"]) == 3
    assert_only_added(tmp_path, before)


def test_an_input_that_has_the_name_of_an_outputs_part_is_not_overwritten(tmp_path):
    (tmp_path / "towns.dat").write_text("x,y,name\n900,900,Bern\n")
    uri = f"{(tmp_path / 'towns.dat').as_uri()}?xField=x&yField=y&crs=EPSG:3857"
    refused(
        tmp_path, "towns.dat", QgsVectorLayer(uri, "towns", "delimitedtext"), BOXES=f"{tmp_path}/towns.tab"
    )


def test_a_shapefile_opened_by_its_folder_is_not_overwritten(tmp_path):
    save(places(scatter(3)), tmp_path / "towns.shp")
    refused(tmp_path, OVERWRITE, QgsVectorLayer(str(tmp_path)), BOXES=f"{tmp_path}/towns.shp")


@pytest.mark.parametrize("way", ["embedded", "by id", "by name", "nested"])
def test_the_file_behind_a_virtual_layer_is_not_overwritten(project, tmp_path, way):
    path = tmp_path / "my towns é.geojson"
    towns = save(places(scatter(3)), path)
    towns.setName("towns")
    definition = QgsVirtualLayerDefinition()
    definition.setQuery("SELECT * FROM towns")
    if way == "embedded":
        definition.addSource("towns", str(path), "ogr", "UTF-8")
    else:
        project.addMapLayer(towns)
    if way == "by id":
        definition.addSource("towns", towns.id())
    layer = QgsVectorLayer(definition.toString(), "inner", "virtual")
    if way == "nested":
        project.addMapLayer(layer)
        layer = QgsVectorLayer('?query=SELECT * FROM "inner"', "outer", "virtual")
    refused(tmp_path, OVERWRITE, layer, BOXES=str(path))
    assert len(run(layer, BOXES=f"{tmp_path}/boxes.geojson")["BOXES"]) == 3


def test_the_file_behind_a_vrt_is_not_overwritten(tmp_path):
    save(places(scatter(3)), tmp_path / "towns.shp")
    (tmp_path / "view.vrt").write_text(
        '<OGRVRTDataSource><OGRVRTLayer name="towns"><SrcDataSource relativeToVRT="1">towns.shp'
        "</SrcDataSource></OGRVRTLayer></OGRVRTDataSource>"
    )
    refused(tmp_path, OVERWRITE, str(tmp_path / "view.vrt"), BOXES=f"{tmp_path}/towns.shp")


@pytest.mark.parametrize("way", ["view", "query"])
def test_the_table_behind_a_view_or_a_query_is_not_overwritten(tmp_path, way):
    from osgeo import ogr

    path = tmp_path / "data.gpkg"
    save(places(scatter(3)), path, "old towns")
    layer = QgsVectorLayer(f'{path}|subset=SELECT * FROM "old towns"')
    if way == "view":
        file = ogr.Open(str(path), 1)
        file.ExecuteSQL('CREATE VIEW big AS SELECT * FROM "old towns"')
        file.ExecuteSQL(
            "INSERT INTO gpkg_contents (table_name, data_type, srs_id) VALUES ('big', 'features', 3857)"
        )
        file.ExecuteSQL("INSERT INTO gpkg_geometry_columns VALUES ('big', 'geom', 'POINT', 3857, 0, 0)")
        del file, layer
        layer = QgsVectorLayer(f"{path}|layername=big")
    refused(tmp_path, OVERWRITE, layer, BOXES=table(path, "old towns"))
    assert len(run(layer, BOXES=table(path, "labels"))["BOXES"]) == 3


@pytest.mark.parametrize("way", ["join", "virtual field", "label", "priority"])
def test_a_layer_that_is_joined_or_looked_up_is_not_overwritten(project, tmp_path, way):
    names = project.addMapLayer(save(places(scatter(3)), tmp_path / "names.gpkg"))
    towns, given = project.addMapLayer(places(scatter(3))), {}
    lookup = "attribute(get_feature('names', 'name', name), 'fid')"
    if way == "join":
        join = QgsVectorLayerJoinInfo()
        join.setJoinLayer(names)
        join.setJoinFieldName("name")
        join.setTargetFieldName("name")
        assert towns.addJoin(join)
    elif way == "virtual field":
        field = QgsField(towns.fields().at(0))
        field.setName("number")
        towns.addExpressionField(lookup, field)
    else:
        given = (
            {"LABEL": lookup} if way == "label" else {"PRIORITY": f"aggregate('{names.id()}', 'count', 1)"}
        )
    refused(tmp_path, OVERWRITE, towns, BOXES=names.source(), **given)


def test_an_input_is_not_replaced_or_appended_to_through_processing(tmp_path):
    path = tmp_path / "data.sqlite"
    towns = save(places(scatter(3)), path, "towns")
    append = QgsProcessingOutputLayerDefinition(towns.source())
    append.setRemappingDefinition(QgsRemappingSinkDefinition())
    for sink in (
        table(path, "towns"),
        towns.source(),
        f"spatialite://dbname='{path}' table=\"towns\" (geom)",
        append,
    ):
        refused(tmp_path, OVERWRITE, towns, BOXES=sink)


@pytest.mark.parametrize("name", ["labels.gpkg", "labels.shp", "labels.geojson"])
@pytest.mark.parametrize("when", ["before", "during"])
def test_a_layer_that_is_being_edited_is_not_replaced(project, tmp_path, name, when):
    path = str(tmp_path / name)
    run(places(scatter(3)), BOXES=path)
    labels, log = project.addMapLayer(QgsVectorLayer(path, "My labels")), Log()

    def edit():
        if labels.startEditing():
            labels.changeAttributeValue(1, labels.fields().indexOf("label_text"), "Retyped")

    if when == "before":
        edit()
    else:
        log.progressChanged.connect(edit)
    refused(tmp_path, "BOXES .*My labels.*being edited", places(scatter(9)), BOXES=path, log=log)
    assert labels.getFeature(1)["label_text"] == "Retyped"
    labels.rollBack()
    run(places(scatter(9)), BOXES=path)
    assert len(list(labels.getFeatures())) == labels.featureCount() == 9


def test_another_table_of_the_file_may_be_edited_meanwhile(project, tmp_path):
    notes = project.addMapLayer(save(places(scatter(2)), tmp_path / "labels.gpkg", "notes"))
    notes.startEditing()
    notes.changeAttributeValue(1, 1, "Retyped")
    assert len(run(places(scatter(3)), BOXES=f"{tmp_path}/labels.gpkg")["BOXES"]) == 3
    assert notes.commitChanges()
    assert notes.getFeature(1)["name"] == "Retyped"
