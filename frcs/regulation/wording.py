"""What is required and what is recorded, in a few words."""

from frcs.regulation.requirements import Requirement
from frcs.regulation.shortfalls import amount, needed_range, needed_step
from frcs.regulation.sources import Source, is_discrete
from frcs.regulation.tables import Limits, Part
from frcs.wording import number


def required(requirement: Requirement) -> str:
    item, limits = requirement.item, requirement.limits
    interval = f"every {amount(limits.interval, 's')}" if limits.interval else ""
    each = f"each {item.each}" if item.each else ""
    return ", ".join(
        filter(None, [interval, each, _values(limits), *(_part(own, limits) for own in item.parts)])
    )


def _part(part: Part, whole: Limits) -> str:
    """Only what it adds to the limits of the whole item."""
    return f"{part.title} {_values(Limits(unit=whole.unit).overridden(part))}".rstrip()


def _values(limits: Limits) -> str:
    if limits.discrete == "only":
        return "discrete"
    steps = [amount(limits.resolution, limits.unit)] if limits.resolution else []
    if limits.resolution_above:
        start, percent = limits.resolution_above
        steps[0] += f" (and {number(percent)}% more above {amount(start, limits.unit)})"
    steps += [f"{number(limits.resolution_percent)}%"] if limits.resolution_percent else []
    reach = needed_range(limits).removeprefix("a range ") or "full range" * limits.full_range
    text = " ".join(filter(None, [reach, f"by {' or '.join(steps)}" * bool(steps)]))
    others = ["discrete"] * (limits.discrete == "allowed")
    others += [f"{limits.counts:,} counts"] if limits.counts else []
    return " or ".join(filter(None, [text or "a value" * bool(others), *others]))


def recorded(source: Source, limits: Limits) -> str:
    if source.schedule is None:
        return ""
    interval = f"every {amount(source.schedule.interval, 's')}"
    if limits.discrete == "only" or all(map(is_discrete, source.parameters)):
        return f"{interval}, discrete"
    if source.extent is None:
        return interval
    low, high = source.extent
    step = number(needed_step(source, limits), 3)
    return f"{interval}, {number(low, 4)} to {amount(high, source.unit)} by {step}"


def cite(requirement: Requirement) -> str:
    cites = [requirement.item.cite, *(case.cite for case in requirement.cases)]
    return "; ".join(dict.fromkeys(filter(None, cites)))


def remark(requirement: Requirement) -> str:
    remarks = [requirement.item.remark, *(case.remark for case in requirement.cases)]
    return " ".join(filter(None, remarks))
