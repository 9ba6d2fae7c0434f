"""Comments stay with what they describe, or their loss is reported."""

import warnings
from pathlib import Path

import pytest

import frcs
from frcs.errors import LossWarning
from frcs.model import Conversion, Interpretation, Parameter, Sample
from tests.formats.variant_files import codes, copy_cases, variant
from tests.support import CASES, findings, yaml_text

TEXT = (CASES / "variants/commented.yaml").read_text()


def dumped(layout):
    """The text, and what is said to be lost."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", LossWarning)
        text = frcs.dumps(layout, "yaml")
    return text, " ".join(str(each.message) for each in caught if each.category is LossWarning)


def test_a_word_of_a_join():
    layout = frcs.loads(TEXT)
    for sample in layout["Alt"].samples:
        sample.components[0].word = 7
    assert dumped(layout) == (TEXT.replace("word: 8", "word: 7"), "")


@pytest.mark.parametrize("spelling", ["- [{}, {}]", "{}: {}"])
@pytest.mark.parametrize("index", [0, 1, 2])
@pytest.mark.parametrize("end", ["\n", ""])
def test_a_point_is_added_to_a_table(spelling, index, end):
    def text(points):
        rows = [f"        {spelling.format(*p)}{'  # 2019' * (p[0] == 10)}" for p in points]
        return TEXT[: TEXT.index("        - [0, 0]")] + "\n".join(rows)

    layout = frcs.loads(text([(10, 0), (30, 900)]) + end)
    points = layout["EGT"].conversions[0].steps[0].points
    points.insert(index, (index * 20, 5))
    written, lost = dumped(layout)
    assert (written.rstrip(), lost) == (text([(int(x), int(y)) for x, y in points]), "")


def test_a_parameter_takes_its_comments_along():
    layout = frcs.loads(TEXT)
    layout.parameters[-2:] = layout.parameters[:-3:-1]
    start, middle = TEXT.index("  # first"), TEXT.index("  - name: EGT")
    assert dumped(layout) == (TEXT[:start] + TEXT[middle:] + TEXT[start:middle], "")
    del layout.parameters[-1]
    written, lost = dumped(layout)
    assert written == TEXT[:start] + TEXT[middle:]
    assert all(text in lost for text in ("checked against the ICD", "SB 31-12", "# fine"))


def test_a_key_takes_its_comments_along():
    text = yaml_text("- name: P\n  # as placarded\n  unit: kt  # not mph\n  word: 2\n")
    layout = frcs.loads(text)
    layout["P"].unit = ""
    written, lost = dumped(layout)
    assert (written, "placarded" in lost) == (yaml_text("- name: P\n  word: 2\n"), True)


def test_comments_that_cannot_stay_are_reported():
    layout = frcs.loads(TEXT)
    layout["Alt"].samples = Sample.at(7)
    written, lost = dumped(layout)
    assert (frcs.loads(written), "# fine" in lost, "2019" in lost) == (layout, True, False)


@pytest.mark.parametrize(
    "text", ["", "{name: Trim, part: {gain: 2}}", "{name: Gear, labels: {1: ~}}"]
)
def test_an_edited_variant_has_one_meaning(run, text):
    copy_cases()
    layout = variant(text)
    layout["Trim"].conversions[0].steps[:0] = layout["Flap"].conversions[0].steps
    layout["Flap"].conversions = [Conversion.linear(2)]
    layout["Gear"].interpretations = [Interpretation.of(0, "IN")]
    layout["Distance"].parts[1].conversions = []
    layout.parameters.append(Parameter(name="Trims", samples=Sample.at(30)))
    layout.header.user_fields = [("a", "b")]
    layout.records[0].seconds_per_subframe = 2
    frcs.dump(layout, "v.yaml")
    again = frcs.load("v.yaml")
    assert (again, codes(again), again.reading.bases) == (layout, [], ["base.yaml"])
    frcs.dump(layout, "copy.json")
    run("convert", "copy.json", "--base", "base.yaml", "-o", "w.yaml")
    assert (frcs.load("w.yaml"), codes(frcs.load("w.yaml"))) == (layout, [])
    assert "replace" not in Path("v.yaml").read_text()


@pytest.mark.parametrize("character", ["\u2028", "\u2029", "\x85"])
def test_only_a_line_feed_starts_a_line(character):
    text = yaml_text(f"- {{name: P, comments: 'a{character}b', word: 99}}\n- {{name: Q, word: 98}}")
    lines = text.split("\n")
    assert [lines[d.line - 1][d.column - 1 :][:2] for d in findings(text)] == ["99", "98"]
    (broken,) = findings(text.replace("word: 99", "word: 9").replace("98}", "8"))[:1]
    assert broken.line == 6
    layout = frcs.loads(text)
    layout["Q"].samples = Sample.at(9)
    assert frcs.dumps(layout, "yaml") == text.replace("98", "9")
