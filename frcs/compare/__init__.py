"""The difference in meaning between two layouts."""
