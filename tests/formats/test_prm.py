import pytest

import frcs
from tests.formats.prm_samples import PRM
from tests.support import aligned, findings, same, subframes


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
