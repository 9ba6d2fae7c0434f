"""A layout to YAML that a person would be glad to edit. Defaults are left out; nothing is lost."""

from collections.abc import Iterator, Sequence
from typing import Any

from frcs.diagnostics import Diagnostic
from frcs.formats.losses import Losses
from frcs.formats.yaml import keys
from frcs.formats.yaml.emitter import Line, Rows, Stacked, Verbatim, lines, scalar
from frcs.formats.yaml.locations import Items, locations, place, ranged
from frcs.formats.yaml.reader import default_sync_words
from frcs.meaning.folding import IDLE_FIELDS, has_idle_fields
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
    Synchro,
    Table,
)
from frcs.model.conversion import Step
from frcs.model.layout import COUNTER_NAME, cycle_counter, sync_parameters


def write(layout: Layout) -> tuple[str, Layout, list[Diagnostic]]:
    losses = Losses(layout, "YAML")
    layout = layout.replace(parameters=list(_held(losses)))
    top = _header(layout.header)
    if len(layout.records) == 1:
        top |= _record(layout.records[0])
    else:
        top["records"] = Rows(Line(_record(record)) for record in layout.records)
    if layout.packing:
        top["word_size"] = {packing: name for name, packing in keys.WORD_SIZES.items()}[
            layout.packing
        ]
    parameters = _without_sync_words(layout, top)
    parameters, has_frames = _without_counter(layout, parameters, top)
    text = [*lines(top), "", "parameters:" if parameters else "parameters: []"]
    for i, parameter in enumerate(parameters):
        text += [""] * (i > 0) + [*lines(_parameter(parameter, layout, has_frames), "  -", 4)]
    return "\n".join(text) + "\n", layout, losses.diagnostics


def _held(losses: Losses) -> Iterator[Parameter]:
    """The parameters as YAML has them: a sum of one part is that part."""
    for p in losses.layout.parameters:
        if has_idle_fields(p):
            losses.leave_out(p, IDLE_FIELDS)
        elif len(p.parts) == 1:
            yield p.with_parts(p.parts).replace(unwrap=p.unwrap or p.parts[0].unwrap)
        elif p.parts and p.sync:
            losses.dropped(p, ("sync",), "sync on a whole sum, where it has no effect")
            yield p.replace(sync=False)
        else:
            yield p


def _given(**items: Any) -> Items:
    return {key: value for key, value in items.items() if value}


def _table(pairs: Sequence[tuple[Any, Any]]) -> Any:
    """A mapping, unless its keys repeat or are too long to be keys."""
    plain = len(dict(pairs)) == len(pairs) and all(len(scalar(key)) < 200 for key, _ in pairs)
    return dict(pairs) if plain else list(pairs)


def _header(header: Header) -> Items:
    defaults = Header(aircraft="\0", serial_number="\0")  # those two are always written
    names = (*keys.HEADER_TEXT, "sequential", "subframes_per_frame")
    changed = {n: getattr(header, n) for n in names if getattr(header, n) != getattr(defaults, n)}
    changed |= {"aircraft": header.aircraft, "serial_number": header.serial_number}
    return changed | _given(
        header_fields=_table(header.user_fields), parameter_fields=header.parameter_field_names
    )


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


def _parameter(parameter: Parameter, layout: Layout, has_frames: bool) -> Stacked:
    p = parameter
    parts = [_part(part, layout, has_frames) for part in p.terms]
    items = Stacked(
        name=p.name, **_given(**{name: getattr(p, name) for name in keys.PARAMETER_TEXT})
    )
    items |= _given(type=p.text and "string", record_identifier=p.record_identifier)
    items["part"] = Rows(parts) if len(parts) > 1 else parts[0]
    items |= _given(
        unwrap=p.parts and p.unwrap,
        range=p.range,
        labels=_table([(_interval(row.interval), row.text) for row in p.interpretations]),
    )
    if p.resolution is not None:
        items["resolution"] = p.resolution
    if p.accuracy:
        bands = _table([(_interval(band.interval), band.error) for band in p.accuracy.bands])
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


def _interval(interval: Interval) -> float | str:
    single = interval.low == interval.high and interval.low_included and interval.high_included
    return interval.low if single else str(interval)


def _part(part: Part, layout: Layout, has_frames: bool) -> Items:
    found = locations(part.samples, layout)
    items: Items = found[0] if len(found) == 1 else {"samples": Rows(map(_one_line, found))}
    if superframe := part.superframe:
        cycles = superframe.cycles
        usual = has_frames and superframe.counter == COUNTER_NAME
        if usual and max(cycles) < keys.FRAMES and len(set(cycles)) < keys.FRAMES:
            items["frame"] = ranged([cycle + 1 for cycle in cycles])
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
