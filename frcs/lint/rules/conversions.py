"""Conversions and their steps (section 2.3.3 B and C)."""

import math
from collections.abc import Iterator
from itertools import pairwise

from frcs.lint.rules.base import ERROR, WARNING, Context, Finding, Findings, Item, Term, item, rule
from frcs.model import Bcd, Description, Parameter, Polynomial, Synchro, Table
from frcs.model.conversion import Step
from frcs.semantics.timing import weight
from frcs.semantics.units import UNITS, is_degrees, unit_of
from frcs.wording import counted, number, quoted, span

_MOST_RADIANS = 4 * math.pi
"""Two turns. A synchro gives one at most, so a larger angle is in degrees."""

_MOST_TURNS = 4
"""A range or an offset of more turns than this was meant for degrees, which are 57 times more."""


def _raw_range_faults(where: Item, raw_range: tuple[int, int], width: int) -> Findings:
    low, high = raw_range
    if low > high:
        message = f"the raw range {low} to {high} runs from high to low."
        yield Finding(where, message, "Give the low value first.")
    elif width and high.bit_length() > width:
        message = f"the raw range ends at {high}, beyond what {counted(width, 'bit')} can hold."
        yield Finding(where, message, f"Raw values are unsigned, from 0 to {2**width - 1}.")


@rule("S501", ERROR, "2.3.3 B.1, 3 (raw_range)", blocks_decoding=True)
def raw_range(context: Context) -> Findings:
    """A conversion's raw range must run from low to high, within the bits of the sample.

    Fails:

        - {name: Flap, unit: deg, part: {word: 2, pieces: [{raw: [0, 4096], gain: 0.01}]}}

    Passes:

        - {name: Flap, unit: deg, part: {word: 2, pieces: [{raw: [0, 4095], gain: 0.01}]}}
    """
    for term in context.terms:
        for i, conversion in enumerate(term.part.conversions):
            if conversion.raw_range:
                where = term.item.at("conversions", i, "raw_range")
                yield from _raw_range_faults(where, conversion.raw_range, term.width)


def _neighbours(term: Term) -> Iterator[tuple[Item, float, float, Item, float]]:
    """Each raw range but the lowest, with the one that reaches furthest of those below it."""
    ranges = [conversion.raw_range or (0, math.inf) for conversion in term.part.conversions]
    furthest = None
    for low, high, i in sorted(
        (low, high, i) for i, (low, high) in enumerate(ranges) if low <= high
    ):
        where = term.item.at("conversions", i, "raw_range")
        if furthest:
            yield where, low, high, *furthest
        if not furthest or high > furthest[1]:
            furthest = (where, high)


@rule("S502", ERROR, "2.3.3 B.1, 3 (Conversions)", blocks_decoding=True)
def overlapping_raw_ranges(context: Context) -> Findings:
    """The raw ranges of a parameter's conversions must not overlap.

    Fails:

        - name: Flap
          unit: deg
          part:
            word: 2
            pieces: [{raw: [0, 2048], gain: 0.01}, {raw: [2048, 4095], gain: 0.02}]

    Passes:

        - name: Flap
          unit: deg
          part:
            word: 2
            pieces: [{raw: [0, 2047], gain: 0.01}, {raw: [2048, 4095], gain: 0.02}]
    """
    for term in context.terms:
        if len(term.part.conversions) > 1:
            for where, low, high, other, reach in _neighbours(term):
                if low <= reach:
                    end = min(high, reach)
                    shared = "every raw value" if end == math.inf else f"raw {span(low, end)}"
                    first, second = sorted((where, other), key=lambda item: item.path)
                    yield Finding(
                        second,
                        f"two conversions apply to {shared}.",
                        "Ranges include both their ends.",
                        first.noted("the other conversion"),
                    )


@rule("L201", WARNING, doubts=True)
def raw_range_gap(context: Context) -> Findings:
    """Raw values between two conversions have none, and would decode as missing.

    So would those of a conversion whose table lies wholly outside its raw range.

    Fails:

        - name: Flap
          unit: deg
          part:
            word: 2
            pieces: [{raw: [0, 2046], gain: 0.01}, {raw: [2048, 4095], gain: 0.02}]

    Passes:

        - name: Flap
          unit: deg
          part:
            word: 2
            pieces: [{raw: [0, 2047], gain: 0.01}, {raw: [2048, 4095], gain: 0.02}]
    """
    for term in context.terms:
        if len(term.part.conversions) > 1:
            for where, low, _, other, reach in _neighbours(term):
                # In two's complement the middle of the raw values is the two ends of the scale.
                ends = term.part.signed and reach < 2 ** (term.width - 1) <= low
                if low > reach + 1 and not ends:
                    yield Finding(
                        where,
                        f"no conversion applies to raw {span(reach + 1, low - 1)}.",
                        "Close the gap, unless those values mean that there is no data.",
                        other.noted("the range below"),
                    )
        for i, conversion in enumerate(term.part.conversions):
            if type(table := conversion.steps[0]) is Table and conversion.raw_range:
                (low, high), inputs = conversion.raw_range, [x for x, _ in table.points]
                outside = max(inputs) < low or min(inputs) > high
                if outside and low <= high and not term.part.signed:
                    yield Finding(
                        term.item.at("conversions", i, "steps", 0),
                        f"this table runs from {span(min(inputs), max(inputs))}, "
                        f"and applies to none of raw {span(low, high)}.",
                        "A table takes the whole raw value, not its distance into the range.",
                    )


