"""What decoding itself shows of whether a layout fits a recording."""

from collections import Counter
from dataclasses import dataclass, field

import numpy as np

from frcs.decoder.block import Block
from frcs.decoder.chunks import Chunk, Decoder
from frcs.decoder.plan import Plan
from frcs.decoder.series import Series
from frcs.wording import counted, listed

_FRAMES = 32
"""The spot checks look at this many frames, from the middle of the recording."""
_FEWEST_WRONG, _SHARE_WRONG = 3, 0.3
"""A few failed sensors are usual. With more spot checks wrong than this, it is the layout."""
_SHARE_OF_CARRIES = 0.2
"""A carry between two components makes their overlap bits disagree only now and then."""


def misfit(decoder: Decoder) -> str:
    """Why the layout does not seem to be this recording's; empty if nothing says so."""
    plan, timeline, signs = decoder.plan, decoder.timeline, []
    if plan.geometry.counter and plan.geometry.sequential and timeline.counting is None:
        signs.append("its frame counter does not count")
    if cycles := sorted(decoder.unreached_cycles):
        signs.append(f"its cycle counter never reads {listed(cycles, 'or')}, as parameters need")
    if plan.spot_checks:
        sample = Plan(plan.layout, plan.spot_checks)
        first = max((timeline.frames - _FRAMES) // 2, 0)
        block = Block.read(sample, timeline, first, min(first + _FRAMES, timeline.frames))
        verdicts = [
            _is_nonsense(Series(channel, block, {})) for channel in sample.channels.values()
        ]
        wrong, tried = verdicts.count(True), len(verdicts) - verdicts.count(None)
        if wrong >= max(_FEWEST_WRONG, _SHARE_WRONG * tried):
            signs.append(f"{wrong} of {tried} parameters jump about or leave their range")
    return f"The layout does not seem to fit this recording: {listed(signs)}." if signs else ""


def _is_nonsense(series: Series) -> bool | None:
    """Whether it is mostly out of range, or its slots hold different things; None if unclear.

    They do if a sample is much further from the next than from its own slot in the next frame.
    """
    slots, values = series.samples.slots, series.values
    if len(good := values[series.samples.good]) < 8:
        return None
    low, high = series.parameter.range or (-np.inf, np.inf)
    slack = 0.05 * (high - low)
    if ((good >= low - slack) & (good <= high + slack)).mean() < 0.5:
        return True
    if slots < 2 or len(good) < 4 * slots or good.min() == good.max():
        return None if good.min() == good.max() or not series.parameter.range else False
    counts = series.samples.raw(series.channel.part_plans[0])[series.samples.good].astype(np.int64)
    neighbours, frames = (np.abs(counts[lag:] - counts[:-lag]).mean() for lag in (1, slots))
    return bool(neighbours > 4 * frames + 2 ** series.channel.part_plans[0].part.width / 64)


def is_beyond_carries(disagreements: int, samples: int) -> bool:
    return disagreements > _SHARE_OF_CARRIES * samples + 1


@dataclass
class Tally:
    """What went wrong with values, over the chunks of one recording."""

    unconverted: Counter[str] = field(default_factory=Counter)
    _overlapping: Counter[str] = field(default_factory=Counter)
    _disagreeing: Counter[str] = field(default_factory=Counter)

    def see_overlaps(self, chunk: Chunk) -> None:
        for name, plan in chunk.block.plan.overlapping:
            series = chunk.series(name)
            own, good = chunk.owned(series), series.samples.good
            for _, differs in series.samples.disagreements(plan):
                self._overlapping[name] += int(np.count_nonzero(good[own]))
                self._disagreeing[name] += int(np.count_nonzero((differs & good)[own]))

    def overlap_doubt(self) -> str:
        shares = [
            f"{name} ({count / self._overlapping[name]:.0%} of samples)"
            for name, count in self._disagreeing.items()
            if is_beyond_carries(count, self._overlapping[name])
        ]
        doubt = f"Overlap bits disagree in {listed(shares)}, so those values are in doubt."
        return doubt if shares else ""

    def remarks(self) -> list[str]:
        unconverted = +self.unconverted
        names = listed(f"{name} ({count:,})" for name, count in unconverted.most_common())
        missing = f"{counted(unconverted.total(), 'value')} could not be converted: {names}."
        return [line for line in (self.overlap_doubt(), missing * bool(unconverted)) if line]
