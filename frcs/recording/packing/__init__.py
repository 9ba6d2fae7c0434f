"""How words lie in bytes."""
