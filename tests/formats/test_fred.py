import math
import warnings

import numpy as np
import pytest
from lxml import etree

import frcs
from tests.formats.fred_samples import NAMESPACE, component, cycles, fred, parameter, tag
from tests.support import EXAMPLES, aligned, findings, layout, same, subframes


@pytest.mark.parametrize("namespace", [NAMESPACE, f"http://{NAMESPACE}", ""])
def test_locations_and_equations(namespace):
    table = (
        '<Real_Real_Table><Real_Real_Pair real_index="0">0</Real_Real_Pair><Real_Real_Pair '
        'real_index="180">18</Real_Real_Pair></Real_Real_Table>'
    )
    text = fred(
        parameter("Counter", component([64], [[1]], (1, 4))),
        parameter("Paired", component([2, 3], [[1], [3]], (1, 10), (3, 12))),
        parameter(
            "Shared",
            component([4], [[1]], (1, 12)),
            component([5], [[1]], (1, 4), more=tag("Overlap_Bits", 1)),
        ),
        parameter(
            "Spread",
            component([6], [[2]], (1, 4), more=cycles(1)),
            component([6], [[2]], (1, 4), more=cycles(2)),
        ),
        parameter(
            "Rudder",
            component([7], [[1]], (1, 12)),
            steps=[tag("Predefined_Equation", "Teledyne Synchro"), table],
        ),
        parameter(
            "Speed",
            component([8], [[1]], (1, 12)),
            steps=[tag("Predefined_Equation", "542 Airspeed")],
        ),
        namespace=namespace,
    )
    rows = subframes(12)
    rows[::4, 63], rows[:, 1:8], rows[[5, 9], 5] = (
        range(3),
        [5, 28, 0x801, 0b0101, 0, 1024, 77],
        [1, 2],
    )
    flight = frcs.decode(frcs.loads(text), aligned(rows))
    same(flight["Paired"].values, [5, 7] * 3)
    same(
        [flight[name].values[0] for name in ("Shared", "Spread", "Rudder", "Speed")],
        [0x2801, 0x21, 9, 77],
    )
    assert not flight["Speed"].converted


def test_entities_are_never_resolved(tmp_path):
    (secret := tmp_path / "secret").write_text("hidden")
    for doctype in (f'[<!ENTITY x SYSTEM "{secret.as_uri()}">]', f'SYSTEM "{secret.as_uri()}"'):
        (found,) = findings(
            f"<!DOCTYPE FREDFile {doctype}>"
            + fred(parameter("&x;", component([2], [[1]], (1, 12))))
        )
        assert "entities are never resolved" in found.message


def test_a_767_file_is_refused_by_name():
    assert "FRED767" in findings("<FREDFile><FRED767/></FREDFile>")[0].message


def test_a_broken_parameter_does_not_hide_the_others():
    text = fred(
        parameter("A", component(["x"], [[1]], (1, 12))),
        parameter("B", component([99], [[1]], (1, 12), more=tag("Colour"))),
    )
    lines = text.split("\n")
    assert [(d.code, d.parameter, lines[d.line - 1][-22:]) for d in findings(text)] == [
        ("R005", "A", "<Word_Num>x</Word_Num>"),
        ("S402", "B", "Word_Num>99</Word_Num>"),
        ("R010", "B", "<Colour></Colour>"),
    ]


def written(original):
    with warnings.catch_warnings(action="ignore"):
        return frcs.dumps(original, "fred")


def decodes_the_same(original, data):
    again = frcs.loads(written(original))
    names = [
        [p.name for p in each.parameters if not p.record_identifier] for each in (original, again)
    ]
    before, after = frcs.decode(original, data), frcs.decode(again, data)
    for old, new in zip(*names, strict=True):
        if original[old].text:
            assert list(after[new].values) == list(before[old].values)
        else:
            np.testing.assert_allclose(after[new].values, before[old].values, rtol=1e-12, atol=1e-9)
        if not original[old].text and all(
            sample.time_offset == "WORD_OFFSET" for sample in original[old].samples
        ):
            same(after[new].time, before[old].time)
        assert list(after[new].labels) == list(before[old].labels)


