"""The file of a layout's own table of required parameters."""

import os
from pathlib import Path

from frcs.formats.library import Library, Unavailable, root_of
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


def with_table_from(layout: Layout, path: Path) -> Layout | None:
    """The layout, naming its own table as a file at `path` must. None if it is out of reach."""
    if not (layout.regulation and (found := own_table(layout, Library()))):
        return layout
    if not (table := found[0].resolve()).is_relative_to(root_of(path)):
        return None
    name = Path(os.path.relpath(table, path.parent.resolve())).as_posix()
    return layout.replace(regulation=layout.regulation.replace(name=name))
