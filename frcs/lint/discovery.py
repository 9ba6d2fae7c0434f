"""Find the layouts in folders."""

import os
from collections.abc import Callable, Iterator
from pathlib import Path

from frcs import formats
from frcs.diagnostics import Source
from frcs.errors import FrcsError
from frcs.formats import text
from frcs.formats.detection import detect
from frcs.formats.library import DISK, Files
from frcs.formats.options import NO_OPTIONS
from frcs.formats.sheet.headings import is_workbook
from frcs.lint import baseline
from frcs.lint.settings import settings_for

_ALWAYS = {".frcs", ".frc", ".fred", ".prm", ".vec", ".fra"}
_BY_CONTENT = {
    ".yaml": {"yaml"},
    ".yml": {"yaml"},
    ".json": {"json"},
    ".xml": {"fred"},
    ".txt": {"frcs", "prm"},
    **{suffix: {"sheet"} for suffix, kind in formats.SUFFIXES.items() if kind in formats.SHEETS},
}
_HEAD_CHARACTERS = 4000
"""The start of a file is quick to search, and mostly shows its format."""


def is_layout(path: Path, files: Files = DISK) -> bool:
    """Whether a file that nobody named is a layout, and is not excluded."""
    suffix = path.suffix.lower()
    if (suffix not in _ALWAYS and suffix not in _BY_CONTENT) or settings_for(path).excludes(path):
        return False
    if suffix in _ALWAYS:
        return True
    try:
        data = files.content(path) or b""
        if is_workbook(data):
            return formats.shows_a_layout(data, str(path), NO_OPTIONS)
        source = text.decode(data, str(path))
        if source.text.startswith(baseline.TITLE):  # its messages may quote any format
            return False
        head = Source(source.path, source.text[:_HEAD_CHARACTERS])
        return any(detect(own) in _BY_CONTENT[suffix] for own in (head, source))
    except FrcsError:
        return False


def layout_files(paths: list[Path], only_layouts: bool = False) -> list[Path]:
    """Each file that is named, and the layouts in each folder; every file once."""
    found: dict[str, Path] = {}
    for path in paths:
        named = [path] if not only_layouts or not path.exists() or is_layout(path) else []
        for file in layouts_in(path) if path.is_dir() else named:
            found.setdefault(os.path.abspath(file), file)
    return list(found.values())


def layouts_in(
    folder: Path, files: Files = DISK, wanted: Callable[[Path], bool] = lambda _: True
) -> Iterator[Path]:
    """Hidden files and folders, and those of installed packages, are passed over.

    So is a file that is not `wanted`, which saves reading it.
    """
    listing = files.listing(folder)
    for name in sorted(listing, key=lambda name: (listing[name], name)):
        path = folder / name
        if name.startswith(".") or name == "node_modules":
            continue
        if listing[name]:
            if "pyvenv.cfg" not in files.listing(path):
                yield from layouts_in(path, files, wanted)
        elif wanted(path) and is_layout(path, files):
            yield path
