"""A YAML dataframe to a layout, with every fault reported in one run."""

import re
from typing import Any, TypeVar

from pydantic import ValidationError

from frcs import limits
from frcs.arinc import PACKING_NAMES, SYNC_WORDS, PackingName
from frcs.diagnostics import Source
from frcs.errors import LayoutError
from frcs.formats import codes
from frcs.formats.bounds import past_samples
from frcs.formats.validation import explain
from frcs.formats.yaml import keys, values
from frcs.formats.yaml.census import past_limit
from frcs.formats.yaml.fields import Fields, Report
from frcs.formats.yaml.nodes import Malformed, Mapping, Node, Scalar, Sequence, compose
from frcs.formats.yaml.parameters import read_parameter
from frcs.formats.yaml.parts import Items, PartReader, Places, polynomial
from frcs.model import Header, Layout, Parameter, Record, Sample
from frcs.model.base import Model
from frcs.model.layout import (
    COUNTER_NAME,
    cycle_counter,
    parse_seconds,
    sync_parameters,
)
from frcs.model.origin import ItemPath, Reading, Unread

M = TypeVar("M", bound=Model)

_MOST_SYNTAX_ERRORS = 10


def read(source: Source) -> Layout:
    return _Reader(source).read()


def default_sync_words(layout: Layout) -> list[int]:
    """The usual codes, where the frame has their shape and no parameter is an identifier."""
    usual = layout.header.subframes_per_frame == 4 and layout.records[0].bits_per_word == 12
    listed_ones = any(parameter.record_identifier for parameter in layout.parameters)
    return list(SYNC_WORDS) if usual and not listed_ones else []


