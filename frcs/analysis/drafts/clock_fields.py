"""Find the clock in a recording that has no layout: seconds, minutes and hours, binary or BCD."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from frcs.array_types import Integers

_FRAMES = 45
"""The fewest in which a minute is seen to step three times."""


class Hand(NamedTuple):
    columns: list[int]
    bits: tuple[int, int]
    is_bcd: bool
    evidence: str


def find_clock(words: Integers, numbers: Integers) -> dict[str, Hand]:
    """`words` has a row for each word of the frame, and `numbers` counts those frames."""
    hands: dict[str, Hand] = {}
    follows = np.diff(numbers) == 1
    if follows.sum() < _FRAMES:
        return hands
    columns = np.flatnonzero(np.ptp(words, axis=1))
    moving = words[columns, : 2**11].astype(np.int16)
    follows, turns = follows[: 2**11 - 1], np.zeros(0, int)
    for bits, is_bcd, values in _readings(moving, 6):
        steps = np.diff(values, axis=1)[:, follows] % 60
        valid = (values < 60).mean(axis=1) > 0.98
        for i in np.flatnonzero(valid & ((steps == 4).mean(axis=1) > 0.95)):
            first = hands.setdefault(
                "second", Hand([], bits, is_bcd, "It counts a second a second, to 59.")
            )
            alike = first[1:3] == (bits, is_bcd) and all(
                (columns[i] - c) % (len(words) // 4) == 0 for c in first.columns
            )
            first.columns.extend([int(columns[i])] * alike)
        for i in np.flatnonzero(valid & ((steps <= 1).mean(axis=1) > 0.99)):
            gaps = np.diff(np.flatnonzero(steps[i]))
            if (
                len(gaps) >= 2
                and (gaps == 15).mean() > 0.9
                and len(gaps) + 2 >= len(steps[i]) / 15 * 0.9
            ):
                is_better = "minute" not in hands or (
                    bits[0] < hands["minute"].bits[0] and hands["minute"].columns == [columns[i]]
                )
                if is_better:
                    hands["minute"] = Hand(
                        [int(columns[i])], bits, is_bcd, "It steps once a minute."
                    )
                    turns = np.flatnonzero((values[i, :-1] == 59) & (values[i, 1:] == 0))
    found = []
    for bits, is_bcd, values in _readings(moving, 5) if len(turns) else ():
        steps = np.diff(values, axis=1) % 24
        for i in np.flatnonzero((values < 24).all(axis=1) & (steps.sum(axis=1) == len(turns))):
            at = np.flatnonzero(steps[i])
            if len(at) == len(turns) and np.abs(at - turns).max() <= 1:
                away = abs(columns[i] - hands["minute"].columns[0]) % (len(words) // 4)
                hand = Hand(
                    [int(columns[i])], bits, is_bcd, "It steps when the minutes start again."
                )
                found.append((away, is_bcd != hands["minute"].is_bcd, bits, hand))
    # One step may be chance, so it must also lie near the minutes, or be the only such step.
    if found and (min(found)[0] <= 4 or len({hand.columns[0] for *_, hand in found}) == 1):
        hands["hour"] = min(found)[-1]
    return hands


def _readings(words: Integers, width: int) -> Iterator[tuple[tuple[int, int], bool, Integers]]:
    """Each run of that many bits as a number; and with one bit more, as two decimal digits."""
    for low in range(12 - width + 1):
        yield (low + 1, low + width), False, words >> low & (2**width - 1)
    for low in range(12 - width):
        units, tens = words >> low & 15, words >> (low + 4) & (2 ** (width - 3) - 1)
        yield (low + 1, low + width + 1), True, np.where(units > 9, 99, 10 * tens + units)
