"""A readout as one HTML file that needs nothing else, as JSON, and as a few lines."""

import json
import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import asdict
from typing import NamedTuple

from frcs.analysis.readout import Examination
from frcs.analysis.readout.results import (
    ParameterFault,
    ParameterResult,
    PhaseValues,
    Readout,
    Result,
)
from frcs.analysis.readout.values import DIGITS
from frcs.regulation.shortfalls import Status
from frcs.report import strips
from frcs.report.html import own_template
from frcs.report.strips import Strip
from frcs.wording import counted, listed, span

RUNWAY_SECONDS, AIR_SECONDS = 60, 180
"""What a plot shows on each side of lift-off or touchdown: the roll, and the gear and a turn."""
MOST_OF_AN_ITEM = 4
"""Parameters that are plotted, such as one for each engine. More would fill pages with spoilers."""
MOST_FAULT_PLOTS = 300
"""Each takes up to 6 kB, and the file is to stay under 5 MB."""
FAULT_MARGIN, LEAST_MARGIN = 0.25, 30
"""What is shown on each side of a fault: a share of its span, and at least so many seconds."""
NOTABLE_DAMAGE = 0.01
"""Of a recording. So much belongs in the answer, since no fault can be found in what is lost."""
_MOST_STATES = 4
_MOST_NAMED = 10
"""Suspect parameters, in the terminal."""


class Row(NamedTuple):
    """A parameter in a plot: its strips at the take-off and at the landing."""

    parameter: ParameterResult
    strips: list[Strip]


class Plot(NamedTuple):
    title: str
    rows: list[Row]
    left_out: list[str]


class FaultPlot(NamedTuple):
    parameter: ParameterResult
    fault: ParameterFault
    strip: Strip


def as_json(readout: Readout) -> str:
    return json.dumps(asdict(readout), indent=2, allow_nan=False) + "\n"


def as_html(found: Examination) -> str:
    readout = found.readout
    by_name = {own.name: own for own in readout.parameters}
    listed_names = {name for item in readout.items for name in item.parameters}
    listed_names |= {own.name for own in readout.parameters if own.required}
    moments, faults = _moments(readout), list(_fault_plots(found))
    return own_template("readout.html.j2").render(
        r=readout,
        header=found.layout.header,
        answer=_answer(readout),
        by_name=by_name,
        counts={
            required: Counter(own.result for own in readout.parameters if own.required == required)
            for required in (True, False)
        },
        results=list(Result),
        suspects=_suspects(readout),
        on_checklist=[own for own in readout.parameters if own.name in listed_names],
        in_appendix=[own for own in readout.parameters if own.name not in listed_names],
        phases=next(
            ([v.phase for v in own.values] for own in readout.parameters if own.values), []
        ),
        moments=moments,
        plots=list(_plots(found, by_name, moments)) if moments else [],
        fault_plots=faults,
        faults_left_out=sum(len(own.faults) for own in readout.parameters) - len(faults),
        width=strips.WIDTH,
        cells=_cells,
        counted=counted,
        listed=listed,
    )


def summary(readout: Readout) -> list[str]:
    suspects = _suspects(readout)
    lines = [f"{own.name}: {own.reasons[0]}" for own in suspects[:_MOST_NAMED]]
    if rest := len(suspects) - len(lines):
        lines.append(f"The report has {rest:,} more.")
    return [*lines, " ".join(_answer(readout))]


def _answer(readout: Readout) -> list[str]:
    """The sentences that a reader in a hurry needs."""
    required = [own for own in readout.parameters if own.required]
    count = Counter(own.result for own in required)
    what = "required parameter" if readout.regulation else "parameter"
    of = counted(len(required), what) + " with a quantity" * (not readout.regulation)
    suspect, idle = count[Result.SUSPECT], count[Result.NOT_EXERCISED]
    sentences = [f"Of {of}, {_so_many(suspect)} suspect, and {_so_many(idle)} not exercised."]
    if others := len(_suspects(readout)) - suspect:
        sentences.append(f"Of the others, {_so_many(others)} suspect.")
    if missing := sum(item.status is Status.MISSING for item in readout.items):
        sentences.append(f"The layout has nothing for {counted(missing, 'required item')}.")
    if not any(own.result is Result.OK for own in readout.parameters):
        sentences.append("No parameter is ok, so check that the recorder had its input.")
    if readout.damaged_share >= NOTABLE_DAMAGE:
        sentences.append(f"Damage hides {readout.damaged_share:.0%} of the recording.")
    if not any(flight.whole for flight in readout.flights):
        sentences.append(
            "The recording holds no whole flight, so what must move in one was not judged."
        )
    return sentences


