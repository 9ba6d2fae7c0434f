"""XML elements that know their place, and which of their children nobody has asked for."""

import re
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from lxml import etree

from frcs import limits
from frcs.diagnostics import Place, Source
from frcs.formats import codes, importing
from frcs.formats.fred.common import NAMESPACE
from frcs.formats.importing import Broken
from frcs.formats.text import double_spaced, lookalike, single_spaced

_NAMESPACES = ("", NAMESPACE, f"http://{NAMESPACE}")


def parse(source: Source) -> "Element":
    """The root. Nothing outside the file is read, and no entity is expanded."""
    if declared := re.search(r"<!ENTITY", source.text):
        message = (
            "this file declares an entity, and entities are never resolved. Write out its text."
        )
        raise Broken(source.place(*declared.span()), message, codes.syntax_error)
    text = re.sub(r"\A\s*<\?xml[^>]*>", lambda m: re.sub(".", " ", m[0]), source.text)
    spaced = double_spaced(source)
    parser = etree.XMLParser(
        resolve_entities=False, no_network=True, remove_comments=True, remove_pis=True
    )
    try:
        root = etree.fromstring(text.encode(), parser)
    except etree.XMLSyntaxError as error:
        place = source.line_place(error.lineno or 1)
        cause = re.sub(r", line \d+, column \d+.*", "", str(error), flags=re.DOTALL).strip()
        if typographic := lookalike(source.lines[place.line - 1]):
            cause = f"this line has {typographic[0]}"
        elif not source.text.lstrip().startswith("<"):
            cause = "a title or other text stands above it"
        rule = codes.limit_exceeded if "depth" in cause else codes.syntax_error
        raise Broken(place, f"this is not well-formed XML: {cause}.", rule) from None
    for entity in root.iter(etree.Entity):
        raise Broken(_place(entity, source), "entities are never resolved.", codes.syntax_error)
    for node in root.iter() if spaced else ():
        node.text = node.text and single_spaced(node.text)
    return Element(root, source, 1)


def _place(node: Any, source: Source) -> Place:
    return source.line_place(node.sourceline or 1)


class Element:
    def __init__(self, node: etree._Element, source: Source, depth: int) -> None:
        self._node, self._source = node, source
        name = etree.QName(node)
        self.name = name.localname if (name.namespace or "") in _NAMESPACES else name.text
        if depth > limits.NESTING:
            raise Broken(
                self.place,
                f"nesting goes past the limit of {limits.NESTING} levels.",
                codes.limit_exceeded,
            )
        self._children: dict[str, list[Element]] = defaultdict(list)
        self.asked = False
        for child in (Element(child, source, depth + 1) for child in node):
            self._children[child.name].append(child)

    @property
    def place(self) -> Place:
        return _place(self._node, self._source)

    @property
    def text(self) -> str:
        return (self._node.text or "").strip()

    def all(self, name: str) -> list["Element"]:
        found = self._children.get(name, [])
        for child in found:
            child.asked = True
        return found

    def optional(self, name: str) -> "Element | None":
        found = self.all(name)
        if len(found) > 1:
            raise Broken(found[1].place, f"{name} is given twice.", codes.bad_key)
        return found[0] if found else None

    def one(self, name: str) -> "Element":
        return self.optional(name) or self.some(name)[0]

    def some(self, name: str) -> list["Element"]:
        if not (found := self.all(name)):
            raise Broken(self.place, f"{self.name} has no {name}.", codes.bad_key)
        return found

    def text_of(self, name: str) -> str:
        child = self.optional(name)
        return child.text if child else ""

    @property
    def attributes(self) -> dict[str, str]:
        return {str(name): str(text) for name, text in self._node.items()}

    def _value(self, attribute: str) -> str:
        """That of an attribute, or with no name the element's own text."""
        return self._node.get(attribute, "") if attribute else self.text

    def integer(self, attribute: str = "") -> int:
        return importing.integer(self._value(attribute), self.place, attribute or self.name)

    def real(self, attribute: str = "") -> float:
        return importing.real(self._value(attribute), self.place, attribute or self.name)

    def double(self, attribute: str = "") -> float:
        """Any value of XML Schema's type, which has three that are not finite."""
        text = self._value(attribute).strip()
        return float(text) if text in ("INF", "+INF", "-INF", "NaN") else self.real(attribute)

    def ends(self, kind: str) -> tuple[int, int]:
        return self.one(f"{kind}_Start").integer(), self.one(f"{kind}_End").integer()

    def unasked(self) -> Iterator["Element"]:
        for children in self._children.values():
            for child in children:
                yield from child.unasked() if child.asked else [child]

    def forget(self) -> None:
        """Be done with this element: nothing in it counts as unasked any more."""
        self._children.clear()
