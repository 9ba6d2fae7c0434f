"""Superscripts and footnote marks, which are never part of the number that they stand by."""

import re
from functools import lru_cache
from unicodedata import normalize

_PLAIN = "0123456789+-()abcdefghijklmnoprstuvwxyz"
_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖʳˢᵗᵘᵛʷˣʸᶻ"
_LOWERED = "₀₁₂₃₄₅₆₇₈₉"
_SIGNS = f"{_RAISED}{_LOWERED}\u2460-\u2487†‡§"
_NAME_MARK = re.compile(rf"(?<=\S)(?<!/[sm])(?<!\bin|\bft)(?<!\bm) ?[{_RAISED}†‡]+$")
"""At the end of a name, unless that ends in a unit such as m/s²."""
_MARK = re.compile(
    rf"[{_SIGNS}]+|(?<=[^*])\*+$|(?<=\S) ?[(\[](?:(?:see )?note ?)?(?:\d\d?|[a-z])[)\]]$"
)
_DASHES = str.maketrans("\u2212\u2013\u2014\u2010\u2011\u2044\u2019", "-----/'")


def raised(text: str) -> str:
    """In Unicode's superscripts. A dagger stands for a character that has none."""
    table = str.maketrans(_PLAIN + "\u2212\u2013,", _RAISED + "⁻⁻ ")
    return re.sub(r"[!-~]", "†", text.lower().translate(table))


def lowered(text: str) -> str:
    return text.translate(str.maketrans(_PLAIN[:10], _LOWERED))


@lru_cache(maxsize=1024)
def plain(words: str) -> str:
    """In lower case, with plain hyphens, digits and fractions. Marks stay as they are."""
    words = re.sub(r"(?<=\d)(?=[¼-¾⅐-⅞])", " ", words)
    text = re.sub(rf"[^{_SIGNS}]+", lambda found: normalize("NFKC", found[0]), words)
    text = text.lower().translate(_DASHES)
    return re.sub(r"^(\d+)\.0$", r"\1", text)  # as pandas writes whole numbers


@lru_cache(maxsize=1024)
def without_marks(text: str) -> tuple[str, str]:
    """The text with a space for each footnote mark, and the marks."""
    marks = " ".join(mark.strip() for mark in _MARK.findall(text))
    return " ".join(_MARK.sub(" ", text).split()), marks


def name_without_marks(name: str) -> tuple[str, str]:
    found = _NAME_MARK.search(name)
    return (name[: found.start()], found[0].strip()) if found else (name, "")
