"""Bytes to subframes: packing, synchronisation and the timeline. It knows nothing of layouts."""
