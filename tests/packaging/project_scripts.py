"""Runs the scripts behind the make targets."""

import os
import subprocess
import sys

from qgis_app import ROOT


def run_script(name, *arguments):
    environment = {**os.environ, "PYTHONPATH": str(ROOT / "tests"), "QT_QPA_PLATFORM": "offscreen"}
    command = [sys.executable, ROOT / "scripts" / name, *arguments]
    done = subprocess.run(command, env=environment, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stderr
    return done.stdout
