"""The rules: S for what the standard asks, L for mistakes that it allows, D for what data shows.

The docstring of an S or L rule holds a failing and a passing example, which the tests run. An
example that is a list gives the parameters of a layout with every default; a mapping gives the
top-level keys. Importing this package enters every code in the catalogue.
"""

from frcs.formats import codes  # noqa: F401
from frcs.lint.rules import (  # noqa: F401
    accuracy,
    conversions,
    header,
    health,
    identification,
    identifiers,
    locations,
    meanings,
    occupancy,
    recordings,
    regulation,
    relations,
    scales,
    superframes,
    symptoms,
)
