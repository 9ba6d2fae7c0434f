"""Findings, the places in source files that they point to, and the catalogue of their codes."""

from bisect import bisect_right
from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property
from inspect import cleandoc
from itertools import accumulate
from typing import NamedTuple


class Severity(StrEnum):
    ERROR = "error"
    WARNING = "warning"
    INFO = "info"


@dataclass(frozen=True)
class Source:
    """The text of a file, with every line end as LF, and how the file itself spelled it."""

    path: str
    text: str = ""
    newline: str = "\n"
    encoding: str = "utf-8"
    archive: str = ""
    """The file that it is a member of, if it is one. Its path is then ``archive!member``."""

    def __repr__(self) -> str:
        return f"Source({self.path!r})"

    @cached_property
    def ended(self) -> str:
        """The text, with a line end after its last line."""
        return self.text if self.text.endswith("\n") else self.text + "\n"

    @cached_property
    def lines(self) -> list[str]:
        return self.text.split("\n")

    @cached_property
    def line_starts(self) -> list[int]:
        return [0, *accumulate(len(line) + 1 for line in self.lines[:-1])]

    def position(self, offset: int) -> tuple[int, int]:
        line = bisect_right(self.line_starts, offset)
        return line, offset - self.line_starts[line - 1] + 1

    def offset(self, line: int, column: int) -> int:
        return (
            self.line_starts[line - 1] + column - 1 if line <= len(self.lines) else len(self.text)
        )

    def place(self, start: int = 0, end: int = 0) -> "Place":
        """The place between two offsets into the text."""
        return Place(self, *self.position(start), *self.position(max(start, end)))

    def cell(self, place: "Place") -> str:
        """For a spreadsheet, a sentence that names the row and the column of a place."""
        return ""

    def line_place(self, line: int) -> "Place":
        """A whole line, without the white space around it."""
        line = max(1, min(line, len(self.lines)))
        text = self.lines[line - 1].rstrip()
        return Place(self, line, len(text) - len(text.lstrip()) + 1, line, len(text) + 1)


class Place(NamedTuple):
    """A span of a source. Lines and columns count characters from 1; the end is exclusive."""

    source: Source
    line: int
    column: int
    end_line: int
    end_column: int


NOWHERE = Source("<layout>").place()


class Related(NamedTuple):
    """The other place that a finding involves."""

    place: Place
    message: str
    parameter: str | None = None
    """The parameter that the place belongs to, if any."""


class Fix(NamedTuple):
    """Text to put between two offsets. `--fix` makes those that are `safe`; editors offer all."""

    title: str
    start: int
    stop: int
    text: str
    safe: bool = False

    @classmethod
    def at(cls, place: Place, text: str, safe: bool = False) -> "Fix":
        start, stop = place.source.offset(*place[1:3]), place.source.offset(*place[3:])
        return cls(f"Write {text}", start, stop, text, safe)


@dataclass(frozen=True)
class Diagnostic:
    """A syntax error, a broken rule or a conversion loss, with its place in the source file."""

    code: str
    severity: Severity
    message: str
    place: Place = NOWHERE
    hint: str = ""
    related: Related | None = None
    parameter: str | None = None
    fixes: tuple[Fix, ...] = ()
    proposal: str | None = None
    """A correction, as YAML that is a whole variant once ``extends: LAYOUT`` stands above it."""
    also_about: str | None = None
    """A second parameter whose values it puts in doubt."""

    @property
    def path(self) -> str:
        return self.place.source.path

    @property
    def line(self) -> int:
        return self.place.line

    @property
    def column(self) -> int:
        return self.place.column

    @property
    def end_line(self) -> int:
        return self.place.end_line

    @property
    def end_column(self) -> int:
        return self.place.end_column

    @property
    def statement(self) -> str:
        """The message, without the name of its parameter in front."""
        return self.message.removeprefix(f"{(self.parameter or '')[:100]}: ")

    def __str__(self) -> str:
        return f"{self.path}:{self.line}:{self.column}: {self.severity} {self.code} {self.message}"


def in_order(diagnostics: list[Diagnostic]) -> list[Diagnostic]:
    """By place, and each finding once: in YAML many samples can share one line."""
    unique = {(d.path, d.line, d.column, d.code, d.message): d for d in diagnostics}
    return [unique[key] for key in sorted(unique)]


def errors(diagnostics: list[Diagnostic]) -> list[Diagnostic]:
    return [d for d in diagnostics if d.severity is Severity.ERROR]


@dataclass(frozen=True)
class Rule:
    """A code. Its docstring is its documentation, everywhere."""

    code: str
    name: str
    severity: Severity
    doc: str
    clause: str = ""
    """The clauses of TP 13140E that it enforces."""
    fixable: bool = False
    doubts: bool = False
    """Whether it bears on decoded numbers, and so is shown wherever they are used."""

    @property
    def summary(self) -> str:
        return " ".join(self.doc.split("\n\n")[0].split())

    def at(
        self,
        place: Place,
        message: str,
        hint: str = "",
        *,
        parameter: str | None = None,
        related: Related | None = None,
        severity: Severity | None = None,
        fixes: tuple[Fix, ...] = (),
        proposal: str | None = None,
        also_about: str | None = None,
    ) -> Diagnostic:
        """A finding of this rule. One about a parameter starts with its name."""
        if parameter:
            message = f"{parameter[:100]}: {message}"
        message = f"{message} {cell}" if (cell := place.source.cell(place)) else message
        severity = severity or self.severity
        return Diagnostic(
            self.code,
            severity,
            message,
            place,
            hint,
            related,
            parameter,
            fixes,
            proposal,
            also_about,
        )


CATALOGUE: dict[str, Rule] = {}


def declare(
    code: str, severity: Severity, clause: str = "", *, fixable: bool = False, doubts: bool = False
) -> Callable[[Callable[..., object]], Rule]:
    """Enter a function's name and docstring in the catalogue."""

    def enter(function: Callable[..., object]) -> Rule:
        name = function.__name__.replace("_", "-")
        doc = cleandoc(function.__doc__ or "")
        CATALOGUE[code] = Rule(code, name, severity, doc, clause, fixable, doubts)
        return CATALOGUE[code]

    return enter