@rule("S503", ERROR, "2.3.3 B.2 b", blocks_decoding=True)
def ambiguous_table(context: Context) -> Findings:
    """A table must not give two outputs for one input.

    Fails:

        - {name: Flap, unit: deg, part: {word: 2, table: [[0, 0], [0, 5], [4095, 40]]}}

    Passes:

        - {name: Flap, unit: deg, part: {word: 2, table: [[0, 0], [100, 5], [4095, 40]]}}
    """
    for term, i, j, step in context.steps:
        if type(step) is Table:
            where = term.item.at("conversions", i, "steps", j, "points")
            first: dict[float, int] = {}
            for k, (x, y) in enumerate(step.points):
                if (other := step.points[first.setdefault(x, k)][1]) != y:
                    message = (
                        f"the table gives both {number(other)} and {number(y)} for {number(x)}."
                    )
                    related = where.at(first[x]).noted("the other pair")
                    yield Finding(where.at(k), message, "Keep one of the two pairs.", related)


@rule("L202", WARNING, doubts=True)
def table_order(context: Context) -> Findings:
    """A table's inputs neither rise nor fall throughout, which points to a typing error.

    Fails:

        - {name: Flap, unit: deg, part: {word: 2, table: [[0, 0], [3000, 5], [2000, 40]]}}

    Passes:

        - {name: Flap, unit: deg, part: {word: 2, table: [[0, 0], [300, 5], [2000, 40]]}}
    """
    for term, i, j, step in context.steps:
        if type(step) is Table:
            inputs = [x for x, _ in step.points]
            direction = 1 if inputs[-1] >= inputs[0] else -1
            wrong = [k for k, (a, b) in enumerate(pairwise(inputs), 1) if (b - a) * direction < 0]
            for k in wrong[:1]:
                yield Finding(
                    term.item.at("conversions", i, "steps", j, "points", k),
                    f"the table is out of order: {number(inputs[k])} follows "
                    f"{number(inputs[k - 1])}.",
                    "Each pair is input, then output. The decoder sorts them by input.",
                )


@rule("L203", WARNING, doubts=True)
def bcd_groups(context: Context) -> Findings:
    """BCD groups do not add up to the bits of the sample.

    Groups are laid from the low end: surplus groups are cut short, and a value with a bit set
    above the last group is missing.

    Fails:

        - {name: Day, part: {word: 2, msb: 6, bcd: 44}}

    Passes:

        - {name: Day, part: {word: 2, msb: 6, bcd: 24}}
    """
    for term, i, j, step in context.steps:
        if type(step) is Bcd and step.groups and term.width and j == 0:
            total = sum(step.groups)
            if total not in (term.width, term.width - term.part.signed):
                yield Finding(
                    term.item.at("conversions", i, "steps", j, "groups"),
                    f"BCD {''.join(map(str, step.groups))} takes {counted(total, 'bit')}, "
                    f"but a sample has {term.width}.",
                    "List the bits of each digit, most significant first.",
                    term.item.at("samples", 0, "components").noted("the sample"),
                )


