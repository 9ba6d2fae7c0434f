"""NumPy arrays as Arrow arrays.

`pyarrow.array` imports pandas if it is installed, which takes longer than decoding a flight.
"""

from collections.abc import Sequence

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from frcs.array_types import Integers


def _bitmap(present: NDArray[np.bool_] | None) -> pa.Buffer | None:
    return None if present is None else pa.py_buffer(np.packbits(present, bitorder="little"))


def _array(cells: np.ndarray, bitmap: pa.Buffer | None) -> pa.Array:
    buffers = [bitmap, pa.py_buffer(cells)]
    return pa.Array.from_buffers(pa.from_numpy_dtype(cells.dtype), len(cells), buffers)


def numbers(values: np.ndarray, present: NDArray[np.bool_] | None = None) -> pa.Array:
    return _array(np.ascontiguousarray(values), _bitmap(present))


class SparseRows:
    """The rows in which a sparse column has samples, given each row's sample or -1."""

    def __init__(self, index: Integers) -> None:
        self.count, self.bitmap = len(index), _bitmap(present := index >= 0)
        self.rows = np.flatnonzero(present)
        self.samples = index[self.rows]
        self.stride = int(np.gcd.reduce(np.diff(self.rows))) or 1


class SparseColumns:
    """Makes sparse columns that share their memory.

    Arrow keeps room for empty cells, but never reads it. So eight columns that each fill every
    eighth row fit into one buffer, if each starts one cell further on.
    """

    def __init__(self) -> None:
        self._open: dict[int, tuple[np.ndarray, int]] = {}
        """For each stride, the newest buffer and how many columns it holds."""

    def add(self, values: np.ndarray, rows: SparseRows, present: np.ndarray | None) -> pa.Array:
        stride, kind = rows.stride, values.dtype
        buffer, used = self._open.get(stride, (None, stride))
        if buffer is None or used == stride:
            buffer, used = np.zeros(rows.count + stride, np.int64), 0
        self._open[stride] = buffer, used + 1
        start = (used - int(rows.rows[0])) % stride if len(rows.rows) else 0
        cells, bitmap = buffer[start : start + rows.count].view(kind), rows.bitmap
        cells[rows.rows] = values[rows.samples]
        if present is not None:
            filled = np.zeros(rows.count, bool)
            filled[rows.rows] = present[rows.samples]
            bitmap = _bitmap(filled)
        return _array(cells, bitmap)


def strings(texts: Sequence[str], present: NDArray[np.bool_] | None = None) -> pa.Array:
    encoded = [text.encode() for text in texts]
    offsets = np.cumsum([0, *map(len, encoded)], dtype=np.int32)
    buffers = [_bitmap(present), pa.py_buffer(offsets), pa.py_buffer(b"".join(encoded))]
    return pa.Array.from_buffers(pa.string(), len(encoded), buffers)


def coded(indexes: Integers, texts: Sequence[str]) -> pa.DictionaryArray:
    """The text at each index; empty where it is negative."""
    codes = numbers(indexes.astype(np.int32).clip(0), indexes >= 0)
    return pa.DictionaryArray.from_arrays(codes, strings(texts or [""]))


def spelled_out(indexes: Integers, texts: Sequence[str]) -> pa.Array:
    """Likewise, as plain strings. For a few, that is done sooner than PyArrow's kernels load."""
    if len(indexes) > 4096:
        return coded(indexes, texts).dictionary_decode()
    return strings([texts[i] if i >= 0 else "" for i in indexes.tolist()], indexes >= 0)
