"""Opening files with a clear message, and writing them whole or not at all."""

import glob
import io
import os
import shutil
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any, BinaryIO

from frcs.errors import FrcsError, UsageError

StrPath = str | os.PathLike[str]

ZIP_START = b"PK\x03\x04"


@contextmanager
def unpacking(refusal: Callable[[str], Exception]) -> Iterator[None]:
    """Turn whatever a damaged archive raises into one error, which is given the cause."""
    import lzma
    import zipfile
    import zlib

    damage = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError)
    try:
        yield
    except FrcsError:
        raise
    except (*damage, RuntimeError, ValueError, OSError) as error:
        raise refusal(str(error)) from None


def explained(error: OSError) -> str:
    """The file and the cause."""
    cause = error.strerror or str(error)
    return f"{error.filename}: {cause}." if error.filename else f"{cause}."


def opening(path: StrPath, kind: str) -> BinaryIO:
    """Open a file that should hold a layout, a recording or the like."""
    if os.path.isdir(path):
        raise UsageError(f"{os.fspath(path)} is a folder, not a {kind} file.")
    try:
        return open(path, "rb")
    except OSError as error:
        raise UsageError(f"{os.fspath(path)[:300]} cannot be read: {error.strerror}.") from None


class _Draft(io.FileIO):
    """A hidden file beside its target. Its errors name the target, as a full disk's do not."""

    def __init__(self, path: StrPath) -> None:
        self.shown, self.target = os.fspath(path), Path(path).resolve()
        self.path = self.target.with_name(f".{self.target.name[:100]}.{os.urandom(4).hex()}.tmp")
        with self.named():
            super().__init__(self.path, "xb")

    @contextmanager
    def named(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            error.filename, error.filename2 = self.shown, None
            raise

    def write(self, data: Any) -> int:
        with self.named():
            return super().write(data)


@contextmanager
def replacing_all(paths: Sequence[StrPath]) -> Iterator[list[BinaryIO]]:
    """Files that take the places of `paths` once all are complete. Otherwise none does."""
    drafts: list[_Draft] = []
    try:
        drafts += map(_Draft, paths)
        streams: list[BinaryIO] = [io.BufferedWriter(draft) for draft in drafts]
        yield streams
        for draft, stream in zip(drafts, streams, strict=True):
            with draft.named():
                stream.close()
        _put_in_place(drafts)
    finally:
        for draft in drafts:
            with suppress(OSError):
                draft.close()
                draft.path.unlink()


def _put_in_place(drafts: list[_Draft]) -> None:
    """If one cannot be, as when another program has the old one open on Windows, go back."""
    with ExitStack() as undo:
        for draft in drafts:
            with draft.named():
                if draft.target.is_file():
                    shutil.copymode(draft.target, draft.path)
                    if len(drafts) > 1:
                        os.replace(draft.target, old := draft.path.with_suffix(".old.tmp"))
                        undo.callback(os.replace, old, draft.target)
                os.replace(draft.path, draft.target)
                undo.callback(draft.target.unlink)
        undo.pop_all()
    for draft in drafts:
        draft.path.with_suffix(".old.tmp").unlink(missing_ok=True)


@contextmanager
def replacing(path: StrPath) -> Iterator[BinaryIO]:
    """A file that takes the place of `path` once it is complete."""
    if Path(path).exists() and not Path(path).is_file():  # a pipe or a device cannot be replaced
        with open(path, "wb") as stream:
            yield stream
    else:
        with replacing_all([path]) as streams:
            yield streams[0]


def remove_drafts(path: Path) -> None:
    """Clear up after a writer of this file, or of the files in this folder, that was killed."""
    folder, name = (path, "*") if path.is_dir() else (path.parent, glob.escape(path.name[:100]))
    with suppress(OSError):
        for draft in folder.glob(f".{name}.{'[0-9a-f]' * 8}.tmp"):
            draft.unlink()


def write_bytes(path: StrPath, data: bytes) -> None:
    with replacing(path) as stream:
        stream.write(data)
