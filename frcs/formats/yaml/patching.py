"""Small changes to YAML text, each of which leaves every other character as it is."""

import re
from typing import Any, NamedTuple

from frcs.diagnostics import Place, Source
from frcs.formats.yaml import keys, values
from frcs.formats.yaml.emitter import inline, lines, scalar
from frcs.formats.yaml.nodes import Mapping, Node, Scalar, Sequence

_ANCHOR = re.compile(r"(?:[&!]\S+\s+)*")


class Edit(NamedTuple):
    start: int
    stop: int
    text: str


def applied(text: str, edits: list[Edit]) -> str:
    """Of edits that overlap, the first is made."""
    pieces, done = [], 0
    for start, stop, new in sorted(edits, key=lambda edit: edit[:2]):
        if start >= done:
            pieces += [text[done:start], new]
            done = stop
    return "".join([*pieces, text[done:]])


def span(place: Place) -> tuple[int, int]:
    """The offsets of a place, without the line ends that a block of text takes along."""
    source = place.source
    start = source.offset(place.line, place.column)
    stop = source.offset(place.end_line, place.end_column)
    return start, start + len(source.text[start:stop].rstrip())


def line_start(source: Source, offset: int) -> int:
    return source.text.rfind("\n", 0, offset) + 1


def line_stop(source: Source, offset: int) -> int:
    """After the line end."""
    return source.text.find("\n", offset) + 1 or len(source.text)


def child(parent: Mapping | Sequence, index: int) -> Node:
    """An entry's value."""
    return parent.pairs[index][1] if isinstance(parent, Mapping) else parent.items[index]


def _alias(parent: Mapping | Sequence, index: int) -> Place | None:
    return parent.aliases.get(2 * index + 1 if isinstance(parent, Mapping) else index)


def written(parent: Mapping | Sequence, index: int) -> Place:
    """Where an entry's value stands. For an alias that is not where its node does."""
    return _alias(parent, index) or child(parent, index).place


def is_alias(parent: Mapping | Sequence, index: int) -> bool:
    return _alias(parent, index) is not None


def find(mapping: Mapping, table: keys.Keys, name: str) -> int | None:
    """Which of a mapping's own entries has a key, however that is spelled."""
    names = [table.name(values.text_of(key)) for key, _ in mapping.pairs]
    return names.index(name) if name in names else None


def replaced(parent: Mapping | Sequence, index: int, old: Any, new: Any) -> list[Edit]:
    """Give an entry another value. In a list or a table, only the items that differ are touched."""
    node = child(parent, index)
    if not is_alias(parent, index) and (inner := _within(node, old, new)) is not None:
        return inner
    source, (start, stop) = node.place.source, span(written(parent, index))
    if not is_alias(parent, index) and (anchor := _ANCHOR.match(source.text, start)):
        start = min(anchor.end(), stop)
    is_block = not isinstance(node, Scalar) and not node.flow
    key_column = parent.pairs[index][0].place.column if isinstance(parent, Mapping) else 0
    if is_block and start - line_start(source, start) < key_column:
        return [Edit(start, stop, f"  {inline(new)}")]  # a list whose dashes stand under its key
    return [Edit(start, stop, " " * (start == stop) + inline(new))]


def _within(node: Node, old: Any, new: Any) -> list[Edit] | None:
    """The edits of single items, if those can turn the old list or mapping into the new."""
    if isinstance(node, Mapping) and isinstance(old, dict) and isinstance(new, dict):
        spelled = [values.text_of(key) for key, _ in node.pairs]
        if spelled != [key if isinstance(key, str) else scalar(key) for key in old]:
            return None
        if list(old) == list(new):
            return _item_edits(node, list(old.values()), list(new.values()))
        if list(new.items())[: len(old)] == list(old.items()):
            return [added(node, dict(list(new.items())[len(old) :]))]
    are_lists = isinstance(old, list | tuple) and isinstance(new, list | tuple)
    if isinstance(node, Sequence) and are_lists and 0 < len(old) == len(new) == len(node.items):
        return _item_edits(node, old, new)
    return None


def _item_edits(node: Mapping | Sequence, old: Any, new: Any) -> list[Edit]:
    pairs = enumerate(zip(old, new, strict=True))
    return [edit for i, (a, b) in pairs if a != b for edit in replaced(node, i, a, b)]


def added(mapping: Mapping, items: dict[Any, Any], after: int = -1) -> Edit:
    """New entries, after one of the old ones."""
    source = mapping.place.source
    if not mapping.pairs:
        return Edit(*span(mapping.place), inline(items))
    stop = span(written(mapping, after % len(mapping.pairs)))[1]
    if mapping.flow:
        return Edit(stop, stop, f", {inline(items)[1:-1]}")
    stop, indent = line_stop(source, stop), mapping.pairs[0][0].place.column - 1
    lead = "" if source.text[:stop].endswith("\n") else "\n"
    return Edit(stop, stop, lead + "".join(f"{line}\n" for line in lines(items, "", indent)))


def removed(mapping: Mapping, index: int) -> Edit:
    """An entry goes, with its comma or its line. A comment on that line stays."""
    source, start = mapping.place.source, span(mapping.pairs[index][0].place)[0]
    stop = span(written(mapping, index))[1]
    if mapping.flow and index:
        return Edit(span(written(mapping, index - 1))[1], stop, "")
    own_line = not mapping.flow and not source.text[line_start(source, start) : start].strip()
    if not own_line and index + 1 < len(mapping.pairs):
        return Edit(start, span(mapping.pairs[index + 1][0].place)[0], "")
    if own_line and not (rest := source.text[stop : line_stop(source, stop)]).strip():
        return Edit(line_start(source, start), stop + len(rest), "")
    return Edit(start, stop + len(re.match(" *", source.text[stop:])[0]), "")  # type: ignore[index]


def has_merge(mapping: Mapping) -> bool:
    return any(values.text_of(key) == "<<" for key, _ in mapping.pairs)


def spelled(mapping: Mapping, table: keys.Keys) -> set[str]:
    """The keys that a mapping has, its own and those merged in."""
    return {table.name(key.text) for key, _ in values.entries(mapping, table.name)}
