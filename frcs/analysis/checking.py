"""Check a layout against a recording: gather the evidence, and put it before the D rules."""

from collections.abc import Callable
from typing import NamedTuple

from frcs.analysis.evidence import Evidence
from frcs.analysis.fault_isolation import Judge
from frcs.analysis.recording_statistics import RecordingStatistics
from frcs.analysis.status import STATES, Status, trace
from frcs.decoder.chunks import Decoder
from frcs.diagnostics import Diagnostic, Severity
from frcs.errors import LayoutError, RecordingError
from frcs.lint.engine import decoding_errors
from frcs.lint.rules.base import CAUSES, HEARINGS, SYMPTOMS
from frcs.lint.rules.relations import another_aircraft
from frcs.model import Layout
from frcs.model.origin import Reading
from frcs.planning import checked_plan
from frcs.recording.files.dump import Dump
from frcs.recording.summary import describe
from frcs.semantics.quantities import narrow_clocks, of_layout
from frcs.semantics.timing import counter_name
from frcs.wording import counted, number

MOST_WORDS = 2**25
"""Of a recording that are looked at: 18 hours at 512 words a second."""


class CheckResult(NamedTuple):
    findings: list[Diagnostic]
    statuses: dict[str, Status]
    """For each parameter but the sync words. Empty if the recording is not this layout's."""

    @property
    def verdict(self) -> str:
        states = [standing.state for standing in self.statuses.values()]
        confirmed, contradicted, untested = (f"{states.count(state):,}" for state in STATES)
        return (
            f"Of {counted(len(states), 'parameter')}, this recording confirms {confirmed}, "
            f"contradicts {contradicted}, and cannot test {untested}."
        )


def check_recording(
    layout: Layout,
    dump: Dump,
    packing: str | None,
    say: Callable[..., None],
    progress: Callable[[float], None] = lambda _: None,
) -> CheckResult:
    """Parameters that have errors of their own are passed over."""
    try:
        witness = _witness(layout, dump, packing, say)
    except LayoutError:
        say(f"{dump.name} was not looked at: the layout's errors leave its frame in doubt.")
        return CheckResult([], {})
    general = [each for check in HEARINGS for each in check.diagnostics(witness)]
    if witness.chunk is None:
        return CheckResult(general, {})
    lost = {each.parameter for each in general if each.parameter}
    found: list[Diagnostic] = []
    traces, analogue = {}, set()
    for i, series in enumerate(witness.series()):
        progress(0.5 * i / len(layout.parameters))
        if lost.isdisjoint((series.name, counter_name(series.parameter))):
            evidence = Evidence(series)
            found += next(filter(None, (check.diagnostics(evidence) for check in CAUSES)), [])
            found += [each for check in SYMPTOMS for each in check.diagnostics(evidence)]
            traces[series.name] = trace(evidence.times, evidence.values)
            analogue |= {series.name} if evidence.is_analogue else set()
    known = {n: own.quantity for n, own in of_layout(layout).items()} | narrow_clocks(layout)
    known = {name: quantity for name, quantity in known.items() if name in traces}
    judged = Judge(witness.chunk, known).verdict(lambda share: progress(0.5 + share / 2))
    blamed = {each.parameter for each in judged.findings}
    found += judged.findings
    wrong = {d.parameter for d in (*general, *found) if d.severity is not Severity.INFO}
    sound = judged.confirmed.keys() - wrong
    by_physics = len(blamed) >= 5 and len(blamed) > 1.5 * len(sound)
    # Another frame may also put nearly all its measurements into words that stand still.
    still = {d.parameter for d in found if d.code == "D011"} | wrong
    is_elsewhere = any(d.code == "D012" for d in general) and len(sound) < 3
    is_elsewhere &= len(still & analogue & known.keys()) >= max(
        0.8 * len(analogue & known.keys()), 5
    )
    if (
        by_physics
        or (is_elsewhere and blamed)
        or len(wrong & analogue) > max(len(analogue) * 0.4, 10)
    ):
        message = (
            f"this layout does not describe {dump.name}: the recording contradicts "
            f"{counted(len(wrong - {None}), 'parameter')}, and confirms {len(sound)}. "
            f"For example, {(judged.findings or found)[0].message}"
        )
        hint = "Check that the recording is from this aircraft and this data frame."
        return CheckResult([another_aircraft.at(layout.place(), message, hint)], {})
    statuses = {
        p.name: Status(
            STATES[1 if p.name in wrong else 0 if p.name in sound else 2],
            judged.confirmed.get(p.name, []) if p.name in sound else [],
            traces.get(p.name, []),
        )
        for p in layout.parameters
        if not p.record_identifier
    }
    return CheckResult(general + found, statuses)


def _witness(
    layout: Layout, dump: Dump, packing: str | None, say: Callable[..., None]
) -> RecordingStatistics:
    try:
        decoder = Decoder(checked_plan(_decodable(layout)), dump, packing)
    except RecordingError as error:
        return RecordingStatistics(layout, mismatch=str(error))
    frames = max(MOST_WORDS // decoder.plan.geometry.first_words[-1], 1)
    first, *rest = describe(decoder.timeline, most=0)
    say(f"{dump.name}: {first}", *rest)
    if frames < decoder.timeline.frames:
        say(f"Only its first {number(frames * decoder.plan.geometry.starts[-1])} s are checked.")
    return RecordingStatistics(layout, next(decoder.chunks(frames)))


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
