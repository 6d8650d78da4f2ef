"""From the chosen candidates to a checked and measured drawing."""
