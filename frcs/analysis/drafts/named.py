"""The parameters of a draft that could be named."""

from collections.abc import Callable

from frcs.analysis.drafts.clock_fields import find_clock
from frcs.analysis.drafts.fields import find_fields
from frcs.analysis.drafts.naming import name_fields
from frcs.analysis.drafts.naming.state import Named
from frcs.array_types import Integers
from frcs.model import Bcd, Component, Conversion, Parameter, Part, Sample
from frcs.semantics.quantities import quantities

_SIGNED = ("pitch", "roll", "latitude", "longitude", "vertical_speed")


def named_parameters(
    words: Integers, numbers: Integers, groups: list[list[int]], progress: Callable[[float], None]
) -> list[Parameter]:
    """`words` has a row for each word of the frame, and `numbers` counts those frames."""
    length = len(words) // 4
    fields = find_fields(words, 4.0 * (numbers - numbers[0]), groups)
    found = {q: _measurement(q, own, length) for q, own in name_fields(fields, progress).items()}
    for quantity, field in find_clock(words, numbers).items():
        found[quantity] = _parameter(quantity, field.evidence).replace(
            samples=[Sample(components=[c]) for c in components(field.columns, field.bits, length)],
            conversions=[Conversion(steps=[Bcd()])] * field.is_bcd,
        )
    return [found[quantity] for quantity in quantities() if quantity in found]


def components(columns: list[int], bits: tuple[int, int], length: int) -> list[Component]:
    places = (divmod(column, length) for column in columns)
    return [Component(subframe=subframe + 1, word=word + 1, bits=bits) for subframe, word in places]


def _parameter(quantity: str, evidence: str) -> Parameter:
    name, unit = quantity.replace("_", " ").capitalize(), quantities()[quantity].unit
    return Parameter(name=name, quantity=quantity, unit=unit, comments=f"Guess: {evidence}")


def _measurement(quantity: str, named: Named, length: int) -> Parameter:
    field, coarse = named.field, named.field.coarse
    turns = quantity in ("heading", "track")
    has_top = field.is_whole or bool(coarse)
    p = _parameter(quantity, named.evidence)
    fine = components(field.columns, (field.low, field.high), length)
    signed = (
        not turns
        and has_top
        and (
            field.is_signed
            or (quantity in _SIGNED and (bool(coarse) or field.ends[1] < 2 ** (field.width - 1)))
        )
    )
    scale = [Conversion.linear(named.gain, named.bias)]
    if not coarse:
        samples = [Sample(components=[c]) for c in fine]
        return p.replace(
            samples=samples, conversions=scale, signed=signed, unwrap=not (has_top or turns)
        )
    shared = fine[0].width - field.shift
    if len(coarse.columns) == len(fine):
        tops = components(coarse.columns, (coarse.low, coarse.high), length)
        samples = [
            Sample(components=[a, b.replace(overlap=shared)])
            for a, b in zip(fine, tops, strict=True)
        ]
        return p.replace(samples=samples, conversions=scale, signed=signed)
    tops = components(coarse.columns, (coarse.low + shared, coarse.high), length)
    turn = [Conversion.linear(named.gain * 2 ** fine[0].width)]
    return p.with_parts(
        [
            Part(samples=[Sample(components=[c]) for c in fine], conversions=scale),
            Part(
                samples=[Sample(components=[c]) for c in tops],
                conversions=turn,
                signed=signed,
                sync=True,
            ),
        ]
    )
