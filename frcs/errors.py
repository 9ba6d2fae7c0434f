"""The errors that the library raises on purpose."""

from collections.abc import Iterable

from frcs.diagnostics import Diagnostic, Severity
from frcs.wording import suggestion


class FrcsError(Exception):
    """The base of every error that frcs raises on purpose."""


class UsageError(FrcsError):
    """The call or the environment is wrong: a missing file, an unknown option or setting."""


class RecordingError(FrcsError):
    """A recording cannot be read, or does not match its layout."""


class EncodeError(FrcsError):
    """Values cannot be put into a recording."""


class LayoutError(FrcsError):
    """A layout cannot be read, or is too faulty for the job. `diagnostics` says why."""

    def __init__(self, diagnostics: Iterable[Diagnostic]) -> None:
        self.diagnostics = list(diagnostics)
        super().__init__(self.diagnostics)

    def __str__(self) -> str:
        return "\n".join(str(d) for d in self.diagnostics if d.severity is Severity.ERROR)


class LossError(LayoutError):
    """A parameter would decode to other numbers in the format asked for."""


class LossWarning(UserWarning):
    """Something in a layout had no place in the format that it was written in."""


class DoubtWarning(UserWarning):
    """Values were used although a warning about their layout, or their recording, bears on them."""


class UnknownParameterError(UsageError, KeyError):
    """No parameter has the name asked for."""

    @classmethod
    def among(cls, name: str, known: Iterable[str]) -> "UnknownParameterError":
        return cls(f'No parameter is named "{name}". {suggestion(name, known, most=3)}'.rstrip())

    def __str__(self) -> str:
        return str(self.args[0])
