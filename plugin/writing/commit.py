"""Puts the staged outputs in their places, together."""

from __future__ import annotations

import threading
from collections.abc import Sequence
from contextlib import ExitStack, closing
from pathlib import Path

from ..support.progress import Progress
from .changes import Changes, Step, blamed_on, earlier_copy, replacement
from .formats import GEOPACKAGE, companions, data_files
from .geopackage import Transaction
from .neighbours import owner
from .places import Place, is_among
from .staging import Staged

_COMMITTING = threading.Lock()
"""Two runs that both find no GeoPackage at a path would each put their own there."""


def commit(
    outputs: Sequence[Staged], inputs: Sequence[Place], changes: Changes, progress: Progress
) -> dict[str, str]:
    """Give each output's source. All that takes time, room or a lock is done before the first change."""
    files: dict[Path, list[Staged]] = {}
    for staged in outputs:
        files.setdefault(staged.target, []).append(staged)
    with ExitStack() as held:
        while not _COMMITTING.acquire(timeout=0.1):
            progress.check()
        held.callback(_COMMITTING.release)
        sources, moves, commits = {}, [], []
        for group in files.values():
            first, target, table_count = group[0], group[0].target, 1
            with blamed_on(target):
                if first.destination.driver != GEOPACKAGE:
                    moves += _moves(first, inputs)
                elif target.exists() and target.stat().st_size:
                    transaction = held.enter_context(closing(Transaction(target)))
                    commits.append(_update(transaction, group, progress))
                    table_count = len(transaction.tables())
                else:
                    _merge(group, progress)
                    moves += _moves(first, inputs)
                    table_count = len(group)
            sources.update({each.destination.output: _source(each, table_count) for each in group})
        progress.check()
        # A file is put back more surely than a table, so the files go first.
        changes.make([*moves, *commits])
    return sources


def _source(staged: Staged, table_count: int) -> str:
    destination = staged.destination
    place = destination.place or Place(staged.target)
    return (
        f"{place.path}|layername={destination.table}" if place.table or table_count > 1 else str(place.path)
    )


def _moves(staged: Staged, inputs: Sequence[Place]) -> list[Step]:
    """Replace a file and its companions, and remove those that would be wrong for the new one."""
    target = staged.target
    new = {target.with_name(path.name): path for path in sorted(staged.path.parent.iterdir())}
    stale: list[Path] = []
    for path in [*data_files(target), *companions(target)]:
        # A database gets its journal only once it is open, so that must go if the database is taken back.
        is_journal = path.name.startswith(f"{target.name}-")
        if (is_journal or path.exists()) and not is_among(path, [*new, *stale]):
            stale.append(path)
    return [
        replacement(path, new.get(path), staged.scratch)
        for path in [*stale, *new]
        if path == target or owner(path, target, inputs) is None
    ]


def _merge(group: Sequence[Staged], progress: Progress) -> None:
    """Gather a new GeoPackage's tables and styles in the first of them."""
    with closing(Transaction(group[0].path, unfinished=True)) as transaction:
        for staged in group:
            if staged is not group[0]:
                transaction.replace_table(staged.destination.table, staged.path, progress.check)
            _complete(transaction, staged)
        transaction.commit()


def _complete(transaction: Transaction, staged: Staged) -> None:
    """Count an output's rows, now that its file is open anyway, and give it its style."""
    transaction.check_count(staged.destination.table, staged.count)
    if staged.qml:
        transaction.set_style(staged.destination.table, staged.qml)


def _update(transaction: Transaction, group: Sequence[Staged], progress: Progress) -> Step:
    """Replace tables of an existing GeoPackage, all but for the commit."""
    target, names = group[0].target, [staged.destination.table for staged in group]
    earlier = transaction.back_up(names, earlier_copy(group[0].scratch, target), progress)
    for staged in group:
        transaction.replace_table(staged.destination.table, staged.path, progress.check)
        _complete(transaction, staged)

    def undo() -> None:
        if transaction.is_committed:
            for staged in group:
                # On a full disk, this is the room that the journal needs.
                staged.path.unlink()
            with closing(Transaction(target)) as again:
                again.restore(earlier)
                again.commit()

    return Step(target, transaction.commit, undo)
