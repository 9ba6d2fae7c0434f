"""Guess a starting layout from a recording, after section III.E of Schwaiger and Holzapfel.

Each word of the frame starts as a group of its own. Two groups become one of twice the rate if
their moments agree, and if the second's samples lie between the first's, as they would if both
measured one quantity. What never changes is left out: it gives no evidence.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from frcs.analysis.drafts.named import borne_out, components, proposed_parameters
from frcs.analysis.inspection import Inspection, sample_frames
from frcs.array_types import Integers
from frcs.decoder.repairs import wraps
from frcs.model import Component, Header, Layout, Parameter, Record, Sample, Superframe
from frcs.model.layout import COUNTER_NAME, cycle_counter, sync_parameters
from frcs.recording.files.dump import Dump
from frcs.semantics.formulas import signed_count
from frcs.semantics.timing import retime_if_lengthened
from frcs.wording import counted

SUPERFRAME = 16
"""Frames in a superframe, in nearly every recorder."""
MAX_FRAMES = 1024
"""Words are grouped by the busiest hour or so. More would only take time."""
DISCRETE_BITS = 2
"""The low bits of a word often hold discretes that have nothing to do with the rest."""
MIN_CHANGES, MIN_CYCLE_RATIO = 0.1, 5
"""A superframe word changes in this share of frames, and this many times as much from frame to
frame as from superframe to superframe. In any other word, the second change is the larger."""
MAX_DETOUR = 2.2
"""Going by way of the sample between adds nothing to a smooth step, and doubles one of noise."""
MAX_STEP_RATIO, MAX_SPREAD_RATIO = 4, 2
"""How unlike two samplings of one signal may be. Without a limit, noise would take in anything."""
COARSE_CANDIDATES, MAX_MISSED_CARRIES = 8, 0.2
"""A coarse part is one of the nearest words. It is sampled at another moment, so some of its steps
come a sample early or late."""


@dataclass
class _Guess:
    columns: list[int]
    """Words of the frame, from 0, in order of time."""
    bits: tuple[int, int] = (1, 12)
    coarse: "_Guess | None" = None


def draft(
    inspection: Inspection, name: str, progress: Callable[[float], None] = lambda _: None
) -> Layout:
    framing, counter = inspection.framing, inspection.counter
    table, frames = sample_frames(inspection.timeline)
    everything = table.reshape(4 * framing.words, -1)
    words = _busiest(everything).astype(np.int64)
    layout = Layout(
        header=Header(
            comments=f"A draft, guessed from {name}. Check every parameter before you rely on it."
        ),
        records=[Record(words_per_subframe=framing.words)],
        parameters=sync_parameters(framing.codes),
    )
    if len(frames) < 4:
        return layout
    cycles = np.zeros(0, np.int64)
    if counter:
        column = (counter.subframe - 1) * framing.words + counter.word - 1
        cycles = words[column] >> (counter.bits[0] - 1) & (min(2**counter.width, SUPERFRAME) - 1)
        layout.parameters.append(cycle_counter(counter))
        words[column] = 0
    varying = [c for c in np.flatnonzero(np.ptp(words, axis=1)).tolist() if c % framing.words]
    multiplexed = [c for c in varying if _follows_cycle(words[c], cycles)]
    groups = _grouped(words, sorted(set(varying) - set(multiplexed)), framing.words)
    numbers = inspection.timeline.numbers[frames]
    proposed = proposed_parameters(everything, numbers, groups, progress)
    named = borne_out(proposed, layout, _as_recording(everything, frames))
    layout.parameters += named
    used = _columns(named, framing.words)
    guesses = [_Guess(columns) for columns in groups if used.isdisjoint(columns)]
    for guess in _paired(words, guesses, framing.words):
        layout.parameters.append(_parameter(guess, _is_signed(words, guess), framing.words))
    for part in (part for p in layout.parameters for part in p.terms):
        retime_if_lengthened(part, framing.words)
    for column in sorted(set(multiplexed) - used):
        layout.parameters += _superframe_parameters(words[column], cycles, column, framing.words)
    return layout


def _busiest(words: Integers) -> Integers:
    """The `MAX_FRAMES` frames in a row in which most words change."""
    changes = np.cumsum(np.count_nonzero(np.diff(words[:, ::SUPERFRAME], axis=1), axis=0))
    window = MAX_FRAMES // SUPERFRAME
    first = np.argmax(changes[window:] - changes[:-window]) if len(changes) > window else 0
    return words[:, SUPERFRAME * first :][:, :MAX_FRAMES]


def _as_recording(words: Integers, frames: Integers) -> Dump:
    """The frames that were sampled, with blank ones where some were damaged."""
    rows = np.zeros((frames[-1] + 1, len(words)), "<u2")
    rows[frames] = words.T
    return Dump(rows.tobytes(), "")


def _columns(parameters: list[Parameter], per_subframe: int) -> set[int]:
    samples = (sample for p in parameters for part in p.terms for sample in part.samples)
    return {(c.subframe - 1) * per_subframe + c.word - 1 for s in samples for c in s.components}


def _distance(a: Integers, b: Integers) -> float:
    """The mean difference, the short way round, so that a wrap or a change of sign is small."""
    return float(np.abs(signed_count((a - b) & 0x3FF, 12 - DISCRETE_BITS)).mean())


def _series(words: Integers, columns: list[int]) -> Integers:
    return words[columns].T.ravel()


def _follows_cycle(values: Integers, cycles: Integers) -> bool:
    """Whether a word is far more like itself a superframe later than a frame later."""
    order = np.argsort(cycles, kind="stable")
    again = np.flatnonzero(np.diff(cycles[order]) == 0)
    if len(again) < SUPERFRAME:
        return False
    apart = np.abs(values[order[again + 1]] - values[order[again]]).mean()
    steps = np.abs(np.diff(values))
    return bool((steps > 0).mean() > MIN_CHANGES and steps.mean() > MIN_CYCLE_RATIO * apart)


def _grouped(words: Integers, columns: list[int], per_subframe: int) -> list[list[int]]:
    """The words of each signal: those half a frame apart are joined first, then a quarter."""
    top = words >> DISCRETE_BITS
    groups = {column: [column] for column in columns}
    shift = 2 * per_subframe
    while shift >= max(per_subframe // 64, 2):
        for first in sorted(groups):
            own, other = groups.get(first), groups.get(first + shift)
            if not own or other != [column + shift for column in own]:
                continue
            # Evenly spaced over the frame; or over its first half or quarter, if it was lengthened.
            evenly = 4 * per_subframe // (2 * shift * len(own))
            if (
                evenly == 1 or (evenly <= 4 and len(own) >= 4 and first < per_subframe)
            ) and _one_quantity(_series(top, own), _series(top, other)):
                groups[first] = sorted(own + groups.pop(first + shift))
        shift //= 2
    return list(groups.values())


def _one_quantity(a: Integers, b: Integers) -> bool:
    step, other = _distance(a[1:], a[:-1]), _distance(b[1:], b[:-1])
    if step > MAX_STEP_RATIO * other + 1:
        return False
    detour = _distance(a[:-1], b[:-1]) + _distance(b[:-1], a[1:])
    centred = [signed_count((x - a[0]) & 0x3FF, 12 - DISCRETE_BITS) for x in (a, b)]
    spreads = sorted(float(x.std()) for x in centred)
    alike = (
        spreads[1] <= MAX_SPREAD_RATIO * spreads[0]
        and abs(centred[0].mean() - centred[1].mean()) <= spreads[1] / 2
    )
    return bool(step and alike and detour <= MAX_DETOUR * step)


def _paired(words: Integers, guesses: list[_Guess], per_subframe: int) -> list[_Guess]:
    """Give each fine part that wraps the word whose bits step, the same way, just when it does."""
    taken: set[int] = set()
    for fine in guesses:
        nearest = sorted(
            (g for g in guesses if g is not fine and len(g.columns) == len(fine.columns)),
            key=lambda g: min(
                abs(g.columns[0] - fine.columns[0]),
                abs(g.columns[0] % per_subframe - fine.columns[0] % per_subframe) + 0.5,
            ),
        )
        free = [g for g in nearest[:COARSE_CANDIDATES] if id(g) not in taken and g.coarse is None]
        if id(fine) not in taken and (found := next(_coarse_parts(words, fine, free), None)):
            fine.bits, fine.coarse = (1, found[0]), found[1]
            fine.coarse.bits = (found[2], 12)
            taken.add(id(fine.coarse))
    return [guess for guess in guesses if id(guess) not in taken]


def _coarse_parts(
    words: Integers, fine: _Guess, candidates: list[_Guess]
) -> Iterator[tuple[int, _Guess, int]]:
    """The top bit of the fine part, a coarse part that goes with it, and that part's low bit."""
    for high in (12, 11, 10):
        values = _series(words, fine.columns) & (2**high - 1)
        carries = wraps(values, high)
        if (
            np.count_nonzero(carries) < 2
            or np.median(np.abs(np.diff(values) + carries * 2**high)) > 2**high / 4
        ):
            continue
        for coarse in candidates:
            for low in range(1, 12):
                counts = _series(words, coarse.columns) >> (low - 1)
                steps = signed_count(np.diff(counts) & (2 ** (13 - low) - 1), 13 - low)
                if (steps != carries).sum() <= MAX_MISSED_CARRIES * np.count_nonzero(carries):
                    yield high, coarse, low


