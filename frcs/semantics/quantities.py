"""What a parameter measures: as it states, or as its words, its unit and its label show.

A wrong guess makes a false alarm. So a text must be one of a quantity's phrases, with nothing
beside it but words that name a source; and a doubtful parameter gets no quantity.
"""

import re
import tomllib
from collections import Counter
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from frcs.model import Layout, Parameter
from frcs.semantics.phrases import description
from frcs.semantics.units import is_unitless, unit_of
from frcs.wording import quoted

NONE = "none"
"""As a parameter's `quantity`, it turns inference off."""

CLOCK = ("year", "month", "day", "hour", "minute", "second")

MIN_BITS, MIN_CLOCK_BITS = 7, 3
"""With fewer, a parameter is a mode or a flag that is named after a quantity."""
MAX_MNEMONIC = 4
"""Letters. A phrase this short, such as GS or LONG, may mean something else, and needs a unit."""


@dataclass(frozen=True)
class Quantity:
    """`quantities.toml` explains the fields."""

    name: str
    unit: str
    phrase: str
    range: tuple[float, float]
    labels: tuple[str, ...] = ()
    jitter: float = 0
    agree: tuple[float, float] | None = None
    reach: tuple[float, float] | None = None
    turn: float = 0
    stepped: bool = False

    def from_unit(self, spelling: str) -> tuple[float, float] | None:
        """The gain and bias from a parameter's unit into this. None if it is of another kind."""
        own, wanted = unit_of(spelling), unit_of(self.unit)
        if self.name in CLOCK:
            return (1, 0) if own in (None, wanted) and not re.search(r"\d", spelling) else None
        if is_unitless(spelling) or (self.name == "mach" and spelling.strip() in ("M", "Ma")):
            return 1, 0
        if wanted and wanted.dimension == "temperature" and own == unit_of("deg"):
            return 1, 0
        return own.into(wanted) if own and wanted and own.dimension == wanted.dimension else None


class Inference(NamedTuple):
    quantity: Quantity
    reason: str


@cache
def _table() -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_suffix(".toml").read_text("utf-8"))


@cache
def quantities() -> dict[str, Quantity]:
    def frozen(value: Any) -> Any:
        return tuple(value) if isinstance(value, list) else value

    tables = _table()["quantities"].items()
    return {name: Quantity(name, **{k: frozen(v) for k, v in own.items()}) for name, own in tables}


@cache
def _words(key: str) -> frozenset[str]:
    return frozenset(_table()[key].split())


@cache
def _pattern(quantity: Quantity) -> re.Pattern[str]:
    return re.compile(rf"(?<!\S)(?:{quantity.phrase})(?!\S)")


def of_layout(layout: Layout) -> dict[str, Inference]:
    """By the names of the parameters that have one."""
    return {p.name: found for p in layout.parameters if (found := of_parameter(p))}


def narrow_clocks(layout: Layout) -> dict[str, Quantity]:
    """Those with too few bits for the field of a clock that they alone are named as.

    Where several have such a name, they are likely its digits.
    """
    named = [(p, of_parameter(p, any_clock=True)) for p in layout.parameters if not p.has_states]
    uses = Counter(found.quantity for _, found in named if found)
    return {
        p.name: found.quantity
        for p, found in named
        if found and uses[found.quantity] == 1 and not of_parameter(p)
    }


def of_parameter(p: Parameter, any_clock: bool = False) -> Inference | None:
    if p.quantity:
        stated = quantities().get(p.quantity)
        return Inference(stated, "stated") if stated else None
    if p.text or p.record_identifier:
        return None
    texts = {"name": p.name, "mnemonic": p.mnemonic, "description": title(p)}
    plain = {kind: _plain(text) for kind, text in texts.items() if text}
    found = [each for q in quantities().values() if (each := _inferred(p, q, texts, plain))]
    found = [each for each in found if any_clock or _holds_clock(p, each.quantity)]
    return found[0] if len(found) == 1 else None


def title(p: Parameter) -> str:
    """The first line of the comments, if it is a description and no sentence."""
    return "" if (line := description(p)).endswith((".", "…")) else line


