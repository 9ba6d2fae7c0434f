"""Run the grammar: a scanner that feeds Lark's LALR parser, and callbacks that gather items.

Lark's own lexer counts lines and builds a full token for each comma and space, which takes most
of the time on a large layout. This one uses the same terminals, and notes only offsets.
"""

import hashlib
import os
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

from frcs.files import write_bytes
from frcs.formats.frcs.tree import Gatherer, Token

STARTS = ["frcs_file_format", "remainder"]

Scanner = Callable[[str, int], re.Match[str] | None]

BLOCKS = ("HEADER", "RECORD", "PARAMETER")

_OPENERS = {*BLOCKS, "_NONE"}

# Spaces and tabs; and line ends before a bracket, where a long line was wrapped.
_SKIP = r"[ \t]*+(?:\n[ \t\n]*+(?=[\[(]))?"


class Block(NamedTuple):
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
    key = hashlib.sha256(f"{text}{lark.__version__}{sys.version}".encode()).hexdigest()[:16]
    folder = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA") or "~/.cache"
    file = Path(os.path.expanduser(folder), "frcs", f"grammar-{key}")
    try:
        return _load(file.read_bytes())
    except Exception:  # absent, or damaged in any way
        saved = BytesIO()
        lark.Lark(text, parser="lalr", lexer="basic", start=STARTS).save(saved)
    if file.is_absolute():
        with suppress(OSError):
            file.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
            write_bytes(file, saved.getvalue())
    return _load(saved.getvalue())


def _load(saved: bytes) -> lark.Lark:
    tables = pickle.loads(saved)
    parser: lark.Lark = lark.Lark._load_from_dict(  # type: ignore[no-untyped-call]
        tables["data"], tables["memo"], transformer=Gatherer()
    )
    return parser


@cache
def _scanner(terminals: frozenset[str]) -> Scanner:
    chosen = sorted(
        (t for t in _lark().terminals if t.name in terminals), key=lambda t: -t.priority
    )
    options = "|".join(f"(?P<{t.name}>{t.pattern.to_regexp()})" for t in chosen)
    return re.compile(f"{_SKIP}(?:{options or '(?!)'})", re.ASCII).match


class _Scanners(dict[int, Scanner]):
    """For each state of the parser, a pattern that matches the terminals it can take."""

    def __init__(self, without: str = "") -> None:
        self.without = without

    def __missing__(self, state: int) -> Scanner:
        table = _lark().parse_interactive(start=STARTS[0]).parser_state.parse_conf.states
        self[state] = _scanner(frozenset(table[state]) - {self.without})
        return self[state]


_QUICK, _ITEMISED = _Scanners(), _Scanners(without="PLAIN_SAMPLES")
_COMMA = Token.of("_COMMA", ",", 0)


def parse(text: str, offset: int, start: str, itemised: bool = False) -> Iterator[Block | Failure]:
    """The blocks of `text`, which ends in a line end, from `offset` up to the first failure.

    If `itemised`, every field of every sample gets a token of its own.
    """
    parser: Any = _lark().parse_interactive(start=start)
    feed, stack = parser.parser_state.feed_token, parser.parser_state.state_stack
    scanners = _ITEMISED if itemised else _QUICK
    tokens: list[Token] = []
    size = len(text)
    try:
        while offset < size:
            if text[offset] == ",":  # two tokens in five, and never the start of anything else
                feed(_COMMA)
                offset += 1
                continue
            if (match := scanners[stack[-1]](text, offset)) is None:
                break
            kind: Any = match.lastgroup
            token = Token(match[kind])
            token.type, token.start = kind, match.start(kind)
            feed(token)
            offset = match.end()
            if kind in _OPENERS and tokens:
                yield Block(tokens)
                tokens = [token]
            elif kind != "_COMMA":
                tokens.append(token)
    except lark.UnexpectedToken:
        pass
    expected, after_comma = parser.accepts(), set()
    # A block that could be followed by another is whole, whatever does follow it.
    if tokens and (closer := next((k for k in ("$END", *BLOCKS) if k in expected), None)):
        feed(Token.of(closer, "", offset), closer == "$END")
    elif "_COMMA" in expected:
        feed(_COMMA)
        after_comma = parser.accepts()
    if tokens:
        yield Block(tokens)
    if offset < size or "$END" not in expected:
        yield Failure(offset, expected - {"PLAIN_SAMPLES"}, after_comma)
