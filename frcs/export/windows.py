"""The part of a recording that is asked for: between two times, or a flight."""

import datetime
import math
import re
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from frcs.analysis.clock import DAY, EPOCH, Clock, fit_clock
from frcs.analysis.flights import find_flights
from frcs.decoder.chunks import Decoder
from frcs.errors import RecordingError, UsageError
from frcs.wording import counted, number


class Window(NamedTuple):
    start: float = 0
    end: float = math.inf
    """It is exclusive."""
    flight: int | None = None
    """Its number, if there is a window for each flight."""

    def file(self, path: Path) -> Path:
        return path.with_stem(f"{path.stem}-flight{self.flight}") if self.flight else path


WHOLE = Window()


class ClockTime(NamedTuple):
    seconds: float
    has_date: bool


def _moment(text: str | None, option: str) -> float | ClockTime | None:
    if text is None or re.fullmatch(r"\d+(\.\d*)?", text):
        return None if text is None else float(text)
    has_date = bool(re.match(r"\d{4}-", text))
    try:
        full = text if has_date else f"{EPOCH} {re.sub(r'^(?=[0-9]:)', '0', text)}"
        moment = datetime.datetime.fromisoformat(full)
    except ValueError:
        message = f'{option} takes seconds, 14:05:30 or "2024-03-01 14:05:30", and not "{text}".'
        raise UsageError(message) from None
    seconds = moment.replace(tzinfo=moment.tzinfo or datetime.UTC).timestamp()
    return ClockTime(seconds if has_date else seconds % DAY, has_date)


@dataclass(frozen=True)
class Cut:
    """As the command line gives it."""

    start: str | None = None
    end: str | None = None
    flight: str | None = None
    date: datetime.date | None = None

    def __post_init__(self) -> None:
        start, end = _moment(self.start, "--start"), _moment(self.end, "--end")
        if isinstance(start, float) and isinstance(end, float) and start >= end:
            raise UsageError("--end must be later than --start.")
        if self.flight is not None and not re.fullmatch(r"all|[1-9]\d{0,5}", self.flight):
            raise UsageError(f'--flight takes a number from 1, or all, and not "{self.flight}".')
        if self.flight == "all" and (self.start or self.end):
            raise UsageError("--start and --end go with one flight, and not with all.")

    def windows(self, decoder: Decoder, clock: Clock | None = None) -> list[Window]:
        name, start, end = decoder.timeline.stream.dump.name, 0.0, decoder.timeline.duration
        if self.flight:
            flights = find_flights(decoder)
            if not flights or (self.flight != "all" and int(self.flight) > len(flights)):
                raise RecordingError(f"{name}: it holds {counted(len(flights), 'flight')}.")
            if self.flight == "all":
                return [Window(flight.start, flight.end, i) for i, flight in enumerate(flights, 1)]
            start, *_, end = flights[int(self.flight) - 1]
        elif self.start is None and self.end is None:
            return [WHOLE]
        extent = f"{number(start)} to {number(end)} s"
        start = max(self._time(_moment(self.start, "--start"), decoder, clock, start) or 0, start)
        asked = self._time(_moment(self.end, "--end"), decoder, clock, start)
        end = end if asked is None else min(asked, end)
        if start >= end:
            raise RecordingError(
                f"{name}: nothing lies in that window. The data runs from {extent}."
            )
        return [Window(start, end)]

    def _time(
        self, moment: float | ClockTime | None, decoder: Decoder, clock: Clock | None, after: float
    ) -> float | None:
        if not isinstance(moment, ClockTime):
            return moment
        clock = clock or fit_clock(decoder, self.date)
        if moment.has_date and not clock.is_dated:
            raise UsageError("The recording has no full date. Give a time of day, or --date.")
        return clock.time_of(*moment, after)


UNCUT = Cut()
