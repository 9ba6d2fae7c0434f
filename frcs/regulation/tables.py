"""A table of required parameters: its form, and where it is found.

The classes are the form of the TOML file, key for key. docs/regulation.md describes it for users.
"""

import re
import tomllib
from collections.abc import Iterator
from datetime import date
from functools import cache
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    ValidationError,
    model_validator,
)

from frcs.errors import UsageError
from frcs.formats.library import Library
from frcs.formats.own_table import SUFFIX, is_path, own_table
from frcs.formats.text import file_bytes
from frcs.model import Layout
from frcs.model.regulation import DEFAULT_REGULATION, ItemNumbers
from frcs.semantics.quantities import quantities
from frcs.semantics.units import unit_of
from frcs.wording import quoted, suggestion

BUILT_IN = (DEFAULT_REGULATION,)


def _known_unit(spelling: str) -> str:
    if unit_of(spelling) is None:
        raise ValueError(f"{quoted(spelling)} is not a unit that frcs knows")
    return spelling


def _known_quantity(name: str) -> str:
    if name not in quantities():
        raise ValueError(f"{quoted(name)} is not a quantity")
    return name


def _pattern(text: str) -> str:
    try:
        return re.compile(text).pattern
    except re.error as error:
        raise ValueError(f"this is no regular expression: {error}") from None


Positive = Annotated[float, Field(gt=0)]
UnitName = Annotated[str, AfterValidator(_known_unit)]
ItemNumber = Annotated[str, BeforeValidator(lambda n: str(n) if type(n) is int else n)]


class Entry(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True, allow_inf_nan=False, defer_build=True)


class Limits(Entry):
    """What an item asks of its parameters. A case or a part overrides those keys that it gives."""

    interval: Positive | None = None
    in_turn: Literal["no", "sources", "parts"] = "no"
    source_interval: Positive | None = None
    every: bool = False
    discrete: Literal["no", "allowed", "only"] = "no"
    states: int = Field(default=2, ge=2)
    unit: UnitName | None = None
    min: float | None = None
    max: float | None = None
    review_below: float | None = None
    full_range: bool = False
    counts: int | None = Field(default=None, ge=2)
    resolution: Positive | None = None
    resolution_above: Annotated[list[float], Field(min_length=2, max_length=2)] | None = None
    resolution_percent: Positive | None = None
    or_as_installed: bool = False
    must_move: Literal["no", "one", "alike", "each"] = "no"

    def overridden(self, *others: "Limits") -> "Limits":
        given = {
            key: getattr(own, key)
            for own in (self, *others)
            for key in own.model_fields_set & Limits.model_fields.keys()
        }
        return Limits.model_construct(**given)


class Part(Limits):
    """One of several things that an item asks for, such as the speed of the wind."""

    title: str
    named: str


class Guess(Entry):
    """What the parameters that serve an item are likely to be called."""

    phrases: list[str] = []
    also: str = ""
    units: list[UnitName] = []
    quantities: list[Annotated[str, AfterValidator(_known_quantity)]] = []
    labels: list[Annotated[str, Field(pattern="^[0-7]{3}$")]] = []
    discrete: bool = False


class Item(Limits):
    title: str
    cite: str = ""
    accuracy: str = ""
    remark: str = ""
    when_installed: bool = False
    each: Literal["engine", "side"] | None = None
    parts: list[Part] = []
    replaced_by: ItemNumber | None = None
    or_item: ItemNumber | None = None
    guess: Guess = Field(default_factory=Guess)


class Scope(Entry):
    """Some items, for the aircraft that meet every condition that is given."""

    cite: str
    items: ItemNumbers = Field(min_length=1)
    built_from: date = date.min
    built_until: date = date.max
    types: list[str] = []
    fly_by_wire: bool | None = None
    remark: str = ""


class Case(Scope, Limits):
    named: str = ""
    exempt: str = ""


class AircraftType(Entry):
    pattern: Annotated[str, AfterValidator(_pattern)]
    engines: int | None = Field(default=None, ge=1)
    fly_by_wire: bool | None = None


