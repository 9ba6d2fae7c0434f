"""Find the members of an export: in a `.vec` archive, or loose, side by side."""

import io
import zipfile
from dataclasses import replace
from pathlib import Path, PurePosixPath

from frcs.diagnostics import Source
from frcs.files import unpacking
from frcs.formats import text
from frcs.formats.ags.reader import read_members
from frcs.formats.library import Library
from frcs.model import Layout

_SUFFIXES = (".fra", ".par", ".ver")


def read_archive(data: bytes, path: str) -> Layout:
    """Read in memory. No member is unpacked beyond the size that it declares."""
    text.check_size(len(data), path)
    with unpacking(lambda cause: text.refusal(path, f"This archive cannot be unpacked: {cause}.")):
        archive = zipfile.ZipFile(io.BytesIO(data))
        found = [
            (PurePosixPath(m.filename), m)
            for m in archive.infolist()
            if "__MACOSX" not in m.filename
        ]
        wanted = [(name.suffix.lower(), m) for name, m in found if name.suffix.lower() in _SUFFIXES]
        suffixes = [suffix for suffix, _ in wanted]
        if (suffixes.count(".fra"), suffixes.count(".par")) != (1, 1):
            raise text.refusal(
                path, "This archive is not an AGS layout, which has one .fra and one .par file."
            )
        text.check_size(sum(member.file_size for _, member in wanted), path)
        contents = {
            s: (archive.open(m).read(m.file_size), f"{path}!{m.filename}") for s, m in wanted
        }
    sources = {suffix: text.decode(*content) for suffix, content in contents.items()}
    return read_members({suffix: replace(own, archive=path) for suffix, own in sources.items()})


def read(source: Source, library: Library) -> Layout:
    """Read from either loose member. The other has the same name."""
    path = Path(source.path)
    own = path.suffix.lower()
    if own not in (".fra", ".par"):
        own = ".par" if "1|Parameter Name" in source.text else ".fra"
    members = {own: source}
    for suffix in (suffix for suffix in _SUFFIXES if suffix != own):
        other = library.in_any_case(path.with_name(path.stem + suffix))
        if (data := library.content(other)) is not None:
            members[suffix] = text.decode(data, str(other))
    for suffix in (".fra", ".par"):
        if suffix not in members:
            message = f"This is half of an AGS layout: {path.stem}{suffix} must lie beside it."
            raise text.refusal(source.path, message)
    return read_members(members)
