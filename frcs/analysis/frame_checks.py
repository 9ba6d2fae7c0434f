"""A layout's frame and counters against a recording: D002, D012 and D013."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from frcs.analysis.inspection import find_counter, sample_frames, unexplained_jumps
from frcs.analysis.status import Words
from frcs.analysis.whole import WholeRecording
from frcs.decoder.series import Series
from frcs.diagnostics import Diagnostic
from frcs.lint.rules import recordings as rules
from frcs.model import Layout
from frcs.recording.time.timeline import Timeline
from frcs.semantics.timing import Cycles, counters_of
from frcs.wording import counted, listed, number

MIN_COUNTER_STEPS = 3
MIN_SHARE_COUNTING = 0.8
"""A sound counter steps by one in this share of frames, even in a damaged recording."""
BUSY_SHARE, BUSY_FRAMES, MIN_BUSY_FRAMES = 0.25, 512, 8
"""A word that changes in this share of the first frames holds a measurement, and no discrete."""
MIN_COUNTER_BITS = 8
"""A narrower word that seems to count frames may do so by chance."""
MAX_SHARE_JUMPING = 0.02
"""A word that jumps more often than this is no frame counter."""


def check_frame(layout: Layout, recording: WholeRecording, busy: Words) -> Iterator[Diagnostic]:
    plan, timeline = recording.plan, recording.timeline
    names = plan.timing.counters
    if layout.frame_counter and timeline.counting:  # its low bits matter only to superframes
        names = [counter.name for counter in counters_of(layout, layout.parameters)]
    for name in names:
        if plan.geometry.sequential and name in plan.channels:
            yield from _counter_does_not_count(
                recording.series(layout[name]), plan.timing.cycles(name)
            )
    yield from _undocumented_words(layout, {word for _, word in busy})
    yield from _unseen_loss(layout, timeline)


def _counter_does_not_count(counter: Series, cycles: Cycles) -> Iterator[Diagnostic]:
    frames, first = np.unique(counter.samples.frame, return_index=True)
    values, period = counter.values[first], len(cycles)
    # A value outside the cycles lies infinitely far from any, and so never steps by one.
    places = np.interp(values, cycles, range(period), np.inf, np.inf)
    with np.errstate(invalid="ignore"):
        steps = np.diff(places)[(np.diff(frames) == 1) & ~np.isnan(np.diff(values))].tolist()
    counting = sum(step in (1, 1 - period) for step in steps)
    # A counter with too few bits still steps by one most of the time, but starts again early.
    early = [step for step in steps if 0 > step != 1 - period]
    is_short = len(early) > 1 and len(set(early)) == 1 and 1 - period not in steps
    if len(steps) >= MIN_COUNTER_STEPS and (counting < MIN_SHARE_COUNTING * len(steps) or is_short):
        start = ", ".join(map(str, np.nan_to_num(values[:6]).astype(int)))
        yield rules.counter_does_not_count.at(
            counter.parameter.place("samples", 0),
            f"this counter steps by one, round its {period} cycles, in only {counting:,} of "
            f"{counted(len(steps), 'frame')}; it starts {start}.",
            "Check its location and its range. frcs inspect looks for the frame counter.",
            parameter=counter.name,
        )


def _undocumented_words(layout: Layout, busy: set[int]) -> Iterator[Diagnostic]:
    if busy:
        yield rules.undocumented_words.at(
            layout.place("records", 0, "words_per_subframe"),
            f"no parameter uses {counted(len(busy), 'word')} that changed in over "
            f"{BUSY_SHARE:.0%} of frames: {listed(sorted(busy), most=12)}.",
            "frcs inspect --draft guesses what they hold.",
        )


def busy_words(layout: Layout, timeline: Timeline) -> Words:
    """Those that no parameter uses. None are known if some parameters could not be read."""
    samples = (s for p in layout.parameters for part in p.terms for s in part.samples)
    components = [layout.frame_counter, *(c for sample in samples for c in sample.components)]
    used = {(c.subframe, c.word) for c in components if c}
    return Words(() if layout.reading.unread else set(_changing_words(timeline)) - used)


def _changing_words(timeline: Timeline) -> Iterator[tuple[int, int]]:
    """The subframe and the number of each."""
    first_words, frames = timeline.geometry.first_words, min(timeline.frames, BUSY_FRAMES)
    words = timeline.words(0, frames, np.arange(first_words[-1]))
    for subframe, (start, stop) in enumerate(pairwise(first_words)):
        own = words[start:stop, timeline.positions[:frames, subframe] >= 0]
        if own.shape[1] >= MIN_BUSY_FRAMES:
            busy = np.flatnonzero((np.diff(own, axis=1) != 0).mean(axis=1) > BUSY_SHARE)
            yield from ((subframe + 1, word + 1) for word in busy.tolist())


def _unseen_loss(layout: Layout, timeline: Timeline) -> Iterator[Diagnostic]:
    geometry = timeline.geometry
    if not (timeline.stream.uniform and geometry.sequential and geometry.word_bits == 12):
        return
    words, frames = sample_frames(timeline)
    counter = find_counter(words, frames)
    if counter is None or counter.width < MIN_COUNTER_BITS:
        return
    word, subframe, (low, high) = counter.word, counter.subframe, counter.bits
    times = timeline.starts(0, timeline.frames)[frames, subframe - 1]
    sides = timeline.sides(times)
    found = unexplained_jumps(words, timeline.numbers[frames], counter)
    jumps = [(times[i], *values) for i, *values in found if sides[i - 1] == sides[i]]
    if 0 < len(jumps) <= max(MAX_SHARE_JUMPING * len(frames), 1):
        time, before, after = jumps[0]
        keys = f"word: {word}, subframe: {subframe}, lsb: {low}, msb: {high}"
        yield rules.unseen_loss.at(
            layout.place("frame_counter"),
            f"word {word} of subframe {subframe} counts frames in {counter.width} bits, and jumps "
            f"from {before} to {after} at {number(time)} s. The layout does "
            "not show that, so later times are wrong.",
            f"Declare it in YAML, as frame_counter: {{{keys}, parameter: no}}",
        )
