"""Several bases, some of which have a file in common."""

from collections import Counter
from pathlib import Path

import pytest

import frcs
from frcs import formats
from frcs.model import Sample
from tests.formats.variant_files import TOP, codes, copy_cases, doubts_on, variant, written


@pytest.fixture(autouse=True)
def cases(run):
    copy_cases()


def both(a, b, own=""):
    for text, name in ((a, "a.yaml"), (b, "b.yaml")):
        variant(text, name)
    return variant(own, extends="[a.yaml, b.yaml]")


@pytest.mark.parametrize(
    "bases",
    [
        "tank.yaml, air-data.yaml",
        "base.yaml, air-data.yaml, ./tank.yaml, base.yaml",
        "both.yaml, tank.yaml",
        "tank.yaml, both.yaml",
    ],
)
def test_a_shared_base_counts_once(bases):
    expected = variant("{name: CAS, gain: 0.5}", extends="tank.yaml")
    layout = variant("", extends=f"[{bases}]")
    assert (layout, frcs.validate(layout)) == (expected, [])
    assert (layout["CAS"].linear, layout["Fuel Quantity"].linear) == ((0.5, 0), (2.5, 0))


@pytest.mark.parametrize(
    ("a", "b"),
    [
        ("{name: CAS, gain: 0.5}", "{name: CAS, bias: 3}"),
        ("{name: CAS, gain: 0.5}", "{name: CAS, gain: 0.5, unit: m/s}"),
        ("{name: CAS, word: 20}", "{name: CAS, table: {0: 0, 4095: 9}, gain: ~}"),
        ("{name: OAT, bias: ~}", "{name: OAT, lsb: 2, unwrap: yes}"),
        ("{name: Weight, subframe: 3}", "{name: Weight, gain: 4}"),
        ("{name: Gear, labels: {2: ~}}", "{name: Gear, comments: c}"),
        ("{name: Distance, unit: ft}", "{name: Distance, part: [{word: 5, gain: 7}]}"),
        ("remove: [Oil]", "{name: Extra, word: 30}"),
        ("serial_number: 2\nheader_fields: {k: v}", "aircraft: U\nword_size: Bit12"),
        ("words_per_second: 128", "leading_bits: 4"),
        ("regulation: {built: 2005-06-01}", "regulation: {engines: 2}"),
        ("{name: CAS, item: 3}", "{name: CAS, gain: 2}"),
        ("sync_words: [1, 2, 3, 4]", "frame_counter: {word: 63, subframe: 1, lsb: 2}"),
    ],
)
def test_changes_to_other_keys_both_apply(a, b):
    variant(a, "a.yaml")
    in_turn = variant(b, extends="a.yaml")
    for layout in (both(a, b), both(b, a)):
        assert (layout, codes(layout)) == (in_turn, [])


@pytest.mark.parametrize(
    ("name", "a", "b", "settling"),
    [
        ("CAS", "gain: 0.5", "gain: 0.75", "gain: 2"),
        ("CAS", "gain: 0.5", "gain: ~, synchro: teledyne", "gain: 2"),
        ("Gear", "gain: 2", "table: {0: 0, 3: 9}", "gain: 2"),
        ("CAS", "lsb: 2", "join: [{word: 20}, {word: 21}]", "lsb: 3"),
        ("CAS", "sign: yes", "part: [{word: 20, gain: 1}, {word: 21}]", "replace: yes, word: 22"),
    ],
)
def test_changes_to_one_key_clash_until_the_variant_gives_it(name, a, b, settling):
    a, b = (f"{{name: {name}, {keys}}}" for keys in (a, b))
    layout = both(a, b)
    assert layout[name] == frcs.load("a.yaml")[name]
    assert layout[f"{name}_2"].replace(name=name) == frcs.load("b.yaml")[name]
    assert "R018" in doubts_on(layout, name)
    settled = both(a, b, f"{{name: {name}, {settling}}}")
    assert (codes(settled), f"{name}_2" in settled) == ([], False)
    assert codes(both(a, b, f"remove: [{name}_2]")) == []


