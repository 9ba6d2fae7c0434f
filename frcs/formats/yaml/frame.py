"""The top level of a YAML dataframe: its header, records, frame counter and sync words."""

from collections.abc import Callable
from copy import copy
from typing import Any, TypeVar

from pydantic import ValidationError

from frcs.arinc import PACKING_NAMES, SYNC_WORDS, PackingName
from frcs.formats import codes
from frcs.formats.validation import explain
from frcs.formats.yaml import keys, values
from frcs.formats.yaml.emitter import Items
from frcs.formats.yaml.fields import Fields, Report
from frcs.formats.yaml.items import default_sync_words
from frcs.formats.yaml.nodes import Node, Scalar
from frcs.formats.yaml.overrides import as_node, table_over
from frcs.formats.yaml.parts import PartReader, Places, polynomial
from frcs.formats.yaml.regulation import read_regulation
from frcs.model import Header, Layout, Parameter, Record, Sample
from frcs.model.base import Model
from frcs.model.layout import COUNTER_NAME, cycle_counter, sync_parameters
from frcs.model.origin import ItemPath, Unread

M = TypeVar("M", bound=Model)


class FrameReader:
    """Fills in a layout. What a variant does not say is as its `base` has it."""

    def __init__(self, layout: Layout, places: Places, report: Report, base: Layout | None) -> None:
        self.layout, self.places, self.report, self.base = layout, places, report, base
        self.reading = layout.reading

    def _build(self, model: type[M], items: Items, path: ItemPath, errors: int) -> M | None:
        """A model, unless faults have been found since there were `errors`."""
        if self.report.errors == errors:
            try:
                return model.model_validate(items)
            except ValidationError as error:
                for found in explain(error, lambda at: self.layout.place(*path, *at)):
                    self.report.add(found)
        return None

    def header(self, fields: Fields) -> None:
        errors, text = self.report.errors, self.report.text
        names = {"header_fields": "user_fields", "parameter_fields": "parameter_field_names"}
        self.places |= {("header", names.get(k, k)): node.place for k, node in fields.nodes.items()}
        given = [name for name in keys.HEADER_TEXT if name in fields]
        inherited = self.base.header if self.base else Header()
        items: Items = vars(inherited) | {
            name: fields.get(name, self.report.optional_text, "") for name in given
        }
        own = fields.each("header_fields", values.pairs)
        if self.base:
            old = as_node(inherited.user_fields, fields.place("header_fields"))
            own = table_over(old, own, values.text_of)
            items |= {n: getattr(Header(), n) for n in given if values.is_null(fields.nodes[n])}
        columns = fields.each("parameter_fields", values.items)
        self.places |= {("header", "user_fields", i): pair[0].place for i, pair in enumerate(own)}
        self.places |= {
            ("header", "parameter_field_names", i): n.place for i, n in enumerate(columns)
        }
        with self.report.faults():
            if "header_fields" in fields:
                items["user_fields"] = [(text(name), text(value)) for name, value in own]
            if "parameter_fields" in fields:
                items["parameter_field_names"] = [text(name) for name in columns]
        for name, read in (("sequential", values.boolean), ("subframes_per_frame", values.integer)):
            if name in fields and self.base and values.is_empty(fields.nodes[name]):
                items[name] = getattr(Header(), name)
            else:
                items[name] = fields.get(name, read, items[name])
        header = self._build(Header, items, ("header",), errors)
        self.layout.header = header or Header()
        self.reading.header_read &= header is not None

    def _inherited_records(self, fields: Fields, base: Layout) -> None:
        """A key at the top level changes that item in each record of the base."""
        errors, given = self.report.errors, _without(fields, values.is_empty)
        given.exclusive(*keys.LENGTHS)
        changed = [name for name in keys.RECORD if name in fields and name not in keys.LENGTHS]
        lengths = [fields.nodes[name] for name in keys.LENGTHS if name in fields]
        has_length = not all(map(values.is_blank, lengths))
        if has_length:
            changed.append("words_per_subframe")
            self.reading.lacks_rate = False
            self._check_rate(given)
        records = []
        for i, old in enumerate(base.records):
            seconds = 1 if "seconds_per_subframe" in changed else old.seconds_per_subframe
            items = _record_items(given, seconds, None if has_length else old.words_per_subframe)
            items = vars(old) | {name: items[name] for name in changed}
            self.places |= {("records", i, n): fields.place(n, *keys.LENGTHS) for n in changed}
            records.append(self._build(Record, items, ("records", i), errors))
        self.layout.records = [record or Record() for record in records]
        self.reading.records_read &= all(records)

    def _check_rate(self, record: Fields) -> None:
        if not any(name in record for name in keys.LENGTHS):
            self.reading.lacks_rate = True
            message = "there is no words_per_second, so it is taken to be 256."
            hint = "At the top level, give the rate, as in words_per_second: 256"
            self.report.add(codes.default_rate.at(self.places[()], message, hint))

    def records(self, fields: Fields) -> None:
        if self.base and "records" not in fields:
            self._inherited_records(fields, self.base)
            return
        fields = _without(fields, values.is_null) if self.base else fields
        self.reading.lacks_rate = False
        records: list[Record | None] = []
        used: set[str] = set()
        before = self.report.errors
        fields.exclusive(*keys.LENGTHS)
        for i, node in enumerate(fields.each("records", values.items) or [fields.node]):
            errors = self.report.errors
            records.append(None)
            with self.report.faults():
                own = fields if node is fields.node else self.report.fields(node, keys.RECORD)
                given = Fields(self.report, node)  # the top level gives the defaults
                lengths = {*keys.LENGTHS}
                inherited = fields.nodes.keys() - (lengths if lengths & own.nodes.keys() else ())
                given.nodes = {name: fields.nodes[name] for name in inherited} | own.nodes
                used |= inherited - own.nodes.keys()
                if not (own.misspelled or fields.misspelled):
                    self._check_rate(given)
                self.places["records", i] = self.places[()] if own is fields else node.place
                self.places |= {("records", i, k): n.place for k, n in given.nodes.items()}
                if "words_per_second" in given:
                    self.places["records", i, "words_per_subframe"] = given.place(
                        "words_per_second"
                    )
                if own is not fields:
                    own.exclusive(*keys.LENGTHS)
                records[-1] = self._build(Record, _record_items(given), ("records", i), errors)
        self.layout.records = [record or Record() for record in records]
        self.reading.records_read = all(records) and self.report.errors == before
        for name in (
            (keys.RECORD.keys() & fields.nodes.keys()) - used
            if fields.each("records", values.items)
            else ()
        ):
            message = f"each record gives its own, so this {name} has no effect."
            self.report.idle(fields, name, message)

    def packing(self, fields: Fields) -> None:
        inherited = self.base.packing if self.base else None
        self.layout.packing = fields.get("word_size", _packing, inherited)
        if "word_size" in fields:
            self.places["packing",] = fields.place("word_size")

    def regulation(self, fields: Fields) -> None:
        inherited = self.base.regulation if self.base else None
        self.layout.regulation = fields.get(
            "regulation",
            lambda n: read_regulation(n, inherited, self.report, self.places),
            inherited,
        )

    def frame_counter(self, fields: Fields, parts: PartReader) -> list[Parameter]:
        """Note the frame counter, and make the parameter that gives the cycle."""
        node = fields.nodes.get("frame_counter")
        if node is not None:
            self.layout.frame_counter = None
        if node is None or values.is_empty(node):
            return []
        self.places["frame_counter",] = node.place
        errors, places = self.report.errors, parts.start_parameter()
        found: list[Items] = []
        with self.report.faults():
            own = self.report.fields(node, keys.COUNTER)
            parts.add_samples(own, found, ())
            parts.first_cycle = -_counter_bias(own, found) % keys.FRAMES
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

    def sync_parameters(self, fields: Fields) -> list[Parameter]:
        errors = self.report.errors
        nodes = fields.each("sync_words", values.items)
        unsure = any(u.may_be_identifier and u.name for u in self.reading.unread)
        default = [] if unsure or self.base else default_sync_words(self.layout)
        if self.base and "sync_words" in fields and values.is_empty(fields.nodes["sync_words"]):
            return sync_parameters(SYNC_WORDS)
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


