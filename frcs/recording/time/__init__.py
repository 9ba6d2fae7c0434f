"""Give each subframe its place in time."""
