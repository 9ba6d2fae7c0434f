"""To within how much a flight shows a parameter to be right.

That is found by trial: the parameter is made wrong, and some relation must then fail.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from frcs.analysis.physics.measured import Measured, Pool
from frcs.analysis.physics.results import Result

SCALE_ERRORS = (0.1, 0.05, 0.02)
"""Those that are tried, in turn. A parameter is confirmed if the first would show."""


class Confirmation(NamedTuple):
    within: float
    """The share by which its scale may be wrong. A switch has no scale, and gets 0."""
    results: list[Result]
    """Those that an error would make fail."""


def confirm(
    name: str, pool: Pool, results: list[Result], errors: Sequence[float] = SCALE_ERRORS
) -> Confirmation | None:
    """None unless a wrong sign would show, and the first of the errors of scale, either way."""
    m, found = pool[name], None
    # Sources with one conversion have it from one line of a document, and may all be wrong alike.
    alike = [n for n, other in pool.items() if _shares_conversion(m, other)]
    groups = [[name]] if alike == [name] or m.quantity.stepped else [[name], alike]
    usable = [result for result in results if result.can_confirm]

    def showing(*changes: Callable[[Measured], Measured]) -> list[Result]:
        """A result that fails for each change to each group; or none, if any passes unseen."""
        failing = []
        for group, change in ((group, change) for group in groups for change in changes):
            if (result := first_to_fail(usable, pool, [change(pool[n]) for n in group])) is None:
                return []
            failing.append(result)
        return failing

    if m.quantity.name == "on_ground":
        flipped = showing(lambda x: x.changed(-1, 1))
        return Confirmation(0, flipped) if flipped else None
    for error in errors:
        failing = showing(
            lambda x, k=1 + error: x.changed(k), lambda x, k=1 + error: x.changed(1 / k)
        )
        if not failing:
            break
        found = Confirmation(error, failing)
    # A wrong sign with an offset to match keeps the usual value, and turns only the changes over.
    if found and (mirrored := showing(lambda x: x.changed(-1, 2 * x.typical))):
        return Confirmation(found.within, list(dict.fromkeys(found.results + mirrored)))
    return None


def first_to_fail(results: list[Result], pool: Pool, changed: list[Measured]) -> Result | None:
    new = {m.name: m for m in changed}
    affected = (result for result in results if not result.names.isdisjoint(new))
    return next((r for r in affected if (again := r.again(pool | new)) and again.fails), None)


def _shares_conversion(one: Measured, other: Measured) -> bool:
    ours, theirs = ([part.conversions for part in m.parameter.terms] for m in (one, other))
    return one.quantity is other.quantity and ours == theirs
