"""A folder for unfinished files beside their destination, and the clearing of those that killed runs left."""

from __future__ import annotations

import errno
import os
import re
import shutil
import time
import uuid
import weakref
from contextlib import suppress
from pathlib import Path

from qgis.PyQt.QtCore import QLockFile

from ..messages.translation import tr

_PREFIX = ".unfinished-"
_NAME = re.compile(re.escape(_PREFIX) + r"[0-9a-z_]{8}")
_LOCK = "boundary-labeling.lock"
_LONGEST_WRITE_S = 3600
"""For a run on another computer, or one that left no lock, age alone says that it has ended."""


class Scratch:
    """A new folder beside a file, locked for as long as this object lives. Failures are OSErrors."""

    def __init__(self, target: Path) -> None:
        _clear_stale(target)
        self.path = _new_folder(target.parent)
        lock = _lock_of(self.path)
        self._remove = weakref.finalize(self, _remove, self.path, lock)
        self._lock = lock
        if not lock.tryLock(0):
            self.close()
            raise OSError(None, tr("no file can be made in its folder"))

    def close(self) -> None:
        """Remove the folder with all that it holds."""
        self._remove()

    def hand_over(self) -> Path:
        """Leave the folder to the user, under a name that no run clears."""
        self._remove.detach()
        self._lock.unlock()
        with suppress(OSError):
            self.path = self.path.rename(self.path.with_name(self.path.name.replace(_PREFIX, "recovered-")))
        return self.path


def check_writable(target: Path) -> None:
    """Raise the OSError that making or replacing a file would."""
    if os.path.exists(target) and not os.access(target, os.W_OK):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
    # On Windows, os.access says yes to every folder.
    _new_folder(next(filter(os.path.exists, target.parents), target.parent)).rmdir()


def _new_folder(parent: Path) -> Path:
    """Not through tempfile: on Windows, that makes files private, and retries for ever when refused."""
    path = parent / f"{_PREFIX}{uuid.uuid4().hex[:8]}"
    path.mkdir()
    return path


def _lock_of(folder: Path) -> QLockFile:
    lock = QLockFile(str(folder / _LOCK))
    lock.setStaleLockTime(_LONGEST_WRITE_S * 1000)
    return lock


def _clear_stale(target: Path) -> None:
    for folder in target.parent.glob(f"{_PREFIX}*"):
        # Another user's folder, or one that another run is clearing, is no reason to fail.
        with suppress(OSError):
            if _NAME.fullmatch(folder.name) and not folder.is_symlink():
                lock = _lock_of(folder)
                if ((folder / _LOCK).exists() or _is_old_attempt(folder, target)) and lock.tryLock(0):
                    _remove(folder, lock)


def _is_old_attempt(folder: Path, target: Path) -> bool:
    """Whether a folder without a lock is old, and holds nothing but the beginnings of this file."""
    entries = list(folder.iterdir())
    age = time.time() - max(path.stat().st_mtime for path in (folder, *entries))
    return age > _LONGEST_WRITE_S and all(path.name.startswith(f"{target.stem}.") for path in entries)


def _remove(folder: Path, lock: QLockFile) -> None:
    """Files beside the folder that carry its name go with it. What is left keeps a lock, for a later run."""
    try:
        for path in [*folder.parent.glob(f"?*{folder.name}*"), *folder.iterdir()]:
            if path.is_dir():
                shutil.rmtree(path)
            elif path.name != _LOCK:
                path.unlink()
        lock.unlock()
        folder.rmdir()
    except OSError:
        lock.unlock()
        with suppress(OSError):
            (folder / _LOCK).touch()
