"""Shows what the plugin hands to the solver, which still does its work."""

from contextlib import contextmanager
from types import SimpleNamespace
from unittest.mock import patch


@contextmanager
def solver_calls():
    """A list that gains each frame's labels, page and markers."""
    from boundary_labeling.plugin.run import steps

    calls, place_labels = [], steps.place_labels

    def noting(labels, page, options, *, markers, **more):
        calls.append(SimpleNamespace(labels=labels, page=page, markers=markers))
        return place_labels(labels, page, options, markers=markers, **more)

    with patch.object(steps, "place_labels", noting):
        yield calls
