"""Match the parameters of two layouts, and say what has changed in each."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator
from contextlib import suppress
from itertools import takewhile
from typing import Any, NamedTuple

from frcs.compare.effects import conversion_effects
from frcs.formats.assumptions import ASSUMED
from frcs.formats.positions import without_positions
from frcs.model import Layout, Parameter, Part, Regulation, Sample
from frcs.model.base import Model
from frcs.model.location import merged
from frcs.semantics import phrases
from frcs.semantics.folding import Folded, Unfoldable, fold, without_overlap
from frcs.semantics.timing import Timing
from frcs.semantics.units import is_unitless, same_unit
from frcs.wording import listed, number, quoted, span

_DESCRIPTIVE_FIELDS = (
    "mnemonic id unit range resolution accuracy conversion_accuracy transport_delay comments "
    "sensor_type signal_type signal_source dits user_fields modified quantity item"
)
_SAME_TIME = 1e-9
"""Seconds. Sample times that are nearer than this differ only by rounding."""

UNREADABLE = "unreadable"
"""In place of a kind of change, for a layout that could not be compared."""


class Change(NamedTuple):
    kind: str
    """added, removed, renamed, moved, rescaled, retimed, relabelled, frame or documented."""
    parameter: str | None
    alters_values: bool
    detail: str


_Differences = Iterator[tuple[str, str]]
"""The kind of each change, and its detail."""


def _change(parameter: str | None, kind: str, detail: str) -> Change:
    return Change(kind, parameter, kind not in ("renamed", "documented"), detail)


class _FoldedLayout:
    """The old layout or the new one, with each parameter as it is written and as one number."""

    def __init__(self, layout: Layout) -> None:
        self.layout, self.timing = layout, Timing(layout)
        self.unfolded = [_sorted_parts(parameter) for parameter in layout.parameters]
        self.folds = [self._fold(parameter) for parameter in self.unfolded]
        self.parameters = [folded.parameter for folded in self.folds]

    def _fold(self, parameter: Parameter) -> Folded:
        """Join the parts of a sum where that is possible, since some formats must."""
        with suppress(Unfoldable):
            if not parameter.text:
                whole = fold(parameter, self.timing)
                plain = without_overlap(whole.parameter).parameter
                unwrap = plain.unwrap or parameter.unwrap
                return whole._replace(parameter=plain.replace(unwrap=unwrap))
        return Folded(parameter)

    def location(self, parameter: Parameter) -> str:
        return phrases.location(parameter, self.layout.header.subframes_per_frame)

    def times(self, parameter: Parameter) -> list[float]:
        """The time of each value within its frame, in the order of where the values lie."""
        samples = [part.samples for part in parameter.terms]
        firsts = (sample.components[0] for own in samples for sample in own)
        if not all(samples) or not all(self.timing.holds(c.subframe, c.word) for c in firsts):
            return []
        placed = (
            (
                [_components(own.sample) for own in slot.part_samples],
                self.timing.starts[slot.subframe - 1] + slot.offset,
            )
            for slot in self.timing.slots(parameter)
        )
        return [time for _, time in sorted(placed)]


def _sorted_parts(parameter: Parameter) -> Parameter:
    """The order of a sum's parts means nothing."""
    if parameter.text or not parameter.parts:
        return parameter
    parts = sorted(parameter.parts, key=lambda part: sorted(map(_components, part.samples)))
    return parameter.replace(parts=parts)


def _components(sample: Sample) -> tuple[tuple[Any, ...], ...]:
    return tuple(tuple(c.__dict__.values()) for c in merged(sample.components))


def _bits(part: Part) -> Hashable:
    samples = tuple(sorted(map(_components, part.samples)))
    return samples, part.superframe and frozenset(part.superframe.cycles)


def _place(parameter: Parameter) -> Hashable:
    return tuple(map(_bits, parameter.terms))


def compare(old_layout: Layout, new_layout: Layout) -> list[Change]:
    old, new = _FoldedLayout(old_layout), _FoldedLayout(new_layout)
    changes = [_change(None, *found) for found in _frame_differences(old_layout, new_layout)]
    same_frame = not any(change.alters_values for change in changes)
    pairs = _match(old.parameters, new.parameters)
    names = {old.parameters[i].name: new.parameters[j].name for j, i in pairs.items()}
    for j, after in enumerate(new.parameters):
        if (i := pairs.get(j)) is None:
            changes.append(_change(after.name, "added", new.location(after)))
            continue
        written = old.unfolded[i], new.unfolded[j]
        same_parts = _place(written[0]) == _place(written[1])
        before, after = written if same_parts else (old.parameters[i], after)
        found = _differences(before, after, old, new, names, same_frame)
        own = [_change(after.name, *each) for each in found]
        if not same_parts and not any(change.alters_values for change in own):
            found = _folding_errors(*written, old.folds[i], new.folds[j])
            own += [_change(after.name, *each) for each in found]
        changes += own
    kept = set(pairs.values())
    gone = (p for i, p in enumerate(old.parameters) if i not in kept)
    return changes + [_change(p.name, "removed", f"was at {old.location(p)}") for p in gone]


