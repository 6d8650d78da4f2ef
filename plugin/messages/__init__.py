"""What a run tells the user."""
