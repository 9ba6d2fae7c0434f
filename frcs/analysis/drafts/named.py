"""The parameters of a draft that could be named."""

from collections.abc import Callable

from frcs.analysis.checking import check_recording
from frcs.analysis.drafts.clock_fields import find_clock
from frcs.analysis.drafts.fields import find_fields
from frcs.analysis.drafts.naming import candidates
from frcs.analysis.drafts.naming.search import Candidate
from frcs.analysis.status import State
from frcs.array_types import Integers
from frcs.model import Bcd, Component, Conversion, Layout, Parameter, Part, Sample
from frcs.recording.files.dump import Dump
from frcs.semantics.quantities import CLOCK, quantities

_SIGNED = ("pitch", "roll", "latitude", "longitude", "vertical_speed")
"""These have a sign, whether or not the recording shows them below zero."""


def proposed_parameters(
    words: Integers, numbers: Integers, groups: list[list[int]], progress: Callable[[float], None]
) -> list[Parameter]:
    """`words` has a row for each word of the frame, and `numbers` counts those frames."""
    per_subframe = len(words) // 4
    fields = find_fields(words, 4.0 * (numbers - numbers[0]), groups)
    found = {q: _measurement(q, c, per_subframe) for q, c in candidates(fields, progress).items()}
    for quantity, field in find_clock(words, numbers).items():
        found[quantity] = _parameter(quantity, field.evidence).replace(
            samples=_samples(components(field.columns, field.bits, per_subframe)),
            conversions=[Conversion(steps=[Bcd()])] * field.is_bcd,
        )
    return [found[quantity] for quantity in quantities() if quantity in found]


def borne_out(proposed: list[Parameter], frame: Layout, dump: Dump) -> list[Parameter]:
    """Those for which a relation of `validate --recording` holds, and none fails.

    A name that goes may have supported another, so the rest are checked again. The fields of a
    clock need no relation, since they count.
    """
    while proposed:
        trial = frame.replace(parameters=frame.parameters + proposed)
        statuses = check_recording(trial, dump, None, say=lambda *_: None).statuses
        kept = [
            p
            for p in proposed
            if (status := statuses.get(p.name))
            and status.state not in (State.CONTRADICTED, State.IN_DOUBT)
            and (status.checks or p.quantity in CLOCK)
        ]
        if len(kept) == len(proposed):
            break
        proposed = kept
    return proposed


def components(columns: list[int], bits: tuple[int, int], per_subframe: int) -> list[Component]:
    places = (divmod(column, per_subframe) for column in columns)
    return [Component(subframe=subframe + 1, word=word + 1, bits=bits) for subframe, word in places]


def _samples(*parts: list[Component]) -> list[Sample]:
    return [Sample(components=list(own)) for own in zip(*parts, strict=True)]


def _parameter(quantity: str, evidence: str) -> Parameter:
    name, unit = quantity.replace("_", " ").capitalize(), quantities()[quantity].unit
    return Parameter(name=name, quantity=quantity, unit=unit, comments=f"Guess: {evidence}")


def _measurement(quantity: str, candidate: Candidate, per_subframe: int) -> Parameter:
    field, coarse = candidate.field, candidate.field.coarse
    p = _parameter(quantity, candidate.evidence)
    fine = components(field.columns, (field.low, field.high), per_subframe)
    scale = [Conversion.linear(candidate.gain, candidate.bias)]
    if quantity in ("heading", "track") and not coarse:
        return p.replace(samples=_samples(fine), conversions=scale)
    if not coarse:
        has_sign = quantity in _SIGNED and field.ends[1] < 2 ** (field.width - 1)
        signed = field.is_whole and (field.is_signed or has_sign)
        return p.replace(
            samples=_samples(fine), conversions=scale, signed=signed, unwrap=not field.is_whole
        )
    signed, shared = field.is_signed or quantity in _SIGNED, fine[0].width - field.shift
    if len(coarse.columns) == len(fine):
        tops = components(coarse.columns, (coarse.low, coarse.high), per_subframe)
        samples = _samples(fine, [top.replace(overlap=shared) for top in tops])
        return p.replace(samples=samples, conversions=scale, signed=signed)
    tops = components(coarse.columns, (coarse.low + shared, coarse.high), per_subframe)
    turn = [Conversion.linear(candidate.gain * 2 ** fine[0].width)]
    return p.with_parts(
        [
            Part(samples=_samples(fine), conversions=scale),
            Part(samples=_samples(tops), conversions=turn, signed=signed, sync=True),
        ]
    )