def _folding_errors(before: Parameter, after: Parameter, *folds: Folded) -> _Differences:
    """Two parameters that fold into the same number are the same only if folding was exact."""
    for side, folded in zip(("before", "now"), folds, strict=True):
        if folded.rounding:
            yield "rescaled", f"{side} a sum; as one number, {folded.rounding}"
    if abs(folds[0].shift - folds[1].shift) > _SAME_TIME:
        shift = number(max(folded.shift for folded in folds), 3)
        yield "retimed", f"sample times move by up to {shift} s"
    if any(part.sync or part.unwrap for p in (before, after) for part in p.parts):
        yield "rescaled", "its parts are divided differently, so its repairs work on other bits"


def _match(old: list[Parameter], new: list[Parameter]) -> dict[int, int]:
    """For each new parameter its old self: by name, else by its bits, its mnemonic or its id."""
    pairs: dict[int, int] = {}
    keys: list[Callable[[Parameter], Hashable]] = [
        lambda p: (p.name,),
        _place,
        lambda p: p.mnemonic,
        lambda p: p.id,
    ]
    for key in keys:
        taken, waiting = set(pairs.values()), defaultdict(list)
        for i in reversed(range(len(old))):
            if i not in taken:
                waiting[key(old[i])].append(i)
        for j, parameter in enumerate(new):
            if j not in pairs and (own := key(parameter)) and waiting[own]:
                pairs[j] = waiting[own].pop()
    return pairs


def _was(what: str, before: Any, after: Any) -> str:
    shown = _shown(before), _shown(after)
    if shown[0] == shown[1] and isinstance(before, str):  # they differ beyond what is shown
        same = takewhile(bool, map(str.__eq__, before, after))
        start = max(sum(same) - 20, 0)
        shown = _shown(f"...{before[start:]}"), _shown(f"...{after[start:]}")
    return f"{what.replace('_', ' ')} was {shown[0]}, now {shown[1]}"


def _shown(value: Any) -> str:
    match value:
        case None | "" | []:
            return "empty"
        case bool():
            return "yes" if value else "no"
        case str():
            return quoted(value)
        case float():
            return number(value, 15)
        case (float() | int(), float() | int()) if isinstance(value, tuple):
            return f"{_shown(value[0])} to {_shown(value[1])}"
        case list() | tuple():
            return " ".join(map(_shown, value))
        case Model() if type(value).__str__ is Model.__str__:
            fields = (
                f"{name.replace('_', ' ')} {f'{own:o}o' if name == 'label' else _shown(own)}"
                for name, own in vars(value).items()
                if own
            )
            return ", ".join(fields) or "empty"
    return str(value)


def _frame_differences(old: Layout, new: Layout) -> _Differences:
    for field, before in vars(old.header).items():
        after = getattr(new.header, field)
        if _plain_header(field, before) != _plain_header(field, after):
            kind = "frame" if field in ("subframes_per_frame", "sequential") else "documented"
            yield kind, _was(field, before, after)
    found: dict[tuple[str, str], list[int]] = defaultdict(list)
    records = list(zip(old.subframes, new.subframes, strict=False))
    for subframe, (one, other) in enumerate(records, 1):
        for field, before in vars(one).items():
            if before != (after := getattr(other, field)):
                kind = "frame" if before or after else "documented"  # empty means 0
                found[kind, _was(field, before, after)].append(subframe)
    for (kind, detail), subframes in found.items():
        if len(subframes) < len(records):
            detail += f", in {phrases.numbers('subframe', subframes)}"
        yield kind, detail
    # The frame counter alters values because it shows which frames are lost or repeated.
    for field, kind in (("frame_counter", "frame"), ("packing", "documented")):
        if (before := getattr(old, field)) != (after := getattr(new, field)):
            yield kind, _was(field, before, after)
    yield from _regulation_differences(old.regulation, new.regulation)


def _plain_header(field: str, value: Any) -> Any:
    """What a reader has assumed stays the same when the rows that it names move."""
    if field != "user_fields":
        return value
    return [(name, without_positions(text) if name == ASSUMED else text) for name, text in value]


