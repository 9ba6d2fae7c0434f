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

from frcs.diagnostics import Diagnostic, Source
from frcs.errors import LayoutError, UsageError
from frcs.files import opening, write_bytes
from frcs.formats import codes, text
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
_POSITION = re.compile(r"\b([Ll]ine|[Rr]ow)s? \d+(?:(?:,|, | and | to |-)\d+)*")

_ABOUT_LOCATION = ("R03", "S31", "S4", "L1", "L3", "D")
_ABOUT_CONVERSION = ("R03", "S50", "L2", "D")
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
        summary = unnamed = printable(_POSITION.sub(r"\1 N", message))
        # Which of two parameters is said to clash with the other depends only on their order.
        involved = {found.parameter, found.related and found.related.parameter}
        names = sorted(filter(None, involved), key=lambda name: (-len(name), name))
        for name in names:
            unnamed = unnamed.replace(name, "")
        facts = [sorted({_facts(p, found.code) for p in by_name[name]}) for name in names]
        subject = hashlib.sha256(ascii((unnamed, names, facts)).encode()).hexdigest()
        result.append(Identified(**vars(found), summary=summary, subject=subject[:_DIGEST_DIGITS]))
    return result


def _facts(parameter: Parameter, code: str) -> str:
    """What a rule looks at. So mending a gain does not bring back an accepted overlap."""
    facts: list[object] = []
    for part in parameter.terms:
        if code.startswith(_ABOUT_LOCATION):
            samples = (
                [(c.subframe, c.word, c.bits, c.overlap, c.frame_offset) for c in each.components]
                for each in part.samples
            )
            facts += [sorted(samples), part.superframe and sorted(part.superframe.cycles)]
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


class Baseline:
    def __init__(self, file: Path, content: str = "") -> None:
        self.file, self._source = file, Source(str(file), content)
        self._folder = file.absolute().parent.resolve()
        self.name = cache(self._name)
        self._entries: dict[tuple[str, str, str], list[Entry]] = defaultdict(list)
        self._used: Counter[tuple[str, str, str]] = Counter()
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
        for number in baseline._faulty_lines:
            raise UsageError(
                f"{file}:{number}: this is no entry of a baseline. Write the baseline again."
            )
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

    def new(self, findings: list[Identified]) -> list[Identified]:
        """Those of one layout's findings that have no entry. An entry stands for only one."""
        seen: Counter[tuple[str, str, str]] = Counter()
        new = []
        for found in findings:
            key = self.name(found.place.source.archive or found.path), found.code, found.subject
            if found.code in UNREAD or seen[key] == len(self._entries.get(key, ())):
                new.append(found)
            else:
                seen[key] += 1
        self._used |= seen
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
            for key, entries in self._entries.items()
            for entry in entries[self._used[key] :]
            if was_tried(entry)
        ]

    def rewrite(
        self, findings: dict[Path, list[Identified]], checked: dict[Path, frozenset[str]]
    ) -> int:
        """Replace the entries of what was checked, keep the others, and count them all."""
        was_tried = self._tried_by(checked)
        for entries in self._entries.values():
            entries[:] = [entry for entry in entries if not was_tried(entry)]
        for layout in checked:
            for found in self.new(findings[layout]):
                path, variant = (
                    self.name(found.place.source.archive or found.path),
                    self.name(layout),
                )
                variant = "" if variant == path else variant
                self._add(Entry(path, found.code, found.summary, found.subject, variant))
        every = sorted(entry for entries in self._entries.values() for entry in entries)
        lines = ("\t".join(entry).rstrip("\t") + "\n" for entry in every)
        write_bytes(self.file, (_HEAD + "".join(lines)).encode())
        return len(every)

    def _add(self, entry: Entry) -> None:
        self._entries[entry.path, entry.code, entry.subject].append(entry)

    def _tried_by(self, checked: dict[Path, frozenset[str]]) -> Callable[[Entry], bool]:
        by_name = {self.name(layout): own for layout, own in checked.items()}

        def was_tried(entry: Entry) -> bool:
            if (layout := entry.variant or entry.path) in by_name:
                return entry.code in by_name[layout]
            return not os.path.lexists(self._folder / layout)

        return was_tried

    def _name(self, path: Path | str) -> str:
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
