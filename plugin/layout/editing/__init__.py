"""Hand edits of the page that a layout shows. The designer's tool is their front."""
