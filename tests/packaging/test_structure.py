"""Data flows one way, and the imports follow it."""

import ast
import importlib.util
from pathlib import Path

import solver

ROOT = Path(__file__).parents[2]


def imports(folder):
    """Each import in a folder, as the importing file, the module's full name and the names taken."""
    for path in sorted((ROOT / folder).rglob("*.py")):
        package = ".".join(["root", *path.relative_to(ROOT).parts[:-1]])
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom):
                module = importlib.util.resolve_name("." * node.level + (node.module or ""), package)
                yield path, module, [each.name for each in node.names]
            elif isinstance(node, ast.Import):
                yield from ((path, each.name, []) for each in node.names)


def test_the_plugin_takes_only_what_the_solver_exports():
    taken = [each for each in imports("plugin") if each[1].startswith("root.solver")]
    assert taken
    for path, module, names in taken:
        assert module == "root.solver", path
        assert set(names) <= set(solver.__all__), path


def test_the_solver_knows_neither_qgis_nor_the_plugin():
    for path, module, _ in imports("solver"):
        assert not module.startswith(("qgis", "PyQt", "root.plugin")), path


def test_reading_knows_nothing_of_the_later_steps():
    for path, module, _ in imports("plugin/reading"):
        assert not module.startswith(("root.plugin.run", "root.plugin.writing")), path
