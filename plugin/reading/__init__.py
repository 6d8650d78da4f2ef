"""From features to sites on paper."""
