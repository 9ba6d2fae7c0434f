"""Find the layouts in folders."""

import os
from collections.abc import Iterator
from pathlib import Path

from frcs import formats
from frcs.diagnostics import Source
from frcs.errors import FrcsError
from frcs.formats import text
from frcs.formats.detection import detect
from frcs.formats.options import NO_OPTIONS
from frcs.formats.sheet.headings import is_workbook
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


def is_layout(path: Path) -> bool:
    """Whether a file that nobody named is a layout, and is not excluded."""
    suffix = path.suffix.lower()
    if (suffix not in _ALWAYS and suffix not in _BY_CONTENT) or settings_for(path).excludes(path):
        return False
    if suffix in _ALWAYS:
        return True
    try:
        data = formats.file_bytes(path) if path.is_file() else b""
        if is_workbook(data):
            return formats.shows_a_layout(data, str(path), NO_OPTIONS)
        source = text.decode(data, str(path))
        head = Source(source.path, source.text[:4000])  # it is quick, and mostly enough
        return any(detect(own) in _BY_CONTENT[suffix] for own in (head, source))
    except FrcsError:
        return False


def layout_files(paths: list[Path], only_layouts: bool = False) -> list[Path]:
    """Each file that is named, and the layouts in each folder; every file once."""
    found: dict[str, Path] = {}
    for path in paths:
        named = [path] if not only_layouts or not path.exists() or is_layout(path) else []
        for file in _walk(path) if path.is_dir() else named:
            found.setdefault(os.path.abspath(file), file)
    return list(found.values())


def _walk(root: Path) -> Iterator[Path]:
    for folder, folders, files in os.walk(root):
        folders[:] = sorted(
            name
            for name in folders
            if not name.startswith(".")
            and name != "node_modules"
            and not Path(folder, name, "pyvenv.cfg").exists()
        )
        yield from filter(
            is_layout, (Path(folder, name) for name in sorted(files) if name[0] != ".")
        )
