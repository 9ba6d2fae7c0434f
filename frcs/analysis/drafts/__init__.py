"""A first layout, guessed from a recording that has none."""
