"""Propose a quantity and a scale for some fields of a recording, by how they move together.

These are steps 6, 7 and 9 of section III.E of Schwaiger and Holzapfel. A relation shows which
fields belong together whatever their scales, and then gives the ratio of those scales. Speeds and
heights count in powers of two, and angles in such fractions of a turn, which makes a ratio exact.
One power of two is left open by physics; it is chosen so that the aircraft is an airliner.

Each search also rules out what looks like its quantity, as a track looks like a heading.
"""

import warnings
from collections.abc import Callable

import numpy as np

from frcs.analysis.drafts.fields import Field
from frcs.analysis.drafts.naming import position, speeds, turns, vertical
from frcs.analysis.drafts.naming.search import Candidate, Search

_STEPS = (
    vertical.find_climb,
    speeds.find_speeds,
    position.find_position,
    speeds.find_speeds,  # in calm air, only the position tells ground speed from true airspeed
    turns.find_turns,
    vertical.find_pitch,
    vertical.find_load,
)
"""Each builds on what those before it have found."""


def candidates(fields: list[Field], progress: Callable[[float], None]) -> dict[str, Candidate]:
    """By quantity."""
    search = Search(fields)
    with np.errstate(all="ignore"), warnings.catch_warnings():
        warnings.simplefilter("ignore", RuntimeWarning)  # a test on no data gives NaN, and fails
        for i, step in enumerate(_STEPS if fields else ()):
            step(search)
            progress(i / len(_STEPS))
    return search.found
