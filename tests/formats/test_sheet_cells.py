"""Every cell of a table is read rightly, is plainly prose, or gets a finding."""

import shutil
from pathlib import Path

import pytest

import frcs
from frcs.formats.options import KNOWN_ROLES
from frcs.formats.sheet import headings
from tests.formats.sheet_samples import doubts, spots, table, value
from tests.support import CASES, aligned, subframes

EVERY = (1, 2, 3, 4)


def at(word, subframes=EVERY):
    return [(subframe, word) for subframe in subframes]


def row(**cells):
    usual = {"Name": "P", "Word": 5, "Bits": "12-1", "Resolution": 1, "Unit": "kt"} | cells
    return table(",".join(usual) + "\n" + ",".join(f'"{own}"' for own in usual.values()))


@pytest.mark.parametrize(
    ("file", "name", "where", "raw", "meant", "warns"),
    [
        ("superscript.xlsx", "Heading", at(6), 1024, 90, False),
        ("superscript.xlsx", "Fuel", at(7), 10, 20, True),
        ("superscript.xlsx", "Oil", at(2), 10, 10, True),
        ("marks.xlsx", "Pitch", at(20), 100, 17.5, True),
        ("marks.xlsx", "Fuel", at(6), 10, 20, True),
        ("marks.xlsx", "EGT", at(4), 10, 10, True),
        ("marks.xlsx", "IAS", sorted(at(9) + at(30)), 8, 2, True),
        ("numbers.csv", "A", at(3), 10, 5, True),
        ("numbers.csv", "B", at(4), 10, 15, False),
        ("footnote.csv", "A", at(5), 10, 10, True),
        ("strike.xlsx", "Fuel", at(6), 10, 40, True),
        ("strike.xlsx", "Flap", at(44), 10, 10, True),
        ("percent.xlsx", "N1", at(6), 800, 100, True),
        ("types.csv", "A", at(2), 0x805, 805, False),
        ("types.csv", "B", at(3), 0x805, -2043, False),
        ("types.csv", "C", at(4), 0x805, -5, False),
        ("types.csv", "D", at(5), 0x805, 2053, False),
        ("types.csv", "E", at(6), 0x805, -2042, False),
        ("types.csv", "F", at(7), 0x805, 5, False),
        ("types.csv", "G", at(8), 0x805, 2053, True),
        ("types.csv", "H", at(9), 0x805, 2053, True),
        ("two-row-header.xlsx", "SAT", at(10), 4, -99, False),
        ("ticks.csv", "IAS", at(11, [2]), 4, 2, False),
        ("sections.csv", "A", at(10, [1]), 4, 4, False),
        ("sections.csv", "B", at(11, [2]), 4, 4, False),
        ("second-word.csv", "Alt", at(2), 4, 4, True),
        ("parts-by-column.csv", "GW", at(10, [1]), 4, 4, True),
        ("unknown-heading.csv", "Pitch", at(5), 10, 1, True),
        ("pair.csv", "Fuel", at(6), 10, 2, True),
        ("pair.csv", "CAS", at(12), 8, 2, False),
        ("unit-in-gain.csv", "EGT", at(6), 10, 5, False),
    ],
)
def test_cases(file, name, where, raw, meant, warns):
    read = table(CASES / "sheets" / file)
    assert (spots(read[name]), value(read[name], raw)) == (where, pytest.approx(meant))
    assert any(d.parameter in (name, None) for d in doubts(read)) == warns


