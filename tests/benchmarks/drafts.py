"""What `inspect --draft` names in whole flights, each encoded with random places and scales.

python -m tests.benchmarks.drafts [FLIGHT ...]
"""

import sys
import time
import warnings

from frcs.analysis.drafts.layout import draft
from frcs.analysis.inspection import inspect
from frcs.recording.files.dump import Dump
from tests import flights, sensors
from tests.benchmarks.harness import CORPUS

FLIGHTS = ("regional-jet", "one-flight", "two-flights", "five-flights")
JET_SOURCES = flights.QUANTITIES | {
    "vertical_speed": ["Vertical Speed", "ALTR"],
    "heading": ["Heading", "MH"],
    "track": ["TRK", "TRKM"],
    "hour": "GMT_HOUR",
    "minute": "GMT_MINUTE",
    "second": "GMT_SEC",
}


def main():
    if CORPUS is None:
        print("FRCS_CORPUS is not set, so drafts are not measured.")
        return
    warnings.simplefilter("ignore")
    for name in sys.argv[1:] or FLIGHTS:
        for seed in range(100, 105):
            flown, start = sensors.real_flight(CORPUS, name, seed), time.process_time()
            drafted = draft(inspect(Dump(flown.data, "")), "")
            seconds = time.process_time() - start
            sources = JET_SOURCES if name == "regional-jet" else flights.QUANTITIES
            marks = flights.marks(drafted, flown.layout, flown.data, sources)
            others = {quantity: mark for quantity, mark in marks.items() if mark != "right"}
            print(f"{name}, {seed}: {len(marks) - len(others)} right in {seconds:.0f} s; {others}")


if __name__ == "__main__":
    main()