@pytest.mark.parametrize("bases", ["[tank.yaml, air-data.yaml]", "both.yaml", "further.yaml"])
@pytest.mark.parametrize(
    ("text", "gains", "said"),
    [
        ("remove: [CAS_2]", {"CAS": 0.25}, []),
        ("remove: ['CAS_?']", {"CAS": 0.25}, ["R018"]),
        ("remove: ['CAS_?', CAS_2]", {"CAS": 0.25}, []),
        ("remove: ['CAS*']", {}, []),
        ("{name: CAS_2, gain: 3}", {"CAS": 0.25, "CAS_2": 3}, ["R018"]),
        ("{name: CAS_2, word: 20}", {"CAS": 0.25, "CAS_2": 0.5}, ["R018"]),
        ("remove: [CAS]\nparameters: [{name: CAS_2, unit: m}]", {"CAS_2": 0.5}, []),
        ("{name: CAS_2, new: yes, word: 20}", {"CAS": 0.5, "CAS_2": 1}, []),
        ("{name: CAS_3, word: 20}", {"CAS": 0.5, "CAS_3": 1}, []),
    ],
)
def test_naming_a_numbered_copy_keeps_it_apart_at_any_depth(bases, text, gains, said):
    variant("serial_number: 2", "further.yaml", "both.yaml")
    layout = variant(text, extends=bases)
    found = {p.name: p.linear[0] for p in layout.parameters if p.name.startswith("CAS")}
    assert (found, codes(layout), layout["Fuel Quantity"].linear) == (gains, said, (2.5, 0))


def test_a_name_that_only_looks_like_a_copy():
    variant("{name: CAS_2, word: 20}", "second.yaml")
    layout = variant("{name: CAS_2, gain: 3}", extends="[second.yaml, air-data.yaml]")
    assert (layout["CAS"].linear, layout["CAS_2"].linear, codes(layout)) == ((0.5, 0), (3, 0), [])


@pytest.mark.parametrize("bases", ["[without.yaml, tank.yaml]", "[tank.yaml, without.yaml]"])
@pytest.mark.parametrize(
    ("keys", "gain", "said"),
    [("unit: m", 0.25, []), ("word: 20", 0.25, ["R018"]), ("new: yes, word: 20", 1, [])],
)
def test_an_entry_brings_back_what_only_one_base_removes(bases, keys, gain, said):
    variant("remove: [CAS]", "without.yaml")
    assert "CAS" not in variant("", "joined.yaml", bases)
    for extends in (bases, "joined.yaml"):
        layout = variant(f"{{name: CAS, {keys}}}", extends=extends)
        assert (layout["CAS"].linear, codes(layout)) == ((gain, 0), said)


def test_the_first_base_keeps_a_name_that_a_later_one_has_from_elsewhere():
    written("other.yaml", f"{TOP}parameters: [{{name: CAS, word: 30}}]")
    variant("", "mixed.yaml", "[other.yaml, base.yaml]")
    layout = variant("", extends="[base.yaml, mixed.yaml]")
    assert layout["CAS"] == frcs.load("base.yaml")["CAS"]
    assert "R018" in doubts_on(layout, "CAS")


@pytest.mark.parametrize("name", ["CAS", "Fuel Quantity_2"])
def test_a_written_variant_brings_nothing_back(run, name):
    variant("remove: [CAS]", "without.yaml")
    layout = variant("", "joined.yaml", "[without.yaml, tank.yaml]")
    layout.parameters.append(layout["Gear"].replace(name=name, samples=Sample.at(20)))
    frcs.dump(layout, "flat.json")
    run("convert", "flat.json", "--base", "joined.yaml", "-o", "v.yaml")
    converted = frcs.load("v.yaml")
    frcs.dump(layout, "joined.yaml")
    for again in (converted, frcs.load("joined.yaml")):
        assert (again, codes(again), bool(again.reading.bases)) == (layout, [], True)


@pytest.mark.parametrize("bases", ["[again.yaml, tank.yaml]", "[tank.yaml, again.yaml]"])
def test_removed_and_added_again_is_a_change_like_any_other(bases):
    variant("remove: [CAS]", "without.yaml")
    again = variant("{name: CAS, word: 20}", "again.yaml", "without.yaml")
    layout = variant("", extends=bases)
    assert (layout["CAS"], codes(layout)) == (again["CAS"], [])


