"""What the server knows of one version of an open document."""

from bisect import bisect_right
from functools import cached_property
from pathlib import Path

from frcs import formats
from frcs.diagnostics import Diagnostic, Place, Source
from frcs.errors import FrcsError, LayoutError
from frcs.formats.detection import detect
from frcs.formats.frcs import reader
from frcs.formats.frcs.canonical import canonical
from frcs.formats.frcs.fields import FIELDS
from frcs.formats.frcs.parser import Section
from frcs.formats.frcs.tree import Token
from frcs.formats.text import from_text
from frcs.lint.engine import lint
from frcs.lint.settings import settings_for
from frcs.model import Layout, Parameter


class Document:
    def __init__(self, text: str, path: str, language: str | None) -> None:
        self.text, self.path = text, Path(path)
        self.source = Source(path)
        self.layout: Layout | None = None
        self._unreadable: list[Diagnostic] = []
        self.format: str | None = None
        try:
            self.source = from_text(text, path)
            declared = "frcs" if language == "frcs" or formats.format_of(path) == "frcs" else None
            self.format = detect(self.source) or declared
            # An editor sends every YAML file, and most of them are something else.
            if self.format:
                self.layout = formats.read_source(self.source, self.format)
        except LayoutError as error:
            self._unreadable = error.diagnostics

    @cached_property
    def diagnostics(self) -> list[Diagnostic]:
        """Raises `UsageError` if the settings are faulty."""
        settings = settings_for(self.path)
        if settings.excludes(self.path):
            return []
        found = (
            lint(self.layout, settings.codes(self.path).__contains__)
            if self.layout
            else self._unreadable
        )
        return [d for d in settings.apply(found, self.path) if d.path == self.source.path]

    @cached_property
    def canonical(self) -> str | None:
        try:
            return canonical(self.layout) if self.layout else None
        except FrcsError:
            return None

    @cached_property
    def blocks(self) -> list[Section]:
        found = reader.blocks(self.source, itemised=True) if self.format == "frcs" else ()
        return [block for block in found if isinstance(block, Section)]

    def place(self, first: Token, last: Token | None = None) -> Place:
        last = last or first
        return self.source.place(first.start, min(last.start + len(last), len(self.source.text)))

    def token_at(self, line: int, column: int) -> tuple[Section, Token] | None:
        """The field at a place, or the one that ends there."""
        if not self.blocks or line > len(self.source.lines):
            return None
        offset = self.source.line_starts[line - 1] + column - 1
        block = self.blocks[
            max(bisect_right(self.blocks, offset, key=lambda b: b.tokens[0].start) - 1, 0)
        ]
        near = (
            t
            for t in reversed(block.tokens)
            if t.type in FIELDS and t.start <= offset <= t.start + len(t)
        )
        return next(((block, token) for token in near), None)

    def parameter(self, name: str) -> Parameter | None:
        return (
            next((p for p in self.layout.parameters if p.name == name), None)
            if self.layout
            else None
        )