def test_the_example_reads_back_and_decodes_the_same(larkspur):
    decodes_the_same(larkspur, (EXAMPLES / "larkspur.dat").read_bytes())


@pytest.mark.parametrize(
    "entry",
    [
        "unit: rad, part: {word: 2, synchro: teledyne}",
        "unit: Degrees (mag), part: {word: 2, synchro: teledyne}",
        f"unit: deg, part: {{word: 2, synchro: teledyne, gain: {180 / math.pi}}}",
        "unit: deg, part: {word: 2, synchro: teledyne, gain: 1}",
        "part: {word: 2, msb: 7, bcd: yes, sign: yes}",
        "type: string, part: [{word: 3, msb: 7}, {word: 2, msb: 7}]",
        "part: {samples: [{word: 2, subframe: 1, msb: 1}, {word: 2, subframe: 4, lsb: 12}]}",
    ],
)
def test_what_fred_spells_differently_decodes_the_same(entry):
    decodes_the_same(layout(f"- {{name: P, {entry}}}"), aligned(subframes(600, seed=1)))


def test_each_shortening_is_reported():
    original = layout(
        "- {name: N1 (%), unit: per cent rpm, part: {word: 2}}\n- {name: N1 ___, part: {word: 3}}"
    )
    with pytest.warns(frcs.LossWarning) as caught:
        again = frcs.loads(frcs.dumps(original, "fred"))
    assert [(p.name, p.unit) for p in again.parameters[4:]] == [
        ("N1 ____2", "per cent"),
        ("N1 ___", ""),
    ]
    assert sorted(str(w.message).split()[3] for w in caught) == ["name", "unit"]


def test_a_frame_that_fred_cannot_hold_is_refused():
    with pytest.raises(frcs.LossError, match="subframes differ"):
        frcs.dumps(frcs.load(EXAMPLES / "engine-trend.frcs"), "fred", allow_loss=True)


@pytest.mark.parametrize(
    "name",
    [
        "frcs/appendix-b.frcs",
        "qar-1024/layout.frcs",
        "qar-1024/1024.PRM",
        "qar-512/010888.vec",
        "fred/example-717.xml",
    ],
)
def test_corpus_layouts_as_fred(corpus, name):
    original = frcs.load(corpus / name)
    etree.XMLSchema(etree.parse(corpus / "fred/647a-1.xsd")).assertValid(
        etree.fromstring(written(original).encode())
    )
    recording = (corpus / name).with_name("raw.dat")
    rows = subframes(800, seed=1)
    rows[:, 0] = [p.range[0] for p in original.parameters if p.record_identifier] * 200
    decodes_the_same(original, recording if recording.exists() else aligned(rows))


def test_the_example_and_the_listing_meet_the_schema(corpus, larkspur):
    schema = etree.XMLSchema(etree.parse(corpus / "fred/647a-1.xsd"))
    for each in (larkspur, frcs.load(corpus / "yaml/listing-1-with-header.yaml")):
        schema.assertValid(etree.fromstring(written(each).encode()))


def test_arincs_own_example(corpus):
    read = frcs.load(corpus / "fred/example-717.xml")
    assert (
        len(read.parameters) - 4,
        read["ALTPRL"].width,
        len(read["Radio Altitude"].samples),
    ) == (9, 19, 2)


def test_a_signed_raw_range_may_be_negative():
    text = fred(
        parameter("P", component([2], [[1, 2, 3, 4]], (1, 12)), kind="Signed Binary", top=2047)
    )
    rows = subframes(4)
    rows[:, 1] = 0, 2047, 2048, 4095
    signed = frcs.loads(text.replace("<IntRange_Start>0", "<IntRange_Start>-2048"))
    same(frcs.decode(signed, aligned(rows))["P"].values, [0, 2047, -2048, -1])
