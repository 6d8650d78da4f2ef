"""Runs that are cancelled, fail, or follow and overlap each other."""

import gc
import os
import sqlite3
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest
from disk import contents, files_limited_to, held_by_another_program, save, table
from page_check import check
from qgis.core import (
    QgsApplication,
    QgsFields,
    QgsMemoryProviderUtils,
    QgsProcessingAlgRunnerTask,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeatureSourceDefinition,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QEvent, QEventLoop, QObject, QTimer
from runs import DEFAULTS, Log, at, make_layer, places, run, scatter

pytestmark = pytest.mark.usefixtures("project")

OUTPUTS = ("LEADERS", "BOXES", "UNLABELED", "FRAME")


def files(folder, suffix):
    if suffix == "tables":
        return {name: table(folder / "all.gpkg", name) for name in OUTPUTS}
    return {name: str(folder / f"{name}.{suffix}") for name in OUTPUTS}


class CancelAt(Log):
    """Presses Cancel when the progress bar reaches a mark."""

    def __init__(self, percent):
        super().__init__()
        self.progressChanged.connect(lambda reached: self.cancel() if reached >= percent else None)


@pytest.mark.parametrize("suffix", ["gpkg", "shp", "tables"])
@pytest.mark.parametrize("percent", [1, 20, 40, 86])
def test_a_cancelled_run_leaves_the_earlier_result_as_it_was(tmp_path, suffix, percent):
    run(places(scatter(5)), **files(tmp_path, suffix))
    before = contents(tmp_path)
    log = CancelAt(percent)
    assert not run(places(scatter(60)), SIDES=[1], log=log, **files(tmp_path, suffix)).results
    assert log.isCanceled()
    assert contents(tmp_path) == before


@pytest.mark.parametrize("suffix", ["gpkg", "shp", "geojson", "tables"])
@pytest.mark.parametrize("size", [2_000, 150_000])
def test_a_full_disk_is_an_error_and_leaves_the_earlier_result(tmp_path, suffix, size):
    run(places(scatter(5)), **files(tmp_path, suffix))
    before = contents(tmp_path)
    layer = make_layer([(at(x, y), "Name", "x" * 240) for x, y in scatter(900)], "name:string,story:string")
    with files_limited_to(size), pytest.raises(QgsProcessingException, match="Could not write"):
        run(layer, SIDES=[1], **files(tmp_path, suffix))
    assert contents(tmp_path) == before


@pytest.mark.parametrize("suffix", ["gpkg", "shp", "geojson", "tables"])
@pytest.mark.parametrize("is_new", [True, False])
def test_a_row_that_never_arrived_is_an_error(tmp_path, monkeypatch, suffix, is_new):
    from boundary_labeling.plugin.writing.staging import Staging

    if not is_new:
        run(places(scatter(5)), **files(tmp_path, suffix))
    before, write = contents(tmp_path), Staging._write
    monkeypatch.setattr(Staging, "_write", lambda *given: write(*given) + (given[1].output == "BOXES"))
    with pytest.raises(QgsProcessingException, match="the file is incomplete"):
        run(places(scatter(9)), **files(tmp_path, suffix))
    assert contents(tmp_path) == before


def test_a_locked_geopackage_is_an_error_and_no_other_output_is_replaced(tmp_path):
    run(places(scatter(5)), **files(tmp_path, "gpkg"))
    before = contents(tmp_path)
    trouble = held_by_another_program(tmp_path / "FRAME.gpkg", ["BEGIN IMMEDIATE"])
    with trouble, pytest.raises(QgsProcessingException, match=r"FRAME.gpkg.*locked"):
        run(places(scatter(9)), **files(tmp_path, "gpkg"))
    assert contents(tmp_path) == before


def test_a_place_that_cannot_be_written_is_named(tmp_path):
    (tmp_path / "file").write_text("text")
    (tmp_path / "text.gpkg").write_text("Not a database, but someone's notes.")
    (tmp_path / "locked").mkdir(0o555)
    # The superuser may write to a read-only folder, but to none of /proc.
    read_only = tmp_path / "locked" / "boxes.gpkg" if os.geteuid() else "/proc/boxes.gpkg"
    for path in [
        tmp_path / "file" / "boxes.gpkg",
        tmp_path / "text.gpkg",
        tmp_path / "boxes.what",
        read_only,
    ]:
        with pytest.raises(QgsProcessingException, match=os.path.basename(path)):
            run(places(scatter(3)), LEADERS=str(tmp_path / "leaders.shp"), BOXES=str(path))
    assert sorted(path.name for path in tmp_path.iterdir()) == ["file", "locked", "text.gpkg"]


@pytest.mark.parametrize("suffix", ["000", "dgn", "gpx", "itf", "sql", "xtf"])
def test_a_format_without_room_for_the_fields_is_refused(tmp_path, suffix):
    with pytest.raises(QgsProcessingException, match=rf"BOXES .*boxes\.{suffix}.*Write a GeoPackage"):
        run(places(scatter(3)), BOXES=str(tmp_path / f"boxes.{suffix}"))
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("suffix", ["csv", "fgb", "gml", "mif", "sqlite", "tab"])
def test_rarer_formats_keep_the_labels(tmp_path, suffix):
    result = run(places(scatter(2), ["Bern", "Chur"]), BOXES=str(tmp_path / f"boxes.{suffix}"))
    assert sorted(result.values("BOXES")) == ["Bern", "Chur"]
    assert all(feature.geometry().area() > 0 for feature in result["BOXES"])


@pytest.mark.parametrize("name", ["layer_styles", "Layer_Styles", "gpkg_contents", "rtree_a_geom", "(draft)"])
@pytest.mark.parametrize("output", ["BOXES", "KEY"])
def test_a_table_name_that_the_geopackage_reserves_is_refused(tmp_path, name, output):
    run(places(scatter(3)), **files(tmp_path, "tables"))
    before = contents(tmp_path)
    for path in (table(tmp_path / "all.gpkg", name), str(tmp_path / f"{name}.gpkg")):
        with pytest.raises(QgsProcessingException, match=f"{output} .*cannot have a layer named"):
            run(places(scatter(3)), **{output: path})
    assert contents(tmp_path) == before


@pytest.mark.parametrize(
    ("leaders", "boxes"),
    [("a.gpkg", "a.gpkg"), ("a.gpkg", "sub/../a.gpkg"), ("a", "a.gpkg"), ("a.shp", "a.geojson")],
)
def test_two_outputs_at_one_path_are_refused(tmp_path, leaders, boxes):
    with pytest.raises(QgsProcessingException, match="LEADERS and BOXES have the"):
        run(places(scatter(3)), LEADERS=f"{tmp_path}/{leaders}", BOXES=f"{tmp_path}/{boxes}")
    assert not list(tmp_path.iterdir())


def test_an_output_that_would_overwrite_the_input_is_refused(project, tmp_path):
    path = tmp_path / "data.gpkg"
    save(places(scatter(3)), path, "towns")
    (tmp_path / "link.gpkg").symlink_to(path)
    layer = project.addMapLayer(QgsVectorLayer(f"{path}|layername=towns"))
    before = contents(tmp_path)
    for source in (layer, str(path), QgsProcessingFeatureSourceDefinition(layer.id(), False, 2)):
        for output in (str(path), table(path, "TOWNS"), str(tmp_path / "link.gpkg")):
            with pytest.raises(QgsProcessingException, match="BOXES would overwrite the input"):
                run(source, BOXES=output)
    assert contents(tmp_path) == before


@pytest.mark.parametrize(
    ("source", "output"),
    [("/towns.shp", "KEY"), ("/towns.dbf", "BOXES"), ("|layername=towns", "BOXES")],
)
def test_a_shapefile_is_not_overwritten_under_another_of_its_names(project, tmp_path, source, output):
    save(places(scatter(3)), tmp_path / "towns.shp")
    before = contents(tmp_path)
    with pytest.raises(QgsProcessingException, match=f"{output} would overwrite the input"):
        run(QgsVectorLayer(f"{tmp_path}{source}"), **{output: str(tmp_path / "towns.shp")})
    assert contents(tmp_path) == before


def test_the_layer_that_gives_the_extent_is_not_overwritten(project, tmp_path):
    path = tmp_path / "area.gpkg"
    save(places(scatter(3)), path, "area")
    with pytest.raises(QgsProcessingException, match="BOXES would overwrite the input"):
        run(places(scatter(9)), EXTENT=str(path), BOXES=str(path))


def test_an_input_given_by_its_plain_path_gets_tables_beside_it(project, tmp_path):
    path = tmp_path / "all.gpkg"
    save(places(scatter(5)), path, "towns")
    for _ in range(2):
        assert len(check(run(str(path), **files(tmp_path, "tables"))).boxes) == 5
    with pytest.raises(QgsProcessingException, match="BOXES would overwrite the input"):
        run(str(path), BOXES=table(path, "towns"))


def test_runs_at_once_may_write_their_tables_to_one_new_geopackage(tmp_path):
    path, gate = tmp_path / "all.gpkg", threading.Barrier(4, timeout=60)

    def label(name):
        layer = places(scatter(3))
        gate.wait()
        run(layer, BOXES=table(path, name))

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(label, "abcd"))
    assert [QgsVectorLayer(f"{path}|layername={name}").featureCount() for name in "abcd"] == [3] * 4


