"""Choosing among candidates: one conflict test, one price list, one search."""
