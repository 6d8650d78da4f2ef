"""Changes to the user's files that can be taken back until the run has succeeded."""

from __future__ import annotations

import errno
import functools
import os
import shutil
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from ..messages.translation import tr
from .scratch import Scratch

_CANNOT_RENAME = (errno.EACCES, errno.EPERM, errno.EBUSY, errno.EXDEV)
"""The file is open on Windows, belongs to someone else, or lies on another disk."""
_NEARLY_FULL_BYTES = 1_000_000
"""GDAL reports what follows from a full disk, such as a missing table, and has by then freed some room."""


@dataclass(frozen=True)
class Step:
    """A change for which all is ready. A failure of either action is an OSError."""

    target: Path
    make: Callable[[], object]
    undo: Callable[[], object]


class Changes:
    """One run's changes. It ends with :meth:`keep` or :meth:`take_back`."""

    def __init__(self) -> None:
        self._scratches: list[Scratch] = []
        self._new_folders: list[Path] = []
        self._made: list[Step] = []

    @property
    def has_begun(self) -> bool:
        """Whether any of the user's files may have changed."""
        return bool(self._made)

    def scratch(self, target: Path) -> Path:
        """A folder beside a file, for its next version and its last."""
        self._new_folders += [folder for folder in reversed(target.parents) if not folder.exists()]
        target.parent.mkdir(parents=True, exist_ok=True)
        self._scratches.append(Scratch(target))
        return self._scratches[-1].path

    def make(self, steps: Iterable[Step]) -> None:
        """Make the changes, in order. Even the one that fails is undone later, as it may be half made."""
        for step in steps:
            self._made.append(step)
            with blamed_on(step.target):
                step.make()

    def keep(self) -> None:
        """Let the changes stand."""
        self._made = []
        while self._scratches:
            self._scratches.pop().close()

    def take_back(self) -> str:
        """Undo the changes. Gives a sentence on those that could not be, if there are any."""
        stuck = []
        for step in reversed(self._made):
            try:
                step.undo()
            except OSError:
                stuck.append(step.target)
        copies = []
        for scratch in self._scratches:
            if any(earlier_copy(scratch.path, path).exists() for path in stuck):
                copies.append(scratch.hand_over())
        self.keep()
        for folder in reversed(self._new_folders):
            # One that is not empty has found another use.
            with suppress(OSError):
                folder.rmdir()
        if not stuck:
            return ""
        note = tr("These files could not be put back as they were: {paths}.").format(paths=_quoted(stuck))
        kept = tr("Their earlier content is in {folders}.").format(folders=_quoted(copies))
        return f"{note} {kept}" if copies else note


@contextmanager
def blamed_on(path: Path) -> Iterator[None]:
    """Have a failure name the user's file, and not a temporary one, and a full disk by that name."""
    try:
        yield
    except OSError as error:
        reason = error.strerror or str(error)
        # The folder may be out of reach, too.
        with suppress(OSError):
            if error.errno is None and shutil.disk_usage(path.parent).free < _NEARLY_FULL_BYTES:
                reason = tr("the disk is full")
        raise OSError(error.errno, reason, str(path)) from error


def earlier_copy(scratch: Path, target: Path) -> Path:
    """Where a file's earlier content is kept."""
    return scratch / f"earlier-{target.name}"


def replacement(target: Path, new: Path | None, scratch: Path) -> Step:
    """Get ready to replace a file by a new one, or by none. Even a killed run leaves one of the two."""
    earlier = earlier_copy(scratch, target)
    if new is not None and new.is_dir():
        return _folder_replacement(target, new, earlier)
    with blamed_on(target):
        if new is not None:
            with new.open("r+b") as file:
                os.fsync(file.fileno())
        if target.exists():
            shutil.copyfile(target, earlier)
            # Some network disks have no permissions to set.
            with suppress(OSError):
                shutil.copystat(target, earlier)
                if new is not None:
                    shutil.copymode(target, new)
    make = functools.partial(_put, new, target)
    return Step(target, make, functools.partial(_put_back, earlier if earlier.exists() else None, target))


def _folder_replacement(target: Path, new: Path, earlier: Path) -> Step:
    def make() -> None:
        if target.exists():
            target.rename(earlier)
        new.rename(target)

    def undo() -> None:
        if not new.exists():
            target.rename(new)
        if earlier.exists():
            earlier.rename(target)

    return Step(target, make, undo)


def _put(new: Path | None, target: Path) -> None:
    if new is None:
        target.unlink(missing_ok=True)
        return
    try:
        os.replace(new, target)
    except OSError as error:
        if error.errno not in _CANNOT_RENAME or not target.exists():
            raise
        # QGIS holds its layers' files open, but lets others write to them.
        with new.open("rb") as source, target.open("r+b") as file:
            shutil.copyfileobj(source, file)
            file.truncate()
            os.fsync(file.fileno())


def _put_back(earlier: Path | None, target: Path) -> None:
    """A file that could not be changed may be out of reach now, too."""
    try:
        _put(earlier, target)
    except OSError:
        if earlier is None or earlier.read_bytes() != target.read_bytes():
            raise


def _quoted(paths: Iterable[Path]) -> str:
    return ", ".join(f"“{path}”" for path in dict.fromkeys(paths))
