"""Units and interpretations (section 2.3.3 D and E)."""

import math
from collections.abc import Iterator, Sequence

from frcs.lint.rules.base import ERROR, WARNING, Context, Finding, Findings, Item, item, rule
from frcs.model import Interval, Parameter, Polynomial, Synchro, Table
from frcs.semantics.formulas import convert, within
from frcs.semantics.quantities import NONE, quantities
from frcs.semantics.ranges import Search, can_search, extent
from frcs.wording import listed, number, quoted, span, suggestion


def is_empty(interval: Interval, parameter: Parameter) -> bool:
    low, high = interval.ends(parameter.range)
    return low > high or (low == high and not (interval.low_included and interval.high_included))


def overlaps(intervals: Sequence[Interval], parameter: Parameter) -> Iterator[tuple[int, int]]:
    """Pairs of indexes, in order, of intervals that share a value."""
    spans = []
    for i, interval in enumerate(intervals):
        if not is_empty(interval, parameter):
            low, high = interval.ends(parameter.range)
            spans.append(((low, not interval.low_included), (high, interval.high_included), i))
    reach, holder = (-math.inf, False), None
    for start, end, i in sorted(spans):
        if holder is not None and start < reach:
            yield min(holder, i), max(holder, i)
        if holder is None or end > reach:
            reach, holder = end, i


@rule("S511", ERROR, "2.3.3 E, 3 (Interpretation)", blocks_decoding=True)
def overlapping_interpretations(context: Context) -> Findings:
    """The ranges of a parameter's interpretations must not overlap.

    Fails:

        - {name: Fuel, labels: {'[0 100]': Low, '[100 MAX]': Normal}, part: {word: 2}}

    Passes:

        - {name: Fuel, labels: {'[0 100)': Low, '[100 MAX]': Normal}, part: {word: 2}}
    """
    for parameter in context.parameters:
        if len(table := parameter.interpretations) > 1:
            for i, j in overlaps([row.interval for row in table], parameter):
                yield Finding(
                    item(parameter, "interpretations", j, "interval"),
                    f"the ranges of {quoted(table[i].text)} and {quoted(table[j].text)} overlap.",
                    "A square bracket includes its end; a round one leaves it out.",
                    item(parameter, "interpretations", i, "interval").noted("the other range"),
                )


@rule("S512", ERROR, "3 (Real_Range)")
def empty_range(context: Context) -> Findings:
    """The range of an interpretation or an accuracy must run from low to high and hold a value.

    Fails:

        - {name: Fuel, labels: {'[100 0]': Low}, part: {word: 2}}

    Passes:

        - {name: Fuel, labels: {'[0 100]': Low}, part: {word: 2}}
    """
    for parameter in context.parameters:
        tables: list[tuple[Item, list[Interval]]] = []
        if rows := parameter.interpretations:
            tables.append((item(parameter, "interpretations"), [row.interval for row in rows]))
        if bands := parameter.accuracy and parameter.accuracy.bands:
            tables.append((item(parameter, "accuracy", "bands"), [row.interval for row in bands]))
        for where, intervals in tables:
            for i, interval in enumerate(intervals):
                if is_empty(interval, parameter):
                    hint = "Give the low end first. A single value needs square brackets."
                    message = f"the range {interval} holds no value."
                    yield Finding(where.at(i, "interval"), message, hint)


@rule("S513", WARNING, "2.3.3 E")
def sign_convention(context: Context) -> Findings:
    """A signed parameter should say what its positive and negative values mean.

    Fails:

        - {name: Pitch, part: {word: 2, sign: yes}}

    Passes:

        - name: Pitch
          labels: {'[MIN 0)': Nose down, '(0 MAX]': Nose up}
          part: {word: 2, sign: yes}
    """
    for term in context.terms:
        if not term.part.signed:
            continue
        p = term.parameter
        ends = [row.interval.ends(p.range) for row in p.interpretations]
        least, most = p.range or (-1, 1)
        silent = ["negative"] * (least < 0 and not any(low < 0 for low, _ in ends))
        silent += ["positive"] * (most > 0 and not any(high > 0 for _, high in ends))
        if silent or not ends:
            lack = f"does not say what {listed(silent, 'or')} values mean"
            yield Finding(
                term.item.at("signed"),
                f"it is signed, but {lack if ends else 'has no sign convention'}.",
                context.hint(
                    "Give both directions a meaning.",
                    frcs='For example: [MIN 0) "Nose down" (0 MAX] "Nose up"',
                    yaml="For example, labels: {'[MIN 0)': Nose down, '(0 MAX]': Nose up}",
                ),
            )


