"""Who uses which bits of the frame, and how evenly."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import pairwise
from weakref import WeakKeyDictionary

from frcs.lint.rules.base import INFO, WARNING, Context, Finding, Findings, Spot, Term, item, rule
from frcs.model import Parameter, Sample, TimeOffset
from frcs.semantics.timing import advance, is_lengthened, position
from frcs.semantics.units import unit_of
from frcs.wording import counted, span

Frames = tuple[int, frozenset[int]] | None
"""The length of a superframe, and some frames of it; None for every frame."""

_PAIR_TOLERANCE = 8
"""The gaps between two samples may differ by one part in this of the frame: real pairs do."""


def _frames(spot: Spot, context: Context) -> Frames:
    if (superframe := spot.term.part.superframe) is None:
        return None
    offset, cycles = spot.component.frame_offset, context.timing.cycles(superframe.counter)
    frames = (position(advance(c, offset, cycles), cycles) for c in superframe.cycles)
    return len(cycles), frozenset(frames)


def _coincide(a: Frames, b: Frames) -> bool:
    """Two counters are taken to start together."""
    if a is None or b is None:
        return True
    if a[0] == b[0]:
        return not a[1].isdisjoint(b[1])
    period = math.gcd(a[0], b[0])
    return not {frame % period for frame in a[1]}.isdisjoint(frame % period for frame in b[1])


_Clash = tuple[Spot, Spot]
_CLASHES: WeakKeyDictionary[Context, list[_Clash]] = WeakKeyDictionary()


def _clashes(context: Context) -> list[_Clash]:
    """Components on bits that an earlier parameter has, once for each pair of parameters."""
    if context not in _CLASHES:
        pairs: dict[tuple[int, int], _Clash] = {}
        for spot, other in _shared_bits(context):
            pairs.setdefault((id(spot.term.parameter), id(other.term.parameter)), (spot, other))
        _CLASHES[context] = list(pairs.values())
    return _CLASHES[context]


def _shared_bits(context: Context) -> Iterator[_Clash]:
    # A word lists only the components that claimed something new, so the lists stay short.
    words: dict[tuple[int, int], list[tuple[int, Frames, Spot]]] = defaultdict(list)
    taken: dict[tuple[int, int], dict[int, dict[int, int]]] = defaultdict(dict)
    for spot in (spot for spot in context.crowded if spot.term.width):
        component = spot.component
        mask, frames = component.mask, _frames(spot, context)
        claims = words[word := (component.subframe, component.word)]
        unclaimed, contested = mask, _mark_used(taken[word], mask, frames)
        for their_mask, their_frames, other in claims if contested else ():
            if mask & their_mask and _coincide(frames, their_frames):
                if other.term.parameter is not spot.term.parameter:
                    yield spot, other
                if their_frames in (None, frames):
                    unclaimed &= ~their_mask
        if unclaimed:
            claims.append((mask, frames, spot))


def _mark_used(taken: dict[int, dict[int, int]], mask: int, frames: Frames) -> bool:
    """Mark bits as used, by superframe length and frame. Whether another may have them too."""
    length, own = frames or (1, (0,))
    masks = taken.setdefault(length, {})
    contested = len(taken) > 1
    for frame in own:
        contested |= bool(mask & (before := masks.get(frame, 0)))
        masks[frame] = before | mask
    return contested


def _bits(parameter: Parameter) -> list[object]:
    return [(sorted(map(_sample_key, part.samples)), part.superframe) for part in parameter.terms]


def _sample_key(sample: Sample) -> tuple[tuple[int, int, int, tuple[int, int]], ...]:
    return tuple([(c.frame_offset, c.subframe, c.word, c.bits) for c in sample.components])


def _where(spot: Spot, other: Spot) -> str:
    (low, high), (their_low, their_high) = spot.component.bits, other.component.bits
    low, high = max(low, their_low), min(high, their_high)
    return f"{'bit' if low == high else 'bits'} {span(low, high)} of word {spot.component.word}"


def _on_identifier(clash: _Clash) -> bool:
    return any(spot.term.parameter.record_identifier for spot in clash)


def _on_frame_counter(clash: _Clash, context: Context) -> bool:
    """The cycle counter is the low bits of the frame counter, which may be a parameter too."""
    narrow, wide = sorted(clash, key=lambda spot: spot.term.width)
    same_start = narrow.component.bits[0] == wide.component.bits[0]
    return same_start and narrow.term.parameter.name in context.counters


def _is_alias(clash: _Clash) -> bool:
    spot, other = clash
    same_bits = spot.component.bits == other.component.bits
    return same_bits and _bits(spot.term.parameter) == _bits(other.term.parameter)


def _is_collision(clash: _Clash) -> bool:
    """Whether two parameters with the same bits are unlikely to be meant as aliases."""
    spot, other = clash
    return _measure_different_things(clash) or _files(spot) != _files(other)


def _measure_different_things(clash: _Clash) -> bool:
    one, other = (unit_of(spot.term.parameter.unit) for spot in clash)
    return bool(one and other and one.dimension != other.dimension)


def _files(spot: Spot) -> set[str]:
    """Those that give its word and its frames. The sheets of a workbook count as one."""
    frames = [spot.term.item.at("superframe")] if spot.term.part.superframe else []
    sources = [each.place.source for each in (spot.at(), *frames)]
    return {source.archive or source.path for source in sources}


@rule("L101", WARNING, doubts=True)
def shared_bits(context: Context) -> Findings:
    """Two parameters claim some of the same bits in the same frames.

    Superframe parameters may share bits in different cycles. Two counters are taken to
    start together.

    Fails:

        - {name: Pitch, part: {word: 2, lsb: 2}}
        - {name: Flap lever, part: {word: 2, msb: 2}}

    Passes:

        - {name: Pitch, part: {word: 2, lsb: 3}}
        - {name: Flap lever, part: {word: 2, msb: 2}}
    """
    for clash in _clashes(context):
        if not (_on_identifier(clash) or _is_alias(clash) or _on_frame_counter(clash, context)):
            spot, other = clash
            yield Finding(
                spot.at(),
                f"it shares {_where(spot, other)} in subframe {spot.component.subframe} "
                f"with {other.term.parameter.name}.",
                "Check both locations against the aircraft's documents.",
                other.at().noted(other.term.parameter.name),
            )


@rule("L102", INFO)
def alias(context: Context) -> Findings:
    """Two parameters have exactly the same location. That is usually meant.

    Fails:

        - {name: Weight in kg, part: {word: 2}}
        - {name: Weight in lb, part: {word: 2}}

    Passes:

        - {name: Weight in kg, part: {word: 2}}
    """
    for clash in _clashes(context):
        if not _on_identifier(clash) and _is_alias(clash) and not _is_collision(clash):
            spot, other = clash
            yield Finding(
                item(spot.term.parameter, "name"),
                f"it is an alias of {other.term.parameter.name}: they have the same bits.",
                "If it was copied from there, give it its own location.",
                item(other.term.parameter, "name").noted("the same bits"),
            )


@rule("L109", WARNING, doubts=True)
def location_collision(context: Context) -> Findings:
    """Two parameters have exactly the same location, and that does not seem to be meant.

    Either their units measure different things, or their locations come from different files, as
    when a variant adds a parameter in a word that its base uses.

    Fails:

        - {name: Airspeed, unit: kt, part: {word: 2}}
        - {name: Brake pressure, unit: psi, part: {word: 2}}

    Passes:

        - {name: Airspeed, unit: kt, part: {word: 2}}
        - {name: Brake pressure, unit: psi, part: {word: 3}}
    """
    for clash in _clashes(context):
        if not _on_identifier(clash) and _is_alias(clash) and _is_collision(clash):
            own, other = (spot.term.parameter for spot in clash)
            why = "whose location comes from another file"
            if _measure_different_things(clash):
                why = f"but {own.unit} and {other.unit} measure different things"
            yield Finding(
                clash[0].at(),
                f"it has the same bits as {other.name}, {why}.",
                "Move or remove one of them. If both are meant, ignore L109 for this parameter.",
                clash[1].at().noted(other.name),
                also_about=other.name,
            )


@rule("L103", WARNING, doubts=True)
def data_on_sync_word(context: Context) -> Findings:
    """A parameter lies on the bits of a record identifier, and would decode as a constant.

    Fails:

        - {name: Pitch, part: {word: 1}}

    Passes:

        - {name: Pitch, part: {word: 2}}
    """
    seen = set()
    for clash in filter(_on_identifier, _clashes(context)):
        data, sync = sorted(clash, key=lambda spot: spot.term.parameter.record_identifier)
        if not data.term.parameter.record_identifier and id(data.term.parameter) not in seen:
            seen.add(id(data.term.parameter))
            yield Finding(
                data.at(),
                f"it lies on the sync word, in {_where(data, sync)}.",
                "Words count from 1, and the sync word is one of them.",
                sync.at().noted(sync.term.parameter.name),
            )


@rule("L104", WARNING, doubts=True)
def repeated_sample(context: Context) -> Findings:
    """A sample or a cycle is listed twice, or a sample takes the same bits twice.

    Fails:

        - {name: Pitch, part: {word: 2, subframe: [1, 2, 2, 4]}}

    Passes:

        - {name: Pitch, part: {word: 2, subframe: [1, 2, 3, 4]}}
    """
    hint = "Correct its numbers, or remove it."
    for term in {id(spot.term): spot.term for spot in context.crowded}.values():
        first: dict[object, int] = {}
        for i, sample in enumerate(term.part.samples):
            if (j := first.setdefault(_sample_key(sample), i)) != i:
                where, other = (term.item.at("samples", k, "components") for k in (i, j))
                related = other.noted("first listed here")
                yield Finding(where, "this sample is listed twice.", hint, related)
            elif len(sample.components) > 1 and term.width:
                used: dict[tuple[int, int, int], int] = defaultdict(int)
                for k, c in enumerate(sample.components):
                    if used[c.frame_offset, c.subframe, c.word] & c.mask and not c.overlap:
                        where = term.item.at("samples", i, "components", k)
                        yield Finding(where, "this sample takes the same bits twice.", hint)
                    used[c.frame_offset, c.subframe, c.word] |= c.mask
    for term in context.terms:
        if superframe := term.part.superframe:
            first = {}
            for i, cycle in enumerate(superframe.cycles):
                if first.setdefault(cycle, i) != i:
                    where = term.item.at("superframe", "cycles", i)
                    yield Finding(where, f"cycle {cycle} is listed twice.", hint)


@rule("L105", WARNING, doubts=True)
def uneven_samples(context: Context) -> Findings:
    """The samples of a parameter are not evenly spaced, which points to a wrong word or subframe.

    Passed over are one-bit discretes, which are often read from two sources; samples with
    times of their own; and the pattern of a lengthened frame, which L107 reports.

    The gaps may differ by one word where the samples do not divide the frame evenly, and by an
    eighth of the frame where there are only two.

    Fails:

        - {name: Pitch, part: {word: [2, 66, 131, 194]}}

    Passes:

        - {name: Pitch, part: {word: [2, 66, 130, 194]}}
    """
    lengths = [record.words_per_subframe for record in context.records.values()]
    regular = len(lengths) == context.subframes and len(set(lengths)) == 1
    for term in context.terms if regular and context.layout.header.sequential else ():
        words = [sample.components[0].word for sample in term.part.samples]
        once_in_each = len(words) == len(lengths) and len(set(words)) == 1
        if term.width > 1 and words[1:] and not (once_in_each or term.parameter.record_identifier):
            yield from _uneven(term, lengths[0], sum(lengths))


def _uneven(term: Term, words: int, frame_words: int) -> Findings:
    places = {}
    for i, sample in enumerate(term.part.samples):
        first = sample.components[0]
        place = (first.subframe - 1) * words + first.word - 1
        timed = sample.time_offset not in (TimeOffset.WORD_OFFSET, TimeOffset.NOT_SPECIFIED)
        if timed or place in places or not (0 < first.word <= words and 0 <= place < frame_words):
            return
        places[place] = i
    order = sorted(places)
    gaps = [b - a for a, b in pairwise([order[-1] - frame_words, *order])]
    allowed = frame_words // _PAIR_TOLERANCE if len(gaps) == 2 else frame_words % len(gaps) > 0
    if max(gaps) - min(gaps) <= allowed:
        return
    usual = Counter(gaps).most_common(1)[0][0]
    if (term.part.superframe and len(set(gaps[1:])) == 1) or is_lengthened(term.part, words):
        return
    odd = next(k for k in [*range(1, len(gaps)), 0] if gaps[k] != usual)
    yield Finding(
        term.item.at("samples", places[order[odd]], "components", 0),
        f"its samples are unevenly spaced: this one comes {counted(gaps[odd], 'word')} after the "
        f"one before, and others {usual}.",
        "Check its word and subframe. If they are right, give the samples time offsets.",
    )


@rule("L106", WARNING, doubts=True)
def merged_samples(context: Context) -> Findings:
    """One sample joins the same bits of several subframes, yet one of them covers the range.

    In FRCS a time offset ends each sample. Without it, the next line is one more component.

    Fails:

        - name: Airspeed
          range: [0, 450]
          part: {join: [{word: 2, subframe: 1}, {word: 2, subframe: 3}]}

    Passes:

        - {name: Airspeed, range: [0, 450], part: {word: 2, subframe: [1, 3]}}
    """
    for p, (low, high), _ in context.extents:
        if p.parts or len(components := p.samples[0].components) < 2 or not p.linear:
            continue
        alike = len({(c.word, c.bits, c.frame_offset) for c in components}) == 1
        apart = len({c.subframe for c in components}) == len(components)
        if alike and apart and 0 < high - low <= abs(p.linear[0]) * 2 ** components[0].width:
            yield Finding(
                item(p, "samples", 0, "components", 1),
                f"this joins word {components[0].word} of {len(components)} subframes into one "
                f"sample of {p.width} bits, but its range needs only {components[0].width}.",
                context.hint(
                    "They may be separate samples.",
                    frcs="Then end each with a time offset.",
                    yaml="Then list them under samples, and not under join.",
                ),
            )


@rule("L107", WARNING, doubts=True)
def lengthened_frame(context: Context) -> Findings:
    """Samples are timed by their words, but fill only the first half or quarter of each subframe.

    That is how a frame looks after it was made longer, and its samples are still taken at even
    times. Timed by their words they bunch up, and every rate of change comes out wrong.

    The words must be evenly spaced over the first half, quarter or eighth, each gap within an
    eighth of what it should be. One-bit discretes are passed over.

    Fails:

        - {name: Altitude, part: {word: [2, 34, 66, 98]}}

    Passes:

        - {name: Altitude, part: {word: [2, 34, 66, 98], time: equal_spaced}}
    """
    for term in context.terms:
        samples = term.part.samples
        record = samples and context.records.get(samples[0].subframe)
        if not record or term.width < 2 or len(samples) < 2:
            continue
        several_to_a_subframe = samples[0].subframe == samples[1].subframe or len(samples) > 4
        if several_to_a_subframe and is_lengthened(term.part, record.words_per_subframe):
            yield Finding(
                term.item.at("samples", 0, "time_offset"),
                "its samples are timed by their words, which fill only the start of each subframe.",
                context.hint(
                    "If the frame was lengthened, they are evenly spaced in time.",
                    frcs="Then end each sample with EQUAL_SPACED",
                    yaml="Then write time: equal_spaced",
                ),
            )
