"""YAML as people type it before they have read the manual."""

import re

import jsonschema
import pytest
import yaml

import frcs
from frcs.formats.yaml.schema import schema
from tests.support import CASES, findings, layout, yaml_text


def part(keys):
    return f"- {{name: P, unit: u, part: {{{keys}}}}}"


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        *(
            (part(f"word: 2, {typed}"), part(f"word: 2, {meant}"))
            for typed, meant in [
                ("bits: 3-12", "lsb: 3"),
                ("bits: 12-3", "lsb: 3"),
                ("bits: 3..12", "lsb: 3"),
                ("bits: [3, 4, 5]", "lsb: 3, msb: 5"),
                ("bits: 0xFFC", "lsb: 3"),
                ("bits: 4092", "lsb: 3"),
                ("mask: 12", "lsb: 3, msb: 4"),
                ("bit: 1", "msb: 1"),
                ("scale: 0.35, offset: 5", "poly: [0.35, 5]"),
                ("offset: -5", "bias: -5"),
                ("resolution: 2", "gain: 2"),
                ("gain: 360/4096", "gain: 0.087890625"),
                ("gain: -180/2^11", "gain: -0.087890625"),
                ("gain: 2^-3", "gain: 0.125"),
                ("subframe: ALL", "subframe: [1, 2, 3, 4]"),
                ("sf: 1-2", "subframe: [1, 2]"),
                ("subframe: 1, 3", "subframe: [1, 3]"),
                ("frame: all", "subframe: 1:4"),
                ("bcd: [4, 4, 4]", "bcd: 444"),
            ]
        ),
        (part("word: 3, 19, 35, 51"), part("word: [3, 19, 35, 51]")),
        ("- name: P\n  unit: u\n  word: 3, 35\n  gain: 2", part("word: [3, 35], gain: 2")),
        (
            "- {name: P, part: {word: 2, msb: 1}, states: [UP, DOWN], type: discrete}",
            "- {name: P, part: {word: 2, msb: 1}, labels: {0: UP, 1: DOWN}}",
        ),
        (
            "- {name: P, part: {word: 2}, range: 0 to 450}",
            "- {name: P, part: {word: 2}, range: [0, 450]}",
        ),
        ("packing: packed-le", "word_size: Bit12PackedLE"),
    ],
)
def test_what_has_one_meaning_is_read(typed, meant):
    assert layout(typed) == layout(meant)
    assert not [d for d in findings(yaml_text(typed)) if d.code[0] == "R"]


def test_the_schema_takes_those_spellings():
    text = "- {name: P, word: 3-5, bits: 3-12, scale: 360/4096, subframe: ALL, states: [A, B]}"
    jsonschema.validate(yaml.safe_load(text), schema())
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(yaml.safe_load(text.replace("scale", "scail")), schema())


@pytest.mark.parametrize(
    ("body", "code", "words"),
    [
        (part("word: 2, bit: 4"), "R015", "picks bit 3.*lsb: 4, msb: 4.*bits: 0b100"),
        (part("word: 2, bits: 12"), "R015", "picks bits 3 and 4.*bits: 1-12"),
        (part("word: 2, bits: [3, 12]"), "R015", "bits: 3-12"),
        (part("word: 2, offset: 3"), "R015", "bias: 3"),
        (part("word: 2, poly: [-40, 0.25]"), "R015", "gain: 0.25, bias: -40"),
        (part("word: 2, gain: 2, table: [[0, 0], [4095, 9]]"), "R015", "under steps"),
        ("- {name: P, part: {word: 2, lsb: 3}, labels: [A, B]}", "R015", "lsb: 3, msb: 3"),
        ("- name: Engine #1 fire\n  part: {word: 2}", "R016", "'Engine #1 fire'"),
        ("- name: P\n  comments: # 2 engine\n  part: {word: 2}", "R016", "'# 2 engine'"),
        (part("subframe: 1, join: [{word: 2, subframe: 2}]"), "R017", "no effect"),
        ("frame_counter: {word: 9, subframe: 1, sign: yes}", "R017", "no effect"),
        (part("word: 2, poly: [0, 0.25]"), "L209", "gain: 0.25"),
        (part("word: 2, sync: yes"), "L210", "no part is finer"),
        (part("word: 2, length: 4"), "R004", "lsb: 3, msb: 12"),
        (part("word: 2, lsb: 0.25"), "R005", "gain: 0.25"),
        (part("word: 2, range: [0, 1]"), "R004", "beside part"),
        (part("word: 2, lsb: 12, msb: 3"), "S403", "lsb: 3, msb: 12"),
        (part("word: 2, subframe: 0"), "S401", "subframe: all"),
        ("- {name: P, type: bcd, part: {word: 2}}", "R005", "bcd: yes"),
        ("- {name: P, label: 324, part: {word: 2}}", "R005", "dits: {label: '324'}"),
        ("word_size: 12", "R005", "bits_per_word: 12"),
    ],
)
def test_the_rest_is_named_with_what_to_write(body, code, words):
    (found,) = (d for d in findings(yaml_text(body)) if d.code != "S514")
    assert found.code == code
    assert re.search(words, f"{found.message} {found.hint}")


def test_a_real_comment_is_quiet():
    assert findings(yaml_text("- name: P  # as calibrated\n  part: {word: 2}")) == []


@pytest.mark.parametrize(
    "keys", ["word: 2, sign: yes", "word: 2, msb: 1", "word: 2, time: equal_spaced"]
)
def test_a_hint_works_when_pasted(keys):
    (found,) = findings(yaml_text(part(keys)))
    pasted = re.search(r"\w+: .*", found.hint)[0]
    mended = f"- {{name: P, {pasted}, part: {{{keys}}}}}"
    assert findings(yaml_text(mended if "labels" in pasted else part(f"word: 2, {pasted}"))) == []


def test_stored_masks_keep_their_reading():
    loaded = frcs.load(CASES / "yaml/bit-or-mask.yaml")
    assert [loaded[n].samples[0].components[0].bits for n in ("Gear", "Speed")] == [(3, 3), (3, 4)]


def test_constants_and_the_default_rate():
    assert [d.code for d in frcs.validate(CASES / "yaml/constant.yaml")] == ["R014", "L209", "L209"]


def test_each_record_keeps_its_own_length():
    records = frcs.load(CASES / "yaml/record-key.yaml").records
    assert [record.words_per_subframe for record in records] == [64, 128, 32, 64]


def test_a_first_try():
    found = frcs.validate(CASES / "yaml/first-try.yaml")
    assert {d.parameter for d in found if d.severity == "error"} == {
        *("Heading", "Flap", "Altitude", "Weight")
    }
    assert not re.search(r'\] "|POLYNOMIAL|WORD_OFFSET', " ".join(d.hint for d in found))
