"""What the samples of one parameter say against its definition.

Each check weighs an alternative: it speaks only if the data would be far smoother, or would fit
the stated range, with the other sign, another order of parts, or one location left out.
"""

from collections.abc import Callable, Iterator
from functools import cached_property
from itertools import permutations

import numpy as np

from frcs.decoder import arrays
from frcs.decoder.repairs import wraps
from frcs.decoder.series import Series
from frcs.diagnostics import Diagnostic
from frcs.lint import recording_codes as codes
from frcs.model import Bcd, Part, phrases
from frcs.model.reach import extent
from frcs.recording.packing import Integers
from frcs.recording.timeline import Floats
from frcs.rules import Rule
from frcs.wording import counted, listed, number, span

_STRAY = 0.02
"""The share of samples that may be off without a finding."""

_ENOUGH = 16
"""Samples, for any statement about smoothness."""


class Evidence:
    """The undamaged samples of one series."""

    def __init__(self, series: Series) -> None:
        self.series, self.parameter = series, series.parameter
        self.good = series._good()
        self.term = series._channel.terms[0]
        self.values: Floats = series.values[self.good]
        self.raw = series._samples.raw(self.term)[self.good].astype(np.int64)
        self.counts = arrays.counts(self.term.part, self.raw)
        self.count, self.width = len(self.raw), self.term.part.width
        steps = [
            step for part in self.parameter.terms for c in part.conversions for step in c.steps
        ]
        self.is_bcd = any(isinstance(step, Bcd) for step in steps)
        self.is_discrete = self.parameter.has_states
        self.is_analogue = self.width >= 6 and not (
            self.is_bcd or self.is_discrete or self.parameter.parts
        )

    def finding(
        self, rule: Rule, path: tuple[str | int, ...], message: str, hint: str
    ) -> Diagnostic:
        return rule.at(self.parameter.place(*path), message, hint, parameter=self.parameter.name)

    def share(self, count: int) -> str:
        return f"{count:,} of {counted(self.count, 'sample')} ({count / self.count:.0%})"

    def outside(self, values: Floats) -> int:
        """How many values miss the stated range by more than a count and 1% of the range."""
        if self.parameter.range is None:
            return 0
        low, high = self.parameter.range
        step = abs(self.parameter.linear[0]) if self.parameter.linear and self.is_analogue else 0
        slack = max(step, 0.01 * (high - low), 1e-9)
        return int(((values < low - slack) | (values > high + slack)).sum())

    def fits(self, part: Part, raw: Integers) -> bool:
        """Whether the values would lie in the stated range, if they were read in another way."""
        values = arrays.convert(part, raw, self.parameter.unit)
        return self.outside(values) + int(np.isnan(values).sum()) <= _STRAY * self.count

    @cached_property
    def misses_range(self) -> bool:
        return self.outside(self.values) > _STRAY * self.count

    def pieces(self, term_index: int = 0) -> list[Integers]:
        """The components of the samples, if all samples are made alike."""
        term = self.series._channel.terms[term_index]
        if len(set(term.shapes)) > 1:
            return []
        columns, widths = (
            list(zip(*term.reads, strict=True)),
            [width for width, _ in term.shapes[0]],
        )
        return [
            piece[self.good].astype(np.int64)
            for piece in self.series._samples.pieces(columns, widths)
        ]


Check = Callable[[Evidence], Iterator[Diagnostic]]


def _roughness(counts: Integers | Floats) -> float:
    return float(np.abs(np.diff(counts)).mean())


