"""To within how much a flight shows a parameter to be right.

That is found by trial: the parameter is made wrong, and some relation must then fail.
"""

from collections.abc import Iterable
from typing import NamedTuple

from frcs.analysis.physics.measured import Measured, Pool
from frcs.analysis.physics.results import Result

SCALE_ERRORS = (0.1, 0.05, 0.02)
"""Those that are tried, in turn. A parameter is confirmed if the first would show."""
POSITION = ("latitude", "longitude")
"""Relations see only their rates, so a position that is a continent away would pass them all."""


class Confirmation(NamedTuple):
    within: float
    """The share by which its scale may be wrong. A switch has no scale, and gets 0."""
    results: list[Result]
    """Those that an error would make fail."""


def confirm(name: str, pool: Pool, results: list[Result]) -> Confirmation | None:
    """None unless a wrong sign would show, and an error of a tenth in the scale, either way."""
    m = pool[name]
    close = [result for result in results if result.can_confirm]
    if m.quantity.name == "on_ground":
        flipped = first_to_fail(close, pool, [m.mirrored()])
        return Confirmation(0, [flipped]) if flipped else None
    if m.quantity.name in POSITION:
        return None
    # Sources with one conversion have it from one line of a document, and may all be wrong alike.
    alike = [other for other in pool.values() if _shares_conversion(m, other)]
    groups = [[m]] if len(alike) == 1 else [[m], alike]
    found = _smallest_error_shown(close, pool, groups)
    mirrored = ([each.mirrored() for each in group] for group in groups)
    holding = close + [result for result in results if result.holds and not result.line]
    if found and (failing := _all_show(holding, pool, mirrored)):
        return found._replace(results=found.results + failing)
    return None


def _smallest_error_shown(
    close: list[Result], pool: Pool, groups: list[list[Measured]]
) -> Confirmation | None:
    found = None
    for error in SCALE_ERRORS:
        gains = (1 + error, 1 / (1 + error))
        scaled = ([each.changed(gain) for each in group] for group in groups for gain in gains)
        if not (failing := _all_show(close, pool, scaled)):
            break
        found = Confirmation(error, failing)
    return found


def _all_show(results: list[Result], pool: Pool, errors: Iterable[list[Measured]]) -> list[Result]:
    """For each error, a result that it makes fail; or nothing, if any passes unseen."""
    failing = []
    for changed in errors:
        if (result := first_to_fail(results, pool, changed)) is None:
            return []
        failing.append(result)
    return failing


def first_to_fail(results: list[Result], pool: Pool, changed: list[Measured]) -> Result | None:
    new = {m.name: m for m in changed}
    affected = (result for result in results if not result.names.isdisjoint(new))
    return next((r for r in affected if (again := r.again(pool | new)) and again.fails), None)


def _shares_conversion(one: Measured, other: Measured) -> bool:
    ours, theirs = ([part.conversions for part in m.parameter.terms] for m in (one, other))
    return one.quantity is other.quantity and ours == theirs
