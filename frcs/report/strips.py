"""A parameter's samples over a span of time, laid out for an SVG strip chart."""

import math
from collections.abc import Sequence
from typing import NamedTuple, TypeVar

import numpy as np

from frcs.analysis.health import Fault, unhealthy
from frcs.analysis.readout.movement import least_travel
from frcs.analysis.readout.values import shown
from frcs.array_types import Floats
from frcs.decoder.series import Series
from frcs.model import Parameter
from frcs.regulation.sources import is_discrete
from frcs.semantics.quantities import of_parameter

T = TypeVar("T", float, Floats)

WIDTH = 600
"""Of a path, which is 100 high. Whole numbers are then as fine as a printer shows."""
COLUMNS = 300
"""Where samples lie closer than this allows, each column shows its lowest and its highest."""
MIN_HEIGHT = 8
"""Times the flicker of a sensor at rest, which must not fill a strip as if it moved."""
_MOST_TICKS = 7
_TICK_STEPS = (1, 2, 5, 10, 30, 60, 120, 300, 600, 1200, 1800, 3600, 7200, 18_000, 36_000, 360_000)


class Tick(NamedTuple):
    at: float
    text: str


class Strip(NamedTuple):
    """But for the path, places are percentages of the width or of the height."""

    path: str
    """Empty if there is no sample. It has a gap wherever samples are missing."""
    times: list[Tick]
    values: list[Tick]
    zero: float | None
    """The height of the value 0, if the samples lie on both sides of it."""
    marked: tuple[float, float]
    """Where the event or the fault starts, and its width."""


def fault_strip(series: Series, start: float, end: float, marked: tuple[float, float]) -> Strip:
    """Every sample, as recorded."""
    own = slice(*series.time.searchsorted([start, end]))
    return _strip(series.parameter, series.time[own], series.values[own], start, end, marked)


def event_strip(
    series: Series, event: float, before: float, after: float, faults: Sequence[Fault] = ()
) -> Strip:
    """Times count from the event. Nothing may flatten the movement that is to be compared.

    So dropouts and spikes are left out, and a heading goes on through north.
    """
    p, own = series.parameter, slice(*series.time.searchsorted([event - before, event + after]))
    kept = ~unhealthy((fault for fault in faults if fault.hits is not None), series.time[own])
    time, values = series.time[own][kept] - event, series.values[own][kept].astype(float)
    found, known, turn = of_parameter(p), np.isfinite(values), None
    if found and found.quantity.turn and (scale := found.quantity.from_unit(p.unit)):
        size = found.quantity.turn / scale[0]
        turn = -size / 2 if (values < 0).any() else 0, size
        values[known] = np.unwrap(values[known], period=size)
    return _strip(p, time, values, -before, after, (0, 0), turn)


def _strip(
    p: Parameter,
    time: Floats,
    values: Floats,
    start: float,
    end: float,
    marked: tuple[float, float],
    turn: tuple[float, float] | None = None,
) -> Strip:
    """`turn` is the lowest value and the size of a full turn, for an angle that is unwrapped."""
    known = values[np.isfinite(values)]
    low, high = (float(known.min()), float(known.max())) if len(known) else (0, 0)
    if low < high and (lacking := MIN_HEIGHT * least_travel(p) - (high - low)) > 0:
        low, high = low - lacking / 2, high + lacking / 2
    extremes = dict.fromkeys((high, low) if len(known) else ())
    if low == high:  # a flat line lies in the middle
        low, high = low - 1, high + 1

    def x(seconds: T) -> T:
        return 100 * (seconds - start) / (end - start)

    def y(value: T) -> T:
        return 100 * (high - value) / (high - low)

    def label(value: float) -> str:
        return shown(p, (value - turn[0]) % turn[1] + turn[0] if turn else value, with_unit=False)

    across, values = _thinned(x(time), values)
    first, last = x(np.array(marked)).clip(0, 100).round(2).tolist()
    return Strip(
        _path(across * WIDTH / 100, y(values), is_discrete(p)),
        [Tick(round(x(t), 1), f"{t:,}") for t in _ticks(start, end)],
        [Tick(y(value), label(value)) for value in extremes],
        round(y(0.0), 1) if len(extremes) > 1 and low < 0 < high else None,
        (first, round(last - first, 2)),
    )


def _thinned(across: Floats, values: Floats) -> tuple[Floats, Floats]:
    if len(values) <= 2 * COLUMNS:
        return across, values
    starts = np.unique(across.searchsorted(np.linspace(0, across[-1], COLUMNS, endpoint=False)))
    lows, highs = np.fmin.reduceat(values, starts), np.fmax.reduceat(values, starts)
    falls = values[starts] > values[np.append(starts[1:], len(values)) - 1]
    pairs = np.where(falls, [highs, lows], [lows, highs])
    return across[starts].repeat(2), pairs.T.ravel()


def _path(across: Floats, heights: Floats, in_steps: bool) -> str:
    """A discrete holds its state until the next sample. ``h0`` makes a lone sample a dot."""
    commands, last = [], None
    for x, y in zip(across.round().tolist(), heights.round().tolist(), strict=True):
        if not math.isfinite(y):
            last = None
            continue
        if last is None:
            commands.append(f"M{x:.0f} {y:.0f}h0")
        elif (x, y) != last:
            commands.append(f"H{x:.0f}V{y:.0f}" if in_steps else f"L{x:.0f} {y:.0f}")
        last = x, y
    return "".join(commands)


def _ticks(start: float, end: float) -> range:
    step = next((s for s in _TICK_STEPS if (end - start) / s < _MOST_TICKS), _TICK_STEPS[-1])
    return range(math.ceil(start / step) * step, math.floor(end) + 1, step)
