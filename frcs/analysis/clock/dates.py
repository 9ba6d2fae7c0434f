"""Put each line of the clock on its day, by the recorded date or by one that is given."""

import datetime
from collections import Counter
from collections.abc import Mapping
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from frcs.analysis.clock.lines import Line
from frcs.analysis.clock.ticks import DAY, HOUR
from frcs.analysis.readings import Readings, running_median
from frcs.wording import listed

EPOCH = datetime.date(1970, 1, 1)
DATE_FIELDS = ("year", "month", "day")

LAG = 130
"""Seconds by which a date may turn before or after midnight: two superframes."""
NEIGHBOURS = 15
"""A date is steady if it is the median of so many around it. One stray would give a wrong day."""
MAJORITY = 2 / 3
"""The share of a line's steady dates that must agree on its day."""
FEWEST_DATES, SMALLEST_SHARE = 3, 0.05
"""A day that fewer of a line's dates give is garbage."""
CENTURY_TURN = 70
"""A year of two digits that is lower lies after 2000."""


class RecordedDay(NamedTuple):
    days: int
    """To add to a line, for it to count from the epoch."""
    date: datetime.date
    """The commonest."""
    agreement: float
    """The share of the dates that give that day."""
    stands_still: bool
    """Whether the date stays the same through a midnight."""

    @property
    def is_clear(self) -> bool:
        return self.agreement >= MAJORITY


def set_dates(
    lines: list[Line],
    fields: Mapping[str, Readings],
    given: datetime.date | None,
    breaks: list[float],
) -> tuple[list[Line] | None, list[str]]:
    """The lines whose day is known, moved to it, or None if there is no date; and remarks."""
    recorded = [_recorded_day(line, fields, given) for line in lines]
    if given is None and not any(recorded):
        return None, []
    dated: list[Line] = []
    remarks, stuck = _remarks(lines, recorded), None
    for line, own in zip(lines, recorded, strict=True):
        follows_break = bool(dated) and any(dated[-1].stop <= t <= line.start for t in breaks)
        if own and own.is_clear and own.date != stuck:
            line.offset += DAY * own.days
            stuck = own.date if own.stands_still else None
        elif dated and (given or own or not follows_break):
            # Time moves on as little as it can, but a clock may be set back by a little.
            line.offset -= DAY * ((line.at(line.start) - dated[-1].at(line.start) + HOUR) // DAY)
            if follows_break:
                remarks.append(f"No date shows the day {line}. It is taken to be the earliest.")
        elif given:
            line.offset += DAY * _days_to(given, line)
        else:
            remarks.append(f"The date is not known {line}, so utc is empty. --date gives one.")
            continue
        dated.append(line)
    if given and dated:
        remarks += _move_to(given, dated, recorded[0], fields)
    return dated, remarks + _steps_back(dated)


def _days_to(date: datetime.date, line: Line) -> int:
    return (date - EPOCH).days - int(line.at(line.start) // DAY)


def _move_to(
    given: datetime.date,
    lines: list[Line],
    recorded: RecordedDay | None,
    fields: Mapping[str, Readings],
) -> list[str]:
    """Move all lines by whole days, so that the first starts on that date. Warn if it disagrees."""
    days = _days_to(given, lines[0])
    for line in lines:
        line.offset += DAY * days
    names = [name for name in DATE_FIELDS if name in fields]
    if recorded:
        shown, disagrees = {name: getattr(recorded.date, name) for name in names}, days != 0
    else:  # a month and a year have no turn of the day to go by
        shown = {n: int(np.median(fields[n].values[:NEIGHBOURS])) for n in names if n != "day"}
        disagrees = any(value % 100 != getattr(given, n) % 100 for n, value in shown.items())
    words = listed(f"{name} {value}" for name, value in shown.items())
    return [f"warning: --date {given} is used, but the recording has {words}."] * disagrees


def _remarks(lines: list[Line], recorded: list[RecordedDay | None]) -> list[str]:
    remarks = []
    for line, own in zip(lines, recorded, strict=True):
        if own and own.agreement < 1:
            remarks.append(f"The date disagrees with the clock {line}: it changes out of turn.")
        if own and own.is_clear and own.stands_still:
            remarks.append(
                f"The date stands still at {own.date} while the clock passes midnight. "
                "It is taken to be right before midnight, and utc moves on to the next day."
            )
    return remarks


def _steps_back(lines: list[Line]) -> list[str]:
    return [
        f"By the recorded date, utc goes back by {back / HOUR:,.0f} h at {after.start:,.0f} s. "
        "The oldest data of the recorder starts there, or the date is wrong."
        for before, after in pairwise(lines)
        if (back := before.at(before.stop) - after.at(after.start)) > DAY / 2
    ]


def _recorded_day(
    line: Line, fields: Mapping[str, Readings], given: datetime.date | None
) -> RecordedDay | None:
    """Each date is taken to be right when it first appears, and counts as often as it is seen."""
    names = [name for name in DATE_FIELDS if name in fields]
    if "day" not in names or (given is None and len(names) < len(DATE_FIELDS)):
        return None
    times = fields["day"].time
    times = times[(times >= line.start) & (times < line.stop)]
    table = np.stack([fields[name].nearest(times).values for name in names], axis=1).astype(int)
    rows, which, counts = np.unique(table, axis=0, return_inverse=True, return_counts=True)
    which = which.ravel()
    lasts = which == running_median(which.astype(float), NEIGHBOURS)
    votes: Counter[int] = Counter()
    commonest: dict[int, tuple[datetime.date, bool]] = {}
    for i in np.argsort(-counts, kind="stable"):
        seen = times[lasts & (which == i)]
        if len(seen) and (date := _date(dict(zip(names, rows[i].tolist(), strict=True)), given)):
            has_turned = seen[0] > times[0]
            day = int(line.at(seen[0] + LAG * has_turned) // DAY)
            votes[days := (date - EPOCH).days - day] += len(seen)
            commonest.setdefault(days, (date, line.at(seen[-1] - LAG) // DAY > day))
    fewest = max(min(FEWEST_DATES, len(times) / 2), SMALLEST_SHARE * len(times))
    steady = {days: count for days, count in votes.most_common() if count >= fewest}
    if not steady:
        return None
    days = next(iter(steady))
    date, stands_still = commonest[days]
    return RecordedDay(days, date, steady[days] / sum(steady.values()), stands_still)


def _date(shown: dict[str, int], given: datetime.date | None) -> datetime.date | None:
    """The date that some fields show. Without all three, it is the nearest to the one given."""
    if (year := shown.get("year")) is not None and year < 200:
        shown["year"] += 2000 if year < CENTURY_TURN else 1900
    if given is None or len(shown) == len(DATE_FIELDS):
        try:
            return datetime.date(**shown)
        except ValueError:
            return None
    near = (given + datetime.timedelta(days) for days in sorted(range(-183, 184), key=abs))
    return next((date for date in near if all(getattr(date, n) == shown[n] for n in shown)), None)