class _Reader:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.report = Report(source)
        self.reading = Reading("yaml", self.report.diagnostics)
        self.places: Places = {(): source.place()}
        self.layout = Layout().read_at(self.places)
        self.layout.reading = self.reading

    def read(self) -> Layout:
        root = self._compose()
        fields: Fields | None = None
        if isinstance(root, Sequence):
            root = Mapping(root.place, [(Scalar(root.place, "parameters"), root)])
        with self.report.faults():
            fields = self.report.fields(root, keys.LAYOUT) if root else None
        if fields is None:
            self.reading.header_read = self.reading.records_read = False
            return self.layout
        self.places[()] = self.source.line_place(fields.node.place.line)
        self.places["header", "subframes_per_frame"] = self.places[()]
        self._header(fields)
        self._records(fields)
        self.layout.packing = fields.get("word_size", _packing, None)
        self.places["packing",] = fields.place("word_size")
        parts = PartReader(self.report, self.layout)
        counter = self._frame_counter(fields, parts)
        nodes = fields.each("parameters", values.items)
        if crowded := past_limit(nodes, self.layout.header.subframes_per_frame):
            message = past_samples(limits.LAYOUT_SAMPLES, "a layout")
            raise LayoutError([codes.limit_exceeded.at(crowded.place, message)])
        for node in nodes:
            found = read_parameter(node, parts)
            if isinstance(found, Parameter):
                self.layout.parameters.append(found)
            else:
                self.reading.unread.append(found)
        self.report.parameter = None
        self.layout.parameters[:0] = [*self._sync_parameters(fields), *counter]
        if fields.misspelled:  # the key may have been the geometry, the sync words or the counter
            self.reading.records_read = False
            self.reading.unread.append(Unread(COUNTER_NAME))
        return self.layout

    def _compose(self) -> Node | None:
        """The tree. A parameter that is not valid YAML is reported and set aside."""
        lines = list(self.source.lines)
        for _ in range(_MOST_SYNTAX_ERRORS):
            try:
                root = compose(self.source, "\n".join(lines))
                return None if self.reading.unread and values.is_empty(root) else root
            except Malformed as error:
                found = error.diagnostic
            if "alias" in found.message and self.reading.unread:
                return None  # its anchor may have been in a parameter that was set aside
            self.report.add(found)
            if found.code != codes.syntax_error.code or not _blank_entry(lines, found.line - 1):
                return None
            self.reading.unread.append(Unread())
        return None

    def _build(self, model: type[M], items: Items, path: ItemPath, errors: int) -> M | None:
        """A model, unless faults have been found since there were `errors`."""
        if self.report.errors == errors:
            try:
                return model.model_validate(items)
            except ValidationError as error:
                for found in explain(error, lambda at: self.layout.place(*path, *at)):
                    self.report.add(found)
        return None

    def _header(self, fields: Fields) -> None:
        errors, text = self.report.errors, self.report.text
        names = {"header_fields": "user_fields", "parameter_fields": "parameter_field_names"}
        self.places |= {("header", names.get(k, k)): node.place for k, node in fields.nodes.items()}
        given = [name for name in keys.HEADER_TEXT if name in fields]
        items: Items = {name: fields.get(name, self.report.optional_text, "") for name in given}
        own = fields.each("header_fields", values.pairs)
        columns = fields.each("parameter_fields", values.items)
        self.places |= {("header", "user_fields", i): pair[0].place for i, pair in enumerate(own)}
        self.places |= {
            ("header", "parameter_field_names", i): n.place for i, n in enumerate(columns)
        }
        with self.report.faults():
            items["user_fields"] = [(text(name), text(value)) for name, value in own]
            items["parameter_field_names"] = [text(name) for name in columns]
        items["sequential"] = fields.get("sequential", values.boolean, True)
        items["subframes_per_frame"] = fields.get("subframes_per_frame", values.integer, 4)
        header = self._build(Header, items, ("header",), errors)
        self.layout.header, self.reading.header_read = header or Header(), header is not None

    def _records(self, fields: Fields) -> None:
        records: list[Record | None] = []
        used: set[str] = set()
        before = self.report.errors
        fields.exclusive("words_per_second", "words_per_subframe")
        for i, node in enumerate(fields.each("records", values.items) or [fields.node]):
            errors = self.report.errors
            records.append(None)
            with self.report.faults():
                own = fields if node is fields.node else self.report.fields(node, keys.RECORD)
                given = Fields(self.report, node)  # the top level gives the defaults
                lengths = {"words_per_second", "words_per_subframe"}
                inherited = fields.nodes.keys() - (lengths if lengths & own.nodes.keys() else ())
                given.nodes = {name: fields.nodes[name] for name in inherited} | own.nodes
                used |= inherited - own.nodes.keys()
                if not (lengths & given.nodes.keys() or own.misspelled or fields.misspelled):
                    message = "there is no words_per_second, so it is taken to be 256."
                    hint = "At the top level, give the rate, as in words_per_second: 256"
                    self.report.add(codes.default_rate.at(self.places[()], message, hint))
                self.places["records", i] = self.places[()] if own is fields else node.place
                self.places |= {("records", i, k): n.place for k, n in given.nodes.items()}
                if "words_per_second" in given:
                    self.places["records", i, "words_per_subframe"] = given.place(
                        "words_per_second"
                    )
                if own is not fields:
                    own.exclusive("words_per_second", "words_per_subframe")
                records[-1] = self._build(Record, _record_items(given), ("records", i), errors)
        self.layout.records = [record or Record() for record in records]
        self.reading.records_read = all(records) and self.report.errors == before
        for name in (
            (keys.RECORD.keys() & fields.nodes.keys()) - used
            if fields.each("records", values.items)
            else ()
        ):
            message = f"each record gives its own, so this {name} has no effect."
            self.report.add(codes.idle_key.at(fields.place(name), message, "Remove it."))

    def _frame_counter(self, fields: Fields, parts: PartReader) -> list[Parameter]:
        """Note the frame counter, and make the parameter that gives the cycle."""
        node = fields.nodes.get("frame_counter")
        if node is None or values.is_empty(node):
            return []
        self.places["frame_counter",] = node.place
        errors, places = self.report.errors, parts.start_parameter()
        found: list[Items] = []
        with self.report.faults():
            own = self.report.fields(node, keys.COUNTER)
            parts.add_samples(own, found, ())
            bias, *gain = polynomial(own) or [0.0, 1.0]
            frames = own.get(
                "frame", lambda n: None if values.is_all(n) else values.numbers(n), None
            )
            if (
                gain != [1]
                or bias % 1
                or any(len(s["components"]) > 1 for s in found)
                or (frames and len(frames) != keys.FRAMES)
            ):
                message = "a frame counter is one run of bits, in every frame, with a gain of 1."
                raise values.fault(node, message, "Make it a parameter, and use counter and cycle.")
            for name in (name for name in ("sign", "sync") if own.get(name, values.boolean, False)):
                message = f"{name} has no effect on a frame counter."
                self.report.add(codes.idle_key.at(own.place(name), message, "Remove it."))
            parts.first_cycle = -int(bias) % keys.FRAMES
            as_parameter = own.get("parameter", values.boolean, True)
            samples = [
                s for i in found if (s := self._build(Sample, i, ("frame_counter",), errors))
            ]
            if samples and self.report.errors == errors:
                whole = samples[0].components[0]
                counter = cycle_counter(whole, keys.FRAMES).read_at(places | {(): node.place})
                counter.samples = [cycle_counter(s.components[0]).samples[0] for s in samples]
                if whole.width > counter.width or not as_parameter:
                    self.layout.frame_counter = whole
                return [counter] if as_parameter else []
        self.reading.unread.append(Unread(COUNTER_NAME, may_be_identifier=False))
        return []

    def _sync_parameters(self, fields: Fields) -> list[Parameter]:
        errors = self.report.errors
        nodes = fields.each("sync_words", values.items)
        unsure = any(u.may_be_identifier and u.name for u in self.reading.unread)
        default = [] if unsure else default_sync_words(self.layout)
        words = fields.get("sync_words", lambda _: [*map(values.real, nodes)], default)
        if self.report.errors > errors:
            self.reading.unread.append(Unread(""))
            return []
        if "sync_words" in fields:
            self.places["header", "subframes_per_frame"] = fields.place(
                "subframes_per_frame", "sync_words"
            )
        made = sync_parameters(words, self.layout.records[0].bits_per_word)
        places = [node.place for node in nodes] or [self.places[()]] * len(made)
        return [p.read_at({(): place}) for p, place in zip(made, places, strict=True)]


