"""Nodes to values. A scalar is read by the field that it fills."""

import re
from collections.abc import Callable, Iterator
from collections.abc import Mapping as AnyMapping
from fractions import Fraction
from itertools import pairwise
from typing import TypeVar

from frcs import limits, numerals
from frcs.diagnostics import Place, Rule
from frcs.formats import codes
from frcs.formats.text import lookalike
from frcs.formats.yaml.keys import Keys, normal
from frcs.formats.yaml.nodes import Malformed, Mapping, Node, Scalar, Sequence
from frcs.model import Interval
from frcs.model.conversion import Bound
from frcs.model.layout import parse_seconds
from frcs.wording import listed, quoted

T = TypeVar("T")

_INTEGER = re.compile(r"[-+]?(?:0x[0-9a-f_]+|0b[01_]+|0o[0-7_]+|[0-9][0-9_]*)", re.IGNORECASE)
_GROUPED_DIGITS = re.compile(r"^[-+]?[0-9][0-9_]*")
_POWER = r"(\d+(?:\.\d+)?)(?: *(?:\^|\*\*) *(-?\d+))?"
_QUOTIENT = re.compile(rf"(-?){_POWER}(?: */ *{_POWER})?", re.ASCII)
SPAN = re.compile(r"(\d+) *(?:-|\.\.|to|:) *(\d+)", re.ASCII)
_INTERVAL = re.compile(r"([\[(])\s*([^\s,]+)(?:\s*,\s+|\s+)([^\s,]+?)\s*([\])])")
_ENDLESS: dict[str, Bound] = {"MIN": "MIN", "MAX": "MAX"}
_BOOLEANS = dict.fromkeys(("yes", "true", "on", "y", "1"), True)
_BOOLEANS |= dict.fromkeys(("no", "false", "off", "n", "0"), False)
_DECIMAL_COMMA = "a number seems to be written with a decimal comma."
_COMMA_HINT = "Write a point, as in 0.5. If these are two numbers, put a space after the comma."


def fault(node: Node, message: str, hint: str = "", rule: Rule = codes.bad_value) -> Malformed:
    return Malformed(rule.at(node.place, message, hint))


def unexpected(node: Node, wanted: str) -> Malformed:
    if not isinstance(node, Scalar):
        found = "a list" if isinstance(node, Sequence) else "keys and values"
        return fault(node, f"expected {wanted}, but found {found}.")
    if typographic := lookalike(node.text):
        return fault(node, f"expected {wanted}, but found {typographic[0]}.", typographic[1])
    if numerals.has_decimal_comma(node.text):
        return fault(node, _DECIMAL_COMMA, "Write a point, as in 0.5.")
    return fault(
        node, f"expected {wanted}, but found {quoted(node.text) if node.text else 'nothing'}."
    )


def text_of(node: Node) -> str:
    """Empty for a list or a mapping."""
    return node.text if isinstance(node, Scalar) else ""


def is_empty(node: Node) -> bool:
    return isinstance(node, Scalar) and not node.style and node.text in ("", "~", "null")


def is_blank(node: Node) -> bool:
    """Nothing follows the colon."""
    return is_empty(node) and not text_of(node)


def is_null(node: Node) -> bool:
    """``~`` or ``null``."""
    return is_empty(node) and not is_blank(node)


def is_tilde(node: Node) -> bool:
    """For where ``null`` could be a text, such as a label."""
    return is_empty(node) and text_of(node) == "~"


def is_yes(node: Node) -> bool:
    return _BOOLEANS.get(text_of(node).lower()) is True


def is_no(node: Node) -> bool:
    return _BOOLEANS.get(text_of(node).lower()) is False


def _numeral(node: Node, wanted: str) -> str:
    if not isinstance(node, Scalar):
        raise unexpected(node, wanted)
    if len(node.text) > limits.NUMBER_CHARACTERS:
        message = f"this number is longer than the limit of {limits.NUMBER_CHARACTERS} digits."
        raise fault(node, message, rule=codes.limit_exceeded)
    return node.text.strip(" ")


