"""Write tables one after another into one CSV or Parquet file."""

import csv
import io
import re
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from typing import BinaryIO

import pyarrow as pa

from frcs.export import arrow

Write = Callable[[pa.Table], None]
Writer = Callable[[BinaryIO, pa.Schema], AbstractContextManager[Write]]

_FORMULA = re.compile(r"[\t\r\n]|\s*(?![-+]?\d+(\.\d+)?\Z)[=+\-@]|'+[=+\-@]")


def as_text(text: str) -> str:
    """An apostrophe before what a spreadsheet would run as a formula."""
    return f"'{text}" if _FORMULA.match(text) else text


def unguarded(cell: str) -> str:
    return cell[1:] if cell[:1] == "'" and _FORMULA.match(cell, 1) else cell


@contextmanager
def csv_writer(stream: BinaryIO, schema: pa.Schema) -> Iterator[Write]:
    """Lines are joined here, since PyArrow's writer spells 9.0 as 9. A reader that guesses types
    from the first rows then takes the column for integers, and fails or rounds further down."""
    import pyarrow.compute as pc

    header = io.StringIO()
    csv.writer(header, lineterminator="\r\n").writerow(map(as_text, schema.names))
    stream.write(header.getvalue()[:-2].encode() + b"\n")
    comma, end, nothing = arrow.strings([",", "\n", ""])

    def write(table: pa.Table) -> None:
        for batch in table.to_batches(2**22 // len(schema) + 1):
            if len(batch):
                cells = map(_spelled, batch.columns)
                lines = pc.binary_join_element_wise(*cells, comma, null_handling="replace")
                lines = pc.binary_join_element_wise(lines, end, nothing)
                stream.write(lines.buffers()[2][: pc.sum(pc.binary_length(lines)).as_py()])

    yield write


def _spelled(column: pa.Array) -> pa.Array:
    import pyarrow.compute as pc

    coded = column.dictionary_encode()
    values = coded.dictionary
    point, zone, nothing = arrow.strings([".0", "Z", ""])
    if pa.types.is_string(values.type):
        quoted = (as_text(text).replace('"', '""') for text in values.to_pylist())
        texts = arrow.strings([f'"{text}"' for text in quoted])
    elif pa.types.is_timestamp(values.type):
        plain = values.view(pa.timestamp("us")).cast(pa.string())
        texts = pc.binary_join_element_wise(plain, zone, nothing)
    else:
        texts = values.cast(pa.string())
    if pa.types.is_floating(values.type):
        is_whole = pc.ascii_is_decimal(pc.ascii_ltrim(texts, "-"))
        texts = pc.if_else(is_whole, pc.binary_join_element_wise(texts, point, nothing), texts)
    return texts.take(coded.indices)


@contextmanager
def parquet_writer(stream: BinaryIO, schema: pa.Schema) -> Iterator[Write]:
    import pyarrow.parquet

    # Times never come back, so a dictionary of them would only take time and room.
    repeating = [f.name for f in list(schema)[1:] if not pa.types.is_temporal(f.type)]
    # Statistics leave NaN out, and DuckDB answers some questions from them alone.
    never_nan = [f.name for i, f in enumerate(schema) if not i or not pa.types.is_floating(f.type)]
    # Each write to a Python file waits for the interpreter, which is busy with the next table.
    buffered = pa.BufferedOutputStream(pa.PythonFile(stream, "w"), 2**22)
    try:
        with pyarrow.parquet.ParquetWriter(
            buffered,
            schema,
            write_batch_size=2**14,
            use_dictionary=repeating,
            write_statistics=never_nan,
        ) as writer:
            yield writer.write_table
    finally:
        buffered.detach()


WRITERS: dict[str, Writer] = {"csv": csv_writer, "parquet": parquet_writer}
