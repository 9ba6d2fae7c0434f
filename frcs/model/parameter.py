"""A recorded parameter (section 2.3)."""

from typing import Annotated

from pydantic import Field

from frcs.model.base import BitNumber, Located, Model, Prose
from frcs.model.conversion import (
    Accuracy,
    Conversion,
    Description,
    Interpretation,
    Polynomial,
    RawAccuracy,
)
from frcs.model.location import Sample, Superframe
from frcs.model.regulation import ItemNumbers


class Dits(Model):
    """The ARINC 429 word that a parameter came from. A label of 0 means unknown."""

    label: int = Field(default=0, ge=0, le=0o7777)
    bits: tuple[BitNumber, BitNumber] | None = None
    coding: str = ""


class Part(Model):
    """Bits and their conversion: a whole parameter, or one term of a sum.

    Two repair hints go beyond FRCS. `sync` aligns the steps of a coarse part with the wraps
    of the fine one. `unwrap` undoes the wrapping of a value that outgrows its bits.
    """

    samples: list[Sample] = Field(default_factory=list)
    superframe: Superframe | None = None
    signed: bool = False
    conversions: list[Conversion] = Field(default_factory=list)
    sync: bool = False
    unwrap: bool = False

    @property
    def width(self) -> int:
        """The bits in a sample."""
        return self.samples[0].width if self.samples else 0

    @property
    def described(self) -> bool:
        """Whether a step is given in words, and so cannot be computed."""
        return any(type(step) is Description for c in self.conversions for step in c.steps)

    @property
    def linear(self) -> tuple[float, float] | None:
        """Gain and bias, if those are all there is to the conversion."""
        if not (conversions := self.conversions):
            return 1.0, 0.0
        steps = conversions[0].steps
        alone = len(conversions) == len(steps) == 1 and conversions[0].raw_range is None
        if alone and type(step := steps[0]) is Polynomial and len(step.coefficients) == 2:
            return step.coefficients[1], step.coefficients[0]
        return None


class Parameter(Part, Located):
    """One parameter. As a `Part` it has its own samples, sign and conversions.

    Beyond FRCS, it may instead have `parts`, which are converted separately and summed.
    If `text` is set, each part is a 7-bit character and they are joined, first part first.
    """

    name: str
    mnemonic: str = ""
    id: str = ""
    record_identifier: bool = False
    user_fields: list[str] = Field(default_factory=list)
    modified: str = ""
    comments: Prose = ""
    parts: list[Part] = Field(default_factory=list)
    text: bool = False
    conversion_accuracy: float | Annotated[list[RawAccuracy], Field(min_length=1)] | None = None
    unit: str = ""
    interpretations: list[Interpretation] = Field(default_factory=list)
    range: tuple[float, float] | None = None
    accuracy: Accuracy | None = None
    resolution: str | None = None
    transport_delay: Annotated[float, Field(ge=0)] | None = None
    sensor_type: str = ""
    signal_type: str = ""
    signal_source: str = ""
    dits: Dits = Field(default_factory=Dits)
    quantity: str = ""
    """What it measures, or ``none``. If it is empty, that is inferred."""
    item: ItemNumbers = Field(default_factory=list)
    """The items of the layout's regulation that it serves."""

    @property
    def terms(self) -> list[Part]:
        """What is decoded: the parts, or the parameter itself if it has none."""
        return self.parts or [self]

    @property
    def has_states(self) -> bool:
        """Whether its interpretations name states, and are no mere sign convention."""
        rows, bare = self.interpretations, self.unit.lower() in ("", "none")
        single = all(row.interval.low == row.interval.high for row in rows)
        measured = any(term.signed for term in self.terms) or not bare
        return bool(rows) and (not measured or (single and (bare or len(rows) > 2)))

    def with_parts(self, parts: list[Part]) -> "Parameter":
        """A copy recorded as `parts`. A single part becomes the parameter's own fields."""
        own = parts[0] if len(parts) == 1 else Part()
        fields = {name: getattr(own, name) for name in Part.model_fields}
        return self.model_copy(update={**fields, "parts": [] if len(parts) == 1 else parts})
