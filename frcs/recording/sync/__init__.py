"""Find the subframes by their sync words."""
