"""Series as Arrow tables. An empty cell has no sample; NaN is a sample that is missing."""

import json
import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
import pyarrow as pa

from frcs.array_types import Floats, Integers
from frcs.decoder import arrays
from frcs.decoder.buffers import Buffers
from frcs.decoder.chunks import Chunk
from frcs.decoder.fit import Tally
from frcs.decoder.plan import Channel, Plan
from frcs.decoder.series import Series
from frcs.errors import UsageError
from frcs.export import arrow, grids
from frcs.wording import listed

if TYPE_CHECKING:
    from frcs.analysis.clock import Clock

SHAPES = ("wide", "long", "by-rate")


@dataclass(frozen=True)
class View:
    """Which table to make of the series."""

    shape: str = "wide"
    rate: float | None = None
    raw: bool = False
    labels: bool = False
    utc: bool = False
    nulls: bool = False
    """A damaged sample is an empty cell, and not NaN."""

    def __post_init__(self) -> None:
        if self.shape not in SHAPES:
            raise UsageError(f'The shape must be {listed(SHAPES, "or")}, not "{self.shape}".')
        if self.rate is not None and not 1e-6 <= self.rate <= 10_000:
            raise UsageError("The rate must lie between 0.000001 and 10,000 Hz.")
        if self.rate is not None and self.shape != "wide":
            raise UsageError("A rate puts all parameters on one grid, so the shape must be wide.")
        if self.raw and self.labels:
            raise UsageError("Ask for raw counts or for labels, not both.")


class Tables:
    """Makes the tables of each chunk of one recording in turn, so that they join with no seam."""

    def __init__(
        self, plan: Plan, view: View, breaks: list[float], clock: "Clock | None" = None
    ) -> None:
        self._clock = clock
        self.plan, self.view, self._breaks = plan, view, breaks
        self.channels = list(plan.channels.values())
        self.tally, self._buffers = Tally(), Buffers()
        self.time_name = "time"
        while self.time_name in plan.channels:
            self.time_name += "_"
        self._utc_name = "utc"
        while any(name.lower() == self._utc_name for name in plan.channels):
            self._utc_name += "_"
        self.groups: dict[str, list[Channel]] = {"": self.channels}
        if view.shape == "by-rate":
            self.groups = grids.by_rate(plan)
        self.schemas = {name: self._schema(group) for name, group in self.groups.items()}

    @property
    def cells_per_frame(self) -> float:
        """The memory that the largest table takes, for choosing the size of a chunk."""
        seconds, rate = self.plan.geometry.starts[-1], self.plan.timing.rate
        sizes = []
        for group in self.groups.values():
            rates = [rate(channel.parameter) for channel in group] or [1]
            if self.view.shape == "long":
                sizes.append(8 * sum(rates) * seconds)
            else:
                dense = sum(bool(self.view.rate) or self._is_text(channel) for channel in group)
                rows = max((self.view.rate or max(rates)) * seconds, 1)
                sizes.append(rows * (3 + dense + len(group) / 256) + sum(rates) * seconds)
        return max(sizes)

    def rows_per_second(self, name: str) -> float:
        rates = [self.plan.timing.rate(channel.parameter) for channel in self.groups[name]]
        return sum(rates) if self.view.shape == "long" else self.view.rate or max(rates, default=0)

    def single(self, chunk: Chunk) -> pa.Table:
        if self.view.shape == "by-rate":
            raise UsageError("by-rate is several tables. Ask for wide or long.")
        return next(self.of(chunk))[1]

    def of(
        self, chunk: Chunk, start: float = 0, end: float = math.inf
    ) -> Iterator[tuple[str, pa.Table]]:
        """Each table by name. Only ``by-rate`` has more than one, or gives them names."""
        self.tally.see_overlaps(chunk)
        for name, group in self.groups.items():
            if self.view.shape != "long":
                rate = self.view.rate
                time, picks = (
                    grids.held(chunk, group, rate) if rate else grids.gridded(chunk, group)
                )
                columns = [arrow.numbers(time), *self._columns(chunk, group, picks)]
            elif group:
                time, columns = self._long(chunk)
            else:
                yield name, self.schemas[name].empty_table()
                continue
            if self._clock:
                columns.insert(1, self._utc(self._clock.at(time)))
            first, stop = time.searchsorted([start - 1e-9, end - 1e-9])
            table = pa.Table.from_arrays(columns, schema=self.schemas[name])
            yield name, table if stop - first == len(time) else table[first:stop]

    def _utc(self, seconds: Floats) -> pa.Array:
        is_dated, known = self._clock and self._clock.is_dated, ~np.isnan(seconds)
        micro = np.round(np.where(known, seconds, 0) * 1e3).astype(np.int64) * 1000
        if is_dated:
            return arrow.numbers(micro, known).view(pa.timestamp("us", "UTC"))
        return arrow.numbers(micro % (86_400 * 10**6), known).view(pa.time64("us"))

    def _is_text(self, channel: Channel) -> bool:
        labelled = self.view.labels and channel.parameter.has_states and channel.converted
        return not self.view.raw and bool(channel.parameter.text or labelled)

    def _schema(self, channels: list[Channel]) -> pa.Schema:
        notes = {channel.parameter.name: self._notes(channel) for channel in channels}
        number = pa.int64() if self.view.raw else pa.float64()
        if self.view.shape == "long":
            names = pa.dictionary(pa.int32(), pa.string())
            fields = [
                ("time", pa.float64()),
                ("parameter", names),
                ("value", number),
                ("unit", names),
            ]
            fields += [("text", pa.string())] * any(map(self._is_text, channels))
        else:
            fields = [pa.field(self.time_name, pa.float64(), metadata={"unit": "s"})]
            for channel, (name, own) in zip(channels, notes.items(), strict=True):
                metadata = {k: v if isinstance(v, str) else json.dumps(v) for k, v in own.items()}
                fields.append(
                    pa.field(
                        name, pa.string() if self._is_text(channel) else number, metadata=metadata
                    )
                )
        if self._clock:
            fields.insert(1, (self._utc_name, self._utc(np.empty(0)).type))
        return pa.schema(
            fields, metadata={"frcs": json.dumps(notes), "frcs_breaks": json.dumps(self._breaks)}
        )

    def _notes(self, channel: Channel) -> dict[str, Any]:
        parameter = channel.parameter
        notes: dict[str, Any] = {"unit": "" if self.view.raw else channel.unit}
        if parameter.interpretations:
            notes["labels"] = {str(row.interval): row.text for row in parameter.interpretations}
        if parameter.transport_delay:
            notes["transport_delay_ms"] = parameter.transport_delay
        return notes if channel.converted else notes | {"converted": False}

    def _cells(self, chunk: Chunk, channel: Channel) -> tuple[Series, "_Cells"]:
        series = chunk.series(channel.parameter.name, self._buffers)
        if self.view.raw:
            return series, _Cells(series.raw.data, ~np.ma.getmaskarray(series.raw))
        self.tally.unconverted[series.name] += chunk.unconverted(series)
        if self._is_text(channel):
            return series, _texts(series, self.view.nulls)
        if self.view.nulls and (missing := np.isnan(series.values)).any():
            return series, _Cells(series.values, ~missing)
        return series, _Cells(series.values)

    def _columns(
        self, chunk: Chunk, group: list[Channel], picks: list[grids.Pick]
    ) -> Iterator[pa.Array]:
        sparse = arrow.SparseColumns()
        indexes = {id(pick): pick for pick in picks if isinstance(pick, np.ndarray)}
        rows = {key: arrow.SparseRows(index) for key, index in indexes.items()}
        for channel, pick in zip(group, picks, strict=True):
            cells = self._cells(chunk, channel)[1]
            if cells.texts is None and id(pick) in rows:
                yield sparse.add(cells.values, rows[id(pick)], cells.present)
                continue
            cells = cells.picked(pick() if callable(pick) else pick)
            if cells.texts is None:
                yield arrow.numbers(cells.values, cells.present)
            else:
                yield arrow.spelled_out(cells.values, cells.texts)

    def _long(self, chunk: Chunk) -> tuple[Floats, list[pa.Array]]:
        """The time of each row, and all the columns."""
        times, values, present, codes = [], [], [], []
        texts: list[str] = []
        for channel in self.channels:
            series, cells = self._cells(chunk, channel)
            own = chunk.owned(series)
            cells, count = cells.picked(own), own.stop - own.start
            times.append(series.time[own])
            if cells.texts is None:
                values.append(cells.values)
                codes.append(np.full(count, -1, np.int32))
            else:
                values.append(np.zeros(count) if channel.parameter.text else series.values[own])
                labelled = (cells.values >= 0) & (
                    channel.parameter.text | (cells.values < len(channel.parameter.interpretations))
                )
                codes.append(np.where(labelled, cells.values + len(texts), -1).astype(np.int32))
                texts += cells.texts
            has_number = cells.texts is None or not channel.parameter.text
            present.append(np.full(count, has_number) if cells.present is None else cells.present)
            if self.view.nulls and cells.texts is not None:
                present[-1] &= ~np.isnan(values[-1])
        order = np.argsort(np.concatenate(times), kind="stable")
        which = np.repeat(np.arange(len(times), dtype=np.int32), list(map(len, times)))[order]
        units = ["" if self.view.raw else channel.unit for channel in self.channels]
        distinct, unit_of = np.unique(np.array(units, object), return_inverse=True)
        columns = [
            arrow.numbers(time := np.concatenate(times)[order]),
            arrow.coded(which, [channel.parameter.name for channel in self.channels]),
            arrow.numbers(np.concatenate(values)[order], np.concatenate(present)[order]),
            arrow.coded(unit_of[which], distinct.tolist()),
        ]
        if any(map(self._is_text, self.channels)):
            columns.append(arrow.spelled_out(np.concatenate(codes)[order], texts))
        return time, columns


