"""Several sets of labels on one frame, each with rules of its own."""
