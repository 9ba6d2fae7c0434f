"""Layout and subframes to series, and back. This is the reference for what a layout means."""
