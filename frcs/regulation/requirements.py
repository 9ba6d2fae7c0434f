"""What a table asks of one aircraft."""

import re
from collections import defaultdict
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from frcs.model import Layout, Parameter, Regulation
from frcs.regulation import words
from frcs.regulation.tables import Case, Item, Limits, Scope, Table
from frcs.semantics.units import unit_of

SIDES = ("side 1 (left)", "side 2 (right)")


class Aircraft(NamedTuple):
    built: date | None
    """If it is not known, the aircraft is held to the latest rules."""
    types: list[str]
    """Those of the table that it is."""
    engines: int | None
    fly_by_wire: bool

    @classmethod
    def of(cls, layout: Layout, table: Table, built: date | None = None) -> "Aircraft":
        """What the layout does not state is taken from what the table knows of its type."""
        stated = layout.regulation or Regulation()
        name = stated.type or layout.header.aircraft
        types = {key: own for key, own in table.types.items() if re.search(own.pattern, name, re.I)}
        engines = next((own.engines for own in types.values() if own.engines), None)
        by_wire = any(own.fly_by_wire for own in types.values())
        by_wire = by_wire if stated.fly_by_wire is None else stated.fly_by_wire
        return cls(built or stated.built, list(types), stated.engines or engines, by_wire)

    def is_in(self, scope: Scope) -> bool:
        return (
            scope.built_from <= (self.built or date.max) <= scope.built_until
            and (not scope.types or not set(scope.types).isdisjoint(self.types))
            and scope.fly_by_wire in (None, self.fly_by_wire)
        )


class Role(NamedTuple):
    """An engine, a side or a part that needs a parameter of its own; or else the whole item."""

    title: str
    limits: Limits
    parameters: list[Parameter]


@dataclass
class Requirement:
    number: str
    item: Item
    aircraft: Aircraft
    cases: list[Case]
    """Those that apply to the aircraft."""
    exemption: str = ""
    """Why the aircraft need not record it, if so."""

    @property
    def limits(self) -> Limits:
        return self.item.overridden(*(case for case in self.cases if not case.named))

    def limits_of(self, p: Parameter, role: Role) -> Limits:
        """Some footnotes are only for parameters of one kind, such as spoilers."""
        own = (case for case in self.cases if case.named and words.is_named(p, case.named))
        return role.limits.overridden(*own)

    def roles(self, parameters: list[Parameter]) -> tuple[list[Role], list[Parameter]]:
        """Each role with the parameters that are named for it, and the parameters that are left."""
        item, limits = self.item, self.limits
        if item.parts:
            roles = [Role(part.title, limits.overridden(part), []) for part in item.parts]
        elif item.each == "side":
            roles = [Role(side, limits, []) for side in SIDES]
        elif item.each == "engine" and self.aircraft.engines != 1:
            count = self.aircraft.engines or max(words.position(p) or 1 for p in parameters)
            roles = [Role(f"engine {n + 1}", limits, []) for n in range(count)]
        else:
            return [Role("", limits, parameters)], []
        by_number: dict[int | None, list[Parameter]] = defaultdict(list)
        for p in parameters:
            by_number[self._part(p) if item.parts else words.position(p, len(roles))].append(p)
        roles = [role._replace(parameters=by_number.pop(n, [])) for n, role in enumerate(roles, 1)]
        return roles, [p for own in by_number.values() for p in own]

    def _part(self, p: Parameter) -> int | None:
        """From 1: the only part with its kind of unit, or else the first that it is named as."""
        parts, unit = list(enumerate(self.item.parts, 1)), unit_of(p.unit)
        wanted = [(n, unit_of(part.unit or "")) for n, part in parts]
        alike = [n for n, own in wanted if own and unit and own.dimension == unit.dimension]
        named = (n for n, part in parts if words.is_named(p, part.named))
        return alike[0] if len(alike) == 1 else next(named, None)


def requirements(table: Table, aircraft: Aircraft) -> dict[str, Requirement]:
    """What each item asks of this aircraft. A table with no paragraphs requires every item."""
    paragraphs = list(filter(aircraft.is_in, table.paragraphs))
    required = {n for own in paragraphs for n in own.items} if table.paragraphs else table.items
    found = {}
    for number, item in table.items.items():
        cases = [case for case in table.cases if number in case.items and aircraft.is_in(case)]
        exemption = next((f"{case.exempt} ({case.cite})" for case in cases if case.exempt), "")
        if number not in required:
            exemption = "it is not required of this aircraft"
        elif item.replaced_by in required:
            exemption = exemption or f"item {item.replaced_by} applies in its place"
        found[number] = Requirement(number, item, aircraft, cases, exemption)
    return found