def integer(node: Node) -> int:
    """Decimal even with leading zeros, unless it starts with 0x, 0b or 0o."""
    digits = _numeral(node, "a whole number")
    if _INTEGER.fullmatch(digits):
        digits = digits.replace("_", "")
        try:
            return int(digits, 10 if digits.lstrip("+-").isdigit() else 0)
        except ValueError:
            pass
    raise unexpected(node, "a whole number")


def real(node: Node) -> float:
    """A number; or, as scales are often given, a power or a quotient such as ``180/2^11``."""
    text = _numeral(node, "a number")
    digits = _GROUPED_DIGITS.sub(lambda found: found[0].replace("_", ""), text)
    if not numerals.is_decimal(digits):
        digits = str(integer(node)) if _INTEGER.fullmatch(text) else _quotient(node, text)
    value = numerals.decimal(digits)
    underflows = value == 0 and digits.lower().partition("e")[0].strip("+-0.")
    if value is None or underflows:
        message = "this number lies outside the limits of double precision."
        raise fault(node, message, rule=codes.limit_exceeded)
    return value


def _quotient(node: Node, text: str) -> str:
    if not (found := _QUOTIENT.fullmatch(text)):
        raise unexpected(node, "a number")
    sign, *terms = found.groups()
    above, power, below, lower_power = (real(Scalar(node.place, term or "1")) for term in terms)
    try:
        return f"{sign}{above**power / below**lower_power!r}"
    except ArithmeticError:
        raise unexpected(node, "a number that can be worked out") from None


def boolean(node: Node) -> bool:
    if is_yes(node) or is_no(node):
        return is_yes(node)
    raise unexpected(node, "yes or no")


def seconds(node: Node) -> Fraction:
    try:
        return parse_seconds(text_of(node))
    except ValueError as error:
        if "," in text_of(node):
            real(node)
        raise fault(node, f"seconds_per_subframe {error}.") from None


def choice(node: Node, options: AnyMapping[str, T]) -> T:
    for name, value in options.items():
        if isinstance(node, Scalar) and normal(node.text) == normal(name):
            return value
    raise unexpected(node, listed(options, "or"))


def items(node: Node) -> list[Node]:
    """A list; one thing may stand for a list of one."""
    return node.items if isinstance(node, Sequence) else [] if is_empty(node) else [node]


def reals(node: Node) -> list[float]:
    """A list of numbers. ``[0,5, 1]`` is valid YAML, but not what its author meant."""
    nodes = items(node)
    places = [item.place for item in nodes]
    tight = [(a.end_line, a.end_column + 1) == (b.line, b.column) for a, b in pairwise(places)]
    for is_tight, (a, b) in zip(tight, pairwise(nodes), strict=True):
        joined = f"{a.text},{text_of(b)}" if isinstance(a, Scalar) else ""
        if is_tight and not all(tight) and numerals.has_decimal_comma(joined):
            raise fault(a, _DECIMAL_COMMA, _COMMA_HINT)
    return [real(item) for item in nodes]


def two(node: Node, what: str) -> tuple[Node, Node]:
    if not isinstance(node, Sequence) or len(node.items) != 2:
        raise fault(node, f"expected a list of two: {what}.")
    return node.items[0], node.items[1]


def real_pair(node: Node, what: str) -> tuple[float, float]:
    """``[0, 450]``, ``0 to 450`` or ``0..450``."""
    if isinstance(node, Scalar) and len(ends := re.split(r" to |\.\.", node.text)) == 2:
        node = Sequence(node.place, [Scalar(node.place, end) for end in ends])
    values = reals(node)
    two(node, what)
    return values[0], values[1]


def integer_pair(node: Node) -> tuple[int, int]:
    """``[0, 2047]`` or ``0:2047``."""
    if isinstance(node, Scalar) and (":" in node.text or SPAN.fullmatch(node.text)):
        ends = SPAN.sub(r"\1:\2", node.text).split(":")
        node = Sequence(node.place, [Scalar(node.place, end) for end in ends])
    low, high = two(node, "the low and the high end")
    return integer(low), integer(high)


