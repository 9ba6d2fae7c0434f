"""Rows for the real 737 tables, worked out from their cells and the regulation's text alone."""

import pytest

import frcs
from tests.regulation.answer_keys import b737

DATES = ("1995-06-01", "2005-06-01", "2012-06-01")
MET, SHORT, MISSING, EXEMPT = "met", "short", "missing", "exempt"

# An item's parameters; its interval, from the words in a second; and for each date, the interval
# that is required and the status. The comment has the rest of the sum.
# fmt: off
ROWS = {
    # Subframe 1 only; 32 hours by 1 s
    1: ("GMT HOURS|GMT MINUTES|GMT SECONDS", 4, (4, 4, 4), (MET, MET, MET)),
    # 1,024 steps of 1 ft fill each 128 ft of the coarse part, which reaches ±65,536 ft
    2: ("ALTITUDE (1013.25mB) MSH|ALTITUDE (1013.25mB) LSH", 1 / 4, (1, 1, 1), (MET, MET, MET)),
    # 11 bits of 0.25 kt: 0 to 511.75
    3: ("COMPUTED AIRSPEED", 1 / 4, (1, 1, 1), (MET, MET, MET)),
    # ±180° is a whole turn; 0.35° < 0.5°
    4: ("CAPT DISPLAY HEADING", 1 / 4, (1, 1, 1), (MET, MET, MET)),
    # 2,047 × 0.00228938 = 4.69 g < 6 g
    5: ("VERTICAL ACCELERATION", 1 / 16, (0.125, 0.125, 0.125), (SHORT, SHORT, SHORT)),
    # ±90° by 0.176°
    6: ("CAPT DISPLAY PITCH ATT", 1 / 4, (1, 0.25, 0.25), (MET, MET, MET)),
    7: ("CAPT DISPLAY ROLL ATT", 1 / 4, (1, 0.5, 0.5), (MET, MET, MET)),
    # 0.125 / 128 = 0.1% < 0.3%
    9: ("SELECTED N1 INDICATED #1|SELECTED N1 INDICATED #2", 1, (1, 1, 1), (MET, MET, MET)),
    # 511 × 0.00203649 = 1.04 g
    11: ("LONGITUDINAL ACCELERATION", 1 / 16, (0.25, 0.25, 0.25), (MET, MET, MET)),
    # 0.022 / 28.5 = 0.08% < 0.5%
    12: ("CONTROL COL POSN - CAPT|CONTROL COL POSN - F/O", 1 / 8, (0.5, 0.25, 0.125),
         (MET, MET, MET)),
    # 0.352 / 215 = 0.16% < 0.2%
    13: ("CONTROL WHEEL POSN - CAPT", 1 / 8, (0.5, 0.25, 0.125), (MET, MET, MET)),
    # 0.0284 / 30 = 0.09% < 0.3%
    14: ("RUD PEDAL POS", 1 / 8, (0.5, 0.5, 0.125), (MET, MET, MET)),
    # Four words a second are too few from 2010 on; 0.0376 / 38.5 = 0.1% < 0.3%
    15: ("ELEV ACTUATOR POS-L", 1 / 4, (0.5, 0.25, 0.125), (MET, MET, SHORT)),
    # 0.0584 / 37 = 0.16% < 0.3%
    16: ("AIL POS-L", 1 / 8, (0.5, 0.25, 0.125), (MET, MET, MET)),
    # 0.0652 / 58 = 0.11% < 0.2%
    17: ("RUD POS", 1 / 8, (0.5, 0.5, 0.125), (MET, MET, MET)),
    # 0.0312 / 17 = 0.18% < 0.6%
    19: ("PITCH TRIM POSITION", 1 / 4, (1, 1, 1), (MET, MET, MET)),
    # Items 85 and 87 take their places; 0.352 / 720 and 0.098 / 54 are under 0.5%
    20: ("TE FLAP POSN-LT", 1, (2, 2, 2), (MET, EXEMPT, EXEMPT)),
    23: ("SPD BRAKE HANDLE POSN", 1 / 2, (1, 0.5, 0.5), (MET, EXEMPT, EXEMPT)),
    # ±128 °C by 0.25 °C
    24: ("TOTAL AIR TEMP", 1, (2, 2, 2), (MET, MET, MET)),
    # 0.176 / 180 = 0.1% < 0.3%
    32: ("ANGLE OF ATTACK (INDICATED) - L", 1 / 4, (2, 0.5, 0.5), (MET, MET, MET)),
    # 0.088° < 0.1°
    37: ("DRIFT ANGLE", 1 / 4, (4, 4, 4), (EXEMPT, MET, MET)),
    # Subframe 3 only
    43: ("LT ENG N2 TACHOMETER|RT ENG N2 TACHOMETER", 4, (1, 1, 1), (EXEMPT, SHORT, SHORT)),
    # 0 to 255.75 NM by 0.25 NM
    45: ("DME DISTANCE-LT|DME DISTANCE-RT", 1, (4, 4, 4), (EXEMPT, MET, MET)),
    # 16 ft < 100 ft
    48: ("SELECTED ALTITUDE", 1, (1, 1, 1), (EXEMPT, MET, MET)),
    # Engine 2 is left out
    65: ("N1 REDLINE EXC #1", 1, (1, 1, 1), (EXEMPT, SHORT, SHORT)),
    85: ("TE FLAP POSN-LT|FLAP HANDLE POSITION", 1, (2, 2, 2), (EXEMPT, MET, MET)),
    # The ground spoiler is left out
    87: ("SPD BRAKE HANDLE POSN", 1 / 2, (0.5, 0.5, 0.5), (EXEMPT, SHORT, SHORT)),
    # Footnotes 19 and 18; 0.127 / 140, 0.0625 / 170 and 0.595 / 330 are under 0.3%
    88: ("CW FORCE (ROLL CWS)|CC FORCE (PITCH CWS LOCAL)|RUD PEDAL FORCE", 1 / 8, (1, 0.5, 0.125),
         (EXEMPT, MET, MET)),
    90: ("", None, (0.5, 0.5, 0.5), (EXEMPT, MISSING, MISSING)),
    91: ("STBY RUD VALVE POS", 1 / 4, (0.5, 0.5, 0.5), (EXEMPT, MET, MET)),
}
# fmt: on


@pytest.mark.filterwarnings("ignore::frcs.DoubtWarning")
def test_rows_for_three_dates(corpus, tmp_path):
    layout = frcs.load(b737(corpus, tmp_path))
    for item, (names, *_) in ROWS.items():
        for name in filter(None, names.split("|")):
            layout[name].item = [*layout[name].item, item]
    for i, built in enumerate(DATES):
        rows = {int(row.item): row for row in frcs.comply(layout, built=built)}
        assert {n: (rows[n].interval, rows[n].required_interval, rows[n].status) for n in ROWS} == {
            n: (interval, required[i], status[i])
            for n, (_, interval, required, status) in ROWS.items()
        }, built
