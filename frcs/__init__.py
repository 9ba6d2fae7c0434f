"""Validate, convert and decode with flight recorder layouts.

The names here and in `frcs.model` are the public interface. Each is imported when first used, so
that linting never waits for NumPy.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from frcs import model as model
    from frcs.analysis.readout import readout
    from frcs.analysis.readout.results import ParameterResult, Readout
    from frcs.api import comply, dump, dumps, load, loads, validate
    from frcs.codec import decode, encode
    from frcs.decoder.series import Series
    from frcs.diagnostics import Diagnostic, Severity
    from frcs.errors import (
        DoubtWarning,
        EncodeError,
        FrcsError,
        LayoutError,
        LossError,
        LossWarning,
        RecordingError,
        UnknownParameterError,
        UsageError,
    )
    from frcs.export.flight import Flight
    from frcs.model import Layout
    from frcs.recording.events import Event
    from frcs.regulation.assessment import ItemResult

__version__ = "0.3.0"

__all__ = [
    "Diagnostic",
    "DoubtWarning",
    "EncodeError",
    "Event",
    "Flight",
    "FrcsError",
    "ItemResult",
    "Layout",
    "LayoutError",
    "LossError",
    "LossWarning",
    "ParameterResult",
    "Readout",
    "RecordingError",
    "Series",
    "Severity",
    "UnknownParameterError",
    "UsageError",
    "comply",
    "decode",
    "dump",
    "dumps",
    "encode",
    "load",
    "loads",
    "readout",
    "validate",
]

_HOMES = {
    **dict.fromkeys(("comply", "dump", "dumps", "load", "loads", "validate"), "api"),
    **dict.fromkeys(("Diagnostic", "Severity"), "diagnostics"),
    **dict.fromkeys(("decode", "encode"), "codec"),
    "Flight": "export.flight",
    "readout": "analysis.readout",
    **dict.fromkeys(("ParameterResult", "Readout"), "analysis.readout.results"),
    "Series": "decoder.series",
    "Event": "recording.events",
    "ItemResult": "regulation.assessment",
    "Layout": "model",
}


def __getattr__(name: str) -> object:
    if name == "model":
        return import_module("frcs.model")
    if name not in __all__:
        raise AttributeError(f"module 'frcs' has no attribute {name!r}")
    return getattr(import_module(f"frcs.{_HOMES.get(name, 'errors')}"), name)


def __dir__() -> list[str]:
    return [*__all__, "model"]
