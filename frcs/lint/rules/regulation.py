"""Rules for a layout that states its `regulation`. Other layouts never load the tables."""

from functools import lru_cache
from typing import TYPE_CHECKING

from frcs.errors import UsageError
from frcs.formats import regulation_fields
from frcs.lint.rules.base import ERROR, INFO, WARNING, Context, Finding, Findings, item, rule
from frcs.wording import listed, quoted

if TYPE_CHECKING:
    from frcs.regulation.assessment import Assessment


@lru_cache(maxsize=1)
def _assessed(context: Context) -> "Assessment | UsageError | None":
    """None if there is no regulation, or if a syntax error has left the frame in doubt."""
    reading = context.reading
    if not (context.layout.regulation and reading.header_read and reading.records_read):
        return None
    from frcs.regulation.assessment import assess
    from frcs.regulation.tables import table_of

    try:
        return assess(context.layout, table_of(context.layout))
    except UsageError as error:
        return error


def _assessment(context: Context) -> "Assessment | None":
    return None if isinstance(found := _assessed(context), UsageError) else found


def _with_status(context: Context, status: str, hint: str) -> Findings:
    """A parameter that could not be read may be the one that is lacking, so then none is."""
    if not (assessment := _assessment(context)):
        return
    # The date decides what is required, and in a fleet it is each variant that gives it.
    built = item(context.layout, "regulation", "built")
    for number, reasons in assessment.reasons.items():
        for reason in (own for own in reasons if own.status == status):
            message = f"item {number} ({assessment.table.items[number].title}): {reason.text}."
            if reason.parameter:
                where = item(reason.parameter, reason.field)
                is_inherited = where.place.source.path != context.layout.place().source.path
                related = built.noted("the aircraft") if is_inherited else None
                yield Finding(where, message, hint, related)
            elif not context.reading.unread:
                yield Finding(built, message, hint)


@rule("L501", ERROR)
def missing_item(context: Context) -> Findings:
    """The regulation requires an item of this aircraft, and no parameter serves it.

    `frcs comply --propose` guesses which parameters do. Where the regulation asks for an item only
    when a source is installed, it may be listed under `not_installed`.

    Fails:

        regulation: {built: 2005-06-01}
        parameters:
          - {name: Key, part: {word: 2, bits: 1-1}, labels: [Idle, Keyed]}

    Passes:

        regulation: {built: 1970-06-01, type: DHC-7}  # a type that need record none
        parameters:
          - {name: Key, part: {word: 2, bits: 1-1}, labels: [Idle, Keyed]}
    """
    hint = "Give its number as the item of a parameter. frcs comply --propose guesses which."
    return _with_status(context, "missing", hint)


@rule("L502", ERROR)
def limit_not_met(context: Context) -> Findings:
    """A required item is sampled too seldom, too coarsely or over too narrow a range.

    So is an item that leaves out an engine or a side. A limit holds to within 0.1%, since the
    regulation rounds its figures, and a range to within one count.

    Fails:

        regulation: {built: 2005-06-01}
        parameters:
          - {name: VRTG, item: 5, unit: g, part: {word: 2:64:256, gain: 0.0023, bias: -3.375}}

    Passes:

        regulation: {built: 2005-06-01}
        parameters:
          - {name: VRTG, item: 5, unit: g, part: {word: 2:32:256, gain: 0.0023, bias: -3.375}}
    """
    return _with_status(context, "short", "frcs comply shows what is required and recorded.")


@rule("L503", ERROR)
def unknown_item(context: Context) -> Findings:
    """An item is not in the regulation, or may not be declared not installed.

    Fails:

        regulation: {built: 2005-06-01}
        parameters:
          - {name: Key, item: 92, part: {word: 2, bits: 1-1}}

    Passes:

        regulation: {built: 2005-06-01}
        parameters:
          - {name: Key, item: 8, part: {word: 2, bits: 1-1}}
    """
    layout = context.layout
    if not (layout.regulation and (assessment := _assessment(context))):
        return
    table, absent = assessment.table, layout.regulation.not_installed
    declared = item(layout, "regulation", "not_installed")
    numbers = list(table.items)
    given = [(item(p, "item"), n) for p in layout.parameters for n in p.item]
    for where, number in [*given, *((declared, n) for n in absent)]:
        if table.number(number) is None:
            hint = f"Its items run from {numbers[0]} to {numbers[-1]}."
            yield Finding(where, f"{table.title} has no item {quoted(number)}.", hint)
    for result in (own for own in assessment.results if own.item in map(table.number, absent)):
        what = f"item {result.item} ({result.title})"
        if not table.items[result.item].when_installed:
            message = f"{what} is required whether or not a source is installed."
            yield Finding(declared, message, "Take it out of not_installed.")
        elif result.parameters:
            message = f"{what} is not installed, and yet {listed(result.parameters)} serves it."
            yield Finding(declared, message, "Keep one of the two.", severity=WARNING)


@rule("L504", ERROR)
def unusable_regulation(context: Context) -> Findings:
    """The table of the regulation cannot be read, so the layout is not held to it.

    It is a warning if the date of manufacture is not given, or if user-defined fields that are
    meant to state the regulation do not.

    Fails:

        regulation: {name: far121, built: 2005-06-01}
        parameters:
          - {name: Key, item: 8, part: {word: 2, bits: 1-1}}

    Passes:

        regulation: {name: 14cfr121, built: 2005-06-01}
        parameters:
          - {name: Key, item: 8, part: {word: 2, bits: 1-1}}
    """
    layout, found = context.layout, _assessed(context)
    if isinstance(found, UsageError):
        yield Finding(item(layout, "regulation", "name"), str(found), "")
    elif found and not found.aircraft.built and found.table.has_dates:
        message = "the date of manufacture is not given, so the latest rules are applied."
        yield Finding(item(layout, "regulation"), message, "Give it as built.", severity=WARNING)
    if cause := regulation_fields.unread(layout):
        message = f"the user-defined fields of the regulation have no effect: {cause}"
        yield Finding(item(layout, "header", "user_fields"), message, "", severity=WARNING)


@rule("L505", INFO)
def item_for_review(context: Context) -> Findings:
    """The layout does not show whether a required item holds its limits, so a person must decide.

    Its samples may be bunched, with a gap of more than 1.25 intervals. Its unit may be unknown, its
    limit a share of a range that it does not state, or its engine not in its name.

    Fails:

        regulation: {built: 2005-06-01}
        parameters:
          - {name: VRTG, item: 5, unit: g, part: {word: 2:9, gain: 0.0023, bias: -3.375}}

    Passes:

        regulation: {built: 2005-06-01}
        parameters:
          - {name: VRTG, item: 5, unit: g, part: {word: 2:32:256, gain: 0.0023, bias: -3.375}}
    """
    return _with_status(context, "review", "")
