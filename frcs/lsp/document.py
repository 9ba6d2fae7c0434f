"""What the server knows of one version of an open document."""

from bisect import bisect_right
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from pathlib import Path

from frcs import formats
from frcs.diagnostics import Diagnostic, Place, Related, Severity, Source
from frcs.errors import FrcsError, LayoutError
from frcs.formats.autofix import canonical
from frcs.formats.detection import detect
from frcs.formats.frcs import reader
from frcs.formats.frcs.fields import FIELDS
from frcs.formats.frcs.parser import Section
from frcs.formats.frcs.tree import Token
from frcs.formats.library import Library, Unavailable
from frcs.formats.text import from_text
from frcs.formats.yaml import keys, patching, values
from frcs.formats.yaml.nodes import Malformed, Mapping, Node, Sequence, compose
from frcs.formats.yaml.parameters import name_of
from frcs.lint.baseline import Baseline, identified
from frcs.lint.engine import lint
from frcs.lint.settings import settings_for
from frcs.model import Layout, Parameter
from frcs.model.origin import Layered


class Document:
    def __init__(self, text: str, path: str, language: str | None, library: Library) -> None:
        self.library = library
        self.text, self.path = text, Path(path)
        self.source = Source(path)
        self.layout: Layout | None = None
        self._unreadable: list[Diagnostic] = []
        self.format: str | None = None
        self.baseline: Path | None = None
        try:
            self.source = from_text(text, path)
            declared = "frcs" if language == "frcs" or formats.format_of(path) == "frcs" else None
            self.format = detect(self.source) or declared
            # An editor sends every YAML file, and most of them are something else.
            if self.format:
                self.layout = formats.read_source(self.source, self.format, library=library)
        except LayoutError as error:
            self._unreadable = error.diagnostics

    @cached_property
    def diagnostics(self) -> list[Diagnostic]:
        """Raises `UsageError` if the settings or the baseline are faulty."""
        settings = settings_for(self.path)
        if not (self.layout or self._unreadable) or settings.excludes(self.path):
            return []
        enabled = settings.codes(self.path)
        found = lint(self.layout, enabled.__contains__) if self.layout else self._unreadable
        kept = settings.kept(identified(found, self.layout), self.path)
        if settings.baseline:
            self.baseline = settings.baseline
            kept = Baseline.read(settings.baseline).new(kept, [self.path, *self.library.consulted])
        return [own for each in settings.gathered([*kept]) if (own := self._here(each))]

    def depends_on(self, path: Path) -> bool:
        """Whether a change to another file may change its findings. Letter case may differ."""
        names = filter(None, (*self.library.consulted, self.baseline))
        return str(path.resolve()).lower() in {str(Path(name).resolve()).lower() for name in names}

    def _here(self, found: Diagnostic) -> Diagnostic | None:
        """The finding at a place in this document, if it belongs here.

        One in a base goes where the variant clashes with it. Other errors go to `extends`.
        """
        if found.path == self.source.path:
            return found
        there = Related(found.place, "in the base")
        if found.related and found.related.place.source.path == self.source.path:
            return replace(found, place=found.related.place, related=there, fixes=())
        if found.severity is Severity.ERROR and (bases := self.entries("extends")):
            message = f"In {Path(found.path).name}, line {found.line}: {found.message}"
            return replace(found, place=bases[0].place, message=message, related=there, fixes=())
        return None

    @cached_property
    def _root(self) -> Node | None:
        with suppress(Malformed):
            return compose(self.source) if self.format == "yaml" else None
        return None

    def entries(self, key: str) -> list[Node]:
        """What a YAML file lists under a key of its top level."""
        root = self._root
        if isinstance(root, Mapping) and (i := patching.find(root, keys.LAYOUT, key)) is not None:
            with suppress(Malformed):
                return values.items(root.pairs[i][1])
        return root.items if isinstance(root, Sequence) and key == "parameters" else []

    def entry_at(self, key: str, line: int, column: int) -> Node | None:
        inside = (n for n in self.entries(key) if n.place[1:3] <= (line, column) <= n.place[3:])
        return next(inside, None)

    @cached_property
    def canonical(self) -> str | None:
        try:
            return canonical(self.layout) if self.layout else None
        except FrcsError:
            return None

    @cached_property
    def blocks(self) -> list[Section]:
        found = reader.blocks(self.source) if self.format == "frcs" else ()
        return [block for block in found if isinstance(block, Section)]

    def place(self, first: Token, last: Token | None = None) -> Place:
        last = last or first
        return self.source.place(first.start, min(last.start + len(last), len(self.source.text)))

    def token_at(self, line: int, column: int) -> tuple[Section, Token] | None:
        """The field at a place, or the one that ends there."""
        if not self.blocks or line > len(self.source.lines):
            return None
        offset = self.source.line_starts[line - 1] + column - 1
        after = bisect_right(self.blocks, offset, key=lambda block: block.tokens[0].start)
        block = self.blocks[max(after - 1, 0)]
        for token in reversed(block.tokens):
            if token.type in FIELDS and token.start <= offset <= token.start + len(token):
                return block, token
        return None

    def outline(self) -> list[tuple[str, str, Place, Place]]:
        """Each parameter's name and mnemonic, and the places of the whole and of its name."""
        in_yaml = [(name_of(n) or "", "", n.place, n.place) for n in self.entries("parameters")]
        return in_yaml or [
            (t[2][1:-1], "".join(t[3:4])[1:-1], self.place(t[0], t[-1]), self.place(t[2]))
            for (t,) in self.blocks
            if t[0].type == "PARAMETER" and len(t) > 2
        ]

    def definition(self, line: int, column: int) -> Place | None:
        """The counter or the base that is named there, or a changed parameter in its base."""
        found = self.token_at(line, column)
        if found and found[1].type == "CYCLE_COUNTER_NAME":
            counter = self.parameter(found[1][1:-1])
            return counter.place("name") if counter else None
        if base := self.entry_at("extends", line, column):
            with suppress(Unavailable):
                library = Library()
                library.chain.append(self.path)
                path, _ = library.base(getattr(base, "text", ""), self.source.path)
                return Source(str(path)).place()
        entry = self.entry_at("parameters", line, column)
        parameter = self.parameter(name_of(entry) or "") if entry else None
        if parameter and isinstance(parameter.origin, Layered):
            return parameter.origin.base.place(("name",))
        return None

    def parameter(self, name: str) -> Parameter | None:
        parameters = self.layout.parameters if self.layout else []
        return next((p for p in parameters if p.name == name), None)
