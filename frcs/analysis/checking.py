"""Check a layout against a recording: its frame, each parameter alone, and then the physics.

Parameters are decoded one at a time, so a dump of many flights takes little more memory than its
words do.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple, TypeVar

import numpy as np

from frcs.analysis import health
from frcs.analysis.frame_checks import check_frame
from frcs.analysis.physics.measured import Measured, measure
from frcs.analysis.physics.verdict import Verdict
from frcs.analysis.sample_checks import check_samples, is_misread
from frcs.analysis.sample_statistics import SampleStatistics, ends
from frcs.analysis.status import CheckResult, State, Status, Trace, trace
from frcs.analysis.whole import WholeRecording
from frcs.decoder.chunks import Decoder
from frcs.decoder.series import Series
from frcs.diagnostics import Diagnostic, Severity
from frcs.errors import LayoutError, RecordingError
from frcs.formats.yaml.variant import proposal as as_variant
from frcs.lint.engine import decoding_errors
from frcs.lint.rules.recordings import another_aircraft, recording_mismatch, undocumented_words
from frcs.lint.rules.symptoms import constant_value, outside_range
from frcs.model import Layout, Parameter
from frcs.model.origin import Reading
from frcs.planning import checked_plan
from frcs.recording.files.dump import Dump
from frcs.recording.summary import describe
from frcs.semantics.quantities import narrow_clocks, of_layout
from frcs.semantics.timing import counter_name
from frcs.wording import counted, number

__all__ = ["CheckResult", "check_recording"]

MIN_ACCUSED, ACCUSED_FACTOR = 5, 1.5
"""A layout is for another frame if physics accuses so many, and so many times those that agree."""
MAX_AGREEING, MIN_SHARE_STILL = 2, 0.8
"""Or if hardly any agree, nearly all stand still or are wrong, and unused words move."""
MAX_SHARE_WRONG, MIN_WRONG = 0.4, 10
"""Or if over this share, and this number, of its analogue parameters are wrong in any way."""

Progress = Callable[[float], None]
T = TypeVar("T")


class _Alone(NamedTuple):
    """What one parameter shows by itself."""

    findings: list[Diagnostic]
    """Against its definition."""
    faults: list[health.Fault]
    trace: Trace
    moved: bool = False
    is_analogue: bool = False
    is_mostly_faulty: bool = False


def check_recording(
    layout: Layout,
    dump: Dump,
    packing: str | None,
    say: Callable[..., None],
    progress: Progress = lambda _: None,
) -> CheckResult:
    """Parameters that have errors of their own are passed over."""
    try:
        recording = WholeRecording(Decoder(checked_plan(_decodable(layout)), dump, packing))
    except LayoutError:
        say(f"{dump.name} was not looked at: the layout's errors leave its frame in doubt.")
        return CheckResult([], {})
    except RecordingError as error:
        place = layout.place("records", 0, "words_per_subframe")
        hint = "frcs inspect tells more of the recording."
        return CheckResult([recording_mismatch.at(place, str(error), hint)], {})
    first, *rest = describe(recording.timeline, most=0)
    say(f"{dump.name}: {first}", *rest)
    if recording.frames < recording.timeline.frames:
        say(f"Only its first {number(recording.seconds)} s are checked.")
    with np.errstate(all="ignore"):
        return _check(layout, recording, dump.name, progress)


def _check(layout: Layout, recording: WholeRecording, file: str, progress: Progress) -> CheckResult:
    findings = list(check_frame(layout, recording))
    alone, measured = _each_alone(recording, {d.parameter for d in findings} - {None}, progress)
    verdict = Verdict(measured, recording)
    findings += [d for own in alone.values() for d in own.findings]
    if error := _another_aircraft(layout, file, findings, alone, verdict):
        return CheckResult([error], {})
    findings = _with_proposals(layout, findings, alone, verdict, recording)
    wrong = _warned_of(findings)
    findings += [d for n, own in alone.items() for d in health.diagnostics(layout[n], own.faults)]
    by_name = defaultdict(list)
    for found in findings:
        by_name[found.parameter].append(found)
    statuses = {}
    for p in _tracked([p for p in layout.parameters if not p.record_identifier], progress, 0.85, 1):
        own = alone.get(p.name, _Alone([], [], []))
        statuses[p.name] = _status(p.name, own, by_name[p.name], p.name in wrong, verdict)
    return CheckResult(findings, statuses)


def _each_alone(
    recording: WholeRecording, bad_counters: set[str | None], progress: Progress
) -> tuple[dict[str, _Alone], list[Measured]]:
    plan = recording.plan
    parameters = [
        p
        for p in (channel.parameter for channel in plan.channels.values())
        if not (p.record_identifier or p.text)
        and bad_counters.isdisjoint((p.name, counter_name(p)))
    ]
    faults = health.find_faults(map(recording.series, _tracked(parameters, progress, 0, 0.4)))
    quantities = {name: found.quantity for name, found in of_layout(plan.layout).items()}
    quantities |= narrow_clocks(plan.layout)
    alone, measured = {}, []
    for p in _tracked(parameters, progress, 0.4, 0.75):
        if (series := recording.series(p)).samples.good.any():
            alone[p.name] = own = _alone(series, faults[p.name])
            if p.name in quantities and series.converted:
                measured.append(measure(series, quantities[p.name], recording.seconds, own.faults))
    return alone, measured


def _alone(series: Series, faults: list[health.Fault]) -> _Alone:
    good = series.samples.good
    # A wrong word among its samples, or swapped parts, make what looks like spikes or noise.
    if faults and is_misread(SampleStatistics(series, good)):
        faults = []
    healthy = good & ~health.unhealthy(faults, series.time)
    statistics = SampleStatistics(series, healthy)
    low, high = ends(statistics.values)
    return _Alone(
        check_samples(statistics) if series.converted and healthy.any() else [],
        faults,
        trace(series.time[good], series.values[good]) if series.converted else [],
        moved=low < high,
        is_analogue=statistics.is_analogue and series.converted,
        is_mostly_faulty=healthy.sum() < good.sum() / 2,
    )


def _with_proposals(
    layout: Layout,
    findings: list[Diagnostic],
    alone: dict[str, _Alone],
    verdict: Verdict,
    recording: WholeRecording,
) -> list[Diagnostic]:
    """With the findings of physics added. A parameter's proposal goes with the last against it."""

    def is_sound(new: Parameter) -> bool:
        """Its samples may miss a stated range as they did before, but show nothing else."""
        before = {d.code for d in alone[new.name].findings if d.code == outside_range.code}
        after = _alone(recording.series(new), alone[new.name].faults).findings
        return all(d.severity is Severity.INFO or d.code in before for d in after)

    proposals = verdict.proposals(sorted(_warned_of(findings) | verdict.accused.keys()), is_sound)
    findings = findings + [verdict.finding(name) for name in verdict.accused]
    last = {d.parameter: i for i, d in enumerate(findings) if d.severity is not Severity.INFO}
    for name, (words, parameters) in proposals.items():
        found = findings[last[name]]
        findings[last[name]] = replace(
            found, message=_would_fit(found, words), proposal=as_variant(layout, parameters)
        )
    return findings


