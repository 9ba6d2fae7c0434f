"""The model's own form, as JSON."""

import json
import re
from functools import cached_property
from typing import Any

from pydantic import ValidationError

from frcs import limits
from frcs.diagnostics import Diagnostic, Place, Source
from frcs.errors import LayoutError
from frcs.formats import codes
from frcs.formats.losses import Losses
from frcs.formats.text import lookalike
from frcs.formats.validation import explain
from frcs.model import Layout, Parameter
from frcs.model.origin import ItemPath, Origin, Reading, Unread
from frcs.wording import quoted

FORMAT, VERSION = "frcs-layout", 1

_LATER_KEYS = ("quantity", "regulation", "item")
"""They are left out where empty, so that the releases before them can read the file."""

_TOKEN = re.compile(r'"(?:[^"\\]|\\.)*+"|[\[\]{}]|[^\s\[\]{},:"]+')


def write(layout: Layout) -> tuple[str, Layout, list[Diagnostic]]:
    (losses := Losses(layout, "JSON")).comments()
    document = {"format": FORMAT, "version": VERSION, **layout.model_dump(mode="json")}
    for entry in (document, *document["parameters"]):
        for key in (key for key in _LATER_KEYS if key in entry and not entry[key]):
            del entry[key]
    text = json.dumps(document, indent=2, ensure_ascii=False)
    text = re.sub(r"\[\n[-+.,eE\d\s]*\]", lambda m: json.dumps(json.loads(m[0])), text)
    return text + "\n", layout, losses.diagnostics


class _Index:
    """The offsets of every value in a JSON text, and the faults that `json` lets pass."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.faults: list[Diagnostic] = []

    @cached_property
    def spans(self) -> dict[ItemPath, tuple[int, int]]:
        spans: dict[ItemPath, tuple[int, int]] = {}
        stack: list[list[Any]] = []  # the path of each open container, and its next key or index
        for token in _TOKEN.finditer(self.source.text):
            text = token[0]
            if text in "]}":
                if stack:
                    path = stack.pop()[0]
                    spans[path] = (spans[path][0], token.end())
                continue
            if stack and stack[-1][1] is None:
                stack[-1][1] = text[1:-1]
                if (*stack[-1][0], text[1:-1]) in spans:
                    message = f"the key {quoted(text[1:-1])} is repeated."
                    self.faults.append(codes.bad_key.at(self.source.place(*token.span()), message))
                continue
            path = (*stack[-1][0], stack[-1][1]) if stack else ()
            if stack:
                stack[-1][1] = stack[-1][1] + 1 if isinstance(stack[-1][1], int) else None
            spans[path] = token.span()
            if text in "[{":
                stack.append([path, 0 if text == "[" else None])
            if len(stack) > limits.NESTING or (
                text[0] != '"' and len(text) > limits.NUMBER_CHARACTERS
            ):
                message = (
                    f"this goes past the limit of {limits.NESTING} levels of nesting, "
                    f"or of {limits.NUMBER_CHARACTERS} digits in a number."
                )
                raise LayoutError(
                    [codes.limit_exceeded.at(self.source.place(*token.span()), message)]
                )
        return spans


class _JsonOrigin(Origin):
    def __init__(self, index: _Index, root: ItemPath) -> None:
        self.index, self.root = index, root

    def place(self, path: ItemPath) -> Place:
        found = self.root
        for key in path or ["name"]:
            if (*found, key) in self.index.spans:  # pydantic's paths also name members of unions
                found = (*found, key)
        return self.index.source.place(*self.index.spans.get(found, (0, 0)))


def read(source: Source) -> Layout:
    index = _Index(source)
    origin = _JsonOrigin(index, ())
    origin.place(())  # checks the limits before the text is parsed
    document = _document(source, origin)
    reading = Reading("json", index.faults)
    entries = document.pop("parameters") if isinstance(document.get("parameters"), list) else []
    try:
        layout = Layout.model_validate_json(json.dumps(document), strict=True)
    except ValidationError as error:
        layout = Layout()
        reading.diagnostics += explain(error, origin.place)
        reading.header_read = reading.records_read = False
    layout.origin, layout.reading = origin, reading
    for i, entry in enumerate(entries):
        own = _JsonOrigin(index, ("parameters", i))
        try:
            layout.parameters.append(Parameter.model_validate_json(json.dumps(entry), strict=True))
            layout.parameters[-1].origin = own
        except ValidationError as error:
            name = entry.get("name") if isinstance(entry, dict) else None
            reading.unread.append(Unread(name if isinstance(name, str) else None))
            reading.diagnostics += explain(error, own.place, reading.unread[-1].name)
    return layout


def _document(source: Source, origin: Origin) -> dict[str, Any]:
    try:
        document = json.loads(source.text)
    except json.JSONDecodeError as error:
        near = source.text[max(error.pos - 2, 0) : error.pos + 1]
        cause, hint = lookalike(near) or (error.msg.removesuffix(" at").lower(), "")
        if re.fullmatch(r"\d,\d", near):
            cause, hint = "a decimal comma", "Write a point, as in 0.5."
        elif re.compile(r",\s*[\]}]").match(
            source.text, last := source.text.rfind(",", 0, error.pos + 1)
        ):
            cause, hint, error.pos = "a trailing comma", "Remove it.", last
        elif not source.text.lstrip().startswith("{"):
            cause, hint = "a title or other text stands above it", "JSON starts with {."
        place = source.place(error.pos, error.pos + 1)
        raise LayoutError(
            [codes.syntax_error.at(place, f"this is not valid JSON: {cause}.", hint)]
        ) from None
    if not isinstance(document, dict) or document.pop("format", FORMAT) != FORMAT:
        raise LayoutError([codes.not_a_layout.at(source.place(), "This JSON is not a layout.")])
    if (version := document.pop("version", VERSION)) != VERSION:
        message = (
            f"this release reads version {VERSION} of the JSON format, "
            f"not {json.dumps(version)[:20]}."
        )
        raise LayoutError(
            [codes.bad_value.at(origin.place(("version",)), message, "Upgrade frcs.")]
        )
    return document
