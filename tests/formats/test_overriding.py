"""The rule for overriding, as the table in docs/yaml.md gives it."""

from pathlib import Path

import pytest

import frcs
from frcs.model import Sample
from tests.formats.variant_files import (
    COUNTER,
    TOP,
    codes,
    copy_cases,
    doubts_on,
    spellings,
    variant,
    whole,
    written,
)
from tests.support import EXAMPLES


@pytest.fixture(autouse=True)
def cases(run):
    copy_cases()


def base_with(keys, top=TOP + COUNTER):
    return written("base.yaml", f"{top}parameters: [{{name: P, {keys}}}]")


JOIN = "join: [{word: 8}, {word: 9, lsb: 9}]"
STEPS = "steps: [{gain: 2, bias: 1}, {table: {0: 0, 9999: 1}}]"
PIECES = "pieces: [{raw: [0, 99], gain: 2}, {raw: [100, 4095], gain: 3}]"
LABELS = "part: {word: 2}, labels: {0: UP, 1: DOWN, 2: TRANSIT}"


@pytest.mark.parametrize(
    ("base", "entry", "expected"),
    [
        ("word: 2, bits: 3-10, poly: [2, 3]", "poly: ~, bits: ~", "word: 2"),
        ("word: 2, bits: 3-10, poly: [2, 3]", "lsb: 5, gain: ~", "word: 2, bits: 5-10, bias: 3"),
        ("word: 2, poly: [1, 2, 3]", "poly: ~, gain: 4", "word: 2, gain: 4"),
        ("word: 2, bcd: yes, gain: 2", "gain: 3", "word: 2, bcd: yes, gain: 3"),
        ("word: 2, bcd: yes, gain: 2", "steps: ~", "word: 2"),
        ("word: 2, gain: 2", "bcd: no", "word: 2, gain: 2"),
        ("word: 2, poly: [1, 0]", "synchro: teledyne, poly: ~", "word: 2, synchro: teledyne"),
        (f"word: 2, {STEPS}", "table: ~", "word: 2, gain: 2, bias: 1"),
        (f"word: 2, {STEPS}", "bias: ~", "word: 2, " + STEPS.replace(", bias: 1", "")),
        (f"word: 2, {PIECES}", "steps: ~", "word: 2"),
        ("word: 2, gain: 7", PIECES, f"word: 2, {PIECES}"),
        (f"{JOIN}, subframe: 2", "subframe: 3", f"{JOIN}, subframe: 3"),
        (f"{JOIN}, subframe: 2", "subframe: ~", JOIN),
        (f"{JOIN}, gain: 2", "bits: ~", "join: [{word: 8}, {word: 9}], gain: 2"),
        ("word: 2, subframe: 2, gain: 2", JOIN, f"{JOIN}, subframe: 2, gain: 2"),
        ("part: {samples: []}", "samples: ~, word: 2", "word: 2"),
        ("part: []", "samples: [{word: 2}]", "word: 2"),
        ("word: 2, bits: 0xF0F", "word: 5", "word: 5, bits: 0xF0F"),
        ("word: 2, bits: 0xF0F", "bits: ~", "word: 2"),
        ("word: 2, frame: 3", "cycle: ~", "word: 2"),
        ("word: 2, frame: 3", "cycle: 5", "word: 2, frame: 6"),
        ("word: 2, counter: C, cycle: 3", "frame: ~", "word: 2"),
        ("word: 2, counter: C, cycle: 3", "frame: all", "word: 2"),
        ("word: 2, counter: C, cycle: 3", "cycle: 4", "word: 2, counter: C, cycle: 4"),
        ("word: 2, unwrap: yes", "unwrap: no", "word: 2"),
        ("word: 2, unwrap: yes", "unwrap: ~", "word: 2"),
        ("word: 2, unit: kt", "gain:, comments:", "word: 2, unit: kt"),
        (LABELS, "labels: {1: ~}", "word: 2, labels: {0: UP, 2: TRANSIT}"),
        (LABELS, "labels: [A, ~, null]", "word: 2, labels: {0: A, 2: 'null'}"),
        (LABELS, "labels: ~", "word: 2"),
        ("word: 2, dits: {label: 3, coding: X}", "dits: {coding: ~}", "word: 2, dits: {label: 3}"),
        ("word: 2", "dits: {label: 203, coding: ~}", "word: 2, dits: {label: 203}"),
        ("word: 2, fields: [a, b]", "fields: [a, ~]", "word: 2, fields: [a, '']"),
        ("word: 2, gain: 2, unit: kt", "replace: yes, word: 3, gain: ~", "word: 3"),
    ],
)  # fmt: skip
def test_overrides_with_one_meaning(base, entry, expected):
    base_with(base)
    layout = variant(f"{{name: P, {entry.replace(':,', ': ,')} }}")
    assert (layout["P"], codes(layout)) == (whole(f"{{name: P, {expected}}}")["P"], [])


