"""The findings that a repository has accepted for now, so that only new ones count."""

import hashlib
import os
import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import NamedTuple, Self

from frcs import formats
from frcs.diagnostics import Diagnostic, Place, Source
from frcs.errors import LayoutError, UsageError
from frcs.files import opening, write_bytes
from frcs.formats import codes, text
from frcs.formats.positions import without_positions
from frcs.lint.settings import UNREAD
from frcs.model import Layout, Parameter
from frcs.wording import printable

TITLE = "# frcs baseline"
_HEAD = f"""{TITLE}: findings that frcs validate passes over. --write-baseline rewrites it.
# File, code, message, a digest of what it is about, and the variant in which it was found.
"""
_DIGEST_DIGITS = 12
"""Enough that a changed parameter never keeps its digest by chance."""

_ENTRY = re.compile(rf"([^\t]+)\t([A-Z]\d+)\t([^\t]*)\t([0-9a-f]{{{_DIGEST_DIGITS}}})\t?([^\t]*)")

_ABOUT_LOCATION = ("R", "S31", "S4", "L1", "L3", "L4", "L5", "D")
_ABOUT_CONVERSION = ("R", "S50", "L2", "L4", "L5", "D")
"""The rules, by the start of their codes, whose messages may not show all that they are about."""


@dataclass(frozen=True)
class Identified(Diagnostic):
    """A finding that can be recognised after its lines have moved."""

    summary: str = ""
    """Its message, without the number of any line or row."""
    subject: str = ""
    """A digest of what it is about."""


def identified(findings: Iterable[Diagnostic], layout: Layout | None) -> list[Identified]:
    by_name = defaultdict(list)
    for parameter in layout.parameters if layout else ():
        by_name[parameter.name].append(parameter)
    result = []
    for found in findings:
        message = found.message.removesuffix(found.place.source.cell(found.place)).rstrip()
        summary = unnamed = printable(without_positions(message))
        # Which of two parameters is said to clash with the other depends only on their order.
        involved = {found.parameter, found.also_about, found.related and found.related.parameter}
        names = sorted(filter(None, involved), key=lambda name: (-len(name), name))
        for name in names:
            unnamed = unnamed.replace(name, "")
        facts = [sorted({_facts(p, found.code) for p in by_name[name]}) for name in names]
        if found.code == codes.not_understood.code:  # the layout does not hold what it is about
            facts.append(_text_at(found.place).split())
        subject = hashlib.sha256(ascii((unnamed, names, facts)).encode()).hexdigest()
        result.append(Identified(**vars(found), summary=summary, subject=subject[:_DIGEST_DIGITS]))
    return result


def _text_at(place: Place) -> str:
    source = place.source
    return source.text[source.offset(*place[1:3]) : source.offset(*place[3:])]


def _facts(parameter: Parameter, code: str) -> str:
    """What a rule looks at. So mending a gain does not bring back an accepted overlap."""
    facts: list[object] = []
    for part in parameter.terms:
        if code.startswith(_ABOUT_LOCATION):
            facts.append(sorted(s.model_dump_json(exclude_defaults=True) for s in part.samples))
            if superframe := part.superframe:
                facts += [superframe.counter, sorted(superframe.cycles)]
        if code.startswith(_ABOUT_CONVERSION):
            conversions = [c.model_dump(exclude_defaults=True) for c in part.conversions]
            facts += [part.width, part.signed, conversions]
    return ascii(facts)


class Entry(NamedTuple):
    """A line of the file. Paths are relative to the file's folder."""

    path: str
    code: str
    summary: str
    subject: str
    variant: str
    """The layout that was being checked, if the finding lies in another file."""

    def holds_for(self, files: set[str]) -> bool:
        """Whether it counts for the layout that is made of these files.

        What one variant causes in its base is new in another variant, and in the base itself. But
        a sheet is checked only through its variants, so they share its entries.
        """
        shared = not self.variant or formats.format_of(self.path) in formats.SHEETS
        return shared or self.variant in files


