"""Layouts that look as if they hold a limit, each beside one that does."""

from pathlib import Path

import pytest

import frcs
from tests.regulation.support import row

SLOW = "subframe: 1"
FRACTION = "{word: 3, msb: 3, gain: 0.125}"


def discretes(*names):
    return [f"{name}, part: {{word: {word}, bits: 1-2}}" for word, name in enumerate(names, 2)]


@pytest.mark.parametrize(("whole", "interval"), [("", 1), (SLOW, 4)])
def test_a_fraction_does_not_set_the_pace(whole, interval):
    knots = f"{{word: 2, msb: 9, {whole}}}"
    as_sum = row(3, f"IAS, unit: kt, part: [{knots}, {FRACTION}]")
    apart = row(3, f"IAS coarse, unit: kt, part: {knots}", f"IAS fine, unit: kt, part: {FRACTION}")
    status = "met" if interval == 1 else "short"
    assert [(own.interval, own.status) for own in (as_sum, apart)] == [(interval, status)] * 2


@pytest.mark.parametrize(
    ("item", "names", "status"),
    [
        (22, ["T/R 1 L SLEEVE", "T/R 1 R SLEEVE"], "review"),
        (22, ["T/R 1 L SLEEVE", "T/R 1 R SLEEVE", "T/R 2 L SLEEVE", "T/R 2 R SLEEVE"], "met"),
        (22, ["L ENG REV R SLEEVE", "R ENG REV L SLEEVE"], "met"),
        (22, ["REV CH 1", "REV CH 2"], "review"),
        (22, ["L REV CH 2", "R REV CH 1"], "met"),
        (69, ["CAPT BRAKE PEDAL", "F/O BRAKE PEDAL"], "review"),
        (69, ["CAPT BRAKE PEDAL LH", "CAPT BRAKE PEDAL RH"], "met"),
        (69, ["LEFT BRAKE PEDAL NO 1", "LEFT BRAKE PEDAL NO 2"], "short"),
    ],
)
def test_only_a_clear_name_shows_an_engine_or_a_side(item, names, status):
    assert row(item, *discretes(*names), regulation="engines: 2").status == status


@pytest.mark.parametrize(
    ("item", "parameter", "status"),
    [
        # The bits end at 32,752 ft.
        (2, "A, unit: ft, range: [-1000, 32760], part: {word: 2, sign: yes, gain: 16}", "met"),
        (2, "A, unit: ft, range: [-1000, 50000], part: {word: 2, sign: yes, gain: 16}", "review"),
        # One label does not make a scaled value a discrete. 1.5 of 40 is 3.75%.
        (20, "F, range: [0, 40], labels: {0: UP}, part: {word: 2, gain: 1.5, msb: 6}", "short"),
        (20, "F, range: [0, 40], labels: {0: UP}, part: {word: 2, gain: 0.1}", "met"),
        (19, "T, range: [0, 15], labels: {0: STOP}, part: {word: 2, gain: 0.01}", "met"),
        (1, "T, unit: counts, part: {word: 2}", "met"),
        (1, "T, unit: hhmm, part: {word: 2}", "review"),
        (1, "T, unit: s, part: {word: 2, gain: 4}", "review"),
        (1, "UTC seconds, unit: s, part: {word: 2}", "short"),
        (48, "Selected altitude fine, unit: ft, part: {word: 2}", "review"),
        (48, "Selected altitude, unit: ft, part: {word: 2, gain: 16}", "met"),
    ],
)
def test_one_parameter(item, parameter, status):
    assert row(item, parameter, built="2001-01-01").status == status


def test_a_short_steep_slope_of_a_wide_table_is_found():
    table = "{0: -60, 20003: 0, 20008: 20, 65535: 100}"
    part = f"{{join: [{{word: 2}}, {{word: 3, msb: 4}}], table: {table}}}"
    assert "a count is 4 " in row(24, f"T, unit: degC, part: {part}").reasons[0]


@pytest.mark.parametrize(
    ("name", "status"),
    [
        ("717-200", "met"),
        ("Boeing 717", "met"),
        ("E170 ARINC 717", "short"),
        ("F27-200", "exempt"),
        ("F27-050", "short"),
    ],
)
def test_a_type_is_not_taken_for_another(name, status):
    g = "G, unit: g, part: {word: '2:8:64', gain: 0.0045, bias: -4}"
    assert row(5, g, regulation=f"type: {name}", built="1995-01-01").status == status


@pytest.mark.parametrize("suffix", ["frcs", "xml", "json", "yaml", "csv", "xlsx"])
def test_a_converted_layout_keeps_its_own_table_and_not_a_namesake(run, larkspur, suffix):
    Path("frcs.toml").touch()
    for folder, interval in (("fleet", 0.125), ("out", 4)):
        Path(folder).mkdir()
        table = f"title = 'Ours'\n[items.A1]\ntitle = 'Pitch'\ninterval = {interval}"
        Path(folder, "ours.toml").write_text(table)
    for p in larkspur.parameters:
        p.item = ["A1"] * (p.mnemonic == "PITCH")
    larkspur.regulation = {"name": "ours.toml"}
    frcs.dump(larkspur, "fleet/base.yaml")
    Path("a.yaml").write_text("extends: fleet/base.yaml\n")
    run("convert", "a.yaml", "-o", f"out/a.{suffix}")
    assert frcs.load(f"out/a.{suffix}").regulation.name == "../fleet/ours.toml"
    assert frcs.comply(f"out/a.{suffix}") == frcs.comply("a.yaml")
    Path("out/frcs.toml").touch()
    assert "ours.toml lies outside" in run("convert", "a.yaml", "-o", f"out/b.{suffix}").err