def test_an_output_does_not_restyle_an_input_of_the_same_name(project, tmp_path):
    save(places(scatter(3)), tmp_path / "towns.geojson")
    assert run(str(tmp_path / "towns.geojson"), BOXES=str(tmp_path / "towns.shp")).warning(
        "restyle the input"
    )
    assert not (tmp_path / "towns.qml").exists()


def test_tables_beside_the_input_are_replaced_run_after_run(project, tmp_path):
    path = tmp_path / "all.gpkg"
    save(places(scatter(9)), path, "towns")
    layer = QgsVectorLayer(f"{path}|layername=towns")
    for count in (9, 4):
        layer.setSubsetString(f"fid <= {count}")
        result = run(layer, **files(tmp_path, "tables"))
        assert len(check(result).boxes) == count
        assert result.layer("BOXES").labelsEnabled()
    with closing(sqlite3.connect(path)) as database:
        assert database.execute("SELECT count(*) FROM towns").fetchone() == (9,)
        assert database.execute("SELECT count(*) FROM layer_styles").fetchone() == (4,)


def test_a_plain_path_keeps_the_other_tables_of_its_geopackage(project, tmp_path):
    path = tmp_path / "boxes.gpkg"
    save(places(scatter(9)), path, "archive")
    assert len(run(places(scatter(3)), BOXES=str(path))["BOXES"]) == 3
    assert QgsVectorLayer(f"{path}|layername=archive").featureCount() == 9


