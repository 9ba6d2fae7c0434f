"""Results kept between runs, in the user's cache folder. Losing them costs only time.

In CI that folder often lies inside the checkout under review. So each entry is signed with
something that no checkout can know: where on the disk, and in which nanosecond, this copy of
frcs was installed.
"""

import hashlib
import os
from contextlib import suppress
from functools import cache
from pathlib import Path

from frcs import __version__
from frcs.files import write_bytes

_SIGNATURE_BYTES = 32


def folder() -> Path | None:
    """None if the environment names a relative path, which would follow the working folder."""
    base = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA") or "~/.cache"
    path = Path(os.path.expanduser(base), "frcs")
    return path if path.is_absolute() else None


@cache
def _secret() -> bytes:
    installed = os.stat(__file__)
    return f"{__version__} {installed.st_ino} {installed.st_ctime_ns}".encode()[-64:]


def _signature(*contents: bytes) -> bytes:
    return hashlib.blake2b(b"".join(contents), digest_size=_SIGNATURE_BYTES, key=_secret()).digest()


def _file(key: str) -> Path | None:
    return (root := folder()) and root / _signature(key.encode(errors="replace")).hex()[:32]


def fetch(key: str) -> bytes | None:
    """What this installation stored under a key, if that is still whole."""
    with suppress(OSError):
        if (file := _file(key)) and file.is_file():
            stored = file.read_bytes()
            signature, data = stored[:_SIGNATURE_BYTES], stored[_SIGNATURE_BYTES:]
            return data if signature == _signature(file.name.encode(), data) else None
    return None


def store(key: str, data: bytes) -> None:
    with suppress(OSError):
        if (file := _file(key)) and not file.is_symlink():
            file.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
            write_bytes(file, _signature(file.name.encode(), data) + data)
