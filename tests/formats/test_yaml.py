import json
import warnings

import jsonschema
import numpy as np
import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st

import frcs
from frcs import formats
from frcs.formats.yaml.schema import schema
from tests import strategies
from tests.support import aligned, findings, layout, marked, same, subframes, values, yaml_text


def places(parameter):
    return [[(c.subframe, c.word, *c.bits) for c in s.components] for s in parameter.samples]


def test_a_bare_list_has_every_default():
    read = frcs.loads("- name: P\n  part: {word: 9}")
    assert (read.records[0].words_per_subframe, read.header.aircraft) == (256, "Unknown")
    assert [p.range[0] for p in read.parameters[:4]] == [0x247, 0x5B8, 0xA47, 0xDB8]
    assert places(read["P"]) == [[(n, 9, 1, 12)] for n in (1, 2, 3, 4)]


def test_keys_match_in_any_spelling():
    one = frcs.loads(
        "WordsPerSecond: 64\nParameters:\n- Name: P\n  Units: g\n  Parts: [{Words: 2, LSB: "
        "3, Signed: yes, Gain: 2}]"
    )
    other = frcs.loads(
        "words_per_second: 64\nparameter: {name: P, unit: g, part: {word: 2, bits: 0xFFC, "
        "sign: on, poly: [2, 0]}}"
    )
    assert one == other


def test_scalars_are_read_by_their_field():
    p = layout(
        "- {name: NO, id: 007, labels: {0: OFF, 1: ON}, part: {word: 010, subframe: 1:2, "
        "gain: 1e-3}}"
    )["NO"]
    assert (p.id, [row.text for row in p.interpretations], p.linear) == (
        "007",
        ["OFF", "ON"],
        (0.001, 0),
    )
    assert places(p) == [[(1, 10, 1, 12)], [(2, 10, 1, 12)]]


def test_ranges_masks_and_frames():
    p = layout(
        "frame_counter: {word: 9, subframe: 2}\nparameters:\n- {name: P, part: {word: "
        "'44:64:256', subframe: 3, frame: 7, bits: 0b1100000110}}",
        256,
    )["P"]
    assert places(p) == [[(3, word, 2, 3), (3, word, 9, 10)] for word in (44, 108, 172, 236)]
    assert p.superframe.cycles == [6]


def test_anchors_and_merge_keys():
    read = layout(
        "- {name: A, part: &a {word: 2, gain: 3, sign: yes}}\n- {name: B, part: {<<: *a, Words: 5}}"
    )
    assert (read["B"].linear, read["B"].signed, read["B"].samples[0].components[0].word) == (
        (3, 0),
        True,
        5,
    )


def test_a_slower_part_holds_its_value():
    rows = subframes(12)
    rows[:, 1], rows[2::4, 2] = range(12), [1, 2, 3]
    found = values("- {name: P, part: [{word: 2}, {word: 3, subframe: 3, gain: 100}]}", rows)
    same(found, [102, 103, 104, 105, 206, 207, 208, 209, 310, 311])


def test_a_string_joins_its_parts_first_part_first():
    rows = subframes(4)
    rows[:, 1:4] = [ord("C") | 0x80, ord("A"), 0]
    assert (
        list(values("- {name: P, type: string, part: [{word: 3}, {word: 2}, {word: 4}]}", rows))
        == ["AC"] * 4
    )


@pytest.mark.parametrize(
    ("entry", "code", "message"),
    [
        ("{name: P, part: {word: 2, »gian: 2}}", "R004", 'Did you mean "gain"'),
        ("{name: P, part: {word: 2, »Words: 3}}", "R004", "repeated"),
        ("{name: P, part: {»wrod: 2}}", "R004", 'Did you mean "word"'),
        ("{name: P, part: {word: 2, bits: 3, lsb: »1}}", "R004", "cannot both"),
        ("{name: P, part: {word: »two}}", "R005", "whole number"),
        ("{name: P, part: {word: »'9:1'}}", "R005", "empty"),
        ("{name: P, part: {word: 2, frame: »17}}", "R005", "1 to 16"),
        ("{name: P, part: {word: 2, sign: »maybe}}", "R005", "yes or no"),
        ("{name: P, part: {word: 2, poly: [»0,5, 0]}}", "R005", "decimal comma"),
        ("{name: P, part: {word: 2, gain: 0,»5}}", "R005", "decimal comma"),
        ("{name: P, part: {word: 2, gain: ».nan}}", "R005", "a number"),
        ("{name: P, part: {word: »'1:1:999999999'}}", "R003", "limit"),
        ("{name: P, part: {word: »-2}}", "R005", "at least 0"),
        ("{name: P, unit: »%, part: {word: 2}}", "R001", "cannot start"),
        ("{name: P, part: {word: 2, frame: »3}}", "S411", "no frame counter"),
        ("{name: P, part: {word: [2, »65]}}", "S402", "no word 65"),
    ],
)
def test_all_faults_are_reported_in_one_run_at_their_place(entry, code, message):
    text, place = marked(yaml_text(f"- {entry}\n- {{name: Q, part: {{word: 99}}}}"))
    first, second = findings(text)
    assert (first.code, (first.line, first.column), second.parameter) == (code, place, "Q")
    assert message in first.message


