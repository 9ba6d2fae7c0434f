"""The typed model of a layout. Formats read into it and write from it."""

from frcs.model.conversion import (
    Accuracy,
    AccuracyBand,
    Bcd,
    Conversion,
    Description,
    Interpretation,
    Interval,
    Polynomial,
    RawAccuracy,
    Synchro,
    Table,
)
from frcs.model.layout import Header, Layout, Record
from frcs.model.location import Component, Sample, Superframe, TimeOffset
from frcs.model.parameter import Dits, Parameter, Part
from frcs.model.regulation import Regulation

__all__ = [
    "Accuracy",
    "AccuracyBand",
    "Bcd",
    "Component",
    "Conversion",
    "Description",
    "Dits",
    "Header",
    "Interpretation",
    "Interval",
    "Layout",
    "Parameter",
    "Part",
    "Polynomial",
    "RawAccuracy",
    "Record",
    "Regulation",
    "Sample",
    "Superframe",
    "Synchro",
    "Table",
    "TimeOffset",
]
