"""The result for each parameter, from what the checks against the recording have found."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from frcs.analysis import health
from frcs.analysis.flights.vote import Failure
from frcs.analysis.readout.checklist import Checklist
from frcs.analysis.readout.movement import Travel, static_faults, travels
from frcs.analysis.readout.results import (
    FlightSummary,
    ParameterFault,
    ParameterResult,
    PhaseValues,
    Result,
)
from frcs.analysis.readout.values import Spans, phase_values, shown, sign_convention, unit_shown
from frcs.analysis.status import State, Status
from frcs.analysis.whole import WholeRecording
from frcs.diagnostics import CATALOGUE, Diagnostic, Severity
from frcs.model import Parameter
from frcs.regulation.sources import is_discrete
from frcs.semantics.timing import counter_name
from frcs.wording import counted


class _Samples(NamedTuple):
    """What is kept of a parameter's samples, once they have been read."""

    values: list[PhaseValues]
    first: str | None
    """Its first healthy value, if it has any."""
    moves: bool


class Judge:
    """Give it each parameter to `read`, and then ask for their `results`."""

    def __init__(
        self,
        recording: WholeRecording,
        checklist: Checklist,
        whole_flights: Sequence[FlightSummary],
        phases: dict[str, Spans],
    ) -> None:
        self._recording, self._checklist = recording, checklist
        self._flights, self._phases = whole_flights, phases
        self._must_move = {p.name for item in checklist.must_move for p in item.parameters}
        self._read: list[tuple[Parameter, Status, _Samples | None]] = []
        self._travel: dict[str, list[Travel | None]] = {}

    def read(self, p: Parameter, status: Status) -> None:
        if p.name not in self._recording.plan.channels:
            self._read.append((p, status, None))
            return
        series = self._recording.series(p)
        has_value = series.values.astype(bool) if p.text else np.isfinite(series.values)
        healthy = has_value & ~health.unhealthy(status.faults, series.time)
        values = series.values[healthy]
        first = None if not len(values) else f'"{values[0]}"' if p.text else shown(p, values[0])
        moves = bool(len(values) and (values != values[0]).any())
        samples = _Samples(phase_values(series, healthy, self._phases), first, moves)
        self._read.append((p, status, samples))
        if p.name in self._must_move and not p.text:
            self._travel[p.name] = travels(series, healthy, self._flights)

    def results(self, failures: list[Failure], doubts: list[Diagnostic]) -> list[ParameterResult]:
        """`failures` are those of the search for flights, and `doubts` those of the layout."""
        static: dict[str, dict[float, ParameterFault]] = defaultdict(dict)
        for item in self._checklist.must_move:
            for name, fault in static_faults(item, self._flights, self._travel):
                static[name].setdefault(fault.start, fault)
        notes = defaultdict(list)
        for doubt in doubts:
            notes[doubt.parameter].append(f"In the layout ({doubt.code}): {sentence(doubt)}")
        results, seconds = [], self._recording.timeline.duration
        wrong = {p.name for p, status, _ in self._read if status.state is State.CONTRADICTED}
        for p, status, samples in self._read:
            faults = [*static[p.name].values(), *_faults(p, status, seconds)]
            if (counter := counter_name(p)) in wrong:
                message = f"It is found by {counter}, which is suspect."
                faults.insert(0, ParameterFault("counter", 0, seconds, message))
            faults = faults or list(_outvoted(p, failures))
            result, reasons = self._result(p, status, samples, faults)
            results.append(
                ParameterResult(
                    name=p.name,
                    unit=unit_shown(p),
                    items=self._checklist.items_of[p.name],
                    required=p.name in self._checklist.required,
                    result=result,
                    reasons=reasons + notes[p.name],
                    faults=faults,
                    values=samples.values if samples else [],
                    sign_convention=sign_convention(p),
                )
            )
        return results

    def _result(
        self, p: Parameter, status: Status, samples: _Samples | None, faults: list[ParameterFault]
    ) -> tuple[Result, list[str]]:
        if samples is None:
            return Result.SUSPECT, ["It cannot be decoded: frcs validate shows an error for it."]
        if faults:
            return Result.SUSPECT, _one_of_each_kind(faults)
        if samples.first is None:
            result = Result.SUSPECT if self._flights else Result.NOT_EXERCISED
            return result, ["It has no value anywhere in the recording."]
        if not samples.moves:
            return Result.NOT_EXERCISED, [f"It stays at {samples.first} throughout."]
        return Result.OK, list(self._passed(p, status))

    def _passed(self, p: Parameter, status: Status) -> Iterator[str]:
        """What was checked, and what could not be."""
        travel, flights = self._travel.get(p.name, []), len(self._flights)
        moved = sum(bool(own and own.size) for own in travel)
        when = "flight" if flights == 1 else f"{moved} of the {flights} whole flights"
        verb = "changes" if p.text or is_discrete(p) else "moves"
        sound = ", and shows no sensor fault" * (not p.text)
        yield f"It {verb}{f' in {when}' * bool(moved)}{sound}."
        yield from status.checks
        if status.state is not State.CONFIRMED:
            what = "meaning is" if p.text or is_discrete(p) else "scale and sign are"
            yield f"Its {what} not confirmed."
        elif status.within:
            yield f"Its scale is confirmed to within {status.within:.0%}."


def _faults(p: Parameter, status: Status, seconds: float) -> Iterator[ParameterFault]:
    """Findings against its definition, which span the whole recording; then its sensor faults."""
    of_sensor = {found.code for found in health.diagnostics(p, status.faults)}
    for found in status.findings:
        if found.severity is not Severity.INFO and found.code not in of_sensor:
            yield ParameterFault(CATALOGUE[found.code].name, 0, seconds, sentence(found))
    for fault in status.faults:
        yield ParameterFault(fault.kind, fault.start, fault.end, _capitalised(fault.message))


def _outvoted(p: Parameter, failures: list[Failure]) -> Iterator[ParameterFault]:
    for failure in (own for own in failures if own.name == p.name):
        for start, end in failure.spans:
            message = f"It {failure.problem}, from {start:,.0f} s to {end:,.0f} s."
            yield ParameterFault("outvoted", start, end, message)


def _one_of_each_kind(faults: list[ParameterFault]) -> list[str]:
    """The message of the longest, and a count of the others. The longest kind comes first."""
    by_kind = defaultdict(list)
    for fault in sorted(faults, key=lambda own: own.start - own.end):
        by_kind[fault.kind].append(fault)
    sentences = []
    for longest, *others in by_kind.values():
        sentences.append(longest.message)
        if others:
            sentences.append(f"The same shows in {counted(len(others), 'other span')}.")
    return sentences


def sentence(found: Diagnostic) -> str:
    """A finding's message, to stand beside the name of its parameter."""
    return _capitalised(found.statement)


def _capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]
