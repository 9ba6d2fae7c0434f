"""A layout measured against a table: a result for each item."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

from frcs.model import Layout, Parameter
from frcs.regulation import shortfalls, wording
from frcs.regulation.requirements import Aircraft, Requirement, Role, requirements
from frcs.regulation.shortfalls import Reason, Status
from frcs.regulation.sources import SLACK, Schedule, Source, is_discrete, joined, measure
from frcs.regulation.tables import Limits, Table
from frcs.semantics.timing import Timing
from frcs.wording import listed

Ties = Mapping[str, list[Parameter]]
"""The parameters that serve each item."""

_FROM_BEST = (Status.MET, Status.REVIEW, Status.SHORT, Status.MISSING)


@dataclass(frozen=True)
class ItemResult:
    """What is required of one item, what is recorded, and how the two compare."""

    item: str
    title: str
    status: Status
    parameters: list[str]
    proposed: bool
    """Whether frcs guessed the parameters."""
    interval: float | None
    required_interval: float | None
    reasons: list[str]
    required: str
    recorded: str
    accuracy: str
    """What the regulation asks of the sensor. A layout cannot show it."""
    remark: str
    """What else the regulation says, which is not checked."""
    cite: str


@dataclass
class Assessment:
    table: Table
    aircraft: Aircraft
    results: list[ItemResult] = field(default_factory=list)
    reasons: dict[str, list[Reason]] = field(default_factory=dict)
    """By item, with their parameters."""

    @property
    def fails(self) -> bool:
        return any(own.status in (Status.SHORT, Status.MISSING) for own in self.results)


class _Outcome(NamedTuple):
    reasons: list[Reason]
    interval: float | None = None
    recorded: tuple[str, ...] = ()

    @property
    def status(self) -> Status:
        return _worst(self.reasons)


def _worst(reasons: list[Reason]) -> Status:
    return max((own.status for own in reasons), key=_FROM_BEST.index, default=Status.MET)


def stated_ties(layout: Layout, table: Table) -> dict[str, list[Parameter]]:
    ties = defaultdict(list)
    for p in layout.parameters:
        for number in dict.fromkeys(filter(None, map(table.number, p.item))):
            ties[number].append(p)
    return dict(ties)


def assess(
    layout: Layout, table: Table, built: date | None = None, guesses: Ties | None = None
) -> Assessment:
    """`guesses` stand in for the items that the layout ties nothing to."""
    aircraft, timing = Aircraft.of(layout, table, built), Timing(layout)
    stated, wanted = stated_ties(layout, table), requirements(table, aircraft)
    ties = {**(guesses or {}), **stated}
    absent = set(map(table.number, layout.regulation.not_installed if layout.regulation else []))
    outcomes = {n: _item(own, ties.get(n, []), timing) for n, own in wanted.items()}
    for number in ties.keys() - stated.keys():
        guess = Reason(Status.REVIEW, "the parameters are only a guess, from their names")
        outcomes[number].reasons.insert(0, guess)
    assessment = Assessment(table, aircraft)
    for number, requirement in wanted.items():
        outcome = outcomes[number]
        status, reasons = _verdict(requirement, outcomes, number in stated, number in absent)
        assessment.reasons[number] = reasons
        assessment.results.append(
            ItemResult(
                item=number,
                title=requirement.item.title,
                status=status,
                parameters=[p.name for p in ties.get(number, [])],
                proposed=number in ties and number not in stated,
                interval=outcome.interval,
                required_interval=requirement.limits.interval,
                reasons=list(dict.fromkeys(map(str, reasons))),
                required=wording.required(requirement),
                recorded="; ".join(dict.fromkeys(filter(None, outcome.recorded))),
                accuracy=requirement.item.accuracy,
                remark=wording.remark(requirement),
                cite=wording.cite(requirement),
            )
        )
    return assessment


def _verdict(
    requirement: Requirement, outcomes: dict[str, _Outcome], is_tied: bool, is_absent: bool
) -> tuple[Status, list[Reason]]:
    """An item that is exempt keeps its shortfalls as remarks: what is recorded should hold too."""
    item, outcome, exemption = requirement.item, outcomes[requirement.number], requirement.exemption
    reasons = list(outcome.reasons)
    if is_absent and not exemption and not is_tied:
        if item.when_installed:
            exemption = "it is declared not installed"
        else:
            reasons.append(
                Reason(Status.MET, "it is required whether or not a source is installed")
            )
    if item.or_item and not exemption and outcome.status is Status.MISSING:
        other = outcomes[item.or_item].status
        if other is Status.MET:
            exemption = f"item {item.or_item} is recorded, which will do in its place"
        elif other is Status.REVIEW:
            text = f"item {item.or_item} will do in its place, but needs review itself"
            return Status.REVIEW, [Reason(Status.REVIEW, text)]
    if exemption:
        faults = (own for own in reasons if own.status is Status.SHORT and is_tied)
        remarks = [own._replace(status=Status.MET) for own in faults]
        return Status.EXEMPT, [Reason(Status.EXEMPT, exemption), *remarks]
    return outcome.status, sorted(reasons, key=lambda own: -_FROM_BEST.index(own.status))


def _item(requirement: Requirement, parameters: list[Parameter], timing: Timing) -> _Outcome:
    if not parameters:
        return _Outcome([Reason(Status.MISSING, "no parameter serves it")])
    roles, others = requirement.roles(parameters)
    empty = [role.title for role in roles if not role.parameters]
    reasons = list(_of_roles(requirement, empty, others))
    limits = requirement.limits
    if others and (empty or limits.every):
        every = limits.every or len(others) <= len(empty)
        roles.append(Role("", limits.model_copy(update={"every": every}), others))
    sources = [(role, _sources(role, timing)) for role in roles if role.parameters]
    of_all_parts = [source for _, own in sources for source in own] * (limits.in_turn == "parts")
    outcomes = [_role(requirement, role, own, of_all_parts) for role, own in sources]
    return _together([_Outcome(reasons), *outcomes])


def _of_roles(
    requirement: Requirement, empty: list[str], others: list[Parameter]
) -> Iterator[Reason]:
    """Whether every engine, side or part has a parameter. `others` are named for none of them."""
    if requirement.item.each == "engine" and not requirement.aircraft.engines:
        yield Reason(Status.REVIEW, "it is needed for each engine, and engines is not stated")
    elif empty and not others:
        yield Reason(Status.SHORT, f"nothing is recorded for {listed(empty)}")
    elif len(empty) > len(others):
        names = listed(p.name for p in others)
        yield Reason(Status.SHORT, f"there is only {names} for {listed(empty)}")
    elif empty:
        names = listed(p.name for p in others)
        yield Reason(Status.REVIEW, f"nothing in the name of {names} shows {listed(empty, 'or')}")


def _sources(role: Role, timing: Timing) -> list[Source]:
    """A discrete beside a value, such as the one for true or magnetic, is not that value."""
    measured = joined([measure(p, timing, role.limits.unit) for p in role.parameters])
    values = [
        own for own in measured if len(own.parameters) > 1 or not is_discrete(own.parameters[0])
    ]
    return values if values and role.limits.discrete == "no" else measured


def _role(
    requirement: Requirement, role: Role, sources: list[Source], of_all_parts: list[Source]
) -> _Outcome:
    """Every source must hold the limits, if the table says so; otherwise the best one counts."""
    limits = role.limits
    own_limits = [requirement.limits_of(source.parameters[0], role) for source in sources]
    faults = [list(shortfalls.of_values(*pair)) for pair in zip(sources, own_limits, strict=True)]
    usable = sources if limits.every else _with_least(sources, faults)
    partners = [own for own in of_all_parts or usable if _may_take_turns(own, limits)]
    outcomes = []
    for source, own, found in zip(sources, own_limits, faults, strict=True):
        timed, interval = _timed(source, partners, limits.interval)
        outcomes.append(_Outcome(found + timed, interval, (wording.recorded(source, own),)))
    if not limits.every:
        return min(outcomes, key=lambda own: (_FROM_BEST.index(own.status), len(own.reasons)))
    if 2 ** sum(part.width for p in role.parameters for part in p.terms) < limits.states:
        text = f"it has too few bits to show {limits.states} states"
        outcomes.append(_Outcome([Reason(Status.REVIEW, text, sources[0])]))
    return _together(outcomes)


def _with_least(sources: list[Source], faults: list[list[Reason]]) -> list[Source]:
    """Those whose range and resolution come out best."""
    least = min(map(_worst, faults), key=_FROM_BEST.index)
    return [source for source, own in zip(sources, faults, strict=True) if _worst(own) is least]


def _together(outcomes: list[_Outcome]) -> _Outcome:
    """Where each must hold, the slowest gives the interval."""
    return _Outcome(
        [reason for own in outcomes for reason in own.reasons],
        max((own.interval for own in outcomes if own.interval), default=None),
        tuple(text for own in outcomes for text in own.recorded),
    )


def _may_take_turns(source: Source, limits: Limits) -> bool:
    if limits.in_turn == "no" or source.schedule is None:
        return False
    return source.schedule.interval <= (limits.source_interval or math.inf) * (1 + SLACK)


def _timed(
    source: Source, partners: list[Source], limit: float | None
) -> tuple[list[Reason], float | None]:
    """Its shortfall and its interval: alone, or else in turn with its partners."""
    if source.schedule is None:
        return [], None
    schedule, fault = source.schedule, shortfalls.of_timing(source.schedule, limit)
    remarks = []
    if fault and len(partners) > 1 and source in partners:
        schedule = Schedule.merged([own.schedule for own in partners if own.schedule])
        fault = shortfalls.of_timing(schedule, limit, "in turn with the other sources, it is")
        names = listed(own.name for own in partners)
        remarks = [Reason(Status.MET, f"{names} are counted together, as sampled in turn")]
    return [Reason(*fault, source, "samples")] if fault else remarks, schedule.interval