def test_two_runs_at_once_in_the_background_keep_their_own_styles(project, tmp_path):
    algorithm = QgsApplication.processingRegistry().algorithmById("boundarylabeling:labelextent")
    loop, runs, finished = QEventLoop(), [], {}
    for count, colour in ((70, "#ff0000"), (50, "#0000ff")):
        layer, context, log = project.addMapLayer(places(scatter(count))), QgsProcessingContext(), Log()
        context.setProject(project)
        boxes = str(tmp_path / f"{count}.gpkg")
        parameters = {**DEFAULTS, "INPUT": layer, "TEXT_COLOR": colour, "LINE_COLOR": colour, "BOXES": boxes}
        task = QgsProcessingAlgRunnerTask(algorithm, parameters, context, log)
        task.executed.connect(lambda _, results, count=count: finished.update({count: results}))
        task.executed.connect(lambda *_: loop.quit() if len(finished) == 2 else None)
        runs.append((count, colour, context, log, task))
    for *_, task in runs:
        QgsApplication.taskManager().addTask(task)
    QTimer.singleShot(120_000, loop.quit)
    loop.exec()
    for count, colour, context, _, _ in runs:
        boxes, leaders = (
            QgsVectorLayer(finished[count]["BOXES"]),
            context.getMapLayer(finished[count]["LEADERS"]),
        )
        assert boxes.featureCount() + finished[count]["UNLABELED_COUNT"] == count
        assert boxes.labeling().settings().format().color().name() == colour
        assert leaders.renderer().symbol().color().name() == colour


class LateNotices(QObject):
    """Counts what PyQt hears, in the main thread, of objects that C++ made and a worker destroyed."""

    count = 0

    def eventFilter(self, receiver, event):
        if event.type() == QEvent.Type.MetaCall and receiver.metaObject().className() == "PyQtMonitor":
            self.count += 1
        return False

    def after(self, action):
        application, self.count = QgsApplication.instance(), 0
        application.processEvents()
        application.installEventFilter(self)
        try:
            action()
            application.processEvents()
        finally:
            application.removeEventFilter(self)
        return self.count


@pytest.mark.parametrize("suffix", ["gpkg", "shp"])
@pytest.mark.parametrize("placement", range(4))
def test_a_worker_destroys_no_object_that_pyqt_watches(project, tmp_path, placement, suffix):
    """The notice names only an address. PyQt then declares dead whatever has come to live there."""
    algorithm = QgsApplication.processingRegistry().algorithmById("boundarylabeling:labelextent")
    layer, context, log = project.addMapLayer(places(scatter(9))), QgsProcessingContext(), Log()
    parameters = {**DEFAULTS, "INPUT": layer, "PLACEMENT": placement, **files(tmp_path, suffix)}
    context.setProject(project)
    task, loop, notices = (
        QgsProcessingAlgRunnerTask(algorithm, parameters, context, log),
        QEventLoop(),
        LateNotices(),
    )
    task.executed.connect(loop.quit)

    def label():
        QgsApplication.taskManager().addTask(task)
        loop.exec()

    def destroy_one():
        with ThreadPoolExecutor(1) as pool:
            pool.submit(lambda: QgsMemoryProviderUtils.createMemoryLayer("", QgsFields()).isValid()).result()

    assert notices.after(label) == 0
    assert QgsVectorLayer(parameters["BOXES"]).featureCount() == 9
    assert notices.after(destroy_one) > 0


def test_repeated_runs_leave_no_objects_and_no_open_files_behind(project, tmp_path):
    import processing

    def held_after(count):
        for _ in range(count):
            context = QgsProcessingContext()
            context.setProject(project)
            parameters = {**DEFAULTS, "INPUT": layer, "BOXES": str(tmp_path / "boxes.gpkg")}
            processing.runAndLoadResults("boundarylabeling:labelextent", parameters, Log(), context)
            project.removeAllMapLayers()
        gc.collect()
        ours = [
            each for each in gc.get_objects() if str(type(each).__module__).startswith("boundary_labeling")
        ]
        return len(ours), len(os.listdir("/proc/self/fd"))

    layer = places(scatter(5))
    objects, open_files = held_after(3)
    later_objects, later_open_files = held_after(20)
    assert later_objects <= objects
    assert later_open_files <= open_files + 2
