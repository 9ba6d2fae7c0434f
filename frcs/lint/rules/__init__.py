"""The rules: S for what the standard asks, L for mistakes that it allows.

Each docstring holds a failing and a passing example, which the tests run. An example that is a
list gives the parameters of a layout with every default; a mapping gives the top-level keys.
"""

from frcs.lint.rules import (
    accuracy,
    conversions,
    header,
    identification,
    identifiers,
    locations,
    meanings,
    occupancy,
    scales,
    superframes,
)

__all__ = [
    "accuracy",
    "conversions",
    "header",
    "identification",
    "identifiers",
    "locations",
    "meanings",
    "occupancy",
    "scales",
    "superframes",
]
