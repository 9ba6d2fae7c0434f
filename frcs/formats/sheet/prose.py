"""Text that is not read as data: whether it is plainly prose, and what in it bears on values."""

import re
from collections.abc import Iterable
from statistics import median

from frcs.formats.sheet.codings import BCD, PHRASES, SIGNED
from frcs.formats.signs import Coding

SENTENCE_WORDS = 4
"""Fewer may well be a value, such as "complemento a dos"."""

_TERMS = re.compile(
    r"\b(words?|bits?|sub-?frames?|super-?frames?|sf\d?|[ml]s[bhp]|(un)?sign(ed)?|complement|bcd"
    r"|offsets?|bias|scal(e|es|ed|ing)|gains?|resolutions?|factors?|coef\w*|weights?|slope"
    r"|multipl\w+|divi\w+|formula|equation|conver\w+|octal|hex\w*|zero|numbered|counts?"
    r"|(values?|all \w+) (are|is|in)|legend)\b|=",
    re.IGNORECASE,
)
_USUAL_FRAME = re.compile(r"\d+[- ]words?(/s\w*| (per|a) s\w+)?|12[- ]bit( words)?", re.IGNORECASE)
_DOCUMENT_LINE = re.compile(
    r"(# ?)?(rev(ision)?|issue|version|dated?|author|(prepared|approved|checked) by|doc(ument)?"
    r"|drawing|page|p/n|part (no|number)|copyright|aircraft|operator|title|end of table|continued"
    r"|source|exported|generated|proprietary|confidential)\b|©",
    re.IGNORECASE,
)
_COVER = re.compile(r"cover( page| sheet)?|title( page)?", re.IGNORECASE)
_DOCUMENT_SHEET = re.compile(
    r"(table of )?contents|index|(frame |word )?map"
    r"|(revision|change)s?( history| log| record)?|history|approvals?|distribution",
    re.IGNORECASE,
)
_NUMBERED = re.compile(r"(?!(sheet|table|page|part|appendix|frame)\b)[^\W\d]+ [1-4]", re.IGNORECASE)
"""It may name a subframe in another language."""

_NUMBER = r"[-+(]?\.?\d"
STATEMENTS = {
    **{kind: PHRASES[kind] for kind in (Coding.SIGN_MAGNITUDE, Coding.OFFSET_BINARY, BCD)},
    Coding.ONES_COMPLEMENT: r"(1|one)'?s comp\w*",
    Coding.UNSIGNED: r"un-?signed|not signed",
    SIGNED: r"(2|two)'?s comp\w*|s-?bnr|signed(?! (off|by))|sign (bit|is)|is the sign"
    r"|negative (if|when)|\w*[ck]ompl[eé]ment[oi]?(?= [aà] )|\w*komplement",
    "bias": rf"(offset|bias)( of| is| by| ?[=:])? ?{_NUMBER}[\d.]*|(add|subtract) {_NUMBER}[\d.]*",
    "gain": r"((multipl|divide|scale)\w* by|(scal\w+|gain|factor|resolution)( of| is| ?[=:])?"
    rf"|lsb ?=) ?{_NUMBER}[\d./]*|^[x×*/] ?\d[\d.]*$|[x×] ?10+(?=\)?$)",
    "subframe": r"(sub-?frames?|sf) ?[1-4]|(odd|even) sub-?frames?",
    "frame": r"super-?frames? ?\d+|(odd|even) frames?",
    "word": r"(to|in|with|see) words? \d+",
    "labels": r"inverted|active low",
    "other": r"gr[ae]y code\w*|non-?linear|look-?up table|logarithmic|bit.reversed|reversed? order"
    r"|deleted|obsolete|superseded|no longer|not recorded|halved?|doubled|multipl[iy](?!er)\w*"
    r"|divide|(tenth|hundredth|ten|hundred|thousand)s of|raw ?[-+*/x×] ?\.?\d|\d ?[*x×] ?raw"
    r"|at \d+ counts|(see|per) note|note \d",
}
"""What a remark may say that its row should say too."""
_STATEMENT = re.compile(
    "|".join(rf"(?P<g{i}>(?<![\w-])(?:{own})(?!\w))" for i, own in enumerate(STATEMENTS.values()))
)


def has_terms(text: str) -> bool:
    """Whether it speaks of where values lie, or of how they are scaled."""
    text = _USUAL_FRAME.sub("", text)
    return bool(_TERMS.search(text) or statements(text.lower()))


def may_name_subframe(text: str) -> bool:
    return bool(_NUMBERED.fullmatch(text)) and not _DOCUMENT_LINE.match(text)


def is_document_line(text: str) -> bool:
    """A revision, an author, a page number and the like."""
    return bool(_DOCUMENT_LINE.match(text)) and not has_terms(text)


def is_document_sheet(name: str, texts: Iterable[str]) -> bool:
    """A map or a history repeats what the table has, but a cover may add to that."""
    if _COVER.fullmatch(name.strip()):
        return not any(statements(text.lower()) for text in texts)
    return bool(_DOCUMENT_SHEET.fullmatch(name.strip()))


def are_sentences(texts: list[str]) -> bool:
    lengths = [len(re.findall(r"[^\W\d]{2,}", text)) for text in texts]
    numbers = (
        n < SENTENCE_WORDS and re.search(r"\d", t) for n, t in zip(lengths, texts, strict=True)
    )
    return median(lengths) >= SENTENCE_WORDS and not any(numbers)


def statements(text: str) -> list[tuple[str, str]]:
    """The kind and the words of each in some lower-case prose."""
    kinds = list(STATEMENTS)
    return [(kinds[int(str(own.lastgroup)[1:])], own[0]) for own in _STATEMENT.finditer(text)]
