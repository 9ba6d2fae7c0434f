"""Run the grammar: a scanner that feeds Lark's LALR parser, and callbacks that gather items.

Lark's own lexer counts lines and builds a full token for each comma and space, which takes most
of the time on a large layout. This one uses the same terminals, and notes only offsets.
"""

import pickle
import re
import sys
from collections.abc import Callable, Iterator
from functools import cache
from io import BytesIO
from pathlib import Path
from typing import Any, NamedTuple

import lark

import frcs.cache
from frcs.formats.frcs.plain import Plain, plain_run
from frcs.formats.frcs.tree import Gatherer, Token

STARTS = ["frcs_file_format", "remainder"]

Matcher = Callable[[str, int], re.Match[str] | None]

BLOCKS = ("HEADER", "RECORD", "PARAMETER")

_OPENERS = {*BLOCKS, "_NONE"}

# Spaces and tabs; and line ends before a bracket, where a long line was wrapped.
_SKIP = r"[ \t]*+(?:\n[ \t\n]*+(?=[\[(]))?"


class Section(NamedTuple):
    """A header, record or parameter: its tokens other than commas, and the items in them."""

    tokens: list[Token]

    @property
    def items(self) -> dict[str, Any] | None:
        """None if the block was cut short."""
        return getattr(self.tokens[0], "items", None)


class Failure(NamedTuple):
    """Where the text stopped following the grammar, and what could have come there."""

    offset: int
    expected: set[str]
    after_comma: set[str]


def grammar_text() -> str:
    packaged = Path(__file__).with_name("frcs.lark")
    in_checkout = Path(__file__).parents[3] / "grammar" / "frcs.lark"
    return (packaged if packaged.exists() else in_checkout).read_text("utf-8")


@cache
def _lark() -> lark.Lark:
    """The parser. Its tables take longer to build than most layouts to read, so they are kept."""
    text = grammar_text()
    key = f"grammar {lark.__version__} {sys.version} {text}"
    if (saved := frcs.cache.fetch(key)) and _is_only_data(saved):
        parser: lark.Lark = lark.Lark.load(BytesIO(saved))
        return parser
    parser = lark.Lark(text, parser="lalr", lexer="basic", start=STARTS, transformer=Gatherer())
    parser.save(tables := BytesIO())
    frcs.cache.store(key, tables.getvalue())
    return parser


class _DataOnly(pickle.Unpickler):
    def find_class(self, module: str, name: str) -> type:
        return {(kind.__module__, kind.__name__): kind for kind in (Gatherer, lark.Token)}[
            module, name
        ]


def _is_only_data(saved: bytes) -> bool:
    """Lark saves its tables as a pickle. One that names anything to run is never given to it."""
    try:
        return isinstance(_DataOnly(BytesIO(saved)).load(), dict)
    except Exception:  # a damaged pickle may raise anything
        return False


@cache
def _scanner(terminals: frozenset[str]) -> Matcher:
    chosen = sorted(
        (t for t in _lark().terminals if t.name in terminals), key=lambda t: -t.priority
    )
    options = "|".join(f"(?P<{t.name}>{t.pattern.to_regexp()})" for t in chosen)
    return re.compile(f"{_SKIP}(?:{options or '(?!)'})", re.ASCII).match


_QUICK: dict[int, Matcher] = {}
_ITEMISED: dict[int, Matcher] = {}
"""A matcher for the terminals that each state of the parser can take, by the id of its choices."""

_COMMA = Token.of("_COMMA", ",", 0)


def parse(
    text: str, offset: int, start: str, itemised: bool = False, short_cut: bool = False
) -> Iterator[Section | Plain | Failure]:
    """The blocks of `text`, which ends in a line end, from `offset` up to the first failure.

    If `itemised`, every field of every sample gets a token of its own. With `short_cut`, plain
    parameters get none.
    """
    parser: Any = _lark().parse_interactive(start=start)
    feed, choices = parser.feed_token, parser.choices
    scanners = _ITEMISED if itemised else _QUICK
    tokens: list[Token] = []
    size = len(text)
    try:
        while offset < size:
            if text[offset] == ",":  # two tokens in five, and never the start of anything else
                feed(_COMMA)
                offset += 1
                continue
            if (scan := scanners.get(id(state := choices()))) is None:
                left_out = {"PLAIN_SAMPLES"} if itemised else set()
                scan = scanners[id(state)] = _scanner(frozenset(state) - left_out)
            if (match := scan(text, offset)) is None:
                break
            kind: Any = match.lastgroup
            token = Token(match[kind])
            token.type, token.start = kind, match.start(kind)
            feed(token)
            offset = match.end()
            if kind in _OPENERS and tokens:
                yield Section(tokens)
                tokens = [token]
            elif kind != "_COMMA":
                tokens.append(token)
            if short_cut and kind == "PARAMETER" and (run := plain_run(text, token.start)):
                yield from run
                token.start = run[-1].match.end()  # the parser has its keyword for the next one
                offset = token.start + len(token)
    except lark.UnexpectedToken:
        pass
    expected, after_comma = parser.accepts(), set()
    # A block that could be followed by another is whole, whatever does follow it.
    if tokens and (closer := next((k for k in ("$END", *BLOCKS) if k in expected), None)):
        feed(Token.of(closer, "", offset))
    elif "_COMMA" in expected:
        feed(_COMMA)
        after_comma = parser.accepts()
    if tokens:
        yield Section(tokens)
    if offset < size or "$END" not in expected:
        yield Failure(offset, expected - {"PLAIN_SAMPLES"}, after_comma)
