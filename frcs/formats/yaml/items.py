"""A layout as the keys and values of YAML, with defaults left out; and how two of those differ."""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from frcs.arinc import SYNC_WORDS
from frcs.formats.yaml import keys
from frcs.formats.yaml.emitter import Items, Line, Rows, Stacked, Verbatim, inline, scalar
from frcs.formats.yaml.locations import locations, place, ranged
from frcs.formats.yaml.meanings import Meaning, in_order
from frcs.model import (
    Bcd,
    Description,
    Header,
    Interval,
    Layout,
    Parameter,
    Part,
    Polynomial,
    Record,
    Regulation,
    Synchro,
    Table,
)
from frcs.model.conversion import Step
from frcs.model.layout import COUNTER_NAME, cycle_counter, sync_parameters
from frcs.model.regulation import DEFAULT_REGULATION


class Outline(NamedTuple):
    """A layout as a YAML file divides it: the keys of the top level, and the parameters."""

    layout: Layout
    top: Items
    parameters: list[Parameter]
    """Without those that `sync_words` and `frame_counter` stand for."""
    first_cycle: int | None
    """The counter's value in frame 1; None if the key `frame` has no meaning."""

    @classmethod
    def of(cls, layout: Layout, first_cycle: int = 0) -> "Outline":
        top = _header(layout.header)
        if len(layout.records) == 1:
            top |= _record(layout.records[0])
        else:
            top["records"] = Rows(Line(_record(record)) for record in layout.records)
        if layout.packing:
            top["word_size"] = {name: key for key, name in keys.WORD_SIZES.items()}[layout.packing]
        if layout.regulation:
            top["regulation"] = _regulation(layout.regulation)
        parameters, has_frames = _without_counter(layout, _without_sync_words(layout, top), top)
        if "frame_counter" in top:
            top["frame_counter"] |= _bias(first_cycle)
        return cls(layout, top, parameters, first_cycle if has_frames else None)

    def items(self, parameter: Parameter) -> Items:
        return parameter_items(parameter, self.layout, self.first_cycle)


class Changes(Line):
    """New values by key, where None takes a key away.

    A single part, `dits` and `regulation` are overridden key by key, and have their own `Changes`.
    """

    @classmethod
    def between(cls, old: Items, new: Items) -> "Changes":
        changes = cls({key: new.get(key) for key in old | new if old.get(key) != new.get(key)})
        for key in changes.keys() & {"part", "dits", "regulation"}:
            if isinstance(old.get(key), dict) and isinstance(new.get(key), dict):
                changes[key] = cls.between(old[key], new[key])
        return changes


def editable(items: Items) -> Items:
    """A parameter's items with `gain` and `bias` for a straight line, so that either can change."""
    parts = items["part"]
    parts = with_gain(parts) if isinstance(parts, dict) else Rows(map(with_gain, parts))
    return Stacked(items | {"part": parts})


def with_gain(part: Items) -> Items:
    if len(part.get("poly", ())) != 2:
        return part
    gain, bias = part["poly"]
    line = ({"gain": gain} if gain != 1 or not bias else {}) | _given(bias=bias)
    return type(part)({k: v for k, v in part.items() if k != "poly"} | line)


def override(old: Items, new: Items) -> Items:
    """The shortest entry of a variant that makes one parameter of another."""
    afresh = Stacked({"name": new["name"], "replace": True} | new)
    if isinstance(part := new["part"], dict):
        afresh["part"] = type(part)(in_order(part))
    return min(changes_entry(old, new), afresh, key=lambda entry: len(inline(entry)))


def changes_entry(old: Items, new: Items) -> Items:
    """An entry that gives only what differs, and whatever else would be left open."""
    changes = Changes.between(old, new)
    if isinstance(part := changes.get("part"), Changes):
        plain: Items = {"sign": False} | _given(subframe="word" in new["part"] and "all")
        plain |= _given(lsb="msb" in new["part"] and 1)  # alone, it could be taken for one bit
        part |= {key: plain[key] for key in plain if key in part and part[key] is None}
    if part is not None:
        spelled = Meaning().part(old["part"], part)
        changes["part"] = Line(spelled) if isinstance(spelled, dict) else Rows(map(Line, spelled))
    if isinstance(changes.get("labels"), dict):
        changes["labels"] = Meaning().table(dict(old.get("labels", {})), new["labels"])
    return Stacked({"name": new["name"]} | changes)


