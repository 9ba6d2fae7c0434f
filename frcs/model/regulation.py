"""The regulation that a layout is held to, and the numbers of that regulation's items."""

from datetime import date
from typing import Annotated

from pydantic import BeforeValidator, Field

from frcs import limits
from frcs.model.base import Model

DEFAULT_REGULATION = "14cfr121"


def item_numbers(value: object) -> object:
    """``["12", "13"]`` from ``12``, ``"12, 13"`` or a list of such. Other values are left alone."""
    values = value if isinstance(value, list | tuple) else [value]
    if not all(type(each) in (str, int) for each in values):
        return value
    numbers = (" ".join(text.split()) for each in values for text in str(each).split(","))
    return list(dict.fromkeys(filter(None, numbers)))


ItemNumbers = Annotated[list[str], BeforeValidator(item_numbers)]


class Regulation(Model):
    """A table of required parameters, and the facts about the aircraft that it asks for."""

    name: str = Field(default=DEFAULT_REGULATION, min_length=1)
    """That of a table which comes with frcs, or a path from the file that gives it."""
    built: date | None = None
    type: str = ""
    """If it is empty, the header's aircraft stands for it."""
    engines: int | None = Field(default=None, ge=1, le=limits.ENGINES)
    fly_by_wire: bool | None = None
    not_installed: ItemNumbers = Field(default_factory=list)
