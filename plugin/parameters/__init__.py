"""The algorithms' parameters and outputs: their definitions, and their values in a run."""
