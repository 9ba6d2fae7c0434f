"""Layouts as spreadsheets."""

import csv
import datetime
import json
import shutil
import zipfile
from pathlib import Path

import pytest
from hypothesis import assume, given

import frcs
from tests import strategies
from tests.formats.sheet_samples import saved_again, table, workbook
from tests.support import findings, layout

ROWS = [
    ["Data frame of the trainer"],
    [],
    ["Parameter", "Wd", "S/F", "Bits", "Sign", "Slope", "Bias", "Units", "Supplier"],
    ["Pitch", 3, "ALL", "12-3", "S", 0.17578125, "", "°", "Acme"],
    ["", 35],
    ["Heat", "9, 41", "1,3", "1-12", "", 0.25, -40, "C", ""],
]
MEANT = layout("""
parameter_fields: [Supplier]
parameters:
  - {name: Pitch, unit: °, fields: [Acme], part: {word: [3, 35], lsb: 3, sign: yes,
      gain: 0.17578125, order: word}}
  - {name: Heat, unit: C, part: {word: [9, 41], subframe: [1, 3], gain: 0.25, bias: -40}}
""")
HEAD = "Name,Word,Subframe,MSB,LSB,Resolution\n"


def said(text, *codes):
    return [d for d in findings(text) if d.code in codes]


@pytest.mark.parametrize(
    ("separator", "mark", "encoding"),
    [(",", ".", "utf-8-sig"), (";", ",", "cp1252"), ("\t", ",", "utf-16")],
)
def test_text_as_excel_saves_it(tmp_path, separator, mark, encoding):
    with (tmp_path / "a.csv").open("w", encoding=encoding, newline="") as file:
        rows = ([str(value).replace(".", mark) for value in row] for row in ROWS)
        csv.writer(file, delimiter=separator).writerows(rows)
    read = frcs.load(tmp_path / "a.csv")
    assert read.parameters == MEANT.parameters
    (columns,) = (d for d in frcs.validate(read) if d.code == "R019")
    assert "Slope is gain" in columns.message
    assert "fields: Supplier" in columns.message


@pytest.mark.parametrize("suffix", ["xlsx", "xls", "ods"])
def test_workbooks_with_merged_cells_formulas_and_faults(tmp_path, suffix):
    def finish(book, sheet):
        sheet.write_formula("F6", "=1/4", None, 0.25)
        other = book.add_worksheet("More")
        other.write_row(0, 0, ["Name", "Word", "Subframe", "Bit", "Gain"])
        for r, row in enumerate(
            [
                ["A", 7, 2, 1],
                ["B", 8, "", 2],
                ["C", 7, 1, datetime.date(2020, 12, 3)],
                ["D", 9, 1, 3],
            ],
            1,
        ):
            other.write_row(r, 0, row)
        other.merge_range("C2:C3", 2)
        other.write_formula("E5", "=1/0", None, "#DIV/0!")

    path = workbook(tmp_path / "a.xlsx", ROWS, finish)
    read = frcs.formats.read_file(path if suffix == "xlsx" else saved_again(path, suffix))
    assert read.parameters[:6] == MEANT.parameters
    assert [s.subframe for s in read["B"].samples] == [2]
    date, error = (d for d in frcs.validate(read) if d.severity == "error")
    assert (date.path[-5:], date.line, error.line) == ("!More", 4, 5)
    assert "date" in date.message
    assert "Row 5, column E (Gain)" in error.message


def test_a_formula_that_was_never_calculated(tmp_path):
    path = workbook(tmp_path / "a.xlsx", ROWS, lambda _, sheet: sheet.write_formula("G6", "=-40"))
    with pytest.raises(frcs.LayoutError, match="no stored value"):
        frcs.load(path)


def test_a_lone_cell_far_out_is_refused(tmp_path):
    path = workbook(tmp_path / "a.xlsx", ROWS, lambda _, sheet: sheet.write("XFD1048576", 1))
    assert [d.code for d in frcs.validate(path)] == ["R003"]


@pytest.mark.parametrize(
    ("rows", "names"),
    [
        ("P,2,0,12,1,1\nP,34,0,12,1,1", ["P"]),
        ("P,2,1,1,1,1\nP,2,3,5,5,1", ["P"]),
        ("P,2,0,12,1,1\nP,2,0,12,1,1", ["P"]),
        ("P,2,0,8,5,10\nP,2,0,4,1,1", ["P", "P_2"]),
        ("P,2,0,7,1,1\nP,3,0,7,1,1", ["P", "P_2"]),
        ("P,2,0,1,1,1\nP,2,0,2,2,1", ["P", "P_2"]),
    ],
)
def test_which_rows_are_samples(rows, names):
    assert [p.name for p in frcs.loads(HEAD + rows).parameters[4:]] == names
    assert len(said(HEAD + rows, "R011")) == len(names) - 1


def test_a_table_that_pandas_wrote_with_a_row_of_units_and_a_total():
    text = HEAD + ",(no),,,,(unit)\nP,2.0,0.0,12.0,1.0,1.0\nQ,3.0,1.0,12.0,1.0,1.0\nTotal,5"
    assert [len(p.samples) for p in frcs.loads(text).parameters[4:]] == [4, 1]
    assert said(text, "R011") == []


def test_two_rows_of_headings():
    p = frcs.loads("Name,Word,Bits,,Scale\n,,MSB,LSB,\nP,2,12,3,0.5")["P"]
    assert (p.samples[0].components[0].bits, p.linear) == ((3, 12), (0.5, 0))


def test_spare_rows_are_kept_in_silence():
    text = HEAD + "SPARE,2,0,12,1,0\nSPARE,34,0,12,1,0"
    assert len(frcs.loads(text).parameters) == 6
    assert [d.code for d in findings(text) if d.parameter] == []


