"""YAML text to a tree of untyped scalars with their places, within limits.

The tree is built from the parser's events, so that nesting and aliases are measured before they
cost anything, and so that no scalar is typed by YAML 1.1's guesses.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import yaml

from frcs import limits
from frcs.diagnostics import Diagnostic, Place, Source
from frcs.formats import codes
from frcs.formats.text import lookalike
from frcs.wording import quoted

LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_OTHER_BREAKS = "\x85\u2028\u2029"


@dataclass(slots=True)
class Scalar:
    place: Place
    text: str
    style: str = ""
    """Empty if plain; otherwise the quote or the block indicator."""
    size: int = 1


@dataclass(slots=True)
class Sequence:
    place: Place
    items: list["Node"]
    size: int = 1
    flow: bool = False
    aliases: dict[int, Place] = field(default_factory=dict)
    """Where each child that is an alias stands, by its index."""


@dataclass(slots=True)
class Mapping:
    place: Place
    pairs: list[tuple["Node", "Node"]]
    size: int = 1
    flow: bool = False
    aliases: dict[int, Place] = field(default_factory=dict)
    """Likewise, where keys and values count in turn."""


Node = Scalar | Sequence | Mapping


class Malformed(Exception):
    def __init__(self, diagnostic: Diagnostic) -> None:
        self.diagnostic = diagnostic


class UnknownAlias(Malformed):
    """An alias has no anchor before it."""


def positions(text: str) -> Callable[[Any], tuple[int, int]]:
    """From a mark of PyYAML's to the line and the column in a text, counted from 1.

    YAML 1.1 starts a line at three more characters than editors do.
    """
    if text.isascii() or not re.search(f"[{_OTHER_BREAKS}]", text):
        return lambda mark: (mark.line + 1, mark.column + 1)
    starts = [
        (number, column)
        for number, line in enumerate(f"{text}\n".split("\n"), 1)
        for column in (1, *(m.end() + 1 for m in re.finditer(f"[{_OTHER_BREAKS}]", line)))
    ]
    return lambda mark: (starts[mark.line][0], starts[mark.line][1] + mark.column)


def compose(source: Source, text: str | None = None) -> Node:
    """The tree of the one document in `source`, or in a `text` with the same lines."""
    text = source.text if text is None else text
    try:
        return _compose(source, text)
    except yaml.MarkedYAMLError as error:
        raise Malformed(_explain(source, text, error)) from None
    except yaml.reader.ReaderError:
        found = yaml.reader.Reader.NON_PRINTABLE.search(source.text)
        place = source.place(*found.span()) if found else source.place()
        message = "YAML cannot hold this control character."
        raise Malformed(codes.syntax_error.at(place, message, "Delete it.")) from None


def _compose(source: Source, text: str) -> Node:
    anchors: dict[str, Node] = {}
    open_nodes: list[tuple[Any, list[Node], dict[int, Place]]] = [(None, [], {})]
    aliased, position = 0, positions(text)
    events: Any = yaml.parse(text, Loader=LOADER)
    for event in events:
        kind = type(event)
        place = Place(source, *position(event.start_mark), *position(event.end_mark))
        node: Node
        if kind is yaml.ScalarEvent:
            node = Scalar(place, event.value, event.style or "")
        elif kind is yaml.SequenceStartEvent or kind is yaml.MappingStartEvent:
            open_nodes.append((event, [], {}))
            if len(open_nodes) > limits.NESTING:
                message = f"nesting goes past the limit of {limits.NESTING} levels."
                raise Malformed(codes.limit_exceeded.at(place, message))
            continue
        elif kind is yaml.SequenceEndEvent or kind is yaml.MappingEndEvent:
            event, children, aliases = open_nodes.pop()
            node = _collection(event, position(event.start_mark), children, aliases, place)
        elif kind is yaml.AliasEvent:
            if event.anchor not in anchors:
                message = f"the alias *{event.anchor} has no finished anchor before it."
                hint = "Quote text that starts with *."
                raise UnknownAlias(codes.syntax_error.at(place, message, hint))
            node, open_nodes[-1][2][len(open_nodes[-1][1])] = anchors[event.anchor], place
            if (aliased := aliased + node.size) > limits.ALIAS_NODES:
                message = f"aliases expand past the limit of {limits.ALIAS_NODES:,} values."
                raise Malformed(codes.limit_exceeded.at(place, message))
        else:
            continue
        if kind is not yaml.AliasEvent:
            if event.tag and not event.tag.removeprefix("tag:yaml.org,2002:").isalpha():
                message = f"the tag {quoted(event.tag)} has no meaning in a layout."
                hint = "Quote text that starts with !."
                raise Malformed(codes.syntax_error.at(place, message, hint))
            if event.anchor:
                anchors[event.anchor] = node
        open_nodes[-1][1].append(node)
    first, *others = open_nodes[0][1] or [Scalar(source.place(), "")]
    for other in others:
        if not isinstance(other, Scalar) or other.text:
            message = "a second YAML document starts here, and a file holds one layout."
            raise Malformed(
                codes.syntax_error.at(other.place, message, "Remove the --- before it.")
            )
    return first


def _collection(
    opening: Any,
    start: tuple[int, int],
    children: list[Node],
    aliases: dict[int, Place],
    closing: Place,
) -> Node:
    flow = bool(opening.flow_style)
    end = closing if flow or not children else aliases.get(len(children) - 1, children[-1].place)
    place = Place(end.source, *start, end.end_line, end.end_column)
    size = 1 + sum(child.size for child in children)
    if type(opening) is yaml.SequenceStartEvent:
        return Sequence(place, children, size, flow, aliases)
    return Mapping(
        place, list(zip(children[::2], children[1::2], strict=True)), size, flow, aliases
    )


_CAUSES = (
    ("quoted scalar", "this quoted text is not closed, or has a bad escape.", "Close the quote."),
    ("flow mapping", "this { is not closed, or a comma is missing inside it.", ""),
    ("flow sequence", "this [ is not closed, or a comma is missing inside it.", ""),
    ("simple key", "a colon and a space are missing after this key.", ""),
    (
        "mapping values",
        "a colon cannot stand here.",
        "Check the indentation; quote text with a colon.",
    ),
    (
        "cannot start any token",
        "a value cannot start with this character.",
        "Put the value in quotes.",
    ),
    ("directive", "a value cannot start with %.", "Put the value in quotes."),
    ("block", "this line does not fit the lines above it.", "Check its indentation and quotes."),
)
"""PyYAML tells its errors apart only by their words. Here are those, with a message and a hint."""


def _explain(source: Source, parsed: str, error: yaml.MarkedYAMLError) -> Diagnostic:
    said = f"{error.context} {error.problem}"
    cause = next((c for c in _CAUSES if c[0] in said), ("", "this is not valid YAML.", ""))
    opened = cause in _CAUSES[:4] and error.context_mark
    mark = opened or error.problem_mark
    line, column = positions(parsed)(mark) if mark else (1, 1)
    if line > len(source.lines):
        line, column = len(source.lines), 1
    place = Place(source, line, column, line, column + 1)
    _, message, hint = cause
    text = source.lines[line - 1]
    number, title = next(
        ((n, s) for n, s in enumerate(source.lines, 1) if s.strip() and s.lstrip()[0] != "#"),
        (1, ""),
    )
    if "\t" in text[: len(text) - len(text.lstrip())] or "tab character" in said:
        message, hint = "YAML does not allow a tab in indentation.", "Indent with spaces."
    elif typographic := lookalike(text):
        message, hint = f"this line is not valid YAML: it has {typographic[0]}.", typographic[1]
    elif glued := re.search(r"^[ -]*\w+:([^\S \t\n])", source.text, re.MULTILINE):
        place = source.place(*glued.span(1))  # the parser stumbles only on a later line
        message, hint = "a non-breaking space follows this colon.", "Type an ordinary space."
    elif ":" not in title and title.lstrip()[:1] not in "-[{%":
        place = source.line_place(number)
        message, hint = "a title or other text stands above the layout.", "Start it with a #."
    return codes.syntax_error.at(place, message, hint)
