"""Packets to samples, with the same plan as the decoder of files."""