class Baseline:
    def __init__(self, file: Path, content: str = "") -> None:
        self.file, self._source = file, Source(str(file), content)
        self._folder = file.absolute().parent.resolve()
        self._name = cache(self._relative_name)
        self._entries: dict[tuple[str, str, str], list[Entry]] = defaultdict(list)
        """By file, code and digest."""
        self._used: Counter[Entry] = Counter()
        self._lines: dict[Entry, int] = {}
        self._faulty_lines = []
        for number, line in enumerate(self._source.lines, 1):
            if fields := _ENTRY.fullmatch(line.rstrip()):
                self._add(entry := Entry(*fields.groups()))
                self._lines[entry] = number
            elif line.strip() and not line.startswith("#"):
                self._faulty_lines.append(number)

    @classmethod
    def read(cls, file: Path) -> Self:
        if not file.exists():
            raise UsageError(f"The baseline {file} does not exist. --write-baseline makes it.")
        baseline = cls(file, _text_of(file))
        if baseline._faulty_lines:
            place = f"{file}:{baseline._faulty_lines[0]}"
            raise UsageError(f"{place}: this is no entry of a baseline. Write the baseline again.")
        return baseline

    @classmethod
    def to_rewrite(cls, file: Path) -> Self:
        """It may be missing, or have the marks of a merge conflict, but must be no other file."""
        content = _text_of(file) if file.exists() else ""
        baseline = cls(file, content)
        if baseline._faulty_lines and TITLE not in content:
            raise UsageError(f"{file} is no baseline, and would be overwritten. Choose another.")
        return baseline

    @property
    def used(self) -> int:
        """How many entries have matched a finding."""
        return self._used.total()

    def new(self, findings: list[Identified], files: Iterable[Path | str]) -> list[Identified]:
        """The findings that have no entry, of the layout that is made of these files."""
        names = set(map(self._name, files))
        used: Counter[Entry] = Counter()
        new = []
        for found in findings:
            entries = self._entries.get((self._file_of(found), found.code, found.subject), [])
            free = (e for e in entries if used[e] < entries.count(e) and e.holds_for(names))
            if found.code not in UNREAD and (entry := next(free, None)):
                used[entry] += 1
            else:
                new.append(found)
        self._used |= used
        return new

    def stale(self, checked: dict[Path, frozenset[str]]) -> list[Diagnostic]:
        """The unused entries, of those that checking these layouts for these codes has tried."""
        was_tried = self._tried_by(checked)
        return [
            codes.stale_baseline_entry.at(
                self._source.line_place(self._lines[entry]),
                f"{entry.variant or entry.path} no longer has this {entry.code}: {entry.summary}",
                "Delete the line, or write the baseline again.",
            )
            for entry in (Counter(self._every_entry()) - self._used).elements()
            if was_tried(entry)
        ]

    def forget(self, checked: dict[Path, frozenset[str]]) -> None:
        """Drop the entries that checking these layouts for these codes has tried."""
        was_tried = self._tried_by(checked)
        for entries in self._entries.values():
            entries[:] = [entry for entry in entries if not was_tried(entry)]

    def record(self, findings: list[Identified], layout: Path) -> None:
        for found in findings:
            path, checked = self._file_of(found), self._name(layout)
            variant = "" if checked == path else checked
            self._add(Entry(path, found.code, found.summary, found.subject, variant))

    def write(self) -> int:
        """Write the file, and count its entries."""
        lines = ["\t".join(entry).rstrip("\t") + "\n" for entry in sorted(self._every_entry())]
        write_bytes(self.file, (_HEAD + "".join(lines)).encode())
        return len(lines)

    def _every_entry(self) -> list[Entry]:
        return [entry for entries in self._entries.values() for entry in entries]

    def _file_of(self, found: Diagnostic) -> str:
        return self._name(found.place.source.archive or found.path)

    def _add(self, entry: Entry) -> None:
        self._entries[entry.path, entry.code, entry.subject].append(entry)

    def _tried_by(self, checked: dict[Path, frozenset[str]]) -> Callable[[Entry], bool]:
        by_name = {self._name(layout): own for layout, own in checked.items()}

        def was_tried(entry: Entry) -> bool:
            if (layout := entry.variant or entry.path) in by_name:
                return entry.code in by_name[layout]
            return not os.path.lexists(self._folder / layout)

        return was_tried

    def _relative_name(self, path: Path | str) -> str:
        whole = Path(path).absolute().parent.resolve() / Path(path).name
        with suppress(ValueError):  # on Windows, no relative path leads to another drive
            whole = Path(os.path.relpath(whole, self._folder))
        return printable(whole.as_posix())


def _text_of(file: Path) -> str:
    with opening(file, "baseline") as stream:
        try:
            return text.decode(stream.read(), str(file)).text
        except LayoutError:
            raise UsageError(f"{file} is not text, and so is no baseline.") from None
