"""FRCS text to a layout, going on after each syntax error."""

import re
from collections.abc import Iterator
from typing import Any, TypeVar

from pydantic import ValidationError

from frcs.diagnostics import Source
from frcs.formats import codes
from frcs.formats.frcs import syntax
from frcs.formats.frcs.fields import FIELDS
from frcs.formats.frcs.origin import TreeOrigin
from frcs.formats.frcs.parser import STARTS, Failure, Section, parse
from frcs.formats.frcs.style import Style
from frcs.formats.frcs.tree import Token
from frcs.formats.frcs.values import MEANINGS, PastLimit, values
from frcs.formats.regulation_fields import HEADER_FIELDS, has_fields, out_of_fields
from frcs.formats.text import double_spaced, single_spaced
from frcs.formats.validation import explain
from frcs.model import Header, Layout, Parameter, Record
from frcs.model.base import Model
from frcs.model.origin import Reading, Unread

_HEADER = re.compile(r"^[ \t]*(HEADER[ \t]*:)", re.IGNORECASE | re.MULTILINE)
_BLOCK = re.compile(r"^[ \t]*((?:PARAMETER|RECORD)[ \t]*:)", re.IGNORECASE | re.MULTILINE)
_QUOTE_SOON = re.compile(r'[^\n"]*\s*"')

M = TypeVar("M", bound=Model)


def read(source: Source) -> Layout:
    return _Reader(source).layout()


def blocks(source: Source) -> Iterator[Section | Failure]:
    """Every block and every failure. After a failure, parsing resumes at the next block."""
    text = source.ended
    header = _HEADER.search(text)
    offset, start = header.start(1) if header else len(text) - len(text.lstrip()), STARTS[0]
    while True:
        tokens: list[Token] = []
        for found in parse(text, offset, start):
            yield found
            if isinstance(found, Section):
                tokens = found.tokens
        if not isinstance(found, Failure):
            return
        # Text that lacks its closing quote may have swallowed the next keyword.
        swallowed = tokens and tokens[-1][0] == '"'
        reached = tokens[-1].start if swallowed else text.rfind("\n", 0, found.offset) + 1
        if tokens or start == STARTS[1]:
            reached = max(reached, (tokens[0].start if tokens else offset) + 1)
        if (resume := _BLOCK.search(text, reached)) is None:
            return
        offset, start = resume.start(1), STARTS[1]


class _Reader:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.reading = Reading("frcs", header_read=False)
        self.report = self.reading.diagnostics.append
        self.header = Header()
        self.records: list[Record] = []
        self.parameters: list[Parameter] = []
        self.items: dict[str, Any] = {"records": []}
        self.style = Style(source)
        self.meanings = dict(MEANINGS)
        if double_spaced(source):  # then the blank lines inside comments are not content either
            for prose in ("COMMENTS", "CONVERSION_DESCRIPTION"):
                self.meanings[prose] = lambda token: single_spaced(token[1:-1])

    def layout(self) -> Layout:
        anchor = self._start()
        block = Section([])
        for found in blocks(self.source):
            if isinstance(found, Section):
                self._take(block := found)
            else:
                self._fail(found, block)
                block = Section([])
        readable = not any(d.code == codes.syntax_error.code for d in self.reading.diagnostics)
        self.reading.diagnostics += self.style.findings(characters=readable)
        self.reading.records_read &= bool(self.records)
        # Its items are checked already, and building the validator of a Layout takes a while.
        layout = Layout.model_construct(
            header=self.header, records=self.records or [Record()], parameters=self.parameters
        )
        layout.origin = TreeOrigin(self.source, anchor, self.items)
        layout.reading = self.reading
        return self._with_regulation(layout) if has_fields(self.header) else layout

    def _with_regulation(self, layout: Layout) -> Layout:
        layout = out_of_fields(layout)
        if layout.regulation:
            header = self.items["header"]
            fields = [(HEADER_FIELDS.get(pair[0][1:-1]), pair) for pair in header["user_fields"]]
            self.items["regulation"] = {key: pair[1] for key, pair in fields if key}
            header["user_fields"] = [pair for key, pair in fields if not key]
        return layout

    def _start(self) -> Token:
        """The HEADER: keyword. Nothing may stand before it."""
        header = _HEADER.search(self.source.text)
        if header is None:
            return Token.of("HEADER", "", 0)
        before = self.source.text[: header.start()]
        if before.strip():
            place = self.source.line_place(before[: -len(before.lstrip())].count("\n") + 1)
            message = "a title or other text stands above HEADER:, which must come first."
            self.report(codes.syntax_error.at(place, message, "Move it into the Comments."))
        elif before:
            self.style.line_ends.append((0, "the standard has no blank line before HEADER:"))
        return Token.of("HEADER", header[1], header.start(1))

    def _fail(self, failure: Failure, before: Section) -> None:
        """Report a syntax error, and note what it may have hidden."""
        source, text = self.source, self.source.ended
        whole = bool(before.tokens) and before.items is not None
        self.report(syntax.explain(source, failure, [] if whole else before.tokens))
        line = source.lines[source.position(failure.offset)[0] - 1].strip().upper()
        if (whole and _QUOTE_SOON.match(text, failure.offset)) or "PARAMETER:" in line[1:]:
            self.reading.unread.append(Unread())  # a block whose keyword is damaged
        at_record = "RECORD" in failure.expected or line.startswith("RECORD")
        if at_record and len(self.records) != self.header.subframes_per_frame:
            self.reading.records_read = False

    def _take(self, block: Section) -> None:
        tokens = block.tokens
        self.style.see(tokens, whole=block.items is not None)
        match tokens[0].type:
            case "HEADER" if header := self._build(Header, block):
                self.header, self.items["header"] = header, block.items
                self.reading.header_read = True
            case "RECORD" if record := self._build(Record, block):
                self.records.append(record)
                self.items["records"].append(block.items)
            case "RECORD":
                self.reading.records_read = False
            case "PARAMETER" if parameter := self._build(Parameter, block):
                keyword = Token.of("PARAMETER", tokens[0], tokens[0].start)  # without its items
                parameter.origin = TreeOrigin(
                    self.source, keyword, fields=self.header.parameter_field_names
                )
                self.parameters.append(parameter)
            case "PARAMETER":
                known = {
                    token.type: MEANINGS[token.type](token)
                    for token in tokens[2:6]
                    if token.type in ("PARAMETER_NAME", "RECORD_IDENTIFIER")
                }
                # Until the line is read this far, the name may have lost its closing quote.
                name = known.get("PARAMETER_NAME") if "RECORD_IDENTIFIER" in known else None
                unread = Unread(name, known.get("RECORD_IDENTIFIER", True))
                self.reading.unread.append(unread)

    def _build(self, model: type[M], block: Section) -> M | None:
        if block.items is None:
            return None
        try:
            return model.model_validate(values(block.items, self.meanings))
        except PastLimit as error:
            token, reason = error.args
            place = self.source.place(token.start, token.start + len(token))
            self.report(codes.limit_exceeded.at(place, f"the {FIELDS[token.type].name} {reason}."))
        except ValidationError as error:
            origin = TreeOrigin(self.source, block.tokens[0], block.items)
            self.reading.diagnostics += explain(error, origin.place, keys_as_words=True)
        return None
