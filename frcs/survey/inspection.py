"""A recording with no layout: its framing, its damage and its frame counter."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from frcs.errors import RecordingError
from frcs.model import Component
from frcs.recording.dump import Dump
from frcs.recording.framing import Progress, frame
from frcs.recording.geometry import BitField, FrameCounter
from frcs.recording.packing import PACKINGS, Integers, packings_named
from frcs.recording.probe import Framing, probe
from frcs.recording.timeline import Timeline

_MOST_WORDS = 2**23


@dataclass(frozen=True)
class Inspection:
    framing: Framing
    timeline: Timeline
    counter: Component | None

    def as_json(self) -> dict[str, Any]:
        timeline, counter = self.timeline, self.counter
        first = timeline.extent[0]
        return {
            "packing": self.framing.packing.name,
            "offset": first >> 3,
            "bit_offset": first,
            "words_per_second": self.framing.words,
            "sync_words": list(self.framing.codes),
            "sync_words_guessed": self.framing.guessed,
            "subframes": timeline.good_subframes,
            "whole_frames": int((timeline.positions >= 0).all(axis=1).sum()),
            "duration": timeline.duration,
            "frame_counter": counter
            and {"subframe": counter.subframe, "word": counter.word, "bits": list(counter.bits)},
            "events": [event._asdict() for event in timeline.events],
        }


def inspect(
    dump: Dump, packing: str | None = None, progress: Progress = lambda _: None
) -> Inspection:
    framing = probe(dump, packings_named(packing) if packing else PACKINGS)
    if framing is None:
        cause = (
            "no sync words were found, in any packing. It may be noise, too short, "
            "or not a recording."
        )
        raise RecordingError(f"{dump.name}: {cause if dump.size else 'the recording is empty.'}")
    timeline = frame(dump, framing.geometry, [framing.packing], progress)
    counter = find_counter(*sample_frames(timeline))
    if counter:  # with it, repeats and jumps come to light
        field = BitField(counter.word - 1, counter.bits[0] - 1, counter.width)
        geometry = replace(
            framing.geometry, counter=FrameCounter(counter.subframe - 1, field, 2**counter.width)
        )
        timeline = frame(dump, geometry, [framing.packing], progress)
    return Inspection(framing, timeline, counter)


def sample_frames(timeline: Timeline) -> tuple[Integers, Integers]:
    """The first whole frames, as subframes by words by frames; and their numbers."""
    width, count = timeline.geometry.first_words[-1], timeline.stream.count
    stop = min(timeline.frames, _MOST_WORDS // width)
    whole = np.flatnonzero((timeline.positions[:stop] >= 0).all(axis=1))
    return timeline.words(0, stop, np.arange(width))[:, whole].reshape(
        count, width // count, -1
    ), whole


def find_counter(words: Integers, frames: Integers) -> Component | None:
    """The widest run of bits that steps by one from frame to frame.

    A clock's bits count too, but miss a step in every minute. So only fields that count as well
    as the best one are candidates, and a field grows only while it counts as well as before.
    """
    next_to = np.flatnonzero(np.diff(frames) == 1)
    if len(next_to) < 3:
        return None
    found = []
    for low in range(10):
        steps = (words[:, :, next_to + 1] >> low) - (words[:, :, next_to] >> low)
        shares = ((steps & 7) == 1).mean(axis=2)
        for subframe, word in zip(*np.nonzero(shares > 0.7), strict=True):
            own, share = steps[subframe, word], float(shares[subframe, word])
            widths = [
                w for w in range(3, 13 - low) if ((own & (2**w - 1)) == 1).mean() >= share - 0.02
            ]
            spread = len(np.unique(words[subframe, word] >> low & (2 ** max(widths) - 1)))
            found.append((share, max(widths), spread, int(subframe), int(word), low))
    best = max((share for share, *_ in found), default=0)
    steady = [candidate for candidate in found if candidate[0] >= best - 0.03]
    if not steady:
        return None
    _, width, _, subframe, word, low = max(steady, key=lambda candidate: candidate[1:3])
    return Component(subframe=subframe + 1, word=word + 1, bits=(low + 1, low + width))
