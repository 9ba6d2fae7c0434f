"""What the reader and the writer agree on."""

import math
from collections.abc import Sequence

from frcs.model import Polynomial, Synchro

NAMESPACE = "www.aviation-ia.com/aeec/SupportFiles/647a-1/"

OWN_NAMESPACE = "urn:frcs:1"
"""The schema allows elements of other namespaces. Ours hold what it has no place for."""
ASSUMED_ELEMENT = f"{{{OWN_NAMESPACE}}}Assumed"
REGULATION_ELEMENT = f"{{{OWN_NAMESPACE}}}Regulation"
ITEM_ELEMENT = f"{{{OWN_NAMESPACE}}}Item"

NO_DATE = "1970-01-01T00:00:00"
"""The schema requires dates that a layout may not have."""

SYNC_BITS = 48
"""The longest sync code that the schema allows."""

HEADER_TEXT = {
    "File_Revision": ("file_version", 128),
    "File_Date": ("modified", 0),
    "Aircraft_Make_and_Model": ("aircraft", 512),
    "Aircraft_Registration": ("registration", 8192),
    "Aircraft_Alternate_ID": ("tail_number", 8192),
    "Aircraft_Serial_Number": ("serial_number", 8192),
    "Recorder_Make_and_Part_Number": ("fdr", 512),
    "FDAU_Make_and_Part_Number": ("fdau", 512),
}
"""Each element's field in the model, and its longest text."""

SOURCE_DOCUMENT, SIGN_CONVENTION = "Source document", "Default sign convention"
"""Header fields of FRED that FRCS holds as user-defined ones."""

SIGNAL_TEXT = {
    "Sensor_Type": ("sensor_type", 32),
    "Signal_Type": ("signal_type", 64),
    "Signal_Source": ("signal_source", 512),
}

# A Teledyne synchro gives degrees in FRED, and radians in FRCS.
TELEDYNE = Synchro(equation="teledyne")
TO_DEGREES = Polynomial(coefficients=[0, 180 / math.pi])
TO_RADIANS = Polynomial(coefficients=[0, math.pi / 180])

Bits = tuple[int, int]
Cell = tuple[int, int, Bits]


def expand(
    words: Sequence[int], subframes: Sequence[Sequence[int]], bits: Sequence[Bits]
) -> list[Cell] | None:
    """The subframe, word and bits of each sample of a component; None if the lists do not pair up.

    Whatever is given once goes with every entry of the others.
    """
    count = max(len(words), len(subframes), len(bits))
    if not {len(words), len(subframes), len(bits)} <= {1, count}:
        return None
    cells = [
        (subframe, words[i % len(words)], bits[i % len(bits)])
        for i in range(count)
        for subframe in subframes[i % len(subframes)]
    ]
    return sorted(cells, key=lambda cell: cell[0])
