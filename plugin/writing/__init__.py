"""From drawings to layers."""