class Table(Entry):
    title: str
    types: dict[str, AircraftType] = {}
    paragraphs: list[Scope] = []
    cases: list[Case] = []
    plots: dict[str, ItemNumbers] = {}
    items: dict[str, Item] = Field(min_length=1)

    @property
    def has_dates(self) -> bool:
        scopes = (*self.paragraphs, *self.cases)
        return any((own.built_from, own.built_until) != (date.min, date.max) for own in scopes)

    def number(self, given: str) -> str | None:
        """An item's number as the table spells it. The letter of a row, as in 12a, may follow."""
        plain = re.sub(r"^0*(\d+)[ab]?$", r"\1", given)
        return next((number for number in (given, plain) if number in self.items), None)

    @model_validator(mode="after")
    def _link(self) -> Self:
        """Write out spans such as ``1 to 22``, and check what one entry says of another."""
        for key, scopes in (("paragraphs", self.paragraphs), ("cases", self.cases)):
            for i, scope in enumerate(scopes, 1):
                scope.items = [n for text in scope.items for n in self._span(text, f"{key}.{i}")]
                if unknown := set(scope.types) - self.types.keys():
                    raise ValueError(f"{key}.{i}.types: {quoted(min(unknown))} is not under types")
                if scope.built_from > scope.built_until:
                    raise ValueError(f"{key}.{i}: built_from is after built_until")
        for title, texts in self.plots.items():
            self.plots[title] = [n for text in texts for n in self._span(text, f"plots.{title}")]
        for number, item in self.items.items():
            if not re.fullmatch(r"[\w.()-]+", number):
                raise ValueError(f"items: {quoted(number)} has a space, a comma or the like")
            for other in filter(None, (item.replaced_by, item.or_item)):
                self._span(other, f"items.{number}")
            if item.each and item.parts:
                raise ValueError(f"items.{number}: each and parts cannot both be given")
            for fault in self._faults(number, item):
                raise ValueError(f"items.{number}: {fault}")
        return self

    def _span(self, text: str, place: str) -> list[str]:
        numbers, ends = list(self.items), text.split(" to ", 1)
        for end in (end for end in ends if end not in self.items):
            raise ValueError(f"{place}: there is no item {quoted(end)}")
        if not (span := numbers[numbers.index(ends[0]) : numbers.index(ends[-1]) + 1]):
            raise ValueError(f"{place}: {quoted(text)} runs backwards")
        return span

    def _faults(self, number: str, item: Item) -> Iterator[str]:
        cases = [case for case in self.cases if number in case.items]
        whole = [item, *(item.overridden(case) for case in cases)]
        for limits in (*whole, *(own.overridden(part) for own in whole for part in item.parts)):
            in_unit = (limits.min, limits.max, limits.resolution, limits.review_below)
            if limits.unit is None and any(value is not None for value in in_unit):
                yield "min, max, review_below and resolution need a unit"
            if limits.min is not None and limits.max is not None and limits.min >= limits.max:
                yield "min must be below max"
            if limits.resolution_above and not limits.resolution:
                yield "resolution_above needs a resolution"


def parse(data: bytes, path: str) -> Table:
    """Raises `UsageError`, which names the file, the key and the cause."""
    try:
        document = tomllib.loads(data.decode("utf-8-sig"))
    except (UnicodeDecodeError, RecursionError):
        raise UsageError(f"{path}: a table must be TOML, saved as UTF-8.") from None
    except ValueError as error:
        raise UsageError(f"{path}: this is not valid TOML: {error}.") from None
    if "items" not in document:  # nothing is said about the content of a file that is no table
        raise UsageError(f"{path}: this is no table of required parameters: it has no items.")
    try:
        return Table.model_validate(document)
    except ValidationError as error:
        raise UsageError(f"{path}: {_explained(error.errors())}") from None


def _explained(details: list[Any]) -> str:
    """The first fault. A misspelled key comes before the key that is missing because of it."""
    detail = min(details, key=lambda own: own["type"] != "extra_forbidden")
    place = ".".join(str(key + 1 if isinstance(key, int) else key) for key in detail["loc"])
    if detail["type"] == "extra_forbidden":
        keys = (
            key
            for kind in (Table, Item, Case, Part, Guess, AircraftType)
            for key in kind.model_fields
        )
        near = suggestion(detail["loc"][-1], set(keys) - {detail["loc"][-1]})
        return f"{place}: this is not a key here. {near}".rstrip()
    cause = str(detail.get("ctx", {}).get("error") or detail["msg"].lower())
    cause = "this key is missing" if detail["type"] == "missing" else cause
    return f"{place}: {cause}." if place else f"{cause}."


@cache
def built_in(name: str) -> Table:
    if name not in BUILT_IN:
        raise UsageError(
            f"There is no regulation {quoted(name)}. "
            f"Give {' or '.join(BUILT_IN)}, or the path of a table that ends in {SUFFIX}."
        )
    file = Path(__file__).with_name(name + SUFFIX)
    return parse(file.read_bytes(), str(file))


def table_named(name: str) -> Table:
    """One that comes with frcs, or the file that a user names to a command."""
    return parse(file_bytes(name), name) if is_path(name) else built_in(name.lower())


def table_of(layout: Layout) -> Table:
    name = layout.regulation.name if layout.regulation else DEFAULT_REGULATION
    if not is_path(name):
        return built_in(name.lower())
    if not (found := own_table(layout, Library())):
        raise UsageError(
            f"The table {name} cannot be read. Its path must be relative to the layout that names "
            "it, and stay inside that layout's repository or folder."
        )
    return parse(found[1], str(found[0]))
