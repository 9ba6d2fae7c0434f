"""The names that release 0.2.0 gave to rows, since variants were written against those."""

from collections.abc import Callable
from dataclasses import replace

from frcs.formats.importing import Importer
from frcs.formats.sheet.grouping import Group, grouped
from frcs.model import Layout, Parameter


def former_names(
    rows: Group,
    groups: dict[str, Group],
    words: int,
    build: Callable[[dict[str, Group], Importer], Layout],
) -> dict[str, str | Parameter | None]:
    """See `Reading.former`. That release read struck rows, and kept marks in names."""
    found: dict[str, str | Parameter | None] = {}
    for name, group in groups.items():  # it numbered the rows that it misread as unlike
        found |= dict.fromkeys(f"{name}_{n + 1}" for n in range(1, len(group)))
    if any(row.is_struck or row.former_name != row.name for row in rows):
        present = {id(row.cells): name for name, own in groups.items() for row in own}
        unheard = Importer("sheet")
        before = grouped([replace(row, name=row.former_name) for row in rows], words, unheard)
        struck = {name: own for name, own in before.items() if all(row.is_struck for row in own)}
        found |= {p.name: p for p in build(struck, unheard).parameters if p.name in struck}
        found |= {
            name: present[id(row.cells)]
            for name, own in before.items()
            for row in own
            if id(row.cells) in present and name not in groups
        }
    return found
