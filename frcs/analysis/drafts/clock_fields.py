"""Find the clock in a recording that has no layout: seconds, minutes and hours, binary or BCD."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from frcs.array_types import Integers

FRAMES_A_MINUTE = 15
MIN_FRAMES = 3 * FRAMES_A_MINUTE
"""A minute must be seen to step three times."""
MAX_FRAMES = 2048
"""Over two hours, so the hour steps twice in them. More would only take time."""
MIN_VALID, MIN_SECOND_STEPS, MIN_MINUTE_STEPS, MIN_PUNCTUAL = 0.98, 0.95, 0.99, 0.9
"""Shares that leave room for a few bad samples: of values under 60, of frames in which the second
steps by 4, of those in which the minute steps by 0 or 1, and of minutes that last 15 frames."""
MAX_WORDS_APART = 4
"""One step at the right moment may be chance, so the hour must lie this near the minute."""


class ClockField(NamedTuple):
    columns: list[int]
    bits: tuple[int, int]
    is_bcd: bool
    evidence: str


def find_clock(words: Integers, numbers: Integers) -> dict[str, ClockField]:
    """`words` has a row for each word of the frame, and `numbers` counts those frames."""
    follows = np.diff(numbers) == 1
    if follows.sum() < MIN_FRAMES:
        return {}
    columns = np.flatnonzero(np.ptp(words, axis=1))
    moving, per_subframe = words[columns, :MAX_FRAMES].astype(np.int16), len(words) // 4
    found: dict[str, ClockField] = {}
    for bits, is_bcd, values in _bit_fields(moving, 6):
        steps = np.diff(values, axis=1)[:, follows[: MAX_FRAMES - 1]] % 60
        valid = (values < 60).mean(axis=1) > MIN_VALID
        seconds = columns[valid & ((steps == 4).mean(axis=1) > MIN_SECOND_STEPS)]
        if len(seconds) and "second" not in found:
            same_word = seconds[(seconds - seconds[0]) % per_subframe == 0].tolist()
            evidence = "It counts a second a second, to 59."
            found["second"] = ClockField(same_word, bits, is_bcd, evidence)
        for i in np.flatnonzero(valid & ((steps <= 1).mean(axis=1) > MIN_MINUTE_STEPS)):
            field = ClockField([int(columns[i])], bits, is_bcd, "It steps once a minute.")
            best = found.get("minute")
            is_better = not best or (best.columns == field.columns and bits[0] < best.bits[0])
            if is_better and _steps_each_minute(steps[i]):
                found["minute"] = field
                new_hours = np.flatnonzero((values[i, :-1] == 59) & (values[i, 1:] == 0))
    if "minute" in found and len(new_hours):
        hours = list(_hour_fields(moving, columns, new_hours))
        if hour := _nearest(hours, found["minute"], per_subframe):
            found["hour"] = hour
    return found


def _steps_each_minute(steps: Integers) -> bool:
    gaps, minutes = np.diff(np.flatnonzero(steps)), len(steps) / FRAMES_A_MINUTE
    throughout = len(gaps) >= max(2, minutes * MIN_PUNCTUAL - 2)
    return bool(throughout and (gaps == FRAMES_A_MINUTE).mean() > MIN_PUNCTUAL)


def _hour_fields(words: Integers, columns: Integers, new_hours: Integers) -> Iterator[ClockField]:
    """Those that step within a frame of each of `new_hours`, and at no other time."""
    for bits, is_bcd, values in _bit_fields(words, 5):
        steps = np.diff(values, axis=1) % 24
        for i in np.flatnonzero((values < 24).all(axis=1) & (steps.sum(axis=1) == len(new_hours))):
            at = np.flatnonzero(steps[i])
            if len(at) == len(new_hours) and np.abs(at - new_hours).max() <= 1:
                evidence = "It steps when the minutes start again."
                yield ClockField([int(columns[i])], bits, is_bcd, evidence)


def _nearest(hours: list[ClockField], minute: ClockField, per_subframe: int) -> ClockField | None:
    """The one nearest to the minute, if it is near, or if no other word steps like it."""

    def apart(hour: ClockField) -> int:
        return abs(hour.columns[0] - minute.columns[0]) % per_subframe

    best = min(hours, key=lambda h: (apart(h), h.is_bcd != minute.is_bcd, h.bits), default=None)
    is_alone = len({hour.columns[0] for hour in hours}) == 1
    return best if best and (is_alone or apart(best) <= MAX_WORDS_APART) else None


def _bit_fields(words: Integers, width: int) -> Iterator[tuple[tuple[int, int], bool, Integers]]:
    """Each run of that many bits as a number; and with one bit more, as two decimal digits."""
    for low in range(12 - width + 1):
        yield (low + 1, low + width), False, words >> low & (2**width - 1)
    for low in range(12 - width):
        units, tens = words >> low & 15, words >> (low + 4) & (2 ** (width - 3) - 1)
        yield (low + 1, low + width + 1), True, np.where(units > 9, 99, 10 * tens + units)
