"""What a parameter measures: as it states, or as its words, its unit and its label show.

A wrong guess makes a false alarm. So a text must be one of a quantity's phrases, with nothing
beside it but words that name a source; and a doubtful parameter gets no quantity.
"""

import math
import re
import tomllib
from collections import Counter
from dataclasses import dataclass
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from frcs.model import Layout, Parameter
from frcs.semantics.phrases import description
from frcs.semantics.ranges import extent
from frcs.semantics.units import is_unitless, unit_of
from frcs.wording import quoted

NONE = "none"
"""As a parameter's `quantity`, it turns inference off."""

CLOCK = ("year", "month", "day", "hour", "minute", "second")

MIN_BITS, MIN_CLOCK_BITS = 7, 3
"""With fewer, a parameter is a mode or a flag that is named after a quantity."""
MAX_MNEMONIC = 4
"""Letters. A phrase this short, such as GS or LONG, may mean something else, and needs a unit."""
MIN_SHARE_OF_RANGE = 0.1
"""A low half whose bits span less of its quantity's range cannot be the whole value."""

_HALVES = {
    "low": re.compile(r"\b(ls[phb]|lsdata|fine|least significant( part| half)?)\b"),
    "high": re.compile(r"\b(ms[phb]|msdata|coarse|most significant( part| half)?)\b"),
}
_ABBREVIATIONS = {
    "comp": "computed",
    "cmptd": "computed",
    "cal": "calibrated",
    "calib": "calibrated",
    "ca": "captain",
    "correct": "corrected",
    "ind": "indicated",
    "prs": "pressure",
    "grnd": "ground",
    "grd": "ground",
    "tot": "total",
    "stat": "static",
    "greenwich mean time": "gmt",
}
_ABBREVIATION = re.compile(rf"\b({'|'.join(_ABBREVIATIONS)})\b")
_SETTING = re.compile(
    r"\b(sel|seltd|select(ed|ion)?|target|tgt|cmd|command(ed)?|demand|lim(it)?|max(imum)?|"
    r"ref(erence)?|bug|(pre)?set(ting)?)\b"
)
_BEACON = re.compile(r"\b(loc(ali[sz]er)?|glide ?(slope|path)|[gim]ls|dme|vor|adf)\b")
_RUNNING_TIME = frozenset(("eng", "engine", "eec", "aircraft", "ac"))
"""The hours of these say how long they have run, and not what time it is."""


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
    """By the names of the parameters that have one.

    Many layouts leave LSP or the like on a value that is whole. So a parameter is half of a value
    only if its other half is there: one with the same words, but for the half and the source.
    """
    halves = [(p, half) for p in layout.parameters if not p.quantity and (half := _half(p))]
    present = {(half, stem) for p, half in halves for stem in _stems(p)}
    split = {
        p.name
        for p, _ in halves
        if any({("low", stem), ("high", stem)} <= present for stem in _stems(p))
    }
    whole = (p for p in layout.parameters if p.name not in split)
    return {p.name: found for p in whole if (found := of_parameter(p))}


def narrow_clocks(layout: Layout) -> dict[str, Quantity]:
    """Those with too few bits for the field of a clock that they alone are named as.

    Where several have such a name, they are likely its digits.
    """
    whole = (p for p in layout.parameters if not (p.has_states or _half(p)))
    named = [(p, of_parameter(p, any_clock=True)) for p in whole]
    uses = Counter(found.quantity for _, found in named if found)
    return {
        p.name: found.quantity
        for p, found in named
        if found and uses[found.quantity] == 1 and not of_parameter(p)
    }


def of_parameter(p: Parameter, any_clock: bool = False) -> Inference | None:
    """As if it stood alone. Only `of_layout` can tell that it is half of a value."""
    if p.quantity:
        stated = quantities().get(p.quantity)
        return Inference(stated, "stated") if stated else None
    if p.text or p.record_identifier:
        return None
    plain = {kind: _normalised(text) for kind, text in _texts(p).items()}
    found = [each for q in quantities().values() if (each := _inferred(p, q, plain))]
    found = [each for each in found if any_clock or _holds_clock(p, each.quantity)]
    return found[0] if len(found) == 1 else None


def title(p: Parameter) -> str:
    """The first line of the comments, if it is a description and no sentence."""
    return "" if (line := description(p)).endswith((".", "…")) else line


def is_low_part(p: Parameter) -> bool:
    """Whether its words say that it is the least significant part of a value."""
    return _half(p) == "low"