@pytest.mark.parametrize(
    ("text", "gain", "warns"),
    [
        *[
            (text, 0.125, False)
            for text in ("1/8", "2^-3", "2⁻³", "⅛", "1.25×10⁻¹", "0.125 kt/bit")
        ],
        *[(text, -1.5, False) for text in ("-1 1/2", "−1½", "(1.5)", "1.5-", "-1,5")],
        *[(text, 2, True) for text in ("2*", "2 (1)", "2①", "2³", "2 4", "2\n4", "2†")],
        ("90/2¹¹", 90 / 2048, False),
        ("1/2³", 0.125, True),
        ("1/16²", 0.0625, True),
        ("1 024", 1024, True),
        ("360/4,096", 360 / 4096, True),
        ("(2)", -2, True),
    ],
)
def test_numbers(text, gain, warns):
    read = row(Resolution=text)
    assert (read["P"].linear[0], bool(doubts(read))) == (pytest.approx(gain), warns)


@pytest.mark.parametrize("text", ["0.5 deg", "~2", "2k", "1:2", "0.5 ± 0.1", "1/0", "1e-999", "2%"])
def test_what_is_no_number_is_an_error(text):
    assert [d.code for d in row(Resolution=text).reading.diagnostics if d.parameter] == ["R005"]


@pytest.mark.parametrize(
    "cells",
    [
        *({"Word": text} for text in ("5-6", "5+37", "1,024", "5 (37)")),
        *({"Subframe": text} for text in ("1/4", "0001", "2*")),
        *(
            {"Type": text}
            for text in ("BNR/BCD", "Non-linear", "int", "uint16", "Signed BCD", "ASCII")
        ),
        *(
            {"Remarks": text}
            for text in ("Two's complement", "Offset -100", "x10", "SF 2 only", "-40")
        ),
        {"Type": "Unsigned", "Sign": "S"},
        {"Type": "Offset binary", "Offset": 7},
        {"Word": "5-6", "Subframe": 1, "Superframe": 3},
        {"Length": 11},
        {"Bits": ""},
        {"Bits": 10},
        {"Unit": 0.5},
        {"Rate": "every 4 s"},
        {"Interval": 4},
        {"Range": "-5 ... 5 V"},
        {"Name": "P¹"},
        {"Offset (counts)": 3},
        {"Offset (s)": 3},
        {"1/Scale": 3},
        {"Input sign": "S"},
        {"": 3},
        {"": "Left air data computer"},
        {"Unit": "SBNR"},
    ],
    ids=str,
)
def test_what_may_mean_something_else_warns(cells):
    assert [d for d in doubts(row(**cells)) if d.parameter in ("P", None)]


def test_prose_gets_no_warning():
    prose = {
        "No.": 1,
        "Accuracy": "+/- 0.5",
        "Input bits": "29-18",
        "ATA": 34,
        "Remarks": "From ADC 1; resolution 1",
        "Herkunft": "Kommt direkt vom linken Luftdatenrechner",
        "Frei": "-",
    }
    read = row(**prose)
    assert (doubts(read), len(read["P"].user_fields)) == ([], 6)


@pytest.mark.parametrize("coding", ["Sign and magnitude", "One's complement", "Offset binary"])
def test_codings_reach_frcs_with_no_loss(coding):
    read = table(f"Name,Word,Bits,Type,Scale\nP,2,6-3,{coding},0.5")
    text, losses = frcs.formats.write(read, "frcs")
    rows = subframes(16)
    rows[:, 1] = [raw << 2 for raw in range(16)]
    meant = {
        "S": [*range(8), *range(0, -8, -1)],
        "On": [*range(8), *range(-7, 1)],
        "Of": range(-8, 8),
    }[coding[: 1 + (coding[0] == "O")]]
    decoded = frcs.decode(frcs.loads(text.decode()), aligned(rows))["P"].values
    assert (losses, list(decoded)) == ([], [count / 2 for count in meant])


