#!/bin/sh
# Installs what the machine lacks: QGIS and its tools from Debian, and a virtual environment from PyPI.
# Usage: setup.sh VENV [DEPENDENCY_GROUP...]
set -eu
cd "$(dirname "$0")/.."
venv=$1
shift

packages="qgis python3-qgis qgis-providers python3-numpy python3-scipy python3-shapely python3-pyproj
    python3-matplotlib python3-pil python3-venv qttools5-dev-tools
    ca-certificates git make xvfb xauth poppler-utils
    fonts-dejavu-core fonts-noto-core fonts-noto-cjk fonts-noto-color-emoji"
# shellcheck disable=SC2086
sh scripts/apt_install.sh $packages

[ -x "$venv/bin/pip" ] || /usr/bin/python3 -m venv --system-site-packages "$venv"

for group; do
    stamp="$venv/.installed-$group"
    cmp -s pyproject.toml "$stamp" && continue
    "$venv/bin/python" -m pip install --quiet "pip>=25.1"
    # QGIS is built against Debian's numpy, so pip must not bring another.
    "$venv/bin/python" -c "import numpy; print('numpy==' + numpy.__version__)" > "$venv/constraints.txt"
    "$venv/bin/python" -m pip install --quiet --constraint "$venv/constraints.txt" --group "$group"
    cp pyproject.toml "$stamp"
done
