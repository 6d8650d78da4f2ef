"""Runs in a desktop that lacks a package: installs the ZIP, and reports what the user is told."""

from desktop_steps import install_from_zip
from qgis.core import QgsApplication


def main(iface, zip_path):
    install_from_zip(zip_path)
    yield lambda: QgsApplication.processingRegistry().providerById("boundarylabeling")
    return [item.text() for item in iface.messageBar().items()]
