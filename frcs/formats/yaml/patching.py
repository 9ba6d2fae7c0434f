"""Small changes to YAML text, each of which leaves every other character as it is."""

import re
from difflib import SequenceMatcher
from itertools import takewhile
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


def joined(text: str, edits: list[Edit]) -> Edit:
    """One edit with the effect of several."""
    start = min((edit.start for edit in edits), default=0)
    stop = max((edit.stop for edit in edits), default=0)
    return Edit(start, stop, applied(text[:stop], edits)[start:])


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
    return [rewritten(parent, index, new)]


def rewritten(parent: Mapping | Sequence, index: int, new: Any) -> Edit:
    """An entry's whole value, on one line."""
    node = child(parent, index)
    source, (start, stop) = node.place.source, span(written(parent, index))
    if not is_alias(parent, index) and (anchor := _ANCHOR.match(source.text, start)):
        start = min(anchor.end(), stop)
    is_block = not isinstance(node, Scalar) and not node.flow
    key_column = parent.pairs[index][0].place.column if isinstance(parent, Mapping) else 0
    if is_block and start - line_start(source, start) < key_column:
        return Edit(start, stop, f"  {inline(new)}")  # a list whose dashes stand under its key
    return Edit(start, stop, " " * (start == stop) + inline(new))


def _within(node: Node, old: Any, new: Any) -> list[Edit] | None:
    """Edits of single rows, if those can turn the old list or table into the new."""
    rows = _rows(node, old), _rows(node, new)
    if isinstance(node, Scalar) or not rows[0] or not rows[1]:
        return None
    before, after = ([name for name, _ in own] for own in rows)
    if len(before) != _length(node):
        return None
    if isinstance(node, Mapping) and before != [values.text_of(key) for key, _ in node.pairs]:
        return None
    edits = []
    for tag, i, i_stop, j, j_stop in SequenceMatcher(None, before, after, False).get_opcodes():
        gone, come = rows[0][i:i_stop], rows[1][j:j_stop]
        items = (
            dict(list(dict(new).items())[j:j_stop]) if isinstance(node, Mapping) else new[j:j_stop]
        )
        if tag == "equal" or (isinstance(node, Sequence) and len(gone) == len(come)):
            for index, ((_, a), (_, b)) in enumerate(zip(gone, come, strict=True), i):
                edits += replaced(node, index, a, b) if a != b else []
        elif isinstance(node, Mapping) and i == len(before):
            edits.append(added(node, items))
        elif edit := _spliced(node, i, i_stop, items):
            edits.append(edit)
        else:
            return None
    return edits


def _rows(node: Node, value: Any) -> list[tuple[str, Any]]:
    """The rows of a value in the form that the node has, each with a text to know it by."""
    if isinstance(node, Sequence):
        return [(inline(item), item) for item in value] if isinstance(value, list | tuple) else []
    is_points = isinstance(value, list) and all(isinstance(item, tuple) for item in value)
    pairs = dict(value).items() if is_points or isinstance(value, dict) else ()
    rows = [(key if isinstance(key, str) else scalar(key), item) for key, item in pairs]
    return rows if rows and len(rows) == len(value) else []


def _length(parent: Mapping | Sequence) -> int:
    return len(parent.pairs if isinstance(parent, Mapping) else parent.items)


def _spliced(block: Mapping | Sequence, start: int, stop: int, items: Any) -> Edit | None:
    """Some rows in place of others, which take their comments along."""
    source, indent = block.place.source, indent_of(block)
    if block.flow or source.lines[_first(block).line - 1][:indent].strip():
        return None
    bounds = row_bounds(block)
    text = "".join(f"{line}\n" for line in lines(items, "", indent))
    is_open = bounds[start] == len(source.text) and not source.text.endswith("\n")
    return Edit(bounds[start], bounds[stop], "\n" * is_open + text)


def _first(block: Mapping | Sequence) -> Place:
    """Where its first key or dash stands, which an anchor may precede."""
    if isinstance(block, Mapping):
        return block.pairs[0][0].place
    source = block.place.source
    found = _ANCHOR.match(source.text, span(block.place)[0])
    return source.place(found.end() if found else 0)


def indent_of(block: Mapping | Sequence) -> int:
    return _first(block).column - 1


def row_bounds(block: Mapping | Sequence) -> list[int]:
    """The offsets between the rows of a block, from before the first to after the last.

    A row has the comments above it, and those below it that are indented further than it is.
    """
    source, indent, first = block.place.source, indent_of(block), _first(block).line - 1
    above = list(takewhile(lambda line: line.lstrip()[:1] == "#", reversed(source.lines[:first])))
    is_file_header = len(above) == first
    bounds = [source.line_starts[first if is_file_header else first - len(above)]]
    below = re.compile(rf"(?: {{{indent + 1},}}#.*(?:\n|\Z))*")
    for index in range(_length(block)):
        stop = line_stop(source, span(written(block, index))[1])
        bounds.append(found.end() if (found := below.match(source.text, stop)) else stop)
    return bounds


def added(mapping: Mapping, items: dict[Any, Any], after: int = -1) -> Edit:
    """New entries, after one of the old ones."""
    if not mapping.pairs:
        return Edit(*span(mapping.place), inline(items))
    stop = span(written(mapping, after % len(mapping.pairs)))[1]
    if mapping.flow:
        return Edit(stop, stop, f", {inline(items)[1:-1]}")
    return _rows_at(line_stop(mapping.place.source, stop), mapping, items)


def appended(listing: Sequence, items: list[Any]) -> Edit:
    """New items, at the end of a list that has some."""
    stop = span(written(listing, len(listing.items) - 1))[1]
    if listing.flow:
        return Edit(stop, stop, f", {inline(items)[1:-1]}")
    return _rows_at(row_bounds(listing)[-1], listing, items)


def _rows_at(offset: int, block: Mapping | Sequence, items: Any) -> Edit:
    """New rows of a block, at the start of a line or at the end of the text."""
    lead = "" if block.place.source.text[:offset].endswith("\n") else "\n"
    rows = "".join(f"{line}\n" for line in lines(items, "", indent_of(block)))
    return Edit(offset, offset, lead + rows)


def added_before(mapping: Mapping, items: dict[Any, Any], index: int) -> Edit:
    if index:
        return added(mapping, items, index - 1)
    start, indent = span(mapping.pairs[0][0].place)[0], indent_of(mapping)
    block = "\n".join([*lines(items, "", indent), " " * indent]).lstrip()
    return Edit(start, start, f"{inline(items)[1:-1]}, " if mapping.flow else block)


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


def removed_with_comments(mapping: Mapping, index: int) -> Edit:
    """Those of an entry that has lines of its own would otherwise describe the next."""
    if mapping.flow or not index:
        return _spliced(mapping, index, index + 1, {}) or removed(mapping, index)
    bounds = row_bounds(mapping)
    return Edit(bounds[index], bounds[index + 1], "")


def has_merge(mapping: Mapping) -> bool:
    return any(values.text_of(key) == "<<" for key, _ in mapping.pairs)
