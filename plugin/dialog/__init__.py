"""The algorithms' dialog: Processing's own, with groups, starting values and the manual."""
