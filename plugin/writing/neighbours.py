"""Layers of one name share files, such as towns.prj and towns.qml. An output leaves those to the others."""

from __future__ import annotations

import os
from collections.abc import Sequence
from pathlib import Path

from .formats import LAYER_SUFFIXES, companions, data_files
from .places import Place, is_among

STYLE_MARK = "<!-- Saved by Boundary Labeling -->"
"""Ends an output's style file. QGIS drops it when the user saves a style there."""


def owner(file: Path, output: Path, inputs: Sequence[Place]) -> Path | None:
    """The other layer that would change if this companion or style of an output were written or removed."""
    others = [place.path for place in inputs]
    if os.path.exists(file) and not _is_saved_style(file):
        named_alike = (
            output.with_suffix(each) for suffix in LAYER_SUFFIXES for each in (suffix, suffix.upper())
        )
        others += [path for path in named_alike if path.exists() and not is_among(path, data_files(output))]
    return next((path for path in others if is_among(file, _read_with(path))), None)


def _is_saved_style(file: Path) -> bool:
    return file.suffix == ".qml" and file.is_file() and file.read_bytes().endswith(STYLE_MARK.encode())


def _read_with(path: Path) -> list[Path]:
    return [*data_files(path), *companions(path), Place(path).style] if path.name else []
