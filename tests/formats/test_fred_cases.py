"""Legal FRED files that are easy to misread."""

import pytest

import frcs
from tests.formats.fred_samples import component, fred, parameter, tag
from tests.support import CASES, aligned, case_values, findings, same, subframes

WORD = component([2], [[1]], (1, 12))


def raw_range(low, high, kind, *more):
    ends = tag("Raw_Range", tag("IntRange_Start", low), tag("IntRange_End", high))
    return tag("Range", ends, tag("Data_Type", kind), *more)


def with_ranges(*ranges):
    return fred(tag("Parameter717", tag("Name", "P"), WORD, *ranges))


def decoded(text, words):
    rows = subframes(4 * len(words))
    rows[::4, 1] = words
    return frcs.decode(frcs.loads(text), aligned(rows))["P"]


def test_an_integer_table_is_indexed_by_the_raw_value():
    same(case_values("fred/signed-table.xml", [0, 2047, 2048, 4095]), [0, 90, -90, -0.044])
    pairs = "".join(f'<Integer_Real_Pair index="{n}">{n}</Integer_Real_Pair>' for n in (10, 3000))
    step = tag("Conversion_Step", tag("Integer_Real_Table", pairs))
    text = with_ranges(raw_range(0, 4095, "Signed Binary", step))
    same(decoded(text, [9, 10, 2048, 3000, 3001]).values, [float("nan"), 10, 2048, 3000, "nan"])


def test_ranges_may_differ_in_sign():
    text = with_ranges(
        raw_range(0, 4094, "Signed Binary"), raw_range(4095, 4095, "Unsigned Binary")
    )
    same(decoded(text, [5, 2048, 4094, 4095]).values, [5, -2048, -2, 4095])


def test_a_step_applies_to_a_character():
    assert case_values("fred/ascii-step.xml", [33, 34]).tolist() == ["A", "B"]


def test_an_endless_range():
    assert frcs.load(CASES / "fred/infinite-range.xml")["P"].range == (0, 4095)


def test_labels_that_share_an_end():
    pairs = (f'<Range_Text_Pair min="{n}" max="{n + 9}">L{n}</Range_Text_Pair>' for n in (0, 9))
    text = with_ranges(raw_range(0, 4095, "Unsigned Binary", tag("Text_Conversion", *pairs)))
    assert decoded(text, [9, 10]).labels.tolist() == ["L0", "L9"]
    assert "R011" in [d.code for d in findings(text)]


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("label-of-one-range", "raw 0 to 4094 may get it too"),
        ("cycle-wrap", "15 frames apart"),
        ("subframe-order", "not in the order that those are listed"),
        ("fdr-words", "Words_Per_Subframe"),
        ("no-subframe-count", "4 sync codes"),
    ],
)
@pytest.mark.parametrize("format", ["frcs", "yaml", "json", "fred"])
def test_what_is_left_open_warns_also_after_conversion(name, words, format):
    loaded = frcs.load(CASES / f"fred/{name}.xml")
    assert [d.code for d in frcs.validate(loaded) if words in d.message] == ["R011"]
    if (name, format) != ("cycle-wrap", "frcs"):  # FRCS cannot hold that
        converted = frcs.loads(frcs.dumps(loaded, format))
        assert [d.severity for d in frcs.validate(converted) if words in d.message] == ["warning"]


def test_what_no_layout_can_mean_is_left_out_with_a_warning():
    counter = tag("Superframe_Parameter", "Q")
    text = fred(parameter("P", component([3], [[1]], (1, 12), more=counter)), parameter("Q", WORD))
    assert "P" not in frcs.loads(text)
    assert [d.parameter for d in findings(text) if d.code == "R010"] == ["P"]
