"""Guess a starting layout from a recording, after section III.E of Schwaiger and Holzapfel.

Each word of the frame starts as a group of its own. Two groups become one of twice the rate if
their moments agree, and if the second's samples lie between the first's, as they would if both
measured one quantity. What never changes is left out: it gives no evidence.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from frcs.analysis.drafts.named import components, named_parameters
from frcs.analysis.inspection import Inspection, sample_frames
from frcs.array_types import Integers
from frcs.decoder.repairs import wraps
from frcs.model import Component, Header, Layout, Parameter, Record, Sample, Superframe
from frcs.model.layout import COUNTER_NAME, cycle_counter, sync_parameters
from frcs.semantics.formulas import signed_count
from frcs.semantics.timing import retime_if_lengthened
from frcs.wording import counted

_FRAMES = 16
_MOST_FRAMES = 1024
_FINE_BITS = 2
"""The low bits of a word often hold discretes that have nothing to do with the rest."""


@dataclass
class _Guess:
    columns: list[int]
    """Words of the frame, from 0, in order of time."""
    bits: tuple[int, int] = (1, 12)
    coarse: "_Guess | None" = None
    signed: bool = False


def draft(
    inspection: Inspection, name: str, progress: Callable[[float], None] = lambda _: None
) -> Layout:
    framing, counter = inspection.framing, inspection.counter
    table, frames = sample_frames(inspection.timeline)
    everything = table.reshape(4 * framing.words, -1)
    changes = np.cumsum(np.count_nonzero(np.diff(everything[:, ::16], axis=1), axis=0))
    busiest = (
        16 * np.argmax(changes[_MOST_FRAMES // 16 :] - changes[: -_MOST_FRAMES // 16])
        if len(changes) > _MOST_FRAMES // 16
        else 0
    )
    words = everything[:, busiest : busiest + _MOST_FRAMES].astype(np.int64)
    layout = Layout(
        header=Header(
            comments=f"A draft, guessed from {name}. Check every parameter before you rely on it."
        ),
        records=[Record(words_per_subframe=framing.words)],
        parameters=sync_parameters(framing.codes),
    )
    if len(frames) < 4:
        return layout
    cycles = None
    if counter:
        column = (counter.subframe - 1) * framing.words + counter.word - 1
        cycles = words[column] >> (counter.bits[0] - 1) & (min(2**counter.width, _FRAMES) - 1)
        layout.parameters.append(cycle_counter(counter))
        words[column] = 0
    varying = [c for c in np.flatnonzero(np.ptp(words, axis=1)).tolist() if c % framing.words]
    multiplexed = [c for c in varying if cycles is not None and _follows_cycle(words[c], cycles)]
    groups = _grouped(words, sorted(set(varying) - set(multiplexed)), framing.words)
    named = named_parameters(everything, inspection.timeline.numbers[frames], groups, progress)
    layout.parameters += named
    samples = (sample for p in named for part in p.terms for sample in part.samples)
    used = {(c.subframe - 1) * framing.words + c.word - 1 for s in samples for c in s.components}
    guesses = [_Guess(columns) for columns in groups if used.isdisjoint(columns)]
    guesses = _paired(words, guesses, framing.words)
    for guess in guesses:
        _find_sign(words, guess)
    layout.parameters += [_parameter(guess, framing.words) for guess in guesses]
    for part in (part for p in layout.parameters for part in p.terms):
        retime_if_lengthened(part, framing.words)
    if cycles is not None:
        layout.parameters += [
            p
            for c in multiplexed
            if c not in used
            for p in _superframe_parameters(words[c], cycles, c, framing.words)
        ]
    return layout


def _distance(a: Integers, b: Integers) -> float:
    """The mean difference, the short way round, so that a wrap or a change of sign is small."""
    return float(np.abs(signed_count((a - b) & 0x3FF, 12 - _FINE_BITS)).mean())


def _series(words: Integers, columns: list[int]) -> Integers:
    return words[columns].T.ravel()


def _follows_cycle(values: Integers, cycles: Integers) -> bool:
    """Whether a word is far more like itself a superframe later than a frame later."""
    order = np.argsort(cycles, kind="stable")
    again = np.flatnonzero(np.diff(cycles[order]) == 0)
    if len(again) < _FRAMES:
        return False
    apart = np.abs(values[order[again + 1]] - values[order[again]]).mean()
    return bool((np.diff(values) != 0).mean() > 0.1 and np.abs(np.diff(values)).mean() > 5 * apart)


def _grouped(words: Integers, columns: list[int], per_subframe: int) -> list[list[int]]:
    top = words >> _FINE_BITS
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
    if step > 4 * other + 1:  # noise would take in anything
        return False
    detour = _distance(a[:-1], b[:-1]) + _distance(b[:-1], a[1:])
    centred = [signed_count((x - a[0]) & 0x3FF, 12 - _FINE_BITS) for x in (a, b)]
    spreads = sorted(float(x.std()) for x in centred)
    alike = (
        spreads[1] <= 2 * spreads[0]
        and abs(centred[0].mean() - centred[1].mean()) <= spreads[1] / 2
    )
    return bool(step and alike and detour <= 2.2 * step)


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
        free = [g for g in nearest[:8] if id(g) not in taken and g.coarse is None]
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
                if (steps != carries).sum() <= 0.2 * np.count_nonzero(carries):
                    yield high, coarse, low


def _find_sign(words: Integers, guess: _Guess) -> None:
    """Signed, if the top part passes from all ones to all zeros, and never through the middle."""
    top = guess.coarse or guess
    width = top.bits[1] - top.bits[0] + 1
    values = _series(words, top.columns) >> (top.bits[0] - 1) & (2**width - 1)
    guess.signed = bool(
        wraps(values, width).any() and not wraps(signed_count(values, width), width).any()
    )


def _components(guess: _Guess, per_subframe: int) -> list[Component]:
    return components(guess.columns, guess.bits, per_subframe)


def _name(component: Component) -> str:
    return f"GUESS_W{component.word}_S{component.subframe}"


def _parameter(guess: _Guess, per_subframe: int) -> Parameter:
    columns = [_components(part, per_subframe) for part in (guess, guess.coarse) if part]
    reasons = [
        f"{counted(len(guess.columns), 'word')} of the frame hold one quantity"
        if len(guess.columns) > 1
        else "this word changes, and is like no other"
    ]
    reasons += ["a coarse part steps when it wraps"] * bool(guess.coarse)
    reasons += ["signed, since it crosses zero smoothly"] * guess.signed
    return Parameter(
        name=_name(columns[0][0]),
        comments=f"Guess: {'; '.join(reasons)}. Bits and scale unknown.",
        samples=[Sample(components=list(row)) for row in zip(*columns, strict=True)],
        signed=guess.signed,
    )


def _superframe_parameters(
    values: Integers, cycles: Integers, column: int, per_subframe: int
) -> Iterator[Parameter]:
    component = _components(_Guess([column]), per_subframe)[0]
    for cycle in np.unique(cycles[values != 0]).tolist():
        yield Parameter(
            name=f"{_name(component)}_F{cycle + 1}",
            comments="Guess: a superframe word, since it repeats with the frame counter. "
            "Bits and scale unknown.",
            samples=[Sample(components=[component.model_copy()])],
            superframe=Superframe(counter=COUNTER_NAME, cycles=[cycle]),
        )