def test_regular_samples_take_one_line():
    entry = (
        "  - name: P\n    unit: g\n    part: {word: '2:4:62', lsb: 3, poly: [0.5, 0], sign: yes}\n"
    )
    as_frcs = frcs.loads(frcs.dumps(layout(entry)))
    assert (
        frcs.dumps(as_frcs, "yaml")
        == f"aircraft: Type\nserial_number: '7'\nwords_per_second: 64\n\nparameters:\n{entry}"
    )


@given(strategies.any_frcs_layout)
def test_any_frcs_layout_comes_back_equal(original):
    for format in ("yaml", "json"):
        assert frcs.loads(frcs.dumps(original, format), format) == original
    assert yaml.safe_load(frcs.dumps(original, "yaml"))["aircraft"] == original.header.aircraft


@st.composite
def summed_parts(draw):
    widths = draw(st.lists(st.integers(1, 12), min_size=1, max_size=3))
    gain, signed = draw(st.sampled_from([1, 0.25, -3, 0.00068665])), draw(st.booleans())
    where = draw(st.sampled_from(["", ", subframe: [1, 3]", ", subframe: 2, frame: [3, 11]"]))
    parts = [
        f"{{word: {5 + i}, lsb: {13 - width}{where}, "
        f"poly: [{gain * 2 ** sum(widths[:i])}, {i}], "
        f"sign: {signed and i == len(widths) - 1}}}"
        for i, width in enumerate(widths)
    ]
    return ", ".join(draw(st.permutations(parts)))


def through(original, *formats):
    with warnings.catch_warnings(action="ignore"):
        for format in formats:
            original = frcs.loads(frcs.dumps(original, format))
    return original


@given(summed_parts())
def test_yaml_through_frcs_decodes_the_same(parts):
    original = layout(
        f"frame_counter: {{word: 2, subframe: 1}}\nparameters:\n- {{name: P, part: [{parts}]}}"
    )
    rows = subframes(128, seed=1)
    rows[::4, 1] = range(32)
    before, after = (
        frcs.decode(each, aligned(rows))["P"]
        for each in (original, through(original, "frcs", "yaml"))
    )
    np.testing.assert_allclose(after.values, before.values, rtol=1e-9, atol=1e-9)
    same(after.time, before.time)


@pytest.mark.parametrize(
    ("parts", "step"),
    [
        (
            "{word: 2, lsb: 12, poly: [10, 100]}, {word: 2, lsb: 9, msb: 11}, {word: 2, lsb: "
            "6, msb: 8, gain: 0.1}",
            "BCD 133",
        ),
        ("{word: 2}, {word: 3, msb: 1, gain: -4096}", "TRUE,,"),
        (
            "{word: 2, msb: 11, bcd: 344, gain: 0.1}, {word: 3, msb: 1, gain: 0.05}",
            "2048 4095,STANDARD:BCD 1344",
        ),
        (
            "{word: 2, msb: 9, bcd: 144, gain: 0.1}, {word: 3, msb: 1, gain: 0.05}",
            "512 1023,STANDARD:BCD 244",
        ),
        ("{word: 2}, {word: 3, subframe: 1, gain: 4096}", "4,2,1 12\n1,3,1 12"),
        ("{join: [{word: 2, msb: 5}, {word: 3, msb: 3, overlap: 1}], gain: 2}", "217 255,POLY"),
        ("{join: [{word: 2, msb: 4}, {word: 3, msb: 3, overlap: 2}]}", "POLY"),
    ],
)
def test_other_sums_that_frcs_can_hold(parts, step):
    original, data = layout(f"- {{name: P, part: [{parts}]}}"), aligned(subframes(2000, seed=2))
    folded = through(original, "frcs")
    assert step in frcs.dumps(folded)
    same(frcs.decode(folded, data)["P"].values, frcs.decode(original, data)["P"].values)