TABLE = "table: {0: 0, 4095: 40}"


@pytest.mark.parametrize(
    ("base", "key", "given", "read", "kept", "dropped"),
    [
        ("{word: 2, gain: 2}", "part", f"{{{TABLE}}}", 0,
         f"{{word: 2, {TABLE}, gain: 2}}", f"{{word: 2, {TABLE}}}"),
        ("{word: 2, gain: 2, bias: 1}", "part", f"{{{TABLE}, gain: ~}}", 0,
         f"{{word: 2, {TABLE}, bias: 1}}", f"{{word: 2, {TABLE}}}"),
        ("{word: 2, described: x/4}", "part", "{gain: 2}", 0,
         "{word: 2, gain: 2, described: x/4}", "{word: 2, gain: 2}"),
        ("{word: 2, poly: [1, 2, 3]}", "part", "{gain: ~}", 0,
         "{word: 2, poly: [1, 2, 3]}", "{word: 2}"),
        ("{word: 2, bcd: yes}", "part", "{steps: [{gain: 2}]}", 1,
         "{word: 2, bcd: yes, gain: 2}", "{word: 2, gain: 2}"),
        ("{word: 2, bias: 1}", "part", "{pieces: [{raw: [0, 9], gain: 2}]}", 1,
         "{word: 2, pieces: [{raw: [0, 9], steps: [{gain: 2}, {bias: 1}]}]}",
         "{word: 2, pieces: [{raw: [0, 9], gain: 2}]}"),
        ("[{word: 5, gain: 2}, {word: 6, gain: 9}]", "part", "{word: 7}", 1,
         "[{word: 7, gain: 2}, {word: 6, gain: 9}]", "{word: 7}"),
        ("[{word: 5}, {word: 6, gain: 9}]", "part", "[{word: 6}, {word: 5}]", 1,
         "[{word: 6, gain: 9}, {word: 5}]", "[{word: 6}, {word: 5}]"),
        ("{word: 2, lsb: 3, frame: 3, sign: yes}", "part", "[{word: 7}]", 1,
         "{word: 7, lsb: 3, frame: 3, sign: yes}", "{word: 7}"),
        (f"{{{JOIN}, subframe: 2}}", "part", "{join: [{word: 3}, {word: 4}, {word: 5}]}", 1,
         "{join: [{word: 3}, {word: 4, lsb: 9}, {word: 5}], subframe: 2}",
         "{join: [{word: 3}, {word: 4}, {word: 5}]}"),
        (f"{{{JOIN}, subframe: 2}}", "part", "{join: ~, word: 3}", 1,
         "{word: 3, subframe: 2}", "{word: 3}"),
        ("{word: 2, msb: 4, time: 0.5}", "part", "{samples: [{word: 3}, {word: 9}]}", 1,
         "{samples: [{word: 3, msb: 4, time: 0.5}, {word: 9, msb: 4, time: 0.5}]}",
         "{samples: [{word: 3}, {word: 9}]}"),
        ("{word: 2, counter: C, cycle: 3}", "part", "{frame: 4}", 1,
         "{word: 2, counter: C, cycle: 4}", "{word: 2, frame: 4}"),
        ("{word: 2}, labels: {0: UP, '(0 MAX]': DOWN}", "labels", "{0.0: A}", 1,
         "{word: 2}, labels: {0: A, '(0 MAX]': DOWN}", "{word: 2}, labels: {0: A}"),
    ],
)  # fmt: skip
def test_two_meanings_and_the_spelling_of_each(base, key, given, read, kept, dropped):
    base_with(f"part: {base}")
    meanings = [whole(f"{{name: P, part: {part}}}")["P"] for part in (kept, dropped)]
    layout = variant(f"{{name: P, {key}: {given}}}")
    (finding,) = layout.reading.diagnostics
    assert (finding.code, layout["P"]) == ("R030", meanings[read])
    pasted = [variant(f"{{name: P, {text}}}") for text in spellings(finding)]
    assert [(own["P"], codes(own)) for own in pasted] == [(meaning, []) for meaning in meanings]


