"""The tidy form of a YAML layout, for `frcs fmt` and editors.

Indents are two spaces, one space follows a colon or a comma, and keys have their proper names.
Comments, order, anchors, quotes and the spelling of values stay as they are.
"""

import re

import yaml

from frcs import formats
from frcs.diagnostics import Source, errors
from frcs.formats.yaml import keys
from frcs.formats.yaml.comments import comments_in, tokens
from frcs.formats.yaml.nodes import Mapping, Node, Scalar, Sequence, compose
from frcs.formats.yaml.patching import Edit, applied, line_start, span
from frcs.model import Layout

_TIGHT_AFTER = (yaml.FlowMappingStartToken, yaml.FlowSequenceStartToken)
_TIGHT_BEFORE = (
    yaml.FlowMappingEndToken,
    yaml.FlowSequenceEndToken,
    yaml.FlowEntryToken,
    yaml.ValueToken,
)


def tidied(layout: Layout) -> str | None:
    """None if that would change what the file means."""
    source = layout.reading.yaml[0]
    for step in (_keys, _spaces, _indents):
        source = Source(source.path, applied(source.text, step(source)), source.newline)
    again = formats.read_source(source := Source(source.path, source.ended, source.newline), "yaml")
    same = again == layout and not errors(again.reading.diagnostics)
    return source.text.replace("\n", source.newline) if same else None


def _keys(source: Source) -> list[Edit]:
    edits: list[Edit] = []

    def walk(node: Node, table: keys.Keys) -> None:
        for item in node.items if isinstance(node, Sequence) else ():
            walk(item, table)
        for key, value in node.pairs if isinstance(node, Mapping) else ():
            if not isinstance(key, Scalar):
                continue
            own = (
                keys.PART
                if table is keys.PARAMETER and table.name(key.text) not in table
                else table
            )
            if (name := own.name(key.text)) in own:
                # Under their proper names, these two would lose or gain a warning.
                if name != key.text and keys.normal(key.text) not in ("mask", "offset"):
                    edits.append(Edit(*span(key.place), name))
                if inner := keys.NESTED.get(own[name].kind):
                    walk(value, inner)

    root = compose(source)
    walk(root, keys.PARAMETER if isinstance(root, Sequence) else keys.LAYOUT)
    return edits


def _spaces(source: Source) -> list[Edit]:
    edits, last, done = [], None, 0
    for token, start, stop in tokens(source):
        if start == stop and not isinstance(token, yaml.StreamEndToken):
            continue
        gap = source.text[done:start]
        if "\n" in gap or last is None or isinstance(token, yaml.StreamEndToken):
            new = re.sub(r"\n{3,}", "\n\n", re.sub(r"[ \t]+(?=\n)", "", gap))
            new = re.sub(r"\n+\Z", "\n", new.rstrip(" ")) if start == stop else new
        elif source.text[done - 1] == "\n":  # a block of text takes its line end along
            new = gap
        else:
            empty_value = isinstance(last, yaml.ValueToken | yaml.AliasToken) and isinstance(
                token, _TIGHT_BEFORE
            )
            tight = isinstance(last, _TIGHT_AFTER) or isinstance(token, _TIGHT_BEFORE)
            new = gap[:1] if empty_value else "" if tight else " "
        edits.append(Edit(done, start, new))
        last, done = token, stop
    return edits


def _indents(source: Source) -> list[Edit]:
    """A line that starts with a key or a dash is moved, and takes the lines below it along."""
    shifts: dict[int, int] = {}
    levels: list[type] = []  # BlockEntryToken stands for a list whose dashes are under its key
    flows = 0
    for token, start, _ in tokens(source):
        kind = type(token)
        flows += (kind in _TIGHT_AFTER) - (kind in _TIGHT_BEFORE[:2])
        if (
            not flows
            and kind in (yaml.KeyToken, yaml.BlockEndToken)
            and levels[-1] is yaml.BlockEntryToken
        ):
            levels.pop()
        if kind in (yaml.BlockMappingStartToken, yaml.BlockSequenceStartToken) or (
            kind is yaml.BlockEntryToken and levels[-1] is yaml.BlockMappingStartToken
        ):
            levels.append(kind)
        elif kind is yaml.BlockEndToken:
            levels.pop()
        first = line_start(source, start)
        if (
            kind in (yaml.KeyToken, yaml.BlockEntryToken)
            and not flows
            and not source.text[first:start].strip()
        ):
            shifts.setdefault(first, 2 * (len(levels) - 1) - (start - first))
    comments = {line_start(source, at) for at, _ in comments_in(source)}
    edits, shift, above = [], 0, list[tuple[int, int]]()
    for start, line in zip(source.line_starts, source.lines, strict=True):
        indent = len(line) - len(line.lstrip(" "))
        if start in comments and line[indent] == "#":
            above.append((start, indent))
        elif line.strip():
            shift = shifts.get(start, shift)
            moved = [(start, indent), *(comment for comment in above if comment[1] == indent)]
            edits += [Edit(at, at + old, " " * (old + shift)) for at, old in moved]
            above = []
    return edits
