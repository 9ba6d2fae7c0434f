"""What a person sees in a workbook, workbooks that are damaged, and those that frcs writes."""

import csv
import io
import zipfile
from pathlib import Path

import openpyxl
import pytest

import frcs
from tests.formats.sheet_samples import (
    Rich,
    Styled,
    doubts,
    raised,
    saved_again,
    spots,
    struck,
    table,
    workbook,
)
from tests.support import layout

HEAD = ["Name", "Word", "MSB", "LSB", "Resolution", "Unit"]
PLAIN = [HEAD, ["P", 2, 12, 1, 0.5, "kt"]]


def rewritten(path, member, old, new):
    with (
        zipfile.ZipFile(io.BytesIO(path.read_bytes())) as before,
        zipfile.ZipFile(path, "w") as after,
    ):
        changed = [
            name for name in before.namelist() if member in name and old in before.read(name)
        ]
        assert changed
        for name in before.namelist():
            after.writestr(name, before.read(name).replace(old, new if name in changed else old))
    return path


@pytest.mark.parametrize("suffix", ["xlsx", "xls", "ods"])
def test_what_a_person_sees(tmp_path, suffix):
    def shown(value, number_format):
        return Styled(value, {"num_format": number_format})

    rows = [
        HEAD,
        ["Power", 2, 12, 1, Rich(["360/2", raised("12")]), "deg"],
        ["Rounded", 3, 12, 1, shown(0.17578125, "0.00"), "deg"],
        ["Unit", 4, 12, 1, shown(0.25, '0.00" kt"'), "kt"],
        ["Mark", Rich(["5", raised("1")]), 12, 1, 2, "kt"],
        ["Changed", 6, 12, 1, Rich([struck("2"), "4"]), "kt"],
        [*map(struck, ["Gone", 7, 12, 1, 1, "kt"])],
        ["Percent", 8, 12, 1, shown(0.00125, "0.000%"), "%"],
        ["Scaled", 9, 12, 1, shown(3, '0" x 10"'), "kt"],
        ["Hidden", 10, 12, 1, 5, "kt"],
        ["Noted", 11, 12, 1, 6, "kt"],
    ]

    def finish(book, sheet):
        sheet.set_row(9, options={"hidden": True})
        sheet.write_comment("E11", "Halved from serial number 20")

    path = workbook(tmp_path / "a.xlsx", rows, finish)
    read = table(path if suffix == "xlsx" else saved_again(path, suffix))
    assert {p.name: (spots(p)[0][1], p.linear[0]) for p in read.parameters[4:]} == {
        "Power": (2, 360 / 4096),
        "Rounded": (3, 0.17578125),
        "Unit": (4, 0.25),
        "Mark": (5, 2),
        "Changed": (6, 4),
        "Percent": (8, 0.125),
        "Scaled": (9, 3),
        "Hidden": (10, 5),
        "Noted": (11, 6),
    }
    warned = ["Changed", "Gone", "Hidden", "Mark", "Noted", "Percent", "Scaled"]
    assert sorted(d.parameter for d in doubts(read)) == warned


def test_a_row_below_a_struck_one_does_not_join_the_parameter_above(tmp_path):
    rows = [*PLAIN, [*map(struck, ["Q", 3, 12, 1, 4, "kt"])], ["", 34]]
    read = table(workbook(tmp_path / "a.xlsx", rows))
    assert (spots(read["P"])[:2], spots(read["Q"])[0]) == ([(1, 2), (2, 2)], (1, 34))
    assert {d.parameter for d in doubts(read)} == {"Q"}


@pytest.mark.parametrize(
    ("finish", "said"),
    [
        (lambda _, sheet: sheet.set_column(4, 4, options={"hidden": True}), "it is hidden"),
        (lambda _, sheet: sheet.merge_range("D2:E2", 1), "merged"),
        (lambda book, _: book.add_worksheet("Hinweise").write(0, 0, "Mal zwei"), '"Hinweise"'),
        (lambda book, _: book.add_worksheet("Map 2").write_row(0, 0, range(1024)), '"Map 2"'),
    ],
)
def test_what_else_may_bear_on_values(tmp_path, finish, said):
    read = table(workbook(tmp_path / "a.xlsx", PLAIN, finish))
    assert "P" in read
    assert any(said in d.message for d in doubts(read))


def test_sheets_named_for_subframes_and_a_wide_frame_map(tmp_path):
    def finish(book, _):
        book.add_worksheet("Frame map").write_row(0, 0, ["Word", *range(1, 1025)])
        for number in (1, 3):
            sheet = book.add_worksheet(f"Subframe {number}")
            sheet.write_row(0, 0, HEAD)
            sheet.write_row(1, 0, ["Q", 9, 12, 1, 2, "kt"])

    read = table(workbook(tmp_path / "a.xlsx", PLAIN, finish))
    assert (spots(read["Q"]), doubts(read)) == ([(1, 9), (3, 9)], [])
    assert [d.path for d in read.reading.diagnostics if d.code == "R012"] == ["a!Frame map"]


def test_a_formula_worth_zero_in_a_file_that_is_not_stale(tmp_path):
    rows = [[*HEAD, "Offset"], [*PLAIN[1], "=1-1"]]
    path = workbook(tmp_path / "a.xlsx", rows)
    rewritten(path, "workbook.xml", b'fullCalcOnLoad="1"', b'fullCalcOnLoad="0"')
    assert frcs.load(path)["P"].linear == (0.5, 0)


