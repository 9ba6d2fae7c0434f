"""Find where, between two readings of the frame counter, a jump lies.

The counter is in one subframe of each frame, so it does not say whether the others were recorded
before the jump or after it. Their words do. Each subframe gets a vote: the log of the odds that it
was recorded after the jump.
"""

import math

import numpy as np

from frcs.array_types import Floats, Integers
from frcs.recording.sync.index import SubframeIndex

_MOST_VOTES = 64
"""With more subframes than this between two readings, the words are not compared: they drift."""

_DECISIVE = 3
"""The log of odds of 20 to 1. A place that is so much less likely than the best is ruled out."""

_CERTAIN = 100
"""The vote of a subframe whose clocks show which side it is on."""

_LEAD = 0.15
"""Where the words of a subframe cast more than `_CERTAIN` in all, one side must lead by this share.
Words move together, so a narrow lead among many is no evidence."""

_NEAR_COUNTS, _FAR_COUNTS, _NEARNESS_VOTE = 8, 16, 2.0
"""Across a break, a word that is near one side and far from the other gives odds of 7 to 1."""

_TREND_FRAMES = 4
"""A word's trend comes from this many frames on each side. Over more, it is no longer straight."""

_CLOCK_VARIANCE, _NOISE_VARIANCE, _ROUNDING_VARIANCE = 0.01, 32**2, 0.1
"""A word's scatter about its trend, in counts squared. Below the first it is a clock, and above
the second it is noise. The third is added for rounding."""

_CLOCK_COUNTS = 2.5
"""A clock is right to within one count, so the two sides must differ by more than two."""


def sites(
    found: SubframeIndex, rows: range, lost_frames: int, gaps: Integers, words_tell: bool
) -> list[int]:
    """The rows that could be the first after a jump; only one, if the evidence settles it.

    `lost_frames` is 0 for a break, and `gaps` are the subframes missing before each row. Where the
    words do not decide, damage marks the place; and where there is none, the start of a frame.
    """
    if len(rows) > _MOST_VOTES or not words_tell:
        votes = np.zeros(len(rows) - 1)
    elif lost_frames:
        votes = np.array([_trend_vote(found, row, rows, lost_frames, gaps) for row in rows[:-1]])
    else:
        votes = np.array([_nearness_vote(found, row, rows) for row in rows[:-1]])
    places, fits = np.array(rows), -np.cumsum(np.append(0, np.nan_to_num(votes)))
    best = rows[int(fits.argmax())]
    against = np.where(places[:-1] < best, votes, -votes) > _DECISIVE
    if len(unplaced := places[:-1][np.isnan(votes) | against & bool(lost_frames)]):
        return sorted({int(unplaced[0]), int(unplaced[-1]) + 1, best})
    likely = places[fits >= fits.max() - _DECISIVE]
    damaged = likely[(gaps[likely] > 0) | (found.unread[likely] > 0)]
    return damaged.tolist() or likely[found.numbers[likely] == 0].tolist() or [best]


def _sides(found: SubframeIndex, row: int, rows: range) -> tuple[list[int], list[int]]:
    """The rows of the same number that are known to lie before the jump, and after it."""
    number = found.numbers[row]
    return found.adjacent(number, rows.start - 1, -1), found.adjacent(number, rows[-1], 1)


def _nearness_vote(found: SubframeIndex, row: int, rows: range) -> float:
    """The vote of a row at a break: are its words nearer to the frame before, or the one after?"""
    if not all(sides := _sides(found, row, rows)):
        return 0
    early, late = (np.abs(found.words(row) - found.words(side[0])) for side in sides)
    after = (late <= _NEAR_COUNTS) & (early > _FAR_COUNTS)
    before = (early <= _NEAR_COUNTS) & (late > _FAR_COUNTS)
    return _NEARNESS_VOTE * int(after.sum() - before.sum())


def _trend_vote(found: SubframeIndex, row: int, rows: range, frames: int, gaps: Integers) -> float:
    """The vote of a row at a loss; NaN if its words fit neither side, or both alike.

    Each word is expected on the line between its values on both sides of the loss, give or take
    as much as it strays from its trend there.
    """
    before, after = (side[:_TREND_FRAMES] for side in _sides(found, row, rows))
    if len(before) < 2 or len(after) < 2:
        return 0
    known, lost = np.array([*before[::-1], *after]), frames * found.stream.count
    elapsed = np.cumsum(gaps[known[0] : known[-1] + 1] + 1)
    times = elapsed[known - known[0]] + lost * (known > row)
    words = np.array([found.words(each) for each in known], float)
    spans, steps = np.diff(times)[:, None], np.diff(words, axis=0)
    scatter = ((steps - spans * steps.sum(axis=0) / spans.sum()) ** 2 / spans).mean(axis=0)
    (start, stop), (first, last) = times[len(before) - 1 :][:2], words[len(before) - 1 :][:2]
    # From here on, the first row is for "before the loss", and the second for "after it".
    time = elapsed[row - known[0]] + np.array([[0], [lost]])
    share = (time - start) / (stop - start)
    errors = found.words(row) - first - share * (last - first)
    clocks = (scatter < _CLOCK_VARIANCE) & (steps != 0).all(axis=0)
    clocks &= np.abs(errors[0] - errors[1]) > _CLOCK_COUNTS
    if clocks.any():  # these run straight, and so say more than all the rest
        early, late = (np.abs(errors[:, clocks]) <= 1).mean(axis=1)
        return math.nan if max(early, late) <= 0.5 else math.copysign(_CERTAIN, late - early)
    early, late = _surprise(errors, scatter * share * (stop - time) + _ROUNDING_VARIANCE)
    votes = (early - late)[scatter < _NOISE_VARIANCE]
    cast, lead = np.abs(votes).sum(), float(votes.sum())
    return math.nan if cast > _CERTAIN and abs(lead) < _LEAD * cast else lead


def _surprise(errors: Floats, variance: Floats) -> Floats:
    """Minus the log likelihood, by Student's t with 5 degrees of freedom: words do leap."""
    return np.log(variance) / 2 + 3 * np.log1p(errors**2 / variance / 5)
