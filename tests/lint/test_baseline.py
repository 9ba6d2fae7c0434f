"""With a baseline, only new findings count."""

import json
import os
import shutil
from pathlib import Path

import pytest

import frcs
from tests.repositories import edit, run_documented, write
from tests.support import yaml_text

PITCH = "- {name: Pitch, unit: deg, range: [0, 360], part: {word: 2, lsb: 2, gain: 0.0878906}}\n"
FLAP = "- {name: Flap, part: {word: 2, subframe: 1, msb: 2}}\n"
ROLL = "- {name: Roll, part: {word: 3, sign: yes}}\n"
FILE = "frcs-baseline.txt"


@pytest.fixture
def found(run):
    """A layout with a wrong scale (L207), an overlap (L101) and no sign convention (S513)."""
    write("fleet/a.yaml", yaml_text(PITCH + FLAP + ROLL))
    write("fleet/frcs.toml", f'baseline = "{FILE}"\n')
    os.chdir("fleet")
    assert run("validate", ".", "--strict", "--write-baseline", FILE).status == 0

    def found(*arguments):
        ran = run("validate", *(arguments or ["."]), "--format", "json")
        return sorted(row["code"] for row in json.loads(ran.out))

    return found


def entries():
    return [line.split("\t") for line in Path(FILE).read_text().splitlines() if line[0] != "#"]


def test_the_file_is_sorted_and_says_what_it_holds(found):
    assert [entry[:2] for entry in entries()] == [["a.yaml", c] for c in ("L101", "L207", "S513")]
    assert entries()[0][2] == "Flap: it shares bit 2 of word 2 in subframe 1 with Pitch."
    assert (found(), found(".", "--no-baseline")) == ([], ["L101", "L207", "S513"])


def test_the_documented_commands(found):
    Path("frcs.toml").unlink()
    Path(FILE).unlink()
    ran = run_documented("frcs validate . --write-baseline")
    assert (ran.returncode, f"3 others are in {FILE}." in ran.stderr) == (0, True)


@pytest.mark.parametrize(
    "format", ["full", "concise", "json", "github", "gitlab", "sarif", "junit"]
)
def test_every_report_has_the_new_finding_alone(run, found, format):
    edit("a.yaml", ROLL, ROLL + "- {name: Yaw, part: {word: 3, msb: 4}}\n")
    ran = run("validate", ".", "--strict", "--format", format)
    assert (ran.status, "Yaw" in ran.out) == (1, True)
    assert not any(old in ran.out for old in ("Flap:", "L207", "S513"))


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("parameters:", "# A comment\n\nparameters:", []),
        (PITCH + FLAP + ROLL, ROLL + FLAP + PITCH, []),
        ("name: Pitch,", "name: Pitch, comments: Checked,", []),
        ("0.0878906", "0.17578125", ["R040"]),  # the scale is mended, and the overlap is as it was
        ("0.0878906", "0.0439453", ["L207", "R040"]),
        ("msb: 2", "msb: 3", ["L101", "R040"]),
        ("subframe: 1,", "subframe: [1, 3],", ["L101", "R040"]),  # the message stays the same
        ("Roll", "Bank", ["R040", "S513"]),
        (ROLL, ROLL + ROLL.replace("3", "4"), ["S302", "S513"]),
    ],
)
def test_entries_survive_moved_lines_but_no_change_to_their_subject(found, old, new, expected):
    edit("a.yaml", old, new)
    assert found() == expected


def test_rows_of_a_sheet_may_move(run, found):
    rows = "A,2,1,12,1,kt\nB,2,1,4,1,kt\n"
    write("t.csv", "Name,Word,LSB,MSB,Resolution,Units\n" + rows)
    run("validate", ".", "--write-baseline", FILE)
    before = Path(FILE).read_text()
    edit("t.csv", rows, "C,9,1,12,1,kt\n" + rows)
    assert ("t.csv\tL101" in before, found()) == (True, [])
    run("validate", ".", "--write-baseline", FILE)
    assert Path(FILE).read_text() == before


def test_variants_share_the_entries_of_their_base(run, found):
    write("v.yaml", "extends: a.yaml\nserial_number: V\n")
    write("w.yaml", "extends: a.yaml\nremove: [Roll]\n")
    assert found() == found("v.yaml") == found("w.yaml") == []
    write("v.yaml", "extends: a.yaml\nwords_per_second: 2\n")
    assert found() == ["S402"]  # Roll's word, in the base
    run("validate", ".", "--write-baseline", FILE)
    assert sorted(entry[4:] for entry in entries()) == [[], [], [], ["v.yaml"]]
    assert found() == found("a.yaml") == []
    Path("v.yaml").unlink()
    assert found() == ["R040"]


def test_a_copy_of_a_layout_has_no_entries(found):
    shutil.copy("a.yaml", "b.yaml")
    assert found() == ["L101", "L207", "S513"]


def test_a_stale_entry_is_pointed_at_and_fails_only_if_asked_to(run, found):
    edit("a.yaml", FLAP, "")
    ran = run("validate", ".", "--strict", "--format", "concise")
    assert (ran.status, ran.out.startswith(f"{FILE}:3:1: info R040 a.yaml no longer")) == (0, True)
    edit("frcs.toml", "\n", '\n[severity]\nstale-baseline-entry = "error"\n')
    assert run("validate", ".").status == 1


def test_what_was_not_checked_is_neither_stale_nor_dropped(run, found):
    write("b.yaml", yaml_text(ROLL))
    run("validate", "b.yaml", "--write-baseline", FILE)
    run("validate", ".", "--select", "L101", "--write-baseline", FILE)
    assert len(entries()) == 4
    assert found() == found("b.yaml") == found(".", "--ignore", "L") == []
    os.chdir("..")
    assert found("fleet") == []


