"""The one way from a layout to a plan, for files, packets and the encoder.

The decoder takes a layout at its word. Here the parameters are chosen, and a layout whose errors
would leave their values in doubt is refused.
"""

from collections.abc import Callable, Iterable, Iterator
from fnmatch import fnmatchcase

from frcs import limits
from frcs.decoder.plan import Plan
from frcs.diagnostics import Diagnostic, errors
from frcs.errors import LayoutError, UnknownParameterError
from frcs.formats import codes
from frcs.lint.engine import on_values
from frcs.model import Layout, Parameter
from frcs.semantics.phrases import description
from frcs.semantics.ranges import identifier_code, too_wide
from frcs.semantics.timing import counters_of

_SPOT_CHECKS = 24
"""Enough parameters to show that a layout does not fit, and few enough to cost no time."""


def checked_plan(
    layout: Layout,
    wanted: Iterable[str] | None = None,
    say: Callable[[list[Diagnostic]], None] = lambda _: None,
    findings: tuple[list[Diagnostic], list[Diagnostic]] | None = None,
) -> Plan:
    """A plan for the parameters that are wanted; by default all that are not too wide.

    `say` is given the warnings that bear on their values. A caller that makes several plans may
    give the `findings` of `on_values`, so that the layout is checked once.
    """
    chosen = layout.parameters if wanted is None else select(layout, wanted)
    counters = counters_of(layout, chosen)
    identifiers = [p for p in layout.parameters if p.record_identifier]
    used = {None, *(p.name for p in (*chosen, *counters, *identifiers))}
    faults = errors(layout.reading.diagnostics)
    faulty, doubts = findings or on_values(layout)
    faults += [e for e in faulty if e.parameter in used or e.code == codes.limit_exceeded.code]
    needed = counters if wanted is None else chosen + counters
    if faults := faults or list(_obstacles(layout, identifiers, needed)):
        raise LayoutError(faults)
    plan = Plan(layout, chosen, _spot_checks(layout, {error.parameter for error in faulty}))
    say([doubt for doubt in doubts if used & {doubt.parameter, doubt.also_about or ""}])
    return plan


def _spot_checks(layout: Layout, faulty: set[str | None]) -> list[Parameter]:
    """Plain measurements from all over the layout, whose values show whether it fits."""
    plain = [
        p
        for p in layout.parameters
        if (len(p.samples) > 1 or p.range) and p.name not in faulty and 6 <= p.width <= 32
        if not (p.superframe or p.record_identifier or p.text or p.described or p.unwrap)
    ]
    return plain[:: len(plain) // _SPOT_CHECKS + 1]


def _obstacles(
    layout: Layout, identifiers: list[Parameter], needed: list[Parameter]
) -> Iterator[Diagnostic]:
    """What a layout may have and still be valid, but the decoder cannot work with."""
    if not identifiers:
        message = "the layout has no record identifiers, so subframes cannot be found."
        yield codes.bad_value.at(layout.place(), message, "Add the sync codes.")
    if max(record.bits_per_word for record in layout.records) > limits.DECODED_WORD_BITS:
        message = f"words of over {limits.DECODED_WORD_BITS} bits are not decoded."
        yield codes.limit_exceeded.at(layout.place(), message)
    for p in identifiers:
        if identifier_code(p) is None or any(c.overlap for c in p.samples[0].components):
            message = f"the raw code of the identifier {p.name} cannot be worked out."
            hint = "Give it no conversion, and its raw code as its range."
            yield codes.bad_value.at(p.place(), message, hint)
    for p in filter(too_wide, needed):
        message = f"a sample is wider than the limit of {limits.SAMPLE_BITS} bits."
        yield codes.limit_exceeded.at(p.place(), message, parameter=p.name)


def select(layout: Layout, wanted: Iterable[str]) -> list[Parameter]:
    """Parameters by name, by mnemonic, or by a pattern such as ``N1*``, in the order asked for.

    What matches none of those is tried on their descriptions.
    """
    chosen: dict[str, Parameter] = {}
    for name in [wanted] if isinstance(wanted, str) else wanted:
        exact = layout.get(name)
        found = [exact] if exact else [p for p in layout.parameters if _matches(p, name)]
        found = found or [p for p in layout.parameters if _describes(p, name)]
        if not found:
            known = (text for p in layout.parameters for text in (p.name, p.mnemonic))
            raise UnknownParameterError.among(name, known)
        chosen |= {parameter.name: parameter for parameter in found}
    return list(chosen.values())


def _describes(parameter: Parameter, pattern: str) -> bool:
    return fnmatchcase(description(parameter).casefold(), pattern.casefold())


def _matches(parameter: Parameter, pattern: str) -> bool:
    texts = (text.casefold() for text in (parameter.name, parameter.mnemonic) if text)
    return bool(set(pattern) & set("*?[")) and any(
        fnmatchcase(t, pattern.casefold()) for t in texts
    )
