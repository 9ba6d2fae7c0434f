"""A short cut for the parameters that make up most of a layout.

A parameter that is spelled exactly as `frcs fmt` spells it, and has at most one polynomial and no
accuracy, is read by one regular expression. That is several times as fast as the grammar, which
reads everything else, and reads these too when a finding points into them.
"""

import re
from typing import NamedTuple

from frcs.formats.frcs.tree import Items
from frcs.formats.frcs.values import plain_samples

_TEXT = r'[^"\n]*'
_COUNT = r"[0-9]{1,9}"
_REAL = r"-?[0-9]{1,20}(?:\.[0-9]{1,30})?(?:E-?[0-9]{1,2})?"
_PLACE = r"[1-9][0-9]{0,8}"
_SAMPLE = rf"(?:{_PLACE},{_PLACE},{_PLACE} {_PLACE}\n)+(?:WORD_OFFSET|EQUAL_SPACED|NOT_SPECIFIED)"
_STATE = rf'\[{_REAL} {_REAL}\] "{_TEXT}"'

_PARAMETER = re.compile(
    r"PARAMETER:\n"
    rf'"(?P<name>{_TEXT})","(?P<mnemonic>{_TEXT})","(?P<id>{_TEXT})",'
    rf'(?P<record_identifier>TRUE|FALSE),(?P<user_fields>(?:"{_TEXT}"(?: "{_TEXT}")*)?),'
    rf'"(?P<modified>{_TEXT})","(?P<comments>[^"]*)"\n'
    rf"(?P<samples>{_SAMPLE}(?:\n{_SAMPLE})*)\n"
    rf'(?:"(?P<counter>{_TEXT})",(?P<cycles>{_COUNT}(?: {_COUNT})*))?\n'
    rf"(?P<signed>TRUE|FALSE),(?:ALL,POLYNOMIAL:(?P<coefficients>{_REAL}(?: {_REAL})+)\n\n\n)?,,"
    rf'"(?P<unit>{_TEXT})",(?:(?P<states>{_STATE}(?: {_STATE})*)\n)?\n'
    rf'(?P<range>{_REAL} {_REAL})?,,(?:"(?P<resolution>{_TEXT})")?,\n'
    rf'"(?P<sensor_type>{_TEXT})","(?P<signal_type>{_TEXT})","(?P<signal_source>{_TEXT})"\n'
    rf'(?P<label>[0-7]{{1,4}})o,(?P<bits>{_COUNT} {_COUNT})?,"(?P<coding>{_TEXT})"\n\n'
    r"(?=PARAMETER:)"
)
_STATES = re.compile(rf'\[({_REAL}) ({_REAL})\] "({_TEXT})"')


class Plain(NamedTuple):
    match: re.Match[str]

    def values(self) -> Items:
        """What the model is built from."""
        found: Items = self.match.groupdict()
        counter, cycles, coefficients, states, label, bits, coding = map(
            found.pop, ("counter", "cycles", "coefficients", "states", "label", "bits", "coding")
        )
        found["record_identifier"] = found["record_identifier"] == "TRUE"
        found["signed"] = found["signed"] == "TRUE"
        found["user_fields"] = found["user_fields"].split('"')[1::2]
        found["samples"] = plain_samples(found["samples"])
        found["range"] = found["range"] and _reals(found["range"])
        found["dits"] = {"label": int(label, 8), "bits": bits and _counts(bits), "coding": coding}
        if cycles:
            found["superframe"] = {"counter": counter, "cycles": _counts(cycles)}
        steps = [{"kind": "polynomial", "coefficients": _reals(coefficients or "")}]
        found["conversions"] = [{"steps": steps}] if coefficients else []
        found["interpretations"] = [
            {"interval": {"low": float(low), "high": float(high)}, "text": text}
            for low, high, text in _STATES.findall(states or "")
        ]
        return found


def plain_run(text: str, offset: int) -> list[Plain]:
    """The plain parameters from an offset on. Another parameter follows the last of them."""
    run = []
    while match := _PARAMETER.match(text, offset):
        run.append(Plain(match))
        offset = match.end()
    return run


def _reals(text: str) -> list[float]:
    return list(map(float, text.split()))


def _counts(text: str) -> list[int]:
    return list(map(int, text.split()))