def _record_items(fields: Fields) -> Items:
    seconds = fields.get("seconds_per_subframe", _seconds, 1)
    words = fields.get("words_per_subframe", values.integer, None)
    if words is None:
        words = fields.get("words_per_second", values.integer, 256) * (seconds or 1)
        if words % 1:
            message = "words_per_second gives no whole number of words in a subframe."
            place = fields.place("words_per_second", "seconds_per_subframe")
            fields.report.add(codes.bad_value.at(place, message, "Give words_per_subframe."))
    return {
        "bits_per_word": fields.get("bits_per_word", values.integer, 12),
        "words_per_subframe": int(words),
        "leading_bits": fields.get("leading_bits", _padding, 0),
        "trailing_bits": fields.get("trailing_bits", _padding, 0),
        "seconds_per_subframe": seconds,
    }


def _packing(node: Node) -> PackingName:
    if isinstance(node, Scalar) and node.text.isdigit():
        hint = f"For the length of a word, write bits_per_word: {node.text}"
        raise values.fault(node, "word_size says how words are packed, as Bit12LE does.", hint)
    return values.choice(node, keys.WORD_SIZES | {name: name for name in PACKING_NAMES})


def _seconds(node: Node) -> Any:
    try:
        return parse_seconds(node.text if isinstance(node, Scalar) else "")
    except ValueError as error:
        if "," in getattr(node, "text", ""):
            values.real(node)
        raise values.fault(node, f"seconds_per_subframe {error}.") from None


def _padding(node: Node) -> int | None:
    unknown = values.is_empty(node) or (isinstance(node, Scalar) and node.text.lower() == "unknown")
    return None if unknown else values.integer(node)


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
