"""Tell a misspelled name from the name of a related parameter, such as the other engine's."""

import re
from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property

from frcs.model import Parameter

_SHORTEST_WORD = 4
"""In a shorter word, one letter tells parameters apart, as in CAS and TAS."""
_SHORTEST_IN_MNEMONIC = 7
"""The same for a name in capitals and without spaces, whose words are mostly cut short."""
_ABBREVIATED = re.compile("[b-df-hj-np-tv-xz]{4}")
"""Four consonants in a row show an abbreviation, such as LDGSQTL, in which each letter counts."""
_LONGEST_NAME = 200
"""Letters past these are not indexed, since the index grows with the square of the length."""
_SIDES = ({"l", "r"}, {"l", "m"}, {"x", "y"}, {"x", "z"}, {"y", "z"})
"""Letters that tell parameters apart even inside a word: AILL and AILR, LSDATA and MSDATA."""


class NearNames:
    """The parameters that a new name could have been meant for."""

    def __init__(self, parameters: Iterable[Parameter]) -> None:
        self._parameters = list(parameters)
        self._indexes: dict[int, dict[str, list[str]]] = {}

    @cached_property
    def _lengths(self) -> list[tuple[str, int]]:
        return [(p.name, len(_letters(p.name))) for p in self._parameters]

    def _index(self, length: int) -> dict[str, list[str]]:
        """The names of one length by their letters, whole and with each one left out."""
        if length not in self._indexes:
            index = self._indexes[length] = defaultdict(list)
            for name in (name for name, own in self._lengths if own == length):
                for key in _keys(name):
                    index[key].append(name)
        return self._indexes[length]

    def of(self, name: str) -> str | None:
        """A parameter with that mnemonic, or whose name differs in case, spacing or one slip."""
        length = len(_letters(name))
        indexes = [self._index(length + more) for more in (0, 1, -1)]
        others = (other for key in _keys(name) for index in indexes for other in index.get(key, ()))
        by_mnemonic = (p.name for p in self._parameters if name and p.mnemonic == name)
        return next((o for o in others if _is_slip(name, o)), None) or next(by_mnemonic, None)


def _words(name: str) -> list[str]:
    return re.findall(r"[^\W\d_]+|\d+|[^\w\s.-]", name.casefold())


def _letters(name: str) -> str:
    return re.sub(r"[\s._-]", "", name.casefold())


def _keys(name: str) -> list[str]:
    letters = _letters(name)[:_LONGEST_NAME]
    return [letters, *(letters[:i] + letters[i + 1 :] for i in range(len(letters)))]


def _is_slip(name: str, other: str) -> bool:
    words, others = _words(name), _words(other)
    if _letters(name) == _letters(other):
        return re.findall(r"\d+", name) == re.findall(r"\d+", other)
    differing = [(a, b) for a, b in zip(words, others, strict=False) if a != b]
    is_mnemonic = " " not in other and sum(map(str.isupper, other)) > sum(map(str.islower, other))
    shortest = _SHORTEST_IN_MNEMONIC if is_mnemonic else _SHORTEST_WORD
    return len(words) == len(others) and len(differing) == 1 and _is_typo(*differing[0], shortest)


def _is_typo(a: str, b: str, shortest: int) -> bool:
    """Whether two letters of `b` are swapped, or one is added, left out or wrong."""
    if not (a + b).isalpha():
        return False
    start = next((i for i, pair in enumerate(zip(a, b, strict=False)) if len({*pair}) > 1), None)
    longest = max(len(a), len(b))
    is_spelled_out = longest >= shortest and not _ABBREVIATED.search(b)
    if start is None:  # one is the start of the other
        return abs(len(a) - len(b)) == 1 and is_spelled_out
    a, b = a[start:], b[start:]
    if longest > 2 and a == b[1::-1] + b[2:]:
        return True
    is_wrong = a[1:] == b[1:] and {a[0], b[0]} not in _SIDES
    return is_spelled_out and (is_wrong or a[1:] == b or a == b[1:])