def is_low_part(p: Parameter) -> bool:
    """Whether its words say that it is the least significant part of a value."""
    words = set(_plain(f"{p.name} {title(p)}").split())
    return bool(words & {"fine", "lsp", "lsh", "lsdata"}) and "coarse" not in words


def ground_value(p: Parameter) -> float | None:
    """The value with which a discrete says that the aircraft is on the ground."""
    said = {int(row.interval.low == 1): _plain(row.text) for row in p.interpretations}
    air = {value for value, text in said.items() if re.search(r"\b(air\w*|flight|not)\b", text)}
    ground = {v for v, text in said.items() if re.search(r"\b(gnd|ground|grd|compressed)\b", text)}
    if len(ground - air) == 1:
        return (ground - air).pop()
    if len(air) == 1:
        return 1 - air.pop()
    return None if re.search(r"\bair\b", _plain(f"{p.name} {title(p)}")) and not p.quantity else 1


def _plain(text: str) -> str:
    """Lower case, with words and numbers apart. What AirFASE puts before a mnemonic goes."""
    text = re.sub(r"^a(?=[A-Z]{2})|\(HRS/MINS\)", "", text)
    return " ".join(
        re.findall(r"[a-z]+|\d+", re.sub("(?<=[a-z])(?=[A-Z][a-z])", " ", text).lower())
    )


def _inferred(
    p: Parameter, q: Quantity, texts: dict[str, str], plain: dict[str, str]
) -> Inference | None:
    label = f"{p.dits.label:03o}" if p.dits.label else ""
    has_label = label in q.labels
    matches = {kind: _pattern(q).search(text) for kind, text in plain.items()}
    if not (any(matches.values()) or has_label) or not _suits(p, q):
        return None
    rests = {kind: set(_pattern(q).sub("", text).split()) for kind, text in plain.items()}
    if not _words("others").isdisjoint(set().union(*rests.values())) or _is_piece(plain):
        return None
    unit = f", in {p.unit}" if q.unit and not is_unitless(p.unit) else ""
    is_backed = has_label and bool(unit)
    for kind in _deciding_texts(p, rests):
        if _is_clear(matches.get(kind), q, unit) and (is_backed or _only_sources(rests[kind])):
            labelled = f", with label {label}" * has_label
            return Inference(q, f"its {kind} is {quoted(texts[kind])}{unit}{labelled}")
    is_opaque = "description" not in plain and " " not in p.name.strip()
    return Inference(q, f"it has label {label}{unit}") if is_backed and is_opaque else None


def _deciding_texts(p: Parameter, rests: dict[str, set[str]]) -> list[str]:
    """A description knows better than a name of one word, or a name with words that we lack."""
    described = ["description"] * ("description" in rests)
    name_counts = _only_sources(rests["name"]) if " " in p.name.strip() else not described
    return described + ["name", "mnemonic"] * name_counts


def _only_sources(words: set[str]) -> bool:
    return all(re.fullmatch(r"\d\d?", word) for word in words - _words("sources"))


def _is_clear(phrase: re.Match[str] | None, q: Quantity, unit: str) -> bool:
    needs_no_unit = q.stepped or q.name == "mach"
    return phrase is not None and bool(unit or needs_no_unit or len(phrase[0]) > MAX_MNEMONIC)


def _is_piece(plain: dict[str, str]) -> bool:
    return any(len({"fine", "coarse"} & {*text.split()}) == 1 for text in plain.values())


def _holds_clock(p: Parameter, q: Quantity) -> bool:
    """Whether its bits hold nine tenths of the field's values. Six bits may do for a year."""
    width = sum(part.width for part in p.terms)
    return q.name not in CLOCK or bool(2**width > min(q.range[1], 63) * 0.9)


def _suits(p: Parameter, q: Quantity) -> bool:
    width = sum(part.width for part in p.terms)
    if q.name == "on_ground":
        return width == 1 and ground_value(p) is not None
    if q.name in CLOCK:
        return width >= MIN_CLOCK_BITS and q.from_unit(p.unit) is not None
    is_scaled = any(part.conversions for part in p.terms) or not is_unitless(p.unit)
    return width >= MIN_BITS and is_scaled and q.from_unit(p.unit) is not None
