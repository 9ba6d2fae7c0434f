"""Fold samples into as few locations as will expand to them again, in the same order."""

from collections.abc import Sequence
from itertools import groupby, pairwise

from frcs.formats.yaml.emitter import Items as Items
from frcs.formats.yaml.emitter import Line, Rows
from frcs.model import Component, Layout, Sample, TimeOffset

_MOST_SAMPLES = 4096
"""A location grows no further, since each addition goes through all of its samples again."""


def ranged(numbers: Sequence[int]) -> int | str | list[int]:
    steps = {b - a for a, b in pairwise(numbers)}
    if len(numbers) < 3 or len(steps) > 1 or min(steps) < 1:
        return numbers[0] if len(numbers) == 1 else list(numbers)
    step = steps.pop()
    return f"{numbers[0]}:{numbers[-1]}" if step == 1 else f"{numbers[0]}:{step}:{numbers[-1]}"


def locations(samples: list[Sample], layout: Layout) -> list[Items]:
    found = []
    for _, group in groupby(samples, _shape):
        alike = list(group)
        if whole := _location(alike, layout):
            found.append(whole)
            continue
        runs = [list(run) for _, run in groupby(alike, lambda sample: sample.subframe)]
        pieces = [
            p for run in runs for p in ([run] if _location(run, layout) else ([s] for s in run))
        ]
        gathered = pieces[:1]
        for piece in pieces[1:]:
            if len(gathered[-1]) < _MOST_SAMPLES and _location(gathered[-1] + piece, layout):
                gathered[-1] = gathered[-1] + piece
            else:
                gathered.append(piece)
        found += [_location(piece, layout) or {} for piece in gathered]
    return found


def _shape(sample: Sample) -> object:
    return sample.time_offset, [(c.bits, c.overlap, c.frame_offset) for c in sample.components]


def _location(samples: list[Sample], layout: Layout) -> Items | None:
    columns = zip(*(sample.components for sample in samples), strict=True)
    places = [place(column, layout) for column in columns]
    if not all(places):
        return None
    result: Items = dict(places[0] or {}) if len(places) == 1 else {"join": Rows(places)}
    if (time := samples[0].time_offset) is not TimeOffset.WORD_OFFSET:
        result["time"] = time.lower() if isinstance(time, str) else time
    return result


def place(components: Sequence[Component], layout: Layout) -> Line | None:
    """The keys of one location for all of `components`, if they are its words by its subframes."""
    cells = [(c.subframe, c.word) for c in components]
    subframes = list(dict.fromkeys(subframe for subframe, _ in cells))
    words = list(dict.fromkeys(word for _, word in cells))
    if len(cells) != len(subframes) * len(words):
        return None
    by_subframe = cells == [(s, w) for s in subframes for w in words]
    if not by_subframe and cells != [(s, w) for w in words for s in subframes]:
        return None
    first = components[0]
    keys = Line(word=ranged(words))
    if subframes != list(range(1, layout.header.subframes_per_frame + 1)):
        keys["subframe"] = ranged(subframes)
    low, high = first.bits
    if low != 1 or low == high:
        keys["lsb"] = low
    if low == high or any(high != layout.record(s).bits_per_word for s in subframes):
        keys["msb"] = high
    if not by_subframe:
        keys["order"] = "word"
    keys |= {key: value for key in ("overlap", "frame_offset") if (value := getattr(first, key))}
    return keys
