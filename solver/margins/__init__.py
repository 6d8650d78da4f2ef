"""The construction that gives the search its start in the margins."""
