"""Say what is wrong where the text stops following the grammar, in the standard's words."""

import re
from typing import NamedTuple

from frcs.diagnostics import Diagnostic, Source
from frcs.formats import codes
from frcs.formats.frcs.fields import FIELDS, PUNCTUATION
from frcs.formats.frcs.parser import STARTS, Failure, parse
from frcs.formats.frcs.style import SPELLING
from frcs.formats.frcs.tree import Token
from frcs.formats.text import lookalike
from frcs.wording import listed, quoted, suggestion

_FOUND = re.compile(r'[ \t]*("[^"\n]*"?|[,\[\]()]|[^\s,\[\]()"]+|[^\n]|)')
_TEXT = re.compile(r'"[^"]*"')
_COMMA_REACH = 40
"""How many characters before a failure a decimal comma is looked for: a few numbers."""


class _Fault(NamedTuple):
    message: str
    hint: str
    span: tuple[int, int]


def explain(source: Source, failure: Failure, tokens: list[Token]) -> Diagnostic:
    """The finding for a failure. `tokens` are those read of the block that it is in."""
    message, hint, span = _fault(source.ended, failure, tokens)
    place = source.place(*(min(offset, len(source.text)) for offset in span))
    name = tokens[2][1:-1] if len(tokens) > 2 and tokens[2].type == "PARAMETER_NAME" else None
    return codes.syntax_error.at(place, message, hint, parameter=name)


def _fault(text: str, failure: Failure, tokens: list[Token]) -> _Fault:
    """The likeliest cause, from the most particular to the most general."""
    match = _FOUND.match(text, failure.offset)
    assert match is not None
    found, span = match[1], match.span(1)
    last = tokens[-1] if tokens else Token.of("", "", 0)
    if last.startswith('"') and "\n" in last and found:
        return _runaway_text(text, last)
    lead = _expected(failure, last)
    is_text = _TEXT.fullmatch(found)
    touching = last if last.startswith('"') and last.start + len(last) == span[0] else ""
    if not is_text and (typographic := lookalike(touching + found)):
        return _Fault(f"{lead}, but found {typographic[0]}.", typographic[1], span)
    if tokens and (comma := _decimal_comma(text, tokens[0].start, span[0])) is not None:
        message = "a number is written with a decimal comma."
        return _Fault(message, "Write a point, as in 0.5.", (comma, comma + 1))
    if found.startswith('"') and not is_text:
        hint = 'End the text with " on the same line. Only comments and descriptions span lines.'
        return _Fault(f"{lead}, but the closing quote is missing.", hint, span)
    if not found and failure.offset < len(text) - 1:
        return _Fault(f"{lead}, but the line ends.", "", span)
    if not found:
        return _Fault(f"{lead}, but the file ends.", "", (len(text.rstrip()),) * 2)
    shown = "a comma" if found == "," else found[:60] if is_text else quoted(found)
    return _Fault(
        f"{lead}, but found {shown}.",
        _hint(found, {last.type, *failure.expected}, bool(touching)),
        span,
    )


def _runaway_text(text: str, token: Token) -> _Fault:
    """Text that may span lines has run on to the opening quote of some later text."""
    line_end = text.index("\n", token.start)
    cause, hint = lookalike(text[line_end - 1]) or ("", 'End the text with ".')
    message = f"the closing quote of the {FIELDS[token.type].name} is missing"
    return _Fault(message + (f": found {cause}." if cause else "."), hint, (token.start, line_end))


def _hint(found: str, near: set[str], touches_text: bool) -> str:
    if touches_text and found[0] not in '",':
        return "Text cannot hold a double quote. Look for one too many or too few before here."
    if found.upper() in ("TRUE", "FALSE") and "TIME_OFFSET" in near:
        return "End each sample with its time offset; NOT_SPECIFIED if it is not known."
    word = re.sub("(?<=:).*", "", found)
    if not word[0].isalpha() or word.upper() in SPELLING:
        return ""
    return suggestion(word, SPELLING.values())


def _expected(failure: Failure, last: Token) -> str:
    names = [f"the {f.name} ({f.form})" for kind, f in FIELDS.items() if kind in failure.expected]
    ahead = {field.name for kind, field in FIELDS.items() if kind in failure.after_comma}
    for kind, words in PUNCTUATION.items():
        if kind == "_COMMA" and len(ahead) == 1:
            words += f" and the {ahead.pop()}"
        if kind in failure.expected:
            names.append(words)
    expected = f"expected {listed(dict.fromkeys(names), 'or') or 'the end of the file'}"
    if last.type in FIELDS and failure.expected <= {"_COMMA", "_NL"}:
        return f"after the {FIELDS[last.type].name}, {expected}"
    return expected


def _decimal_comma(text: str, block: int, offset: int) -> int | None:
    """The comma near a failure that, read as a point, lets parsing go further."""
    line = text.rfind("\n", 0, offset) + 1
    end = text.find("\n", offset) + 1 or len(text)
    commas = list(
        re.compile(r"(?<=\d),(?=\d)").finditer(text, max(line, offset - _COMMA_REACH), offset + 2)
    )
    for comma in reversed(commas):
        corrected = f"{text[block : comma.start()]}.{text[comma.end() : end]}"
        *_, outcome = parse(corrected, 0, STARTS[corrected[0] not in "Hh"])
        if not isinstance(outcome, Failure) or block + outcome.offset > max(offset, comma.end()):
            return comma.start()
    return None
