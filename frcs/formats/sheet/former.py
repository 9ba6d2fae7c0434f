"""The names that release 0.2.0 gave to rows, since variants were written against those."""

from collections.abc import Callable
from dataclasses import replace

from frcs.formats.importing import Importer
from frcs.formats.sheet.grouping import Group, grouped
from frcs.model import Layout
from frcs.model.origin import Reading


def note_former_names(
    reading: Reading,
    rows: Group,
    groups: dict[str, Group],
    words: int,
    build: Callable[[dict[str, Group], Importer], Layout],
) -> None:
    """That release read struck rows, kept marks in names, and numbered rows that it misread."""
    for name, group in groups.items():
        reading.former |= dict.fromkeys(f"{name}_{n + 1}" for n in range(1, len(group)))
    if not any(row.is_struck or row.former_name != row.name for row in rows):
        return
    unreported = Importer("sheet")
    before = grouped([replace(row, name=row.former_name) for row in rows], words, unreported)
    struck = {name: own for name, own in before.items() if all(row.is_struck for row in own)}
    left_out = build(struck, unreported)
    reading.former |= {p.name: p for p in left_out.parameters if p.name in struck}
    reading.codings = left_out.reading.codings | reading.codings
    present = {id(row.cells): name for name, own in groups.items() for row in own}
    for name in before.keys() - groups.keys():
        for now in filter(None, (present.get(id(row.cells)) for row in before[name])):
            reading.former[name] = now
            if now in reading.codings:
                reading.codings[name] = reading.codings[now]
