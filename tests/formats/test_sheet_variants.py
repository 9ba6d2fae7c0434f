"""Variants of sheets, also those that were written for release 0.2.0."""

import subprocess
import sys

import pytest

import frcs
from tests.formats.sheet_samples import Rich, doubts, raised, spots, struck, table, value, workbook

HEADER = ["Name", "Word", "MSB", "LSB", "Type", "Resolution"]
FUEL = ["Fuel", 9, 12, 1, "BNR", 2]


def row(name="Pitch", word=5, kind="BNR", gain=0.5):
    return [name, word, 12, 1, kind, gain]


def variant(folder, rows, text, header=HEADER):
    workbook(folder / "table.xlsx", [header, FUEL, *rows])
    (folder / "a.yaml").write_text(f"extends: table.xlsx\nwords_per_second: 64\n{text}\n")
    return frcs.load(folder / "a.yaml")


def warned(layout):
    return {found.parameter for found in doubts(layout)}


@pytest.mark.parametrize(
    ("cell", "name"),
    [
        (struck("Pitch"), "Pitch"),
        ("Pitch¹", "Pitch¹"),
        (Rich(["Pitch", raised("1")]), "Pitch1"),
        (Rich(["Pitch", raised("*")]), "Pitch*"),
        (Rich(["Rate m/s", raised("2")]), "Rate m/s2"),
        (Rich([struck("Old "), "Pitch"]), "Old Pitch"),
    ],
)
def test_a_former_name_still_names_its_row(tmp_path, cell, name):
    layout = variant(tmp_path, [row(cell)], f"parameters: [{{name: {name}, bias: 1}}]")
    assert value(layout[name], 10) == 6
    assert [p.name for p in layout.parameters if not p.record_identifier] == ["Fuel", name]
    assert name in warned(layout)


def test_a_former_name_can_be_removed(tmp_path):
    layout = variant(tmp_path, [row("Pitch¹")], "remove: [Pitch¹]")
    assert [p.name for p in layout.parameters if not p.record_identifier] == ["Fuel"]


def test_the_row_after_a_struck_one_keeps_its_number(tmp_path):
    rows = [row(struck("Pitch")), row(word=7, gain=4)]
    layout = variant(tmp_path, rows, "remove: [Pitch]\nparameters: [{name: Pitch_2, bias: 1}]")
    assert spots(layout["Pitch_2"])[0] == (1, 7)
    assert value(layout["Pitch_2"], 10) == 41


def test_an_entry_for_a_row_that_is_now_a_sample_warns(tmp_path):
    rows = [row(gain=2), row(word=37, gain=Rich(["2", raised("1")]))]
    layout = variant(tmp_path, rows, "parameters: [{name: Pitch_2, gain: 2}]")
    assert any("more samples" in found.message for found in doubts(layout))


def test_a_former_name_is_known_through_another_variant(tmp_path):
    variant(tmp_path, [row(struck("Pitch"))], "")
    (tmp_path / "b.yaml").write_text("extends: a.yaml\nparameters: [{name: Pitch, gain: 3}]")
    assert value(frcs.load(tmp_path / "b.yaml")["Pitch"], 10) == 30


def test_a_raised_mark_in_a_heading_may_be_typed_plainly(tmp_path):
    header = ["Name", Rich(["Wort", raised("1")]), *HEADER[2:]]
    assert spots(variant(tmp_path, [], "columns: {Wort1: word}", header)["Fuel"])[0] == (1, 9)


@pytest.mark.parametrize(
    ("kind", "keys", "raw", "expected"),
    [
        ("Sign and magnitude", "gain: 2", 0x805, -10),
        ("Sign and magnitude", "bias: 1", 0x805, -1.5),
        ("Sign and magnitude", "lsb: 5", 0x85, -2.5),
        ("Sign and magnitude", "sign: yes", 0xFFF, -0.5),
        ("Sign and magnitude", "poly: [1, 0, 0]", 3, 9),
        ("One's complement", "gain: 2", 0xFFA, -10),
        ("Offset binary", "gain: 2", 0x805, 10),
        ("Offset binary", "bias: -1000", 0x805, 26.5),
    ],
)
def test_keys_change_a_coded_row_as_its_cells_would(tmp_path, kind, keys, raw, expected):
    layout = variant(tmp_path, [row(kind=kind)], f"parameters: [{{name: Pitch, {keys}}}]")
    assert value(layout["Pitch"], raw) == expected
    assert warned(layout) == {"Pitch"}


def test_other_keys_leave_a_coded_row_as_it_is(tmp_path):
    text = "parameters: [{name: Pitch, unit: deg, word: 6}]"
    layout = variant(tmp_path, [row(kind="Sign and magnitude")], text)
    assert (value(layout["Pitch"], 0x805), warned(layout)) == (-2.5, set())


def test_items_that_passed_through_that_release_stay_fields():
    layout = table("Name,Word,ATA,frcs:item,More (YAML)\nPitch,5,,,\"fields: ['34', '6']\"\n")
    assert layout.header.parameter_field_names == ["ATA", "frcs:item"]
    assert layout["Pitch"].user_fields == ["34", "6"]


@pytest.mark.parametrize(
    ("script", "has_numpy"),
    [
        ("import frcs.cli; frcs.cli.main()", False),
        ("import frcs; frcs.validate('table.xlsx')", True),  # openpyxl stays whole for its caller
    ],
)
def test_the_command_lints_a_workbook_without_numpy(tmp_path, script, has_numpy):
    workbook(tmp_path / "table.xlsx", [HEADER, FUEL])
    report = "lambda: print('openpyxl' in sys.modules, 'numpy' in sys.modules)"
    script = f"import atexit, sys; atexit.register({report}); {script}"
    command = [sys.executable, "-c", script, "validate", "table.xlsx"]
    out = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True).stdout
    assert out.endswith(f"True {has_numpy}\n")


def test_a_coding_that_cannot_be_applied_warns():
    header = 'Name,"Part, sample, component",Word,Type,More (YAML)'
    layout = table(f"{header}\nPitch,part 1,5,,\nPitch,part 2,6,Sign and magnitude,\n")
    assert "is not applied" in doubts(layout)[0].message


@pytest.mark.parametrize(("cell", "name"), [("Pitch¹", "Pitch¹"), (struck("Pitch"), "Pitch")])
def test_a_former_name_keeps_its_coding(tmp_path, cell, name):
    text = f"parameters: [{{name: {name}, gain: 2}}]"
    layout = variant(tmp_path, [row(cell, kind="Sign and magnitude")], text)
    assert value(layout[name], 0x805) == -10


def test_anothers_column_may_have_a_heading_that_frcs_writes():
    layout = frcs.loads("Name,Word,MSB,LSB,Details (YAML)\nP,2,12,1,some note\n")
    assert "some note" in layout["P"].user_fields
