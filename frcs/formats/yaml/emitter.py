"""Plain data to YAML in the manner of the paper's listing: blocks outside, one line inside.

PyYAML's emitter cannot mix the two styles by width, nor write ``yes`` and ``0x247``.
"""

import re
from collections.abc import Iterator
from typing import Any

Items = dict[str, Any]

WIDTH = 100

_PLAIN = re.compile(r"[A-Za-z_°][\w°/.()+%&'<>=* -]*(?<! )")
_RESERVED = {"y", "n", "yes", "no", "on", "off", "true", "false", "null"}


class Verbatim(str):
    """Written as it is."""


class Line(dict[Any, Any]):
    """A mapping that stays on one line, however long."""


class Stacked(dict[Any, Any]):
    """A mapping with a line for each key, however short."""


class Rows(list[Any]):
    """A list with a line for each entry, however short."""


def scalar(value: Any) -> str:
    if isinstance(value, Verbatim):
        return value
    if value is None:
        return "~"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int):
        return str(value)
    if isinstance(value, float):
        mantissa, e, exponent = repr(value).partition("e")
        if e:  # YAML 1.1 takes a number with an exponent for text unless it has a point
            return f"{mantissa if '.' in mantissa else mantissa + '.0'}e{exponent}"
        return mantissa.removesuffix(".0")
    if _PLAIN.fullmatch(value) and value.lower() not in _RESERVED and value.isprintable():
        return str(value)
    if value.isprintable():
        return "'{}'".format(value.replace("'", "''"))
    escaped = (c if c.isprintable() and c != "\\" else ascii(c)[1:-1] for c in value)
    return '"{}"'.format("".join(escaped).replace('"', '\\"'))


def inline(value: Any) -> str:
    """On one line."""
    if isinstance(value, dict):
        return "{" + ", ".join(f"{scalar(k)}: {inline(v)}" for k, v in value.items()) + "}"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(inline, value)) + "]"
    return scalar(value)


def lines(value: Any, lead: str = "", indent: int = 0) -> Iterator[str]:
    """The lines of a value. `lead` is what stands before it: nothing, a key or a dash."""
    pad = " " * indent
    if isinstance(value, str) and _suits_block(value):
        yield f"{lead} |-"
        yield from (f"{pad}{line}" if line else "" for line in value.split("\n"))
    elif lead and _fits(value, lead):
        yield f"{lead} {inline(value)}"
    else:
        if isinstance(value, dict):
            entries = [(f"{pad}{scalar(key)}:", child) for key, child in value.items()]
        else:
            entries = [(f"{pad}-", child) for child in value]
        if lead.endswith("-"):
            entries[0] = (f"{lead} {entries[0][0].lstrip()}", entries[0][1])
        elif lead:
            yield lead
        for child_lead, child in entries:
            yield from lines(child, child_lead, indent + 2)


def _fits(value: Any, lead: str) -> bool:
    if not isinstance(value, dict | list) or isinstance(value, Line) or not value:
        return True
    children = list(value.values() if isinstance(value, dict) else value)
    if any(isinstance(item, Stacked | Rows) and item for item in (value, *children)):
        return False
    numbers = all(isinstance(child, int | float) for child in children)
    return (numbers and isinstance(value, list)) or len(lead) + len(inline(value)) < WIDTH


def _suits_block(text: str) -> bool:
    rows = text.split("\n")
    plain_ends = all(row and row == row.strip() for row in (rows[0], rows[-1]))
    return len(rows) > 1 and plain_ends and all(r.isprintable() and r == r.rstrip() for r in rows)