def _would_fit(found: Diagnostic, words: str) -> str:
    cell = found.place.source.cell(found.place)
    evidence = found.message.removesuffix(cell).rstrip().removesuffix(".")
    return f"{evidence}; {words} would fit. {cell}".rstrip()


def _status(
    name: str, own: _Alone, findings: list[Diagnostic], is_wrong: bool, verdict: Verdict
) -> Status:
    within, confirmed_by, checks = verdict.checked(name)
    if is_wrong:
        is_unsure = name in verdict.accused and verdict.accused[name].alternatives
        state = State.IN_DOUBT if is_unsure and not _warned_of(own.findings) else State.CONTRADICTED
    elif own.faults:
        state = State.SENSOR_FAULT
    else:
        state = State.NOT_TESTABLE if within is None else State.CONFIRMED
    if state is not State.CONFIRMED:
        within, confirmed_by = None, []
    return Status(state, confirmed_by, own.trace, within, checks, findings, own.faults, own.moved)


def _another_aircraft(
    layout: Layout,
    file: str,
    findings: list[Diagnostic],
    alone: dict[str, _Alone],
    verdict: Verdict,
) -> Diagnostic | None:
    # Another frame's words often look like a sensor that has failed for good.
    garbled = {name for name, own in alone.items() if own.is_mostly_faulty}
    accused = {name for name, own in verdict.accused.items() if not own.alternatives}
    accused |= garbled & verdict.names
    wrong = _warned_of(findings) | garbled | verdict.accused.keys()
    agreeing = verdict.agreeing - wrong
    analogue = {name for name, own in alone.items() if own.is_analogue}
    still = wrong | {d.parameter for d in findings if d.code == constant_value.code}
    known = analogue & verdict.names
    is_elsewhere = (
        any(d.code == undocumented_words.code for d in findings)
        and len(agreeing) <= MAX_AGREEING
        and len(known & still) >= max(MIN_SHARE_STILL * len(known), MIN_ACCUSED)
    )
    if not (
        (len(accused) >= MIN_ACCUSED and len(accused) > ACCUSED_FACTOR * len(agreeing))
        or (is_elsewhere and accused)
        or len(wrong & analogue) > max(MAX_SHARE_WRONG * len(analogue), MIN_WRONG)
    ):
        return None
    examples = [*map(verdict.finding, verdict.accused), *(d for d in findings if d.parameter)]
    if not examples:  # then nothing speaks against the layout, and the recorder may have failed
        return None
    message = (
        f"this layout does not describe {file}: the recording contradicts "
        f"{counted(len(wrong), 'parameter')}, and agrees with {len(agreeing)}. "
        f"For example, {examples[0].message}"
    )
    hint = "Check that the recording is from this aircraft and this data frame."
    return another_aircraft.at(layout.place(), message, hint)


def _warned_of(findings: list[Diagnostic]) -> set[str]:
    return {d.parameter for d in findings if d.parameter and d.severity is not Severity.INFO}


def _tracked(items: Sequence[T], progress: Progress, start: float, end: float) -> Iterator[T]:
    for i, item in enumerate(items):
        progress(start + (end - start) * i / len(items))
        yield item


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
