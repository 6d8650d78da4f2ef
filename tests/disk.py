"""The troubles that a disk gives: no room, other programs, and the rules of Windows."""

import builtins
import errno
import io
import os
import resource
import signal
import sqlite3
import subprocess
import sys
from contextlib import closing, contextmanager
from pathlib import Path

from qgis.core import QgsCoordinateTransformContext, QgsVectorFileWriter, QgsVectorLayer


def table(path, name):
    """The destination of one table of a file."""
    return f"ogr:dbname='{path}' table=\"{name}\" (geom)"


def save(layer, path, name=None):
    """Write a layer to a file, or add it to a database, and open it from there."""
    options = QgsVectorFileWriter.SaveVectorOptions()
    options.driverName, options.layerName = (
        QgsVectorFileWriter.driverForExtension(path.suffix),
        name or path.stem,
    )
    if path.suffix == ".csv":
        options.layerOptions = ["GEOMETRY=AS_WKT"]
    if path.exists():
        options.actionOnExistingFile = QgsVectorFileWriter.ActionOnExistingFile.CreateOrOverwriteLayer
    transforms = QgsCoordinateTransformContext()
    assert QgsVectorFileWriter.writeAsVectorFormatV3(layer, str(path), transforms, options)[0] == 0
    return QgsVectorLayer(f"{path}|layername={name}" if name else str(path), name or path.stem)


def contents(folder):
    """All that a folder holds. A database is read as SQL, since opening one may change its header."""
    found = {}
    for path in sorted(folder.iterdir()):
        if path.is_dir():
            found[path.name] = contents(path)
        elif path.suffix in (".gpkg", ".sqlite"):
            with closing(sqlite3.connect(path)) as database:
                found[path.name] = list(database.iterdump())
        elif not path.name.endswith(("-wal", "-shm", "-journal")):
            found[path.name] = path.read_bytes()
    return found


def layer_contents(source):
    """A layer's features with their ids, and its style."""
    layer = QgsVectorLayer(str(source))
    assert layer.isValid()
    rows = [(each.id(), each.attributes(), each.geometry().asWkt()) for each in layer.getFeatures()]
    colour = layer.labeling().settings().format().color().name() if layer.labeling() else None
    return layer.fields().names(), layer.crs().authid(), rows, colour


@contextmanager
def files_limited_to(size):
    """What a full disk does to a writer, in this process and in those that it starts."""
    limits, handler = resource.getrlimit(resource.RLIMIT_FSIZE), signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, limits[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
        signal.signal(signal.SIGXFSZ, handler)


@contextmanager
def held_by_another_program(path, statements):
    """A database, in a transaction that another process keeps open."""
    hold = (
        "import sqlite3, sys; database = sqlite3.connect(sys.argv[1], isolation_level=None); "
        "[database.execute(each).fetchall() for each in sys.argv[2:]]; print(flush=True); sys.stdin.read()"
    )
    command = [sys.executable, "-c", hold, path, *statements]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as other:
        assert other.stdout.readline()
        yield


def play_windows(monkeypatch, locked=(), read_only=()):
    """An open file cannot be renamed, replaced or removed, and os.access knows nothing of folders.

    The ``locked`` files are open in a program that lets nobody write, as a spreadsheet does.
    """
    locked, read_only = ({str(path) for path in paths} for paths in (locked, read_only))

    def refuse(path):
        raise PermissionError(errno.EACCES, "Access is denied", str(path))

    def guard_names(function):
        def guarded(*paths, **options):
            held = {os.path.realpath(link) for link in Path("/proc/self/fd").iterdir()} | locked
            for path in paths:
                if os.path.abspath(path) in held:
                    refuse(path)
            return function(*paths, **options)

        return guarded

    def guarded_open(path, mode="r", *arguments, real=io.open, **options):
        if str(path) in locked and mode not in ("r", "rb"):
            refuse(path)
        return real(path, mode, *arguments, **options)

    def guarded_mkdir(path, *arguments, real=os.mkdir, **options):
        if os.path.dirname(path) in read_only:
            refuse(path)
        return real(path, *arguments, **options)

    for name in ("replace", "rename", "unlink", "remove"):
        monkeypatch.setattr(os, name, guard_names(getattr(os, name)))
    monkeypatch.setattr(io, "open", guarded_open)
    monkeypatch.setattr(builtins, "open", guarded_open)
    monkeypatch.setattr(os, "mkdir", guarded_mkdir)
    monkeypatch.setattr(os, "access", lambda path, mode: os.path.exists(path))
