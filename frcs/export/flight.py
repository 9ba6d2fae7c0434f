"""A whole recording, decoded: what Python programs get."""

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING

from frcs.decoder.buffers import BufferPool
from frcs.decoder.chunks import Chunk
from frcs.decoder.series import Series
from frcs.errors import UnknownParameterError
from frcs.recording.events import Event

if TYPE_CHECKING:
    import pandas
    import pyarrow


class Flight(Mapping[str, Series]):
    """The series of a recording, by parameter name. A mnemonic finds its parameter too."""

    def __init__(self, whole: Chunk) -> None:
        self._whole, self._block = whole, whole.block
        self._series: dict[str, Series] = {}
        self._pool = BufferPool()

    def __getitem__(self, name: str) -> Series:
        channels = self._block.plan.channels
        if name not in channels:
            by_mnemonic = (n for n, c in channels.items() if name and c.parameter.mnemonic == name)
            if (found := next(by_mnemonic, None)) is None:
                raise UnknownParameterError.among(str(name), channels)
            name = found
        if name not in self._series:
            self._series[name] = self._whole.series(name, self._pool)
        return self._series[name]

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
    def breaks(self) -> list[float]:
        """The times at which an unknown length of time is missing."""
        return self._block.timeline.breaks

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
        from frcs.export.shapes import Tables, View

        return Tables(self._block.plan, View(shape, rate, raw, labels), self.breaks).single(
            self._whole
        )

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
