"""Run the grammar: a scanner that feeds Lark's LALR parser, and callbacks that gather items.

Lark's own lexer counts lines and builds a full token for each comma and space, which takes most
of the time on a large layout. This one uses the same terminals, and notes only offsets.
"""

import pickle
import re
import sys
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache
from io import BytesIO
from pathlib import Path
from typing import Any, NamedTuple

import lark

import frcs.cache
from frcs.formats.frcs.tree import Gatherer, Token

STARTS = ["frcs_file_format", "remainder"]

Matcher = Callable[[str, int], re.Match[str] | None]

BLOCKS = ("HEADER", "RECORD", "PARAMETER")

_OPENERS = {*BLOCKS, "_NONE"}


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
    """Skips what the grammar ignores, then matches one of these terminals and names it."""
    grammar = _lark()
    chosen = sorted(
        (t for t in grammar.terminals if t.name in terminals), key=lambda t: -t.priority
    )
    options = "|".join(f"(?P<{t.name}>{t.pattern.to_regexp()})" for t in chosen)
    space = grammar.get_terminal("_SPACE").pattern.to_regexp()
    return re.compile(f"(?>{space}|)(?:{options or '(?!)'})", re.ASCII).match


_SCANNERS: dict[int, Matcher] = {}
"""For each state of the parser, the scanner of the terminals that it can take."""

_COMMA = Token.of("_COMMA", ",", 0)


def parse(text: str, offset: int, start: str) -> Iterator[Section | Failure]:
    """The blocks of `text`, which ends in a line end, from `offset` up to the first failure."""
    parser: Any = _lark().parse_interactive(start=start)
    feed, states = parser.parser_state.feed_token, parser.parser_state.state_stack
    tokens: list[Token] = []
    size = len(text)
    with suppress(lark.UnexpectedToken):
        while offset < size:
            if text[offset] == ",":  # two tokens in five, and never the start of anything else
                feed(_COMMA)
                offset += 1
                continue
            if (scan := _SCANNERS.get(states[-1])) is None:
                scan = _SCANNERS[states[-1]] = _scanner(frozenset(parser.choices()))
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
    yield from _finish(parser, tokens, offset, at_end=offset == size)


def _finish(
    parser: Any, tokens: list[Token], offset: int, at_end: bool
) -> Iterator[Section | Failure]:
    """The last block; and a failure, unless the text ended where the grammar lets it."""
    expected, after_comma = parser.accepts(), set()
    # A block that could be followed by another is whole, whatever does follow it.
    if tokens and (closer := next((k for k in ("$END", *BLOCKS) if k in expected), None)):
        parser.feed_token(Token.of(closer, "", offset))
    elif "_COMMA" in expected:
        parser.feed_token(_COMMA)
        after_comma = parser.accepts()
    if tokens:
        yield Section(tokens)
    if not (at_end and "$END" in expected):
        yield Failure(offset, expected, after_comma)
