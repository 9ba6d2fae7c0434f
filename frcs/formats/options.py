"""What a variant tells the reader of a spreadsheet that it extends."""

from typing import NamedTuple


class SheetOptions(NamedTuple):
    words: int | None = None
    """In a subframe."""
    columns: tuple[tuple[str, str], ...] = ()
    """Headings, and what each column is."""


NO_OPTIONS = SheetOptions()
