"""Run the rules."""

from collections.abc import Callable
from typing import NamedTuple

import frcs.lint.rules  # noqa: F401  (importing a rule registers it)
from frcs.diagnostics import Diagnostic, Severity, errors, in_order
from frcs.lint.check import CHECKS, Check, Context
from frcs.memory import no_collection
from frcs.model import Layout, Parameter


class Outcome(NamedTuple):
    findings: dict[str, list[Diagnostic]]
    """By the file that was checked."""
    strict: bool = False

    @property
    def all(self) -> list[Diagnostic]:
        return [found for own in self.findings.values() for found in own]

    def fails(self, found: Diagnostic) -> bool:
        return found.severity is Severity.ERROR or (
            self.strict and found.severity is Severity.WARNING
        )


def lint(layout: Layout, enabled: Callable[[str], bool] = lambda _: True) -> list[Diagnostic]:
    """What the reader met, and what the rules with enabled codes find, in order of place."""
    found = _run(layout, [check for check in CHECKS if enabled(check.rule.code)])
    return in_order([*layout._reading.diagnostics, *found])


def decoding_errors(layout: Layout) -> list[Diagnostic]:
    """The errors that leave decoded values in doubt."""
    return in_order(errors(_run(layout, [check for check in CHECKS if check.blocks_decoding])))


@no_collection()
def _run(layout: Layout, checks: list[Check]) -> list[Diagnostic]:
    context = Context(layout)
    return [
        check.rule.at(
            found.item.place,
            found.message,
            found.hint,
            parameter=found.item.owner.name if isinstance(found.item.owner, Parameter) else None,
            related=found.related,
            severity=found.severity,
        )
        for check in checks
        for found in check.run(context)
    ]
