"""Where the plugin's own files are."""

from pathlib import Path

RESOURCES = Path(__file__).resolve().parents[2] / "resources"
ICON = str(RESOURCES / "icon.svg")
