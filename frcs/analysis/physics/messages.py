"""Results in plain words."""

import numpy as np

from frcs.analysis.physics.comparison import Line, middle
from frcs.analysis.physics.measured import Pool
from frcs.analysis.physics.results import Differences, Result, differences
from frcs.wording import counted, number

RATIO_WORDS = {
    0.25: "a quarter of",
    0.5: "half",
    2: "twice",
    4: "four times",
    -1: "the opposite of",
}
MAX_RATIO_ERROR, MIN_RATIO = 0.5, 0.05
"""A ratio says little if it is less sure than this share of itself, or is nearly 0."""
MAX_SHARE_EXCEPTIONS = 0.05
"""With more of its seconds outside the tolerance, a relation only holds "mostly"."""
MIN_SHARE_ON_LINE = 0.7
"""With fewer of its seconds within tolerance of a line, a ratio does not describe a parameter."""


def amount(value: float, unit: str, digits: int = 2) -> str:
    digits = digits if abs(value) < 10 else 3
    return f"{number(round(value, 3), digits)} {unit}".strip()


def duration(seconds: int) -> str:
    if seconds < 120:
        return f"{seconds} s"
    return (
        counted(round(seconds / 60), "minute") if seconds < 7200 else f"{seconds / 3600:.1f} hours"
    )


def describe(result: Result, pool: Pool, name: str, capital: bool = False) -> str:
    """What a result shows, said of one of its parameters. It has no full stop."""
    found, subject = differences(result.relation, result.subject, pool), pool[result.subject]
    assert found
    comparison, is_own = found.comparison, name == result.subject
    it, the = ("It", "The") if capital else ("it", "the")
    who = it if is_own else subject.name
    what = comparison.what.format(**found.used)
    if comparison.aspect:
        who = f"{it}s {comparison.aspect}" if is_own else f"{the} {comparison.aspect} of {who}"
    unit = subject.quantity.unit if comparison.unit is None else comparison.unit
    over = f"measured over {duration(len(found.seconds))}"
    if comparison.is_condition and subject.quantity.name == "on_ground":
        return f"{who} {_switch(found, result.fails)} {what}"
    if result.line and not subject.quantity.stepped and _describes(result, result.line, found):
        return f"{who} is {_line(result.line, what, unit)}, {over}"
    if result.fails:
        claim = (
            f"is out of bounds {what},"
            if comparison.is_condition
            else f"does not agree with {what}"
        )
        return f"{who} {claim}{_example(found, unit)}"
    mostly = "mostly " * (result.wrong > MAX_SHARE_EXCEPTIONS)
    if subject.quantity.stepped:
        return f"{who} {mostly}agrees with {what}, {over}"
    return f"{who} {mostly}stays {_limits(found, what, unit)}, {over}"


def _limits(found: Differences, what: str, unit: str) -> str:
    allowed = found.allowed(found.comparison.tolerance)[found.seconds]
    if not found.comparison.is_condition:
        return f"within {amount(middle(allowed), unit)} of {what}"
    expected = found.expected[found.seconds]
    low, high = (expected - allowed).min(), (expected + allowed).max()
    return f"between {amount(low, '')} and {amount(high, unit)} {what}"


def _describes(result: Result, line: Line, found: Differences) -> bool:
    observed, expected = found.observed[found.seconds], found.expected[found.seconds]
    allowed = found.allowed(found.comparison.tolerance)[found.seconds] * max(abs(line.ratio), 1)
    on_line = np.abs(observed - line.ratio * expected - line.offset) <= allowed
    is_sure = abs(line.ratio) > max(line.ratio_error / MAX_RATIO_ERROR, MIN_RATIO)
    is_unequal = abs(line.ratio - 1) > line.ratio_error or abs(line.offset) > line.offset_error
    hides_error = not is_unequal and result.wrong > result.relation.max_wrong
    return is_sure and not hides_error and bool(on_line.mean() > MIN_SHARE_ON_LINE)


def _line(line: Line, what: str, unit: str) -> str:
    ratio, error = f"{line.ratio:.2f}", f"give or take {max(line.ratio_error, 0.01):.2f}"
    near = (words for r, words in RATIO_WORDS.items() if abs(line.ratio / r - 1) < 0.05)
    words = next(near, "")
    text = (
        f"{words} {what} ({ratio} times, {error})" if words else f"{ratio} times {what} ({error})"
    )
    if abs(line.offset) > line.offset_error:
        offset, error = amount(abs(line.offset), unit), amount(line.offset_error, unit)
        text += f", {'plus' if line.offset > 0 else 'minus'} {offset} (give or take {error})"
    return text


def _example(found: Differences, unit: str) -> str:
    """How long it is wrong for, and a second with the usual error."""
    wrong = found.seconds[found.is_wrong()]
    is_mostly_wrong = len(wrong) > len(found.seconds) / 10
    seconds = wrong if is_mostly_wrong else found.seconds
    at = seconds[np.argsort(np.abs(found.residuals[seconds]))[len(seconds) // 2]]
    limit = found.comparison.tolerance if is_mostly_wrong else found.comparison.accuracy
    allowed = found.allowed(limit or found.comparison.tolerance)[at]
    centre = found.expected[at] + found.bias
    low, high = amount(centre - allowed, "", digits=3), amount(centre + allowed, unit, digits=3)
    value = amount(found.observed[at], unit, digits=3)
    return (
        f" for {duration(len(seconds))}: at {at:,} s it is {value}, and should be {low} to {high}"
    )


def _switch(found: Differences, fails: bool) -> str:
    """The state that it should show; or if it fails, the other."""
    state = "GROUND" if bool(found.comparison.expected) != fails else "AIR"
    return f"shows {state} for {duration(int((found.is_wrong() == fails).sum()))}"
