"""Compare many layouts. Each is read with the bases of its own side, and fails by itself."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

from frcs import formats
from frcs.compare.changes import UNREADABLE, Change, compare
from frcs.diagnostics import Diagnostic, errors, in_order
from frcs.errors import LayoutError
from frcs.formats import codes
from frcs.formats.bounds import bounded
from frcs.formats.library import DISK, Files, Library
from frcs.model import Layout
from frcs.model.layout import UNKNOWN
from frcs.wording import counted, quoted


class Reading(NamedTuple):
    """One file of one side."""

    name: str
    data: bytes | None
    layout: Layout | None
    fault: str
    consulted: dict[str, str]

    @property
    def exists(self) -> bool:
        return bool(self.layout or self.fault)


MISSING = Reading("", None, None, "", {})


class Comparison(NamedTuple):
    name: str
    aircraft: str
    """The serial number; empty if it is unknown."""
    changes: list[Change]
    whole_file: str = ""
    """``added`` or ``removed``, if only one side has the file."""
    partly_read: bool = False
    """Whether its files have changed, and a change may lie in something that was not understood."""


class Side:
    """The files below a folder, as they were or as they are."""

    def __init__(self, title: str, root: Path, files: Files = DISK) -> None:
        self.title, self.root, self.files = title, root, files
        self.bases: set[Path] = set()
        """The files that those read so far depend on."""
        self._shelf: dict[Any, Any] = {}

    def read(self, name: str) -> Reading:
        path, library = self.root / name, Library(self.files, self._shelf)
        data, layout, faults = None, None, []
        try:
            if (data := self.files.content(path)) is not None:
                layout = formats.read_bytes(data, str(path), library=library)
                faults = errors(bounded(layout).reading.diagnostics)
        except LayoutError as error:
            faults = errors(error.diagnostics)
        self.bases.update(map(Path, library.consulted))
        fault = self._described(in_order(faults)) if faults else ""
        return Reading(name, data, None if fault else layout, fault, library.consulted)

    def holds(self, other: Reading) -> bool:
        """Whether a file of another revision is the same here, with all that it depends on."""
        same = other.data == self.files.content(self.root / other.name)
        return same and Library(self.files).holds(other.consulted)

    def depends_on(self, name: str, paths: set[Path]) -> bool:
        consulted = self.read(name).consulted
        return any(self.files.resolve(Path(each)) in paths for each in consulted)

    def _described(self, faults: list[Diagnostic]) -> str:
        first, *others = faults
        path = Path(first.path)
        name = path.relative_to(self.root) if path.is_relative_to(self.root) else path
        more = f" It has {counted(len(others), 'other error')}." * bool(others)
        return (
            f"in {self.title}, {name.as_posix()}:{first.line}: {first.code} {first.message}{more}"
        )


def compare_fleets(
    old: Side, new: Side, old_names: Iterable[str], new_names: Iterable[str]
) -> list[Comparison]:
    """A file that was a layout and still exists is read as one, whatever it has become."""
    results, gone, added = [], [], []
    old_names = set(old_names)
    for name in sorted({*old_names, *new_names}):
        after = new.read(name)
        if name not in old_names:
            added.append(after)
        elif after.layout and old.root == new.root and old.holds(after):
            old.bases.update(map(Path, after.consulted))
        elif after.exists:
            results.append(compare_files(old.read(name), after))
        else:
            gone.append(old.read(name))
    results += [compare_files(*pair) for pair in _paired(gone, added)]
    return sorted(without_partial_sheets(results, old, new))


def compare_files(before: Reading, after: Reading) -> Comparison:
    name, known = after.name if after.exists else before.name, after.layout or before.layout
    serial_number = known.header.serial_number if known else UNKNOWN
    aircraft = "" if serial_number == UNKNOWN else serial_number
    moved = before.exists and name != before.name
    changes = [Change("renamed", None, False, f"the file was {quoted(before.name, 300)}")] * moved
    if faults := [each.fault for each in (before, after) if each.fault]:
        return Comparison(
            name, aircraft, changes + [Change(UNREADABLE, None, True, f) for f in faults]
        )
    whole_file = "added" if not before.exists else "removed" if not after.exists else ""
    changes += compare_layouts(before.layout, after.layout)
    contents = [(each.data, *each.consulted.values()) for each in (before, after)]
    partly_read = contents[0] != contents[1] and is_partly_read(before.layout, after.layout)
    return Comparison(name, aircraft, changes, whole_file, partly_read)


def is_partly_read(*layouts: Layout | None) -> bool:
    found = (each for layout in layouts if layout for each in layout.reading.diagnostics)
    return any(each.code == codes.not_understood.code for each in found)


def compare_layouts(old: Layout | None, new: Layout | None) -> list[Change]:
    """A file that does not exist counts as one with no parameters."""
    empty = (old or new or Layout()).replace(parameters=[])
    return compare(old or empty, new or empty)


def without_partial_sheets(results: list[Comparison], *sides: Side) -> list[Comparison]:
    """A sheet that variants extend need not be readable alone: they may remove its bad rows."""

    def is_partial(name: str) -> bool:
        extended = any(side.root / name in side.bases for side in sides)
        return extended and formats.format_of(name) in formats.SHEETS

    return [each for each in results if not (failed([each]) and is_partial(each.name))]


def failed(results: list[Comparison]) -> list[tuple[str, Change]]:
    return [(each.name, c) for each in results for c in each.changes if c.kind == UNREADABLE]


def _paired(gone: list[Reading], added: list[Reading]) -> Iterator[tuple[Reading, Reading]]:
    """A file has moved if just one new file has its content, its aircraft, or else its name."""
    keys: list[Callable[[Reading], Hashable]] = [
        lambda file: file.data,
        lambda file: file.layout and _identity(file.layout),
        lambda file: Path(file.name).stem,
    ]
    for key in keys:
        alike: dict[Hashable, tuple[list[Reading], list[Reading]]] = defaultdict(lambda: ([], []))
        for side, files in enumerate((gone, added)):
            for file in files:
                alike[key(file)][side].append(file)
        for value, (olds, news) in alike.items():
            if value and len(olds) == len(news) == 1:
                gone.remove(olds[0])
                added.remove(news[0])
                yield olds[0], news[0]
    yield from ((file, MISSING) for file in gone)
    yield from ((MISSING, file) for file in added)


def _identity(layout: Layout) -> Hashable:
    header = layout.header
    if header.serial_number == UNKNOWN:
        return frozenset(parameter.name for parameter in layout.parameters)
    return header.aircraft, header.serial_number