@rule("S514", WARNING, "2.3.3 E")
def undescribed_state(context: Context) -> Findings:
    """A one-bit discrete should say what both of its states mean.

    Fails:

        - {name: Gear, labels: {1: DOWN}, part: {word: 2, msb: 1}}

    Passes:

        - {name: Gear, labels: {0: UP, 1: DOWN}, part: {word: 2, msb: 1}}
    """
    for p in context.sound:
        if p.width == 1 and can_search(p) and not p.record_identifier and not p.signed:
            values = [convert(p, raw) for raw in (0, 1)]
            intervals = [row.interval for row in p.interpretations]
            if bare := [v for v in values if not any(within(i, v, p.range) for i in intervals)]:
                yield Finding(
                    item(p, "interpretations"),
                    "this discrete has no interpretation for "
                    f"{listed(map(number, sorted(bare)), 'or')}.",
                    context.hint(
                        "Describe each state.",
                        frcs='For example: [0 0] "OFF" [1 1] "ON"',
                        yaml="For example, labels: {0: 'OFF', 1: 'ON'}",
                    ),
                )


@rule("S515", WARNING, "2.3.3 D")
def missing_units(context: Context) -> Findings:
    """A parameter that is scaled into engineering units should name them.

    Write "None" for a pure number.

    Fails:

        - {name: Airspeed, part: {word: 2, gain: 0.25}}

    Passes:

        - {name: Airspeed, unit: kt, part: {word: 2, gain: 0.25}}
    """
    for p in context.parameters:
        if p.unit.strip() or p.text or p.width == 1 or (p.interpretations and not p.signed):
            continue
        steps = [step for part in p.terms for c in part.conversions for step in c.steps]
        if any(isinstance(s, Polynomial | Table | Synchro) for s in steps) and p.linear != (1, 0):
            hint = 'Name the unit, or write "None" for a pure number.'
            yield Finding(item(p, "unit"), "it is scaled, but has no units.", hint)


@rule("L205", WARNING)
def unreachable_label(context: Context) -> Findings:
    """No raw value gives a value with this interpretation.

    Interpretations are looked up by the engineering value, after the conversion. Every raw value
    counts if the sample has up to 12 bits or its conversion is a straight line. Otherwise only an
    interpretation beyond the lowest or the highest value is found.

    Fails:

        - {name: Gear, labels: {0: UP, 1: DOWN, 2: MOVING}, part: {word: 2, msb: 1}}

    Passes:

        - {name: Gear, labels: {0: UP, 1: DOWN, 2: MOVING}, part: {word: 2, msb: 2}}
    """
    for p in context.sound:
        if not p.interpretations or any(part.unwrap for part in (p, *p.parts)):
            continue
        search, unreached, reach = Search(p) if can_search(p) else None, [], None
        for i, row in enumerate(p.interpretations):
            if is_empty(row.interval, p) or (
                search and search.raw_within(row.interval) is not None
            ):
                continue
            low, high = row.interval.ends(p.range)
            if (reach := reach or extent(p)) and (search or high < reach[0] or low > reach[1]):
                unreached.append((i, quoted(row.text), reach))
        for i, _, values in unreached[:1]:
            yield Finding(
                item(p, "interpretations", i, "interval"),
                f"no raw value gives {listed((text for _, text, _ in unreached), 'or', 4)}.",
                f"Interpretations go by engineering value. Its bits give {span(*values)}.",
            )


@rule("L402", WARNING)
def wrong_quantity(context: Context) -> Findings:
    """A parameter states a quantity that frcs does not know, or one that its unit cannot measure.

    Fails:

        - {name: Speed, unit: kt, quantity: airspeeds, part: {word: 2}}

    Passes:

        - {name: Speed, unit: kt, quantity: airspeed, part: {word: 2}}
    """
    for p in (p for p in context.layout.parameters if p.quantity not in ("", NONE)):
        if (known := quantities().get(p.quantity)) is None:
            hint = suggestion(p.quantity, quantities()) or "The manual lists them."
            yield Finding(item(p, "quantity"), f"{quoted(p.quantity)} is no quantity.", hint)
        elif known.from_unit(p.unit) is None:
            message = f"{quoted(p.unit)} is no unit of {p.quantity} that frcs knows."
            yield Finding(item(p, "unit"), message, f"Its values are taken to be in {known.unit}.")
