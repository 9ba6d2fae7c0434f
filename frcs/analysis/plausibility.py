"""What no aircraft does, as one parameter shows by itself: the evidence for `impossible_values`."""

from collections.abc import Iterator

import numpy as np

from frcs.analysis.proposals import places, series_of
from frcs.analysis.signals import Measured
from frcs.decoder.chunks import Chunk
from frcs.model import Component, Layout, Parameter, Part
from frcs.semantics.ranges import extent
from frcs.wording import number, span

_DATE = ("month", "day", "hour")


def amount(value: float, unit: str) -> str:
    digits = 2 if abs(value) < 10 else 3 if abs(value) < 1000 else 5
    return f"{number(value, digits)} {unit}".strip()


def implausibility(m: Measured, is_lively: bool) -> str:
    """A flight `is_lively` if it climbs or speeds up so much that every measurement must move."""
    q = m.quantity
    if m.impossible > 0.1:
        beyond = f"{m.impossible:.0%} of its samples lie outside {span(*q.range)} {q.unit}".strip()
        return f"it averages {amount(m.typical, q.unit)}; {beyond}"
    if is_lively and m.is_stuck and not q.stepped and q.name != "radio_height":
        return f"it stays at {amount(m.typical, q.unit)}, while the aircraft climbs or speeds up"
    if q.jitter and m.jitter > q.jitter:
        return f"it wavers by {amount(m.jitter, q.unit)} from one sample to the next"
    reach = extent(m.parameter) if q.reach else None
    if q.reach and reach and (reach[0] > q.reach[0] or reach[1] < q.reach[1]):
        return f"its bits give only {span(*reach)}, so it cannot show every {q.name}"
    return ""


def misplaced_date(m: Measured, chunk: Chunk) -> str:
    """A date or an hour may be 0. But not well in an empty word, with a likely one beside it."""
    p, plan = m.parameter, chunk.block.plan
    if m.quantity.name not in _DATE or p.parts or m.typical != 0 or m.signal.spread():
        return ""
    word = (1, plan.geometry.word_bits)
    first = [s.replace(components=[s.components[0].replace(bits=word)]) for s in p.samples]
    whole = series_of(p.replace(samples=first, conversions=[]), chunk)
    if whole is None or np.nanmax(np.abs(whole.values)):
        return ""
    found = []
    for proposal in places(p, plan.timing):
        series = (
            None
            if _is_taken(proposal.parameter, plan.layout)
            else series_of(proposal.parameter, chunk)
        )
        values = series.values[series.samples.good] if series else np.zeros(1)
        if 0 < values.min() <= values.max() <= m.quantity.range[1] and _is_slow(values):
            found.append(
                f"{proposal.words} holds {number(float(np.median(values)))}, and would fit"
            )
    return f"it stays at 0 in an empty word; {found[0]}" if len(found) == 1 else ""


def _is_slow(values: np.ndarray) -> bool:
    return bool((np.diff(values) != 0).sum() <= len(values) // 20)


def _is_taken(moved: Parameter, layout: Layout) -> bool:
    """Whether another parameter has some of those bits, in any of those frames."""
    wanted = {(c.subframe, c.word): c.mask for c in _components(moved)}
    cycles = set(moved.superframe.cycles) if moved.superframe else None
    for other in (part for p in layout.parameters if p.name != moved.name for part in p.terms):
        meets = not (cycles and other.superframe and cycles.isdisjoint(other.superframe.cycles))
        if meets and any(wanted.get((c.subframe, c.word), 0) & c.mask for c in _components(other)):
            return True
    return False


def _components(part: Part) -> Iterator[Component]:
    return (c for sample in part.samples for c in sample.components)
