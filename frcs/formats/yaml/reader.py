"""A YAML dataframe to a layout, with every fault reported in one run."""

import re
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from frcs import limits
from frcs.diagnostics import Place, Source
from frcs.errors import LayoutError
from frcs.formats import codes
from frcs.formats.bounds import past_samples
from frcs.formats.library import Library
from frcs.formats.options import KNOWN_ROLES, SheetOptions
from frcs.formats.text import doubts
from frcs.formats.yaml import keys, values
from frcs.formats.yaml.ambiguities import check_top_level
from frcs.formats.yaml.bases import Base, Inherited, VariantOrigin, combined_in, read_base
from frcs.formats.yaml.fields import Fields, Report
from frcs.formats.yaml.frame import FrameReader
from frcs.formats.yaml.inheritance import Inheritance
from frcs.formats.yaml.merging import merged
from frcs.formats.yaml.merging.apart import asked_for, check_asked, unnumbered
from frcs.formats.yaml.nodes import (
    Malformed,
    Mapping,
    Node,
    Scalar,
    Sequence,
    UnknownAlias,
    compose,
)
from frcs.formats.yaml.parameters import read_parameter
from frcs.formats.yaml.parts import PartReader, Places
from frcs.formats.yaml.sizes import past_limit
from frcs.model import Header, Layout
from frcs.model.layout import COUNTER_NAME
from frcs.model.origin import Reading, Unread

_MOST_SYNTAX_ERRORS = 10
"""The file is parsed again after each, so their number bounds the time."""
_UNSTATED = ("aircraft", "serial_number")
"""A base in another format may have no place for these, so it is the variant that lacks them."""


def read(source: Source, library: Library, apart: Iterable[str] = ()) -> Layout:
    """`apart` are the names that a variant of this layout keeps apart. See `merging.apart`."""
    library.chain.append(Path(source.path))
    try:
        reader = _Reader(source, library, apart)
        return reader.read(reader.compose())
    finally:
        library.chain.pop()


def read_tree(root: Mapping) -> Layout:
    """For a tree that was made of something else. It cannot extend anything."""
    pairs = [(k, v) for k, v in root.pairs if keys.LAYOUT.name(values.text_of(k)) != "extends"]
    return _Reader(root.place.source, Library()).read(Mapping(root.place, pairs))


