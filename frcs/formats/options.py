"""What a variant tells the reader of a spreadsheet that it extends."""

from typing import NamedTuple

KNOWN_ROLES = (
    *("name", "mnemonic", "comments", "word", "subframe", "frame", "cycle"),
    *("subframe_1", "subframe_2", "subframe_3", "subframe_4"),
    *("msb", "lsb", "bits", "start_bit", "end_bit", "length", "sign", "type", "gain", "bias"),
    *("unit", "range", "min", "max", "one", "zero", "labels", "rate", "interval", "described"),
    *("quantity", "item", "field"),
)
"""What a column can be said to be."""


class SheetOptions(NamedTuple):
    words: int | None = None
    """In a subframe."""
    columns: tuple[tuple[str, str], ...] = ()
    """Headings, and what each column is."""

    @property
    def headings(self) -> list[str]:
        return [heading for heading, _ in self.columns]


NO_OPTIONS = SheetOptions()
