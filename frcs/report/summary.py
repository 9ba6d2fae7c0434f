"""A decoded recording in the terminal: a line for each parameter."""

import math
from dataclasses import dataclass

import numpy as np
from rich.table import Table

from frcs.decoder.chunks import Decoder
from frcs.decoder.fit import Tally
from frcs.export.windows import WHOLE, Window
from frcs.recording.framing import Progress
from frcs.report.terminal import table
from frcs.semantics import phrases
from frcs.wording import number

_WORDS_AT_ONCE = 2**23
"""Keeps the memory small, and the calls into NumPy few."""


@dataclass
class _Figures:
    samples: int = 0
    missing: int = 0
    low: float = math.inf
    high: float = -math.inf
    text: str = ""


def flight_summary(decoder: Decoder, progress: Progress, window: Window) -> tuple[Table, Tally]:
    """The table, and what went wrong with values."""
    plan, frames = decoder.plan, max(_WORDS_AT_ONCE // len(decoder.plan.columns), 1)
    tallies = {name: _Figures() for name in plan.channels}
    faults = Tally()
    for count, chunk in enumerate(decoder.chunks(frames, window.start, window.end)):
        progress(count * frames / decoder.timeline.frames)
        faults.see_overlaps(chunk)
        for name, tally in tallies.items():
            series = chunk.series(name)
            own = chunk.owned(series)
            values = series.values[own]
            if window != WHOLE:
                values = values[slice(*series.time[own].searchsorted(window[:2]))]
            known = values[
                np.not_equal(values, np.array(None)) if series.parameter.text else ~np.isnan(values)
            ]
            tally.samples += len(values)
            tally.missing += len(values) - len(known)
            faults.unconverted[name] += chunk.unconverted(series)
            if series.parameter.text:
                tally.text = tally.text or "".join(known[:1])
            else:
                tally.low, tally.high = known.min(initial=tally.low), known.max(initial=tally.high)
    titles = ["Parameter", "Rate", "Samples", "Missing", "Minimum", "Maximum", "Unit"]
    rows = (
        [
            name,
            phrases.rate(plan.timing.rate(plan.channels[name].parameter)),
            f"{tally.samples:,}",
            f"{tally.missing:,}" if tally.missing else "",
            *(
                (number(tally.low), number(tally.high))
                if tally.low <= tally.high
                else (tally.text, "")
            ),
            plan.channels[name].unit if plan.channels[name].converted else "(raw counts)",
        ]
        for name, tally in tallies.items()
    )
    return table(titles, rows, titles[1:-1]), faults
