"""Mappings to named fields, with every fault reported and reading carried on."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeVar

from frcs.diagnostics import CATALOGUE, Diagnostic, Place, Related, Severity, Source
from frcs.formats import codes
from frcs.formats.text import double_spaced, lookalike, single_spaced
from frcs.formats.yaml.keys import PART, Keys, normal
from frcs.formats.yaml.nodes import Malformed, Mapping, Node, Scalar
from frcs.formats.yaml.values import entries, fault, is_empty, unexpected
from frcs.wording import listed, quoted, suggestion

T = TypeVar("T")
D = TypeVar("D")


class Report:
    """Gathers the faults of one file, so that one run shows them all."""

    def __init__(self, source: Source) -> None:
        self.diagnostics: list[Diagnostic] = []
        self.errors = 0
        self.parameter: str | None = None
        self.double_spaced = double_spaced(source)

    def add(self, found: Diagnostic) -> None:
        self.errors += found.severity is Severity.ERROR
        if self.parameter and not found.parameter:
            rule = CATALOGUE[found.code]
            found = rule.at(found.place, found.message, found.hint, parameter=self.parameter)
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
        return node.text

    def optional_text(self, node: Node) -> str:
        return "" if is_empty(node) else self.text(node)

    def fields(self, node: Node, keys: Keys) -> "Fields":
        if not isinstance(node, Mapping):
            raise unexpected(node, f"the keys of {keys.noun}")
        found = Fields(self, node)
        for key, value in entries(node, lambda text: keys.names.get(normal(text), text)):
            name = keys.names.get(normal(key.text))
            if name is None:
                self.add(_unknown_key(key, value, keys))
            elif name in found.nodes:
                message = f"the key {quoted(name)} is repeated."
                related = Related(found.nodes[name].place, "first given here")
                self.add(codes.bad_key.at(key.place, message, "Keep one.", related=related))
            else:
                found.nodes[name] = value
        found.misspelled = len(found.nodes) < len(node.pairs) and self.errors > 0
        return found


def _unknown_key(key: Scalar, value: Node, keys: Keys) -> Diagnostic:
    if key.text[:1].isdigit() and is_empty(value):
        message = "this comma seems to be a decimal comma, or to make a list without brackets."
        return codes.bad_value.at(key.place, message, "Write a point, or put a list in [ ].")
    message, hint = f"{quoted(key.text)} is not a key of {keys.noun}.", suggestion(key.text, keys)
    if typographic := lookalike(key.text):
        message, hint = f"{message[:-1]}: it has {typographic[0]}.", typographic[1]
    elif ":" in key.text:
        hint = "Put a space after the colon."
    elif hint:
        message, hint = f"{message} {hint}", ""
    elif normal(key.text) in PART.names and "part" in keys:
        hint = "It belongs inside part."
    return codes.bad_key.at(key.place, message, hint or f"The keys are {listed(keys, most=40)}.")


class Fields:
    """The entries of one mapping, under their proper names."""

    def __init__(self, report: Report, node: Node) -> None:
        self.report, self.node = report, node
        self.nodes: dict[str, Node] = {}
        self.misspelled = False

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
            place = self.node.place.source.line_place(self.node.place.line)
            self.report.add(codes.bad_key.at(place, f"the key {quoted(name)} is missing."))
        return name in self

    def exclusive(self, name: str, *others: str) -> None:
        if name in self and (other := next((o for o in others if o in self), None)):
            message = f"{name} and {other} cannot both be given."
            self.report.add(codes.bad_key.at(self.place(other), message, "Keep one."))
