"""Load, dump, validate and comply: the public functions that need no NumPy."""

import os
import warnings
from collections.abc import Iterable
from datetime import date
from typing import TYPE_CHECKING

from frcs import formats
from frcs.diagnostics import Diagnostic, errors, in_order
from frcs.errors import DoubtWarning, LayoutError, LossError, LossWarning, UsageError
from frcs.files import StrPath, write_bytes
from frcs.formats.text import from_text
from frcs.model import Layout

if TYPE_CHECKING:
    from frcs.regulation.assessment import ItemResult


def load(path: StrPath, format: str | None = None) -> Layout:
    """Read a layout file. Its format is recognised by content, unless it is given.

    Raises `LayoutError` if any of it cannot be read. A layout that reads but breaks rules loads;
    `validate` reports those, along with the reader's warnings.
    """
    return whole(formats.read_file(path, format))


def loads(text: str | bytes, format: str | None = None) -> Layout:
    """Read a layout from text, or from the bytes of a file."""
    if isinstance(text, str):
        return whole(formats.read_source(from_text(text, "<text>"), format))
    return whole(formats.read_bytes(text, "<text>", format))


def whole(layout: Layout) -> Layout:
    if errors(layout.reading.diagnostics):
        raise LayoutError(in_order(layout.reading.diagnostics))
    return layout


def dumps(layout: Layout, format: str = "frcs", *, allow_loss: bool = False) -> str:
    """A layout as ``frcs``, ``yaml``, ``json``, ``fred`` or ``csv`` text.

    Each description or hint that the format cannot hold gives a `LossWarning`. A parameter that
    would decode to other numbers raises `LossError`; `allow_loss` leaves it out, with a warning.
    A layout that was read from YAML keeps its text, but for what has changed.
    """
    if format.lower() == "xlsx":
        raise UsageError("A workbook is no text. Write it to a file with dump.")
    return _written(layout, format, allow_loss).decode("utf-8-sig", "surrogatepass")


def dump(
    layout: Layout, path: StrPath, format: str | None = None, *, allow_loss: bool = False
) -> None:
    """Write a layout, whole or not at all, as `dumps` does. The suffix gives the format."""
    format = format or formats.format_of(path)
    if format is None:
        raise UsageError(f"The suffix of {os.fspath(path)} names no format. Give the format.")
    write_bytes(path, _written(layout, format, allow_loss, os.fspath(path)))


def _written(layout: Layout, format: str, allow_loss: bool, path: str | None = None) -> bytes:
    from frcs.lint.engine import doubts

    text, losses = formats.write(layout, format, path=path)
    if errors(losses) and not allow_loss:
        raise LossError(losses)
    for loss in losses:
        warnings.warn(f"{loss.code} {loss.message}", LossWarning, stacklevel=3)
    warn(doubts(layout))
    return text


def warn(doubts: Iterable[object], depth: int = 2) -> None:
    """Warn the caller of a public function, from `depth` calls below it."""
    for doubt in doubts:
        warnings.warn(str(doubt), DoubtWarning, stacklevel=depth + 2)


def comply(
    layout: Layout | StrPath,
    regulation: StrPath | None = None,
    built: date | str | None = None,
    *,
    propose: bool = False,
) -> "list[ItemResult]":
    """A layout measured against a regulation's required parameters: a result for each item.

    `regulation` is ``14cfr121`` or the path of a table, and `built` the date of manufacture. Both
    override the layout's own. If the layout gives no parameter an `item`, or with `propose`,
    guesses stand in where it gives none. A guess is never ``met``.
    """
    from frcs.formats.bounds import bounded
    from frcs.formats.regulation_fields import parse_date
    from frcs.lint.engine import doubts
    from frcs.regulation.checking import check, chosen_table

    layout = bounded(layout if isinstance(layout, Layout) else load(layout))
    try:
        day = (
            None
            if built is None
            else parse_date(str(built)[:10] if isinstance(built, date) else built)
        )
    except ValueError:
        raise UsageError(f"built must be a date such as 2005-06-01, and not {built!r}.") from None
    table = chosen_table(layout, regulation)
    warn(doubts(layout), depth=1)
    return check(layout, table, day, propose).results


def validate(layout: Layout | StrPath) -> list[Diagnostic]:
    """Every finding in a layout or a layout file, syntax errors too, in order of place.

    All rules run; settings files are the command's concern.
    """
    from frcs.lint.engine import lint

    try:
        return lint(layout if isinstance(layout, Layout) else formats.read_file(layout))
    except LayoutError as error:
        return error.diagnostics