@pytest.mark.parametrize(
    ("case", "name", "code"),
    [
        *(("stacked", name, "R030") for name in ("OAT", "Flap", "Vibration")),
        *(("moved", name, "R030") for name in ("Distance", "Trim", "Weight")),
        ("blank", "CAS", "R030"),
        ("counter-moved", "Fuel Quantity", "R030"),
        ("counter-bias", "Ballast", "R030"),
        *(("misspelt", name, "R031") for name in ("Fuel Quantity", "Fuel Quantiy")),
        *(("collision", name, "L109") for name in ("CAS", "Brake pressure")),
    ],
)
def test_the_warning_comes_with_the_value(case, name, code):
    layout = frcs.load(f"{case}.yaml")
    assert doubts_on(layout, name) == [code]
    assert case == "counter-moved" or doubts_on(layout, "Oil") == []


def test_a_key_with_no_value_is_read_as_before():
    assert frcs.load("blank.yaml")["CAS"].linear == (1, 0)
    layout = variant("words_per_second:\nparameters:\n- name: Oil\n  poly:\n  unit:")
    assert (layout["Oil"].linear, layout["Oil"].unit) == ((2, 3), "")
    assert (layout.records[0].words_per_subframe, codes(layout)) == (64, ["R030"] * 3)


def test_one_subframe_over_components_in_several():
    base = base_with("join: [{word: 8, subframe: 1}, {word: 9, subframe: 2}]")
    layout = variant("{name: P, subframe: 3}")
    assert (layout, codes(layout)) == (base, ["R017", "R030"])
    moved = variant(f"{{name: P, {spellings(layout.reading.diagnostics[1])[0]}}}")
    expected = whole("{name: P, join: [{word: 8}, {word: 9}], subframe: 3}")
    assert (moved, codes(moved)) == (expected, [])


def test_keys_at_odds_with_the_base_say_so():
    with pytest.raises(frcs.LayoutError) as raised:
        variant("{name: Weight, word: 3}")
    assert "The base has the other" in raised.value.diagnostics[0].hint


@pytest.mark.parametrize(
    "line",
    [
        *("frcs_version: 1.1", "registration: C-F", "comments: c", "sequential: no"),
        *("leading_bits: 4", "trailing_bits: unknown", "word_size: Bit12", "header_fields: {a: b}"),
        *("sync_words: [1, 2, 3, 4]", "parameter_fields: [a]"),
    ],
)
def test_a_dropped_key_of_the_top_level_is_as_if_never_given(line):
    entry = "{name: P, word: 2, msb: 8}"
    written("base.yaml", f"{TOP}{line}\nparameters: [{entry}]")
    layout, expected = variant(f"{line.split()[0]} ~"), whole(entry, top=TOP)
    assert (layout, codes(layout)) == (expected, [])


@pytest.mark.parametrize(
    ("given", "expected", "said"),
    [
        ("{engines: 4}", "{type: B737, engines: 4, not_installed: [59, 80]}", []),
        ("{type: ~, not_installed: 59}", "{engines: 2, not_installed: 59}", []),
        ("{type: , not_installed: ~}", "{engines: 2}", ["R030"]),
        ("~", "~", []),
    ],
)
def test_the_regulation_is_overridden_key_by_key(run, given, expected, said):
    line = "regulation: {type: B737, engines: 2, not_installed: [59, 80]}\n"
    base_with("word: 2, item: [5, 6]", TOP + line)
    layout = variant(f"regulation: {given}\nparameters: [{{name: P, item: 5}}]")
    flat = whole("{name: P, word: 2, item: 5}", top=f"{TOP}regulation: {expected}\n")
    assert (layout, codes(layout)) == (flat, said)
    assert variant("{name: P, item: ~}")["P"].item == []
    edited = variant("regulation: 14cfr121")
    edited.regulation = flat.regulation
    frcs.dump(edited, "v.yaml")
    frcs.dump(flat, "flat.json")
    run("convert", "flat.json", "--base", "base.yaml", "-o", "w.yaml")
    assert [frcs.load(name) for name in ("v.yaml", "w.yaml")] == [edited, flat]
    assert frcs.load("v.yaml").reading.bases


def test_a_dropped_rate_is_the_default():
    layout = variant("words_per_second: ~")
    assert (layout.records[0].words_per_subframe, codes(layout)) == (256, ["R014"])


