"""Saves the project, for runs in which nobody is there to do it."""

from __future__ import annotations

import os

from qgis.core import QgsProcessingException, QgsProcessingFeedback, QgsProject

from ..messages.translation import tr


def check_can_save(project: QgsProject) -> None:
    """Refuse, before any work, a project that cannot be saved."""
    path = project.fileName()
    if not path:
        raise QgsProcessingException(
            tr("The project has no file to be saved to. Save it once yourself, or switch off SAVE_PROJECT.")
        )
    if os.path.exists(path) and not os.access(path, os.W_OK):
        raise QgsProcessingException(
            tr("The project “{path}” is read-only. Work on a copy, or switch off SAVE_PROJECT.").format(
                path=path
            )
        )


def save(project: QgsProject, feedback: QgsProcessingFeedback) -> None:
    """Write the project to its own file."""
    if not project.write():
        raise QgsProcessingException(
            tr("The labels were placed, but the project could not be saved: {error}").format(
                error=project.error()
            )
        )
    feedback.pushInfo(tr("Saved the project to “{path}”.").format(path=project.fileName()))
