"""Range, accuracy, resolution and DITS items (sections 2.3.4 and 2.3.6)."""

import re

from frcs import numerals
from frcs.lint.rules.base import ERROR, WARNING, Context, Finding, Findings, item, rule
from frcs.lint.rules.meanings import overlaps
from frcs.semantics.ranges import extent
from frcs.wording import number, quoted


@rule("S601", ERROR, "2.3.4 A")
def range_order(context: Context) -> Findings:
    """A parameter range must give the minimum and then the maximum.

    Fails:

        - {name: Airspeed, range: [450, 0], part: {word: 2}}

    Passes:

        - {name: Airspeed, range: [0, 450], part: {word: 2}}
    """
    for p in context.parameters:
        if p.range and p.range[0] > p.range[1] and not p.record_identifier:
            message = f"the range runs down, from {number(p.range[0])} to {number(p.range[1])}."
            yield Finding(item(p, "range"), message, "Give the minimum first.")


@rule("S602", ERROR, "3 (Parameter_Range)")
def negative_unsigned_range(context: Context) -> Findings:
    """The range of an unsigned parameter must not include negative values.

    Real layouts record some quantities unsigned with a negative offset. Where the conversion
    can give negative values, this is therefore only a warning.

    Fails:

        - {name: Pitch, range: [-90, 90], part: {word: 2}}

    Passes:

        - {name: Pitch, range: [-90, 90], part: {word: 2, sign: yes}}
    """
    for p in context.parameters:
        if not p.range or min(p.range) >= 0 or any(t.signed or t.unwrap for t in (p, *p.parts)):
            continue
        reach = extent(p)
        possible = reach is None or reach[0] < 0
        yield Finding(
            item(p, "range"),
            f"it is unsigned, but its range goes down to {number(min(p.range))}"
            + ("." if possible else ", which its conversion never gives."),
            "The standard forbids this, though the conversion allows it. Check the sign flag."
            if possible
            else "Make it signed, or start the range at 0.",
            None if p.parts else item(p, "signed").noted("unsigned"),
            WARNING if possible else None,
        )


def resolutions(text: str) -> list[float]:
    """The numbers of a resolution; none if it holds anything else."""
    words = re.split(r"\s*[,;]\s+|\s*;\s*|\s+", text.strip())
    if len(words) == 1 and text.count(",") == text.count(".") - 1:
        words = words[0].split(",")
    values = [v for word in words if (v := numerals.decimal(word)) is not None and word[0] != "+"]
    return values if len(values) == len(words) else []


@rule("S603", WARNING, "2.3.4 C, 3 (Parameter_Resolution)")
def resolution_text(context: Context) -> Findings:
    """A resolution should be up to three real numbers, and nothing else.

    Fails:

        - {name: Altitude, resolution: 1 ft, part: {word: 2}}

    Passes:

        - {name: Altitude, resolution: 1, part: {word: 2}}
    """
    for p in context.parameters:
        if p.resolution and p.resolution.strip() and not 0 < len(resolutions(p.resolution)) < 4:
            comma = re.search(r"\d,\d", p.resolution)
            yield Finding(
                item(p, "resolution"),
                f"the resolution {quoted(p.resolution)} is not one, two or three numbers"
                + (": it has a decimal comma." if comma else "."),
                "Give the minimum, intermediate and maximum resolution, or just one, "
                "without units.",
            )


@rule("S604", WARNING, "2.3.3 C, 2.3.4 B")
def accuracy_table(context: Context) -> Findings:
    """An accuracy table should give each value one error, as a magnitude.

    Fails:

        - {name: Altitude, accuracy: {rms: {'[0 3000]': 20, '[2000 MAX]': 25}}, part: {word: 2}}

    Passes:

        - {name: Altitude, accuracy: {rms: {'[0 2000)': 20, '[2000 MAX]': 25}}, part: {word: 2}}
    """
    for p in context.parameters:
        errors = []
        if isinstance(p.conversion_accuracy, list):
            where = item(p, "conversion_accuracy")
            errors += [(where.at(i), row.error) for i, row in enumerate(p.conversion_accuracy)]
        if p.accuracy:
            where, bands = item(p, "accuracy", "bands"), p.accuracy.bands
            errors += [(where.at(i), band.error) for i, band in enumerate(bands)]
            for i, j in overlaps([band.interval for band in bands], p):
                yield Finding(
                    where.at(j, "interval"),
                    f"the accuracy ranges {bands[i].interval} and {bands[j].interval} overlap.",
                    "A square bracket includes its end; a round one leaves it out.",
                    where.at(i, "interval").noted("the other range"),
                )
        for where, error in errors:
            if error < 0:
                hint = "An accuracy is plus or minus. Give it without a sign."
                yield Finding(where.at("error"), f"the accuracy {number(error)} is negative.", hint)


@rule("S701", ERROR, "2.3.6 A, 3 (octal_value)")
def dits_label(context: Context) -> Findings:
    """A DITS label must lie between 0 and 1777 octal.

    Fails:

        - {name: Pitch, dits: {label: '3240'}, part: {word: 2}}

    Passes:

        - {name: Pitch, dits: {label: '324'}, part: {word: 2}}
    """
    for p in context.parameters:
        if p.dits.label > 0o1777:
            message = f"the DITS label {p.dits.label:o} is above 1777."
            yield Finding(item(p, "dits", "label"), message, "Give it in octal; 0 if unknown.")


@rule("S702", ERROR, "2.3.6 B, 3 (bit_range)")
def dits_bits(context: Context) -> Findings:
    """DITS bits must run from low to high, within the 32 bits of an ARINC 429 word.

    Fails:

        - {name: Pitch, dits: {bits: [29, 18]}, part: {word: 2}}

    Passes:

        - {name: Pitch, dits: {bits: [18, 29]}, part: {word: 2}}
    """
    for p in context.parameters:
        if p.dits.bits and not 1 <= p.dits.bits[0] <= p.dits.bits[1] <= 32:
            yield Finding(
                item(p, "dits", "bits"),
                f"DITS bits {p.dits.bits[0]} to {p.dits.bits[1]} are not a range within 1 to 32.",
                "Give the low bit first, or leave the field empty.",
            )
