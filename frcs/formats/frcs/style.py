"""Spellings that are read without doubt, but are not the standard's."""

import re
import unicodedata
from collections.abc import Iterator
from itertools import pairwise

from frcs.diagnostics import Diagnostic, Source
from frcs.formats import codes
from frcs.formats.frcs.fields import FIELDS
from frcs.formats.frcs.tree import Token
from frcs.wording import counted, quoted

_KEYWORDS = (
    "HEADER: RECORD: PARAMETER: NONE POLYNOMIAL: EUTABLE: STANDARD: DESCRIPTION: ALL BCD MIN MAX "
    "WORD_OFFSET EQUAL_SPACED NOT_SPECIFIED TeledyneSynchro FairchildSynchro RMS Percent TRUE FALSE"
)
SPELLING = {keyword.upper(): keyword for keyword in _KEYWORDS.split()}
_CORRECT = {*SPELLING.values(), "true", "false"}
_STEPS = {"POLYNOMIAL", "EUTABLE", "STANDARD", "DESCRIPTION"}
_STEP_ENDS = {
    "COEFFICIENT",
    "TABLE_OUTPUT",
    "BCD",
    "BCD_GROUPS",
    "TELEDYNE_SYNCHRO",
    "FAIRCHILD_SYNCHRO",
    "CONVERSION_DESCRIPTION",
}
_FIX = "Run frcs fmt, or frcs validate --fix."


def respelled(token: Token) -> bool:
    """Whether a number is spelled in a way that the grammar of the standard has not."""
    if token.type in ("TIME_OFFSET", "TRANSPORT_DELAYS"):
        return not token[0].isalpha() and "E" in token.upper()
    return "+" in token


def check_tokens(source: Source, tokens: list[Token]) -> Iterator[Diagnostic]:
    for token in tokens:
        if token in _CORRECT or token[0] in '\n"' or token.isdigit():
            continue
        if token[0].isalpha() or token[-1] == "O":
            correct = SPELLING.get(re.sub(r"\s", "", token.upper()), token.lower())
            rule, message = codes.keyword_case, f"{quoted(token)} is spelled {quoted(correct)}."
        elif respelled(token):
            rule = codes.number_spelling
            fault = "a + in an exponent" if "+" in token else "an exponent in this field"
            message = f"{token}: the standard does not allow {fault}."
        else:
            continue
        yield rule.at(source.place(token.start, token.start + len(token)), message, _FIX)


def wrong_line_ends(source: Source, tokens: list[Token]) -> Iterator[tuple[int, str]]:
    """Each offset in a block where the line ends are not those that the grammar nests there."""
    last = len(tokens) - 1
    for index, token in enumerate(tokens):
        if token.type != "_NL":
            continue
        before = tokens[index - 1].type
        after = tokens[index + 1].type if index < last else ""
        if before in _STEP_ENDS:
            wanted = 2 if after in _STEPS else 3
        elif before == "TIME_OFFSET":
            wanted = 2 if after == "SIGNED_VALUE" else 1
        elif before == "_NONE":
            continue
        else:
            wanted = 2 if before in ("EU_ACCURACY", "INTERPRETATION_TEXT", "DITS_CODING") else 1
        if (found := token.count("\n")) != wanted or token.start == len(source.text):
            what = f"the {FIELDS[before].name}" if before in FIELDS else tokens[index - 1]
            if token.start == len(source.text):
                yield token.start, "the last line has no line end"
            else:
                blank = counted(wanted - 1, "blank line")
                yield token.start, f"the standard has {blank} after {what}, not {found - 1}"


def joined_or_wrapped_lines(source: Source, tokens: list[Token]) -> Iterator[tuple[int, str]]:
    """Line ends that the grammar skips, or does without."""
    for token, following in pairwise(tokens):
        if following.type in ("RANGE_START", "_OPEN"):
            if "\n" in source.text[token.start + len(token) : following.start]:
                yield following.start, "the standard has this on the line before"
        elif token.type in ("EU_ACCURACY", "CORRELATION_COEFFICIENT") and following.type not in (
            "_NL",
            "INT_TABLE_LOW",
        ):
            yield token.start + len(token), "the standard has a line end after an accuracy"


def line_end_finding(source: Source, wrong: list[tuple[int, str]]) -> Diagnostic:
    offset, message = min(wrong)
    more = f", and {counted(len(wrong) - 1, 'more place')} like it" if len(wrong) > 1 else ""
    return codes.line_ends.at(source.place(offset), f"{message}{more}.", _FIX)


def check_characters(source: Source) -> Iterator[Diagnostic]:
    hint = "frcs convert --to frcs writes ASCII."
    if source.encoding.startswith(("utf-16", "utf-32")):
        message = f"the file is saved as {source.encoding[:6].upper()}; FRCS files are ASCII."
        yield codes.not_ascii.at(source.place(), message, hint)
    seen = set()
    for match in re.finditer(r"[^\t\n -~]", source.text):
        if match[0] not in seen and len(seen) < 20:
            seen.add(character := match[0])
            name = unicodedata.name(character, f"U+{ord(character):04X}").lower()
            name = name.replace("no-break", "non-breaking")
            if "quotation mark" in name:
                name += ", a curly quote"
            read_as = " (read as Windows-1252)" if source.encoding == "cp1252" else ""
            message = f"{quoted(character)} ({name}) is not printable ASCII{read_as}."
            yield codes.not_ascii.at(source.place(*match.span()), message, hint)
