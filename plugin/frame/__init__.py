"""The map frame, on paper and on the ground."""
