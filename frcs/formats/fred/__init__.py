"""FRED (ARINC 647A-1), the XML successor of FRCS."""

from frcs.formats.fred.reader import read
from frcs.formats.fred.writer import write

__all__ = ["read", "write"]
