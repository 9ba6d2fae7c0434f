"""Decode a recording: whole, or a block at a time so that memory stays small."""

from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING

from frcs.decoder.block import INFERRED_FRAMES, Block
from frcs.decoder.plan import Plan
from frcs.decoder.repairs import Unwrapper
from frcs.decoder.series import Series, Unwrappers
from frcs.errors import UnknownParameterError
from frcs.model import Layout
from frcs.recording.dump import Dump, Recording, open_dump
from frcs.recording.events import Event
from frcs.recording.framing import Progress, frame
from frcs.recording.packing import PACKINGS, packings_named

if TYPE_CHECKING:
    import pandas
    import pyarrow


class Flight(Mapping[str, Series]):
    """The series of a recording, by parameter name. A mnemonic finds its parameter too."""

    def __init__(self, block: Block, unwrappers: Unwrappers, own_frames: range) -> None:
        self._block, self._unwrappers = block, unwrappers
        self._own = own_frames
        """The block's frames without those that only give context to their neighbours."""
        self._series: dict[str, Series] = {}

    def __getitem__(self, name: str) -> Series:
        channels = self._block.plan.channels
        if name not in channels:
            by_mnemonic = (n for n, c in channels.items() if name and c.parameter.mnemonic == name)
            if (found := next(by_mnemonic, None)) is None:
                raise UnknownParameterError.among(str(name), channels)
            name = found
        if name not in self._series:
            self._series[name] = self._fresh(name)
        return self._series[name]

    def _fresh(self, name: str) -> Series:
        """A series that is not kept, so that its arrays go when it does."""
        return Series(self._block.plan.channels[name], self._block, self._unwrappers)

    def _owned(self, series: Series) -> slice:
        """Those of a series' samples that belong to this block, and to no other."""
        return slice(
            *series._samples.frame.searchsorted([self._own.start, self._own.stop]).tolist()
        )

    def _unconverted(self, series: Series) -> int:
        """How many of those were read, but have no value."""
        if not len(series.values) or not len(series._unconverted):
            return 0
        own = self._owned(series)
        return int(((series._unconverted >= own.start) & (series._unconverted < own.stop)).sum())

    def __iter__(self) -> Iterator[str]:
        return iter(self._block.plan.channels)

    def __len__(self) -> int:
        return len(self._block.plan.channels)

    def __repr__(self) -> str:
        return f"<Flight: {len(self):,} parameters, {self.duration:g} s, {len(self.events)} events>"

    @property
    def events(self) -> list[Event]:
        """Damage and counter jumps, in the order of the file."""
        return self._block.timeline.events

    @property
    def duration(self) -> float:
        """Seconds."""
        return self._block.timeline.duration

    @property
    def packing(self) -> str:
        return self._block.timeline.stream.packing.name

    def to_arrow(
        self,
        shape: str = "wide",
        *,
        rate: float | None = None,
        raw: bool = False,
        labels: bool = False,
    ) -> "pyarrow.Table":
        """One table, ``wide`` or ``long``, as `frcs decode` writes it."""
        from frcs.decoder.tables import Tables, View

        return Tables(self._block.plan, View(shape, rate, raw, labels)).single(self)

    def to_pandas(
        self,
        shape: str = "wide",
        *,
        rate: float | None = None,
        raw: bool = False,
        labels: bool = False,
    ) -> "pandas.DataFrame":
        """The table of `to_arrow`. It needs pandas, which frcs does not install."""
        from frcs.extras import require

        require("pandas", "to_pandas")
        return self.to_arrow(shape, rate=rate, raw=raw, labels=labels).to_pandas()


class Decoder:
    """One recording, framed and ready to be read through a plan."""

    def __init__(
        self,
        plan: Plan,
        dump: Dump,
        packing: str | None = None,
        progress: Progress = lambda _: None,
    ) -> None:
        self.plan = plan
        usual_first = sorted(PACKINGS, key=lambda p: p.name != plan.layout.packing)
        self.timeline = frame(
            dump, plan.geometry, packings_named(packing) if packing else usual_first, progress
        )
        longest = max(map(len, plan.cycles.values()), default=1)
        self._margin = INFERRED_FRAMES + 3 * longest + 8
        self._unwrappers = self._find_wraps()

    def whole(self) -> Flight:
        return next(self.blocks(self.timeline.frames))

    def blocks(self, frames: int) -> Iterator[Flight]:
        return self._blocks(self.plan, frames, self._unwrappers)

    def _blocks(self, plan: Plan, frames: int, unwrappers: Unwrappers) -> Iterator[Flight]:
        total = self.timeline.frames
        for start in range(0, total, frames):
            first, stop = max(start - self._margin, 0), min(start + frames + self._margin, total)
            own = range(start - first, min(start + frames, total) - first)
            yield Flight(Block.read(plan, self.timeline, first, stop), unwrappers, own)

    def _find_wraps(self) -> Unwrappers:
        """Unwrapping depends on both ends of a recording, so it takes a pass of its own."""
        unwrappers = {
            (name, i): Unwrapper(term.part.width, term.part.signed)
            for name, channel in self.plan.channels.items()
            for i, term in enumerate(channel.terms)
            if channel.unwraps(i)
        }
        if unwrappers:
            plan = Plan(self.plan.layout, {name for name, _ in unwrappers})
            for flight in self._blocks(plan, 2**14, {}):
                for (name, index), unwrapper in unwrappers.items():
                    series = flight[name]
                    own = flight._owned(series)
                    raws = [series._samples.raw(term) for term in series._channel.terms]
                    counts, good = series._aligned(index, raws)[own], series._good()[own]
                    unwrapper.see(series.time[own][good], counts[good])
        return unwrappers


def decode(
    layout: Layout,
    recording: Recording,
    parameters: Iterable[str] | None = None,
    *,
    packing: str | None = None,
) -> Flight:
    """Decode a recording, given as a path or as bytes.

    `parameters` takes names, mnemonics and patterns; the default is all. The packing is detected
    unless it is given. Raises `RecordingError` if the recording does not match the layout, and
    `LayoutError` if errors in the layout leave the values in doubt.
    """
    plan = Plan(layout, parameters)
    with open_dump(recording) as dump:
        return Decoder(plan, dump, packing).whole()
