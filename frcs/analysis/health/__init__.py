"""Sensor faults, each with its span: what a parameter's own samples show to be wrong.

No test here depends on a parameter's gain, offset or sign flag, so a wrong layout is not taken for
a failed sensor. None needs a quantity either, though a few can say more with one.
"""

from collections.abc import Iterable, Iterator

from frcs.analysis.health.bits import stuck_bits
from frcs.analysis.health.faults import Fault, unhealthy
from frcs.analysis.health.flying import (
    FLYING_SPEED,
    Speed,
    Suspicion,
    When,
    applies,
    reaches_ground,
)
from frcs.analysis.health.glitches import dropouts, spikes
from frcs.analysis.health.history import History
from frcs.analysis.health.noise import noise
from frcs.analysis.health.patterns import impossible_values, no_data_patterns
from frcs.analysis.health.rests import rests
from frcs.decoder.series import Series
from frcs.diagnostics import Diagnostic, Severity
from frcs.lint.rules import health as rules
from frcs.model import Parameter
from frcs.semantics.quantities import is_radio_navigation, is_setting
from frcs.wording import counted

__all__ = ["Fault", "diagnostics", "find_faults", "unhealthy"]

_TESTS = (
    (dropouts, When.ANYWHERE),
    (stuck_bits, When.ANYWHERE),
    (noise, When.NOT_ON_GROUND),
    (spikes, When.ANYWHERE),
)
"""Each sees only the samples that those before it left, so that a fault is named once."""

_RULES = {
    "frozen": (rules.frozen_value, "Check the sensor, and its bus."),
    "pegged": (rules.pegged_value, "Check the sensor, and its wiring."),
    "no data": (rules.no_data, "Check whether its source was powered and valid."),
    "dropouts": (rules.dropouts, "Check its wiring, and the acquisition unit."),
    "spikes": (rules.spikes, "Check its wiring. If it has a coarse part, check that too."),
    "noise": (rules.noise, "Check the sensor, and its wiring."),
    "stuck bit": (rules.stuck_bit, "Check the acquisition unit, and that the bit is its own."),
}


def find_faults(all_series: Iterable[Series]) -> dict[str, list[Fault]]:
    """The faults of each parameter, in order of time. No series is kept.

    Give it all parameters at once: the speeds among them show when the aircraft is on the ground,
    where much may rest that may not in flight.
    """
    suspected: dict[str, list[Suspicion]] = {}
    speeds: dict[str, Speed] = {}
    radio_heights = set()
    for series in all_series:
        p, suspected[series.name] = series.parameter, []
        if p.text or p.record_identifier or not (history := History.of(series)).moves:
            continue
        suspected[p.name], quantity = list(_suspicions(history)), history.quantity
        if quantity and quantity.name == "radio_height":
            radio_heights.add(p.name)
        if quantity and quantity.name in FLYING_SPEED:
            speeds[p.name] = Speed.of(history, quantity, suspected[p.name])
    return {
        name: _faults(own, [speeds[n] for n in speeds if n != name], name in radio_heights)
        for name, own in suspected.items()
    }


def _suspicions(history: History) -> Iterator[Suspicion]:
    faults = no_data_patterns(history) + impossible_values(history)
    yield from map(Suspicion, faults)
    if not history.is_analogue or is_radio_navigation(history.parameter):
        return
    history = history.without(faults)
    for test, when in _TESTS:
        faults = test(history) if history.moves else []
        yield from (Suspicion(fault, when) for fault in faults)
        history = history.without(faults)
    if history.moves and not is_setting(history.parameter):
        yield from rests(history.steady_at_stops())


def _faults(suspicions: list[Suspicion], speeds: list[Speed], is_radio_height: bool) -> list[Fault]:
    faults = [suspicion.fault for suspicion in suspicions if applies(suspicion, speeds)]
    if is_radio_height:  # for most of a flight it is out of range, and may show anything
        faults = [fault for fault in faults if reaches_ground(fault, speeds)]
    return sorted(faults, key=lambda fault: fault.start)


def diagnostics(parameter: Parameter, faults: list[Fault]) -> list[Diagnostic]:
    """One for each kind of fault. It names the longest span, and counts the others."""
    severity = Severity.INFO if faults and is_radio_navigation(parameter) else None
    found = []
    for kind, (rule, hint) in _RULES.items():
        if own := [fault for fault in faults if fault.kind == kind]:
            message = max(own, key=lambda fault: fault.end - fault.start).message
            if len(own) > 1:
                message += f" It does the like in {counted(len(own) - 1, 'other span')}."
            place = parameter.place()
            found.append(rule.at(place, message, hint, parameter=parameter.name, severity=severity))
    return found
