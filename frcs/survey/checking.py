"""Check a layout against a recording: gather the evidence, and put it before the D rules."""

from collections.abc import Callable

from frcs.decoder.stretches import Decoder
from frcs.diagnostics import Diagnostic
from frcs.errors import LayoutError, RecordingError
from frcs.lint.engine import decoding_errors
from frcs.lint.rules.base import CAUSES, HEARINGS, SYMPTOMS
from frcs.meaning.timing import counter_name
from frcs.model import Layout
from frcs.model.origin import Reading
from frcs.planning import checked_plan
from frcs.recording.account import describe
from frcs.recording.dump import Dump
from frcs.survey.evidence import Evidence
from frcs.survey.witness import Witness
from frcs.wording import number

MOST_WORDS = 2**25
"""Of a recording that are looked at: 18 hours at 512 words a second."""


def check_recording(
    layout: Layout, dump: Dump, packing: str | None, say: Callable[..., None]
) -> list[Diagnostic]:
    """The findings. Parameters that have errors of their own are passed over."""
    try:
        witness = _witness(layout, dump, packing, say)
    except LayoutError:
        say(f"{dump.name} was not looked at: the layout's errors leave its frame in doubt.")
        return []
    found = [each for check in HEARINGS for each in check.diagnostics(witness)]
    lost = {each.parameter for each in found if each.parameter}
    for series in witness.series():
        if lost.isdisjoint((series.name, counter_name(series.parameter))):
            evidence = Evidence(series)
            found += next(filter(None, (check.diagnostics(evidence) for check in CAUSES)), [])
            found += [each for check in SYMPTOMS for each in check.diagnostics(evidence)]
    return found


def _witness(layout: Layout, dump: Dump, packing: str | None, say: Callable[..., None]) -> Witness:
    try:
        decoder = Decoder(checked_plan(_decodable(layout)), dump, packing)
    except RecordingError as error:
        return Witness(layout, mismatch=str(error))
    frames = max(MOST_WORDS // decoder.plan.geometry.first_words[-1], 1)
    first, *rest = describe(decoder.timeline, most=0)
    say(f"{dump.name}: {first}", *rest)
    if frames < decoder.timeline.frames:
        say(f"Only its first {number(frames * decoder.plan.geometry.starts[-1])} s are checked.")
    return Witness(layout, next(decoder.stretches(frames)))


def _decodable(layout: Layout) -> Layout:
    faulty = {error.parameter for error in decoding_errors(layout)}
    if None in faulty or not (layout.reading.header_read and layout.reading.records_read):
        raise LayoutError([])
    names = {parameter.name for parameter in layout.parameters} - faulty
    needs = (
        (p, {p.name, *(t.superframe.counter for t in p.terms if t.superframe)})
        for p in layout.parameters
    )
    sound = layout.replace(parameters=[parameter for parameter, own in needs if own <= names])
    sound.reading = Reading()
    return sound
