"""Put each line of the clock on its day, by the recorded date or by one that is given."""

import datetime
from collections import Counter
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from frcs.analysis.clock.lines import Line
from frcs.analysis.clock.ticks import DAY, HOUR
from frcs.analysis.readings import Readings

EPOCH = datetime.date(1970, 1, 1)
DATE_FIELDS = ("year", "month", "day")

LAG = 130
"""Seconds by which a date may turn before or after midnight: two superframes."""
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
    remarks, stuck, shift = [], None, 0
    for line, own in zip(lines, recorded, strict=True):
        where = f"from {line.start:,.0f} to {line.stop:,.0f} s"
        if own and own.agreement < 1:
            remarks.append(
                f"The date disagrees with the clock {where}: it changes away from midnight."
            )
        if own and own.agreement >= MAJORITY and own.date != stuck:
            line.offset += DAY * (own.days + shift)
            if own.stands_still:
                stuck = own.date
                remarks.append(
                    f"The date stands still at {stuck} while the clock passes midnight. "
                    "It is taken to be right before midnight, and utc moves on to the next day."
                )
        elif dated and (given or own or not any(dated[-1].stop <= t <= line.start for t in breaks)):
            # Time moves on as little as it can, but a clock may be set back by a little.
            line.offset -= DAY * ((line.at(line.start) - dated[-1].at(line.start) + HOUR) // DAY)
            if any(dated[-1].stop <= time <= line.start for time in breaks):
                remarks.append(
                    f"No date shows the day {where}. It is taken to be the earliest possible."
                )
        elif not given:
            remarks.append(
                f"The date is not known {where}, so utc is empty there. --date gives one."
            )
            continue
        if given and not dated:
            days = (given - EPOCH).days - int(line.at(line.start) // DAY)
            line.offset += DAY * days
            if own and own.agreement >= MAJORITY and (shift := days):
                shown = "-".join(f"{getattr(own.date, n):02}" for n in DATE_FIELDS if n in fields)
                names = ", ".join(n for n in DATE_FIELDS if n in fields)
                remarks.append(
                    f"warning: --date {given} is used, but the recorded {names} is {shown}."
                )
        dated.append(line)
    return dated, remarks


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
    votes: Counter[int] = Counter()
    commonest: dict[int, tuple[datetime.date, bool]] = {}
    for i in np.argsort(-counts, kind="stable"):
        if date := _date(dict(zip(names, rows[i].tolist(), strict=True)), given):
            seen = times[which.ravel() == i]
            has_turned = (times < seen[0]).any() and (rows[which.ravel()[0]] != rows[i]).any()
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
