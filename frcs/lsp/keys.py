"""Which key of a YAML layout the cursor is at. The text after the cursor need not be valid."""

import re
from contextlib import suppress

import yaml

from frcs.errors import UsageError
from frcs.formats.yaml import keys
from frcs.formats.yaml.nodes import LOADER
from frcs.model import Layout
from frcs.regulation.tables import BUILT_IN, table_of
from frcs.semantics.quantities import NONE, quantities

_CHOICES: dict[str, dict[str, str]] = {
    "boolean": dict.fromkeys(("yes", "no"), ""),
    "word_size": dict(keys.WORD_SIZES),
    "quantity": {name: q.unit for name, q in quantities().items()} | {NONE: "Infer none."},
    "time": dict.fromkeys(("word_offset", "equal_spaced", "not_specified"), ""),
    "synchro": dict.fromkeys(("teledyne", "fairchild"), ""),
    "regulation_name": dict.fromkeys(BUILT_IN, ""),
    "type": dict.fromkeys(("number", "string"), ""),
}
"""By the kind of a key, its values and what each means."""


def key_at(text: str, offset: int) -> tuple[str, keys.Key] | None:
    """The key that is written there, under its proper name."""
    start = offset - len(_typed(text, offset))
    if written := re.compile(r"(\w+) *:").match(text, start):
        table = _table(text[:start])
        name = table.name(written[1]) if table else ""
        return (name, table[name]) if table and name in table else None
    return None


def completions(text: str, offset: int, layout: Layout | None) -> dict[str, str]:
    """The keys, each with its colon, or the values that may stand there; and what each means."""
    start = offset - len(_typed(text, offset))
    line = text[text.rfind("\n", 0, start) + 1 : start]
    if given := re.search(r"\w+ *: +(\[[\w ,'\"]*)?$", line):
        found = key_at(text, start - len(given[0]))
        kind = found[1].kind if found else ""
        return _items(layout or Layout()) if kind == "item_numbers" else _CHOICES.get(kind, {})
    return {f"{name}: ": key.doc for name, key in (_table(text[:start]) or {}).items()}


def _items(layout: Layout) -> dict[str, str]:
    try:
        return {number: item.title for number, item in table_of(layout).items.items()}
    except UsageError:  # a finding says why
        return {}


def _typed(text: str, offset: int) -> str:
    return re.split(r"\W", text[max(offset - 80, 0) : offset])[-1]


def _table(before: str) -> keys.Keys | None:
    """The keys of the mapping in which a key would stand, if it were written after this text."""
    path = _path(before)
    table = None if path is None else keys.LAYOUT
    for name in path or ():
        if table is keys.PARAMETER and table.name(name) not in table:
            table = keys.PART  # the keys of a single part may stand in the parameter
        key = table.get(table.name(name)) if table else None
        table = keys.NESTED.get(key.kind) if key else None
    if table is keys.PARAMETER:
        return keys.Keys("", **{**keys.PART, **table})
    return table


def _path(before: str) -> list[str] | None:
    """The keys that lead there. None inside a comment, a text or a faulty document."""
    opened: list[list[str] | None] = []  # each mapping's keys and values so far; None for a list
    with suppress(yaml.YAMLError):
        for event in yaml.parse(f"{before}cursor: 0", Loader=LOADER):
            entries, value = opened[-1] if opened else None, getattr(event, "value", "")
            if value == "cursor" and entries is not None and len(entries) % 2 == 0:
                path = [own[-2] for own in opened[:-1] if own and len(own) > 1]
                return path if opened[0] is not None else ["parameters", *path]
            if isinstance(event, yaml.NodeEvent) and entries is not None:
                entries.append(value)
            if isinstance(event, yaml.CollectionStartEvent):
                opened.append([] if isinstance(event, yaml.MappingStartEvent) else None)
            elif isinstance(event, yaml.CollectionEndEvent):
                opened.pop()
    return None
