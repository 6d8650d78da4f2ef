"""The manual as one web page on this computer, which the Help button opens.

It is made from the Markdown in docs/, so a clone needs no build step and the page cannot go stale.
"""

from __future__ import annotations

import functools
import os
from pathlib import Path

from qgis.core import QgsApplication
from qgis.PyQt.QtCore import QIODevice, QSaveFile

from ..support.resources import RESOURCES
from .markdown import Page

_ROOT = RESOURCES.parent
_FIRST = ("dialog", "first-map", "glossary", "names-on-the-map", "layouts", "dropped-labels", "parameters")
_LAST = ("install", "README", "solver", "method", "architecture", "benchmarks")
"""The other pages come between these, by their names."""
_FRAME = """<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8"><title>Boundary Labeling</title>
<style>{style}</style></head>
<body><nav>{contents}</nav><main>{pages}</main></body></html>
"""


def manual_url() -> str:
    """The page's address. It lies in the user's profile, as the plugin's own folder may be read-only."""
    path = Path(QgsApplication.qgisSettingsDirPath()).absolute() / "boundary_labeling_manual.html"
    is_there = _store(path, manual_html().encode())
    return (path if is_there else _ROOT / "docs" / f"{_FIRST[0]}.md").as_uri()


@functools.cache
def manual_html() -> str:
    """Every page of the manual, beside a list of them."""
    paths = sorted([_ROOT / "README.md", *_ROOT.glob("docs/*.md")], key=_order)
    pages = {
        path.stem: Page(path.read_text(encoding="utf-8"), path.stem, functools.partial(_address, path))
        for path in paths
    }
    return _FRAME.format(
        style=(RESOURCES / "manual.css").read_text(encoding="utf-8"),
        contents="\n".join(f'<a href="#{name}">{page.title()}</a>' for name, page in pages.items()),
        pages="\n".join(f'<section id="{name}">{page.html()}</section>' for name, page in pages.items()),
    )


def _order(path: Path) -> tuple[int, str]:
    ranks = [*_FIRST, "", *_LAST]
    return ranks.index(path.stem if path.stem in ranks else ""), path.stem


def _address(page: Path, link: str) -> str:
    """Empty for a file that is not installed, such as a test."""
    if "://" in link:
        return link
    name, _, anchor = link.partition("#")
    target = Path(os.path.normpath(page.parent / name)) if name else page
    if not target.exists():
        return ""
    if target.suffix == ".md":
        return f"#{target.stem}.{anchor}" if anchor else f"#{target.stem}"
    return target.as_uri()


def _store(path: Path, content: bytes) -> bool:
    if path.is_file() and path.read_bytes() == content:
        return True
    file = QSaveFile(str(path))
    return file.open(QIODevice.OpenModeFlag.WriteOnly) and file.write(content) >= 0 and file.commit()
