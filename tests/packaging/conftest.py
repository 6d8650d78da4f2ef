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
def repository(tmp_path_factory):
    """The URL of a repository with the files that git would commit here.

    The checkout's own history may lie out of reach, as a worktree's or a shared clone's does in a chroot.
    """
    folder = tmp_path_factory.mktemp("repository")
    subprocess.run(["git", "init", "--quiet", "--bare", folder], check=True)
    git = ["git", f"--git-dir={folder}", f"--work-tree={ROOT}", "-c", "user.name=test", "-c", "user.email="]
    for command in (["add", "--all"], ["commit", "--quiet", "--no-gpg-sign", "--no-verify", "-m", "Test"]):
        subprocess.run([*git, *command], cwd=ROOT, check=True)
    return folder.as_uri()
