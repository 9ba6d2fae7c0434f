"""The comments of a YAML text, which its parser passes over."""

import re
from collections.abc import Iterator
from typing import Any

import yaml

from frcs.diagnostics import Source
from frcs.formats.yaml.nodes import LOADER


def tokens(source: Source) -> Iterator[tuple[Any, int, int]]:
    """Each token of a valid text, and the offsets where it starts and stops."""
    for token in yaml.scan(source.text, Loader=LOADER):
        start, stop = (
            source.offset(m.line + 1, m.column + 1) for m in (token.start_mark, token.end_mark)
        )
        yield token, start, stop


def comments_in(source: Source) -> list[tuple[int, str]]:
    """The offset and the text of each."""
    found, done = [], 0
    for _, start, stop in tokens(source) if "#" in source.text else ():
        found += [(m.start(), m[0]) for m in re.compile("#.*").finditer(source.text, done, start)]
        done = max(done, stop)
    return found
