"""The ways to install other than the ZIP, each judged from outside the checkout."""

import json
import os
import re
import subprocess
import sys
import zipfile
from pathlib import Path

import main_job
import pytest
from qgis.PyQt.QtCore import QUrl

from qgis_app import PACKAGE, ROOT
from qgis_profile import Profile

SOLVER_JOB = """
import importlib.util, sys
import boundary_labeling.solver as solver

assert solver.__file__.startswith(sys.prefix)
assert not any(map(importlib.util.find_spec, ["qgis", "solver", "boundary_labeling.plugin"]))
labels = [solver.Label((7.0 * n + 3, 11.0 * n % 80 + 5), [(18, 4)]) for n in range(20)]
pages = [solver.place_labels(labels, solver.Page(160, 100), solver.Options(where=w)) for w in solver.Where]
instance = solver.Instance(160, 120, sites=[(31, 77), (101, 45)], ports=[("top", 40), ("right", 60)])
served = solver.label_all(instance)
print(min(len(page.boxes) for page in pages), len(served.leaders), served.length)
"""


def test_a_git_clone_in_the_plugin_folder_needs_no_build(qgis_app, repository, tmp_path):
    profile = Profile(tmp_path / "qgis")
    subprocess.run(["git", "clone", "--quiet", repository, profile.plugins / PACKAGE], check=True)
    profile.enable_plugin().run("boundarylabeling:labelextent", **main_job.parameters(tmp_path))
    main_job.check(tmp_path)
    main_job.check_layout(profile, tmp_path)
    described = profile.qgis_process("help", "boundarylabeling:labelextent", "--json").stdout
    address = json.loads(described[described.index("{") :])["algorithm_details"]["help_url"]
    assert ">Glossary</h1>" in Path(QUrl(address).toLocalFile()).read_text(encoding="utf-8")


@pytest.fixture(scope="module")
def python(tmp_path_factory):
    """Runs a Python that has no QGIS, and takes the newest numpy, scipy and shapely."""
    folder = tmp_path_factory.mktemp("venv")
    subprocess.run([sys.executable, "-m", "venv", folder], check=True)
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}

    def run(*arguments):
        command = [folder / "bin" / "python", *arguments]
        done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    return run


def check_solver(python, source):
    python("-m", "pip", "install", "--no-compile", source)
    assert python("-W", "error::DeprecationWarning", "-c", SOLVER_JOB).split() == ["20", "2", "126.0"]
    python("-m", "pip", "uninstall", "--yes", "boundary-labeling")


def test_the_wheel_gives_the_solver_alone(python, tmp_path):
    python("-m", "pip", "wheel", "--no-deps", "--wheel-dir", tmp_path, ROOT)
    (wheel,) = tmp_path.glob("*-py3-none-any.whl")
    with zipfile.ZipFile(wheel) as archive:
        code = [name for name in archive.namelist() if ".dist-info/" not in name]
    assert all(name.startswith(f"{PACKAGE}/solver/") and name.endswith(".py") for name in code)
    check_solver(python, wheel)


def test_the_manuals_plot_is_labeled_without_qgis(python):
    manual = (ROOT / "docs" / "solver.md").read_text(encoding="utf-8")
    (example,) = re.findall(r"```python\n(import matplotlib.*?)```", manual, re.DOTALL)
    python("-m", "pip", "install", "--no-compile", "matplotlib", ROOT)
    assert python("-c", example) == "8 labeled\n"
    python("-m", "pip", "uninstall", "--yes", "boundary-labeling")


def test_pip_installs_from_the_git_url(python, repository):
    check_solver(python, f"git+{repository}")
