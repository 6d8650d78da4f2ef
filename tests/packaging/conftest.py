import subprocess
import sys

import pytest

from qgis_app import ROOT


@pytest.fixture(scope="session")
def plugin_zip(tmp_path_factory):
    """The ZIP, as `make zip` builds it."""
    folder = tmp_path_factory.mktemp("dist")
    subprocess.run([sys.executable, ROOT / "scripts" / "build_zip.py", folder], check=True)
    (path,) = folder.iterdir()
    return path


@pytest.fixture(scope="session")
def repository():
    """The URL of this checkout. What is installed from it is its last commit."""
    if not (ROOT / ".git").exists():
        pytest.skip("this is not a git checkout")
    return ROOT.as_uri()
