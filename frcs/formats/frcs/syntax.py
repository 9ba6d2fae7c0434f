"""Say what is wrong where the text stops following the grammar, in the standard's words."""

import re

from frcs.diagnostics import Diagnostic, Source
from frcs.formats import codes
from frcs.formats.frcs.fields import FIELDS, PUNCTUATION
from frcs.formats.frcs.parser import STARTS, Failure, parse
from frcs.formats.frcs.style import SPELLING
from frcs.formats.frcs.tree import Token
from frcs.formats.text import lookalike
from frcs.wording import listed, quoted, suggestion

_FOUND = re.compile(r'[ \t]*("[^"\n]*"?|[,\[\]()]|[^\s,\[\]()"]+|[^\n]|)')


def explain(source: Source, text: str, failure: Failure, tokens: list[Token]) -> Diagnostic:
    """The finding for a failure. `tokens` are those read of the block that it is in."""
    found = _FOUND.match(text, failure.offset)
    assert found is not None
    start, end = found.span(1)
    last = tokens[-1] if tokens else None
    name = tokens[2][1:-1] if len(tokens) > 2 and tokens[2].type == "PARAMETER_NAME" else None

    def finding(message: str, hint: str, first: int = start, stop: int = end) -> Diagnostic:
        size = len(source.text)
        place = source.place(min(first, size), min(stop, size))
        return codes.syntax_error.at(place, message, hint, parameter=name)

    if last is not None and last[0] == '"' and "\n" in last and found[1]:
        line_end = text.index("\n", last.start)
        cause, hint = lookalike(text[line_end - 1]) or ("", 'End the text with ".')
        message = f"the closing quote of the {FIELDS[last.type].name} is missing"
        return finding(
            message + (f": found {cause}." if cause else "."), hint, last.start, line_end
        )

    lead = f"expected {_expected(failure)}"
    if last and last.type in FIELDS and failure.expected <= {"_COMMA", "_NL"}:
        lead = f"after the {FIELDS[last.type].name}, {lead}"
    closed_text = len(found[1]) > 1 and found[1][0] == found[1][-1] == '"'
    in_text = last if last and last[0] == '"' and last.start + len(last) == start else ""
    suspects = in_text + ("" if closed_text else found[1])
    if not closed_text and (typographic := lookalike(suspects)):
        return finding(f"{lead}, but found {typographic[0]}.", typographic[1])
    if tokens and (comma := _decimal_comma(text, tokens[0].start, start)) is not None:
        message = "a number is written with a decimal comma."
        return finding(message, "Write a point, as in 0.5.", comma, comma + 1)
    if found[1][:1] == '"' and not closed_text:
        hint = 'End the text with " on the same line. Only comments and descriptions span lines.'
        return finding(f"{lead}, but the closing quote is missing.", hint)
    if not found[1]:
        ends = "file" if failure.offset >= len(text) - 1 else "line"
        if ends == "file":
            start = end = len(text.rstrip())
        return finding(f"{lead}, but the {ends} ends.", "", start, end)
    hint = ""
    if in_text and found[1][0] not in '",':
        hint = "Text cannot hold a double quote. Look for one too many or too few before here."
    elif found[1].upper() in ("TRUE", "FALSE") and "Time Offset" in lead:
        hint = "End each sample with its time offset; NOT_SPECIFIED if it is not known."
    elif found[1][0].isalpha():
        word = re.sub("(?<=:).*", "", found[1])
        near = suggestion(word, SPELLING.values())
        hint = "" if quoted(word).casefold() in near.casefold() else near
    shown = "a comma" if found[1] == "," else found[1][:60] if closed_text else quoted(found[1])
    return finding(f"{lead}, but found {shown}.", hint)


def _expected(failure: Failure) -> str:
    names = [f"the {f.name} ({f.form})" for kind, f in FIELDS.items() if kind in failure.expected]
    ahead = {field.name for kind, field in FIELDS.items() if kind in failure.after_comma}
    for kind, words in PUNCTUATION.items():
        if kind == "_COMMA" and len(ahead) == 1:
            words += f" and the {ahead.pop()}"
        if kind in failure.expected:
            names.append(words)
    return listed(dict.fromkeys(names), "or") or "the end of the file"


def _decimal_comma(text: str, block: int, offset: int) -> int | None:
    """The comma near a failure that, read as a point, lets parsing go further."""
    line = text.rfind("\n", 0, offset) + 1
    end = text.find("\n", offset) + 1 or len(text)
    commas = list(re.compile(r"(?<=\d),(?=\d)").finditer(text, max(line, offset - 40), offset + 2))
    for comma in reversed(commas):
        mended = f"{text[block : comma.start()]}.{text[comma.end() : end]}"
        *_, outcome = parse(mended, 0, STARTS[mended[0] not in "Hh"])
        if not isinstance(outcome, Failure) or block + outcome.offset > max(offset, comma.end()):
            return comma.start()
    return None
