"""Labels of real sizes around a frame: the solver chooses where they stand."""
