"""NumPy arrays as Arrow arrays.

`pyarrow.array` imports pandas if it is installed, which takes longer than decoding a flight.
"""

from collections.abc import Sequence

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from frcs.recording.containers import Integers


def _bitmap(present: NDArray[np.bool_] | None) -> pa.Buffer | None:
    return None if present is None else pa.py_buffer(np.packbits(present, bitorder="little"))


def numbers(values: np.ndarray, present: NDArray[np.bool_] | None = None) -> pa.Array:
    buffers = [_bitmap(present), pa.py_buffer(np.ascontiguousarray(values))]
    return pa.Array.from_buffers(pa.from_numpy_dtype(values.dtype), len(values), buffers)


def strings(texts: Sequence[str]) -> pa.Array:
    encoded = [text.encode() for text in texts]
    offsets = np.cumsum([0, *map(len, encoded)], dtype=np.int32)
    buffers = [None, pa.py_buffer(offsets), pa.py_buffer(b"".join(encoded))]
    return pa.Array.from_buffers(pa.string(), len(encoded), buffers)


def coded(indexes: Integers, texts: Sequence[str]) -> pa.DictionaryArray:
    """The text at each index; empty where it is negative."""
    codes = numbers(indexes.astype(np.int32).clip(0), indexes >= 0)
    return pa.DictionaryArray.from_arrays(codes, strings(texts or [""]))
