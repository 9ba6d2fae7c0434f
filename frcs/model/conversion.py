"""How raw counts become engineering units, and what those mean (sections 2.3.3 and 2.3.4)."""

import math
from typing import Annotated, Literal

from pydantic import Field

from frcs.model.base import Count, Model, Prose


class Polynomial(Model):
    """Coefficients from the constant term up."""

    kind: Literal["polynomial"] = "polynomial"
    coefficients: list[float] = Field(min_length=2)


class Table(Model):
    """Pairs of input and output, interpolated linearly. Outside them the value is missing."""

    kind: Literal["table"] = "table"
    points: list[tuple[float, float]] = Field(min_length=1)


class Bcd(Model):
    """Decimal digits. `groups` gives their bits, most significant first; none means fours."""

    kind: Literal["bcd"] = "bcd"
    groups: list[Annotated[int, Field(ge=1, le=9)]] = Field(default_factory=list)

    def digit_widths(self, width: int) -> list[int]:
        """The bits of each digit that a sample of `width` bits has, least significant first."""
        widths = []
        for group in self.groups[::-1] or [4] * -(-width // 4):
            if width > 0:
                widths.append(min(group, width))
            width -= group
        return widths


class Synchro(Model):
    """One of the two synchro equations of Appendix A."""

    kind: Literal["synchro"] = "synchro"
    equation: Literal["teledyne", "fairchild"]


class Description(Model):
    """A method in words. It cannot be computed, so the decoder gives raw counts."""

    kind: Literal["description"] = "description"
    text: Prose


Step = Annotated[Polynomial | Table | Bcd | Synchro | Description, Field(discriminator="kind")]


class Conversion(Model):
    """Steps, run in order, for the unsigned raw values in `raw_range`; None means all."""

    raw_range: tuple[Count, Count] | None = None
    steps: list[Step] = Field(min_length=1)

    @classmethod
    def linear(cls, gain: float, bias: float = 0) -> "Conversion":
        return cls(steps=[Polynomial(coefficients=[bias, gain])])


Bound = float | Literal["MIN", "MAX"]


class Interval(Model):
    """A range of engineering values, each end included or not."""

    low: Bound
    high: Bound
    low_included: bool = True
    high_included: bool = True

    def ends(self, extent: tuple[float, float] | None = None) -> tuple[float, float]:
        """Both ends as numbers.

        From MIN and up to MAX are open-ended. From MAX and up to MIN single out an end of
        `extent`, the parameter's range.
        """
        least, most = extent or (-math.inf, math.inf)
        low = -math.inf if self.low == "MIN" else most if self.low == "MAX" else self.low
        high = math.inf if self.high == "MAX" else least if self.high == "MIN" else self.high
        return low, high

    def __str__(self) -> str:
        low, high = (
            end if isinstance(end, str) else repr(end).removesuffix(".0")
            for end in (self.low, self.high)
        )
        if low == high and self.low_included and self.high_included:
            return low
        return f"{'(['[self.low_included]}{low} {high}{')]'[self.high_included]}"


class Interpretation(Model):
    """What a range of values means: a discrete state, or a sign convention."""

    interval: Interval
    text: str

    @classmethod
    def of(cls, value: float, text: str) -> "Interpretation":
        return cls(interval=Interval(low=value, high=value), text=text)


class RawAccuracy(Model):
    """The uncertainty of the conversion, in engineering units, over some raw values."""

    raw_range: tuple[Count, Count]
    error: float


class AccuracyBand(Model):
    interval: Interval
    error: float


class Accuracy(Model):
    """The total accuracy of the data before it is recorded."""

    kind: Literal["RMS", "Percent"]
    bands: list[AccuracyBand] = Field(min_length=1)
