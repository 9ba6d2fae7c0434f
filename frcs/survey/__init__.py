"""What a recording says of itself, and of its layout."""
