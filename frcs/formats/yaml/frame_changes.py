"""Warn where a variant changes the frame, and what it inherits could follow that or stay."""

from collections.abc import Iterator

from frcs.diagnostics import Fix, Place
from frcs.formats import codes
from frcs.formats.yaml import keys, patching, values
from frcs.formats.yaml.emitter import Items, Line, Rows, inline
from frcs.formats.yaml.fields import Fields
from frcs.formats.yaml.items import changes_entry, editable, parameter_items
from frcs.formats.yaml.nodes import Mapping, Sequence
from frcs.formats.yaml.parameters import is_own_part, name_of
from frcs.formats.yaml.patching import Edit
from frcs.model import Layout, Parameter
from frcs.model.layout import COUNTER_NAME
from frcs.model.origin import ItemPath
from frcs.wording import listed


def check_frame(base: Layout, layout: Layout, fields: Fields) -> None:
    """For a variant that has been read without a fault."""
    counter = fields.nodes.get("frame_counter")
    if counter and not values.is_blank(counter):
        _check_counters(base, layout, fields)
    # Where the base's bias is dropped in silence, that has a warning of its own.
    given = values.by_name(counter, keys.COUNTER) if isinstance(counter, Mapping) else {}
    if "bias" in given or "poly" in given:
        _check_bias(base, layout, fields)
    if layout.header.subframes_per_frame > base.header.subframes_per_frame:
        _check_size(base, layout, fields, "subframes_per_frame")
    elif layout.records[0].bits_per_word > base.records[0].bits_per_word:
        _check_size(base, layout, fields, "bits_per_word")


def _check_counters(base: Layout, layout: Layout, fields: Fields) -> None:
    """A base's cycle counter that `frame_counter` neither moves nor drops."""
    parts = (part for p in layout.parameters for part in p.terms)
    names = {part.superframe.counter for part in parts if part.superframe}
    whole = layout.frame_counter
    if COUNTER_NAME in base:  # any others have nothing to do with the frame counter
        names = {COUNTER_NAME}
    elif whole is None and (own := layout.get(COUNTER_NAME)) and own.samples:
        whole = own.samples[0].components[0]
    for p in layout.parameters:
        if p.name in names and not _is_own(p.place("name"), fields):
            words = {(s.subframe, s.components[0].word) for s in p.samples}
            if whole is None or (whole.subframe, whole.word) not in words:
                message = "frame_counter neither moves nor drops this counter of the base."
                hint = (
                    f"To leave it as it is, add the entry {inline({'name': p.name})}\n"
                    "To move it, give that entry a part. To drop it, list it under remove."
                )
                _warn(fields, "frame_counter", message, hint, p.name, [{"name": p.name}])


def _check_bias(base: Layout, layout: Layout, fields: Fields) -> None:
    """Inherited parameters keep their cycles, which another bias makes other frames."""
    old, new = base.reading.first_cycle, layout.reading.first_cycle
    if old != new and COUNTER_NAME in base:
        found = [
            (_items(p, layout, new), _items(p, layout, old))
            for p in layout.parameters
            if not all(_is_own(place, fields) for place in _places(p, "superframe"))
        ]
        cause = f"with this bias frame 1 is cycle {new}, and in the base it is cycle {old}"
        _warn_of_inherited(fields, "frame_counter", f"{cause}. The base's cycles", found)


def _check_size(base: Layout, layout: Layout, fields: Fields, key: str) -> None:
    """In YAML, a location that gives no subframes or no top bit takes what the frame has."""
    in_bases = {source.path for source in base.reading.yaml}
    first_cycle = layout.reading.first_cycle if COUNTER_NAME in layout else None
    found = [
        (_items(p, layout, first_cycle), _items(p, base, first_cycle))
        for p in layout.parameters
        if not p.record_identifier and p.name != COUNTER_NAME
        if any(place.source.path in in_bases for place in _places(p, "samples", 0))
    ]
    _warn_of_inherited(fields, key, "the frame is larger, but the base's subframes and bits", found)


def _warn_of_inherited(
    fields: Fields, key: str, subject: str, spellings: list[tuple[Items, Items]]
) -> None:
    """Each parameter is spelled as it is read, and as it would be if it followed the change."""
    if differing := [(stays, follows) for stays, follows in spellings if stays != follows]:
        stays, follows = differing[0]
        message = f"{subject} still hold for {listed(own['name'] for own, _ in differing)}."
        hint = (
            f"To leave one so, give it an entry such as {inline(changes_entry(follows, stays))}\n"
            f"To make it follow, write {inline(changes_entry(stays, follows))}"
        )
        entries = [changes_entry(follows, stays) for stays, follows in differing]
        _warn(fields, key, message, hint, COUNTER_NAME if key == "frame_counter" else None, entries)


def _warn(
    fields: Fields, key: str, message: str, hint: str, parameter: str | None, entries: list[Items]
) -> None:
    """The `entries` say what is read."""
    place, fix = fields.place(key, "records"), _giving(fields, entries)
    fields.report.add(
        codes.ambiguous_override.at(place, message, hint, parameter=parameter, fixes=(fix,))
    )


def _giving(fields: Fields, entries: list[Items]) -> Fix:
    """Add entries to a variant. Where it has one of that name, that gets the keys it lacks."""
    root, listing = fields.node, fields.nodes.get("parameters")
    assert isinstance(root, Mapping)
    own = {name_of(node): node for node in reversed(fields.each("parameters", values.items))}
    edits, new = [], Rows(Line(entry) for entry in entries if entry["name"] not in own)
    for entry in entries:
        if isinstance(node := own.get(entry["name"]), Mapping) and "part" in entry:
            edits += _with_part(node, entry["part"])
    if new and (index := patching.find(root, keys.LAYOUT, "parameters")) is None:
        edits.append(patching.added(root, {"parameters": new}))
    elif new and isinstance(listing, Sequence) and listing.items:
        edits.append(patching.appended(listing, new))
    elif new and index is not None and not own:
        edits.append(patching.rewritten(root, index, new))
    return Fix("Leave them as they are", *patching.joined(root.place.source.text, edits))


def _with_part(entry: Mapping, part: Items | list[Items]) -> list[Edit]:
    index = patching.find(entry, keys.PARAMETER, "part")
    if index is None and not is_own_part(entry):
        return [patching.added(entry, {"part": part})]
    node = entry if index is None else patching.child(entry, index)
    if not isinstance(node, Mapping) or not isinstance(part, dict):
        return []
    given = values.by_name(node, keys.PART)
    lacking = {key: value for key, value in part.items() if key not in given}
    return [patching.added(node, lacking)] if lacking else []


def _items(p: Parameter, layout: Layout, first_cycle: int | None) -> Items:
    return editable(parameter_items(p, layout, first_cycle))


def _places(p: Parameter, field: str, *rest: int) -> Iterator[Place]:
    """Where a field stands, for each part that has it."""
    for i, part in enumerate(p.terms):
        path: ItemPath = ("parts", i) if p.parts else ()
        if getattr(part, field):
            yield p.place(*path, field, *rest)


def _is_own(place: Place, fields: Fields) -> bool:
    return place.source is fields.node.place.source
