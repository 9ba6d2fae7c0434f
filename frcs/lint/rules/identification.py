"""The names of parameters (section 2.3.1)."""

from frcs.lint.rules.base import ERROR, WARNING, Context, Finding, Findings, item, rule
from frcs.model import Parameter
from frcs.wording import counted, quoted


@rule("S301", ERROR, "2.3.1 A")
def parameter_name(context: Context) -> Findings:
    """A parameter needs a name, with no white space before or after it.

    Fails:

        - {name: 'Pitch ', part: {word: 2}}

    Passes:

        - {name: Pitch, part: {word: 2}}
    """
    for parameter in context.parameters:
        if not parameter.name.strip():
            yield Finding(item(parameter, "name"), "a parameter has no name.", "Name it.")
        elif parameter.name != parameter.name.strip(" \t"):
            message = "the name starts or ends with white space."
            yield Finding(item(parameter, "name"), message, "Remove it.")


def _repeats(context: Context, field: str, noun: str) -> Findings:
    first: dict[str, int] = {}
    for index, parameter in enumerate(context.parameters):
        text = getattr(parameter, field)
        if text.strip() and first.setdefault(text, index) != index:
            other: Parameter = context.parameters[first[text]]
            owner = "an earlier parameter" if field == "name" else other.name
            yield Finding(
                item(parameter, field),
                f"the {noun} {quoted(text)} is already that of {owner}.",
                f"Give each parameter its own {noun}.",
                item(other, field).noted("first used here"),
            )


@rule("S302", ERROR, "2.3.1 A", blocks_decoding=True)
def duplicate_name(context: Context) -> Findings:
    """Parameter names must be unique.

    Fails:

        - {name: N1, part: {word: 2}}
        - {name: N1, part: {word: 3}}

    Passes:

        - {name: N1 left, part: {word: 2}}
        - {name: N1 right, part: {word: 3}}
    """
    return _repeats(context, "name", "name")


@rule("S303", ERROR, "2.3.1 B")
def duplicate_mnemonic(context: Context) -> Findings:
    """Mnemonics must be unique. Empty ones do not clash.

    Fails:

        - {name: N1 left, mnemonic: N1, part: {word: 2}}
        - {name: N1 right, mnemonic: N1, part: {word: 3}}

    Passes:

        - {name: N1 left, mnemonic: N1L, part: {word: 2}}
        - {name: N1 right, mnemonic: N1R, part: {word: 3}}
    """
    return _repeats(context, "mnemonic", "mnemonic")


@rule("S304", ERROR, "2.3.1 C")
def duplicate_id(context: Context) -> Findings:
    """Parameter identifications must be unique. Empty ones do not clash.

    Fails:

        - {name: Pitch, id: 007, part: {word: 2}}
        - {name: Roll, id: 007, part: {word: 3}}

    Passes:

        - {name: Pitch, id: 007, part: {word: 2}}
        - {name: Roll, id: 008, part: {word: 3}}
    """
    return _repeats(context, "id", "identification")


@rule("S305", WARNING, "2.3.1 E")
def field_value_count(context: Context) -> Findings:
    """A parameter that has user-defined field values should have one for each field name.

    Values are matched with names by position, so a missing one shifts the rest.

    Fails:

        parameter_fields: [Colour, Length]
        parameters:
          - {name: Pitch, fields: ['7.2'], part: {word: 2}}

    Passes:

        parameter_fields: [Colour, Length]
        parameters:
          - {name: Pitch, fields: ['', '7.2'], part: {word: 2}}
    """
    names = len(context.layout.header.parameter_field_names)
    header = item(context.layout, "header", "parameter_field_names")
    for parameter in context.parameters:
        given = len(parameter.user_fields)
        if context.reading.header_read and given not in (0, names):
            yield Finding(
                item(parameter, "user_fields"),
                f"it has {counted(given, 'field value')} for {counted(names, 'field name')}.",
                'Give one value for each name, in the same order; "" for none.',
                header.noted("the field names") if names else None,
            )


@rule("S306", WARNING, "3 (Parameter_Information)")
def no_parameters(context: Context) -> Findings:
    """A finished file describes all recorded parameters. `NONE` is for work in progress.

    Fails:

        sync_words: []

    Passes:

        sync_words: [0x247, 0x5B8, 0xA47, 0xDB8]
    """
    faulty = any(d.severity is ERROR for d in context.reading.diagnostics)
    if not context.parameters and not faulty:
        hint = "Add a record identifier for each subframe, and then what is recorded."
        yield Finding(item(context.layout, "parameters"), "the layout has no parameters.", hint)


@rule("L108", WARNING)
def confusable_name(context: Context) -> Findings:
    """Two names differ only in letter case, or a parameter is named as the column `time` is.

    DuckDB and other SQL engines take no notice of case, and give the wrong column in silence.

    Fails:

        - {name: Flap, part: {word: 2}}
        - {name: FLAP, part: {word: 3}}

    Passes:

        - {name: Flap lever, part: {word: 2}}
        - {name: Flap angle, part: {word: 3}}
    """
    first: dict[str, Parameter] = {}
    for p in context.layout.parameters:
        other = first.setdefault(p.name.lower(), p)
        if other.name != p.name:
            message = f"only letter case tells it from {quoted(other.name)}."
            yield Finding(
                item(p, "name"), message, "Rename one.", item(other, "name").noted("the other")
            )
        elif p.name.lower() == "time":
            yield Finding(item(p, "name"), "decoded tables have a column time too.", "Rename it.")
