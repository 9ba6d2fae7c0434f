"""Write tables one after another into one CSV or Parquet file."""

import csv
import io
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import BinaryIO

import pyarrow as pa

from frcs.tables import arrow

Write = Callable[[pa.Table], None]

_FORMULA = re.compile(r"[\t\r\n]|\s*(?![-+]?\d+(\.\d+)?\Z)[=+\-@]|'+[=+\-@]")


def as_text(text: str) -> str:
    """An apostrophe before what a spreadsheet would run as a formula."""
    return f"'{text}" if _FORMULA.match(text) else text


def unguarded(cell: str) -> str:
    return cell[1:] if cell[:1] == "'" and _FORMULA.match(cell, 1) else cell


@contextmanager
def csv_writer(stream: BinaryIO, schema: pa.Schema) -> Iterator[Write]:
    import pyarrow.csv

    header = io.StringIO()
    csv.writer(header, lineterminator="\r\n").writerow(map(as_text, schema.names))
    stream.write(header.getvalue()[:-2].encode() + b"\n")
    options = pyarrow.csv.WriteOptions(include_header=False)

    def write(table: pa.Table) -> None:
        columns = [_guarded(column) for column in table.columns]
        for batch in pa.table(columns, names=schema.names).to_batches(2**20 // len(columns) + 1):
            sink = pa.BufferOutputStream()
            pyarrow.csv.write_csv(batch, sink, options)
            stream.write(sink.getvalue())

    yield write


def _guarded(column: pa.ChunkedArray) -> pa.Array | pa.ChunkedArray:
    if not (pa.types.is_string(column.type) or pa.types.is_dictionary(column.type)):
        return column
    encoded = column.combine_chunks().dictionary_encode()
    texts = arrow.strings([as_text(text) for text in encoded.dictionary.to_pylist()])
    return pa.DictionaryArray.from_arrays(encoded.indices, texts)


@contextmanager
def parquet_writer(stream: BinaryIO, schema: pa.Schema) -> Iterator[Write]:
    import pyarrow.parquet

    with pyarrow.parquet.ParquetWriter(stream, schema) as writer:
        yield writer.write_table


WRITERS = {"csv": csv_writer, "parquet": parquet_writer}