@pytest.mark.parametrize("order", [1, -1])
def test_removed_by_one_and_changed_by_the_other(order):
    sides = ("remove: [CAS]", "{name: CAS, gain: 0.5}")[::order]
    layout = both(*sides)
    assert (layout["CAS"].linear, doubts_on(layout, "CAS")) == ((0.5, 0), ["R018"])
    assert [codes(both(*sides, own)) for own in ("remove: [CAS]", "{name: CAS}")] == [[], []]


@pytest.mark.parametrize("key", ["serial_number", "words_per_second"])
def test_a_clash_at_the_top_level(key):
    layout = both(f"{key}: 128", f"{key}: 256")
    assert (layout, codes(layout)) == (frcs.load("a.yaml"), ["R018"])
    assert key in layout.reading.diagnostics[0].hint
    assert codes(both(f"{key}: 128", f"{key}: 256", f"{key}: 512")) == []


def test_bases_that_count_frames_differently():
    written("counter.yaml", f"{TOP}frame_counter: {{word: 64, subframe: 1, bias: 1}}")
    written("slow.yaml", f"{TOP}parameters: [{{name: P, word: 2, frame: 3}}]")
    assert doubts_on(variant("", extends="[counter.yaml, slow.yaml]"), "P") == ["R018"]


def test_a_fault_of_the_shared_base_is_found_once_and_mended_by_either():
    with Path("base.yaml").open("a") as file:
        file.write("  - {name: Bad, word: x}\n")
    assert codes(formats.read_file("both.yaml")) == ["R005"]
    variant("remove: [Bad]", "a.yaml")
    for bases in ("[a.yaml, tank.yaml]", "[tank.yaml, a.yaml]"):
        assert frcs.validate(variant("", extends=bases)) == []


@pytest.mark.parametrize("fault", ["", "  - {name: Bad, word: x}\n"])
def test_nested_bases_are_each_read_once(monkeypatch, fault):
    """Each level has three files, which all extend the three below: 3²⁰ ways lead to the base."""
    with Path("base.yaml").open("a") as file:
        file.write(fault)
    below = "base.yaml"
    for level in range(20):
        for side in "abc":
            entry = f"{{name: P{side} {level}, word: 2}}"
            Path(f"{side}{level}.yaml").write_text(f"extends: [{below}]\nparameters: [{entry}]")
        below = ", ".join(f"{side}{level}.yaml" for side in "abc")
    reads, read = Counter(), formats.read_source
    monkeypatch.setattr(
        formats, "read_source", lambda s, *a, **k: reads.update([s.path]) or read(s, *a, **k)
    )
    layout = formats.read_file("a19.yaml")
    assert (len(reads), max(reads.values()), len(layout.reading.yaml)) == (59, 1, 59)
    assert (len(layout.parameters), codes(layout)) == (15 + 58, ["R005"] * bool(fault))


def test_a_variant_is_unchanged_by_a_change_to_its_base():
    text = Path("tank.yaml").read_text()
    base, tank = frcs.load("base.yaml"), frcs.load("tank.yaml")
    base["CAS"].conversions[0].steps[0].coefficients[1] = 0.5
    frcs.dump(base, "base.yaml")
    frcs.dump(tank, "tank.yaml")
    assert Path("tank.yaml").read_text() == text
    tank["CAS"].unit = "m/s"
    frcs.dump(tank, "tank.yaml")
    again = frcs.load("tank.yaml")["CAS"]
    assert (again.linear, again.unit) == ((0.5, 0), "m/s")


@pytest.mark.parametrize(
    ("own", "expected"),
    [
        ("", {"CAS": 2, "CAS_3": 3}),
        ("remove: [CAS_2]", {"CAS": 2, "CAS_3": 3}),
        ("remove: [CAS_3]", {"CAS": 2}),
    ],
)
def test_a_clashing_copy_is_numbered_by_its_base_although_an_earlier_one_merged(own, expected):
    for name, change in (("a", "gain: 2"), ("b", "word: 20"), ("c", "gain: 3")):
        variant(f"{{name: CAS, {change}}}", f"{name}.yaml")
    layout = variant(own, extends="[a.yaml, b.yaml, c.yaml]")
    assert {p.name: p.linear[0] for p in layout.parameters if "CAS" in p.name} == expected
