"""What the samples of one parameter say against its definition. `Evidence` does the measuring.

Each rule weighs an alternative: it speaks only if the data would be far smoother, or would fit
the stated range, with the other sign, another order of parts, or one location left out. Of the
`CAUSES`, the first that speaks explains what the others would find, and they are not asked.
"""

from typing import TYPE_CHECKING

from frcs.lint.rules.base import CAUSES, INFO, SYMPTOMS, WARNING, Finding, Findings, item, rule_in
from frcs.semantics import phrases
from frcs.semantics.quantities import is_low_part
from frcs.wording import counted, listed, number, span

if TYPE_CHECKING:
    from frcs.analysis.evidence import Evidence

_ENOUGH = 16
"""Samples, for any statement about smoothness."""


@rule_in(CAUSES, "D007", WARNING)
def odd_sample(e: "Evidence") -> Findings:
    """One sample location disagrees with the parameter's others, so its word is likely wrong."""
    if (spread := e.spread()) is None:
        return
    apart, usual = spread
    least = max(6 * usual + (8 if e.is_analogue else 0.5), 0.5 * max(apart))
    if odd := [slot for slot, distance in enumerate(apart) if distance > least]:
        samples = [slot.takes[0].sample for slot in e.timing.slots(e.parameter)]
        where = phrases.places([samples[i].components[0] for i in odd], len(e.timing.records))
        all_odd = len(odd) == len(apart)
        how = "differ from one another" if all_odd else "differs from the samples beside it"
        yield Finding(
            item(
                e.parameter, "samples", e.parameter.samples.index(samples[odd[0]]), "components", 0
            ),
            f"{where} typically {how} by {counted(round(max(apart)), 'count')}, "
            f"while a whole frame brings a change of {number(usual)}.",
            "Check that location.",
        )


@rule_in(CAUSES, "D005", WARNING)
def swapped_parts(e: "Evidence") -> Findings:
    """Values are far smoother with the components in another order.

    Components run from least to most significant.
    """
    if e.is_discrete or (other := e.best_other_order()) is None or other.misfit:
        return
    now = e.roughness if e.count >= _ENOUGH else 0
    # Any order is smoother if it puts a busy part low, so a fine part must also be seen to carry.
    smoother = now > 8 * other.roughness and now > 2**e.width / 256 and other.carries
    unreadable = e.misses_range or e.missing.mean() > 0.5
    if smoother or (unreadable and e.parameter.range and other.roughness <= now + 1):
        why = f"a step would average {number(other.roughness, 3)} counts, not {number(now, 3)}"
        why = why if smoother else f"its {counted(e.count, 'sample')} would lie within its range"
        order = listed(i + 1 for i in other.order)
        yield Finding(
            item(e.parameter, "samples", 0),
            f"its components seem swapped: in the order {order}, {why}.",
            "List components from least to most significant.",
        )


def _may_wrap(e: "Evidence") -> bool:
    p = e.parameter
    return e.is_analogue and not p.unwrap and e.count >= _ENOUGH and not is_low_part(p)


def _times(count: int) -> str:
    return "once" if count == 1 else f"{count:,} times"


@rule_in(CAUSES, "D004", WARNING)
def wrong_sign(e: "Evidence") -> Findings:
    """Values jump by their full scale, and would be smooth with the other sign flag."""
    if not _may_wrap(e) or not (e.misses_range or (len(e.wraps) > 1 and not e.is_cyclic)):
        return
    if ends := e.ends_with_other_sign():
        seen = f"{e.share(e.outside(e.values))} lie outside its range"
        seen = f"it wraps by its full scale {_times(len(e.wraps))}" if e.wraps else seen
        yield Finding(
            item(e.parameter, "signed"),
            f"{seen}; {'unsigned' if e.parameter.signed else 'signed'}, "
            f"it would run smoothly from {span(*ends)}.",
            "Check the sign flag.",
        )