def is_high_part(p: Parameter) -> bool:
    """Whether its words say that it is the most significant part of a value."""
    return _half(p) == "high"


def is_setting(p: Parameter) -> bool:
    """Whether its words say that it is selected or commanded, and so may rest at any value."""
    return any(_SETTING.search(_plain(text)) for text in _texts(p).values())


def is_radio_navigation(p: Parameter) -> bool:
    """Whether its words say that it comes from a beacon, which is mostly out of range."""
    return any(_BEACON.search(_plain(text)) for text in _texts(p).values())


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


def _texts(p: Parameter) -> dict[str, str]:
    texts = {"name": p.name, "mnemonic": p.mnemonic, "description": title(p)}
    return {kind: text for kind, text in texts.items() if text}


def _half(p: Parameter) -> str:
    """Which half of a value its words name. Empty if they name neither, or both."""
    words = " ".join(map(_plain, _texts(p).values()))
    named = [half for half, pattern in _HALVES.items() if pattern.search(words)]
    return named[0] if len(named) == 1 else ""


def _stems(p: Parameter) -> set[frozenset[str]]:
    words = (frozenset(_normalised(text).split()) for text in _texts(p).values())
    return {stem for own in words if (stem := own - _words("sources"))}


def _normalised(text: str) -> str:
    """With abbreviations written out, and without the words that name a half."""
    text = _ABBREVIATION.sub(lambda found: _ABBREVIATIONS[found[0]], _plain(text))
    for pattern in _HALVES.values():
        text = pattern.sub("", text)
    return " ".join(text.split())


@lru_cache(maxsize=64)
def _word_orders(text: str) -> tuple[str, str]:
    """As it stands, and with its first word last, since lists say "Airspeed Computed 1"."""
    words = text.split()
    sources = [word for word in words if _only_sources({word})]
    telling = [word for word in words if word not in sources]
    return text, " ".join(telling[1:] + telling[:1] + sources)


def _match(q: Quantity, text: str) -> tuple[str, set[str]]:
    """The longest phrase of a quantity in a text, or nothing; and the other words."""
    found = [match for order in _word_orders(text) if (match := _pattern(q).search(order))]
    if not found:
        return "", set(text.split())
    best = max(found, key=lambda match: len(match[0]))
    return best[0], set(_pattern(q).sub("", best.string).split())


def _inferred(p: Parameter, q: Quantity, plain: dict[str, str]) -> Inference | None:
    label = f"{p.dits.label:03o}" if p.dits.label else ""
    has_label = label in q.labels
    phrases, rests = {}, {}
    for kind, text in plain.items():
        phrases[kind], rests[kind] = _match(q, text)
    if not (any(phrases.values()) or has_label) or not _suits(p, q):
        return None
    others = _words("others") | _RUNNING_TIME if q.name in CLOCK else _words("others")
    if not all(map(others.isdisjoint, rests.values())):
        return None
    unit = f", in {p.unit}" if q.unit and not is_unitless(p.unit) else ""
    is_backed = has_label and bool(unit)
    for kind in _deciding_texts(p, rests):
        if _is_clear(phrases.get(kind, ""), q, unit) and (is_backed or _only_sources(rests[kind])):
            labelled = f", with label {label}" * has_label
            return Inference(q, f"its {kind} is {quoted(_texts(p)[kind])}{unit}{labelled}")
    is_opaque = "description" not in plain and " " not in p.name.strip()
    return Inference(q, f"it has label {label}{unit}") if is_backed and is_opaque else None


def _deciding_texts(p: Parameter, rests: dict[str, set[str]]) -> list[str]:
    """A description knows better than a name of one word, or a name with words that we lack."""
    described = ["description"] * ("description" in rests)
    name_counts = _only_sources(rests["name"]) if " " in p.name.strip() else not described
    return described + ["name", "mnemonic"] * name_counts


def _only_sources(words: set[str]) -> bool:
    return all(re.fullmatch(r"\d\d?", word) for word in words - _words("sources"))


def _is_clear(phrase: str, q: Quantity, unit: str) -> bool:
    needs_no_unit = q.stepped or q.name == "mach"
    return bool(phrase and (unit or needs_no_unit or len(phrase) > MAX_MNEMONIC))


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
    if width < MIN_BITS or not is_scaled or not (into := q.from_unit(p.unit)):
        return False
    low, high = (extent(p) if is_low_part(p) else None) or (-math.inf, math.inf)
    return (high - low) * into[0] >= MIN_SHARE_OF_RANGE * (q.range[1] - q.range[0])
