"""Putting a run's layers on the page, and keeping them there."""
