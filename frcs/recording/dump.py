"""The bytes of a recording, from memory, a file or an archive, read a piece at a time."""

import gzip
import io
import os
import tempfile
import zipfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import IO, Any

import numpy as np
from numpy.typing import NDArray

from frcs import limits
from frcs.errors import RecordingError
from frcs.files import ZIP_START, StrPath, opening, unpacking
from frcs.wording import listed

Bytes = NDArray[np.uint8]
Recording = StrPath | bytes | bytearray | memoryview

_NOTES = (".txt", ".xml", ".json", ".ini", ".log", ".md", ".pdf")
_GZIP = b"\x1f\x8b\x08"


class Dump:
    def __init__(self, content: IO[bytes] | bytes | bytearray | memoryview, name: str) -> None:
        self.name = name
        self.passed_over: list[str] = []
        """The small files beside it in its archive that are no notes."""
        self._file: Any = None
        if isinstance(content, bytes | bytearray | memoryview):
            self._memory = np.frombuffer(content, np.uint8)
            self.size = len(self._memory)
        else:
            self._file, self.size = content, content.seek(0, os.SEEK_END)

    def read(self, start: int, stop: int) -> Bytes:
        """Those bytes, with zeros past the end of the file."""
        if self._file is None and stop <= self.size:
            return self._memory[start:stop]
        data = np.empty(stop - start, np.uint8)
        if self._file is None:
            count = len(rest := self._memory[start:])
            data[:count] = rest
        else:
            self._file.seek(start)
            count = self._file.readinto(data)
        data[count:] = 0
        return data


@contextmanager
def open_dump(recording: Recording | IO[bytes], name: str = "") -> Iterator[Dump]:
    """A recording, unpacked to a temporary file if it is compressed or comes down a pipe."""
    with ExitStack() as stack:
        stream: IO[bytes]
        if isinstance(recording, bytes | bytearray | memoryview):
            name = name or "<recording>"
            if not bytes(recording[:4]).startswith((ZIP_START, _GZIP)):
                yield Dump(recording, name)
                return
            stream = io.BytesIO(recording)
        elif isinstance(recording, str | os.PathLike):
            name = name or os.fspath(recording)
            stream = stack.enter_context(opening(recording, "recording"))
        else:
            stream, name = recording, name or "<recording>"
        if not stream.seekable() or stream.tell():
            stream = _spooled(stream, name, stack)
        magic = stream.read(4)
        stream.seek(0)
        others: list[str] = []
        with unpacking(
            lambda why: RecordingError(f"{name}: the archive cannot be unpacked: {why}")
        ):
            if magic.startswith(_GZIP):
                stream = _spooled(gzip.GzipFile(fileobj=stream), name, stack)
            elif magic == ZIP_START:
                archive = zipfile.ZipFile(stream)
                member, others = _member(archive, name)
                stream = _spooled(archive.open(member), name, stack)
        dump = Dump(stream, name)
        dump.passed_over = others
        yield dump


def _member(archive: zipfile.ZipFile, name: str) -> tuple[zipfile.ZipInfo, list[str]]:
    """The recording in an archive, and the names of the much smaller files that are no notes."""
    files = [m for m in archive.infolist() if not m.is_dir() and "__MACOSX" not in m.filename]
    largest = max((member.file_size for member in files), default=0)
    data = [m for m in files if not m.filename.lower().endswith(_NOTES)]
    large = [m for m in data if m.file_size * 20 >= largest] or files
    if len(large) != 1:
        held = listed(member.filename for member in large) or "no files"
        raise RecordingError(f"{name}: the archive should hold one recording, but holds {held}.")
    return large[0], [m.filename for m in data if m is not large[0]]


def _spooled(stream: IO[bytes] | gzip.GzipFile, name: str, stack: ExitStack) -> IO[bytes]:
    copy = stack.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
    while piece := stream.read(2**20):
        copy.write(piece)
        if copy.tell() > limits.UNPACKED_RECORDING_BYTES:
            limit = limits.UNPACKED_RECORDING_BYTES >> 30
            raise RecordingError(f"{name}: unpacked, it goes past the limit of {limit} GiB.")
    copy.seek(0)
    return copy
