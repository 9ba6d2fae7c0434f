"""Layouts and flights for people to look at: in the terminal, as HTML and as plots."""