def is_all(node: Node) -> bool:
    return text_of(node).lower() == "all"


def ranges(node: Node) -> list[tuple[range, Place]]:
    """Numbers and inclusive ranges, each with the place that gave it. Nothing is expanded yet."""
    found, count = [], 0
    for item in items(node):
        if not isinstance(item, Scalar):
            raise unexpected(item, "a number, start:stop or start:step:stop")
        for text in item.text.split(","):
            own = _range(Scalar(item.place, text.strip(" ")))
            if (count := count + len(own[: limits.RANGE_ITEMS + 1])) > limits.RANGE_ITEMS:
                message = f"this range goes past the limit of {limits.RANGE_ITEMS:,} numbers."
                raise fault(item, message, rule=codes.limit_exceeded)
            found.append((own, item.place))
    if not found:
        raise fault(node, "expected at least one number.")
    return found


def _range(item: Scalar) -> range:
    span = SPAN.fullmatch(item.text)
    texts = span.groups() if span else item.text.split(":")
    if len(texts) > 3:
        raise unexpected(item, "a number, start:stop or start:step:stop")
    ends = [integer(Scalar(item.place, end)) for end in texts]
    start, step, stop = ends[0], ends[1] if len(ends) == 3 else 1, ends[-1]
    if step < 1 or stop < start:
        raise fault(item, f"the range {item.text} is empty.", "A range is start:step:stop.")
    if step > stop > start:
        message = f"the range {item.text} steps straight past its stop."
        raise fault(item, message, f"A range is start:step:stop, as in {start}:{stop}:{step}")
    return range(start, stop + 1, step)


def numbers(node: Node) -> list[tuple[int, Place]]:
    return [(value, place) for own, place in ranges(node) for value in own]


def pairs(node: Node) -> list[tuple[Node, Node]]:
    """A mapping, or a list of pairs for when keys repeat."""
    if not isinstance(node, Mapping):
        return [two(item, "a key and a value") for item in items(node)]
    found = list(entries(node, lambda text: text))
    seen = set()
    for key, _ in found:
        if key.text in seen:
            raise fault(key, f"the key {quoted(key.text)} is repeated.", rule=codes.bad_key)
        seen.add(key.text)
    return [*found]


def interval(node: Node) -> Interval:
    """One value, or a range in the notation of FRCS."""
    found = _INTERVAL.fullmatch(node.text.strip()) if isinstance(node, Scalar) else None
    if found is None and not (isinstance(node, Scalar) and node.text[:1] not in "[("):
        raise unexpected(node, "a value, or a range in quotes such as '[0 10)'")
    texts = found.group(2, 3) if found else [text_of(node)] * 2
    low, high = (_ENDLESS.get(text.upper()) or real(Scalar(node.place, text)) for text in texts)
    closed = (found[1] == "[", found[4] == "]") if found else (True, True)
    return Interval(low=low, high=high, low_included=closed[0], high_included=closed[1])


def entries(node: Mapping, same: Callable[[str], str]) -> Iterator[tuple[Scalar, Node]]:
    """A mapping's own entries, then those merged in with ``<<`` that it does not override."""
    merges, seen = [], set()
    for key, value in node.pairs:
        if not isinstance(key, Scalar):
            raise fault(key, "a key must be plain text.", "Put it in quotes.", codes.bad_key)
        if key.text == "<<" and not key.style:
            merges += items(value)
        else:
            seen.add(same(key.text))
            yield key, value
    for merge in merges:
        if not isinstance(merge, Mapping):
            raise unexpected(merge, "keys and values to merge")
        inherited = [entry for entry in entries(merge, same) if same(entry[0].text) not in seen]
        seen.update(same(key.text) for key, _ in inherited)
        yield from inherited


def named(node: Mapping, table: Keys) -> list[tuple[str, Scalar, Node]]:
    """Each of its `entries`, after the proper name of the key."""
    return [(table.name(key.text), key, value) for key, value in entries(node, table.name)]


def by_name(node: Mapping, table: Keys) -> dict[str, Node]:
    return {name: value for name, _, value in named(node, table)}
