"""Check a layout against a recording."""

import itertools
from collections.abc import Callable, Iterator

import numpy as np

from frcs.decoder.plan import Plan
from frcs.decoder.stretches import Decoder, Stretch
from frcs.diagnostics import Diagnostic
from frcs.errors import LayoutError, RecordingError
from frcs.lint import recording_codes as codes
from frcs.lint.engine import decoding_errors
from frcs.model import Layout
from frcs.model.origin import Reading
from frcs.recording.account import describe
from frcs.recording.dump import Dump
from frcs.recording.timeline import Timeline
from frcs.survey.symptoms import symptoms
from frcs.wording import counted, listed, number

MOST_WORDS = 2**25
"""Of a recording that are looked at: 18 hours at 512 words a second."""


def check_recording(
    layout: Layout, dump: Dump, packing: str | None, say: Callable[..., None]
) -> list[Diagnostic]:
    """The findings. Parameters that have errors of their own are passed over."""
    try:
        decoder = Decoder(Plan(_decodable(layout)), dump, packing)
    except LayoutError:
        say(f"{dump.name} was not looked at: the layout's errors leave its frame in doubt.")
        return []
    except RecordingError as error:
        place = layout.place("records", 0, "words_per_subframe")
        return [
            codes.recording_mismatch.at(
                place, str(error), "frcs inspect tells more of the recording."
            )
        ]
    frames = max(MOST_WORDS // decoder.plan.geometry.first_words[-1], 1)
    first, *rest = describe(decoder.timeline, most=0)
    say(f"{dump.name}: {first}", *rest)
    if frames < decoder.timeline.frames:
        say(f"Only its first {number(frames * decoder.plan.geometry.starts[-1])} s are checked.")
    stretch = next(decoder.stretches(frames))
    found = list(_counters(stretch, decoder.plan))
    lost = {each.parameter for each in found}
    for name, channel in decoder.plan.channels.items():
        if (
            not channel.parameter.record_identifier
            and channel.pattern.counter not in lost
            and name not in lost
        ):
            found += symptoms(stretch.series(name))
    return found + list(_undocumented(layout, decoder.timeline))


def _decodable(layout: Layout) -> Layout:
    faulty = {error.parameter for error in decoding_errors(layout)}
    reading = layout._reading
    if None in faulty or not (reading.header_read and reading.records_read):
        raise LayoutError([])
    names = {parameter.name for parameter in layout.parameters} - faulty
    needs = (
        (p, {p.name, *(t.superframe.counter for t in p.terms if t.superframe)})
        for p in layout.parameters
    )
    sound = layout.replace(parameters=[parameter for parameter, own in needs if own <= names])
    sound._reading = Reading()
    return sound


def _counters(stretch: Stretch, plan: Plan) -> Iterator[Diagnostic]:
    for name in (
        name for name in plan.timing.counters if name in plan.channels and plan.geometry.sequential
    ):
        series, cycles = stretch.series(name), plan.timing.cycles(name)
        period = len(cycles)
        frames, first = np.unique(series._samples.frame, return_index=True)
        values = series.values[first]
        steps = np.diff(values)[np.diff(frames) == 1] / cycles.step
        steps = steps[~np.isnan(steps)]
        counting = int(((steps == 1) | (steps == 1 - period)).sum())
        # A counter with too few bits still steps by one most of the time, but starts again early.
        early = steps[(steps < 0) & (steps != 1 - period)]
        short = len(early) > 1 and len(set(early.tolist())) == 1 and not (steps == 1 - period).any()
        if len(steps) >= 3 and (counting < 0.8 * len(steps) or short):
            yield codes.counter_does_not_count.at(
                series.parameter.place("samples", 0),
                f"this counter steps by one, round its {period} cycles, in only {counting:,} of "
                f"{counted(len(steps), 'frame')}; it starts "
                f"{', '.join(map(str, np.nan_to_num(values[:6]).astype(int)))}.",
                "Check its location and its range. frcs inspect looks for the frame counter.",
                parameter=name,
            )


def _undocumented(layout: Layout, timeline: Timeline) -> Iterator[Diagnostic]:
    first_words = timeline.geometry.first_words
    frames = min(timeline.frames, 512)
    words = timeline.words(0, frames, np.arange(first_words[-1]))
    used = {
        (c.subframe, c.word)
        for p in layout.parameters
        for t in p.terms
        for s in t.samples
        for c in s.components
    }
    used |= (
        {(layout.frame_counter.subframe, layout.frame_counter.word)}
        if layout.frame_counter
        else set()
    )
    busy: set[int] = set()
    for subframe, (start, stop) in enumerate(itertools.pairwise(first_words)):
        own = words[start:stop, timeline.positions[:frames, subframe] >= 0]
        if own.shape[1] >= 8:
            changing = np.flatnonzero((np.diff(own, axis=1) != 0).mean(axis=1) > 0.25) + 1
            busy |= {word for word in changing.tolist() if (subframe + 1, word) not in used}
    if busy and not layout._reading.unread:
        message = (
            f"no parameter uses {counted(len(busy), 'word')} that changed in over 25% of "
            f"frames: {listed(sorted(busy), most=12)}."
        )
        yield codes.undocumented_words.at(
            layout.place("records", 0, "words_per_subframe"),
            message,
            "frcs inspect --draft guesses what they hold.",
        )
