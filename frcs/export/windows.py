"""The part of a recording that is asked for: between two times, or a flight."""

import datetime
import math
import re
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from frcs.analysis.clock import Clock, fit_clock
from frcs.analysis.clock.dates import EPOCH
from frcs.analysis.clock.ticks import DAY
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
    remarks: tuple[str, ...] = ()
    """What was doubtful in the flights or the clock by which it was found."""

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
        if self.flight == "all":
            return [w._replace(flight=i) for i, w in enumerate(self._flights(decoder), 1)]
        if self.flight:
            return [self._narrowed(self._flights(decoder)[int(self.flight) - 1], decoder, clock)]
        if self.start is None and self.end is None:
            return [WHOLE]
        return [self._narrowed(Window(0.0, decoder.timeline.duration), decoder, clock)]

    def _flights(self, decoder: Decoder) -> list[Window]:
        found = find_flights(decoder)
        if len(found.spans) < (1 if self.flight == "all" else int(self.flight or 1)):
            held = f"it holds {counted(len(found.spans), 'flight')}."
            message = " ".join([held, *map(str, found.failures), *found.remarks])
            raise RecordingError(f"{decoder.timeline.stream.dump.name}: {message}")
        return [
            Window(
                flight.start,
                flight.end,
                remarks=(*map(str, found.failed_in(flight)), *found.remarks),
            )
            for flight in found.spans
        ]

    def _narrowed(self, window: Window, decoder: Decoder, clock: Clock | None) -> Window:
        """That part of a window which lies between `--start` and `--end`."""
        name, remarks = decoder.timeline.stream.dump.name, list(window.remarks)
        moments = _moment(self.start, "--start"), _moment(self.end, "--end")
        if clock is None and any(isinstance(moment, ClockTime) for moment in moments):
            clock = fit_clock(decoder, self.date)
            remarks += clock.remarks

        def time(moment: float | ClockTime | None, after: float, default: float) -> float:
            if not isinstance(moment, ClockTime):
                return default if moment is None else moment
            if clock is None or not clock.lines:
                raise RecordingError(f"{name}: its clock does not run. Give times in seconds.")
            if moment.has_date and not clock.is_dated:
                raise UsageError("The recording has no full date. Give a time of day, or --date.")
            return clock.time_of(*moment, after)

        start = max(time(moments[0], window.start, 0), window.start)
        end = min(time(moments[1], start, math.inf), window.end)
        if start >= end:
            extent = f"{number(window.start)} to {number(window.end)} s"
            raise RecordingError(
                f"{name}: nothing lies in that window. The data runs from {extent}."
            )
        return Window(start, end, remarks=tuple(remarks))


UNCUT = Cut()