def test_an_unreadable_file_cannot_be_recorded(run, found):
    before = Path(FILE).read_text()
    edit("a.yaml", "gain", "gian")
    write("b.yaml", yaml_text(ROLL + "- {name: X, part: {wrod: 2}}"))
    ran = run("validate", ".", "--write-baseline", FILE)
    assert (ran.status, "Nothing was recorded for a.yaml and b.yaml" in ran.err) == (1, True)
    assert Path(FILE).read_text() == before
    assert found() == ["R004", "R004", "S513"]


def test_a_faulty_baseline_is_an_error_and_can_be_written_again(run, found):
    before = Path(FILE).read_text()
    write(FILE, before + "<<<<<<< HEAD\n")
    ran = run("validate", ".")
    assert (ran.status, f"{FILE}:6:" in ran.err) == (2, True)
    run("validate", ".", "--write-baseline", FILE)
    assert Path(FILE).read_text() == before
    Path(FILE).write_bytes(b"\xef\xbb\xbf" + before.replace("\n", "\r\n").encode())
    assert found() == []
    assert run("validate", ".", "--baseline", "none.txt").status == 2


def test_no_other_file_is_overwritten(run, found):
    before = Path("a.yaml").read_text()
    assert run("validate", ".", "--write-baseline", "a.yaml").status == 2
    assert Path("a.yaml").read_text() == before


def test_odd_names_stay_on_their_lines(run, found):
    write("#b c.yaml", yaml_text(ROLL.replace("Roll", '"word: 1,\\tname: x\\npart: é"')))
    run("validate", ".", "--write-baseline", "accepted.yaml")
    assert found(".", "--baseline", "accepted.yaml") == []


def test_decoding_still_warns(run, found):
    Path("a.dat").write_bytes(frcs.encode(frcs.loads(yaml_text(ROLL)), {}, seconds=16))
    assert "L207" in run("decode", "a.yaml", "a.dat", "-p", "Pitch", "-o", "a.csv").err


def test_the_real_a330(run, corpus):
    shutil.copy(corpus / "qar-512/010888.vec", "a.vec")
    run("convert", "a.vec", "-o", "a.yaml")
    assert run("validate", "a.vec", "a.yaml", "--write-baseline", FILE).status == 0
    edit("a.yaml", "parameters:\n", "# Moved\n\nparameters:\n")
    assert len(entries()) > 260
    assert run("validate", "a.vec", "a.yaml", "--baseline", FILE)[:2] == (0, "")


IGNORES = """ignore = ["L101", "L105", "D011"]  # L105 once
[per-file-ignores]
"a.*" = ["L207", "L105"]
"gone/*" = ["ALL"]
[per-parameter-ignores]
"R*" = ["S513"]
"Spare *" = ["S513"]
"""


def test_ignores_that_match_nothing(run, found):
    write("frcs.toml", IGNORES)
    ran = run("validate", ".", "--strict", "--format", "concise")
    assert (ran.status, ran.out.splitlines()) == (
        0,
        [
            'frcs.toml:1:20: info R041 "L105" under ignore matches no finding.',
            'frcs.toml:3:19: info R041 "L105" for "a.*" under per-file-ignores matches no finding.',
            'frcs.toml:4:14: info R041 "ALL" for "gone/*" under per-file-ignores matches no '
            "finding.",
            'frcs.toml:7:15: info R041 "S513" for "Spare *" under per-parameter-ignores matches no '
            "finding.",
        ],
    )
    assert found("a.yaml") == ["R041"] * 4
    assert found(".", "--ignore", "L1") == ["R041"]
    write("b.yaml", yaml_text(FLAP))
    assert found("b.yaml") == []  # another layout may need them


def test_what_one_variant_causes_is_new_in_another_and_in_the_base(run, found):
    shorter = "extends: a.yaml\nwords_per_second: 2\n"
    write("v.yaml", shorter)
    run("validate", ".", "--write-baseline", FILE)
    write("on-v.yaml", "extends: v.yaml\nserial_number: W\n")
    assert found() == []
    write("w.yaml", shorter)
    assert found() == ["S402"]
    Path("w.yaml").unlink()
    edit("a.yaml", "words_per_second: 64", "words_per_second: 2")
    assert found() == found("a.yaml") == ["S402"]


def test_the_variants_of_a_sheet_share_its_entries(run, found):
    write("t.csv", "Name,Word,LSB,MSB,Resolution,Units\nA,2,1,12,1,kt\nB,2,1,4,1,kt\n")
    write("v.yaml", "extends: t.csv\nserial_number: V\n")
    run("validate", ".", "--write-baseline", FILE)
    shutil.copy("v.yaml", "w.yaml")
    assert "L101" not in found()


def test_an_assumption_is_accepted_only_for_the_bits_that_it_was_made_about(run, found):
    write("t.csv", "Name,Word,LSB,MSB,Resolution,Units\nA,2,1,12,1,kt\nB,3,1,12,,kt\n")
    run("validate", ".", "--write-baseline", FILE)
    edit("t.csv", "B,3,1,12", "B,8,1,10")
    assert found() == ["R011", "R040"]


def test_text_that_is_not_understood_is_accepted_only_as_it_stands(run, corpus):
    lines = (corpus / "qar-1024/1024.PRM").read_bytes().splitlines(keepends=True)
    Path("a.prm").write_bytes(b"".join([*lines[:3], b"Halve it after 2019\n", *lines[3:]]))
    run("validate", "a.prm", "--write-baseline", FILE)
    assert "\tR010\t" in Path(FILE).read_text()
    Path("a.prm").write_bytes(Path("a.prm").read_bytes().replace(b"Halve", b"Double"))
    assert "warning R010" in run("validate", "a.prm", "--baseline", FILE, "--format=concise").out
