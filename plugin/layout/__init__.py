"""Everything that knows print layouts: reading a map item and its page, and putting the result on it."""
