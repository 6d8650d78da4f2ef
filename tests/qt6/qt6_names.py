"""Finds the uses of Qt that PyQt6 would refuse. No Qt 6 build of QGIS is needed.

Three checks overlap, because each sees what another cannot. Each gives (file, line, what is wrong).
A line that only runs on Qt 5 says so with the comment "Qt 5 only".
"""

import ast
import importlib
import importlib.util
import re
import subprocess
import sys
from pathlib import Path

MODULES = ("QtCore", "QtGui", "QtWidgets", "QtXml", "QtSvg")
KEPT_IN_WIDGETS = ("QAction", "QActionGroup", "QShortcut")
"""Qt 6 moved these to QtGui, and qgis.PyQt offers them in both places."""
EXEMPT = "Qt 5 only"


def installed(package):
    """The folder of a package, which is not imported."""
    return Path(importlib.util.find_spec(package).submodule_search_locations[0])


def missing_names(paths):
    """Imports every name from the real PyQt6, and follows each dotted path that starts at one."""
    found = []
    for path in paths:
        tree, bound = ast.parse(path.read_text(encoding="utf-8")), {}
        for node in ast.walk(tree):
            if isinstance(node, ast.ImportFrom) and (node.module or "").startswith("qgis.PyQt"):
                for alias in node.names:
                    try:
                        bound[alias.asname or alias.name] = _import(node.module, alias.name)
                    except (ImportError, AttributeError):
                        found.append((path, alias.lineno, f"{node.module}.{alias.name}"))
        for node in ast.walk(tree):
            if isinstance(node, ast.Attribute):
                owner = _resolve(node.value, bound)
                if owner is not None and not hasattr(owner, node.attr):
                    found.append((path, node.lineno, ast.unparse(node)))
    return _not_exempt(found)


def _import(module, name):
    if module == "qgis.PyQt":
        return importlib.import_module(f"PyQt6.{name}")
    home = "QtGui" if name in KEPT_IN_WIDGETS else module.rpartition(".")[2]
    return getattr(importlib.import_module(f"PyQt6.{home}"), name)


def _resolve(node, bound):
    if isinstance(node, ast.Attribute):
        return getattr(_resolve(node.value, bound), node.attr, None)
    return bound.get(node.id) if isinstance(node, ast.Name) else None


def dropped_methods(paths):
    """Calls, on anything, of a method that PyQt5 has and neither PyQt6, QGIS, Python nor this code."""
    in_qt5 = _declared(installed("PyQt5") / f"{module}.pyi" for module in MODULES)
    known = _declared([*installed("qgis").glob("_*.pyi"), *paths])
    for module in MODULES:
        for value in vars(importlib.import_module(f"PyQt6.{module}")).values():
            known.update(dir(value))
    for kind in (str, list, dict, set, Path):
        known.update(dir(kind))
    return _not_exempt(
        (path, node.lineno, node.func.attr)
        for path in paths
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.Call) and getattr(node.func, "attr", "") in in_qt5 - known
    )


def _declared(paths):
    return {name for path in paths for name in re.findall(r"def (\w+)\(", path.read_text(encoding="utf-8"))}


def wrong_calls(package, folder):
    """Has mypy infer each instance's class, also through QGIS's calls, and look its methods up in PyQt6."""
    _write_stubs(folder / "qgis")
    (folder / "boundary_labeling").symlink_to(package)
    options = ["--config-file=", "--check-untyped-defs", "--ignore-missing-imports", "--no-strict-optional"]
    command = [sys.executable, "-m", "mypy", *options, "--package", "boundary_labeling.plugin"]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    # mypy ends with 2 where it could not do its work.
    assert done.returncode < 2, done.stdout + done.stderr
    errors = re.findall(r"^boundary_labeling/(.+?):(\d+): error: (.*)", done.stdout, re.MULTILINE)
    return _not_exempt(
        (package / name, int(line), message) for name, line, message in errors if _is_about_qt(message)
    )


def _is_about_qt(message):
    """QGIS's stubs describe one version, imperfectly, so what is said of its own classes is left out."""
    # PyQt6's stubs ask for the caller's own class where any relative will do. A list may be a starred one.
    if re.search(r'incompatible type "Q|argument types "list', message):
        return False
    subject = re.match(r'"(?:type\[)?(\w+)\]?" has no attribute', message) or re.search(
        r'(?:of|for|to) "(\w+)"(?: has| matches|  \[call-arg)', message
    )
    return bool(subject and re.match(r"Q[A-Z]|Qt$", subject[1])) or 'Module "qgis.PyQt' in message


def _write_stubs(qgis):
    """QGIS's own stubs, turned to PyQt6."""
    (qgis / "PyQt").mkdir(parents=True)
    (qgis / "__init__.pyi").touch()
    (qgis / "PyQt" / "__init__.pyi").write_text("from PyQt6 import sip as sip\n")
    for module in MODULES:
        kept = KEPT_IN_WIDGETS if module == "QtWidgets" else ()
        lines = [f"from PyQt6.{module} import *", *(f"from PyQt6.QtGui import {n} as {n}" for n in kept)]
        (qgis / "PyQt" / f"{module}.pyi").write_text("\n".join(lines))
    for module in ("core", "gui"):
        stub = (installed("qgis") / f"_{module}.pyi").read_text(encoding="utf-8")
        (qgis / f"_{module}.pyi").write_text(stub.replace("PyQt5", "PyQt6"), encoding="utf-8")
        (qgis / f"{module}.pyi").write_text(f"from qgis._{module} import *\n")


def _not_exempt(found):
    return sorted(
        (path, line, what)
        for path, line, what in found
        if EXEMPT not in path.read_text(encoding="utf-8").splitlines()[line - 1]
    )
