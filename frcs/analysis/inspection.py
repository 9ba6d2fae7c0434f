"""A recording with no layout: its framing, its damage and its frame counter."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from frcs.array_types import Integers
from frcs.decoder.plan import frame_counter
from frcs.errors import RecordingError
from frcs.model import Component
from frcs.recording.files.dump import Dump
from frcs.recording.framing import Progress, frame
from frcs.recording.packing.forms import packings_named
from frcs.recording.sync.probe import Framing, blocks_of, probe
from frcs.recording.time.continuity import Data, OtherWords
from frcs.recording.time.counter import Counting, learn
from frcs.recording.time.counter_runs import Readings
from frcs.recording.time.jumps import Jump, jumps
from frcs.recording.time.timeline import Timeline

_MOST_WORDS = 2**23
"""The words that are searched for a counter and for parameters: hours at the usual rates."""

_FEWEST_STEPS, _FLAWLESS_STEPS, _COUNTING_SHARE = 3, 15, 0.7
"""A counter makes this share of its steps rightly. Among so many words, some do that by chance
over a few steps, so there it must make them all."""

_NEARLY_BEST, _FLIPPED_STEPS = 0.97, 4
"""It makes this share of the best field's steps, less those that two flipped bits spoil."""

_LAST_OF_MINUTE = 14
"""A clock's seconds count frames too, in bits 3 to 6, but go from this back to 0."""

_BAD_SHARE = 1 / 8
"""A field with more bad readings takes in the bits of another parameter."""


@dataclass(frozen=True)
class Inspection:
    framing: Framing
    timeline: Timeline
    counter: Component | None
    alternatives: list[Framing]
    """Other framings that the data supports as well."""

    def as_json(self) -> dict[str, Any]:
        timeline, counter = self.timeline, self.counter
        first = timeline.extent[0]
        return {
            "packing": timeline.stream.packing.name,
            "offset": timeline.stream.offset(first),
            "bit_offset": 8 * timeline.stream.offset(first) + first % 8,
            "words_per_second": self.framing.words,
            "sync_words": list(self.framing.codes),
            "sync_words_guessed": self.framing.guessed,
            "subframes": timeline.good_subframes,
            "whole_frames": int((timeline.positions >= 0).all(axis=1).sum()),
            "duration": timeline.duration,
            "frame_counter": counter
            and {"subframe": counter.subframe, "word": counter.word, "bits": list(counter.bits)},
            "events": [event._asdict() for event in timeline.events],
            "also_possible": [
                {
                    "packing": f.packing.name,
                    "words_per_second": f.words,
                    "sync_words": list(f.codes),
                }
                for f in self.alternatives
            ],
        }


def inspect(
    dump: Dump, packing: str | None = None, progress: Progress = lambda _: None
) -> Inspection:
    framings = probe(dump, packings_named(packing) if packing else ())
    if not framings:
        cause = (
            "no sync words were found, in any packing. It may be noise, too short, "
            "or not a recording."
        )
        raise RecordingError(f"{dump.name}: {cause if dump.size else 'the recording is empty.'}")
    framing, *alternatives = framings
    timeline = frame(dump, framing.geometry, [framing.packing], progress)
    damaged = sum(event.kind in ("corrupt", "skipped") for event in timeline.events) > 1
    if damaged and not packing and (blocked := blocks_of(dump, framing, timeline.extent[0] >> 3)):
        other = frame(dump, framing.geometry, [blocked], progress)
        if other.good_subframes > timeline.good_subframes:
            framing, timeline = framing._replace(packing=blocked), other
    counter = find_counter(*sample_frames(timeline))
    if counter:  # with it, repeats and jumps come to light
        geometry = replace(framing.geometry, counter=frame_counter(counter))
        timeline = frame(dump, geometry, [framing.packing], progress)
    return Inspection(framing, timeline, counter, alternatives)


