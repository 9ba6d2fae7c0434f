"""The catalogue of codes. A rule's docstring is its documentation, everywhere."""

from collections.abc import Callable
from dataclasses import dataclass
from inspect import cleandoc

from frcs.diagnostics import Diagnostic, Place, Related, Severity

CATALOGUE: dict[str, "Rule"] = {}


@dataclass(frozen=True)
class Rule:
    code: str
    name: str
    severity: Severity
    doc: str
    clause: str = ""
    """The clauses of TP 13140E that it enforces."""
    fixable: bool = False

    @property
    def summary(self) -> str:
        return " ".join(self.doc.split("\n\n")[0].split())

    def at(
        self,
        place: Place,
        message: str,
        hint: str = "",
        *,
        parameter: str | None = None,
        related: Related | None = None,
        severity: Severity | None = None,
    ) -> Diagnostic:
        """A finding of this rule. One about a parameter starts with its name."""
        if parameter:
            message = f"{parameter[:100]}: {message}"
        severity = severity or self.severity
        return Diagnostic(self.code, severity, message, place, hint, related, parameter)


def declare(
    code: str, severity: Severity, clause: str = "", *, fixable: bool = False
) -> Callable[[Callable[..., object]], Rule]:
    """Enter a function's name and docstring in the catalogue."""

    def enter(function: Callable[..., object]) -> Rule:
        name = function.__name__.replace("_", "-")
        doc = cleandoc(function.__doc__ or "")
        CATALOGUE[code] = Rule(code, name, severity, doc, clause, fixable)
        return CATALOGUE[code]

    return enter