def _regulation_differences(old: Regulation | None, new: Regulation | None) -> _Differences:
    was, now = (vars(own) if own else {} for own in (old, new))
    for field in was | now:
        before, after = was.get(field), now.get(field)
        if _plain(field, before) != _plain(field, after):
            yield "documented", _was(f"regulation {field}", before, after)


def _plain(field: str, value: Any) -> Any:
    """An empty text says nothing, and the numbers of items have no order."""
    if field in ("item", "not_installed"):
        return set(value or ())
    return None if value == "" else value


def _differences(
    before: Parameter,
    after: Parameter,
    old: _FoldedLayout,
    new: _FoldedLayout,
    new_names: dict[str, str],
    same_frame: bool,
) -> _Differences:
    if before == after and not (after.parts or after.superframe):
        return
    if before.name != after.name:
        yield "renamed", f"was {quoted(before.name)}"
    counters = [[t.superframe.counter for t in p.terms if t.superframe] for p in (before, after)]
    if _place(before) != _place(after):
        yield "moved", f"was at {old.location(before)}; now at {new.location(after)}"
    elif [new_names.get(name, name) for name in counters[0]] != counters[1]:
        yield "moved", _was("the cycle counter", counters[0][0], counters[1][0])
    elif same_frame:
        yield from _time_differences(before, after, old, new)
    yield from _value_differences(before, after)
    yield from _label_differences(before, after)
    yield from _descriptive_differences(before, after, new.timing)


def _time_differences(
    before: Parameter, after: Parameter, old: _FoldedLayout, new: _FoldedLayout
) -> _Differences:
    times = zip(old.times(before), new.times(after), strict=False)
    was, now = (
        sorted({str(s.time_offset) for t in p.terms for s in t.samples}) for p in (before, after)
    )
    if (shift := max((abs(a - b) for a, b in times), default=0)) > _SAME_TIME:
        yield "retimed", f"sample times move by up to {number(shift, 3)} s"
    elif was != now:
        offsets = f"time offsets were {listed(was)}, now {listed(now)}"
        yield "documented", f"{offsets}; the times are the same"


def _descriptive_differences(before: Parameter, after: Parameter, timing: Timing) -> _Differences:
    """These are documentation, but for another unit and for a range that the decoder uses."""
    is_sync_code = before.record_identifier and after.record_identifier
    for field in _DESCRIPTIVE_FIELDS.split():
        one, other = getattr(before, field), getattr(after, field)
        if _plain(field, one) == _plain(field, other):
            continue
        detail = _was(field, one, other)
        if field == "unit" and _is_another_unit(one, other):
            yield "rescaled", f"{detail}, so its numbers mean something else"
        elif field != "range":
            yield "documented", detail
        elif not is_sync_code:
            yield _range_difference(after, timing, detail)


def _is_another_unit(before: str, after: str) -> bool:
    """Naming a unit where there was none, or respelling it, changes no value."""
    return not (is_unitless(before) or is_unitless(after) or same_unit(before, after))


def _range_difference(parameter: Parameter, timing: Timing, detail: str) -> tuple[str, str]:
    if parameter.name in timing.counters:
        return "frame", f"{detail}, which sets the length of the superframe"
    for interval in (row.interval for row in parameter.interpretations):
        if interval.low == "MAX" or interval.high == "MIN":
            return "relabelled", f"{detail}, which moves the label of {interval}"
    return "documented", detail


def _value_differences(before: Parameter, after: Parameter) -> _Differences:
    for field in ("record_identifier", "text", "sync", "unwrap"):
        one, other = (any(getattr(t, field, False) for t in (p, *p.parts)) for p in (before, after))
        by_part = [[getattr(t, field, False) for t in p.parts] for p in (before, after)]
        if one != other:
            yield "rescaled", _was(field, one, other)
        elif len(by_part[0]) == len(by_part[1]) and by_part[0] != by_part[1]:
            yield "rescaled", _was(f"{field}, part by part,", *by_part)
    if before.record_identifier and after.record_identifier and before.range != after.range:
        codes = [span(*p.range) if p.range else "empty" for p in (before, after)]
        yield "frame", f"the sync code was {codes[0]}, now {codes[1]}"
    if len(before.terms) == len(after.terms):
        yield from (("rescaled", effect) for effect in conversion_effects(before, after))


def _label_differences(before: Parameter, after: Parameter) -> _Differences:
    was, now = ({str(row.interval): row.text for row in p.interpretations} for p in (before, after))
    if changed := [key for key in was | now if was.get(key) != now.get(key)]:
        yield "relabelled", "; ".join(_was(key, was.get(key), now.get(key)) for key in changed)
