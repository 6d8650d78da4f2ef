"""What a run takes over from the one before: hand edits, and where the other labels stood."""