@pytest.mark.parametrize(
    "parts",
    [
        "{word: 2}, {word: 3, gain: 7}",
        "{word: 2}, {word: 3, gain: 4097}",
        "{word: 2}, {word: 3, subframe: 3, gain: 4096}",
    ],
)
def test_a_sum_that_frcs_cannot_hold_is_refused(parts):
    original = layout(f"- {{name: P, part: [{parts}]}}\n- {{name: Q, part: {{word: 9}}}}")
    with pytest.raises(frcs.LossError, match="P: it would decode to other numbers"):
        frcs.dumps(original)
    with pytest.warns(frcs.LossWarning, match="P: "):
        kept = frcs.loads(frcs.dumps(original, allow_loss=True))
    assert ("P" in kept, "Q" in kept) == (False, True)


@pytest.mark.parametrize(
    ("entry", "said"),
    [
        ("unwrap: yes, part: {word: 2}", "hint unwrap"),
        ("type: string, part: [{word: 2}, {word: 3}]", "text value"),
        ("comments: 'a \"b\"', part: {word: 2}", "comments"),
        ("part: [{word: 2, gain: 1.00001}, {word: 3, gain: 4096}]", "0.041 of a count"),
    ],
)
def test_lesser_losses_are_warned_of(entry, said):
    with pytest.warns(frcs.LossWarning, match=f"P: .*{said}"):
        frcs.dumps(layout(f"- {{name: P, {entry}}}"))


def test_the_schema_takes_what_is_written_and_refuses_typing_errors(larkspur):
    validator = jsonschema.Draft7Validator(schema())
    validator.check_schema(schema())
    written = yaml.safe_load(frcs.dumps(larkspur, "yaml"))
    validator.validate(json.loads(json.dumps(written, default=str)))  # an editor's dates are text
    validator.validate(
        {
            "WordsPerSecond": 64,
            "Parameters": [{"Name": "P", "Parts": {"Words": "1:4", "Signed": "yes"}}],
        }
    )
    assert not validator.is_valid([{"name": "P", "part": {"wrod": 1}}])


def test_the_papers_listing(corpus):
    assert len(frcs.load(corpus / "yaml/listing-1.yaml").parameters) == 4 + 5
    original = frcs.load(corpus / "yaml/listing-1-with-header.yaml")
    converted = through(original, "frcs")
    assert "error" not in {d.severity for d in frcs.validate(converted)}
    rows = subframes(256, 256, seed=3)
    rows[1::4, 254] = range(64)
    rows[:, 45] &= 0b101110111111
    rows[:, 127] = 0xF40
    before, after = (frcs.decode(each, aligned(rows)) for each in (original, converted))
    for name in before:
        np.testing.assert_allclose(
            after[name].values, before[name].values, atol=0.00068665 / 2, rtol=0
        )
    same(before["GPS_POS_LAT"].values, rows[:, 126] * 0.00068665 - 3 * 2.8125)


@pytest.mark.parametrize(
    ("parts", "times"),
    [
        ("{word: 2}, {word: [3, 35], gain: 4096}", [2 / 64, 34 / 64]),
        ("{word: [10, 20], time: equal_spaced}, {word: 2, gain: 4096}", [0, 0.5]),
        ("{word: 2, gain: 0.1}, {word: 9, msb: 1, gain: 0.05}", [8 / 64]),
    ],
)
def test_a_folded_sum_keeps_its_times(parts, times):
    folded = through(layout(f"- {{name: P, part: [{parts}]}}"), "frcs")
    same(frcs.decode(folded, aligned(subframes(1)))["P"].time, times)


@pytest.mark.parametrize(
    ("parameter", "cause"),
    [
        ("part: [{word: 2, gain: 16}, {word: 3, msb: 4, subframe: 1}]", "recorded less often"),
        ("part: [{word: 3, msb: 1, gain: 0.05}, {word: 2, msb: 4, gain: 1e308}]", "precision"),
        ("unit: dégrés, part: {word: 2, synchro: teledyne}", "degrees and radians"),
    ],
)
def test_what_folding_or_respelling_would_falsify_is_refused(parameter, cause):
    _, losses = formats.write(layout(f"- {{name: P, {parameter}}}"), "frcs", ascii_only=True)
    assert [(d.code, cause in d.message) for d in losses] == [("C001", True)]


def test_degrees_stay_degrees_in_ascii():
    original = layout("- {name: P, unit: °M, part: {word: 2, synchro: teledyne}}")
    rows = subframes(1)
    rows[0, 1] = 1024
    again = frcs.loads(formats.write(original, "frcs", ascii_only=True)[0])
    same(frcs.decode(again, aligned(rows))["P"].values, [90])


@pytest.mark.parametrize(
    ("part", "hint"),
    [("{word: 2, bits: 000000000100}", "0b000000000100"), ("{word: '2:64:16'}", "2:16:64")],
)
def test_slips_that_would_read_as_other_numbers(part, hint):
    (found,) = findings(yaml_text(f"- {{name: P, part: {part}}}"))
    assert (found.code, hint in found.hint) == ("R005", True)
