"""Tells whether a map's labels still match it."""
