"""YAML is edited, and not written afresh."""

import difflib
from pathlib import Path

import pytest

import frcs
from frcs.model import Conversion, Parameter, Sample

TEXT = """\
# The trainer
aircraft: Trainer   # as built
serial_number: 014
words_per_second: 64

parameters:
  # Engines
  - name: N1 left
    unit: '%'
    part: &n1 {word: 2, scale: 0.03125}  # see the manual
  - name: N1 right
    unit: '%'
    part: {<<: *n1, word: 3}

  - name: Speed
    unit: kt
    part:
      word: 4
      poly: [0.25, 0]
"""


def differences(old, new):
    lines = difflib.ndiff(old.splitlines(), new.splitlines())
    return [line for line in lines if line[0] in "+-"]


@pytest.mark.parametrize(
    ("name", "field", "value", "expected"),
    [
        ("Speed", "unit", "m/s", ["-     unit: kt", "+     unit: m/s"]),
        ("Speed", "name", "IAS", ["-   - name: Speed", "+   - name: IAS"]),
        ("Speed", "signed", True, ["+       sign: yes"]),
        ("Speed", "unit", "", ["-     unit: kt"]),
        (
            "Speed",
            "conversions",
            [Conversion.linear(0.5)],
            ["-       poly: [0.25, 0]", "+       poly: [0.5, 0]"],
        ),
        (
            "N1 right",
            "signed",
            True,
            ["-     part: {<<: *n1, word: 3}", "+     part: {<<: *n1, word: 3, sign: yes}"],
        ),
    ],
)
@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_one_change_is_one_line(name, field, value, expected, newline):
    layout = frcs.loads(text := TEXT.replace("\n", newline))
    assert frcs.dumps(layout, "yaml") == text
    setattr(layout[name], field, value)
    assert differences(TEXT, frcs.dumps(layout, "yaml")) == expected


def test_a_change_under_an_anchor_touches_no_other_parameter():
    layout = frcs.loads(TEXT)
    layout["N1 left"].conversions = [Conversion.linear(0.5)]
    text = frcs.dumps(layout, "yaml")
    assert frcs.loads(text) == layout
    assert text.count("#") == TEXT.count("#")
    assert "&n1" in text


def test_parameters_come_and_go():
    layout = frcs.loads(TEXT)
    layout.parameters[-1] = Parameter(name="Flap", samples=Sample.at(9))
    text = frcs.dumps(layout, "yaml")
    assert text.startswith(TEXT[: TEXT.index("\n  - name: Speed")])
    assert frcs.loads(text) == layout


def test_a_variant_stays_one(run):
    Path("base.yaml").write_text(TEXT)
    Path("a.yaml").write_text(text := "extends: base.yaml  # the fleet\naircraft: Other\n")
    layout = frcs.load("a.yaml")
    layout["Speed"].unit = "m/s"
    del layout.parameters[-2]
    Path("deep").mkdir()
    Path("frcs.toml").touch()
    frcs.dump(layout, "deep/a.yaml")
    written = Path("deep/a.yaml").read_text()
    assert written.startswith(text.replace("base.yaml", "'../base.yaml'"))
    assert len(written.splitlines()) == 6
    assert frcs.load("deep/a.yaml") == layout


def test_comments_that_another_format_cannot_hold_are_a_loss(run):
    Path("a.yaml").write_text(TEXT)
    assert "4 YAML comments" in run("convert", "a.yaml", "--to", "frcs").err


def test_fmt_and_fix_keep_meaning_and_comments(run):
    untidy = TEXT.replace("unit: kt", "Units:    kt  ").replace("word: 4", "word: 4\n      bits: 4")
    Path("a.yaml").write_text(untidy)
    before = frcs.load("a.yaml")
    assert run("fmt", "--check", "a.yaml").status == 1
    assert (run("fmt", "a.yaml").status, run("fmt", "--check", "a.yaml").status) == (0, 0)
    run("validate", "--fix", "a.yaml")
    text = Path("a.yaml").read_text()
    assert (frcs.loads(text), text.count("#")) == (before, 4)
    assert "  unit: kt\n" in text


def test_a_range_of_bits_is_edited_in_a_word_of_any_length():
    text = "bits_per_word: 16\nparameters:\n  - {name: Fuel, part: {word: 2, bits: 3-16}}\n"
    layout = frcs.loads(f"words_per_second: 64\n{text}")
    layout["Fuel"].samples = Sample.at(2, bits=(4, 16))
    assert frcs.dumps(layout, "yaml").endswith(text.replace("3-16", "'4-16'"))
