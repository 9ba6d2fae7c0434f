"""What every model class shares."""

from typing import Annotated, Self

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, PrivateAttr

from frcs import limits
from frcs.diagnostics import Place
from frcs.model.origin import ItemPath, Origin


def tidy_lines(text: str) -> str:
    if "\n" not in text and "\r" not in text:
        return text
    *lines, last = text.replace("\r\n", "\n").replace("\r", "\n").split("\n")
    return "\n".join([*(line.rstrip(" \t") for line in lines), last])


Prose = Annotated[str, AfterValidator(tidy_lines)]
"""Text that may span lines. Editors change line ends and the spaces before them at will."""

Count = Annotated[int, Field(ge=0, lt=2**128)]
BitNumber = Annotated[int, Field(ge=0, le=limits.BIT_NUMBER)]


class Model(BaseModel):
    """Checks types, also on assignment. The rules of the standard are the linter's to check."""

    model_config = ConfigDict(
        extra="forbid", validate_assignment=True, allow_inf_nan=False, defer_build=True
    )

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and self.__dict__ == other.__dict__

    def replace(self, **changes: object) -> Self:
        """A shallow copy with some fields changed."""
        copy = self.model_copy()
        for name, value in changes.items():
            setattr(copy, name, value)
        return copy


_UNKNOWN = Origin()


class Located(Model):
    """A model that may remember where it was read from."""

    _origin: Origin | None = PrivateAttr(None)

    @property
    def origin(self) -> Origin | None:
        return self._origin

    @origin.setter
    def origin(self, origin: Origin | None) -> None:
        self._origin = origin

    def place(self, *path: str | int) -> Place:
        """Where an item stands in the source file: ``parameter.place("unit")``."""
        return (self._origin or _UNKNOWN).place(path)

    def read_at(self, places: dict[ItemPath, Place]) -> Self:
        """Note the places of this model's items. Readers call this."""
        self._origin = Origin(places)
        return self
