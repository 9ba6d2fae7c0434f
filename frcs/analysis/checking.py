"""Check a layout against a recording: gather the evidence, and put it before the D rules."""

from collections.abc import Callable
from typing import NamedTuple

from frcs.analysis.fault_isolation import FaultIsolator
from frcs.analysis.frame_checks import check_frame
from frcs.analysis.sample_checks import check_samples
from frcs.analysis.sample_statistics import SampleStatistics
from frcs.analysis.status import STATES, Status, trace
from frcs.decoder.chunks import Chunk, Decoder
from frcs.diagnostics import Diagnostic, Severity
from frcs.errors import LayoutError, RecordingError
from frcs.lint.engine import decoding_errors
from frcs.lint.rules.recordings import another_aircraft, recording_mismatch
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
        states = [status.state for status in self.statuses.values()]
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
        chunk = _first_chunk(layout, dump, packing, say)
    except LayoutError:
        say(f"{dump.name} was not looked at: the layout's errors leave its frame in doubt.")
        return CheckResult([], {})
    except RecordingError as error:
        place = layout.place("records", 0, "words_per_subframe")
        hint = "frcs inspect tells more of the recording."
        return CheckResult([recording_mismatch.at(place, str(error), hint)], {})
    general = list(check_frame(layout, chunk))
    lost = {each.parameter for each in general if each.parameter}
    found: list[Diagnostic] = []
    traces, analogue = {}, set()
    for i, name in enumerate(chunk.block.plan.channels):
        progress(0.5 * i / len(layout.parameters))
        p = (series := chunk.series(name)).parameter
        is_measured = series.converted and not (p.record_identifier or p.text)
        if is_measured and series.samples.good.any() and lost.isdisjoint((name, counter_name(p))):
            statistics = SampleStatistics(series, series.samples.good)
            found += check_samples(statistics)
            traces[name] = trace(statistics.times, statistics.values)
            analogue |= {name} if statistics.is_analogue else set()
    known = {n: own.quantity for n, own in of_layout(layout).items()} | narrow_clocks(layout)
    known = {name: quantity for name, quantity in known.items() if name in traces}
    isolated = FaultIsolator(chunk, known).verdict(lambda share: progress(0.5 + share / 2))
    blamed = {each.parameter for each in isolated.findings}
    found += isolated.findings
    wrong = {d.parameter for d in (*general, *found) if d.severity is not Severity.INFO}
    sound = isolated.confirmed.keys() - wrong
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
            f"For example, {(isolated.findings or found)[0].message}"
        )
        hint = "Check that the recording is from this aircraft and this data frame."
        return CheckResult([another_aircraft.at(layout.place(), message, hint)], {})
    statuses = {
        p.name: Status(
            STATES[1 if p.name in wrong else 0 if p.name in sound else 2],
            isolated.confirmed.get(p.name, []) if p.name in sound else [],
            traces.get(p.name, []),
        )
        for p in layout.parameters
        if not p.record_identifier
    }
    return CheckResult(general + found, statuses)


def _first_chunk(
    layout: Layout, dump: Dump, packing: str | None, say: Callable[..., None]
) -> Chunk:
    decoder = Decoder(checked_plan(_decodable(layout)), dump, packing)
    frames = max(MOST_WORDS // decoder.plan.geometry.first_words[-1], 1)
    first, *rest = describe(decoder.timeline, most=0)
    say(f"{dump.name}: {first}", *rest)
    if frames < decoder.timeline.frames:
        say(f"Only its first {number(frames * decoder.plan.geometry.starts[-1])} s are checked.")
    return next(decoder.chunks(frames))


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
