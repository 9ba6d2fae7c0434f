"""What the samples of one parameter say against its definition: D003 to D011, and D015."""

from collections.abc import Iterator

from frcs.analysis.sample_statistics import SampleStatistics, ends, roughness
from frcs.decoder import arrays
from frcs.decoder.fit import is_beyond_carries
from frcs.diagnostics import Diagnostic, Rule
from frcs.lint.rules import symptoms as rules
from frcs.model.origin import ItemPath
from frcs.semantics import phrases
from frcs.semantics.quantities import is_low_part, of_parameter
from frcs.wording import counted, listed, number, span

MIN_SAMPLES = 16
"""For any statement about smoothness."""
MIN_CONSTANT_SAMPLES = 32
ODD_FACTOR, NOISE_COUNTS = 6, 8
"""A sound sample is nearer to its neighbours than so many frames' change, plus noise."""
SMOOTHER_FACTOR, MIN_ROUGHNESS = 8, 1 / 256
"""Swapped components take steps of over this share of the full scale, and many times too large."""


def check_samples(s: SampleStatistics) -> list[Diagnostic]:
    """The first cause that is found explains what the others would find, so it stands alone."""
    causes = _odd_sample, _swapped_parts, _wrong_sign, _wrapping, _missing_bit, _bad_bcd_digit
    cause = next((found for check in causes if (found := check(s))), None)
    others = *_overlap_disagrees(s), _outside_range(s), _unlabelled_code(s), _constant_value(s)
    return [found for found in (cause, *others) if found]


def is_misread(s: SampleStatistics) -> bool:
    """Whether a sample location, or the order of components, is wrong throughout."""
    return bool(_odd_sample(s) or _swapped_parts(s))


def _finding(
    rule: Rule, s: SampleStatistics, path: ItemPath, message: str, hint: str
) -> Diagnostic:
    return rule.at(s.parameter.place(*path), message, hint, parameter=s.parameter.name)


def _share(s: SampleStatistics, count: int) -> str:
    return f"{count:,} of {counted(s.count, 'sample')} ({count / s.count:.0%})"


def _times(count: int) -> str:
    return "once" if count == 1 else f"{count:,} times"


def _leaps(s: SampleStatistics, at: list[int]) -> str:
    before, after, time = s.values[at[0]], s.values[at[0] + 1], s.times[at[0] + 1]
    return (
        f"{_times(len(at))}, first from {number(before)} to {number(after)} at {number(time, 4)} s"
    )


def _odd_sample(s: SampleStatistics) -> Diagnostic | None:
    if (distances := s.slot_distances()) is None:
        return None
    (apart, usual), timing = distances, s.series.block.plan.timing
    least = max(ODD_FACTOR * usual + (NOISE_COUNTS if s.is_analogue else 0.5), max(apart) / 2)
    slots = zip(timing.slots(s.parameter), apart, strict=True)
    if not (odd := [slot.part_samples[0].sample for slot, distance in slots if distance > least]):
        return None
    where = phrases.places([sample.components[0] for sample in odd], len(timing.records))
    all_odd = len(odd) == len(apart)
    how = "differ from one another" if all_odd else "differs from the samples beside it"
    message = (
        f"{where} typically {how} by {counted(round(max(apart)), 'count')}, "
        f"while a whole frame brings a change of {number(usual)}."
    )
    path = "samples", s.parameter.samples.index(odd[0]), "components", 0
    return _finding(rules.odd_sample, s, path, message, "Check that location.")


def _swapped_parts(s: SampleStatistics) -> Diagnostic | None:
    if s.is_discrete or (other := s.best_other_order()) is None or other.misses_range:
        return None
    now = roughness(s.counts) if s.count >= MIN_SAMPLES else 0
    is_unreadable = s.parameter.range and (s.misses_range or s.missing.mean() > 0.5)
    # Any order is smoother if it puts a busy part low, so a fine part must also be seen to carry.
    if now > max(SMOOTHER_FACTOR * other.roughness, MIN_ROUGHNESS * 2**s.width) and other.carries:
        why = f"a step would average {number(other.roughness, 3)} counts, not {number(now, 3)}"
    elif is_unreadable and other.roughness <= now + 1:
        why = f"its {counted(s.count, 'sample')} would lie within its range"
    else:
        return None
    order = listed(i + 1 for i in other.order)
    message = f"its components seem swapped: in the order {order}, {why}."
    hint = "List components from least to most significant."
    return _finding(rules.swapped_parts, s, ("samples", 0), message, hint)


def _must_not_wrap(s: SampleStatistics) -> bool:
    p = s.parameter
    return s.is_analogue and not p.unwrap and s.count >= MIN_SAMPLES and not is_low_part(p)