@pytest.mark.parametrize(
    ("base", "given", "kept", "dropped"),
    [
        ("frame_counter: {word: 9, subframe: 1, lsb: 2, bias: 1}", "frame_counter: {word: 8}",
         "frame_counter: {word: 8, subframe: 1, lsb: 2}", "frame_counter: {word: 8}"),
        ("header_fields: {a: b, c: d}", "header_fields: {c: e}",
         "header_fields: {a: b, c: e}", "header_fields: {c: e}"),
        ("leading_bits: 4", "records: [{wps: 64}]", "leading_bits: 4", ""),
    ],
)  # fmt: skip
def test_two_meanings_at_the_top_level(base, given, kept, dropped):
    written("base.yaml", f"{TOP}{base}\nparameters: []")
    layout = variant(given)
    (finding,) = layout.reading.diagnostics
    meanings = [whole(top=f"{TOP}{line}\n") for line in (kept, dropped)]
    assert (finding.code, layout) == ("R030", meanings[1])
    pasted = [variant(text) for text in spellings(finding)]
    assert [(own, codes(own)) for own in pasted] == [(meaning, []) for meaning in meanings]


def test_other_seconds_keep_the_words_or_the_rate():
    (finding,) = variant(line := "seconds_per_subframe: 2").reading.diagnostics
    pasted = [variant(f"{line}\n{text}") for text in ("", *spellings(finding))]
    assert [own.records[0].words_per_subframe for own in pasted] == [64, 64, 128]
    assert [codes(own) for own in pasted] == [["R030"], [], []]


@pytest.mark.parametrize(
    "part", ["{word: 2}", "[{word: 2, gain: 2}, {join: [{word: 3}, {word: 4}]}]"]
)
@pytest.mark.parametrize("line", ["bits_per_word: 16", "subframes_per_frame: 8"])
def test_a_larger_frame_leaves_locations_or_widens_them(part, line):
    base, entry = base_with(f"part: {part}", TOP), f"{{name: P, part: {part}}}"
    layout, widened = variant(line), whole(entry, top=f"{TOP}{line}\n")
    (finding,) = layout.reading.diagnostics
    pasted = [variant(f"{line}\nparameters: [{text}]") for text in spellings(finding)]
    assert [own["P"] for own in (layout, *pasted)] == [base["P"], base["P"], widened["P"]]
    assert [codes(own) for own in pasted] == [[], []]


@pytest.mark.parametrize(
    "start",
    [
        "",
        "parameters:",
        "parameters: [{name: CAS, unit: m}]",
        "parameters:\n- name: CAS  # checked\n  gain: 3\nmodified: today",
        "parameters:\n  - name: CAS\n    part:\n      gain: 3",
    ],
)
@pytest.mark.parametrize(
    "change",
    [
        "bits_per_word: 16",
        "subframes_per_frame: 8\nbits_per_word: 16",
        "frame_counter: ~",
        "frame_counter: {word: 63, subframe: 2, lsb: 9}",
    ],
)
def test_a_written_change_of_frame_leaves_nothing_open(run, start, change):
    wanted, layout = variant(f"{change}\n{start}", "wanted.yaml"), variant(start)
    for field in ("header", "records", "frame_counter", "parameters"):
        setattr(layout, field, getattr(wanted, field))
    frcs.dump(layout, "v.yaml")
    run("convert", "wanted.yaml", "--base", "base.yaml", "-o", "w.yaml")
    for again in map(frcs.load, ("v.yaml", "w.yaml")):
        assert (again, codes(again), again.reading.bases) == (wanted, [], ["base.yaml"])
    assert "replace" not in Path("v.yaml").read_text()


def test_an_entry_that_is_its_own_part_gains_only_the_change():
    layout = variant("{name: OAT, gain: 2}")
    layout["OAT"].signed = True
    frcs.dump(layout, "v.yaml")
    assert Path("v.yaml").read_text().endswith("- {name: OAT, gain: 2, sign: yes}\n")


@pytest.mark.parametrize(
    "entry",
    [
        "name: Q, part: ~",
        "name: Q, part: [{samples: ~}]",
        "name: Q, part: {samples: ~}",
        "name: ~, word: 4",
    ],
)
def test_a_tilde_where_a_key_is_needed_is_read_as_with_no_base(entry):
    assert variant(f"{{{entry}}}").parameters[-1] == whole(f"{{{entry}}}").parameters[-1]


def test_another_bias_leaves_the_cycles_or_moves_them():
    layout, text = frcs.load("counter-bias.yaml"), Path("counter-bias.yaml").read_text()
    (finding,) = layout.reading.diagnostics
    pasted = [written("v.yaml", f"{text}  - {entry}\n") for entry in spellings(finding)]
    assert [own["Fuel Quantity"].superframe.cycles for own in (layout, *pasted)] == [[2], [2], [1]]
    assert [codes(own) for own in pasted] == [[], []]