def sample_frames(timeline: Timeline) -> tuple[Integers, Integers]:
    """The first whole frames, as subframes by words by frames; and their numbers."""
    width, count = timeline.geometry.first_words[-1], timeline.stream.count
    stop = min(timeline.frames, _MOST_WORDS // width)
    whole = np.flatnonzero((timeline.positions[:stop] >= 0).all(axis=1))
    words = timeline.words(0, stop, np.arange(width))[:, whole]
    return words.reshape(count, width // count, -1), whole


class _Field(NamedTuple):
    """A run of bits that counts, and how well."""

    component: Component
    counting: Counting
    faults: int
    """The jumps that the data does not share."""
    spread: int
    """How many values it takes."""


def find_counter(words: Integers, frames: Integers) -> Component | None:
    """Of the fields that count frames well, the first with the longest period.

    One restart does not rule a counter out, so that it is reported.
    """
    repeated = np.append(False, (words[:, :, 1:] == words[:, :, :-1]).all(axis=(0, 1)))
    words, frames = words[:, :, ~repeated], (frames - np.cumsum(repeated))[~repeated]
    fields = [field for low in _low_ends(words, frames) for field in _fields(words, frames, *low)]
    fewest = min((field.faults for field in fields), default=0)

    def merit(field: _Field) -> tuple[int, ...]:
        counting, own = field.counting, field.component
        earliest = -own.subframe, -own.word
        return (
            counting.period,
            counting.step > 0,
            *earliest,
            -field.faults,
            field.spread,
            -own.width,
        )

    best = max((field for field in fields if field.faults <= fewest + 1), key=merit, default=None)
    return best and best.component


def unexplained_jumps(
    words: Integers, frames: Integers, counter: Component
) -> Iterator[tuple[int, int, int]]:
    """The index and the two readings of each jump at which the other words do not run on."""
    own = words[counter.subframe - 1]
    raws = (own[counter.word - 1].astype(np.int64) & counter.mask) >> counter.bits[0] - 1
    if counting := learn(raws, frames, frame_counter(counter)):
        others = OtherWords(lambda i: own[:, i], frames, counter.word - 1, 12)
        for jump in jumps(Readings(raws, frames, counting, others)):
            if jump.frames and others.before(jump.after) is not Data.RUNS_ON:
                yield jump.after, int(raws[jump.before]), int(raws[jump.after])


def _low_ends(words: Integers, frames: Integers) -> list[list[int]]:
    """The shift, subframe and word of the three bits that best step by one, up or down."""
    next_to = np.flatnonzero(np.diff(frames) == 1)
    if len(next_to) < _FEWEST_STEPS:
        return []
    earlier, later, right = words[:, :, next_to], words[:, :, next_to + 1], []
    for shift in range(10):
        steps = (later >> shift) - (earlier >> shift) & 7
        right.append(np.maximum((steps == 1).sum(axis=2), (steps == 7).sum(axis=2)))
    least = len(next_to) * (_COUNTING_SHARE if len(next_to) > _FLAWLESS_STEPS else 1)
    nearly_best = np.max(right) * _NEARLY_BEST - _FLIPPED_STEPS
    return np.argwhere(np.array(right) >= max(least, nearly_best)).tolist()


def _fields(
    words: Integers, frames: Integers, shift: int, subframe: int, word: int
) -> Iterator[_Field]:
    """The fields around three bits that count, if the bits that they add bring no more breaks.

    The bits below are tried too, for a counter that steps by two or four.
    """
    others = OtherWords(lambda i: words[subframe, :, i], frames, word, 12)
    most_breaks = len(frames)
    for low, high in product(range(shift, max(shift - 3, -1), -1), range(shift + 3, 13)):
        component = Component(subframe=subframe + 1, word=word + 1, bits=(low + 1, high))
        raws = (words[subframe, word].astype(np.int64) & component.mask) >> low
        if not (counting := learn(raws, frames, frame_counter(component))):
            continue
        readings = Readings(raws, frames, counting, others)
        found = list(jumps(readings))
        breaks = sum(not jump.is_loss for jump in found)
        if (low, high) == (shift, shift + 3):
            most_breaks = breaks
        if breaks <= most_breaks and (readings.wrong_bits != 0).mean() <= _BAD_SHARE:
            faults = [jump for jump in found if others.before(jump.after) is not Data.JUMPS]
            if _is_clock(words[subframe, word] >> shift, faults):
                return
            yield _Field(component, counting, len(faults), len(np.unique(raws >> shift - low)))


def _is_clock(counts: Integers, faults: list[Jump]) -> bool:
    """Whether most of a field's jumps skip one frame at the end of a minute."""
    minutes = sum(j.frames == 1 and counts[j.before] & 15 == _LAST_OF_MINUTE for j in faults)
    return bool(2 * minutes > len(faults))