@rule_in(CAUSES, "D006", WARNING)
def wrapping(e: "Evidence") -> Findings:
    """Values leave one end of their bits and come back in at the other.

    Angles, clocks, counters and what is named as a fine part wrap by nature, and are passed over.
    For others, find the coarse part, or give the parameter `unwrap: yes` in YAML.
    """
    if _may_wrap(e) and e.wraps and not e.is_cyclic:
        at = e.wraps[0]
        yield Finding(
            item(e.parameter, "samples", 0),
            f"it wraps {_times(len(e.wraps))}, first from {number(e.values[at])} to "
            f"{number(e.values[at + 1])} at {number(e.times[at + 1], 4)} s.",
            "Check the sign flag, and look for a coarse part; or give it unwrap: yes in YAML.",
        )


@rule_in(CAUSES, "D015", WARNING)
def missing_bit(e: "Evidence") -> Findings:
    """Smooth values leap by a power of two, again and again, where they should carry.

    The bit that should take the carry is not among the parameter's own.
    """
    if _may_wrap(e) and (found := e.lost_carries()):
        bit, at = found
        yield Finding(
            item(e.parameter, "samples", 0),
            f"it leaps by {2**bit:,} counts {_times(len(at))}, first from "
            f"{number(e.values[at[0]])} to {number(e.values[at[0] + 1])} at "
            f"{number(e.times[at[0] + 1], 4)} s, so bit {bit + 1} of its value seems to "
            "be missing.",
            "Check its bits. They may be shifted by one.",
        )


@rule_in(CAUSES, "D009", WARNING)
def bad_bcd_digit(e: "Evidence") -> Findings:
    """BCD digits above 9 are recorded, so the groups or the location are likely wrong."""
    if e.is_bcd and e.is_many(bad := int(e.missing.sum())):
        example = "" if e.parameter.parts else f", such as raw 0x{e.raw[e.missing][0]:X}"
        yield Finding(
            item(e.parameter, "conversions"),
            f"{e.share(bad)} have a BCD digit above 9{example}.",
            "Check its bits, and its BCD groups.",
        )


@rule_in(SYMPTOMS, "D008", WARNING)
def overlap_disagrees(e: "Evidence") -> Findings:
    """Overlap bits differ between the two components far more often than a carry explains."""
    for part, component, differing in e.bad_overlaps():
        root = ("parts", part) if e.parameter.parts else ()
        yield Finding(
            item(e.parameter, *root, "samples", 0, "components", component),
            f"its overlap bits disagree in {e.share(differing)}.",
            "The two components do not belong together as defined. Check their bits.",
        )


@rule_in(SYMPTOMS, "D003", WARNING)
def outside_range(e: "Evidence") -> Findings:
    """Recorded values lie outside the stated range, by more than one count and 1% of it.

    A few stray samples, under 2%, are passed over.
    """
    if e.parameter.range and e.misses_range:
        yield Finding(
            item(e.parameter, "range"),
            f"{e.share(e.outside(e.values))} lie outside its range of {span(*e.parameter.range)}; "
            f"the recording has {span(*e.ends)}.",
            "Check its location, its conversion and the range.",
        )


@rule_in(SYMPTOMS, "D010", WARNING)
def unlabelled_code(e: "Evidence") -> Findings:
    """A discrete takes codes that have no interpretation."""
    if e.is_discrete and len(e.parameter.interpretations) + (e.width == 1) > 1:
        bare = e.unlabelled()
        bare = bare[bare != 0] if e.width > 1 else bare  # in a field of modes, 0 is none of them
        if len(bare):
            yield Finding(
                item(e.parameter, "interpretations"),
                f"{e.share(len(bare))} have a code with no label: "
                f"{listed(map(number, sorted(set(bare.tolist()))), most=5)}.",
                "Add the labels, or check its bits.",
            )


@rule_in(SYMPTOMS, "D011", INFO)
def constant_value(e: "Evidence") -> Findings:
    """Analogue values never change. That may be the flight, or a dead sensor or a wrong word.

    They are listed in one remark.
    """
    p = e.parameter
    measured = e.is_analogue and p.unit and not p.superframe
    if measured and e.count >= 2 * _ENOUGH and e.raw.min() == e.raw.max():
        yield Finding(
            item(p),
            f"it stays at {number(e.values[0])} {p.unit} in all {e.count:,} samples.",
            "If it should have moved, check its location and its sensor.",
        )