@pytest.mark.parametrize("bits", ["", ", lsb: 9"])
def test_a_dropped_frame_counter_keeps_its_parameter_until_that_is_removed(run, bits):
    base = base_with("word: 2", f"{TOP}frame_counter: {{word: 9, subframe: 1{bits}}}\n")
    layout, without = variant(line := "frame_counter: ~"), whole("{name: P, word: 2}", top=TOP)
    (finding,) = layout.reading.diagnostics
    assert (layout.frame_counter, layout.parameters) == (None, base.parameters)
    kept = variant(f"{line}\nparameters: [{spellings(finding)[0]}]")
    dropped = variant(f"{line}\nremove: [{finding.parameter}]")
    edited = variant("")
    edited.frame_counter, edited.parameters = None, without.parameters
    frcs.dump(edited, "v.yaml")
    run("convert", "v.yaml", "--base", "base.yaml", "-o", "w.yaml")
    found = [kept, dropped, frcs.load("v.yaml"), frcs.load("w.yaml")]
    assert found == [layout, without, without, without]
    assert [(codes(own), own.reading.bases) for own in found] == [([], ["base.yaml"])] * 4


@pytest.mark.parametrize("line", ["frame_counter: ~", "frame_counter: {word: 9, subframe: 1}"])
def test_a_counter_that_stays_behind(line):
    written(
        "base.yaml",
        f"{TOP}parameters: [{{name: C, word: 2}}, {{name: P, word: 3, counter: C, cycle: 1}}]",
    )
    (finding,) = variant(line).reading.diagnostics
    layout = variant(f"{line}\nparameters: [{spellings(finding)[0]}]")
    assert (finding.parameter, codes(layout), layout["C"].samples) == ("C", [], Sample.at(2))


@pytest.mark.parametrize(
    ("old", "new", "is_near"),
    [
        *(
            ("Fuel Quantity", n, True)
            for n in ("fuel_quantity", "FuelQuantity", "Feul Quantity", "FQ")
        ),
        *(("Flap angle", n, True) for n in ("Flaps angle", "Flap angke", "Flap  angle")),
        ("CAS", "CSA", True),
        ("CAS", "TAS", False),
        ("EGT 1", "EGT 2", False),
        ("EGT 1", "EGT 11", False),
        ("N1 2", "N 12", False),
        ("Aileron L", "Aileron R", False),
        ("AILL", "AILR", False),
        ("aGMTH", "aGMTM", False),
        ("LATG", "LATP", False),
        ("FCPC 1 fault", "FCSC 1 fault", False),
        ("FUEL_QUANTITY", "FUEL_QUANTIY", True),
        ("HEADING", "HEADNG", True),
        ("FLAP ANGLE", "FLAPS ANGLE", True),
        ("Brake inboard", "Brake outboard", False),
    ],
)
def test_near_names(old, new, is_near):
    written("base.yaml", f"{TOP}parameters: [{{name: {old}, mnemonic: FQ, word: 2}}]")
    assert codes(variant(f"{{name: {new}, word: 3}}")) == ["R031"] * is_near
    assert codes(variant(f"{{name: {new}, new: yes, word: 3}}")) == []
    assert codes(variant(f"remove: [{old}]\nparameters: [{{name: {new}, word: 3}}]")) == []


def test_a_parameter_that_is_not_new_after_all():
    with pytest.raises(frcs.LayoutError, match="a base has a parameter of this name"):
        variant("{name: CAS, new: yes, word: 20}")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("{name: Airspeed, unit: kt, word: 12}", ["L109"]),
        ("{name: Ballast, word: 11, subframe: 1, frame: 3}", ["L109"]),
        ("parameters: [{name: A, unit: kg, word: 20}, {name: B, unit: lb, word: 20}]", ["L102"]),
    ],
)
def test_the_same_location_from_two_files(text, expected):
    assert [found.code for found in frcs.validate(variant(text))] == expected
    again = variant("{name: CAS, gain: 3}", "w.yaml", "v.yaml")
    assert [found.code for found in frcs.validate(again)] == expected


def test_a_base_with_a_fraction_of_a_second():
    path = Path("trend.frcs")
    path.write_bytes((EXAMPLES / "engine-trend.frcs").read_bytes())
    assert variant("", extends=path) == frcs.load(path)


def test_the_fred_example_as_a_base(corpus):
    Path("a.xml").write_bytes((corpus / "fred/example-717.xml").read_bytes())
    assert variant("", extends="a.xml") == frcs.load("a.xml")
