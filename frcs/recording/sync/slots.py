"""Tell words in 32-bit slots from twice as many words in 16 bits each.

Both have their sync words in the same bytes. But the odd and the even words of a real frame are
alike, while the spare half of a slot holds nothing, or tags: a word number, a time, some flags.
"""

from dataclasses import replace
from enum import Enum
from typing import NamedTuple

import numpy as np

from frcs.array_types import Integers
from frcs.recording.packing.containers import WIDE_SLOTS
from frcs.recording.packing.forms import Packing
from frcs.recording.sync.stream import Stream, SyncPosition

_FRAMES = 16
"""The frames that are examined. Most words that are in use change within these."""

_BUSY_WORDS = 16
"""With fewer words in use than this, all could have odd word numbers by chance."""

_QUIETER = 8
"""The spare halves hold tags if the words have this many times as many irregular places."""

_FEWER_BITS = 4
"""The spare halves hold flags if they use this many bits fewer than the words do."""

_NOISE_BITS = 8
"""Measurements change by fewer bits than this from frame to frame, on average; noise by ten."""


class Spare(Enum):
    DATA, UNCLEAR, TAGS = range(3)


class _Half(NamedTuple):
    """How the odd or the even words of some subframes behave."""

    irregular: int
    """The words that do not follow from the word before by the usual step, give or take one."""
    bits_used: int
    """The bits that vary in many of the words."""
    is_noise: bool

    @classmethod
    def of(cls, words: Integers, frame: int) -> "_Half":
        """From a row for each subframe, of which `frame` make a frame."""
        along = _signed(np.diff(words))
        irregular = (np.abs(along - np.median(along)) > 1).any(axis=0)
        bits = words[:, :, None] >> np.arange(12) & 1
        used = (bits != (bits.mean(axis=(0, 1)) > 0.5)).any(axis=0).sum(axis=0) >= _BUSY_WORDS
        changes = np.log2(np.abs(_signed(words[frame:] - words[:-frame])) + 1)
        is_noise = changes.sum() > _NOISE_BITS * changes.size
        return cls(int(irregular.sum()), int(used.sum()), bool(is_noise))


def _signed(steps: Integers) -> Integers:
    return (steps + 2048) % 4096 - 2048


def every_other_word(stream: Stream, lock: SyncPosition) -> Spare:
    """Whether the second, fourth and later even words of each subframe are data, or slots' tags."""
    steps = np.arange(_FRAMES * stream.count)
    positions = lock.position + steps * stream.longest
    good = stream.matches(positions, (lock.number + steps) % stream.count)
    positions = positions[: max(int(np.append(good, False).argmin()) - 1, 1)]
    places = np.arange(2, stream.geometry.subframes[0].words - 2)  # a sync word may have a tag
    table = stream.words_at(positions, 0, places).astype(np.int64)
    words, spare = (_Half.of(table[:, half::2], stream.count) for half in (0, 1))
    is_plainer = (
        spare.irregular * _QUIETER <= words.irregular
        or spare.bits_used + _FEWER_BITS <= words.bits_used
    )
    if is_plainer and words.irregular:
        return Spare.TAGS if words.irregular >= _BUSY_WORDS else Spare.UNCLEAR
    if spare.is_noise and not words.is_noise:
        return Spare.TAGS
    # Where both are noise, only noise in the bits beside the words hints at tags.
    beside = stream.spare_bits(positions, 0, places[1::2])
    has_tags = (beside != np.median(beside)).mean() > 0.5
    return Spare.UNCLEAR if spare.is_noise and has_tags else Spare.DATA


def widened(stream: Stream, lock: SyncPosition) -> Packing:
    """The packing with 32-bit slots that has the same words.

    They lie in the low half of their slots, unless the file is whole slots only with the high half.
    """
    packing, order = stream.packing, stream.packing.container.order
    high_half_at = 16 if order == "little" else 0
    is_high = stream.end % 32 == 0 and lock.position % 32 == high_half_at
    left = packing.left and is_high
    shift = 0 if left else 16 * is_high + 4 * packing.left
    return replace(packing, container=WIDE_SLOTS[order], left=left, shift=shift)
