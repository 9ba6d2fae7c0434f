"""The files that a readout is made from, by name and SHA-256."""

import hashlib
import os
from pathlib import Path
from typing import NamedTuple

from frcs import formats
from frcs.analysis.readout.results import InputFile
from frcs.api import whole
from frcs.files import opening
from frcs.formats.bounds import bounded
from frcs.formats.library import Library, digest
from frcs.model import Layout
from frcs.recording.files.dump import Dump, Recording

_PIECE_BYTES = 2**22


class LayoutInput(NamedTuple):
    layout: Layout
    file: InputFile
    bases: list[InputFile]

    @classmethod
    def read(cls, data: bytes, path: str) -> "LayoutInput":
        library = Library()
        layout = bounded(whole(formats.read_bytes(data, path, library=library)))
        bases = [InputFile(Path(name).name, sha) for name, sha in library.consulted.items() if sha]
        return cls(layout, InputFile(Path(path).name, digest(data)), bases)

    @classmethod
    def given(cls, layout: Layout) -> "LayoutInput":
        return cls(bounded(layout), InputFile(Path(layout.place().source.path).name, None), [])


def recording_file(recording: Recording, dump: Dump) -> InputFile:
    """A file is hashed as it lies on disk, so that ``sha256sum`` agrees even for an archive.

    Segments and a pipe are hashed as the one recording that they make.
    """
    sha = hashlib.sha256()
    if not isinstance(recording, str | os.PathLike):
        sha.update(recording)
    elif os.fspath(recording) == dump.name and os.path.isfile(recording):
        with opening(recording, "recording") as file:
            while piece := file.read(_PIECE_BYTES):
                sha.update(piece)
    else:
        for start in range(0, dump.size, _PIECE_BYTES):
            sha.update(dump.read(start, min(start + _PIECE_BYTES, dump.size)).tobytes())
    return InputFile(Path(dump.name).name, sha.hexdigest())
