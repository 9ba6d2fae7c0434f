"""A recording that was downloaded as numbered files."""

import re
from collections import defaultdict
from itertools import pairwise

from frcs.errors import RecordingError
from frcs.wording import listed


def in_order(names: list[str], where: str) -> tuple[list[str], list[str]]:
    """The segments among some files, by their numbers; and remarks on what is odd about them."""
    series: dict[str, dict[int, str]] = defaultdict(dict)
    for name in names:
        # The number may be any of those in the name, such as the last in 2024-03-01_007.dat.
        for digits in re.finditer(r"\d{1,9}", name):
            pattern = f"{name[: digits.start()]}\0{name[digits.end() :]}".lower()
            series[pattern][int(digits[0])] = name
    longest, *others = sorted(series.values(), key=len, reverse=True) or [{}]
    chosen = set(longest.values())
    if not longest or any(len(own) > 1 and not chosen.issuperset(own.values()) for own in others):
        held = listed(sorted(names)) or "no files"
        raise RecordingError(
            f"{where}: it should hold one series of numbered files, but holds {held}."
        )
    numbers = sorted(longest)
    remarks = [
        f"A segment is missing between {longest[a]} and {longest[b]}."
        for a, b in pairwise(numbers)
        if b > a + 1
    ]
    if rest := sorted(set(names) - chosen):
        remarks.append(f"Not decoded: {listed(rest)}, beside the segments.")
    return [longest[number] for number in numbers], remarks