def _counter_bias(counter: Fields, samples: list[Items]) -> int:
    """Of the keys that a frame counter shares with a part, only a whole bias has an effect."""
    bias, *gain = polynomial(counter) or [0.0, 1.0]
    frames = counter.get("frame", lambda n: None if values.is_all(n) else values.numbers(n), None)
    in_some_frames = frames and len(frames) != keys.FRAMES
    if gain != [1] or bias % 1 or in_some_frames or any(len(s["components"]) > 1 for s in samples):
        message = "a frame counter is one run of bits, in every frame, with a gain of 1."
        raise values.fault(counter.node, message, "Make it a parameter, and use counter and cycle.")
    for name in ("sign", "sync"):
        if counter.get(name, values.boolean, False):
            counter.report.idle(counter, name, f"{name} has no effect on a frame counter.")
    return int(bias)


def _without(fields: Fields, is_absent: Callable[[Node], bool]) -> Fields:
    rest = copy(fields)
    rest.nodes = {name: node for name, node in fields.nodes.items() if not is_absent(node)}
    return rest


def _record_items(fields: Fields, seconds: Any = 1, words: int | None = None) -> Items:
    """`seconds` and `words` stand where the keys do not give them."""
    seconds = fields.get("seconds_per_subframe", values.seconds, seconds)
    words = fields.get("words_per_subframe", values.integer, words)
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


def _packing(node: Node) -> PackingName | None:
    if values.is_empty(node):
        return None
    if isinstance(node, Scalar) and node.text.isdigit():
        hint = f"For the length of a word, write bits_per_word: {node.text}"
        raise values.fault(node, "word_size says how words are packed, as Bit12LE does.", hint)
    return values.choice(node, keys.WORD_SIZES | {name: name for name in PACKING_NAMES})


def _padding(node: Node) -> int | None:
    unknown = values.is_empty(node) or values.text_of(node).lower() == "unknown"
    return None if unknown else values.integer(node)
