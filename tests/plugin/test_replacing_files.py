"""All of a run's files are replaced, or none: beside other programs, after a kill, and on Windows."""

import os
import sqlite3
import stat
import subprocess
import sys
import time
from contextlib import closing

import pytest
from disk import (
    contents,
    files_limited_to,
    held_by_another_program,
    layer_contents,
    play_windows,
    save,
    table,
)
from qgis.core import QgsFeatureRequest, QgsFeatureSource, QgsProcessingException, QgsVectorLayer
from runs import make_layer, places, run, scatter

from qgis_app import ROOT

pytestmark = pytest.mark.usefixtures("project")

READING = ["BEGIN", "SELECT * FROM gpkg_contents"]


def files(folder, suffix="gpkg"):
    return {output: str(folder / f"{output.lower()}.{suffix}") for output in ("LEADERS", "BOXES")}


def counts(outputs):
    return [QgsVectorLayer(source).featureCount() for source in outputs.values()]


def unfinished(folder):
    return sorted(path.name for path in folder.glob("*unfinished*"))


@pytest.mark.parametrize("held", ["LEADERS", "BOXES"])
def test_a_reader_of_one_geopackage_leaves_all_outputs_old(tmp_path, held):
    outputs = {**files(tmp_path), "KEY": str(tmp_path / "key.csv")}
    run(places(scatter(3)), **outputs)
    before = contents(tmp_path)
    trouble = held_by_another_program(outputs[held], READING)
    with trouble, pytest.raises(QgsProcessingException, match=rf"{held.lower()}.gpkg.*locked.*are unchanged"):
        run(places(scatter(5)), **outputs)
    assert contents(tmp_path) == before


def test_a_reader_that_lets_others_write_gets_all_outputs_new(tmp_path):
    outputs = files(tmp_path)
    run(places(scatter(3)), **outputs)
    with held_by_another_program(outputs["BOXES"], ["PRAGMA journal_mode = WAL", *READING]):
        run(places(scatter(5)), **outputs)
    assert counts(outputs) == [5, 5]


def test_a_geopackage_that_cannot_grow_takes_back_the_one_before_it(tmp_path):
    outputs = {"BOXES": str(tmp_path / "boxes.gpkg"), "FRAME": table(tmp_path / "big.gpkg", "frame")}
    run(places(scatter(4)), BOXES=outputs["BOXES"], TEXT_COLOR="red")
    boxes = QgsVectorLayer(outputs["BOXES"])
    assert boxes.dataProvider().deleteFeatures([2]) and boxes.dataProvider().createSpatialIndex()
    del boxes
    save(make_layer([("Point(1 1)", "x" * 400_000)], "story:string(0)"), tmp_path / "big.gpkg")
    before = layer_contents(outputs["BOXES"])
    trouble = files_limited_to((tmp_path / "big.gpkg").stat().st_size)
    with trouble, pytest.raises(QgsProcessingException, match=r"big.gpkg.*are unchanged"):
        run(places(scatter(9)), TEXT_COLOR="blue", **outputs)
    assert layer_contents(outputs["BOXES"]) == before
    assert (
        QgsVectorLayer(outputs["BOXES"]).hasSpatialIndex()
        == QgsFeatureSource.SpatialIndexPresence.SpatialIndexPresent
    )
    assert not unfinished(tmp_path)


def test_a_sink_that_fails_takes_back_the_files_and_the_new_tables_and_folders(tmp_path):
    path = tmp_path / "data.gpkg"
    save(places(scatter(2)), path, "towns")
    outputs = {"LEADERS": table(path, "leaders"), "BOXES": str(tmp_path / "new" / "folder" / "boxes.shp")}
    with pytest.raises(QgsProcessingException):
        run(places(scatter(3)), FRAME=table(tmp_path / "missing" / "x.sqlite", "frame"), **outputs)
    assert [each.name for each in tmp_path.iterdir()] == ["data.gpkg"]
    with closing(sqlite3.connect(path)) as database:
        assert database.execute("SELECT table_name FROM gpkg_contents").fetchall() == [("towns",)]


def test_a_table_that_processing_writes_waits_for_the_files(tmp_path):
    outputs = {**files(tmp_path), "FRAME": table(tmp_path / "other.sqlite", "frame")}
    run(places(scatter(3)), **files(tmp_path))
    with held_by_another_program(outputs["BOXES"], READING), pytest.raises(QgsProcessingException):
        run(places(scatter(5)), **outputs)
    assert not (tmp_path / "other.sqlite").exists()


@pytest.mark.parametrize("suffix", ["shp", "gml", "csv", "sqlite", "xlsx"])
def test_a_layers_source_names_its_file_again_and_no_stale_part_outlives_it(tmp_path, suffix):
    path = tmp_path / f"boxes.{suffix}"
    run(places(scatter(3)), BOXES=str(path))
    names = sorted(contents(tmp_path))
    for stale in {"shp": ["qix", "PRJ"], "gml": ["gfs"]}.get(suffix, []):
        path.with_suffix(f".{stale}").write_text("stale")
    assert len(run(places(scatter(5)), BOXES=f"{path}|layername=boxes")["BOXES"]) == 5
    assert sorted(contents(tmp_path)) == names


STOPPED_RUN = """
import os, sys, qgis_app
qgis_app.start_plugin()
from runs import places, run, scatter

def replace(source, target, real=os.replace):
    if str(target).endswith("boxes.geojson"):
        print(flush=True)
        sys.stdin.read()
    real(source, target)

os.replace = replace
run(places(scatter(5)), BOXES=sys.argv[1])
"""


