"""Mappings to named fields, with every fault reported and reading carried on."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import TypeVar

from frcs.diagnostics import Diagnostic, Fix, Place, Related, Severity, Source
from frcs.formats import codes
from frcs.formats.text import double_spaced, lookalike, single_spaced
from frcs.formats.yaml.emitter import scalar
from frcs.formats.yaml.keys import PARAMETER, PART, RECORD, Keys, normal
from frcs.formats.yaml.nodes import Malformed, Mapping, Node, Scalar, Sequence
from frcs.formats.yaml.patching import has_merge, removed
from frcs.formats.yaml.values import entries, fault, is_empty, is_tilde, items, text_of, unexpected
from frcs.wording import listed, quoted, suggestion

T = TypeVar("T")
D = TypeVar("D")

_CUT = re.compile(r" +# ?\d.*| #\S.*")
"""A comment that starts as a number does, or is written with no room around it."""
_NEEDED = ("name", "part")
"""A parameter cannot do without these keys, so ``~`` is a value of theirs: a part that is none."""


class Report:
    """Gathers the faults of one file, so that one run shows them all."""

    def __init__(self, source: Source) -> None:
        self.diagnostics: list[Diagnostic] = []
        self.errors = self.missing_keys = 0
        self.parameter: str | None = None
        self.in_variant = False
        """Whether a key that is ``~`` counts as absent, as it does below a variant's top level."""
        self.inherited: Place | None = None
        """The place that stands for the base, in the parameter that is being overridden."""
        self.double_spaced = double_spaced(source)

    def add(self, found: Diagnostic) -> None:
        self.errors += found.severity is Severity.ERROR
        if self.parameter and not found.parameter:
            message = f"{self.parameter[:100]}: {found.message}"
            found = replace(found, message=message, parameter=self.parameter)
        self.diagnostics.append(found)

    @contextmanager
    def faults(self) -> Iterator[None]:
        """Report a fault in the block, and go on after it."""
        try:
            yield
        except Malformed as error:
            self.add(error.diagnostic)

    def text(self, node: Node) -> str:
        if not isinstance(node, Scalar):
            raise fault(node, "expected text.", "Put it in quotes if it starts with [ or {.")
        if node.style in ("|", ">"):
            return (
                single_spaced(node.text).removeprefix("\n") if self.double_spaced else node.text
            ).rstrip(" \t")
        suspect = node.text[:1] + "".join(c for c in node.text if c.isspace())
        if not node.style and not node.text.isascii() and (typographic := lookalike(suspect)):
            message = f"this text has {typographic[0]}, which stay part of it."
            hint = f"{typographic[1]} To keep it as it is, put it in straight quotes."
            self.add(codes.assumption.at(node.place, message, hint))
        self._check_comment(node)
        return node.text

    def _check_comment(self, node: Scalar) -> None:
        place = node.place
        rest = place.source.lines[place.end_line - 1 : place.end_line]
        if cut := not node.style and rest and _CUT.match(rest[0], place.end_column - 1):
            whole = f"{node.text}{cut[0].rstrip()}".strip()
            message = f"# starts a comment, so this is read as {quoted(node.text)}."
            hint = f"If the rest belongs to it, write {scalar(whole)}"
            rest_of_line = place._replace(end_line=place.line, end_column=cut.end() + 1)
            is_number = bool(node.text) and re.match(r" #\d", cut[0]) is not None
            fix = Fix.at(rest_of_line, " " * (not node.text) + scalar(whole), safe=is_number)
            has_anchor_or_tag = rest[0][place.column - 1 :].startswith(("&", "!"))
            fixes = (fix,) if place.line == place.end_line and not has_anchor_or_tag else ()
            self.add(codes.cut_by_comment.at(place, message, hint, fixes=fixes))

    def optional_text(self, node: Node) -> str:
        text = self.text(node)
        return "" if is_empty(node) else text

    def doubt(self, place: Place, message: str, hint: str, *fixes: Fix) -> None:
        """Warn of a spelling that could mean two things."""
        self.add(codes.two_meanings.at(place, message, hint, fixes=fixes))

    def idle(self, fields: "Fields", name: str, message: str) -> None:
        """Warn of a key that has no effect, and offer to remove it."""
        node, fixes = fields.node, []
        if isinstance(node, Mapping) and fields.is_as_written:
            own = (i for i, (key, _) in enumerate(node.pairs) if key is fields.keys[name])
            fixes = [Fix("Remove it", *removed(node, i), safe=True) for i in own]
        self.add(codes.idle_key.at(fields.place(name), message, "Remove it.", fixes=(*fixes,)))

    def fields(self, node: Node, keys: Keys) -> "Fields":
        if not isinstance(node, Mapping):
            raise unexpected(node, f"the keys of {keys.noun}")
        found, before = Fields(self, node), self.errors
        found.is_as_written = node.size > 1
        node = with_bare_lists(node, keys)
        for key, value in entries(node, keys.name):
            name = keys.names.get(normal(key.text))
            if name is None:
                self.add(_unknown_key(key, value, keys))
            elif name in found.nodes:
                message = f"the key {quoted(name)} is repeated."
                related = Related(found.nodes[name].place, "first given here")
                self.add(codes.bad_key.at(key.place, message, "Keep one.", related=related))
            elif is_empty(value) and has_merge(node):
                found.dropped.append(name)  # it overrides what was merged in
            elif self.in_variant and is_tilde(value) and keys is not RECORD and name not in _NEEDED:
                found.dropped.append(name)
            else:
                found.nodes[name], found.keys[name] = value, key
        known = len(found.nodes) + len(found.dropped)
        found.misspelled = known < len(node.pairs) and self.errors > before
        return found


