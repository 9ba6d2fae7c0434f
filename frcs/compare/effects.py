"""How far a change of conversion moves decoded values."""

import math

from frcs.meaning import phrases
from frcs.meaning.formulas import convert, is_degrees
from frcs.meaning.reach import SEARCHED_BITS, computable
from frcs.model import Part, Table
from frcs.wording import number


def conversion_effect(old: Part, old_unit: str, new: Part, new_unit: str) -> str | None:
    """The largest effect, as an example; None if every raw value decodes as before."""
    if (old.signed, old.conversions, is_degrees(old_unit)) == (
        new.signed,
        new.conversions,
        is_degrees(new_unit),
    ):
        return None
    sign = f"now {'signed' if new.signed else 'unsigned'}; " * (old.signed != new.signed)
    if not (computable(old) and computable(new)):
        before, after = (
            "; ".join(phrases.formulas(*side)) for side in ((old, old_unit), (new, new_unit))
        )
        return (
            None
            if before == after and not sign
            else f"{sign}the conversion was {before}, now {after}"
        )
    raws = _probes(old, new)
    rows = [(raw, convert(old, raw, old_unit), convert(new, raw, new_unit)) for raw in raws]
    scale = max(
        (abs(value) for row in rows for value in row[1:] if math.isfinite(value)), default=0
    )
    differing = [row for row in rows if _distance(row) > 1e-13 * scale]
    if not differing:
        return None
    # Of the values that move about furthest, a positive one is the clearest example.
    furthest = max(map(_distance, differing))
    raw, was, now = max(
        differing, key=lambda row: (_distance(row) >= 0.95 * furthest, row[1] >= 0, _distance(row))
    )
    digits = next((n for n in range(3, 17) if number(was, n) != number(now, n)), 17)
    return (
        f"{sign}raw {raw} was {_quantity(was, old_unit, digits)}, "
        f"now {_quantity(now, new_unit, digits)}"
    )


def _distance(row: tuple[int, float, float]) -> float:
    _, was, now = row
    if math.isnan(was) or math.isnan(now):
        return 0 if math.isnan(was) and math.isnan(now) else math.inf
    return 0 if was == now else abs(was - now)


def _probes(old: Part, new: Part) -> list[int]:
    """Every raw value of a narrow sample; for a wide one, a spread and every corner."""
    width = min(old.width, new.width)
    size = 1 << width
    straight = old.linear and new.linear
    if width <= SEARCHED_BITS and not straight:
        return list(range(size))
    corners = [0, size // 2, *(1 << bit for bit in range(width))]
    for conversion in old.conversions + new.conversions:
        corners += conversion.raw_range or []
        corners += [
            round(x) for step in conversion.steps if isinstance(step, Table) for x, _ in step.points
        ]
    spread = range(0, size, size // 4093 + 1) if not straight else []
    return sorted({*spread, *((corner + step) % size for corner in corners for step in (-1, 0, 1))})


def _quantity(value: float, unit: str, digits: int) -> str:
    if math.isnan(value):
        return "missing"
    suffix = "°" if is_degrees(unit) else "" if unit.lower() in ("", "none") else f" {unit}"
    return number(value, digits) + suffix
