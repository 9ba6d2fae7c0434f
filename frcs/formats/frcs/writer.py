"""A layout to canonical FRCS text, with numbers spelled as they were read."""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from typing import Any

from frcs.formats.frcs.origin import TreeOrigin
from frcs.formats.frcs.style import SPELLING, respelled
from frcs.formats.frcs.tree import Token, leaves
from frcs.formats.frcs.values import MEANINGS, PastLimit
from frcs.model import (
    Bcd,
    Description,
    Interval,
    Layout,
    Parameter,
    Polynomial,
    Synchro,
    Table,
)
from frcs.model.base import Located, tidy_lines
from frcs.model.conversion import Step
from frcs.model.layout import parse_seconds
from frcs.model.origin import ItemPath


def real(value: float) -> str:
    """The shortest spelling that reads back the same."""
    mantissa, _, exponent = repr(float(value)).partition("e")
    return mantissa.removesuffix(".0") + (f"E{int(exponent)}" if exponent else "")


def _positional(value: float) -> str:
    return format(Decimal(real(abs(value))), "f")


def _seconds(value: Fraction) -> str:
    """The grammar has no decimal below 1, so a quarter is 1/4."""
    decimal = _positional(float(value))
    return decimal if value >= 1 and Fraction(decimal) == value else str(value)


class _Spellings:
    """Spells the items of one model, as its source did wherever the value is still the same."""

    def __init__(self, model: Located) -> None:
        self.at_path: dict[ItemPath, tuple[Any, str]] = {}
        self.in_field: dict[
            tuple[ItemPath, Any], str
        ] = {}  # for items that have moved in their list
        if isinstance(model.origin, TreeOrigin):
            for path, token in leaves(model.origin.items):
                with suppress(PastLimit, ValueError):
                    self._remember(path, token)

    def _remember(self, path: ItemPath, token: Token) -> None:
        value, text = MEANINGS[token.type](token), str(token)
        if token.type == "SECONDS_PER_SUBFRAME":
            value, text = parse_seconds(token), re.sub(" ?/ ?", "/", " ".join(token.split()))
        elif token.type == "DITS_LABEL":
            text = token.lower()
        elif token[0] == '"':
            value = tidy_lines(value)
        elif isinstance(value, list) or (token[0].isalpha() and token not in ("true", "false")):
            return
        if token[0] != '"' and respelled(token):
            if token.type in ("TIME_OFFSET", "TRANSPORT_DELAYS"):
                return
            text = text.replace("+", "")
        self.at_path[path] = value, text
        self.in_field.setdefault((_field(path), value), text)

    def __call__(
        self, value: Any, *path: str | int, spell: Callable[[Any], str] | None = None
    ) -> str:
        if value is None:
            return ""
        known = self.at_path.get(path)
        if known and known[0] == value:
            return known[1]
        if text := self.in_field.get((_field(path), value)):
            return text
        if spell:
            return spell(value)
        if isinstance(value, bool):
            return "TRUE" if value else "FALSE"
        if isinstance(value, str):
            return f'"{value}"'
        return str(value) if isinstance(value, int) else real(value)

    def each(self, values: Any, *path: str | int) -> str:
        return " ".join(self(value, *path, i) for i, value in enumerate(values or ()))

    def fields(self, model: object, names: str, *path: str | int) -> str:
        """Fields of a model, with commas between them."""
        items = ((name, getattr(model, name)) for name in names.split())
        return ",".join(
            self.each(value, *path, name)
            if isinstance(value, list | tuple)
            else self(value, *path, name)
            for name, value in items
        )


def _field(path: ItemPath) -> ItemPath:
    """A path without the positions of the lists that lead to its last field."""
    last = max(i for i, key in enumerate(path) if isinstance(key, str))
    return (*(key for key in path[:last] if isinstance(key, str)), *path[last:])


def render(layout: Layout) -> str:
    """The text of a layout that holds nothing beyond FRCS."""
    lines = list(_head(layout, _Spellings(layout)))
    for parameter in layout.parameters:
        lines += _parameter(parameter, _Spellings(parameter))
    text = "\n".join(lines) + "\n"
    source = layout.place().source
    if not layout.parameters:  # the grammar has no line end after NONE, but editors add one
        text += "NONE\n" if source.text.rstrip(" \t").upper().endswith("NONE\n") else "NONE"
    return text.replace("\n", source.newline if layout.reading.format == "frcs" else "\n")


