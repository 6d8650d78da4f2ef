"""The steps of a run, and its result."""
