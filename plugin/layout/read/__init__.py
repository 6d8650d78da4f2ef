"""Reading a layout: its maps, its pages and the room on them."""
