"""The header and the record information (sections 2.1 and 2.2)."""

from frcs.formats.assumptions import ASSUMED, assumed
from frcs.lint.rules.base import ERROR, WARNING, Context, Finding, Findings, Item, item, rule
from frcs.model import Layout, Parameter
from frcs.model.layout import UNKNOWN
from frcs.wording import counted, listed, quoted


@rule("S101", ERROR, "2.1 A")
def frcs_version(context: Context) -> Findings:
    """The FRCS version must be "1.0".

    Version 1.1 of the document kept "1.0" in its grammar, so "1.1" is only a warning.

    Fails:

        frcs_version: '2.0'

    Passes:

        frcs_version: '1.0'
    """
    version = context.layout.header.frcs_version
    if version != "1.0":
        yield Finding(
            item(context.layout, "header", "frcs_version"),
            f'the FRCS version is {quoted(version)}; the grammar of the standard has only "1.0".',
            'Write "1.0".',
            severity=WARNING if version == "1.1" else None,
        )


@rule("S102", ERROR, "2.1 C, 2.1 F")
def empty_header_item(context: Context) -> Findings:
    """The aircraft's make and model, and its serial number, must not be empty.

    Fails:

        aircraft: ''

    Passes:

        aircraft: Boeing 747-400
    """
    header = context.layout.header
    for field, name in (("aircraft", "Make and Model"), ("serial_number", "Serial Number")):
        if not getattr(header, field).strip():
            yield Finding(
                item(context.layout, "header", field),
                f"the Aircraft {name} is mandatory, but empty.",
                "Fill it in, so that an investigator can tell which aircraft this file is for.",
            )


@rule("R013", WARNING, "2.1 C, 2.1 F")
def unknown_aircraft(context: Context) -> Findings:
    """The aircraft or its serial number is not known, and FRCS requires both.

    Where a file gives none, "Unknown" stands in, also in every file that is converted from it.

    Fails:

        aircraft: Unknown

    Passes:

        aircraft: Boeing 747-400
    """
    header, names = context.layout.header, ("aircraft", "serial_number")
    unknown = [name for name in names if getattr(header, name).strip().title() == UNKNOWN]
    if unknown and context.reading.format and context.reading.header_read:
        yield Finding(
            item(context.layout, "header", unknown[0]),
            f"there is no {listed(unknown, 'or').replace('_', ' ')}, which FRCS requires; "
            f'"{UNKNOWN}" stands in.',
            context.hint("Fill it in.", yaml=f"Give {listed(unknown)} at the top level."),
        )


@rule("L401", WARNING, doubts=True)
def unchecked_assumption(context: Context) -> Findings:
    """The layout was converted from a file that left something open, and a guess was made.

    The guess is kept in the user-defined field `Assumed`. Check it against the aircraft's
    documents, and then empty the field.

    Fails:

        parameter_fields: [Assumed]
        parameters:
          - {name: Frequency, fields: [its last digit is taken to be worth 5.], part: {word: 2}}

    Passes:

        parameter_fields: [Assumed]
        parameters:
          - {name: Frequency, part: {word: 2}}
    """
    layout = context.layout
    said = {
        found.parameter for found in context.reading.diagnostics if found.code in ("R010", "R011")
    }
    owners: list[Layout | Parameter] = [layout, *layout.parameters]
    for owner in owners:
        name, guess = getattr(owner, "name", None), assumed(layout, owner)
        if guess and name not in said:
            where = (
                item(owner, "header", "user_fields")
                if owner is layout
                else item(owner, "user_fields")
            )
            hint = f"Check that, and then empty the field {ASSUMED}."
            yield Finding(where, f"on import, {guess}", hint)


def _unique_names(names: list[tuple[str, Item]], kind: str) -> Findings:
    first: dict[str, Item] = {}
    for name, where in names:
        if not name:
            yield Finding(where, f"a {kind} has no name.", "Name it, or remove it.")
        elif first.setdefault(name, where) is not where:
            message = f"two {kind}s are named {quoted(name)}."
            yield Finding(where, message, "Rename one.", first[name].noted("first used here"))


@rule("S103", ERROR, "2.1 J")
def header_field_name(context: Context) -> Findings:
    """Each user-defined header field needs a name of its own.

    Fails:

        header_fields: [[Port, B12], [Port, B13]]

    Passes:

        header_fields: {Input port: B12, Output port: B13}
    """
    fields = enumerate(context.layout.header.user_fields)
    names = [(pair[0], item(context.layout, "header", "user_fields", i, 0)) for i, pair in fields]
    return _unique_names(names, "header field")


@rule("S104", ERROR, "2.1 K")
def parameter_field_name(context: Context) -> Findings:
    """Each user-defined parameter field needs a name of its own.

    Fails:

        parameter_fields: [Colour, Colour]

    Passes:

        parameter_fields: [Colour, Display length]
    """
    where = item(context.layout, "header", "parameter_field_names")
    fields = enumerate(context.layout.header.parameter_field_names)
    return _unique_names([(name, where.at(i)) for i, name in fields], "parameter field")


@rule("S201", ERROR, "2.1 L, 2.2 A, 2.2 B, 2.2 E", blocks_decoding=True)
def empty_geometry(context: Context) -> Findings:
    """Subframes per frame, bits per word, words and seconds per subframe must be above zero.

    Fails:

        words_per_second: 0

    Passes:

        words_per_second: 64
    """
    layout = context.layout
    zeros = [] if layout.header.subframes_per_frame else [("header", "subframes_per_frame")]
    for path in zeros + [
        ("records", i, field)
        for i, record in enumerate(layout.records)
        for field in ("bits_per_word", "words_per_subframe", "seconds_per_subframe")
        if not getattr(record, field)
    ]:
        message = f"the number of {str(path[-1]).replace('_', ' ')} is zero."
        yield Finding(item(layout, *path), message, "Give a number greater than zero.")


def _records(context: Context) -> str:
    return "RECORD blocks" if context.reading.format == "frcs" else "records"


@rule("S202", ERROR, "2.2, 3 (Record_Information)", blocks_decoding=True)
def record_count(context: Context) -> Findings:
    """There must be one RECORD block for all subframes, or one for each.

    Fails:

        records: [{words_per_subframe: 64}, {words_per_subframe: 128}]

    Passes:

        records: [{words_per_subframe: 64}]
    """
    layout, count = context.layout, len(context.layout.records)
    if context.subframes and context.reading.records_read and count not in (1, context.subframes):
        yield Finding(
            item(layout, "records", min(count - 1, context.subframes)),
            f"there are {count} {_records(context)} for {counted(context.subframes, 'subframe')}.",
            "Give one for each subframe, or a single one if they are all alike.",
            item(layout, "header", "subframes_per_frame").noted("subframes per frame"),
        )


@rule("S203", WARNING, "2.2, 3 (Record_Information)")
def identical_records(context: Context) -> Findings:
    """Record information that is the same for every subframe is stored once.

    Fails:

        records: [{}, {}, {}, {}]

    Passes:

        records: [{}, {}, {}, {trailing_bits: 12}]
    """
    first, *others = context.layout.records
    if others and len(others) + 1 == context.subframes and all(r == first for r in others):
        yield Finding(
            item(context.layout, "records", 1),
            f"all {context.subframes} {_records(context)} are the same.",
            "Keep only the first.",
            item(context.layout, "records", 0).noted("the first"),
        )
