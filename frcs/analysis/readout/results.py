"""What a readout finds. `frcs readout --format json` prints these classes, field for field."""

from dataclasses import dataclass
from enum import StrEnum

from frcs.regulation.shortfalls import Status


class Result(StrEnum):
    OK = "ok"
    SUSPECT = "suspect"
    NOT_EXERCISED = "not exercised"


@dataclass(frozen=True)
class InputFile:
    name: str
    sha256: str | None
    """None for a layout that was given as an object, since it may differ from its file."""


@dataclass(frozen=True)
class ParameterFault:
    kind: str
    """A sensor fault's kind; ``static``, ``outvoted`` or ``counter``; or a rule's name."""
    start: float
    end: float
    message: str


@dataclass(frozen=True)
class PhaseValues:
    """Of the samples that no sensor fault spoils. With no such sample, the ends are None."""

    phase: str
    low: float | None
    high: float | None
    states: list[str]
    """For a discrete with labels, each state that it shows; for text, each text."""


@dataclass(frozen=True)
class ParameterResult:
    name: str
    unit: str
    items: list[str]
    required: bool
    result: Result
    reasons: list[str]
    """Sentences. The first gives the result's main reason."""
    faults: list[ParameterFault]
    values: list[PhaseValues]
    """In the plotted flight, or with no flight in the whole recording."""
    sign_convention: str


@dataclass(frozen=True)
class ChecklistItem:
    item: str
    title: str
    status: Status
    """What `frcs comply` says of the layout."""
    parameters: list[str]
    proposed: bool


@dataclass(frozen=True)
class FlightSummary:
    flight: int
    start: float
    takeoff: float | None
    landing: float | None
    end: float
    takeoff_utc: str | None
    landing_utc: str | None
    whole: bool


@dataclass(frozen=True)
class Readout:
    aircraft: str
    registration: str
    serial_number: str
    layout: InputFile
    bases: list[InputFile]
    """The other files that the layout was read from."""
    recording: InputFile
    version: str
    seconds: float
    damaged_share: float
    flights: list[FlightSummary]
    plotted_flight: int | None
    regulation: str | None
    remarks: list[str]
    """Sentences on the recording, its clock and the layout, which are about no one parameter."""
    items: list[ChecklistItem]
    """Those that are required or recorded. Empty without `regulation`."""
    parameters: list[ParameterResult]

    @property
    def fails(self) -> bool:
        """Whether a required parameter is suspect."""
        return any(own.required and own.result is Result.SUSPECT for own in self.parameters)
