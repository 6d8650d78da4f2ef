"""SAVE_PROJECT saves the whole project, or leaves it and the earlier outputs as they were."""

import hashlib
import os
import subprocess
import zipfile

import pytest
from disk import contents, files_limited_to, layer_contents, play_windows
from layout_scene import Log
from qgis.core import (
    QgsApplication,
    QgsProcessingAlgRunnerTask,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProject,
)
from qgis.PyQt.QtCore import QEventLoop, QTimer
from readback import check_page

from qgis_profile import QGIS_PROCESS, Profile

ALGORITHM = "boundarylabeling:labellayoutmap"
ROOM = 300_000
"""Enough for the outputs, but not for the project."""


def attach_noise(project):
    """Files that are each small enough to be written, and too large together."""
    for part in range(2):
        with open(project.createAttachedFile(f"noise{part}.bin"), "wb") as file:
            file.write(hashlib.shake_128(bytes([part])).digest(ROOM - 50_000))


@pytest.mark.parametrize("name", ["atlas.v2.qgz", "atlas.qgs", "geopackage:{}/store.gpkg?projectName=atlas"])
def test_a_saved_project_keeps_its_name_its_relative_paths_and_its_attachments(scene, tmp_path_factory, name):
    path = name.format(scene.folder) if ":" in name else str(scene.folder / name)
    attach_noise(scene.project)
    assert scene.project.write(path)
    scene.run(SAVE_PROJECT=True, TEXT_ANGLE=3)
    assert (scene.project.fileName(), scene.project.isDirty()) == (path, False)
    assert not list(scene.folder.glob("*unfinished*"))
    if name.endswith(".qgz"):
        with zipfile.ZipFile(path) as archive:
            assert b"./labels_boxes.gpkg" in archive.read("atlas.qgs")
    scene.read(path)
    assert len(check_page(scene)[0]) == 24
    assert len([file for file in scene.project.attachedFiles() if "noise" in file]) == 2


@pytest.mark.parametrize("suffix", ["gpkg", "shp"])
@pytest.mark.parametrize("name", ["atlas.qgz", "atlas.qgs"])
def test_a_full_disk_fails_the_run_and_leaves_the_project_and_its_labels(scene, name, suffix):
    path, outputs = scene.folder / name, scene.files(suffix=suffix)
    scene.run(**outputs)
    attach_noise(scene.project)
    assert scene.project.write(str(path))

    def state():
        others = {name: data for name, data in contents(scene.folder).items() if not name.endswith(".gpkg")}
        return others, [layer_contents(source) for source in outputs.values()]

    before = state()
    with files_limited_to(ROOM), pytest.raises(QgsProcessingException, match=f"{name}” could not be saved"):
        scene.run(SAVE_PROJECT=True, LABEL="upper(name)", **outputs)
    assert "Saved" not in scene.log.notes
    assert state() == before
    assert (scene.project.fileName(), scene.project.isDirty()) == (str(path), True)
    assert scene.texts()[0] == "Town00"


def test_qgis_process_exits_with_an_error_if_the_project_cannot_be_saved(scene, tmp_path_factory):
    profile = Profile(tmp_path_factory.mktemp("qgis")).link_plugin()
    attach_noise(scene.project)
    path = scene.save()
    before = contents(scene.folder)
    given = {"PROJECT_PATH": path, "LAYOUT": "Sheet", "INPUT": "towns", "LABEL": "name", **scene.files()}
    command = [
        QGIS_PROCESS,
        "run",
        ALGORITHM,
        "--SAVE_PROJECT=true",
        *(f"--{k}={v}" for k, v in given.items()),
    ]
    with files_limited_to(ROOM):
        done = subprocess.run(command, env=profile.environment, capture_output=True, restore_signals=False)
    assert done.returncode == 1
    assert b"could not be saved" in done.stderr
    assert contents(scene.folder) == before


def test_a_project_behind_a_link_is_saved_there_with_its_permissions(scene):
    path, link = scene.save(), scene.folder / "link.qgz"
    path.chmod(0o660)
    link.symlink_to(path)
    scene.read(link)
    scene.run(SAVE_PROJECT=True)
    saved = QgsProject()
    assert saved.read(str(path)) and saved.mapLayersByName("Labels")
    assert link.is_symlink() and os.stat(path).st_mode & 0o777 == 0o660


def test_a_project_in_a_folder_that_cannot_be_written_is_refused_before_the_work(scene, monkeypatch):
    scene.save()
    play_windows(monkeypatch, read_only=[scene.folder])
    with pytest.raises(QgsProcessingException, match="or its folder is read-only"):
        scene.run(SAVE_PROJECT=True, LEADERS=None, BOXES=None)
    assert len(scene.maps()) == 1


@pytest.mark.parametrize("suffix", ["shp", "geojson"])
def test_on_windows_a_second_run_prints_from_the_loaded_files(scene, monkeypatch, suffix):
    scene.run(TEXT_ANGLE=3, **scene.files(suffix=suffix))
    check_page(scene)
    play_windows(monkeypatch)
    scene.run(TEXT_ANGLE=3, LABEL="upper(name)", **scene.files(suffix=suffix))
    assert sorted(check_page(scene)[0]) == [f"TOWN{index:02}" for index in range(24)]


def test_the_coverage_of_the_atlas_is_not_overwritten(scene):
    coverage = scene.add_atlas([(500_000, 5_000_000, 518_000, 5_012_000)])
    with pytest.raises(QgsProcessingException, match="FRAME would overwrite the input"):
        scene.run(FRAME=coverage.source())


@pytest.mark.parametrize("trouble", [None, "map removed", "editing begun"])
def test_a_background_run_keeps_its_files_only_if_it_can_finish(scene, trouble):
    scene.run()
    scene.save()
    context, log, loop = QgsProcessingContext(), Log(), QEventLoop()
    context.setProject(scene.project)
    given = {"INPUT": scene.towns, "LABEL": "upper(name)", "LAYOUT": "Sheet", "SAVE_PROJECT": True}
    algorithm = QgsApplication.processingRegistry().algorithmById(ALGORITHM)
    task = QgsProcessingAlgRunnerTask(algorithm, {**given, **scene.files()}, context, log)
    if trouble == "map removed":
        scene.layout.removeLayoutItem(scene.map)
    elif trouble == "editing begun":
        scene.result("Labels").startEditing()
    task.executed.connect(loop.quit)
    QgsApplication.taskManager().addTask(task)
    QTimer.singleShot(120_000, loop.quit)
    loop.exec()
    assert (bool(log.errors), "Saved" in log.notes) == (bool(trouble), not trouble)
    assert scene.texts()[0] == ("Town00" if trouble else "TOWN00")
    assert not list(scene.folder.glob("*unfinished*"))
