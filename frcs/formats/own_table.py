"""The file of a layout's own table of required parameters."""

from pathlib import Path

from frcs.formats.library import Library, Unavailable
from frcs.model import Layout

SUFFIX = ".toml"


def is_path(name: str) -> bool:
    """The name of a regulation is a path if it has the suffix of a table."""
    return name.lower().endswith(SUFFIX)


def own_table(layout: Layout, library: Library) -> tuple[Path, bytes] | None:
    """Its path and its bytes, if there is one within the same bounds as a base."""
    if not (layout.regulation and is_path(layout.regulation.name)):
        return None
    library.chain.append(Path(layout.place().source.path))
    try:
        return library.base(layout.regulation.name, layout.place("regulation", "name").source.path)
    except Unavailable:
        return None
    finally:
        library.chain.pop()
