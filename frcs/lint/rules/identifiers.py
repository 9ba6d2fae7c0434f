"""Record identifiers: the sync codes that tell subframes apart (section 2.3.1 D)."""

from frcs.arinc import USUAL_CODES
from frcs.lint.rules.base import ERROR, WARNING, Context, Finding, Findings, item, rule
from frcs.model import Parameter
from frcs.semantics.ranges import can_search, identifier_code
from frcs.wording import counted, listed, number


def _subframes(parameter: Parameter) -> list[int]:
    return sorted({c.subframe for sample in parameter.samples for c in sample.components})


@rule("S311", ERROR, "2.3.1 D", blocks_decoding=True)
def identifier_per_subframe(context: Context) -> Findings:
    """Each subframe must have exactly one record identifier.

    Fails:

        sync_words: [0x247, 0x5B8, 0xA47]

    Passes:

        sync_words: [0x247, 0x5B8, 0xA47, 0xDB8]
    """
    first: dict[int, Parameter] = {}
    for parameter in context.identifiers:
        for subframe in _subframes(parameter)[:1]:
            if (other := first.setdefault(subframe, parameter)) is not parameter:
                yield Finding(
                    item(parameter, "record_identifier"),
                    f"subframe {subframe} already has the record identifier {other.name}.",
                    "Move one to its own subframe, or make it an ordinary parameter.",
                    item(other, "record_identifier").noted("the other identifier"),
                )
    unsure = any(unread.may_be_identifier for unread in context.reading.unread)
    if context.subframes and context.parameters and not unsure:
        covered = {n for parameter in context.identifiers for n in _subframes(parameter)}
        if missing := [n for n in range(1, context.subframes + 1) if n not in covered]:
            subject = "subframes {} have" if missing[1:] else "subframe {} has"
            yield Finding(
                item(context.layout, "header", "subframes_per_frame"),
                f"{subject.format(listed(missing))} no record identifier.",
                context.hint(
                    "Add its sync code.",
                    frcs="That is a parameter with Record Identifier TRUE.",
                    yaml="The usual ones are sync_words: [0x247, 0x5B8, 0xA47, 0xDB8]",
                ),
            )


@rule("S312", ERROR, "2.3.1 D", blocks_decoding=True)
def identifier_location(context: Context) -> Findings:
    """A record identifier must have one sample, in its own subframe, in every frame.

    Fails:

        sync_words: []
        subframes_per_frame: 1
        parameters:
          - {name: Sync, record_identifier: yes, range: [583, 583], part: {word: [1, 129]}}

    Passes:

        sync_words: []
        subframes_per_frame: 1
        parameters:
          - {name: Sync, record_identifier: yes, range: [583, 583], part: {word: 1}}
    """
    hint = "Give it one sample, in the subframe that it identifies."
    for parameter in context.identifiers:
        if parameter.parts or parameter.text:
            message = "a record identifier cannot be text or a sum of parts."
            yield Finding(item(parameter, "parts"), message, hint)
        elif len(parameter.samples) > 1:
            message = f"a record identifier has one sample, and this has {len(parameter.samples)}."
            yield Finding(item(parameter, "samples", 1), message, hint)
        elif len(subframes := _subframes(parameter)) > 1:
            message = f"this record identifier lies in subframes {listed(subframes)}."
            yield Finding(item(parameter, "samples", 0), message, hint)
        elif parameter.superframe:
            message = "a record identifier is in every frame, so it has no superframe cycles."
            yield Finding(item(parameter, "superframe"), message, "Remove the cycles.")


@rule("S313", ERROR, "2.3.1 D, 2.3.4 A", blocks_decoding=True)
def identifier_value(context: Context) -> Findings:
    """A record identifier's range must be a single value that its bits can hold.

    The value is not checked for one of over 12 bits whose conversion is no straight line.

    Fails:

        sync_words: [0x1247, 0x5B8, 0xA47, 0xDB8]

    Passes:

        sync_words: [0x247, 0x5B8, 0xA47, 0xDB8]
    """
    sound = {id(parameter) for parameter in context.sound}
    hint = context.hint(
        "Give the sync code as both ends of the range.",
        frcs="For 0x247, write 583 583",
        yaml="For 0x247, write range: [0x247, 0x247]",
    )
    for parameter in context.identifiers:
        if parameter.range is None:
            message = "a record identifier needs a Parameter Range, which gives its code."
            yield Finding(item(parameter, "record_identifier"), message, hint)
        elif parameter.range[0] != parameter.range[1]:
            message = "the range of a record identifier must be a single value."
            yield Finding(item(parameter, "range"), message, hint)
        elif (
            id(parameter) in sound and can_search(parameter) and identifier_code(parameter) is None
        ):
            message = (
                f"no value of its {counted(parameter.width, 'bit')} "
                f"gives the code {number(parameter.range[0])}."
            )
            yield Finding(item(parameter, "range"), message, hint)


