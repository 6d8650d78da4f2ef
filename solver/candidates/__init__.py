"""The places that a label could take: a box, and a leader to it."""
