"""Labels for boxes that the user drew: the paper's problem, with a map's priorities, pins and spots."""
