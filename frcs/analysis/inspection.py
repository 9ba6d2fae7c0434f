"""A recording with no layout: its framing, its damage and its frame counter."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from frcs.array_types import Integers
from frcs.decoder.plan import frame_counter
from frcs.errors import RecordingError
from frcs.model import Component
from frcs.recording.files.dump import Dump
from frcs.recording.framing import Progress, frame
from frcs.recording.packing.forms import packings_named
from frcs.recording.sync.probe import Framing, blocks_of, probe
from frcs.recording.time.timeline import Timeline

_MOST_WORDS = 2**23
"""The words that are searched for a counter and for parameters: hours at the usual rates."""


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


def find_counter(words: Integers, frames: Integers) -> Component | None:
    """The widest run of bits that steps by one from frame to frame.

    A clock's bits count too, but miss a step in every minute. So only fields that count as well
    as the best one are candidates, and a field grows only while it counts as well as before.
    """
    repeated = (words[:, :, 1:] == words[:, :, :-1]).all(axis=(0, 1))
    next_to = np.flatnonzero((np.diff(frames) == 1) & ~repeated)
    if len(next_to) < 3:
        return None
    found = []
    for low in range(10):
        steps = (words[:, :, next_to + 1] >> low) - (words[:, :, next_to] >> low)
        shares = ((steps & 7) == 1).mean(axis=2)
        for subframe, word in zip(*np.nonzero(shares > 0.7), strict=True):
            own, share = steps[subframe, word], float(shares[subframe, word])
            later = words[subframe, word, next_to + 1] >> low
            widths = [
                w for w in range(3, 13 - low) if w == 3 or _share(own, later, w) >= share - 0.02
            ]
            share = _share(own, later, max(widths))
            if len(own) * (3.5 * share - 2.5) < min(len(own), 10):  # among so many words, chance
                continue
            spread = len(np.unique(words[subframe, word] >> low & (2 ** max(widths) - 1)))
            found.append((share, max(widths), spread, int(subframe), int(word), low))
    best = max((share for share, *_ in found), default=0)
    steady = [candidate for candidate in found if candidate[0] >= best - 0.03]
    if not steady:
        return None
    _, width, _, subframe, word, low = max(steady, key=lambda candidate: candidate[1:3])
    return Component(subframe=subframe + 1, word=word + 1, bits=(low + 1, low + width))


def _share(steps: Integers, later: Integers, width: int) -> float:
    """Of the steps of a field, those that count: by one, or now and then on over lost frames."""
    steps, later = steps & (2**width - 1), later & (2**width - 1)
    onward = int(((steps > 2) & (steps < 2 ** (width - 1)) & (later > 0)).sum()) * (width >= 8)
    return float((steps == 1).sum() + min(onward, 1 + len(steps) // 100)) / len(steps)
