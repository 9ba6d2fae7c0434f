"""Readers name lines and rows in what they report. Those move without any change of meaning."""

import re

_POSITION = re.compile(r"\b([Ll]ine|[Rr]ow)s? \d+(?:(?:,|, | and | to |-)\d+)*")


def without_positions(message: str) -> str:
    """``rows 3 to 7`` becomes ``row N``."""
    return _POSITION.sub(r"\1 N", message)
