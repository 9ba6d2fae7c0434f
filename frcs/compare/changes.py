"""Match the parameters of two layouts, and say what has changed in each."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator
from contextlib import suppress
from typing import Any, NamedTuple

from frcs.compare.effects import conversion_effects
from frcs.model import Layout, Parameter, Part, Sample
from frcs.model.base import Model
from frcs.model.location import merged
from frcs.semantics import phrases
from frcs.semantics.folding import Folded, Unfoldable, fold, without_overlap
from frcs.semantics.timing import Timing
from frcs.semantics.units import is_unitless, same_unit
from frcs.wording import listed, number, quoted, span

_NOTES = (
    "mnemonic id unit range resolution accuracy conversion_accuracy transport_delay comments "
    "sensor_type signal_type signal_source dits user_fields modified quantity"
)


class Change(NamedTuple):
    kind: str
    """added, removed, renamed, moved, rescaled, retimed, relabelled, frame or documented."""
    parameter: str | None
    alters_values: bool
    detail: str


class _Side:
    def __init__(self, layout: Layout) -> None:
        self.layout, self.timing = layout, Timing(layout)
        self.unfolded = [_sorted_parts(parameter) for parameter in layout.parameters]
        self.folds = [self._fold(parameter) for parameter in self.unfolded]
        self.parameters = [folded.parameter for folded in self.folds]

    def _fold(self, parameter: Parameter) -> Folded:
        """Parts as one number where they are one, so that formats compare by meaning."""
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
                [_components(take.sample) for take in slot.takes],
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
    old, new = _Side(old_layout), _Side(new_layout)
    changes = list(_frame_changes(old_layout, new_layout))
    same_frame = not any(change.alters_values for change in changes)
    pairs = _match(old.parameters, new.parameters)
    names = {old.parameters[i].name: new.parameters[j].name for j, i in pairs.items()}
    for j, after in enumerate(new.parameters):
        if j not in pairs:
            changes.append(Change("added", after.name, True, new.location(after)))
            continue
        before, sums = old.parameters[pairs[j]], (old.unfolded[pairs[j]], new.unfolded[j])
        as_they_are = _place(sums[0]) == _place(sums[1])
        if as_they_are:
            before, after = sums
        found = list(_differences(before, after, old, new, names, same_frame))
        if not as_they_are and not any(alters for _, alters, _ in found):
            found += _cost_of_folding(*sums, old.folds[pairs[j]], new.folds[j])
        changes += [Change(kind, after.name, alters, detail) for kind, alters, detail in found]
    kept = set(pairs.values())
    gone = (p for i, p in enumerate(old.parameters) if i not in kept)
    return changes + [Change("removed", p.name, True, f"was at {old.location(p)}") for p in gone]


def _cost_of_folding(
    before: Parameter, after: Parameter, *folds: Folded
) -> Iterator[tuple[str, bool, str]]:
    """Two parameters that fold into the same number are the same only if folding was exact."""
    for side, folded in zip(("before", "now"), folds, strict=True):
        if folded.rounding:
            yield "rescaled", True, f"{side} a sum; as one number, {folded.rounding}"
    if abs(folds[0].shift - folds[1].shift) > 1e-9:
        shift = number(max(folded.shift for folded in folds), 3)
        yield "retimed", True, f"sample times move by up to {shift} s"
    if any(part.sync or part.unwrap for p in (before, after) for part in p.parts):
        yield (
            "rescaled",
            True,
            "its parts are divided differently, so its repairs work on other bits",
        )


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
        start = next(
            (i for i, pair in enumerate(zip(before, after, strict=False)) if len(set(pair)) > 1),
            min(len(before), len(after)),
        )
        shown = (
            _shown(f"...{before[max(start - 20, 0) :]}"),
            _shown(f"...{after[max(start - 20, 0) :]}"),
        )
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
            fields = {
                k: f"{v:o}o" if k == "label" else _shown(v) for k, v in value.__dict__.items() if v
            }
            return (
                ", ".join(f"{name.replace('_', ' ')} {text}" for name, text in fields.items())
                or "empty"
            )
    return str(value)


def _frame_changes(old: Layout, new: Layout) -> Iterator[Change]:
    for field, before in old.header.__dict__.items():
        if before != (after := getattr(new.header, field)):
            alters = field in ("subframes_per_frame", "sequential")
            yield Change(
                "frame" if alters else "documented", None, alters, _was(field, before, after)
            )
    found: dict[tuple[bool, str], list[int]] = defaultdict(list)
    records = list(zip(old.subframes, new.subframes, strict=False))
    for subframe, (one, other) in enumerate(records, 1):
        for field, before in one.__dict__.items():
            if before != (after := getattr(other, field)):
                found[(before or 0) != (after or 0), _was(field, before, after)].append(subframe)
    for (alters, detail), subframes in found.items():
        where = (
            ""
            if len(subframes) == len(records)
            else f", in {phrases.numbers('subframe', subframes)}"
        )
        yield Change("frame" if alters else "documented", None, alters, detail + where)
    for field in ("frame_counter", "packing"):
        if (before := getattr(old, field)) != (after := getattr(new, field)):
            alters = field == "frame_counter"  # it shows which frames are lost or repeated
            yield Change(
                "frame" if alters else "documented", None, alters, _was(field, before, after)
            )


def _differences(
    before: Parameter,
    after: Parameter,
    old: _Side,
    new: _Side,
    names: dict[str, str],
    same_frame: bool,
) -> Iterator[tuple[str, bool, str]]:
    if before == after and not (after.parts or after.superframe):
        return
    if before.name != after.name:
        yield "renamed", False, f"was {quoted(before.name)}"
    counters = [[t.superframe.counter for t in p.terms if t.superframe] for p in (before, after)]
    if _place(before) != _place(after):
        yield "moved", True, f"was at {old.location(before)}; now at {new.location(after)}"
    elif [names.get(name, name) for name in counters[0]] != counters[1]:
        yield "moved", True, _was("the cycle counter", counters[0][0], counters[1][0])
    elif same_frame:
        shifts = [abs(a - b) for a, b in zip(old.times(before), new.times(after), strict=False)]
        offsets = [
            sorted({str(s.time_offset) for t in p.terms for s in t.samples})
            for p in (before, after)
        ]
        if max(shifts, default=0) > 1e-9:
            yield "retimed", True, f"sample times move by up to {number(max(shifts), 3)} s"
        elif offsets[0] != offsets[1]:
            yield (
                "documented",
                False,
                f"time offsets were {listed(offsets[0])}, now {listed(offsets[1])}; "
                "the times are the same",
            )
    yield from _value_differences(before, after)
    yield from _label_differences(before, after)
    is_code = before.record_identifier and after.record_identifier  # its range is its sync code
    for field in _NOTES.split():
        one, other = getattr(before, field), getattr(after, field)
        if _plain_note(one) != _plain_note(other) and not (is_code and field == "range"):
            if field == "range" and (used := _use_of_range(after, new)):
                yield used[0], True, f"{_was(field, one, other)}, which {used[1]}"
            elif field == "unit" and _is_another_unit(one, other):
                yield (
                    "rescaled",
                    True,
                    f"{_was(field, one, other)}, so its numbers mean something else",
                )
            else:
                yield "documented", False, _was(field, one, other)


def _is_another_unit(before: str, after: str) -> bool:
    """Naming a unit where there was none, or respelling it, changes no value."""
    return not (is_unitless(before) or is_unitless(after) or same_unit(before, after))


def _use_of_range(parameter: Parameter, side: _Side) -> tuple[str, str] | None:
    """The kind of change and its cause, where a range is more than a note."""
    if parameter.name in side.timing.counters:
        return "frame", "sets the length of the superframe"
    for interval in (row.interval for row in parameter.interpretations):
        if interval.low == "MAX" or interval.high == "MIN":
            return "relabelled", f"moves the label of {interval}"
    return None


def _plain_note(value: Any) -> Any:
    return None if value == "" else value


def _value_differences(before: Parameter, after: Parameter) -> Iterator[tuple[str, bool, str]]:
    for field in ("record_identifier", "text", "sync", "unwrap"):
        one, other = (any(getattr(t, field, False) for t in (p, *p.parts)) for p in (before, after))
        hints = [[getattr(t, field, False) for t in p.parts] for p in (before, after)]
        if one != other:
            yield "rescaled", True, _was(field, one, other)
        elif len(hints[0]) == len(hints[1]) and hints[0] != hints[1]:
            yield "rescaled", True, _was(f"{field}, part by part,", *hints)
    if before.record_identifier and after.record_identifier and before.range != after.range:
        codes = [span(*p.range) if p.range else "empty" for p in (before, after)]
        yield "frame", True, f"the sync code was {codes[0]}, now {codes[1]}"
    if len(before.terms) == len(after.terms):
        yield from (("rescaled", True, effect) for effect in conversion_effects(before, after))


def _label_differences(before: Parameter, after: Parameter) -> Iterator[tuple[str, bool, str]]:
    one, other = (
        {str(row.interval): row.text for row in p.interpretations} for p in (before, after)
    )
    changed = [key for key in one | other if one.get(key) != other.get(key)]
    if changed:
        yield (
            "relabelled",
            True,
            "; ".join(_was(key, one.get(key), other.get(key)) for key in changed),
        )