def _given(**items: Any) -> Items:
    return {key: value for key, value in items.items() if value}


def _table(pairs: Sequence[tuple[Any, Any]]) -> Any:
    """A mapping, unless its keys repeat or are too long to be keys."""
    plain = len(dict(pairs)) == len(pairs) and all(len(scalar(key)) < 200 for key, _ in pairs)
    return dict(pairs) if plain else list(pairs)


def _header(header: Header) -> Items:
    names, defaults = (*keys.HEADER_TEXT, *keys.HEADER_VALUES), vars(Header())
    del defaults["aircraft"], defaults["serial_number"]  # FRCS requires them
    changed = {n: getattr(header, n) for n in names if getattr(header, n) != defaults.get(n)}
    return changed | _given(
        header_fields=_table(header.user_fields), parameter_fields=header.parameter_field_names
    )


def _regulation(regulation: Regulation) -> Items:
    items = dict(regulation) | {
        "built": regulation.built and Verbatim(regulation.built),
        "not_installed": item_numbers(regulation.not_installed),
    }
    if regulation.name == DEFAULT_REGULATION:
        items["name"] = Verbatim(regulation.name)
    return Stacked({key: value for key, value in items.items() if value or value is False})


def item_numbers(numbers: list[str]) -> Any:
    """One stands alone, and whole numbers need no quotes."""
    plain = [Verbatim(n) if re.fullmatch("[1-9][0-9]*", n) else n for n in numbers]
    return plain[0] if len(plain) == 1 else plain


def _record(record: Record) -> Items:
    seconds = record.seconds_per_subframe
    items: Items = {
        "words_per_second" if seconds == 1 else "words_per_subframe": record.words_per_subframe
    }
    if seconds != 1:
        items["seconds_per_subframe"] = Verbatim(seconds)
    if record.bits_per_word != 12:
        items["bits_per_word"] = record.bits_per_word
    for name in ("leading_bits", "trailing_bits"):
        if (bits := getattr(record, name)) != 0:
            items[name] = bits or "unknown"
    return items


def default_sync_words(layout: Layout) -> list[int]:
    """The usual codes, where the frame has their shape and no parameter is an identifier."""
    usual = layout.header.subframes_per_frame == 4 and layout.records[0].bits_per_word == 12
    listed_ones = any(parameter.record_identifier for parameter in layout.parameters)
    return list(SYNC_WORDS) if usual and not listed_ones else []


def _without_sync_words(layout: Layout, top: Items) -> list[Parameter]:
    """Move leading record identifiers into `sync_words`, if they hold nothing more than that."""
    count = layout.header.subframes_per_frame
    first = layout.parameters[:count]
    words = [int(p.range[0]) for p in first if p.range and 0 <= p.range[0] < 2**53]
    if first != sync_parameters(words, layout.records[0].bits_per_word):
        words = []
    rest = layout.parameters[len(words) :]
    if words != default_sync_words(layout.model_copy(update={"parameters": rest})):
        top["sync_words"] = [Verbatim(f"0x{word:03X}") for word in words]
    return rest


def _without_counter(
    layout: Layout, parameters: list[Parameter], top: Items
) -> tuple[list[Parameter], bool]:
    """Move the next parameter into `frame_counter`, if it is what that key would make."""
    whole = layout.frame_counter
    if whole is None and parameters and parameters[0].samples and parameters[0].width <= 4:
        whole = parameters[0].samples[0].components[0]
    if whole is None:
        return parameters, False
    implied = parameters[:1] == [cycle_counter(whole)] and (
        not layout.frame_counter or whole.width > 4
    )
    if implied or layout.frame_counter:
        top["frame_counter"] = place([whole.replace(overlap=0, frame_offset=0)], layout)
        if not implied:
            top["frame_counter"]["parameter"] = False
    return parameters[implied:], implied


def counter_items(layout: Layout) -> Items:
    """The key `frame_counter` that would give a layout's counter; empty if it has none."""
    counter = layout.get(COUNTER_NAME)
    components = [sample.components[0] for sample in counter.samples] if counter else []
    if whole := layout.frame_counter:
        widened = [component.replace(bits=whole.bits) for component in components]
        components = widened if whole in widened else [whole]
    found = components and (place(components, layout) or place(components[:1], layout))
    return found | _bias(layout.reading.first_cycle) if found else {}


