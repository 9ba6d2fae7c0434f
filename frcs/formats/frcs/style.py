"""Spellings that are read without doubt, but are not the standard's."""

import re
import unicodedata
from collections.abc import Iterator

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
_NESTED = {*_STEP_ENDS, "TIME_OFFSET", "EU_ACCURACY", "INTERPRETATION_TEXT", "DITS_CODING"}
"""The fields that a blank line may follow."""
_ACCURACIES = {"EU_ACCURACY", "CORRELATION_COEFFICIENT"}
_AFTER_ACCURACY = {"_NL", "INT_TABLE_LOW", "RANGE_START"}
_FIX = "Run frcs fmt, or frcs validate --fix."


def respelled(token: Token) -> bool:
    """Whether a number is spelled in a way that the grammar of the standard has not."""
    if token.type in ("TIME_OFFSET", "TRANSPORT_DELAYS"):
        return not token[0].isalpha() and "E" in token.upper()
    return "+" in token


class Style:
    """Looks at the tokens of one file, block by block."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.line_ends: list[tuple[int, str]] = []
        """Each offset where the line ends are not those that the grammar nests there, and why."""
        self._spellings: list[Diagnostic] = []

    def see(self, tokens: list[Token], whole: bool) -> None:
        for index, token in enumerate(tokens):
            kind = token.type
            if kind == "_NL":
                before = tokens[index - 1].type
                usual = token == "\n" and before not in _NESTED
                if whole and not usual and before != "_NONE":
                    self._count_line_ends(tokens, index)
            elif kind in _ACCURACIES and whole and tokens[index + 1].type not in _AFTER_ACCURACY:
                self.line_ends.append(
                    (token.start + len(token), "the standard has a line end after an accuracy")
                )
            elif token[0] != '"' and token not in _CORRECT and not token.isdigit():
                self._check_spelling(tokens, index)

    def _count_line_ends(self, tokens: list[Token], index: int) -> None:
        token, before = tokens[index], tokens[index - 1]
        after = tokens[index + 1].type if index + 1 < len(tokens) else ""
        if before.type in _STEP_ENDS:
            wanted = 2 if after in _STEPS else 3
        elif before.type == "TIME_OFFSET":
            wanted = 2 if after == "SIGNED_VALUE" else 1
        else:
            wanted = 2 if before.type in _NESTED else 1
        if token.start == len(self.source.text):
            self.line_ends.append((token.start, "the last line has no line end"))
        elif (found := token.count("\n")) != wanted:
            what = f"the {FIELDS[before.type].name}" if before.type in FIELDS else before
            blank = counted(wanted - 1, "blank line")
            self.line_ends.append(
                (token.start, f"the standard has {blank} after {what}, not {found - 1}")
            )

    def _check_spelling(self, tokens: list[Token], index: int) -> None:
        token, source = tokens[index], self.source
        if token.type in ("RANGE_START", "_OPEN"):
            if "\n" in source.text[tokens[index - 1].start + len(tokens[index - 1]) : token.start]:
                self.line_ends.append((token.start, "the standard has this on the line before"))
            return
        if token[0].isalpha() or token[-1] == "O":
            correct = SPELLING.get(re.sub(r"\s", "", token.upper()), token.lower())
            rule, message = codes.keyword_case, f"{quoted(token)} is spelled {quoted(correct)}."
        elif respelled(token):
            rule = codes.number_spelling
            fault = "a + in an exponent" if "+" in token else "an exponent in this field"
            message = f"{token}: the standard does not allow {fault}."
        else:
            return
        self._spellings.append(
            rule.at(source.place(token.start, token.start + len(token)), message, _FIX)
        )

    def findings(self, characters: bool) -> Iterator[Diagnostic]:
        yield from self._spellings
        if characters:
            yield from _check_characters(self.source)
        if self.line_ends:
            (offset, message), others = min(self.line_ends), len(self.line_ends) - 1
            more = f", and {counted(others, 'more place')} like it" * bool(others)
            yield codes.line_ends.at(self.source.place(offset), f"{message}{more}.", _FIX)


def _check_characters(source: Source) -> Iterator[Diagnostic]:
    hint = "frcs convert --to frcs writes ASCII."
    if source.encoding.startswith(("utf-16", "utf-32")):
        message = f"the file is saved as {source.encoding[:6].upper()}; FRCS files are ASCII."
        yield codes.not_ascii.at(source.place(), message, hint)
    seen: set[str] = set()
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
