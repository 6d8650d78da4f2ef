"""Frames, segments and shapes on paper, and an index of them."""
