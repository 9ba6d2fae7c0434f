"""A table as a workbook: names and units in a frozen header, and numbers to their resolution."""

import io
import math
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from tempfile import TemporaryDirectory, gettempdir
from typing import BinaryIO

import pyarrow as pa
import xlsxwriter
from xlsxwriter.exceptions import FileCreateError

from frcs.errors import UsageError
from frcs.export.writers import Write
from frcs.model import Layout, Parameter
from frcs.semantics.formulas import converter

ROWS, COLUMNS = 1_048_576 - 2, 16_384
"""What Excel holds below the header."""


def check_size(rows: float, columns: int) -> None:
    if rows > ROWS or columns > COLUMNS:
        raise UsageError(
            f"Excel holds {ROWS:,} rows and {COLUMNS:,} columns, and this table has about "
            f"{rows:,.0f} and {columns:,}. Choose less with --flight, --start and --end, --rate or "
            "-p; or write a .parquet file."
        )


def decimals(p: Parameter) -> int:
    """Enough to tell one count from the next."""
    steps = []
    for part in p.terms:
        convert, middle = converter(part, p.unit), 2**part.width // 4
        steps += [abs(convert(n + 1) - convert(n)) for n in {0, middle} if part.width > 1]
    step = min((step for step in steps if 0 < step < math.inf), default=1)
    exact = next((n for n in range(3) if abs(round(step, n) - step) < step / 1e6), None)
    return min(math.ceil(-math.log10(step)) + 1 if step < 10 else 0, 12) if exact is None else exact


@contextmanager
def _workbook(stream: BinaryIO) -> Iterator[xlsxwriter.Workbook]:
    """Rows wait in temporary files. The archive is made in memory, since one whose stream fails
    is left open by XlsxWriter, and complains as the program ends."""
    options = {"constant_memory": True, "use_zip64": True, "strings_to_numbers": False}
    archive = io.BytesIO()
    with TemporaryDirectory() as folder:
        book = xlsxwriter.Workbook(archive, options | {"tmpdir": folder})
        try:
            try:
                yield book
            finally:
                book.close()
        except (OSError, FileCreateError) as error:
            cause = error.args[0] if isinstance(error, FileCreateError) else error
            traceback.clear_frames(cause.__traceback__)
            raise OSError(cause.errno, cause.strerror, cause.filename or gettempdir()) from None
    stream.write(archive.getbuffer())


@contextmanager
def xlsx_writer(stream: BinaryIO, schema: pa.Schema, layout: Layout) -> Iterator[Write]:
    with _workbook(stream) as book:
        sheet, row = book.add_worksheet("Data"), 2
        by_name = {p.name: p for p in layout.parameters}
        for c, field in enumerate(schema):
            shown, width = "General", 11
            if pa.types.is_temporal(field.type):
                dated = pa.types.is_timestamp(field.type)
                shown, width = "yyyy-mm-dd " * dated + "hh:mm:ss.000", 24 if dated else 14
            elif field.metadata and pa.types.is_floating(field.type):
                places = decimals(by_name[field.name]) if c else 3
                shown = f"0.{'0' * places}".rstrip(".")
            style = book.add_format({"num_format": shown, "align": "right"})
            sheet.set_column(c, c, max(width, min(len(field.name) + 3, 36)), style)
        units = [(field.metadata or {}).get(b"unit", b"").decode() for field in schema]
        for r, texts in enumerate((schema.names, units)):
            style = book.add_format(
                {"bold": not r, "bg_color": "#DDE6F0", "align": "right", "bottom": r}
            )
            for c, text in enumerate(texts):
                sheet.write_string(r, c, text, style)
        sheet.freeze_panes(2, 1)

        def write(table: pa.Table) -> None:
            nonlocal row
            check_size(row - 2 + len(table), len(schema))
            for batch in table.to_batches(2**18 // len(schema) + 1):
                for values in zip(*map(_cells, batch.columns), strict=True):
                    for c, value in enumerate(values):
                        if isinstance(value, str):
                            sheet.write_string(row, c, value)
                        elif value is not None and math.isfinite(value):
                            sheet.write_number(row, c, value)
                        elif value is not None:
                            sheet.write_string(row, c, "nan")
                    row += 1

        yield write


def _cells(column: pa.Array) -> list[float | str | None]:
    """A time is days, counted from the end of 1899 if it has a date."""
    if not pa.types.is_temporal(column.type):
        return column.to_pylist()
    start = 25_569 * pa.types.is_timestamp(column.type)
    return [
        None if n is None else start + n / 86_400e6 for n in column.view(pa.int64()).to_pylist()
    ]
