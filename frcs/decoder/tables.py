"""Series as Arrow tables. An empty cell has no sample; NaN is a sample that is missing."""

import json
import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyarrow as pa

from frcs.decoder import grids
from frcs.decoder.flight import Flight
from frcs.decoder.plan import Channel, Plan
from frcs.decoder.series import Series
from frcs.errors import UsageError
from frcs.recording.packing import Integers
from frcs.wording import listed

SHAPES = ("wide", "long", "by-rate")


@dataclass(frozen=True)
class View:
    """Which table to make of the series."""

    shape: str = "wide"
    rate: float | None = None
    raw: bool = False
    labels: bool = False

    def __post_init__(self) -> None:
        if self.shape not in SHAPES:
            raise UsageError(f'The shape must be {listed(SHAPES, "or")}, not "{self.shape}".')
        if self.rate is not None and not 0 < self.rate <= 10_000:
            raise UsageError("The rate must be above 0, and at most 10,000 Hz.")
        if self.rate is not None and self.shape != "wide":
            raise UsageError("A rate puts all parameters on one grid, so the shape must be wide.")
        if self.raw and self.labels:
            raise UsageError("Ask for raw counts or for labels, not both.")


class Tables:
    """Makes the tables of each block of one recording in turn, so that they join with no seam."""

    def __init__(self, plan: Plan, view: View) -> None:
        self.plan, self.view = plan, view
        self.channels = list(plan.channels.values())
        self.unconverted: Counter[str] = Counter()
        self.time_name = "time"
        while self.time_name in plan.channels:
            self.time_name += "_"
        self.groups: dict[str, list[Channel]] = {"": self.channels}
        if view.shape == "by-rate":
            self.groups = grids.by_rate(plan)
        self.schemas = {name: self._schema(group) for name, group in self.groups.items()}

    @property
    def cells_per_frame(self) -> float:
        """The size of the largest table, for choosing the size of a block."""
        seconds, rate = self.plan.geometry.starts[-1], self.plan.timing.rate
        sizes = []
        for group in self.groups.values():
            rates = [rate(channel.parameter) for channel in group] or [1]
            if self.view.shape == "long":
                sizes.append(8 * sum(rates) * seconds)
            else:
                sizes.append(max((self.view.rate or max(rates)) * seconds, 1) * (len(group) + 3))
        return max(sizes)

    def single(self, flight: Flight) -> pa.Table:
        if self.view.shape == "by-rate":
            raise UsageError("by-rate is several tables. Ask for wide or long.")
        return next(self.of(flight))[1]

    def of(self, flight: Flight) -> Iterator[tuple[str, pa.Table]]:
        """Each table by name. Only ``by-rate`` has more than one, or gives them names."""
        for name, group in self.groups.items():
            if self.view.shape == "long":
                columns = self._long(flight)
            else:
                if self.view.rate:
                    time, picks = grids.held(flight, group, self.view.rate)
                else:
                    time, picks = grids.gridded(flight, group)
                columns = [pa.array(time)]
                columns += [
                    self._column(flight, flight._fresh(c.parameter.name), pick)
                    for c, pick in zip(group, picks, strict=True)
                ]
            yield name, pa.Table.from_arrays(columns, schema=self.schemas[name])

    def _is_text(self, channel: Channel) -> bool:
        labelled = self.view.labels and channel.parameter.interpretations and channel.converted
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
        return pa.schema(fields, metadata={"frcs": json.dumps(notes)})

    def _notes(self, channel: Channel) -> dict[str, Any]:
        parameter = channel.parameter
        notes: dict[str, Any] = {"unit": "" if self.view.raw else channel.unit}
        if parameter.interpretations:
            notes["labels"] = {str(row.interval): row.text for row in parameter.interpretations}
        if parameter.transport_delay:
            notes["transport_delay_ms"] = parameter.transport_delay
        return notes if channel.converted else notes | {"converted": False}

    def _column(self, flight: Flight, series: Series, pick: grids.Pick) -> pa.Array:
        if not self.view.raw:
            self.unconverted[series.name] += flight._unconverted(series)
        if self.view.raw:
            cells = pa.array(series.raw.data, mask=np.ma.getmaskarray(series.raw))
        elif self._is_text(series._channel):
            cells = pa.array(_texts(series), pa.string())
        else:
            cells = pa.array(series.values)
        index = pick() if callable(pick) else pick
        if isinstance(index, slice):
            return cells[index]
        return cells.take(pa.array(index, mask=index < 0))

    def _long(self, flight: Flight) -> list[pa.Array]:
        times, values, texts = [np.empty(0)], [], []
        number = pa.int64() if self.view.raw else pa.float64()
        for channel in self.channels:
            series = flight._fresh(channel.parameter.name)
            own = flight._owned(series)
            times.append(series.time[own])
            cells = self._column(flight, series, own)
            if not self._is_text(channel):
                values.append(cells)
                texts.append(pa.nulls(len(cells), pa.string()))
            else:
                plain = channel.parameter.text
                values.append(
                    pa.nulls(len(cells), number) if plain else pa.array(series.values[own])
                )
                texts.append(cells if plain else pa.array(series.labels[own], pa.string()))
        time = np.concatenate(times)
        order = np.argsort(time, kind="stable")
        which: Integers = np.repeat(
            np.arange(len(self.channels), dtype=np.int32), [len(t) for t in times[1:]]
        )[order]
        names = [channel.parameter.name for channel in self.channels]
        units, unit_of = np.unique(
            ["" if self.view.raw else c.unit for c in self.channels], return_inverse=True
        )
        columns = [
            pa.array(time[order]),
            pa.DictionaryArray.from_arrays(which, pa.array(names, pa.string())),
            pa.concat_arrays(values).take(order),
            pa.DictionaryArray.from_arrays(
                unit_of.astype(np.int32)[which], pa.array(units.tolist(), pa.string())
            ),
        ]
        return columns + [pa.concat_arrays(texts).take(order)] * any(
            map(self._is_text, self.channels)
        )


def _texts(series: Series) -> Any:
    """Text, or labels. A value that has no label is spelled out, and so is not lost."""
    if series.parameter.text:
        return series.values
    texts = series.labels.copy()
    bare = np.flatnonzero(np.equal(texts, np.array(None)))
    values, inverse = np.unique(series.values[bare], return_inverse=True)
    spelled = [None if math.isnan(v) else repr(v).removesuffix(".0") for v in values.tolist()]
    texts[bare] = np.array(spelled, object)[inverse]
    return texts