def with_bare_lists(node: Mapping, keys: Keys) -> Mapping:
    """In ``{word: 3, 35, 67}``, YAML takes the later numbers for keys. They can only be words."""
    pairs: list[tuple[Node, Node]] = []
    for key, value in node.pairs:
        before = keys.name(text_of(pairs[-1][0])) if pairs else ""
        is_bare_number = text_of(key).isdigit() and is_empty(value)
        if is_bare_number and before in keys and before in ("word", "subframe", "frame", "cycle"):
            pairs[-1] = pairs[-1][0], Sequence(pairs[-1][1].place, [*items(pairs[-1][1]), key])
        else:
            pairs.append((key, value))
    return node if len(pairs) == len(node.pairs) else Mapping(node.place, pairs)


def _unknown_key(key: Scalar, value: Node, keys: Keys) -> Diagnostic:
    if key.text[:1].isdigit() and is_empty(value):
        message = "this comma seems to be a decimal comma, or to make a list without brackets."
        return codes.bad_value.at(key.place, message, "Write a point, or put a list in [ ].")
    message, hint = f"{quoted(key.text)} is not a key of {keys.noun}.", suggestion(key.text, keys)
    if typographic := lookalike(key.text):
        message, hint = f"{message[:-1]}: it has {typographic[0]}.", typographic[1]
    elif ":" in key.text:
        hint = "Put a space after the colon."
    elif normal(key.text) in keys.hints:
        hint = keys.hints[normal(key.text)]
    elif normal(key.text) in PART.names and "name" in keys:
        hint = "It belongs inside part."
    elif normal(key.text) in PART.names and "word" in keys and keys is not PART:
        hint = "It belongs to the whole part."
    elif normal(key.text) in PARAMETER.names and keys is PART:
        hint = "It belongs beside part, and not inside it."
    elif "name" in keys and isinstance(value, Mapping) and not hint:
        hint = f"Parameters are a list. Start each as in - name: {scalar(key.text)}"
    elif hint:
        message, hint = f"{message} {hint}", ""
    return codes.bad_key.at(key.place, message, hint or f"The keys are {listed(keys, most=40)}.")


class Fields:
    """The entries of one mapping, under their proper names."""

    def __init__(self, report: Report, node: Node) -> None:
        self.report, self.node = report, node
        self.nodes: dict[str, Node] = {}
        self.keys: dict[str, Scalar] = {}
        """As they were spelled."""
        self.dropped: list[str] = []
        """The keys that are given as ``~``, where that counts as absent."""
        self.misspelled = False
        self.is_as_written = False
        """False for a mapping that was put together from others."""

    def __contains__(self, name: str) -> bool:
        return name in self.nodes

    def each(self, name: str, read: Callable[[Node], list[T]]) -> list[T]:
        """A list; empty if the key is absent or faulty."""
        return self.get(name, read, None) or []

    def get(self, name: str, read: Callable[[Node], T], default: D) -> T | D:
        """A value; `default` if the key is absent, or faulty and so reported."""
        if name in self.nodes:
            try:
                return read(self.nodes[name])
            except Malformed as error:
                self.report.add(error.diagnostic)
        return default

    def place(self, *names: str) -> Place:
        return next((self.nodes[name].place for name in names if name in self), self.node.place)

    def require(self, name: str) -> bool:
        """Whether a key is there. Its absence is a fault, unless a misspelled key explains it."""
        if name not in self and not self.misspelled:
            self.report.missing_keys += 1
            place = self.node.place.source.line_place(self.node.place.line)
            self.report.add(codes.bad_key.at(place, f"the key {quoted(name)} is missing."))
        return name in self

    def exclusive(self, name: str, *others: str) -> None:
        if name in self and (other := next((o for o in others if o in self), None)):
            message = f"{name} and {other} cannot both be given."
            place = self.place(name if self.place(name) is self.report.inherited else other)
            self.report.add(codes.bad_key.at(place, message, "Keep one."))
