"""The example aircraft's flight: its true values, and recordings of it."""

import runpy
from functools import cache
from types import SimpleNamespace

from tests.support import EXAMPLES

flight = SimpleNamespace(**runpy.run_path(str(EXAMPLES / "make_recording.py")))
LIFT_OFF, TOUCHDOWN, FREEZES, SECONDS = (
    time - flight.AT_GATE
    for time in (flight.LIFT_OFF, flight.TOUCHDOWN, flight.AILERON_FREEZES, flight.PARKED)
)
"""In seconds from the start of the whole flight's recording."""


@cache
def sound():
    return flight.whole_flight()
