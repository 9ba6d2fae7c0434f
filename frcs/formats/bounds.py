"""The limits on what a layout stands for once it is expanded, counted without expanding it."""

from collections.abc import Iterator

from frcs import limits
from frcs.diagnostics import Diagnostic
from frcs.errors import LayoutError
from frcs.formats import codes
from frcs.model import Layout, Parameter
from frcs.semantics.timing import Timing, counter_name


def past_samples(limit: int, whose: str) -> str:
    return f"this goes past the limit of {limit:,} sample components for {whose}."


def bounded(layout: Layout) -> Layout:
    """The model can hold any layout, but nothing may expand one that is past the limits."""
    if faults := list(excesses(layout)):
        raise LayoutError(faults)
    return layout


def excesses(layout: Layout) -> Iterator[Diagnostic]:
    timing, total = Timing(layout), 0
    followed = {counter_name(p) for p in layout.parameters}
    for p in layout.parameters:
        if p.name in followed and timing.cycles(p.name)[limits.SUPERFRAME_FRAMES :]:
            yield codes.limit_exceeded.at(
                p.place("range"),
                f"this counter makes a superframe past the limit of {limits.SUPERFRAME_FRAMES:,} "
                "frames.",
                "Give it only the low bits that count the cycles, or the range that they have.",
                parameter=p.name,
            )
            continue
        total += (reads := _reads(p, timing))
        if reads > limits.PARAMETER_READS or total > limits.LAYOUT_READS:
            yield codes.limit_exceeded.at(
                p.place(),
                f"its samples, times their components and cycles, come to {reads:,}. That goes "
                f"past the limit of {limits.PARAMETER_READS:,} for a parameter, or of "
                f"{limits.LAYOUT_READS:,} for a layout.",
                parameter=p.name,
            )
            return


def _reads(parameter: Parameter, timing: Timing) -> int:
    """The components that are read in a superframe. Every value of a sum reads all its parts."""
    counter = counter_name(parameter)
    if counter is None and not parameter.parts:  # most are
        return sum([len(sample.components) for sample in parameter.samples])
    frames = 1 if counter is None else len(timing.cycles(counter)[: limits.SUPERFRAME_FRAMES])
    values = components = 0
    for part in parameter.terms:
        own = len(part.superframe.cycles) if part.superframe else frames
        values = max(values, len(part.samples) * own)
        components += max((len(sample.components) for sample in part.samples), default=0)
    return values * components