def test_a_later_run_clears_what_a_killed_run_left_but_not_what_a_living_one_uses(tmp_path):
    path = str(tmp_path / "boxes.geojson")
    run(places(scatter(3)), BOXES=path)
    environment = {**os.environ, "PYTHONPATH": str(ROOT / "tests")}
    command = [sys.executable, "-c", STOPPED_RUN, path]
    with subprocess.Popen(command, env=environment, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as other:
        assert other.stdout.readline()
        in_use = unfinished(tmp_path)
        run(places(scatter(3)), **files(tmp_path))
        assert in_use and unfinished(tmp_path) == in_use
        other.kill()
    assert QgsVectorLayer(path).featureCount() == 3
    run(places(scatter(3)), **files(tmp_path))
    assert not unfinished(tmp_path)


def test_a_folder_without_a_lock_is_cleared_only_if_it_is_old_and_holds_this_output(tmp_path):
    yesterday = time.time() - 86_400
    left = {
        "a1b2_c3d": "boxes.gpkg",
        "chapter1": "draft.txt",
        "notes": "boxes.gpkg",
        "just_now": "boxes.gpkg",
    }
    for name, file in left.items():
        folder = tmp_path / f".unfinished-{name}"
        folder.mkdir()
        (folder / file).write_text("text")
        for path in (folder / file, folder) if name != "just_now" else ():
            os.utime(path, (yesterday, yesterday))
    run(places(scatter(3)), **files(tmp_path))
    assert unfinished(tmp_path) == [".unfinished-chapter1", ".unfinished-just_now", ".unfinished-notes"]


@pytest.mark.parametrize("suffix", ["shp", "geojson", "gpkg", "csv"])
def test_on_windows_a_loaded_layer_is_replaced_and_shows_the_new_result(
    project, tmp_path, monkeypatch, suffix
):
    outputs = files(tmp_path, suffix)
    run(places(scatter(7)), **outputs)
    layers = [project.addMapLayer(QgsVectorLayer(source)) for source in outputs.values()]
    play_windows(monkeypatch)
    for count in (3, 9):
        assert all(list(layer.getFeatures(QgsFeatureRequest())) for layer in layers)
        run(places(scatter(count)), **outputs)
        for layer in layers:
            texts = sorted(feature["label_text"] for feature in layer.getFeatures())
            assert texts == [f"Place {index + 1}" for index in range(count)]
    assert not unfinished(tmp_path)


def test_on_windows_a_key_that_is_open_in_a_spreadsheet_leaves_all_outputs_old(
    project, tmp_path, monkeypatch
):
    outputs = {**files(tmp_path, "shp"), "KEY": str(tmp_path / "key.csv")}
    run(places(scatter(3)), **outputs)
    boxes, before = project.addMapLayer(QgsVectorLayer(outputs["BOXES"])), contents(tmp_path)
    play_windows(monkeypatch, locked=[outputs["KEY"]])
    with pytest.raises(QgsProcessingException, match=r"key.csv.*has the file open.*are unchanged"):
        run(places(scatter(9)), **outputs)
    assert contents(tmp_path) == before
    assert len(list(boxes.getFeatures())) == 3


def test_on_windows_a_folder_that_cannot_be_written_is_refused_before_the_work(tmp_path, monkeypatch):
    play_windows(monkeypatch, read_only=[tmp_path])
    for folder in (tmp_path, tmp_path / "new"):
        with pytest.raises(QgsProcessingException, match=r"LEADERS .*read-only"):
            run(places(scatter(3)), **files(folder))


def test_files_are_made_in_folders_that_are_not_private_and_keep_their_permissions(tmp_path, monkeypatch):
    """Windows gives a file the permissions of the folder that it was made in, and takes 0o700 for private."""
    modes, real = [], os.mkdir
    monkeypatch.setattr(os, "mkdir", lambda path, mode=0o777: modes.append(mode) or real(path, mode))
    path = tmp_path / "boxes.geojson"
    run(places(scatter(3)), BOXES=str(path))
    assert set(modes) == {0o777}
    path.chmod(0o664)
    run(places(scatter(3)), BOXES=str(path))
    assert stat.S_IMODE(path.stat().st_mode) == 0o664


def test_a_file_that_cannot_be_put_back_is_named_and_its_content_kept(tmp_path, monkeypatch):
    outputs = files(tmp_path, "geojson")
    run(places(scatter(3)), **outputs)
    before, real, moved = (tmp_path / "leaders.geojson").read_bytes(), os.replace, []

    def replace(source, target):
        if moved:
            raise OSError(5, "Input/output error")
        moved.append(real(source, target))

    monkeypatch.setattr(os, "replace", replace)
    with pytest.raises(
        QgsProcessingException, match=r"not be put back.*leaders.geojson.*recovered-"
    ) as caught:
        run(places(scatter(5)), **outputs)
    assert "unchanged" not in str(caught.value)
    monkeypatch.undo()
    run(places(scatter(5)), **outputs)
    assert [path.read_bytes() for path in tmp_path.glob("recovered-*/earlier-leaders.geojson")] == [before]


@pytest.mark.parametrize("suffix", ["gpkg", "shp", "geojson"])
def test_a_loaded_layer_gets_the_fields_and_the_extent_of_the_new_result(project, tmp_path, suffix):
    path = str(tmp_path / f"boxes.{suffix}")
    run(places([(9, 9)]), BOXES=path)
    layer = project.addMapLayer(QgsVectorLayer(path))
    assert layer.extent().xMaximum() < 9000
    run(make_layer([("Point(17000 900)", 7, "Chur")], "rank:integer,name:string"), BOXES=path)
    assert [(each["name"], each["rank"]) for each in layer.getFeatures()] == [("Chur", 7)]
    assert layer.extent().xMinimum() > 9000
