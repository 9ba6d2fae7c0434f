"""Numbers in text. A format with spellings of its own reduces them to these."""

import math
import re

from frcs import limits

UNSIGNED = r"(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
_DECIMAL = re.compile(rf"[-+]?{UNSIGNED}")
_WITH_COMMA = re.compile(r"[-+]?\d*,\d+([eE][-+]?\d+)?")


def is_decimal(text: str) -> bool:
    """Whether the whole text is a number such as ``-12``, ``.5`` or ``1.5E-3``."""
    return bool(_DECIMAL.fullmatch(text))


def decimal(text: str) -> float | None:
    """The value of such a number. None for other text, and for a number past the limits."""
    if len(text) > limits.NUMBER_CHARACTERS or not is_decimal(text):
        return None
    return None if math.isinf(value := float(text)) else value


def has_decimal_comma(text: str) -> bool:
    return bool(_WITH_COMMA.fullmatch(text))