def odd_sample(e: Evidence) -> Iterator[Diagnostic]:
    samples = e.series._samples
    slots = samples.slots
    if slots < 3 or e.parameter.superframe or e.parameter.parts or e.count < 8 * slots:
        return
    table = np.full((int(samples.frame.max()) + 1, slots), np.nan)
    table[samples.frame[e.good], samples.slot[e.good]] = e.counts
    steps = np.abs(np.diff(table.ravel(), prepend=np.nan)).reshape(table.shape)
    drifts = np.abs(np.diff(table, axis=0))
    if np.isnan(steps).all(axis=0).any() or np.isnan(drifts).all(axis=0).any():
        return
    before = np.nanmedian(steps, axis=0)
    apart = np.minimum(before, np.roll(before, -1))  # from the samples on both sides
    usual = float(np.sort(np.nanmedian(drifts, axis=0))[slots // 2])
    least = 6 * usual + (8 if e.is_analogue else 0.5)
    odd = np.flatnonzero((apart > least) & (apart > 0.5 * apart.max())).tolist()
    if odd:
        takes = [slot.takes[0].sample for slot in e.series._block.plan.timing.slots(e.parameter)]
        where = phrases.places(
            [takes[i].components[0] for i in odd], len(e.series._block.plan.geometry.subframes)
        )
        others = "one another" if len(odd) == slots else "the samples beside it"
        yield e.finding(
            codes.odd_sample,
            ("samples", e.parameter.samples.index(takes[odd[0]]), "components", 0),
            f"{where} typically {'differ' if len(odd) == slots else 'differs'} from {others} "
            f"by {counted(round(apart.max()), 'count')}, "
            f"while a whole frame brings a change of {number(usual)}.",
            "Check that location.",
        )


def swapped_parts(e: Evidence) -> Iterator[Diagnostic]:
    shape = e.term.shapes[0]
    pieces = (
        e.pieces()
        if 2 <= len(shape) <= 3 and not e.parameter.parts and not any(o for _, o in shape)
        else []
    )
    if not pieces or e.is_discrete:
        return
    options = []
    for order in list(permutations(range(len(shape))))[1:]:
        raw = arrays.joined(
            [pieces[i] for i in order], tuple(shape[i] for i in order), False
        ).astype(np.int64)
        rough = _roughness(arrays.counts(e.term.part, raw)) if e.count > 1 else 0
        options.append((not e.fits(e.term.part, raw), rough, order))
    misfit, rough, order = min(options)
    now = _roughness(e.counts) if e.count >= _ENOUGH else 0
    # Any order is smoother if it puts a busy part low, so a fine part must also be seen to carry.
    smoother = now > 8 * rough and now > 2**e.width / 256 and np.ptp(pieces[order[1]]) > 0
    unreadable = e.misses_range or np.isnan(e.values).mean() > 0.5
    if not misfit and (smoother or (unreadable and e.parameter.range and rough <= now + 1)):
        why = f"a step would average {number(rough, 3)} counts, not {number(now, 3)}"
        why = why if smoother else f"its {counted(e.count, 'sample')} would lie within its range"
        yield e.finding(
            codes.swapped_parts,
            ("samples", 0),
            f"its components seem swapped: in the order {listed(i + 1 for i in order)}, {why}.",
            "List components from least to most significant.",
        )


def sign_or_wrap(e: Evidence) -> Iterator[Diagnostic]:
    if not e.is_analogue or e.parameter.unwrap or e.count < _ENOUGH:
        return
    size, part = 2**e.width, e.term.part
    steps, wrapped = np.diff(e.counts), wraps(e.counts, e.width)
    rest = np.abs(steps + wrapped * size)
    leaps = np.abs(np.diff(e.values)) > np.ptp(_ends(e.values)) / 2  # pieces may undo a wrap
    clean = np.flatnonzero((wrapped != 0) & (rest < size / 8) & leaps)
    jumps = len(clean) if np.median(rest) < size / 32 else 0
    times = "once" if jumps == 1 else f"{jumps:,} times"
    other = part.model_copy(update={"signed": not part.signed})
    other_is_smooth = not wraps(arrays.counts(other, e.raw), e.width).any()
    mended = e.fits(other, e.raw) and (e.misses_range or not e.parameter.range or jumps > 1)
    by_nature = _is_cyclic(e, steps)
    if (
        other_is_smooth
        and mended
        and (e.misses_range or jumps > 1)
        and (e.misses_range or not by_nature)
    ):
        seen = (
            f"it wraps by its full scale {times}"
            if jumps
            else f"{e.share(e.outside(e.values))} lie outside its range"
        )
        values = arrays.convert(other, e.raw, e.parameter.unit)
        yield e.finding(
            codes.wrong_sign,
            ("signed",),
            f"{seen}; {'signed' if other.signed else 'unsigned'}, "
            f"it would run smoothly from {span(*_ends(values))}.",
            "Check the sign flag.",
        )
    elif jumps and not by_nature:
        at = int(clean[0])
        yield e.finding(
            codes.wrapping,
            ("samples", 0),
            f"it wraps {times}, first from {number(e.values[at])} to {number(e.values[at + 1])} "
            f"at {number(e.series.time[e.good][at + 1], 4)} s.",
            "Check the sign flag, and look for a coarse part; or give it unwrap: yes in YAML.",
        )


def _ends(values: Floats) -> tuple[float, float]:
    known = values[~np.isnan(values)]
    return (float(known.min()), float(known.max())) if len(known) else (0, 0)


def _is_cyclic(e: Evidence, steps: Integers) -> bool:
    """Angles of a full turn, clocks and counters."""
    low, high = extent(e.parameter) or (0, 0)
    if any(abs((high - low) / turn - 1) < 0.02 for turn in (360, 2 * np.pi)):
        return True
    moves = steps[steps != 0]
    usual = np.median(moves) if len(moves) else 0
    return e.width < 8 or bool(
        usual > 0 and (moves == usual).mean() > 0.9 and not e.parameter.conversions
    )


def bad_digits(e: Evidence) -> Iterator[Diagnostic]:
    bad = np.isnan(e.values)
    if e.is_bcd and bad.sum() > _STRAY * e.count:
        example = "" if e.parameter.parts else f", such as raw 0x{e.raw[bad][0]:X}"
        message = f"{e.share(int(bad.sum()))} have a BCD digit above 9{example}."
        yield e.finding(
            codes.bad_bcd_digit, ("conversions",), message, "Check its bits, and its BCD groups."
        )


def overlap(e: Evidence) -> Iterator[Diagnostic]:
    for index, term in enumerate(e.series._channel.terms):
        shape = term.shapes[0]
        pieces = e.pieces(index) if any(shared for _, shared in shape) else []
        for i in (i for i in range(1, len(pieces)) if shape[i][1]):
            shared, below = shape[i][1], arrays.joined(pieces[:i], shape[:i], False)
            top = below >> (sum(w - o for w, o in shape[:i]) - shared)
            differing = int((top != pieces[i] & (2**shared - 1)).sum())
            if differing > 0.2 * e.count + 1:
                root = ("parts", index) if e.parameter.parts else ()
                yield e.finding(
                    codes.overlap_disagrees,
                    (*root, "samples", 0, "components", i),
                    f"its overlap bits disagree in {e.share(differing)}.",
                    "The two components do not belong together as defined. Check their bits.",
                )


def outside_range(e: Evidence) -> Iterator[Diagnostic]:
    if e.parameter.range and e.misses_range:
        yield e.finding(
            codes.outside_range,
            ("range",),
            f"{e.share(e.outside(e.values))} lie outside its range of {span(*e.parameter.range)}; "
            f"the recording has {span(*_ends(e.values))}.",
            "Check its location, its conversion and the range.",
        )


def unlabelled(e: Evidence) -> Iterator[Diagnostic]:
    if e.is_discrete and len(e.parameter.interpretations) + (e.width == 1) > 1:
        bare = e.values[(arrays.label_indexes(e.parameter, e.values) < 0) & ~np.isnan(e.values)]
        bare = bare[bare != 0] if e.width > 1 else bare  # in a field of modes, 0 is none of them
        if len(bare):
            message = (
                f"{e.share(len(bare))} have a code with no label: "
                f"{listed(map(number, np.unique(bare)), most=5)}."
            )
            yield e.finding(
                codes.unlabelled_code,
                ("interpretations",),
                message,
                "Add the labels, or check its bits.",
            )


def constant(e: Evidence) -> Iterator[Diagnostic]:
    if (
        e.is_analogue
        and e.count >= 2 * _ENOUGH
        and not e.parameter.superframe
        and e.parameter.unit
        and np.ptp(e.raw) == 0
    ):
        message = (
            f"it stays at {number(e.values[0])} {e.parameter.unit} in all {e.count:,} samples."
        )
        yield e.finding(
            codes.constant_value,
            (),
            message,
            "If it should have moved, check its location and its sensor.",
        )


CAUSES: list[Check] = [odd_sample, swapped_parts, sign_or_wrap, bad_digits]
"""The first of these that speaks explains the others' symptoms."""

ALWAYS: list[Check] = [overlap, outside_range, unlabelled, constant]


def symptoms(series: Series) -> list[Diagnostic]:
    if series.parameter.text or not series.converted or not series._good().any():
        return []
    evidence = Evidence(series)
    cause = next(filter(None, (list(check(evidence)) for check in CAUSES)), [])
    return cause + [found for check in ALWAYS for found in check(evidence)]
