"""The result for each parameter, from what the checks against the recording have found."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from frcs.analysis import health
from frcs.analysis.flights.vote import Failure
from frcs.analysis.health.history import History
from frcs.analysis.readout import movement
from frcs.analysis.readout.checklist import Checklist
from frcs.analysis.readout.movement import Period, Travel
from frcs.analysis.readout.results import (
    FlightSummary,
    ParameterFault,
    ParameterResult,
    PhaseValues,
    Result,
)
from frcs.analysis.readout.values import Spans, phase_values, sign_convention, unit_shown
from frcs.analysis.status import State, Status
from frcs.analysis.whole import WholeRecording
from frcs.diagnostics import CATALOGUE, Diagnostic, Severity
from frcs.model import Parameter
from frcs.regulation.sources import is_discrete
from frcs.semantics.quantities import is_radio_navigation
from frcs.semantics.timing import counter_name
from frcs.wording import counted


class _Samples(NamedTuple):
    """What is kept of a parameter's samples, once they have been read."""

    values: list[PhaseValues]
    has_value: bool
    stays: str | None
    """Where it stays, if it never moves."""
    is_fully_checked: bool
    """Whether it had every test of a sensor. Most need an analogue value that is always valid."""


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
        self._periods = movement.periods_of(whole_flights)
        self._must_move = {
            p.name for item in checklist.must_move if item.which != "alike" for p in item.parameters
        }
        self._read: list[tuple[Parameter, Status, _Samples | None]] = []
        self._travel: dict[str, dict[Period, Travel]] = {}

    def read(self, p: Parameter, status: Status) -> None:
        if p.name not in self._recording.plan.channels:
            self._read.append((p, status, None))
            return
        series = self._recording.series(p)
        has_value = series.values.astype(bool) if p.text else np.isfinite(series.values)
        healthy = has_value & ~health.unhealthy(status.faults, series.time)
        values, stays = series.values[healthy], None
        if p.text:
            stays = f'at "{values[0]}" throughout' if len(set(values)) == 1 else None
        elif len(values):
            steady = movement.without_strays(series, healthy, p.name in self._must_move)
            self._travel[p.name] = movement.travels(series.time, healthy, steady, self._periods)
            if (travel := Travel.of(steady)).size <= movement.least_travel(p):
                strays = ", but for single samples" * (travel != Travel.of(values))
                stays = f"{movement.between(p, travel)} throughout{strays}"
        is_checked = not (p.text or is_radio_navigation(p)) and History.of(series).is_analogue
        by_phase = phase_values(series, healthy, self._phases)
        self._read.append((p, status, _Samples(by_phase, bool(len(values)), stays, is_checked)))

    def results(self, failures: list[Failure], doubts: list[Diagnostic]) -> list[ParameterResult]:
        """`failures` are those of the search for flights, and `doubts` those of the layout."""
        static: dict[str, dict[float, ParameterFault]] = defaultdict(dict)
        for item in self._checklist.must_move:
            for name, fault in movement.static_faults(item, self._periods, self._travel):
                static[name].setdefault(fault.end, fault)  # one for a flight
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
            if status.faults and is_radio_navigation(p):
                usual = _capitalised(status.faults[0].message)
                reasons.append(f"{usual} That is usual out of a beacon's range.")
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
            return Result.SUSPECT, ["It cannot be decoded, for an error in the layout."]
        if faults:
            return Result.SUSPECT, _one_of_each_kind(faults)
        if not samples.has_value:
            is_due = self._flights and not is_radio_navigation(p)
            result = Result.SUSPECT if is_due else Result.NOT_EXERCISED
            return result, ["It has no value anywhere in the recording."]
        unjudged = []
        if p.name in self._must_move and not self._travel.get(p.name):
            unjudged = ["No whole flight shows whether it moves as it should."]
        if samples.stays:
            return Result.NOT_EXERCISED, [f"It stays {samples.stays}.", *unjudged]
        return Result.OK, [*self._passed(p, status, samples), *unjudged]

    def _passed(self, p: Parameter, status: Status, samples: _Samples) -> Iterator[str]:
        """What was checked, and what could not be."""
        flights, travel = self._periods[: len(self._flights)], self._travel.get(p.name, {})
        least = movement.least_travel(p) if travel else 0
        still = [own for own in flights if own in travel and travel[own].size <= least]
        moved = sum(own in travel for own in flights) - len(still)
        text = "It changes" if p.text or is_discrete(p) else "It moves"
        if moved and len(flights) == 1:
            text += " during the flight"
        elif moved:
            text += f" in {moved} of the {len(flights)} whole flights"
        if samples.is_fully_checked:
            text += ", and shows no sensor fault"
        elif not (p.text or status.faults):
            text += ", and shows no pattern of missing data"
        yield f"{text}."
        if still:
            yield f"It stays {movement.between(p, travel[still[0]])} for {still[0].name}."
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
    for fault in [] if is_radio_navigation(p) else status.faults:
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
