"""Which outputs are known to be finished, so that `--resume` need not make them again.

The user's cache notes what each output was made from, and what it was when it was complete. A
note that is lost, or that differs in anything, only means that the work is done again.
"""

import hashlib
import os
from pathlib import Path

from frcs import cache

_SAMPLED_BYTES = 2**16


def state(path: Path) -> str:
    """Something that changes whenever a file, or one in a folder, does; empty if there is none."""
    digest = hashlib.sha256()
    try:
        for file in sorted(filter(Path.is_file, path.iterdir())) if path.is_dir() else [path]:
            if not file.is_file():
                return ""
            with open(file, "rb") as stream:
                status = os.fstat(stream.fileno())
                facts = file.name, status.st_size, status.st_mtime_ns, status.st_ctime_ns
                digest.update(ascii(facts).encode() + stream.read(_SAMPLED_BYTES))
                stream.seek(max(status.st_size - _SAMPLED_BYTES, 0))
                digest.update(stream.read())
    except OSError:
        return ""
    return digest.hexdigest()


def note(output: Path, made_from: str) -> None:
    cache.store(f"finished {output}", f"{made_from} {state(output)}".encode())


def is_finished(output: Path, made_from: str) -> bool:
    now = state(output)
    return bool(now) and cache.fetch(f"finished {output}") == f"{made_from} {now}".encode()