class _Reader:
    def __init__(self, source: Source, library: Library, apart: Iterable[str] = ()) -> None:
        self.source, self.library, self.apart = source, library, set(apart)
        self.base: Layout | None = None
        self.report = Report(source)
        self.reading = Reading("yaml", self.report.diagnostics, yaml=[source])
        self.places: Places = {(): source.place()}
        self.layout = Layout().read_at(self.places)
        self.layout.reading = self.reading

    def read(self, root: Node | None) -> Layout:
        fields: Fields | None = None
        if isinstance(root, Sequence):
            root = Mapping(root.place, [(Scalar(root.place, "parameters"), root)])
        with self.report.faults():
            fields = self.report.fields(root, keys.LAYOUT) if root else None
        if fields is None:
            self.reading.header_read = self.reading.records_read = False
            return self.layout
        self.places[()] = self.source.line_place(fields.node.place.line)
        self._inherit(fields)
        errors, self.report.in_variant = self.report.errors, self.base is not None
        frame = FrameReader(self.layout, self.places, self.report, self.base)
        frame.header(fields)
        frame.records(fields)
        frame.packing(fields)
        frame.regulation(fields)
        parts = PartReader(self.report, self.layout)
        counter = frame.frame_counter(fields, parts)
        self.reading.first_cycle = parts.first_cycle
        if self.base and self.report.errors == errors:
            check_top_level(fields, self.base)
        nodes = fields.each("parameters", values.items)
        if crowded := past_limit(nodes, self.layout.header.subframes_per_frame):
            message = past_samples(limits.LAYOUT_SAMPLES, "a layout")
            raise LayoutError([codes.limit_exceeded.at(crowded.place, message)])
        if self.base:
            Inheritance(self.base, fields, parts).read(nodes, counter)
        else:
            self._parameters(nodes, parts)
        own_counter = [] if self.base else counter
        self.layout.parameters[:0] = [*frame.sync_parameters(fields), *own_counter]
        if fields.misspelled:  # the key may have been the geometry, the sync words or the counter
            self.reading.records_read = False
            self.reading.unread.append(Unread(COUNTER_NAME))
        return self.layout

    def _parameters(self, nodes: list[Node], parts: PartReader) -> None:
        for found in (read_parameter(node, parts) for node in nodes):
            if isinstance(found, Unread):
                self.reading.unread.append(found)
            else:
                self.layout.parameters.append(found)
        self.report.parameter = None

    def _inherit(self, fields: Fields) -> None:
        if not (names := fields.each("extends", values.items)):
            self.places["header", "subframes_per_frame"] = self.places[()]
            for name in (name for name in ("remove", "columns") if name in fields):
                self.report.idle(fields, name, f"{name} has no effect without extends.")
            return
        quiet = Fields(Report(self.source), fields.node)  # `FrameReader` reports their faults
        quiet.nodes = fields.nodes
        words = quiet.get(
            "words_per_subframe",
            values.integer,
            quiet.get("words_per_second", values.integer, None),
        )
        options = SheetOptions(words, tuple(fields.each("columns", self._columns)))
        bases = []
        for node in names:
            with self.report.faults():
                if base := read_base(node, self.report, self.library, options):
                    bases.append((base, node.place))
        whole = self._merged(bases, fields) if bases else Inherited(Layout(), [], set())
        self.base = whole.layout
        if len(bases) < len(names):
            self.base.reading.give_up()
        inherited = replace(self.base.reading)
        if words is not None or "records" in fields:
            found = inherited.diagnostics
            inherited.diagnostics = [each for each in found if each.code != codes.default_rate.code]
        self.reading.absorb(inherited)
        self.reading.bases = [*map(values.text_of, names)]
        self.layout.frame_counter = self.base.frame_counter
        self.places |= {
            ("header", key): self.places[()]
            for key in _UNSTATED
            if not self.base.reading.yaml
            and getattr(self.base.header, key) == getattr(Header(), key)
        }
        self.layout.origin = VariantOrigin(self.places, whole)

    def _merged(self, bases: list[tuple[Base, Place]], fields: Fields) -> Inherited:
        """The bases as one; read again if the variant names something that only they have."""
        start = len(self.report.diagnostics)

        def merge(names: Iterable[str]) -> tuple[Inherited, set[str]]:
            del self.report.diagnostics[start:]
            apart = self.apart | set(map(unnumbered, names))
            again = [(self._with_apart(base, apart), place) for base, place in bases]
            whole = merged(again, fields, apart)
            return whole, {p.name for p in whole.layout.parameters}

        whole, names = merge(())
        if asked := asked_for(fields, names, whole.combined):
            _, names = merge(asked)
            asked = {name: node for name, node in asked.items() if name in names}
            whole, _ = merge(asked)
            check_asked(fields, asked)
        return whole

    def _with_apart(self, base: Base, apart: set[str]) -> Base:
        if not (own := frozenset(apart & combined_in(base.layout))):
            return base
        if (base, own) not in self.library.shelf:
            layout = read(source := base.layout.reading.yaml[0], self.library, own)
            layout.reading.diagnostics += doubts(source)
            self.library.shelf[base, own] = replace(base, layout=layout)
        found: Base = self.library.shelf[base, own]
        return found

    def _columns(self, node: Node) -> list[tuple[str, str]]:
        roles = {role: role for role in KNOWN_ROLES}
        return [(self.report.text(k), values.choice(v, roles)) for k, v in values.pairs(node)]

    def compose(self) -> Node | None:
        """The tree. A parameter that is not valid YAML is reported and set aside."""
        lines = list(self.source.lines)
        for _ in range(_MOST_SYNTAX_ERRORS):
            try:
                root = compose(self.source, "\n".join(lines))
                return None if self.reading.unread and values.is_empty(root) else root
            except Malformed as error:
                if isinstance(error, UnknownAlias) and self.reading.unread:
                    return None  # its anchor may have been in a parameter that was set aside
                found = error.diagnostic
            self.report.add(found)
            if found.code != codes.syntax_error.code or not _blank_entry(lines, found.line - 1):
                return None
            self.reading.unread.append(Unread())
        return None


def _blank_entry(lines: list[str], index: int) -> bool:
    """Blank the parameter that holds a line, if one does."""
    heading = re.compile(r"parameters?\s*:", re.IGNORECASE)
    first = next((i for i, line in enumerate(lines) if heading.match(line)), 0)
    dashes = [(i, m.end()) for i in range(first, len(lines)) if (m := re.match(r" *-\s", lines[i]))]
    starts = [i for i, indent in dashes if indent == dashes[0][1]]
    if not starts or starts[0] > index:
        return False
    start = max(i for i in starts if i <= index)
    stop = min((i for i in starts if i > index), default=len(lines))
    end = next((i for i in range(start + 1, stop) if lines[i][:1].isalpha()), stop)
    lines[start:end] = [""] * (end - start)
    return index < end
