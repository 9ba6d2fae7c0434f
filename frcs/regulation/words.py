"""What a parameter's name says: its words in full, its engine or side, and if it is a piece."""

import re
import tomllib
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

from frcs.model import Parameter
from frcs.semantics.quantities import title

Words = tuple[str, ...]

_SIDES = {2: ("left|captain", "right|officer"), 3: ("left", "center", "right")}
"""By how many engines or sides there are, the words for each in turn."""
_WORD = re.compile(r"(?<![a-z])n[123]|[a-z]+|\d+")
"""N1, N2 and N3 stay whole, so that N12 is the N1 of engine 2."""
_PART = re.compile(r"\bpart \d+")
"""As `convert --split` names the parts of a sum. Its number is no engine's."""
_PIECES = ("part", "digit", "x", "hour", "minute", "second", "sec")


@cache
def _data() -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_suffix(".toml").read_text("utf-8"))


@cache
def word_list(name: str) -> frozenset[str]:
    return frozenset(_data()[name].split())


@cache
def _full_words() -> dict[str, str]:
    return {short: full for full, own in _data()["abbreviations"].items() for short in own.split()}


@cache
def _punctuated() -> re.Pattern[str]:
    shorts = "|".join(re.escape(short) for short in _full_words() if not short.isalpha())
    return re.compile(rf"(?<![a-z])({shorts})(?![a-z])")


@lru_cache(maxsize=8192)
def words(text: str) -> Words:
    """In lower case and in the singular, with numbers apart and abbreviations written out."""
    full = _full_words()
    text = re.sub(r"^a(?=[A-Z]{2})", "", text)  # AirFASE puts it before a mnemonic
    text = re.sub("(?<=[a-z]{2})(?=[A-Z][a-z])", " ", text).lower()
    text = _punctuated().sub(lambda found: f" {full[found[0]]} ", text)
    spelled = " ".join(full.get(w, w) for w in _WORD.findall(text.replace("#", " number ")))
    return tuple(re.sub(r"(?<=\w{3}[^su])s$", "", word) for word in spelled.split())


def texts(p: Parameter) -> dict[str, str]:
    given = {"name": p.name, "description": title(p), "mnemonic": p.mnemonic}
    return {kind: text for kind, text in given.items() if text}


def all_words(p: Parameter) -> set[str]:
    return {word for text in texts(p).values() for word in words(text)}


def is_named(p: Parameter, choices: str) -> bool:
    """Whether it has one of some words, which have ``|`` between them."""
    return not all_words(p).isdisjoint(choices.split("|"))


def position(p: Parameter, count: int = 2) -> int | None:
    """Which of `count` engines or sides it is named for, from 1."""
    said = [_PART.sub("", " ".join(words(text))) for text in texts(p).values()]
    for pattern in (r"\bengine (?:no |number )?(\d)\b", r"\b(?:no|number) (\d)\b"):
        if found := next(filter(None, (re.search(pattern, text) for text in said)), None):
            return int(found[1])
    sides = [n for n, side in enumerate(_SIDES.get(count, ()), 1) if is_named(p, side)]
    if len(sides) == 1:
        return sides[0]
    numbers = next(filter(None, (re.findall(r"\b[1-9]\b", text) for text in said)), [])
    return int(numbers[-1]) if numbers else None


def is_piece(p: Parameter) -> bool:
    """Whether it is named as a part, coarse, fine or numbered; a digit; or a field of a clock."""
    own = all_words(p)
    coarse, fine = (not own.isdisjoint(word_list(half)) for half in ("coarse", "fine"))
    return coarse != fine or not own.isdisjoint(_PIECES)