def _is_signed(words: Integers, guess: _Guess) -> bool:
    """Whether the top part passes from all ones to all zeros, and never through the middle."""
    top = guess.coarse or guess
    width = top.bits[1] - top.bits[0] + 1
    values = _series(words, top.columns) >> (top.bits[0] - 1) & (2**width - 1)
    return bool(wraps(values, width).any() and not wraps(signed_count(values, width), width).any())


def _name(component: Component) -> str:
    return f"GUESS_W{component.word}_S{component.subframe}"


def _parameter(guess: _Guess, signed: bool, per_subframe: int) -> Parameter:
    columns = [
        components(part.columns, part.bits, per_subframe) for part in (guess, guess.coarse) if part
    ]
    reasons = [
        f"{counted(len(guess.columns), 'word')} of the frame hold one quantity"
        if len(guess.columns) > 1
        else "this word changes, and is like no other"
    ]
    reasons += ["a coarse part steps when it wraps"] * bool(guess.coarse)
    reasons += ["signed, since it crosses zero smoothly"] * signed
    return Parameter(
        name=_name(columns[0][0]),
        comments=f"Guess: {'; '.join(reasons)}. Bits and scale unknown.",
        samples=[Sample(components=list(row)) for row in zip(*columns, strict=True)],
        signed=signed,
    )


def _superframe_parameters(
    values: Integers, cycles: Integers, column: int, per_subframe: int
) -> Iterator[Parameter]:
    component = components([column], (1, 12), per_subframe)[0]
    for cycle in np.unique(cycles[values != 0]).tolist():
        yield Parameter(
            name=f"{_name(component)}_F{cycle + 1}",
            comments="Guess: a superframe word, since it repeats with the frame counter. "
            "Bits and scale unknown.",
            samples=[Sample(components=[component.model_copy()])],
            superframe=Superframe(counter=COUNTER_NAME, cycles=[cycle]),
        )