@rule("S314", ERROR, "2.3.1 D", blocks_decoding=True)
def duplicate_identifier(context: Context) -> Findings:
    """Record identifiers must all have different values.

    Fails:

        sync_words: [0x247, 0x5B8, 0x247, 0xDB8]

    Passes:

        sync_words: [0x247, 0x5B8, 0xA47, 0xDB8]
    """
    first: dict[object, Parameter] = {}
    sound = {id(parameter) for parameter in context.sound}
    for parameter in context.identifiers:
        if not parameter.range:
            continue
        other, code = first.setdefault(parameter.range, parameter), number(parameter.range[0])
        raw = identifier_code(parameter) if id(parameter) in sound else None
        if other is parameter and raw is not None:
            bits = tuple((c.word, c.bits) for c in parameter.samples[0].components)
            other, code = first.setdefault((bits, raw), parameter), f"{raw}, in raw counts,"
        if other is not parameter:
            yield Finding(
                item(parameter, "range"),
                f"the code {code} is also that of {other.name}.",
                "Give each subframe its own code.",
                item(other, "range").noted("the same code"),
            )


def _arinc_codes(context: Context) -> list[tuple[Parameter, int]]:
    """The four codes in subframe order, if this is a 12-bit frame whose identifiers are sound."""
    found = sorted(context.identifiers, key=_subframes)
    if context.subframes != 4 or [_subframes(p) for p in found] != [[1], [2], [3], [4]]:
        return []
    codes = [identifier_code(p) if p.width == 12 else None for p in found]
    pairs = [(p, code) for p, code in zip(found, codes, strict=True) if code is not None]
    return pairs if len({code for _, code in pairs}) == 4 else []


@rule("L301", WARNING)
def unusual_sync_code(context: Context) -> Findings:
    """A 12-bit frame of four subframes has a sync code that ARINC 717 and 573 do not use.

    The usual cause is an octal code, such as 1107, entered as if it were decimal.

    Fails:

        sync_words: [1107, 0x5B8, 0xA47, 0xDB8]

    Passes:

        sync_words: [583, 0x5B8, 0xA47, 0xDB8]
    """
    pairs = _arinc_codes(context)
    codes = {code for _, code in pairs}
    usual = max(USUAL_CODES, key=lambda words: len(codes & set(words)))
    for (parameter, code), wanted in zip(pairs, usual, strict=False):
        if code not in usual:
            yield Finding(
                item(parameter, "range"),
                f"{code} (0x{code:03X}) is an unusual sync code.",
                f"This subframe's is normally {wanted}: 0x{wanted:03X}, or {wanted:o} in octal.",
            )


@rule("L302", WARNING, doubts=True)
def sync_code_order(context: Context) -> Findings:
    """The usual sync codes are given to the wrong subframes.

    Every parameter that is not in all four subframes would be read from the wrong one.

    Fails:

        sync_words: [0x5B8, 0xA47, 0xDB8, 0x247]

    Passes:

        sync_words: [0x247, 0x5B8, 0xA47, 0xDB8]
    """
    pairs = _arinc_codes(context)
    for usual in USUAL_CODES:
        if {code for _, code in pairs} == set(usual):
            wrong = [(p, code) for (p, code), due in zip(pairs, usual, strict=True) if code != due]
            for parameter, code in wrong[:1]:
                yield Finding(
                    item(parameter, "range"),
                    f"the sync codes are out of order: 0x{code:03X} normally marks subframe "
                    f"{usual.index(code) + 1}.",
                    f"The usual order is {listed(usual)}.",
                )
