"""From the caller's input to the scene that is labeled."""
