"""AGS: a `.fra` file places ARINC 429 words in the frame, and a `.par` file reads them."""

from frcs.formats.ags.members import read, read_archive

__all__ = ["read", "read_archive"]
