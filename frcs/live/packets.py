"""The datagrams of Ma et al.: ``R&B6556&20170613142130123&`` and then XML documents end to end."""

import re
from collections.abc import Mapping
from datetime import UTC, datetime, timedelta
from typing import Any, NamedTuple

from lxml import etree

LARGEST = 65_507
"""The most that a UDP datagram holds."""

_HEADER = re.compile(rb"(?:\xef\xbb\xbf)?\s*([RH])&([^&<]{1,64})&(\d{17})&")
_DECLARATION = re.compile(rb"<\?xml\s[^<>]*>")
_PARSER = etree.XMLParser(
    resolve_entities=False, no_network=True, collect_ids=False, remove_blank_text=True
)
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_LATEST = 9_000_000_000_000
"""In milliseconds since 1970: nanoseconds past this do not fit into 64 bits."""

_DOCUMENTS = 16


class BadPacket(Exception):
    """The arguments are what to count it as, and the cause."""


class PacketHeader(NamedTuple):
    history: bool
    tail: str
    milliseconds: int
    size: int


class Body(NamedTuple):
    words: list[int]
    """By word, from 0; negative where a word is absent or invalid."""
    milliseconds: int | None
    complete: bool


def read_header(datagram: bytes) -> PacketHeader:
    if (found := _HEADER.match(datagram)) is None:
        raise BadPacket("malformed", "it does not start with R or H, a tail number and a time")
    digits = found[3]
    try:
        fields = [int(digits[:4]), *(int(digits[i : i + 2]) for i in range(4, 14, 2))]
        milliseconds = int(datetime(*fields, tzinfo=UTC).timestamp()) * 1000 + int(digits[14:])  # type: ignore[arg-type, misc]
        if 0 <= milliseconds < _LATEST:
            return PacketHeader(found[1] == b"H", found[2].decode(), milliseconds, found.end())
    except ValueError:
        pass
    raise BadPacket("malformed", "its tail number or its time cannot be read")


def read_body(xml: bytes, indexes: Mapping[str, int]) -> Body:
    """`indexes` gives the place of each name, such as ``WORD12``, that a subframe can have.

    The documents are read as the content of one element. A document type cannot stand there, so
    no entity can be declared, let alone expanded.
    """
    try:
        root = etree.fromstring(
            b"<_>%b</_>" % (_DECLARATION.sub(b"", xml) if b"<?xml" in xml else xml), _PARSER
        )
    except etree.XMLSyntaxError:
        cut = not xml.rstrip().endswith(b"</method>") and xml.lstrip().startswith(
            (b"<method", b"<?xml")
        )
        raise BadPacket("truncated" if cut else "malformed", "its XML is not well-formed") from None
    words, milliseconds = [-1] * len(indexes), None
    for element in root.iter("parameter"):
        get: Any = element.get
        index = indexes.get(get(b"name"))
        if index is None:
            time = get("time", "")
            if (
                get("name") == "FrameCounter"
                and get("validity", "1") == "1"
                and time.isdecimal()
                and len(time) < 14
                and int(time) < _LATEST
            ):
                milliseconds = int(time)
        elif get(b"validity") == "1" and (text := get(b"value", "")).isdecimal() and len(text) < 11:
            value = int(text)
            words[index] = value if words[index] == -1 or words[index] == value else -2
    stated = next((key for key in root.iter("key") if key.get("name") == "TOTAL_MSG_PARTS"), None)
    return Body(words, milliseconds, stated is None or stated.get("value") == str(len(root)))


def build(tail: str, milliseconds: int, count: int, words: Mapping[int, int]) -> bytes:
    """A real-time packet that holds some words, numbered from 1."""
    elements = [
        f'<parameter name="FrameCounter" validity="1" value="{count % 4096}" '
        f'time="{milliseconds}"/>'
    ]
    elements += [
        f'<parameter name="WORD{word}" validity="1" value="{value}"/>'
        for word, value in words.items()
    ]
    size = -(-len(elements) // _DOCUMENTS)
    starts = range(0, len(elements), size)
    documents = (
        '<method name="publishAvionicParameters"><refreshperiod>1000</refreshperiod><context>'
        f'<key name="SEQUENCE_ID" value="{number}"/><key name="TOTAL_MSG_PARTS" '
        f'value="{len(starts)}"/>'
        f"</context><parameters>{''.join(elements[start : start + size])}</parameters></method>"
        for number, start in enumerate(starts, 1)
    )
    time = (_EPOCH + timedelta(milliseconds=milliseconds)).strftime("%Y%m%d%H%M%S%f")[:-3]
    return f"R&{tail}&{time}&{''.join(documents)}".encode()
