"""A whole layout: header, record information and parameters (sections 2.1 and 2.2)."""

import math
import re
from collections.abc import Sequence
from fractions import Fraction
from typing import Annotated

from pydantic import Field, PlainSerializer, PlainValidator, PrivateAttr

from frcs import limits
from frcs.arinc import SYNC_WORDS, PackingName
from frcs.errors import UnknownParameterError
from frcs.model.base import Located, Model, Prose
from frcs.model.location import Component, Sample
from frcs.model.origin import Reading
from frcs.model.parameter import Parameter
from frcs.model.regulation import Regulation

COUNTER_NAME = "Superframe counter"
"""What the cycle counter is called where a format gives only its place."""

UNKNOWN = "Unknown"


def parse_seconds(value: object) -> Fraction:
    """An exact duration from a number, or from text such as ``0.25``, ``1/3`` or ``1 1/3``."""
    text = re.sub(r"\s*/\s*", "/", str(value).strip()[: limits.NUMBER_CHARACTERS + 1])
    if len(text) > limits.NUMBER_CHARACTERS or not re.fullmatch(
        r"(\d+\s+)?\d+/\d+|(\d+\.?\d*|\.\d+)([eE][-+]?\d{1,3})?", text, re.ASCII
    ):
        raise ValueError("must be a number of seconds, such as 1, 0.25 or 1/3")
    try:
        seconds = sum(map(Fraction, text.split()), Fraction())
    except ZeroDivisionError:
        raise ValueError("must not be a fraction over zero") from None
    if seconds and not 1e-9 <= seconds <= 1e9:
        raise ValueError("must lie between the limits of 1E-9 and 1E9 seconds")
    return seconds


Seconds = Annotated[Fraction, PlainValidator(parse_seconds), PlainSerializer(str, when_used="json")]
Padding = Annotated[int, Field(ge=0, le=limits.PADDING_BITS)]


class Header(Model):
    frcs_version: str = "1.0"
    file_version: str = ""
    aircraft: str = UNKNOWN
    registration: str = ""
    tail_number: str = ""
    serial_number: str = UNKNOWN
    fdr: str = ""
    fdau: str = ""
    sequential: bool = True
    user_fields: list[tuple[str, str]] = Field(default_factory=list)
    parameter_field_names: list[str] = Field(default_factory=list)
    subframes_per_frame: int = Field(default=4, ge=0, le=limits.SUBFRAMES_PER_FRAME)
    modified: str = ""
    comments: Prose = ""


class Record(Model):
    """The shape of a subframe. Leading and trailing bits are None where they are unknown."""

    bits_per_word: int = Field(default=12, ge=0, le=limits.BITS_PER_WORD)
    words_per_subframe: int = Field(default=256, ge=0, le=limits.WORDS_PER_SUBFRAME)
    leading_bits: Padding | None = 0
    trailing_bits: Padding | None = 0
    seconds_per_subframe: Seconds = Fraction(1)


class Layout(Located):
    """A data frame layout: one record for all subframes or one for each, and the parameters.

    Three fields go beyond FRCS. `frame_counter` is the whole of a counter whose low bits give
    the superframe cycle. `packing` is how recordings are usually stored. `regulation`
    is the list of required parameters that the layout is held to.
    """

    header: Header = Field(default_factory=Header)
    records: list[Record] = Field(default_factory=lambda: [Record()], min_length=1)
    parameters: list[Parameter] = Field(default_factory=list)
    frame_counter: Component | None = None
    packing: PackingName | None = None
    regulation: Regulation | None = None

    _reading: Reading = PrivateAttr(default_factory=Reading)

    @property
    def reading(self) -> Reading:
        """What the reader met on its way to this layout."""
        return self._reading

    @reading.setter
    def reading(self, reading: Reading) -> None:
        self._reading = reading

    @classmethod
    def arinc717(
        cls, words_per_second: int, parameters: Sequence[Parameter] = (), **header: object
    ) -> "Layout":
        """Four subframes of a second each, the usual sync words, and then `parameters`."""
        return cls(
            header=Header.model_validate(header),
            records=[Record(words_per_subframe=words_per_second)],
            parameters=[*sync_parameters(SYNC_WORDS), *parameters],
        )

    def __getitem__(self, name: str) -> Parameter:
        """The parameter with this name, or else with this mnemonic."""
        if (parameter := self.get(name)) is None:
            names = [text for p in self.parameters for text in (p.name, p.mnemonic)]
            raise UnknownParameterError.among(str(name), names)
        return parameter

    def __contains__(self, name: str) -> bool:
        return self.get(name) is not None

    def get(self, name: str) -> Parameter | None:
        named = next((p for p in self.parameters if p.name == name), None)
        return named or next((p for p in self.parameters if name and p.mnemonic == name), None)

    def record(self, subframe: int) -> Record:
        """The record information of a subframe, counted from 1."""
        return self.records[subframe - 1 if 0 < subframe <= len(self.records) else 0]

    @property
    def subframes(self) -> list[Record]:
        """The record information of each subframe in turn."""
        return [self.record(n + 1) for n in range(self.header.subframes_per_frame)]


def sync_parameters(codes: Sequence[float], width: int = 12) -> list[Parameter]:
    """A record identifier in word 1 of each subframe."""
    return [
        Parameter(
            name=f"Sync {subframe}",
            record_identifier=True,
            samples=Sample.at(1, (1, width), subframe),
            range=(code, code),
        )
        for subframe, code in enumerate(codes, 1)
    ]


def cycle_counter(counter: Component, frames: int = 16) -> Parameter:
    """The low bits of a frame counter, as the cycle counter of a superframe of `frames`."""
    low = counter.bits[0]
    width = min(counter.width, max(1, math.ceil(math.log2(frames))))
    bits = (
        counter.bits if width == counter.width or low > counter.bits[1] else (low, low + width - 1)
    )
    return Parameter(
        name=COUNTER_NAME,
        samples=Sample.at(counter.word, bits, counter.subframe),
        range=(0, min(frames, 1 << width) - 1),
    )
