"""Check a layout against a recording: its frame, each parameter alone, and then the physics.

Parameters are decoded one at a time, so a dump of many flights takes little more memory than its
words do.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import TypeVar

import numpy as np

from frcs.analysis import health
from frcs.analysis.alone import Alone, check_alone, warned_of
from frcs.analysis.frame_checks import busy_words, check_frame
from frcs.analysis.other_frame import other_frame
from frcs.analysis.physics.measured import Measured, measure
from frcs.analysis.physics.verdict import Verdict
from frcs.analysis.status import CheckResult, State, Status
from frcs.analysis.whole import WholeRecording
from frcs.decoder.chunks import Decoder
from frcs.diagnostics import Diagnostic, Severity, errors
from frcs.errors import LayoutError, RecordingError
from frcs.formats.yaml.variant import proposal as as_variant
from frcs.lint.engine import decoding_errors
from frcs.lint.rules.recordings import recording_mismatch
from frcs.lint.rules.symptoms import outside_range
from frcs.model import Layout, Parameter
from frcs.model.origin import Reading
from frcs.planning import checked_plan
from frcs.recording.files.dump import Dump
from frcs.recording.summary import describe
from frcs.semantics.quantities import narrow_clocks, of_layout
from frcs.semantics.timing import counter_name
from frcs.wording import number

__all__ = ["CheckResult", "check_recording", "check_whole", "open_whole"]

Progress = Callable[[float], None]
T = TypeVar("T")


def check_recording(
    layout: Layout,
    dump: Dump,
    packing: str | None,
    say: Callable[..., None],
    progress: Progress = lambda _: None,
) -> CheckResult:
    try:
        recording = open_whole(layout, dump, packing)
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
    return check_whole(layout, recording, progress)


def open_whole(layout: Layout, dump: Dump, packing: str | None) -> WholeRecording:
    """Parameters that have errors of their own are left out of its plan."""
    return WholeRecording(Decoder(checked_plan(_decodable(layout)), dump, packing))


@np.errstate(all="ignore")
def check_whole(
    layout: Layout, recording: WholeRecording, progress: Progress = lambda _: None
) -> CheckResult:
    busy = busy_words(layout, recording.timeline)
    findings = list(check_frame(layout, recording, busy))
    alone, measured = _each_alone(recording, {d.parameter for d in findings} - {None}, progress)
    verdict = Verdict(measured, recording)
    findings += [d for own in alone.values() for d in own.findings]
    if error := other_frame(layout, recording.name, findings, alone, verdict):
        return CheckResult([error], {})
    findings = _with_proposals(layout, findings, alone, verdict, recording)
    wrong = warned_of(findings)
    findings += [d for n, own in alone.items() for d in health.diagnostics(layout[n], own.faults)]
    by_name = defaultdict(list)
    for found in findings:
        by_name[found.parameter].append(found)
    statuses = {}
    for p in _tracked([p for p in layout.parameters if not p.record_identifier], progress, 0.85, 1):
        own = alone.get(p.name, Alone([], [], []))
        statuses[p.name] = _status(p.name, own, by_name[p.name], p.name in wrong, verdict)
    return CheckResult(findings, statuses, busy)


def _each_alone(
    recording: WholeRecording, bad_counters: set[str | None], progress: Progress
) -> tuple[dict[str, Alone], list[Measured]]:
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
            alone[p.name] = own = check_alone(series, faults[p.name])
            if p.name in quantities and series.converted:
                measured.append(measure(series, quantities[p.name], recording.seconds, own.faults))
    return alone, measured


def _with_proposals(
    layout: Layout,
    findings: list[Diagnostic],
    alone: dict[str, Alone],
    verdict: Verdict,
    recording: WholeRecording,
) -> list[Diagnostic]:
    """With the findings of physics added. A parameter's proposal goes with the last against it."""

    def is_sound(new: Parameter) -> bool:
        """Its samples must show no fault. But if physics accuses it, its range may be wrong too."""
        own = alone[new.name]
        missed_range = any(d.code == outside_range.code for d in own.findings)
        excused = {outside_range.code} if missed_range and new.name in verdict.accused else set()
        after = check_alone(recording.series(new), own.faults).findings
        return not warned_of([d for d in after if d.code not in excused])

    proposals = verdict.proposals(sorted(warned_of(findings) | verdict.accused.keys()), is_sound)
    findings = findings + [verdict.finding(name, proposals.get(name)) for name in verdict.accused]
    last = {d.parameter: i for i, d in enumerate(findings) if d.severity is not Severity.INFO}
    for name, proposal in proposals.items():
        text = as_variant(layout, proposal.parameters)
        findings[last[name]] = replace(findings[last[name]], proposal=text)
    return findings


def _status(
    name: str, own: Alone, findings: list[Diagnostic], is_wrong: bool, verdict: Verdict
) -> Status:
    within, confirmed_by, checks = verdict.checked(name)
    if is_wrong:
        is_unsure = name in verdict.accused and verdict.accused[name].alternatives
        state = State.IN_DOUBT if is_unsure and not warned_of(own.findings) else State.CONTRADICTED
    elif own.faults:
        state = State.SENSOR_FAULT
    else:
        state = State.NOT_TESTABLE if within is None else State.CONFIRMED
    if state is not State.CONFIRMED:
        within, confirmed_by = None, []
    return Status(state, confirmed_by, own.trace, within, checks, findings, own.faults, own.moved)


def _tracked(items: Sequence[T], progress: Progress, start: float, end: float) -> Iterator[T]:
    for i, item in enumerate(items):
        progress(start + (end - start) * i / len(items))
        yield item


def _decodable(layout: Layout) -> Layout:
    found = decoding_errors(layout)
    faulty = {error.parameter for error in found}
    if None in faulty or not (layout.reading.header_read and layout.reading.records_read):
        raise LayoutError(errors(layout.reading.diagnostics) + found)
    names = {parameter.name for parameter in layout.parameters} - faulty
    needs = (
        (p, {p.name, *(t.superframe.counter for t in p.terms if t.superframe)})
        for p in layout.parameters
    )
    sound = layout.replace(parameters=[parameter for parameter, own in needs if own <= names])
    sound.reading = Reading()
    return sound
