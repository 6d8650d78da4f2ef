"""Builds the ZIP that QGIS installs, from an allow-list. Usage: build_zip.py FOLDER"""

import configparser
import sys
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PACKAGE = "boundary_labeling"
ALLOWED = (
    "__init__.py",
    "metadata.txt",
    "LICENSE",
    "README.md",
    "docs/*.md",
    "docs/images/*",
    "plugin/**/*.py",
    "solver/**/*.py",
    "resources/*.css",
    "resources/*.svg",
    "resources/*.model3",
    "resources/i18n/*.qm",
)


def build(folder):
    """Write the ZIP into the folder. The same files always give the same bytes."""
    metadata = configparser.ConfigParser(interpolation=None)
    metadata.read(ROOT / "metadata.txt", encoding="utf-8")
    target = Path(folder) / f"{PACKAGE}-{metadata['general']['version']}.zip"
    target.parent.mkdir(parents=True, exist_ok=True)
    with zipfile.ZipFile(target, "w") as archive:
        for path in sorted({path for pattern in ALLOWED for path in ROOT.glob(pattern)}):
            entry = zipfile.ZipInfo(f"{PACKAGE}/{path.relative_to(ROOT).as_posix()}")
            entry.external_attr = 0o100644 << 16
            archive.writestr(entry, path.read_bytes(), zipfile.ZIP_DEFLATED)
    return target


if __name__ == "__main__":
    print(build(sys.argv[1]))
