"""XLSX, through openpyxl.

Its `load_workbook` either makes an object for every cell of a merged range, which a small file can
use to fill memory, or does not show hidden rows and merged cells. It also refuses a file for a
fault in any feature. So its parsers are called one by one, for the parts that bear on a table.
"""

import datetime
import posixpath
from collections.abc import Iterator
from typing import Any

from openpyxl.cell.rich_text import CellRichText
from openpyxl.cell.text import Text
from openpyxl.styles.numbers import BUILTIN_FORMATS, BUILTIN_FORMATS_MAX_SIZE
from openpyxl.styles.stylesheet import Stylesheet
from openpyxl.utils.cell import coordinate_to_tuple, range_boundaries
from openpyxl.utils.escape import unescape
from openpyxl.worksheet._reader import WorkSheetParser
from openpyxl.xml.functions import fromstring

from frcs import limits
from frcs.formats.sheet.cells import BLANK, Content, Sheet
from frcs.formats.sheet.headings import TITLE_ROWS
from frcs.formats.sheet.prose import has_terms
from frcs.formats.sheet.workbooks import appearance
from frcs.formats.sheet.workbooks.appearance import PLAIN, Font
from frcs.formats.sheet.workbooks.archive import Archive, attribute, local_name
from frcs.formats.sheet.workbooks.grid import Grid, Workbook
from frcs.wording import quoted

_DAMAGED = (
    "its styles are damaged, so strike-through and number formats are not seen. "
    "Open it, and save it again"
)
_TRUE = ("1", "true")
_STRINGS = "xl/sharedStrings.xml"


def read(archive: Archive, book: Workbook) -> Iterator[Sheet]:
    listed, is_stale = [], False
    for element in archive.elements("xl/workbook.xml", "sheet", "calcPr"):
        if local_name(element) == "sheet":
            listed.append((element.get("name"), element.get("state"), attribute(element, "id")))
        is_stale |= element.get("fullCalcOnLoad") in _TRUE
    reader, members = _Reader(archive, is_stale), _linked(archive, "xl/workbook.xml", "worksheet")
    for name, state, link in listed:
        if link in members:  # a chart is no worksheet
            grid = reader.grid(members[link], Grid(book))
            yield grid.sheet(name, state in ("hidden", "veryHidden"))


def _linked(archive: Archive, member: str, kind: str) -> dict[str, str]:
    """The members of one kind that a member refers to, by the ids of the links."""
    folder, name = posixpath.split(member)
    if (links := f"{folder}/_rels/{name}.rels") not in archive:
        return {}
    return {
        link.get("Id"): posixpath.normpath(posixpath.join(folder, link.get("Target"))).lstrip("/")
        for link in archive.elements(links, "Relationship")
        if link.get("Type", kind).endswith(kind)
    }


def _string(element: Any) -> Any:
    is_rich = element.find("{*}r") is not None
    return CellRichText.from_tree(element) if is_rich else element.findtext("{*}t", "")


def _font(font: Any) -> Font:
    return Font(bool(font.strike), font.vertAlign or "")


class _Reader:
    def __init__(self, archive: Archive, is_stale: bool) -> None:
        """A program that cannot calculate stores 0 for each formula, and marks the file stale."""
        self.archive, self.is_stale = archive, is_stale
        texts = archive.elements(_STRINGS, "si") if _STRINGS in archive else ()
        self.strings = list(map(_string, texts))
        self.styles: dict[int, tuple[Font, str]] = {}
        self.date_styles: set[int] = set()
        self.striking: set[str] = set()
        """The conditional formats that strike text out."""
        self.doubts: list[str] = []
        try:
            self._read_styles()
        except (TypeError, ValueError, IndexError):
            self.doubts.append(_DAMAGED)

    def _read_styles(self) -> None:
        if "xl/styles.xml" not in self.archive:
            return
        root = fromstring(self.archive.read("xl/styles.xml"))
        for index, own in enumerate(root.iterfind("{*}dxfs/{*}dxf")):
            if any(line.get("val", "1") in _TRUE for line in own.iterfind("{*}font/{*}strike")):
                self.striking.add(str(index))
        root[:] = [own for own in root if local_name(own) in ("numFmts", "fonts", "cellXfs")]
        styles = Stylesheet.from_tree(root)
        formats = BUILTIN_FORMATS | dict(enumerate(styles.number_formats, BUILTIN_FORMATS_MAX_SIZE))
        self.date_styles = styles.date_formats
        for index, style in enumerate(styles.cell_styles):
            font = _font(styles.fonts[style.fontId]) if styles.fonts else PLAIN
            self.styles[index] = font, formats.get(style.numFmtId, "General")

    def grid(self, member: str, grid: Grid) -> Grid:
        grid.doubts += self.doubts
        parser = WorkSheetParser(
            None, self.strings, data_only=True, date_formats=self.date_styles, rich_text=True
        )
        for element in self.archive.elements(member, "col", "row", "mergeCell", "cfRule"):
            match local_name(element):
                case "col" if element.get("hidden") in _TRUE:
                    grid.hide(columns=range(int(element.get("min")) - 1, int(element.get("max"))))
                case "mergeCell":
                    left, top, right, bottom = range_boundaries(element.get("ref"))
                    grid.merge(range(top - 1, bottom), range(left - 1, right))
                case "cfRule" if element.get("dxfId") in self.striking:
                    grid.doubts.append("a conditional format may strike cells out; they are read")
                case "row":
                    self._add_row(element, parser, grid)
            if grid.too_large and parser.row_counter > TITLE_ROWS:
                return grid  # enough is read to tell whether it is a table
        for notes in _linked(self.archive, member, "/comments").values():
            for note in self.archive.elements(notes, "comment"):
                row, column = coordinate_to_tuple(note.get("ref"))
                grid.add_note(row - 1, column - 1, Text.from_tree(note[0]).content)
        for drawing in _linked(self.archive, member, "/drawing").values():
            for box in self.archive.elements(drawing, "txBody") if drawing in self.archive else ():
                if has_terms(text := " ".join(" ".join(box.itertext()).split())):
                    grid.doubts.append(f"the text box {quoted(text)} is not read")
        return grid

    def _add_row(self, element: Any, parser: Any, grid: Grid) -> None:
        number, cells = parser.parse_row(element)
        parser.row_dimensions.clear()
        grid.book.count(1)
        if (
            element.get("hidden") in _TRUE or element.get("ht") == "0"
        ) and number <= limits.SHEET_ROWS:
            grid.hide(rows=range(number - 1, number))
        for own, cell in zip(element, cells, strict=True):
            grid.put(cell["row"] - 1, cell["column"] - 1, self._content(own, cell))

    def _content(self, element: Any, cell: dict[str, Any]) -> Content:
        value, (font, number_format) = cell["value"], self.styles.get(cell["style_id"], (PLAIN, ""))
        if cell["data_type"] == "e":
            return appearance.ERROR
        lacks_value = value is None and element.get("t") != "str"
        if (lacks_value or (self.is_stale and value == 0)) and element.find("{*}f") is not None:
            return appearance.UNCALCULATED
        match value:
            case bool():
                return appearance.whole_cell(str(value).upper(), font)
            case int() | float():
                return appearance.number(value, font, number_format)
            case str():
                return appearance.whole_cell(unescape(value), font)
            case CellRichText():
                return appearance.text(
                    (unescape(str(run)), font if isinstance(run, str) else _font(run.font))
                    for run in value
                )
            case datetime.date() | datetime.time() | datetime.timedelta():
                return appearance.date(str(value).removesuffix(" 00:00:00"), font)
        return BLANK
