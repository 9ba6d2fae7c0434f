import pytest

import frcs
from tests.support import aligned, findings, same, subframes

STARTS = {
    "DAT1": [5, 8],
    "SUP1": [5, 8, 12, 17, 22, 25],
    "PA11": [5, 12, 19, 32],
    "PA12": [5, 7, 16, 25, 27],
    "PA17": [5],
    "PA21": [5, 9, 17, 20],
    "PA22": [5, 19],
    "PA41": [5, 8, 16, 24, 29, 33, 47, 61],
    "PA31": [5, 9, 16, 21, 26, 29, 35, 40, 45, 48],
    "PA62": [5, 11, 24, 30],
    "PA70": [5, 16],
}
STARTS["PA32"] = STARTS["PA31"]


def prm(text):
    """Lay fields, given with | between them, into their columns."""
    lines = []
    for row in text.strip().split("\n"):
        line, *fields = row.strip().split("|")
        for start, field in zip(STARTS.get(line, [5]), fields, strict=False):
            line = line.ljust(start) + field
        lines.append(line + "\n")
    return "".join(lines)


PRM = prm("""
    DAT1|00|64
    SUP1|01|016|1|0064|01|12
    PA11|1|1|TEMPERATURE_|Outside air
    PA12|0|DITS|BNR|N|°C
    PA17|TEMPERATURE_OUTSIDE
    PA21|002||03|01
    PA22|-8.0e+01|8.0e+01
    PA31|001|1|1,3|0002|09|12|2,4|0002|01|04
    PA32|001|1|1,3|0003|01|02
    PA41|01|-999999|999999|0001|001|0|2.5e-01
    PA11|2|2|SPOILER_LEFT|One
    PA12|0|ANALOG|BNR|Y|deg
    PA21|008||01|00
    PA31|001|1|ALL|0004|01|12
    PA31|001|1|ALL|0036|01|12
    PA41|01|0|2047|0001|002|1|2|3
    PA41|02|2048|4095|0000|001|9|9
    PA11|3|3|SPOILER_LEFT|Two
    PA12|0|DITS|DIS|N
    PA21|004||01|00
    PA31|001|1|ALL|0005|01|01
    PA62|00000|STOWED|00001|OUT
    PA11|4|4|CITY|Origin
    PA12|0|DITS|ISO|N
    PA21|001|77|02|00
    PA31|001|1|2|0006|01|07|2|0007|01|07
    PA70|01|003
    PA11|5|5|DAY|Of the month
    PA12|0|DITS|BCD|N
    PA21|001|24|01|00
    PA31|001|1|4|0008|01|06
""")


def test_every_kind_of_record_decodes():
    rows = subframes(16)
    rows[::4, 63] = range(4)
    rows[::2, 1], rows[1::2, 1], rows[::2, 2] = 0xC00, 0xF, 3  # 11 1111 1100 is -4
    rows[:, 3], rows[:, 35], rows[:, 4], rows[:, 7] = 2, 3000, 1, 0x27
    rows[9, 5:7] = ord("Y"), ord("Z")
    flight = frcs.decode(frcs.loads(PRM), aligned(rows))
    same(flight["TEMPERATURE_OUTSIDE"].values, [-1] * 8)
    same(flight["SPOILER_LEFT"].values, [1 + 2 * 2 + 3 * 4, 3000] * 16)
    assert list(flight["SPOILER_LEFT_2"].labels) == ["OUT"] * 16
    assert list(flight["CITY"].values) == ["YZ"]
    same(flight["DAY"].values, [27] * 4)


def test_documentation_is_carried_over():
    p = frcs.loads(PRM)["TEMPERATURE_OUTSIDE"]
    assert (p.comments, p.unit, p.range, p.mnemonic) == (
        "Outside air",
        "°C",
        (-80, 80),
        "TEMPERATURE_",
    )


def test_a_broken_parameter_does_not_hide_the_others():
    text = PRM.replace("0004 01", "00x4 01").replace("0008", "0065") + "PA99 news\n"
    found = [
        (d.code, d.line, d.column) for d in findings(text) if d.code in ("R005", "S402", "R010")
    ]
    assert found == [("R005", 14, 22), ("S402", 31, 17), ("R010", 32, 1)]


@pytest.mark.parametrize(
    ("old", "new", "code", "said"),
    [
        ("2.5e-01", " " * 8 + "2.5e-01", "R005", "runs past column 61"),
        ("PA21 008", "PA21 012", "R011", "12 samples a frame"),
        ("PA32", "PA50", "R011", "3 parts"),
        ("PA41", "PA50", "R011", "no PA41"),
    ],
)
def test_a_shifted_number_or_a_lost_line_is_noticed(old, new, code, said):
    assert not [d for d in findings(PRM) if said in d.message]
    assert {d.code for d in findings(PRM.replace(old, new)) if said in d.message} == {code}


def test_all_nines_leave_the_last_piece_open():
    text = PRM.replace("0004 01 12", "0004 01 12    ALL  0009 01 12").replace("4095  ", "999999")
    text = text.replace("0036 01 12", "0036 01 12    ALL  0037 01 12")
    rows = subframes(4)
    rows[:, 8] = 4095
    assert frcs.decode(frcs.loads(text), aligned(rows))["SPOILER_LEFT"].values[0] == 4095 * 4096


def test_page_breaks_are_passed_over():
    assert frcs.loads(PRM.replace("PA11", "\fPA11")) == frcs.loads(PRM)
