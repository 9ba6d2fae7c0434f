"""Elements to write, and text cut to what the schema takes."""

import re
from datetime import datetime
from fractions import Fraction

from lxml import etree

from frcs.formats.fred.common import NAMESPACE, NO_DATE, OWN_NAMESPACE
from frcs.formats.losses import Losses
from frcs.model import Layout, Parameter
from frcs.wording import quoted

Node = etree._Element  # noqa: SLF001  (lxml's public name for the class)

_NOT_XML = re.compile("[^\t\n\r -\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")


def add(parent: Node, name: str, value: object = None, **attributes: object) -> Node:
    node = etree.SubElement(
        parent, f"{{{NAMESPACE}}}{name}", {k: _spell(v) for k, v in attributes.items()}
    )
    node.text = None if value is None else _spell(value)
    return node


def add_own(parent: Node, tag: str, text: str = "", **attributes: str) -> None:
    """An element of our own namespace, unless it would be empty."""
    if text or attributes:
        safe = {name: _NOT_XML.sub(" ", value) for name, value in attributes.items()}
        node = etree.SubElement(parent, tag, safe, nsmap={"frcs": OWN_NAMESPACE})
        node.text = _NOT_XML.sub(" ", text) or None


def _spell(value: object) -> str:
    return (
        repr(value).removesuffix(".0").replace("inf", "INF")
        if isinstance(value, float)
        else str(value)
    )


def add_ends(parent: Node, name: str, kind: str, ends: tuple[float, float]) -> None:
    node = add(parent, name)
    add(node, f"{kind}_Start", ends[0])
    add(node, f"{kind}_End", ends[1])


def add_list(parent: Node, name: str, item: str, values: list[int]) -> None:
    node = add(parent, name)
    for value in values:
        add(node, item, value)


def add_fraction(parent: Node, name: str, value: Fraction) -> None:
    node = add(parent, name)
    add(node, "Numerator", value.numerator)
    add(node, "Denominator", value.denominator)


class Texts:
    def __init__(self, losses: Losses) -> None:
        self.losses, self.layout = losses, losses.layout

    def fitted(self, owner: Layout | Parameter, field: str, text: str, most: int) -> str:
        fitted = _NOT_XML.sub(" ", text)[:most]
        if fitted != text:
            path = ("header", field) if owner is self.layout else (field,)
            how = (
                f"is cut to {most} characters"
                if len(text) > most
                else "loses its control characters"
            )
            self.losses.changed(owner, path, f"{field.replace('_', ' ')} {quoted(text)} {how}")
        return fitted

    def text(self, node: Node, name: str, owner: Parameter, field: str, most: int) -> None:
        if text := getattr(owner, field):
            add(node, name, self.fitted(owner, field, text, most))

    def date(self, owner: Layout | Parameter, text: str) -> str:
        """Only a date that starts with its year is certain: 01/02/98 could be either month."""
        try:
            date = (
                datetime.fromisoformat(text.replace("/", "-"))
                if re.match(r"\d{4}[-/]\d\d", text)
                else datetime.strptime(text, "%d%b%y")
            )
            return date.isoformat()
        except ValueError:
            if text:
                path = ("header", "modified") if owner is self.layout else ("modified",)
                self.losses.dropped(
                    owner, path, f"the modification date {quoted(text)}, which is not in ISO form"
                )
            return NO_DATE
