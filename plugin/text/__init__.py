"""From text to the boxes that it needs."""
