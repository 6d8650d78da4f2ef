"""Finds the Python packages that this QGIS lacks, and says how to install them."""

from __future__ import annotations

import importlib
import os
import sys

from ..messages.translation import tr

PACKAGES = ("numpy", "scipy", "shapely", "pyproj")


def missing_packages() -> list[str]:
    """The packages that cannot be imported."""
    return [name for name in PACKAGES if not _imports(name)]


def missing_message() -> str:
    """What to install and how, or an empty string if nothing is missing."""
    missing = missing_packages()
    if not missing:
        return ""
    return tr(
        "Boundary Labeling needs Python packages that this QGIS lacks: {names}. {advice} (then restart QGIS)."
    ).format(names=", ".join(missing), advice=install_advice(missing, sys.platform))


def install_advice(packages: list[str], platform: str) -> str:
    """How to install packages on a platform, as ``sys.platform`` names it."""
    plain = " ".join(packages)
    if os.path.isdir(os.path.join(sys.prefix, "conda-meta")):
        return tr("In QGIS's conda environment, run: {command}").format(command=f"conda install {plain}")
    if platform == "win32":
        return tr("Open the OSGeo4W Shell from the Start menu and run: {command}").format(
            command=f"python -m pip install {plain}"
        )
    if platform == "darwin":
        python = os.path.join(os.path.dirname(sys.executable), "bin", "python3")
        if not os.path.exists(python):
            python = os.path.join(os.path.dirname(sys.executable), "python")
        return tr("In the Terminal, run: {command}").format(command=f'"{python}" -m pip install {plain}')
    if "FLATPAK_ID" in os.environ:
        return tr("In a terminal, run: {command}").format(
            command=f"flatpak run --command=pip3 {os.environ['FLATPAK_ID']} install --user {plain}"
        )
    return tr("Install them with the system's package manager. On Debian or Ubuntu: {command}").format(
        command="sudo apt install " + " ".join(f"python3-{name}" for name in packages)
    )


def _imports(name: str) -> bool:
    try:
        importlib.import_module(name)
    except ImportError:
        return False
    return True