def _goes_round(s: SampleStatistics) -> bool:
    """The bits of a roll or a pitch may span a turn too, but its values keep to both sides of 0."""
    found = of_parameter(s.parameter)
    return s.is_cyclic and not (found and found.quantity.name in ("roll", "pitch", "latitude"))


def _wrong_sign(s: SampleStatistics) -> Diagnostic | None:
    is_off = _must_not_wrap(s) and (s.misses_range or (len(s.wraps) > 1 and not _goes_round(s)))
    if not is_off or not (other := s.ends_with_other_sign()):
        return None
    seen = f"{_share(s, s.outside(s.values))} lie outside its range"
    seen = f"it wraps by its full scale {_times(len(s.wraps))}" if s.wraps else seen
    flag = "unsigned" if s.parameter.signed else "signed"
    message = f"{seen}; {flag}, it would run smoothly from {span(*other)}."
    return _finding(rules.wrong_sign, s, ("signed",), message, "Check the sign flag.")


def _wrapping(s: SampleStatistics) -> Diagnostic | None:
    if not _must_not_wrap(s) or not s.wraps or s.is_cyclic:
        return None
    hint = "Check the sign flag, and look for a coarse part; or give it unwrap: yes in YAML."
    return _finding(rules.wrapping, s, ("samples", 0), f"it wraps {_leaps(s, s.wraps)}.", hint)


def _missing_bit(s: SampleStatistics) -> Diagnostic | None:
    if not _must_not_wrap(s) or not (found := s.lost_carries()):
        return None
    bits, at = found
    message = (
        f"it leaps by {2**bits:,} counts {_leaps(s, at)}, so bit {bits + 1} of its value seems to "
        "be missing."
    )
    hint = "Check its bits. They may be shifted by one."
    return _finding(rules.missing_bit, s, ("samples", 0), message, hint)


def _bad_bcd_digit(s: SampleStatistics) -> Diagnostic | None:
    if not s.is_bcd or not s.is_many(bad := int(s.missing.sum())):
        return None
    example = "" if s.parameter.parts else f", such as raw 0x{s.raw[s.missing][0]:X}"
    message = f"{_share(s, bad)} have a BCD digit above 9{example}."
    hint = "Check its bits, and its BCD groups."
    return _finding(rules.bad_bcd_digit, s, ("conversions",), message, hint)


def _overlap_disagrees(s: SampleStatistics) -> Iterator[Diagnostic]:
    for index, part_plan in enumerate(s.series.channel.part_plans):
        root = ("parts", index) if s.parameter.parts else ()
        for component, differs in s.series.samples.disagreements(part_plan):
            if is_beyond_carries(count := int(differs[s.good].sum()), s.count):
                path = *root, "samples", 0, "components", component
                message = f"its overlap bits disagree in {_share(s, count)}."
                hint = "The two components do not belong together as defined. Check their bits."
                yield _finding(rules.overlap_disagrees, s, path, message, hint)


def _outside_range(s: SampleStatistics) -> Diagnostic | None:
    if not s.parameter.range or not s.misses_range:
        return None
    message = (
        f"{_share(s, s.outside(s.values))} lie outside its range of {span(*s.parameter.range)}; "
        f"the recording has {span(*ends(s.values))}."
    )
    hint = "Check its location, its conversion and the range."
    return _finding(rules.outside_range, s, ("range",), message, hint)


def _unlabelled_code(s: SampleStatistics) -> Diagnostic | None:
    if not s.is_discrete or len(s.parameter.interpretations) + (s.width == 1) < 2:
        return None
    bare = s.values[(arrays.label_indexes(s.parameter, s.values) < 0) & ~s.missing]
    bare = bare[bare != 0] if s.width > 1 else bare  # in a field of modes, 0 is none of them
    if not len(bare):
        return None
    codes = listed(map(number, sorted(set(bare.tolist()))), most=5)
    message = f"{_share(s, len(bare))} have a code with no label: {codes}."
    hint = "Add the labels, or check its bits."
    return _finding(rules.unlabelled_code, s, ("interpretations",), message, hint)


def _constant_value(s: SampleStatistics) -> Diagnostic | None:
    p = s.parameter
    is_measured = s.is_analogue and p.unit and not p.superframe
    if not is_measured or s.count < MIN_CONSTANT_SAMPLES or s.raw.min() < s.raw.max():
        return None
    message = f"it stays at {number(s.values[0])} {p.unit} in all {s.count:,} samples."
    hint = "If it should have moved, check its location and its sensor."
    return _finding(rules.constant_value, s, (), message, hint)