def test_strict_open_xml_and_damaged_styles(tmp_path):
    usual = b"schemas.openxmlformats.org/spreadsheetml/2006/main"
    path = workbook(tmp_path / "a.xlsx", PLAIN)
    read = table(rewritten(path, "xl/", usual, b"purl.oclc.org/ooxml/spreadsheetml/main"))
    assert (read["P"].linear, doubts(read)) == ((0.5, 0), [])
    read = table(rewritten(path, "styles", b'family val="2"', b'family val="34"'))
    assert (read["P"].linear, ["styles" in d.message for d in doubts(read)]) == ((0.5, 0), [True])


def test_a_merged_range_as_large_as_the_sheet_costs_nothing(tmp_path):
    path = workbook(tmp_path / "a.xlsx", PLAIN, lambda _, sheet: sheet.merge_range("H5:I6", ""))
    assert "P" in table(rewritten(path, "sheet1", b"H5:I6", b"H5:XFD1048576"))


def test_a_workbook_that_cannot_be_opened_is_a_finding_in_a_folder(run):
    Path("f").mkdir()
    workbook("f/budget.xlsx", [["Month", "Cost"], ["May", 3]])
    data = workbook(Path("f/a.xlsx"), PLAIN).read_bytes()
    Path("f/a.xlsx").write_bytes(data[: len(data) // 2])
    with zipfile.ZipFile("f/b.xlsb", "w") as archive:
        archive.writestr("xl/workbook.bin", b"")
    status, out, _ = run("validate", "f")
    assert (status, "damaged" in out, ".xlsb)" in out, "budget" in out) == (1, True, True, False)


JOINED = layout("""
frame_counter: {word: 64, subframe: 1}
parameters:
  - name: Weight
    part: {join: [{word: 9, subframe: 2}, {word: 9, subframe: 2, msb: 4, frame_offset: 1}],
           frame: 3, bcd: 4444, gain: 10}
  - name: Range
    part: [{word: 10}, {samples: [{word: 11, subframe: 1}, {word: 12, subframe: 3}], gain: 4096}]
""")


def test_every_location_has_a_printed_row(tmp_path):
    frcs.dump(JOINED, tmp_path / "a.xlsx")
    sheet = openpyxl.load_workbook(tmp_path / "a.xlsx")["Parameters"]
    printed = sheet[sheet.print_area.partition("!")[2].replace("$", "")]
    assert [[cell.value for cell in row] for row in printed[1:]] == [
        ["Weight", "component 1", 9, 2, 3, 12, 1, "no", "BCD 4444", 10],
        ["Weight", "component 2", 9, 2, 4, 4, 1, None, None, None],
        ["Range", "part 1", 10, "all", None, 12, 1, "no", None, None],
        ["Range", "part 2, sample 1", 11, 1, None, 12, 1, "no", None, 4096],
        ["Range", "part 2, sample 2", 12, 3, None, 12, 1, None, None, None],
    ]
    assert all(cell.alignment.wrap_text for row in printed for cell in row)
    assert sheet.row_dimensions[5].height == 30  # its part and sample take two lines


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_items_and_the_regulation(tmp_path, suffix):
    read = layout("""
        regulation: {name: 14cfr121, built: 2005-06-01, not_installed: [59, 80]}
        parameters: [{name: A, item: 5, word: 2}, {name: B, item: [12, 13], word: 3}]
    """)
    frcs.dump(read, path := tmp_path / f"a.{suffix}")
    assert frcs.load(path) == read
    given = table('Name,Word,Bits,Item\nA,2,1-12,"12, 13"', Item="item")
    assert (given["A"].item, read["B"].item) == (["12", "13"], ["12", "13"])


def edited(change):
    rows = list(csv.reader(io.StringIO(frcs.dumps(JOINED, "csv"))))
    start = next(r for r, row in enumerate(rows) if row[:1] == ["Name"])
    csv.writer(out := io.StringIO()).writerows([*rows[:start], *change(*rows[start:])])
    return table(out.getvalue())


def test_a_sheet_from_frcs_may_be_sorted_and_edited():
    read = edited(lambda head, *rows: [head, *rows[::-1]])
    assert (read["Weight"], read["Range"], doubts(read)) == (JOINED["Weight"], JOINED["Range"], [])
    read = edited(lambda head, first, second, *_: [head, first, [*second[:2], 20, *second[3:]]])
    assert [c.word for c in read["Weight"].samples[0].components] == [9, 20]
    read = edited(
        lambda head, first, *rows: [["Signo", *head], ["S", *first], *(["", *r] for r in rows)]
    )
    assert ['"Signo"' in d.message for d in doubts(read)] == [True]


def test_the_fields_of_an_older_sheet_stay_fields():
    read = table("Name,Word,MSB,LSB,SF1,Interval,Rate (s),More (YAML)\nP,2,12,1,a,4,b")
    assert (read["P"].user_fields, len(read["P"].samples), doubts(read)) == (["a", "4", "b"], 4, [])


def test_the_a330_shows_every_location(corpus):
    a330 = frcs.load(corpus / "qar-512/010888.vec")
    rows = list(csv.reader(io.StringIO(frcs.dumps(a330, "csv"))))
    head = next(row for row in rows if row[:1] == ["Name"])
    body = [dict(zip(head, row, strict=False)) for row in rows[rows.index(head) + 1 :]]
    assert all(row["Word"] and row["MSB"] and row["LSB"] for row in body)
    assert not any("part:" in row.get("More (YAML)", "") for row in body)
