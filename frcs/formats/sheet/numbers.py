"""The forms of a gain, an offset or an end of a range."""

import math
import re
from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple
from unicodedata import normalize

from frcs import limits, numerals
from frcs.formats.sheet.cells import Content
from frcs.formats.sheet.marks import without_marks
from frcs.semantics.units import same_unit
from frcs.wording import number, quoted

DECIMAL = r"(?:[0-9][0-9.,]*|[.,][0-9]+)(?:e[-+]?[0-9]+)?"
_POWER = rf"({DECIMAL})(?: ?(?:\^|\*\*) ?([-+]?[0-9]+))?"
_EXPRESSION = re.compile(rf"{_POWER}(?: ?[x×*] ?{_POWER})?(?: ?/ ?{_POWER})?")
"""Such as 0.25, 2^-3, 360/4096 or 5 x 10^-3."""
_MIXED = re.compile(r"([0-9]+) ([0-9]+)/([0-9]+)")
_GROUPED = re.compile(r"[1-9][0-9]{0,2}([.,])[0-9]{3}(\1[0-9]{3})*((?!\1)[.,][0-9]+)?")
_SPACED = re.compile(r"[0-9]{1,3}([ _][0-9]{3})*([.,]([0-9]{3}[ _])*[0-9]+)?")
_EXPONENT = re.compile(r"(?<![0-9.,])([0-9]+) ?(⁻?[⁰¹²³⁴-⁹]+)")


class DecimalMarks(NamedTuple):
    """What the numbers of a table show of its decimal mark."""

    likely: str = "."
    shown: str = ""
    """The mark of its texts, if they have just one."""
    odd: str = ""
    """The rarer mark, if it has both."""

    @classmethod
    def of(cls, contents: Iterable[Content], likely: str) -> "DecimalMarks":
        typed: Counter[str] = Counter()
        points = 0
        for content in contents:
            if content.is_number:
                points += "." in content.words
            else:  # three digits after a mark may be thousands
                found = re.findall(r"(?<!\d)0([.,])\d|\d([.,])(?:\d\d?(?!\d)|\d{4})", content.words)
                typed.update(a or b for a, b in found)
        every = typed + Counter({".": points})
        odd = min(every, key=lambda mark: (every[mark], mark == likely)) if len(every) > 1 else ""
        return cls(likely, "".join(typed) * (len(typed) == 1), "," if points and odd else odd)


def without_unit(text: str, unit: str) -> str:
    """``0.5 kt`` and ``0.5 kt/bit`` are 0.5, in a row whose unit is that."""
    for found in re.finditer(r"(?<=[0-9⁰¹²³⁴-⁹)]) ?(?=[^0-9 ])", text) if unit else ():
        rest = re.sub(r" ?(/|per) ?(bit|count|lsb)$", "", text[found.end() :])
        if rest == unit.lower() or (re.fullmatch(r"[^\d ]+( .)?", rest) and same_unit(rest, unit)):
            return text[: found.start()]
    return text


class NumberReader:
    """Reads one cell, and gathers what is doubtful about it. It raises ValueError for no number."""

    def __init__(self, marks: DecimalMarks) -> None:
        self.marks = marks
        self.doubts: list[str] = []

    def read(self, text: str) -> float:
        if len(text) > limits.NUMBER_CHARACTERS:
            raise ValueError(text)
        if re.fullmatch(r"\([1-9]\)", text):
            self.doubts.append("its brackets are taken for a minus, and not for a footnote")
        text = re.sub(r"^\(([0-9.,]+)\)$|^([0-9.,]+)-$", r"-\1\2", text)  # as in accounts
        text, marks = without_marks(_EXPONENT.sub(self._power_or_mark, text))
        if marks:
            self.doubts.append(f"the mark {marks} is taken for a footnote")
        sign = -1 if text.startswith("-") else 1
        try:
            value = sign * self._magnitude(re.sub(r"^[-+] ?", "", text))
        except ArithmeticError:
            raise ValueError(text) from None
        if not math.isfinite(value):
            raise ValueError(text)
        return value

    def _power_or_mark(self, found: re.Match[str]) -> str:
        """360/2¹² and 10⁻³ can only be powers, and 0.5² hardly is. 2³ and 1/2³ may be either."""
        base, exponent = found[1], normalize("NFKC", found[2]).replace("\u2212", "-")
        before = found.string[: found.start()].replace(" ", "")
        is_factor = before.endswith(("/", "x", "×", "*"))
        if not exponent.startswith("-"):
            if base not in ("2", "10") or (len(exponent) == 1 and not is_factor):
                return found[0]
            if not is_factor or (len(exponent) == 1 and before.lstrip("-") == "1/"):
                self.doubts.append(f"{found[0]} is taken for a power, and not for a footnote")
        return f"{base}^{exponent}"

    def _magnitude(self, text: str) -> float:
        if re.fullmatch("0(x[0-9a-f]+|b[01]+|o[0-7]+)", text):
            return float(int(text, 0))
        if found := _EXPRESSION.fullmatch(text):
            terms = found.groups(default="1")
            first, second, below = (self._decimal(terms[i]) ** int(terms[i + 1]) for i in (0, 2, 4))
            if first % 1 and below % 1:
                self.doubts.append("it may be two numbers, and no quotient")
            return first * second / below
        if (found := _MIXED.fullmatch(text)) and int(found[2]) < int(found[3]):
            return int(found[1]) + int(found[2]) / int(found[3])
        return self._with_gaps(text)

    def _with_gaps(self, text: str) -> float:
        """Digits are run together only in groups of three. Otherwise the first number counts."""
        if not _EXPRESSION.fullmatch(closed := re.sub("[ _]", "", text)):
            raise ValueError(text)
        first, *others = re.split(r"(?<=[0-9])[ _]+(?=[0-9])", text)
        self.doubts.append("its digits have a gap")
        is_one = not others or _SPACED.fullmatch(text)
        return self._magnitude(closed if is_one else re.sub("[ _]", "", first))

    def _decimal(self, text: str) -> float:
        marks = self.marks
        if grouped := _GROUPED.fullmatch(text):
            is_certain, likely = grouped[2] or grouped[3], marks.shown or marks.likely
            if is_certain or grouped[1] != likely:
                text = text.replace(grouped[1], "")
            if not is_certain and grouped[1] != marks.shown and "," in (likely, grouped[1]):
                self.doubts.append("nothing shows which mark is the decimal one")
        elif marks.odd and marks.odd in text:
            self.doubts.append("the table mixes decimal marks, so it may be two numbers")
        value = numerals.decimal(text.replace(",", "."))
        if value is None or (value == 0 and text.partition("e")[0].strip("0.,")):
            raise ValueError(text)
        return value

    def verdict(self, words: str, value: float) -> str:
        reasons = ", and ".join(dict.fromkeys(self.doubts))
        return reasons and f"{quoted(words)} is taken to be {number(value, 9)}: {reasons}."
