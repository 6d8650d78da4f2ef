"""What the plugin adds to the layout designer."""