@pytest.mark.parametrize(
    ("text", "doubt", "bits", "gain"),
    [
        ("Name,Word,Bits,LSB\nP,2,12-3,0.5", "worth of one count", (3, 12), 0.5),
        ("Name,Word,Start bit,Length,Scale\nP,2,6,3,2", "to be the lsb", (6, 8), 2),
        ("Name,Word,MSB,LSB,Scale\nP,2,11,0,2", "count from 0", (1, 12), 2),
        ("Name,Word,Bits,Scale,Resolution\nP,2,1-12,2,4", "not used", (1, 12), 2),
        ("Name,Word,Bits,Coeff\nP,2,1-12,0.5", "no effect on values", (1, 12), 1),
        ("Name;Word;Bits;Scale\nP;2;1-12;1,024", "1,024", (1, 12), 1.024),
        ("Name,Word,Bits,Scale\nQ,2,1-2,2\nP,,3-4,2", "row above", (3, 4), 2),
        ("Name,Word,Bits,Frame\nP,2,1-12,2", "the subframe", (1, 12), 1),
        ("Name,Word,Bits,Rate\nP,2,1-12,2", "2 and 34", (1, 12), 1),
    ],
)
def test_each_guess_has_a_warning(text, doubt, bits, gain):
    p = frcs.loads(text)["P"]
    assert (p.samples[0].components[0].bits, p.linear[0]) == (bits, gain)
    assert [doubt in d.message for d in said(text, "R011")] == [True]


def test_the_yaml_names_columns_and_mends_rows(run):
    Path("a.csv").write_text("Bezeichnung;Wort;LSB;Bits;Rahmen\nP;2;0,5;1-12;3\nQ;x;1;1;0\n")
    assert "columns:" in run("validate", "a.csv").out
    Path("a.yaml").write_text("""
extends: a.csv
columns: {Bezeichnung: name, Wort: word, LSB: gain, Rahmen: frame}
aircraft: Type
serial_number: 7
words_per_second: 128
frame_counter: {word: 9, subframe: 1, bias: -1}
parameters: [{name: Q, replace: yes, part: {word: 5}}]
""")
    read = frcs.load("a.yaml")
    assert (read["P"].linear, read["P"].superframe.cycles) == ((0.5, 0), [3])
    assert [d.code for d in frcs.validate(read) if d.code[0] == "R"] == ["R019"]


def test_displaced_rows_are_never_misread():
    good, moved = "A,S,12,1,9,0\n", "B,2,2,40,0\nC,1,1,1,3\nD,3,3,41,0\n"
    text = f"Name,Sign,MSB,LSB,Word,Subframe\n{good}{moved}"
    assert [p.name for p in frcs.loads(text).parameters[4:]] == ["A"]
    assert ["rows 3 to 5" in d.message for d in said(text, "R010", "R005")] == [True]


@given(strategies.any_frcs_layout)
def test_every_layout_comes_back(tmp_path_factory, original):
    assume(len({" ".join(p.name.split()) for p in original.parameters}) == len(original.parameters))
    for name in ("a.csv", "a.xlsx"):
        frcs.dump(original, path := tmp_path_factory.getbasetemp() / name)
        assert frcs.load(path) == original


@pytest.mark.parametrize("suffix", ["xlsx", "csv"])
def test_text_stays_text_through_libreoffice(tmp_path, larkspur, suffix):
    texts = ["=1+1", "007", "12-3", "TRUE", " lead", "@x", "1e3", "a\nb", "n/a", "Größe"]
    for p, text in zip(larkspur.parameters[6:], texts, strict=False):
        p.name = p.comments = p.unit = text
        p.conversions = [frcs.model.Conversion.linear(1 / 3, 1.234567890123e-7)]
    frcs.dump(larkspur, path := tmp_path / f"a.{suffix}")
    assert frcs.load(saved_again(path, suffix)) == larkspur
    if suffix == "xlsx":
        sheet = zipfile.ZipFile(path).read("xl/worksheets/sheet1.xml")
        assert (b"<f>" in sheet, b"frozen" in sheet, b"autoFilter" in sheet) == (False, True, True)


def test_the_737_tables(run, corpus):
    for file in (corpus / "sheets").glob("*.csv"):
        shutil.copy(file, ".")
    Path("a.yaml").write_text(
        "extends: [737-7-numeric.csv, 737-7-logic.csv]\naircraft: 737-800\n"
        "words_per_second: 1024\nframe_counter: {word: 499, subframe: 1, lsb: 9}\n"
    )
    flight = frcs.decode(frcs.load("a.yaml"), corpus / "qar-1024/raw.dat")
    for name, expected in json.loads((corpus / "sheets/expected.json").read_text()).items():
        found = flight[name].values
        wanted = [expected["count"], *expected["first"], expected["mean"]]
        assert [len(found), *found[:4], found.mean()] == pytest.approx(wanted, rel=1e-7), name
    assert run("convert", "a.yaml", "-o", "a.frcs").status == run("validate", "a.frcs").status == 0
    (displaced,) = (d for d in frcs.validate("737-7-all.csv") if d.code in ("R005", "R010"))
    assert "rows 634 to 1674" in displaced.message
    sound, mixed = (frcs.formats.read_file(f"737-7-{name}.csv") for name in ("numeric", "all"))
    assert mixed.parameters == sound.parameters
    # Names on rows that are not samples, one range without a sign, and three units such as X 100.
    read = [table(Path(f"737-7-{name}.csv"), 1024).reading for name in ("numeric", "logic")]
    assert [sum(d.severity == "warning" for d in own.diagnostics) for own in read] == [11, 11]
