"""Text beside the values of a table warns if it would change them, and only then."""

import pytest

from tests.formats.sheet_samples import Styled, doubts, table, workbook

HEADER = "Name,Word,MSB,LSB,Resolution,Unit,Remarks"


def pitch(name="Pitch", gain="0.5", unit="deg", remark="", above="", header=HEADER):
    return f"{above}\n{header}\n{name},5,12,1,{gain},{unit},{remark}\n"


@pytest.mark.parametrize(
    "text",
    [
        pitch(remark="Raw value must be halved"),
        pitch(remark="Negative when bit 12 is set"),
        pitch(remark="Moved to word 7 by a service bulletin"),
        pitch(remark="EU = 0.5 * raw - 40"),
        pitch(remark="Valeur codée en complément à deux"),
        pitch(remark="see note 3"),
        pitch(unit="100 ft"),
        pitch(unit="deg/10"),
        pitch(unit="tenths of a degree"),
        pitch(name="Pitch*"),
        pitch(name="Pitch (x10)"),
        pitch(gain="0.5/0.25"),
        pitch(above="All angles are doubled"),
        pitch(above="Legend: red = deleted"),
        pitch(header=HEADER.replace("Unit", "Unit (x10)")),
        pitch() + "Rev B: Pitch halved",
        pitch() + "Pitch (cont.),37,12,1,0.5,deg",
        pitch() + "Pitch sign,6,1,1",
    ],
)
def test_what_would_change_a_value_warns(text):
    assert doubts(table(text))


@pytest.mark.parametrize(
    "text",
    [
        pitch(name="Status word 2"),
        pitch(remark="Recorded in word 5 since delivery"),
        pitch(remark="Label 324 from the left unit"),
        pitch(unit="1/s"),
        pitch(unit="m/s2"),
        pitch(above="Parameter values of the 737"),
        pitch() + "Proprietary information",
        pitch(header=HEADER.replace("Remarks", "Samples/sec"), remark="1"),
    ],
)
def test_what_would_not_is_silent(text):
    assert not doubts(table(text))


def strike_if(book, sheet):
    style = book.add_format({"font_strikeout": True})
    sheet.conditional_format("A2:E2", {"type": "formula", "criteria": "TRUE", "format": style})


@pytest.mark.parametrize(
    ("finish", "warns"),
    [
        (strike_if, True),
        (lambda _, sheet: sheet.insert_textbox("H2", "Pitch is signed"), True),
        (lambda _, sheet: sheet.insert_textbox("H2", "Acme Avionics"), False),
        (lambda _, sheet: sheet.write_comment("K2", "The gain is 0.25 now"), True),
        (lambda _, sheet: sheet.write_comment("K2", "Checked in May"), False),
        (lambda book, _: book.add_worksheet("Cover").write("A1", "All are signed"), True),
        (lambda book, _: book.add_worksheet("Cover").write("A1", "Data frame"), False),
    ],
)
def test_text_outside_the_cells(tmp_path, finish, warns):
    rows = [["Name", "Word", "MSB", "LSB", "Resolution"], ["Pitch", 5, 12, 1, 0.5]]
    assert bool(doubts(table(workbook(tmp_path / "a.xlsx", rows, finish)))) == warns


@pytest.mark.parametrize(("style", "warns"), [("0;0", True), ("0;-0", False), ("0;(0)", False)])
def test_a_format_that_hides_the_minus(tmp_path, style, warns):
    offset = Styled(-40, {"num_format": style})
    rows = [["Name", "Word", "MSB", "LSB", "Offset"], ["Pitch", 5, 12, 1, offset]]
    assert bool(doubts(table(workbook(tmp_path / "a.xlsx", rows)))) == warns
