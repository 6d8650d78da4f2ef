"""Labeling a page again: boxes that the user fixed, and holding the others still."""
