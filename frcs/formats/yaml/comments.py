"""The comments of a YAML text, which its parser passes over."""

import re
from collections import Counter
from collections.abc import Iterator
from typing import Any

import yaml

from frcs.diagnostics import Source
from frcs.formats.yaml.nodes import LOADER, positions

_FIRST_KEY = re.compile(r"(?:\s*#.*\n)*+[-\s{]*([^\s:#]+):")


def tokens(source: Source) -> Iterator[tuple[Any, int, int]]:
    """Each token of a valid text, and the offsets where it starts and stops."""
    position = positions(source.text)
    for token in yaml.scan(source.text, Loader=LOADER):
        start, stop = (source.offset(*position(m)) for m in (token.start_mark, token.end_mark))
        yield token, start, stop


def comments_in(source: Source) -> list[tuple[int, str]]:
    """The offset and the text of each."""
    found, done = [], 0
    for _, start, stop in tokens(source) if "#" in source.text else ():
        found += [(m.start(), m[0]) for m in re.compile("#.*").finditer(source.text, done, start)]
        done = max(done, stop)
    return found


def displaced(before: Source, after: Source) -> list[tuple[int, str]]:
    """The comments of a text that an edit has lost, or has left beside another key."""
    kept = Counter((text, _key_beside(after, at)) for at, text in comments_in(after))
    found = []
    for at, text in comments_in(before):
        key = _key_beside(before, at)
        if kept[text, key]:
            kept[text, key] -= 1
        elif key or text not in after.text:
            found.append((at, text))
    return found


def _key_beside(source: Source, comment: int) -> str:
    """The first key on a comment's line, or on the next line that is more than a comment."""
    found = _FIRST_KEY.match(source.text, source.text.rfind("\n", 0, comment) + 1)
    return found[1] if found else ""
