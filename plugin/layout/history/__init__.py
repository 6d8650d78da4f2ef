"""Puts runs and hand edits into a layout's undo history."""
