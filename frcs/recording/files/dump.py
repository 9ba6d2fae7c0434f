"""The bytes of a recording, from memory, a file or an archive, read a piece at a time."""

import gzip
import io
import os
import tempfile
import zipfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import IO, Any

import numpy as np

from frcs import limits
from frcs.array_types import Bytes
from frcs.errors import RecordingError, UsageError
from frcs.files import ZIP_START, StrPath, opening, unpacking
from frcs.recording.files.segments import in_order
from frcs.wording import listed

Recording = StrPath | bytes | bytearray | memoryview

_NOTES = (".txt", ".xml", ".json", ".ini", ".log", ".md", ".pdf")
"""Files that are passed over in silence when they lie beside a recording."""

_SMALL_SHARE = 20
"""A file of an archive that is so many times smaller than the largest is no second recording."""

_GZIP = b"\x1f\x8b\x08"


class Dump:
    def __init__(self, content: IO[bytes] | bytes | bytearray | memoryview, name: str) -> None:
        self.name = name
        self.remarks: list[str] = []
        """For the user: files beside it that were not decoded, and segments that are missing."""
        self._file: Any = None
        if isinstance(content, bytes | bytearray | memoryview):
            self._memory = np.frombuffer(content, np.uint8)
            self.size = len(self._memory)
        else:
            self._file, self.size = content, content.seek(0, os.SEEK_END)

    def offset(self, byte: int) -> int:
        """Where a byte lies in the file. A view of a dump may leave some out."""
        return byte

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
def open_dump(
    recording: Recording | IO[bytes], name: str = "", segments: bool = False
) -> Iterator[Dump]:
    """A recording, unpacked to a temporary file if it is compressed or comes down a pipe.

    With `segments`, the numbered files of a folder or a ZIP archive are one recording.
    """
    with ExitStack() as stack:
        if isinstance(recording, str | os.PathLike) and os.path.isdir(recording):
            name = name or os.fspath(recording)
            if not segments:
                raise UsageError(
                    f"{name} is a folder. If it holds numbered segments, give --segments."
                )
            files = [entry.name for entry in os.scandir(recording) if entry.is_file()]
            yield _joined(
                files, lambda file: opening(Path(recording, file), "recording"), name, stack
            )
            return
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
            stream = _spooled([stream], name, stack)
        magic = stream.read(4)
        stream.seek(0)
        with unpacking(
            lambda why: RecordingError(f"{name}: the archive cannot be unpacked: {why}")
        ):
            if magic == ZIP_START:
                dump = _from_archive(zipfile.ZipFile(stream), name, segments, stack)
            elif magic.startswith(_GZIP):
                dump = Dump(_spooled([gzip.GzipFile(fileobj=stream)], name, stack), name)
            else:
                dump = Dump(stream, name)
        yield dump


def _joined(
    files: list[str], opener: Callable[[str], IO[bytes]], name: str, stack: ExitStack
) -> Dump:
    data = [
        file for file in files if not file.lower().endswith(_NOTES) and not file.startswith(".")
    ]
    ordered, remarks = in_order(data, name)

    def pieces() -> Iterator[IO[bytes]]:
        for file in ordered:
            with opener(file) as piece:
                yield piece

    dump = Dump(_spooled(pieces(), name, stack), name)
    dump.remarks = remarks
    return dump


def _from_archive(archive: zipfile.ZipFile, name: str, segments: bool, stack: ExitStack) -> Dump:
    """Much smaller files may lie beside the recording."""
    files = [m for m in archive.infolist() if not m.is_dir() and "__MACOSX" not in m.filename]
    if segments:
        return _joined([member.filename for member in files], archive.open, name, stack)
    largest = max((member.file_size for member in files), default=0)
    data = [m for m in files if not m.filename.lower().endswith(_NOTES)]
    large = [m for m in data if m.file_size * _SMALL_SHARE >= largest] or files
    if len(large) != 1:
        held = listed(member.filename for member in large) or "no files"
        hint = " If they are its segments, give --segments." * bool(large)
        raise RecordingError(
            f"{name}: the archive should hold one recording, but holds {held}.{hint}"
        )
    dump = Dump(_spooled([archive.open(large[0])], name, stack), name)
    if others := [m.filename for m in data if m is not large[0]]:
        dump.remarks.append(f"Not decoded: {listed(others)}, in the same archive.")
    return dump


def _spooled(
    streams: Iterable[IO[bytes] | gzip.GzipFile], name: str, stack: ExitStack
) -> IO[bytes]:
    copy = stack.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
    for stream in streams:
        while piece := stream.read(2**20):
            copy.write(piece)
            if copy.tell() > limits.UNPACKED_RECORDING_BYTES:
                limit = limits.UNPACKED_RECORDING_BYTES >> 30
                raise RecordingError(f"{name}: unpacked, it goes past the limit of {limit} GiB.")
    copy.seek(0)
    return copy
