"""The XML members of an XLSX or ODS file, within limits."""

import re
from collections.abc import Iterator
from io import BytesIO
from itertools import chain, pairwise
from typing import Any
from zipfile import ZipFile

from lxml import etree

from frcs import limits
from frcs.formats.sheet.workbooks.grid import past_limit

MOST_TAGS = 500_000
"""In one row or text, or in a member without those, such as the styles.

Each of these is held in memory whole. Excel's widest row has a tenth as many tags.
"""
_ROW_OR_TEXT = re.compile(rb"<(?:\w+:)?(?:row|table-row|si)[\s/>]")
_STRICT_NAMES = {
    b"purl.oclc.org/ooxml/spreadsheetml": b"schemas.openxmlformats.org/spreadsheetml/2006",
    b"purl.oclc.org/ooxml/officeDocument": b"schemas.openxmlformats.org/officeDocument/2006",
}
"""Excel's "Strict Open XML" differs in its namespaces, and openpyxl knows only the usual ones."""


class Archive:
    def __init__(self, data: bytes, path: str) -> None:
        self.path, self._zip = path, ZipFile(BytesIO(data))
        self._members = {m.filename.lower().replace("\\", "/"): m for m in self._zip.infolist()}
        self._unpacked = 0

    def __contains__(self, name: str) -> bool:
        return name.lower() in self._members

    def read(self, name: str) -> bytes:
        member = self._members[name.lower()]
        self._unpacked += member.file_size
        if self._unpacked > limits.FILE_BYTES:
            raise past_limit(self.path, f"{limits.FILE_BYTES >> 20} MiB, once it is unpacked")
        data = self._zip.open(member).read(member.file_size)
        starts = chain([0], (found.start() for found in _ROW_OR_TEXT.finditer(data)), [len(data)])
        if any(data.count(b"<", *span) > MOST_TAGS for span in pairwise(starts)):
            raise past_limit(self.path, f"{MOST_TAGS:,} XML tags in a row, or in its styles")
        for strict, usual in _STRICT_NAMES.items():
            data = data.replace(strict, usual)
        return data

    def elements(self, name: str, *tags: str) -> Iterator[Any]:
        """The elements with these names, in any namespace. Each is freed once it has been used."""
        wanted = [f"{{*}}{tag}" for tag in tags]
        stream = BytesIO(self.read(name))
        for _, element in etree.iterparse(stream, tag=wanted, resolve_entities=False):
            yield element
            element.clear()
            while element.getprevious() is not None:
                del element.getparent()[0]


def local_name(element: Any) -> str:
    return str(element.tag).rpartition("}")[2]


def attribute(element: Any, name: str, default: str = "") -> str:
    """Whatever its namespace."""
    return next((v for key, v in element.items() if key.rpartition("}")[2] == name), default)