def _so_many(count: int) -> str:
    return f"{count or 'none'} {'are' if count > 1 else 'is'}"


def _suspects(readout: Readout) -> list[ParameterResult]:
    suspects = (own for own in readout.parameters if own.result is Result.SUSPECT)
    return sorted(suspects, key=lambda own: not own.required)


def _cells(values: list[PhaseValues]) -> Iterator[str]:
    """All with as many decimals as the largest needs."""
    peak = max((abs(end or 0) for own in values for end in (own.low, own.high)), default=0)
    decimals = max(DIGITS - math.floor(math.log10(peak or 1)) - 1, 0)
    for own in values:
        if own.low is None or own.high is None or own.states:
            yield listed(own.states, most=_MOST_STATES) or "–"
        else:
            yield span(round(own.low, decimals), round(own.high, decimals), DIGITS)


class Moment(NamedTuple):
    title: str
    time: float
    before: float
    after: float


def _moments(readout: Readout) -> list[Moment]:
    """Lift-off and touchdown, as far as the plotted flight has them."""
    if readout.plotted_flight is None:
        return []
    flight, moments = readout.flights[readout.plotted_flight - 1], []
    if flight.takeoff is not None:
        moments.append(Moment("lift-off", flight.takeoff, RUNWAY_SECONDS, AIR_SECONDS))
    if flight.landing is not None:
        moments.append(Moment("touchdown", flight.landing, AIR_SECONDS, RUNWAY_SECONDS))
    return moments


def _plots(
    found: Examination, by_name: dict[str, ParameterResult], moments: list[Moment]
) -> Iterator[Plot]:
    for title, items in found.checklist.plots.items():
        drawn: dict[str, ParameterResult] = {}
        left_out = []
        for parameters in items:
            own = [by_name[p.name] for p in parameters if _can_plot(found, p.name)]
            own.sort(key=lambda result: result.result is not Result.SUSPECT)
            drawn |= {result.name: result for result in own[:MOST_OF_AN_ITEM]}
            left_out += [result.name for result in own[MOST_OF_AN_ITEM:]]
        rows = []
        for name, result in drawn.items():
            series = found.recording.series(found.layout[name])
            faults = found.sensor_faults[name]
            pair = [strips.event_strip(series, m.time, m.before, m.after, faults) for m in moments]
            rows.append(Row(result, pair))
        if rows:
            yield Plot(title, rows, [name for name in dict.fromkeys(left_out) if name not in drawn])


def _fault_plots(found: Examination) -> Iterator[FaultPlot]:
    """If there are too many, each parameter's longest faults go before any shorter ones."""
    suspects = [own for own in _suspects(found.readout) if _can_plot(found, own.name)]
    ranked = [
        (rank, i, fault)
        for i, own in enumerate(suspects)
        for rank, fault in enumerate(sorted(own.faults, key=lambda f: f.start - f.end))
    ]
    chosen = {(i, fault) for _, i, fault in sorted(ranked, key=lambda r: r[:2])[:MOST_FAULT_PLOTS]}
    for i, own in enumerate(suspects):
        faults = [fault for fault in own.faults if (i, fault) in chosen]
        series = found.recording.series(found.layout[own.name])
        for fault in faults:
            margin = max(FAULT_MARGIN * (fault.end - fault.start), LEAST_MARGIN)
            start, end = (
                max(fault.start - margin, 0),
                min(fault.end + margin, found.readout.seconds),
            )
            strip = strips.fault_strip(series, start, end, (fault.start, fault.end))
            yield FaultPlot(own, fault, strip)


def _can_plot(found: Examination, name: str) -> bool:
    p = found.layout[name]
    return name in found.recording.plan.channels and not (p.text or p.record_identifier)
