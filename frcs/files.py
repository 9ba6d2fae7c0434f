"""Opening files with a clear message, and writing them whole or not at all."""

import os
import shutil
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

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


def opening(path: StrPath, kind: str) -> BinaryIO:
    """Open a file that should hold a layout, a recording or the like."""
    if os.path.isdir(path):
        raise UsageError(f"{os.fspath(path)} is a folder, not a {kind} file.")
    try:
        return open(path, "rb")
    except OSError as error:
        raise UsageError(f"{os.fspath(path)[:300]} cannot be read: {error.strerror}.") from None


@contextmanager
def replacing(path: StrPath) -> Iterator[BinaryIO]:
    """A file that takes the place of `path` once it is complete."""
    if Path(path).exists() and not Path(path).is_file():  # a pipe or a device cannot be replaced
        with open(path, "wb") as stream:
            yield stream
        return
    target = Path(path).resolve()
    draft = target.with_name(f".{target.name[:100]}.{os.urandom(4).hex()}.tmp")
    try:
        with open(draft, "xb") as stream:
            yield stream
        if target.exists():
            shutil.copymode(target, draft)
        os.replace(draft, target)
    except OSError as error:
        if error.filename == str(draft):
            error.filename = os.fspath(path)
        raise
    finally:
        with suppress(OSError):
            draft.unlink()


def write_bytes(path: StrPath, data: bytes) -> None:
    with replacing(path) as stream:
        stream.write(data)