@pytest.mark.parametrize(
    "text",
    [
        "Name,Word,Subframe,,,,Bits,Scale\n,,1,2,3,4,\nP,17,,X,,,12-3,2",
        ",Location,,,,Scaling\nName,Word,SF,MSB,LSB,Slope\nP,17,2,12,3,2",
        ",,,Input,,Output\nName,Word,SF,MSB,LSB,MSB,LSB,Gain\nP,17,2,29,20,12,3,2",
        "Name,Word(s),SF,Bits,,Gain\n,,(1-4),From,To,(unit)\nP,17,2,3,12,2",
        "Trainer at 64 words per second\nName,Word,End bit,Length,Gain,SF\nP,17,12,10,2,2",
        "A\nRev,B\nSUBFRAME 2\nName,Word,Bits,Gain\nPage 2\nName,Word,Bits,Gain\nP,17,3-12,2",
    ],
)
def test_headers(text):
    read = table(text)
    p = read["P"]
    assert (spots(p), p.samples[0].components[0].bits, p.linear) == (at(17, [2]), (3, 12), (2, 0))
    assert doubts(read) == []


@pytest.mark.parametrize(
    "text",
    [
        "Name,Word,Bits,Estado\nP,2,1-12,borrado",
        "Name,Word,Word,Bits\nP,2,3,1-12",
        "Name,Word,Bits\nP,2,1-12,7",
        "Name,Word (octal),Bits\nP,2,1-12",
        "Words count from 0\nName,Word,Bits\nENGINES: it's 1\nP,2,1-12\n" + "Note: add 100. " * 99,
        "Name,Word,SF,Bits\nP,2,1,1-12\nQ,3,,1-12\nR,2,2,1-12",
        "Name,Word,SF,Bits\nP,2,0,1-12\nQ,3,1,1-12\nR,3,2,1-12\nS,3,3,1-12",
    ],
)
def test_the_columns_line_ends_its_warning(run, text):
    Path("a.csv").write_text(text)
    variant = "extends: a.csv\naircraft: T\nserial_number: 1\nwords_per_second: 64\n"
    Path("a.yaml").write_text(variant + "columns: {Name: name}")
    (warning,) = doubts(frcs.load("a.yaml"))
    with pytest.warns(frcs.DoubtWarning):
        frcs.decode(frcs.load("a.yaml"), aligned(subframes(8)), ["P"])
    Path("a.yaml").write_text(variant + warning.hint.splitlines()[-1])
    assert "Name: name" in warning.hint
    assert run("validate", "--strict", "a.yaml").status == 0


def test_an_unknown_column_is_read_once_it_has_a_role():
    p = table(CASES / "sheets/unknown-heading.csv", Subtrama="subframe", Signo="sign")["Pitch"]
    assert (spots(p), p.signed) == (at(5, [2]), True)


def test_every_role_can_be_given():
    roles = {*headings._USUAL, *headings._RARER} - {headings.PROSE}
    assert roles | {"item", "field"} == {*KNOWN_ROLES}


def test_many_alike_warnings_become_one():
    rows = "".join(f"P{n},{n},1-12,Synchro\n" for n in range(2, 32))
    (warning,) = doubts(table(f"Name,Word,Bits,Type\n{rows}"))
    assert (warning.parameter, "30 parameters" in warning.message) == (None, True)


def test_a_misspelt_heading_through_extends(run):
    Path("a.csv").write_text("Paramter;Word;Bits;Scale\nP;2;1-12;3\n")
    Path("a.yaml").write_text("extends: a.csv\n")
    (error,) = (d for d in frcs.validate("a.yaml") if d.code == "R002")
    assert "no heading for the name" in error.message
    Path("a.yaml").write_text(f"extends: a.csv\n{error.hint.splitlines()[-1]}")
    assert frcs.load("a.yaml")["P"].linear == (3, 0)


def test_headings_show_the_code_page(run):
    for name in ("gbk.csv", "gbk.yaml"):
        shutil.copy(CASES / "sheets" / name, ".")
    read = frcs.load("gbk.yaml")
    assert (read["俯仰角"].unit, read["俯仰角"].linear, doubts(read)) == ("度", (0.176, 0), [])
    assert "GBK" in run("validate", "gbk.csv").out
