"""Which layouts are built on which."""

import os
from collections.abc import Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from frcs import formats
from frcs.diagnostics import Diagnostic
from frcs.errors import FrcsError
from frcs.formats.library import Files, Library, root_of
from frcs.lint.batch import Checked
from frcs.lint.discovery import layout_files
from frcs.lint.settings import Settings


def variants_of(base: Path, content: bytes) -> Iterator[Path]:
    """The layouts of its repository that extend a file, directly or through others."""
    target = base.resolve()
    shelf: dict[Any, Any] = {}
    for file in layout_files([Path(os.path.relpath(root_of(base)))]):
        if formats.format_of(file) != "yaml" or file.resolve() == target:
            continue
        library = Library(Files({target: content}), shelf)
        with suppress(FrcsError):
            if b"extends" in (data := formats.file_bytes(file)).replace(b"\0", b"").lower():
                formats.read_bytes(data, str(file), library=library)
        if target in (Path(name).resolve() for name in library.consulted):
            yield file


def once_each(
    results: Mapping[Path, Checked], settings: Mapping[Path, Settings]
) -> dict[Path, list[Diagnostic]]:
    """The findings to show for each file. One that lies in a shared base is shown once."""
    bases = {os.path.abspath(name) for result in results.values() for name in result.consulted}
    seen: set[object] = set()
    shown = {}
    for file in sorted(results, key=lambda file: len(results[file].consulted)):
        # A sheet is only part of a layout. It is judged as the variants complete it.
        partial = formats.format_of(file) in formats.SHEETS and os.path.abspath(file) in bases
        kept = [] if partial else settings[file].kept(results[file].findings, file)
        keys = [(os.path.abspath(d.path), d.line, d.column, d.code, d.message) for d in kept]
        shown[file] = settings[file].gathered(
            [d for d, key in zip(kept, keys, strict=True) if key not in seen]
        )
        seen.update(keys)
    return {file: shown[file] for file in results}