def _bias(first_cycle: int) -> Items:
    """Of the biases that give this cycle in frame 1, the one nearest to 0."""
    return _given(bias=min(-first_cycle, keys.FRAMES - first_cycle, key=abs))


def parameter_items(parameter: Parameter, layout: Layout, first_cycle: int | None) -> Stacked:
    """`first_cycle` is the counter's value in frame 1; None if the key `frame` has no meaning."""
    p = parameter
    parts = [_part(part, layout, first_cycle) for part in p.terms]
    items = Stacked(
        name=p.name, **_given(**{name: getattr(p, name) for name in keys.PARAMETER_TEXT})
    )
    items |= _given(item=item_numbers(p.item))
    items |= _given(type=p.text and "string", record_identifier=p.record_identifier)
    items["part"] = Rows(parts) if len(parts) > 1 else parts[0]
    items |= _given(
        unwrap=p.parts and p.unwrap,
        range=p.range,
        labels=_table([(label_key(row.interval), row.text) for row in p.interpretations]),
    )
    if p.resolution is not None:
        items["resolution"] = p.resolution
    if p.accuracy:
        bands = _table([(label_key(band.interval), band.error) for band in p.accuracy.bands])
        items["accuracy"] = {p.accuracy.kind.lower(): bands}
    if isinstance(p.conversion_accuracy, list):
        rows = [("{}:{}".format(*row.raw_range), row.error) for row in p.conversion_accuracy]
        items["conversion_accuracy"] = _table(rows)
    elif p.conversion_accuracy is not None:
        items["conversion_accuracy"] = p.conversion_accuracy
    if p.transport_delay is not None:
        items["transport_delay"] = p.transport_delay
    label = p.dits.label and f"{p.dits.label:03o}"
    items |= _given(
        dits=_given(label=label, bits=p.dits.bits, coding=p.dits.coding),
        fields=p.user_fields,
        **{name: getattr(p, name) for name in keys.PARAMETER_NOTES},
    )
    return items


def label_key(interval: Interval) -> float | str:
    single = interval.low == interval.high and interval.low_included and interval.high_included
    return interval.low if single else str(interval)


def _part(part: Part, layout: Layout, first_cycle: int | None) -> Items:
    found = locations(part.samples, layout)
    items: Items = found[0] if len(found) == 1 else {"samples": Rows(map(_one_line, found))}
    if superframe := part.superframe:
        cycles = superframe.cycles
        usual = first_cycle is not None and superframe.counter == COUNTER_NAME
        if usual and max(cycles) < keys.FRAMES and len(set(cycles)) < keys.FRAMES:
            items["frame"] = ranged(
                [(cycle - (first_cycle or 0)) % keys.FRAMES + 1 for cycle in cycles]
            )
        else:
            items |= {"counter": superframe.counter, "cycle": ranged(cycles)}
    if len(part.conversions) == 1 and part.conversions[0].raw_range is None:
        items |= _steps(part.conversions[0].steps)
    elif part.conversions:
        pieces = ({"raw": c.raw_range or "all", **_steps(c.steps)} for c in part.conversions)
        items["pieces"] = Rows(map(_one_line, pieces))
    return _one_line(items | _given(sign=part.signed, sync=part.sync, unwrap=part.unwrap))


def _one_line(items: Items) -> Items:
    """A plain location stays on its line. One with lists or prose in it may take several."""
    long = items.keys() & {"join", "samples", "pieces", "steps", "table", "described"}
    return items if long else Line(items)


def _steps(steps: list[Step]) -> Items:
    """Side by side if they are in the order that those keys run in; otherwise as a list."""
    each = [_step(step) for step in steps]
    order = [list(keys.STEP).index(key) for key, _ in each]
    if order == sorted(set(order)):
        return dict(each)
    return {"steps": Rows({key: value} for key, value in each)}


def _step(step: Step) -> tuple[str, Any]:
    match step:
        case Polynomial():
            return "poly", step.coefficients[::-1]
        case Table():
            return "table", step.points
        case Bcd():
            return "bcd", Verbatim("".join(map(str, step.groups))) or True
        case Synchro():
            return "synchro", step.equation
        case Description():
            return "described", step.text
