"""Run the rules."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from frcs.diagnostics import CATALOGUE, Diagnostic, Place, Related, Severity, errors, in_order
from frcs.formats.bounds import excesses
from frcs.lint.rules.base import CHECKS, Check, Context
from frcs.memory import no_collection
from frcs.model import Layout
from frcs.model.origin import Layered


class Outcome(NamedTuple):
    findings: dict[str, list[Diagnostic]]
    """By the file that was checked."""
    strict: bool = False

    @property
    def all(self) -> list[Diagnostic]:
        return [found for own in self.findings.values() for found in own]

    @property
    def with_layouts(self) -> list[tuple[Diagnostic, str]]:
        return [(found, layout) for layout, own in self.findings.items() for found in own]

    def fails(self, found: Diagnostic) -> bool:
        return found.severity is Severity.ERROR or (
            self.strict and found.severity is Severity.WARNING
        )


def lint(layout: Layout, enabled: Callable[[str], bool] = lambda _: True) -> list[Diagnostic]:
    """What the reader met, and what the rules with enabled codes find, in order of place."""
    found = _run(layout, [check for check in CHECKS if enabled(check.rule.code)])
    if layout.reading.bases:
        changed = {
            p.name: p.place("name") for p in layout.parameters if isinstance(p.origin, Layered)
        }
        found = [_in_variant(each, layout.reading.yaml[0].path, changed) for each in found]
    return in_order([*layout.reading.diagnostics, *found])


def _in_variant(found: Diagnostic, variant: str, changed: dict[str, Place]) -> Diagnostic:
    """A clash between a base and its variant is the variant's to mend."""
    where = changed.get(found.parameter or "")
    if where and not found.related and where.source.path != found.path:
        return replace(found, related=Related(where, "changed here"))
    if found.path == variant or not found.related or found.related.place.source.path != variant:
        return found
    in_base = Related(found.place, found.parameter or "in the base", found.related.parameter)
    return replace(found, place=found.related.place, related=in_base)


def decoding_errors(layout: Layout) -> list[Diagnostic]:
    """The errors that leave decoded values in doubt."""
    return in_order(errors(_run(layout, [check for check in CHECKS if check.blocks_decoding])))


def doubts(layout: Layout) -> list[Diagnostic]:
    """The warnings that bear on values."""
    return on_values(layout, errors_too=False)[1]


def on_values(layout: Layout, errors_too: bool = True) -> tuple[list[Diagnostic], list[Diagnostic]]:
    """The errors that stop decoding, and the warnings that bear on values, from one run."""
    checks = [c for c in CHECKS if c.rule.doubts or (errors_too and c.blocks_decoding)]
    found = _run(layout, checks)
    every = [*layout.reading.diagnostics, *found]
    return in_order(errors(found)), in_order([d for d in every if CATALOGUE[d.code].doubts])


@no_collection()
def _run(layout: Layout, checks: list[Check]) -> list[Diagnostic]:
    if faults := list(excesses(layout)):  # the rules would expand it
        return faults
    context = Context(layout)
    return [found for check in checks for found in check.diagnostics(context)]
