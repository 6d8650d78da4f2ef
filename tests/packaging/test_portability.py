"""Static checks for what is not run here: Qt 6 and Python 3.9. More for Qt 6 are in tests/qt6/."""

import ast
import enum
import importlib
import subprocess
import sys

import pytest

from qgis_app import ROOT

SOURCE = [ROOT / "__init__.py", *sorted(ROOT.glob("plugin/**/*.py")), *sorted(ROOT.glob("solver/**/*.py"))]
RUN_TIME = {"numpy", "osgeo", "processing", "pyproj", "qgis", "scipy", "shapely"}


def unscoped_enums(code):
    """Each place that names an enum's member through its class alone, which Qt 6's bindings refuse."""
    from qgis.PyQt import sip

    tree = ast.parse(code)
    classes = {
        alias.asname or alias.name: getattr(importlib.import_module(node.module), alias.name, None)
        for node in ast.walk(tree)
        if isinstance(node, ast.ImportFrom) and not node.level and node.module.startswith("qgis.")
        for alias in node.names
    }
    found = []
    for node in ast.walk(tree):
        if isinstance(node, ast.Attribute) and isinstance(
            classes.get(getattr(node.value, "id", "")), sip.wrappertype
        ):
            value = getattr(classes[node.value.id], node.attr, None)
            if isinstance(value, enum.Enum) or type(type(value)).__name__ == "enumtype":
                found.append(ast.unparse(node))
    return found


def test_the_check_for_enums_sees_an_unscoped_one(qgis_app):
    code = "from qgis.PyQt.QtCore import Qt\nfrom qgis.core import QgsWkbTypes\n"
    uses = "Qt.AlignLeft, QgsWkbTypes.Point, Qt.AlignmentFlag.AlignLeft, QgsWkbTypes.Type.Point"
    assert unscoped_enums(code + uses) == ["Qt.AlignLeft", "QgsWkbTypes.Point"]


def test_every_enum_is_scoped_for_qt_6(qgis_app):
    found = {(path.name, use) for path in SOURCE for use in unscoped_enums(path.read_text(encoding="utf-8"))}
    # QGIS 3.22 has no other way to give a field's type, and the code asks for the version first.
    assert {(name, use) for name, use in found if not use.startswith("QVariant.")} == set()


@pytest.mark.parametrize(
    "check",
    [
        ["flake8", "--isolated", "--jobs=1", "--select=QGS101,QGS102,QGS103,QGS104,QGS106,QGS4"],
        ["vermin", "--target=3.9-", "--violations", "--no-tips", "--processes=1"],
    ],
    ids=["Qt 6", "Python 3.9"],
)
def test_a_static_checker_passes(check):
    program = f"{sys.prefix}/bin/{check[0]}"
    done = subprocess.run([program, *check[1:], *SOURCE], capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr


def test_the_source_is_python_3_9_and_imports_only_what_qgis_has():
    imported = set()
    for path in SOURCE:
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"), feature_version=(3, 9))):
            if isinstance(node, ast.Import):
                imported |= {alias.name.split(".")[0] for alias in node.names}
            elif isinstance(node, ast.ImportFrom) and not node.level:
                imported.add(node.module.split(".")[0])
    assert imported - sys.stdlib_module_names <= RUN_TIME