@rule("L204", WARNING, doubts=True)
def radians_as_degrees(context: Context) -> Findings:
    """A Teledyne synchro gives radians, but what follows it plainly expects degrees.

    As the last step it gives degrees if the unit names them, as `deg` and `°M` do; a unit that
    names no angle leaves that in doubt. A Fairchild synchro gives degrees, and is reported if they
    are multiplied as radians would be: by 57.3, within 0.1%.

    Degrees are plainly expected by a table or a range that passes 4π, and by a straight line into
    degrees whose gain is ±1, or whose offset or range is more than 4 turns of the synchro.

    Fails:

        - name: Rudder
          unit: deg
          part: {word: 2, synchro: teledyne, table: [[0, -30], [360, 30]]}

    Passes:

        - name: Rudder
          unit: deg
          part: {word: 2, synchro: teledyne, table: [[0, -30], [6.283185, 30]]}
    """
    for term, i, j, step in context.steps:
        if type(step) is not Synchro:
            continue
        where = term.item.at("conversions", i, "steps")
        later = term.part.conversions[i].steps[j + 1 :]
        if step.equation == "teledyne":
            if sign := _expects_degrees(later, term.parameter):
                yield Finding(
                    where.at(j + bool(later)),
                    f"a Teledyne synchro gives radians, but {sign}.",
                    context.hint(
                        "For degrees, multiply by 180/π." if later else "Make the unit deg or rad.",
                        frcs="The step is POLYNOMIAL:0 57.29577951308232" * bool(later),
                        yaml="Under steps, that is {gain: 57.29577951308232}" * bool(later),
                    ),
                )
        elif (
            later
            and type(factor := later[0]) is Polynomial
            and math.isclose(abs(factor.coefficients[-1]), math.degrees(1), rel_tol=1e-3)
        ):
            message = "a Fairchild synchro gives degrees, but this step expects radians."
            yield Finding(where.at(j + 1), message, "Remove the factor of 57.3.")


def _expects_degrees(steps: list[Step], parameter: Parameter) -> str | None:
    """What shows that these steps, or else the unit, expect degrees."""
    match steps:
        case [Table(points=points), *_] if max(abs(x) for x, _ in points) > _MOST_RADIANS:
            return f"the table after it runs to {number(max(abs(x) for x, _ in points))}"
        case [Polynomial(coefficients=[bias, gain])] if is_degrees(parameter.unit):
            low, high = parameter.range or (0, 0)
            turn = abs(gain) * 2 * math.pi
            if abs(gain) == 1 or max(high - low, abs(bias)) > _MOST_TURNS * turn:
                return f"the polynomial after it makes a full turn only {number(turn, 3)} degrees"
        case [] if unit_of(parameter.unit) not in (UNITS["deg"], UNITS["rad"]):
            return f"the unit, {quoted(parameter.unit)}, names neither those nor degrees"
        case [] if not is_degrees(parameter.unit) and max(parameter.range or [0]) > _MOST_RADIANS:
            return f"the range runs to {number(max(parameter.range or [0]))}"
    return None


@rule("S504", ERROR, "2.3.3 C, 3 (raw_range)")
def conversion_accuracy(context: Context) -> Findings:
    """A conversion accuracy is a correlation coefficient, or errors over valid raw ranges.

    A coefficient lies between -1 and 1.

    Fails:

        - {name: Pitch, conversion_accuracy: 99.5, part: {word: 2}}

    Passes:

        - {name: Pitch, conversion_accuracy: 0.995, part: {word: 2}}
    """
    for parameter in context.parameters:
        stated = parameter.conversion_accuracy
        if isinstance(stated, list):
            for i, row in enumerate(stated):
                where = item(parameter, "conversion_accuracy", i, "raw_range")
                yield from _raw_range_faults(where, row.raw_range, parameter.width)
        elif stated and abs(stated) > 1:
            yield Finding(
                item(parameter, "conversion_accuracy"),
                f"{number(stated)} cannot be a correlation coefficient.",
                "Give a number from -1 to 1, or a table of raw ranges and errors.",
            )


@rule("S505", ERROR, "2.3.3 B.2 d")
def empty_description(context: Context) -> Findings:
    """A conversion that is given in words must have some.

    Fails:

        - {name: Altitude, part: {word: 2, described: ''}}

    Passes:

        - {name: Altitude, part: {word: 2, described: See the calibration of 2024}}
    """
    for term, i, j, step in context.steps:
        if type(step) is Description and not step.text.strip():
            yield Finding(
                term.item.at("conversions", i, "steps", j),
                "the description of its conversion is empty.",
                "Say how raw counts become engineering units.",
            )


@rule("L210", WARNING, doubts=True)
def idle_repair(context: Context) -> Findings:
    """A repair is asked for where it can do nothing.

    `sync` belongs on the coarse part of a sum. Text and described conversions are not repaired.

    Fails:

        - {name: Distance, unit: m, part: [{word: 2, sync: yes}, {word: 3, gain: 4096}]}

    Passes:

        - {name: Distance, unit: m, part: [{word: 2}, {word: 3, gain: 4096, sync: yes}]}
    """
    for term in context.terms:
        p, part = term.parameter, term.part
        if not (part.sync or part.unwrap or p.unwrap):
            continue
        if p.text or part.described:
            message = "sync and unwrap do nothing for text, or for a conversion in words."
            yield Finding(term.item.at("sync" if part.sync else "unwrap"), message, "Remove it.")
        elif part.sync and part is min(p.terms, key=weight):
            hint = "Put it on the coarse part of a sum. Joined components use overlap bits."
            yield Finding(term.item.at("sync"), "sync does nothing here: no part is finer.", hint)
