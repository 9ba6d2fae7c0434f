"""What a layout implies: formulas, timing, reach and folding. It needs no NumPy."""
