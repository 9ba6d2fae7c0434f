"""What a parameter's name says: its words in full, its engine or side, and if it is a piece."""

import re
import tomllib
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

from frcs.model import Parameter
from frcs.semantics.quantities import title

Words = tuple[str, ...]

MIN_LETTERS = 3
"""A shorter word within a mnemonic is there by chance, as CH is in LATCH."""

_SIDES = {2: ("left|captain", "right|officer"), 3: ("left", "center", "right")}
"""By how many engines or sides there are, the words for each in turn."""
_WORD = re.compile(r"(?<![a-z])n[123]|[a-z]+|\d+")
"""N1, N2 and N3 stay whole, so that N12 is the N1 of engine 2."""
_OTHER_NUMBER = re.compile(r"\b(part|digit|x|channel) \d+")
"""The number of a part, as `convert --split` names it, or of a digit or a channel."""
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


def spaced(mnemonic: str, known: frozenset[str]) -> str:
    """With two words that are run together set apart, as in SELALT or AOAL."""

    def is_word(text: str) -> bool:
        return text.lower() in known or text.lower() in _full_words()

    def apart(found: re.Match[str]) -> str:
        run = found[0]
        for first, second in ((run[:i], run[i:]) for i in range(len(run) - 1, MIN_LETTERS - 1, -1)):
            is_long = len(second) >= MIN_LETTERS or second in ("L", "R")
            if is_long and is_word(first) and is_word(second) and not is_word(run):
                return f"{first} {second}"
        return run

    return re.sub(r"(?<![A-Z])[A-Z]{4,20}(?![A-Za-z])", apart, mnemonic)


def texts(p: Parameter) -> dict[str, str]:
    given = {"name": p.name, "description": title(p), "mnemonic": p.mnemonic}
    return {kind: text for kind, text in given.items() if text}


def all_words(p: Parameter) -> set[str]:
    return {word for text in texts(p).values() for word in words(text)}


def is_named(p: Parameter, choices: str) -> bool:
    """Whether its name, description or mnemonic has one of the words of ``flap|slat``."""
    return not all_words(p).isdisjoint(choices.split("|"))


def position(p: Parameter, count: int = 2) -> int | None:
    """Which of `count` engines or sides it is named for, from 1.

    None if a side and a number disagree: REV 1 RIGHT may be the right sleeve of engine 1.
    """
    said = [_OTHER_NUMBER.sub("", " ".join(words(text))) for text in texts(p).values()]
    for pattern in (r"\bengine (?:no |number )?(\d)\b", r"\b(?:no|number) (\d)\b"):
        if found := next(filter(None, (re.search(pattern, text) for text in said)), None):
            return int(found[1])
    sides = dict(enumerate(_SIDES.get(count, ()), 1))
    for n, side in sides.items():
        if any(re.search(rf"\b({side}) engine\b", text) for text in said):
            return n
    numbers = next(filter(None, (re.findall(r"\b[1-9]\b", text) for text in said)), [])
    named = {n for n, side in sides.items() if is_named(p, side)} | set(map(int, numbers[-1:]))
    return named.pop() if len(named) == 1 else None


def is_fine_part(p: Parameter) -> bool:
    return _halves(p) == ["fine"]


def is_piece(p: Parameter) -> bool:
    """Whether it is named as a part, coarse, fine or numbered; a digit; or a field of a clock."""
    return len(_halves(p)) == 1 or not all_words(p).isdisjoint(_PIECES)


def _halves(p: Parameter) -> list[str]:
    return [half for half in ("coarse", "fine") if all_words(p) & word_list(half)]