class _Cells(NamedTuple):
    """Numbers, and which are present; or indexes into `texts`, negative for none."""

    values: np.ndarray
    present: np.ndarray | None = None
    texts: list[str] | None = None

    def picked(self, index: slice | Integers) -> "_Cells":
        values, present = self.values, self.present
        if isinstance(index, slice):
            return _Cells(values[index], None if present is None else present[index], self.texts)
        if not len(values):
            values, present = np.zeros(1, values.dtype), None
        if self.texts is not None:
            return _Cells(np.where(index < 0, -1, values[index]), None, self.texts)
        return _Cells(
            values.take(index), index >= 0 if present is None else (index >= 0) & present[index]
        )


def _texts(series: Series, nulls: bool) -> _Cells:
    """Text, or labels. A value that has no label is spelled out, and so is not lost."""
    if series.parameter.text:
        codes: dict[str | None, int] = {None: -1}
        found = [codes.setdefault(text, len(codes) - 1) for text in series.values.tolist()]
        return _Cells(np.array(found, np.int32), None, [text for text in codes if text is not None])
    labels = [row.text for row in series.parameter.interpretations]
    indexes = arrays.label_indexes(series.parameter, series.values)
    bare = np.flatnonzero(indexes < 0)
    values, inverse = np.unique(series.values[bare], return_inverse=True)
    indexes[bare] = np.where(nulls & np.isnan(series.values[bare]), -1, len(labels) + inverse)
    return _Cells(indexes, None, labels + [repr(v).removesuffix(".0") for v in values.tolist()])
