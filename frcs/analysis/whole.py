"""A recording held as its words, from which any definition of a parameter can be decoded."""

import numpy as np

from frcs.decoder.block import Block
from frcs.decoder.chunks import Decoder
from frcs.decoder.series import Series
from frcs.model import Parameter

MAX_WORDS = 2**28
"""So many words take 512 MB. They last 72 hours at 1,024 words a second."""


class WholeRecording:
    """A series is decoded when it is asked for, and is not kept."""

    def __init__(self, decoder: Decoder) -> None:
        self.decoder, self.plan, self.timeline = decoder, decoder.plan, decoder.timeline
        self.name = self.timeline.stream.dump.name
        width = self.plan.geometry.first_words[-1]
        self.frames = min(self.timeline.frames, max(MAX_WORDS // width, 1))
        self._words = self.timeline.words(0, self.frames, np.arange(width))
        self._unwrappers = next(decoder.chunks(1)).unwrappers
        self.seconds = int(np.nanmax(self.timeline.starts(0, self.frames))) + 1

    def series(self, parameter: Parameter) -> Series:
        """The parameter need not be in the layout."""
        plan = self.plan.only(parameter)
        block = Block(plan, self.timeline, 0, self.frames, self._words[plan.columns])
        return Series(plan.channels[parameter.name], block, self._unwrappers)
