"""Saves the project, for runs in which nobody is there to do it. A failure leaves the saved one whole."""

from __future__ import annotations

import io
import os
import shutil
import zipfile
import zlib
from pathlib import Path

from qgis.core import QgsProcessingException, QgsProcessingFeedback, QgsProject, QgsReadWriteContext
from qgis.PyQt.QtCore import QBuffer, QByteArray, QIODevice, QXmlStreamReader

from ..messages.translation import tr
from .changes import Changes, replacement
from .scratch import check_writable


def check_can_save(project: QgsProject) -> None:
    """Refuse, before any work, a project that cannot be saved."""
    path = project.fileName()
    if not path:
        raise QgsProcessingException(
            tr("The project has no file to be saved to. Save it once yourself, or switch off SAVE_PROJECT.")
        )
    try:
        if project.projectStorage() is None:
            check_writable(Path(path).absolute())
    except OSError as error:
        raise QgsProcessingException(
            tr(
                "The project “{path}” or its folder is read-only ({reason}). Work on a copy, or switch off "
                "SAVE_PROJECT."
            ).format(path=path, reason=error.strerror)
        ) from error


def save(project: QgsProject, feedback: QgsProcessingFeedback) -> None:
    """Write the project to its own file or database."""
    changes = Changes()
    try:
        if project.projectStorage() is None:
            _save_file(project, changes)
        else:
            _save_in_database(project)
    except OSError as error:
        project.setDirty(True)
        message = tr(
            "The project “{path}” could not be saved: {reason}. Check that the disk has room, and that no "
            "other program has the file open, then run again."
        ).format(path=project.fileName(), reason=(error.strerror or str(error)).rstrip(". "))
        state = changes.take_back() or tr("The saved project is unchanged.")
        raise QgsProcessingException(f"{message} {state}") from error
    changes.keep()
    feedback.pushInfo(tr("Saved the project to “{path}”.").format(path=project.fileName()))


def _save_file(project: QgsProject, changes: Changes) -> None:
    name = project.fileName()
    path = Path(name).absolute()
    scratch = changes.scratch(path)
    # Layers' paths are saved relative to the folder written to, so the draft cannot go in the scratch folder.
    draft = path.with_name(f"{path.stem}{scratch.name}{path.suffix}")
    try:
        is_written = project.write(str(draft))
    finally:
        project.setFileName(name)
    if not is_written:
        # QGIS goes on to say that the project may be corrupted, which is true of the draft alone.
        raise OSError(None, project.error().replace(scratch.name, "").partition(". ")[0])
    if not draft.exists():
        raise OSError(None, tr("the file is incomplete"))
    # Auxiliary data and attachments are files of their own beside a .qgs.
    drafts = [file for file in path.parent.glob(f"?*{scratch.name}*") if not file.name.endswith("~")]
    for file in drafts:
        _check_complete(file.read_bytes(), file.suffix.lower())
    if path.suffix.lower() == ".qgs" and path.exists():
        # QGIS keeps the last version under this name.
        drafts.append(Path(shutil.copyfile(path, f"{draft}~")))
    targets = {file: os.path.realpath(file.with_name(file.name.replace(scratch.name, ""))) for file in drafts}
    drafts.sort(key=lambda file: file == draft)
    changes.make([replacement(Path(targets[file]), file, scratch) for file in drafts])
    project.setDirty(False)


def _save_in_database(project: QgsProject) -> None:
    """A database takes all or nothing, but what QGIS gives it passes through a temporary file."""
    earlier = _stored(project)
    if not project.write():
        raise OSError(None, project.error())
    try:
        _check_complete(bytes(_stored(project).data()), ".qgz")
    except OSError:
        project.projectStorage().writeProject(project.fileName(), earlier, QgsReadWriteContext())
        raise


def _stored(project: QgsProject) -> QBuffer:
    content = QBuffer()
    content.open(QIODevice.OpenModeFlag.ReadWrite)
    project.projectStorage().readProject(project.fileName(), content, QgsReadWriteContext())
    content.seek(0)
    return content


def _check_complete(content: bytes, suffix: str) -> None:
    """QGIS reports success for a file that a full disk has cut short."""
    try:
        if suffix in (".qgz", ".zip"):
            with zipfile.ZipFile(io.BytesIO(content)) as archive:
                members = [(Path(name).suffix.lower(), archive.read(name)) for name in archive.namelist()]
        else:
            members = [(suffix, content)]
    except (zipfile.BadZipFile, zlib.error, EOFError) as error:
        raise OSError(None, tr("the file is incomplete")) from error
    documents = [data for kind, data in members if kind == ".qgs"]
    if (suffix == ".qgz" and not documents) or not all(map(_is_xml, documents)):
        raise OSError(None, tr("the file is incomplete"))


def _is_xml(content: bytes) -> bool:
    reader = QXmlStreamReader(QByteArray(content))
    while not reader.atEnd():
        reader.readNext()
    return not reader.hasError()
