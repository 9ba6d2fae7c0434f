"""Small helpers for messages that read well."""

import re
from collections.abc import Iterable
from difflib import get_close_matches

_UNSAFE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def counted(count: int, noun: str, plural: str = "") -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def listed(items: Iterable[object], joint: str = "and", most: int = 8) -> str:
    """``a, b and c``, cut short after `most` items."""
    words = [str(item) for item in items]
    if len(words) > most:
        words[most - 1 :] = [f"{len(words) - most + 1:,} more"]
    return f"{', '.join(words[:-1])} {joint} {words[-1]}" if len(words) > 1 else "".join(words)


def number(value: float, digits: int = 6) -> str:
    """A number to `digits` significant figures; whole numbers in full."""
    if abs(value) < 1e15 and (abs(value) >= 10**digits or value == int(value)):
        return str(round(value))
    return f"{value:.{digits}g}"


def span(low: float, high: float, digits: int = 6) -> str:
    return number(low, digits) + f" to {number(high, digits)}" * (low != high)


def suggestion(word: str, choices: Iterable[str], most: int = 1) -> str:
    """A question that offers the nearest choices, or nothing if none is near."""
    by_case = {choice.casefold(): choice for choice in choices if choice}
    word = word[:100].casefold()
    near = get_close_matches(word, by_case, most) or [c for c in by_case if word in c][:most]
    return f"Did you mean {listed([quoted(by_case[c]) for c in near], 'or')}?" if near else ""


def quoted(text: str, most: int = 60) -> str:
    return f'"{text}"' if len(text) <= most else f'"{text[: most - 3]}..."'


def printable(text: str) -> str:
    """Text on one line, with the characters that could steer a terminal spelled out."""
    return _UNSAFE.sub(lambda match: match[0].encode("unicode_escape").decode(), text)


def markdown_text(text: str) -> str:
    """Text that stays text: no markup, no HTML, and no mention or issue link."""
    text = printable(text).replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    text = re.sub(r"[\\`*\[\]|~$]|(?<![^\W_])_|_(?![^\W_])", r"\\\g<0>", text)
    return re.sub(r"[@#](?=\w)|:(?=//)", r"\g<0>&#8203;", text)
