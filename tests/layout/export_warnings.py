"""Asks QGIS's own checks before an export."""

from qgis.core import QgsAbstractValidityCheck, QgsApplication, QgsFeedback, QgsLayoutValidityCheckContext


def warnings(layout):
    """What the export's dialog would list for the plugin."""
    kind, context = QgsAbstractValidityCheck.Type.TypeLayoutCheck, QgsLayoutValidityCheckContext(layout)
    results = QgsApplication.validityCheckRegistry().runChecks(kind, context, QgsFeedback())
    ours = (each for each in results if each.checkId.startswith("boundary_labeling"))
    return " ".join(f"{each.title}: {each.detailedDescription}" for each in ours)