def _head(layout: Layout, spell: _Spellings) -> Iterator[str]:
    header = layout.header
    before = "frcs_version file_version aircraft registration tail_number serial_number fdr fdau"
    after = "parameter_field_names subframes_per_frame modified comments"
    own = " ".join(f'["{name}" "{value}"]' for name, value in header.user_fields)
    yield "HEADER:"
    yield ",".join(
        [
            spell.fields(header, f"{before} sequential", "header"),
            own,
            spell.fields(header, after, "header"),
        ]
    )
    for i, record in enumerate(layout.records):
        sizes = "bits_per_word words_per_subframe leading_bits trailing_bits"
        seconds = spell(
            record.seconds_per_subframe, "records", i, "seconds_per_subframe", spell=_seconds
        )
        yield "RECORD:"
        yield f"{spell.fields(record, sizes, 'records', i)},{seconds}"


def _parameter(parameter: Parameter, spell: _Spellings) -> Iterator[str]:
    yield "PARAMETER:"
    yield spell.fields(
        parameter, "name mnemonic id record_identifier user_fields modified comments"
    )
    for i, sample in enumerate(parameter.samples):
        for j, component in enumerate(sample.components):
            yield spell.fields(component, "subframe word bits", "samples", i, "components", j)
        offset = sample.time_offset
        yield (
            offset
            if isinstance(offset, str)
            else spell(offset, "samples", i, "time_offset", spell=_positional)
        )
    superframe = parameter.superframe
    yield spell.fields(superframe, "counter cycles", "superframe") if superframe else ""
    yield _conversion_items(parameter, spell)
    yield _accuracy_items(parameter, spell)
    yield spell.fields(parameter, "sensor_type signal_type signal_source")
    label = spell(parameter.dits.label, "dits", "label", spell="{:03o}o".format)
    yield f"{label},{spell.fields(parameter.dits, 'bits coding', 'dits')}"
    yield ""


def _conversion_items(parameter: Parameter, spell: _Spellings) -> str:
    conversions = ""
    for i, conversion in enumerate(parameter.conversions):
        conversions += (
            f"{spell.each(conversion.raw_range, 'conversions', i, 'raw_range') or 'ALL'},"
        )
        for j, step in enumerate(conversion.steps):
            conversions += _step(step, spell, ("conversions", i, "steps", j)) + "\n\n"
        conversions += "\n"
    stated = parameter.conversion_accuracy
    if isinstance(stated, list):
        rows = (
            spell.fields(row, "raw_range error", "conversion_accuracy", i)
            for i, row in enumerate(stated)
        )
        accuracy = " ".join(rows).replace(",", " ") + "\n\n"
    else:
        accuracy = "" if stated is None else spell(stated, "conversion_accuracy") + "\n"
    meanings = " ".join(
        f'{_interval(item.interval, spell, ("interpretations", i, "interval"))} "{item.text}"'
        for i, item in enumerate(parameter.interpretations)
    )
    signed = spell(parameter.signed, "signed")
    return f'{signed},{conversions},{accuracy},"{parameter.unit}",{meanings and meanings + chr(10)}'


def _step(step: Step, spell: _Spellings, path: ItemPath) -> str:
    match step:
        case Polynomial():
            return f"POLYNOMIAL:{spell.each(step.coefficients, *path, 'coefficients')}"
        case Table():
            points = (spell.each(point, *path, "points", i) for i, point in enumerate(step.points))
            return f"EUTABLE:{' '.join(points)}"
        case Bcd():
            return f"STANDARD:BCD {''.join(map(str, step.groups))}".rstrip()
        case Synchro():
            return f"STANDARD:{SPELLING[step.equation.upper() + 'SYNCHRO']}"
        case Description():
            return f"DESCRIPTION:{spell(step.text, *path, 'text')}"


def _accuracy_items(parameter: Parameter, spell: _Spellings) -> str:
    accuracy = ""
    if parameter.accuracy:
        accuracy = parameter.accuracy.kind
        for i, band in enumerate(parameter.accuracy.bands):
            path = ("accuracy", "bands", i)
            interval = _interval(band.interval, spell, (*path, "interval"))
            accuracy += f" {interval} {spell(band.error, *path, 'error')}"
        accuracy += "\n\n"
    resolution = spell(parameter.resolution, "resolution")
    delay = spell(parameter.transport_delay, "transport_delay", spell=_positional)
    return f"{spell.each(parameter.range, 'range')},{accuracy},{resolution},{delay}"


def _interval(interval: Interval, spell: _Spellings, path: ItemPath) -> str:
    low, high = (
        end if isinstance(end, str) else spell(end, *path, name)
        for name, end in (("low", interval.low), ("high", interval.high))
    )
    return f"{'(['[interval.low_included]}{low} {high}{')]'[interval.high_included]}"
