"""Superframe cycles and their counters (section 2.3.2.2)."""

from collections.abc import Iterator

from frcs.lint.rules.base import ERROR, WARNING, Context, Finding, Findings, Item, item, rule
from frcs.model import Interval, Parameter, Superframe
from frcs.model.layout import COUNTER_NAME
from frcs.semantics.ranges import Search, can_search
from frcs.wording import counted, quoted, span, suggestion

_MOST_SUGGESTIONS = 20
"""Looking for a near name is slow, so it is done for only so many unknown counters."""


def _uses(context: Context) -> Iterator[tuple[Item, Superframe, Parameter | None]]:
    for term in context.terms:
        if superframe := term.part.superframe:
            counter = context.timing.by_name.get(superframe.counter)
            yield term.item.at("superframe"), superframe, counter


@rule("S411", ERROR, "2.3.2.2 A", blocks_decoding=True)
def unknown_counter(context: Context) -> Findings:
    """A cycle counter name must be the name of a parameter.

    In YAML, `frame` needs a `frame_counter`.

    Fails:

        - {name: Weight, part: {word: 2, subframe: 3, frame: 7}}

    Passes:

        frame_counter: {word: 255, subframe: 2}
        parameters:
          - {name: Weight, part: {word: 2, subframe: 3, frame: 7}}
    """
    unread = {parameter.name for parameter in context.reading.unread}
    hints: dict[str, str] = {}
    is_sheet = context.reading.format == "sheet"
    for where, superframe, counter in _uses(context):
        name = superframe.counter
        if counter is not None or name in unread or None in unread:
            continue
        if name == COUNTER_NAME and context.reading.format in ("yaml", "sheet"):
            message = "it is in one frame of the superframe, but the layout has no frame counter."
            yield Finding(
                where.at("counter"),
                message,
                f"At the top level of the YAML{' that extends this sheet' * is_sheet}, say where "
                "it is, as in frame_counter: {word: 2, subframe: 1}",
            )
            continue
        if name not in hints and len(hints) < _MOST_SUGGESTIONS:
            by_mnemonic = context.layout.get(name)
            hints[name] = suggestion(
                by_mnemonic.name if by_mnemonic else name, context.timing.by_name
            )
        hint = hints.get(name) or "Add the counter as a parameter of its own."
        yield Finding(
            where.at("counter"), f"the cycle counter {quoted(name)} does not exist.", hint
        )


@rule("S412", ERROR, "2.3.2.2 B, 3 (Superframe_Cycles)", blocks_decoding=True)
def cycle_outside_range(context: Context) -> Findings:
    """Cycle numbers must lie within the range of their counter.

    Fails:

        - {name: Cycle, range: [0, 15], part: {word: 2, subframe: 1, msb: 4}}
        - {name: Weight, part: {word: 3, counter: Cycle, cycle: 16}}

    Passes:

        - {name: Cycle, range: [0, 15], part: {word: 2, subframe: 1, msb: 4}}
        - {name: Weight, part: {word: 3, counter: Cycle, cycle: 15}}
    """
    for where, superframe, counter in _uses(context):
        if counter and counter.range and counter.range[0] <= counter.range[1]:
            for i, cycle in enumerate(superframe.cycles):
                if not counter.range[0] <= cycle <= counter.range[1]:
                    yield Finding(
                        where.at("cycles", i),
                        f"cycle {cycle} lies outside the range of {counter.name}, "
                        f"{span(*counter.range)}.",
                        "A cycle is a value of the counter, and most counters start at 0.",
                        item(counter, "range").noted("the counter's range"),
                    )


@rule("L303", WARNING, doubts=True)
def narrow_counter(context: Context) -> Findings:
    """The counter's bits can never give this cycle, so the parameter would have no samples.

    A counter of over 12 bits whose conversion is no straight line is passed over.

    Fails:

        - {name: Cycle, part: {word: 2, subframe: 1, msb: 3}}
        - {name: Weight, part: {word: 3, counter: Cycle, cycle: 12}}

    Passes:

        - {name: Cycle, part: {word: 2, subframe: 1, msb: 4}}
        - {name: Weight, part: {word: 3, counter: Cycle, cycle: 12}}
    """
    searches: dict[str, Search] = {}
    for where, superframe, counter in _uses(context):
        if counter is None or not can_search(counter):
            continue
        search = searches[counter.name] = searches.get(counter.name) or Search(counter)
        for i, cycle in enumerate(superframe.cycles):
            if counter.range and not counter.range[0] <= cycle <= counter.range[1]:
                continue
            if search.raw_within(Interval(low=cycle, high=cycle)) is None:
                yield Finding(
                    where.at("cycles", i),
                    f"the {counted(counter.width, 'bit')} of {counter.name} never give cycle "
                    f"{cycle}.",
                    "Check the cycle, and the counter's bits.",
                    item(counter, "samples", 0).noted("the counter"),
                )


@rule("L304", ERROR, blocks_decoding=True)
def unusable_counter(context: Context) -> Findings:
    """A cycle counter must be a plain number that is recorded in every frame.

    A counter that is itself a superframe parameter cannot say which frame is which.

    Fails:

        - {name: Cycle, part: {word: 2, subframe: 1, msb: 4, counter: Cycle, cycle: 0}}

    Passes:

        - {name: Cycle, part: {word: 2, subframe: 1, msb: 4}}
        - {name: Weight, part: {word: 3, counter: Cycle, cycle: 0}}
    """
    seen = set()
    for where, _, counter in _uses(context):
        if counter is None or counter.name in seen:
            continue
        seen.add(counter.name)
        used = where.at("counter").noted("used as a counter here")
        if counter.superframe:
            message = "this cycle counter is itself a superframe parameter."
            yield Finding(item(counter, "superframe"), message, "Remove its cycles.", used)
        elif counter.parts or counter.text or counter.described:
            message = "this cycle counter is text, a sum of parts, or only described in words."
            yield Finding(item(counter), message, "Give it one location and a formula.", used)
