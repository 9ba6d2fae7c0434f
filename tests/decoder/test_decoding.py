import json

import numpy as np
import pytest

import frcs
from tests.support import EXAMPLES, aligned, layout, same, subframes, values

NAN = float("nan")


@pytest.mark.parametrize(
    ("part", "times"),
    [
        ("word: [9, 41]", [0.125, 0.625, 1.125]),
        ("word: [9, 41], time: not_specified", [0.125, 0.625, 1.125]),
        ("word: [41, 9], time: equal_spaced", [0, 0.5, 1]),
        ("word: 9, time: 0.75", [0.75, 1.75, 2.75]),
        ("join: [{word: 33, subframe: 2}, {word: 2, subframe: 1}]", [1.5, 5.5, 9.5]),
    ],
)
def test_sample_times(part, times):
    same(
        frcs.decode(layout(f"- {{name: P, part: {{{part}}}}}"), aligned(subframes(12)))["P"].time[
            :3
        ],
        times,
    )


def test_the_standards_three_components():
    rows = subframes(4)
    rows[0, [4, 1, 3]] = 0b1111_0000_1010, 0b1_01_1, 0b110011_111111
    same(
        values(
            "- {name: P, part: {subframe: 1, join: [{word: 5, msb: 4}, {word: 2, lsb: 2, "
            "msb: 3}, {word: 4, lsb: 7}]}}",
            rows,
        ),
        [0b110011_01_1010],
    )


def test_samples_may_be_made_differently():
    rows = subframes(4)
    rows[0, 1], rows[2, 1:3] = 0xAB0, [0xC, 0xD]
    same(
        values(
            "- {name: P, part: {samples: [{word: 2, subframe: 1, lsb: 5}, {subframe: 3, "
            "join: [{word: 2, msb: 4}, {word: 3, msb: 4}]}]}}",
            rows,
        ),
        [0xAB, 0xDC],
    )


def test_raw_labels_and_a_described_conversion():
    rows = subframes(8)
    rows[:, 1], rows[5, 0] = [4095, 0, 1, 2] * 2, 0
    flight = frcs.decode(
        layout("""
        - {name: P, unit: kt, labels: {'[MIN 0)': Back, 2: Two},
           part: {word: 2, sign: yes, gain: 2}}
        - {name: Q, unit: kt, part: {word: 2, sign: yes, described: Ask}}
    """),
        aligned(rows),
    )
    assert flight["P"].raw.tolist() == [4095, 0, 1, 2, 4095, None, 1, 2]
    assert list(flight["P"].labels[:4]) == ["Back", None, "Two", None]
    assert (flight["Q"].converted, flight["Q"].unit, flight["P"].unit) == (False, "", "kt")
    same(flight["Q"].values, [4095, 0, 1, 2, 4095, NAN, 1, 2])


def test_cycles_are_the_counters_engineering_values():
    rows = subframes(32)
    rows[:, 1], rows[:, 2] = np.arange(32) // 4 % 4, range(32)
    same(
        values(
            "- {name: C, range: [1, 4], part: {word: 2, subframe: 3, msb: 2, bias: "
            "1}}\n- {name: P, part: {word: 3, subframe: 1, counter: C, cycle: 4}}",
            rows,
        ),
        [12, 28],
    )


def test_choosing_parameters(larkspur):
    flight = frcs.decode(larkspur, EXAMPLES / "larkspur.dat", ["n1*", "PITCH", "Day"])
    assert list(flight) == ["N1 Left", "N1 Right", "Pitch Angle", "Day"]
    assert flight["PITCH"] is flight["Pitch Angle"]
    assert "Month" not in flight
    with pytest.raises(frcs.UnknownParameterError, match="Pitch Angle"):
        frcs.decode(larkspur, b"", ["Pitch Angel"])


def test_errors_stop_only_the_parameters_that_they_touch():
    faulty = layout("- {name: P, part: {word: 65}}\n- {name: Q, range: [9, 0], part: {word: 2}}")
    assert len(frcs.decode(faulty, aligned(subframes(4)), ["Q"])["Q"]) == 4
    with pytest.raises(frcs.LayoutError, match="no word 65"):
        frcs.decode(faulty, aligned(subframes(4)))


@pytest.mark.parametrize("lag", [-1, 1])
@pytest.mark.parametrize("speed", [300, -300])
def test_sync_moves_coarse_steps_to_the_wraps(lag, speed):
    true = 60_150 + speed * np.arange(-1, 101)
    rows = subframes(100)
    rows[:, 1], rows[:, 2] = true[1:-1] % 4096, true[1 - lag : 101 - lag] // 4096
    body = "- {name: P, part: [{word: 2}, {word: 3, gain: 4096, sync: %s}]}"
    assert np.abs(values(body % "no", rows) - true[1:-1]).max() == 4096
    same(values(body % "yes", rows)[1:-1], true[2:-2])


def test_sync_with_a_slower_coarse_part():
    true = 9000 + 170 * np.arange(200)
    rows = subframes(200)
    rows[:, 1], rows[:, 2] = true % 4096, true // 4096
    same(
        values(
            "- {name: P, part: [{word: 2}, {word: 3, subframe: 1, gain: 4096, sync: yes}]}", rows
        ),
        true,
    )


@pytest.mark.parametrize(
    "points",
    [
        [-3, -3, 9000, 9000, -2, -2],
        [3100, 4000, 6000, 8000, 8100, 8200],
        [9000, 8000, 5000, 1000, 0, 0],
        [0, 0, 2000, 4000, 6000, 8200],
        [3100, 5000, 7000, 8190, 8190, 8190],
        [7000, 6000, 4000, 2000, 900, 600],
        [0, 0, 2000, 4100, 4100, 4100],
        [4100, 4100, 4100, 2000, 0, 0],
    ],
    ids=[
        "parked at both ends",
        "in the air",
        "landing",
        "take-off",
        "at the top of its scale",
        "descent",
        "levels off at a wrap",
        "starts level at a wrap",
    ],
)
def test_unwrap(points):
    true = np.interp(np.arange(200), np.linspace(0, 199, 6), points).round()
    rows = subframes(200)
    rows[:, 1], rows[90, 0], true[90] = true % 4096, 0, NAN
    same(values("- {name: P, unwrap: yes, part: {word: 2, gain: 2}}", rows), 2 * true)


@pytest.mark.parametrize(
    ("part", "value", "message"),
    [
        (
            "{word: 2, gain: 0.5}",
            2048,
            "2048 at 0.015625 s does not fit; its bits give 0 to 2047.5",
        ),
        ("{word: 2, sign: yes}", -2049, "does not fit"),
        ("{word: 2, msb: 7, bcd: 43}", 18.5, "the nearest that does is 17"),
        ("{word: 2, table: [[0, 0], [9, 9]]}", 11, "does not fit"),
        ("{word: 2}", NAN, "not a number"),
        ("{word: 2}", "UP", "not a number"),
        ("{word: 2}", [1, 2], "2 values given for 8 samples"),
        ("{word: 1}", 7, "shares bits with Sync 1"),
        ("[{word: 2}, {word: 3, subframe: 1, gain: 4096}]", np.arange(8) * 4096, "slower part"),
        ("[{word: 2}, {word: 3}], type: string", "ABC", "does not fit 2 ASCII characters"),
    ],
)
def test_a_value_that_does_not_fit_is_an_error(part, value, message):
    with pytest.raises(frcs.EncodeError, match=f"P: .*{message}"):
        frcs.encode(layout(f"- {{name: P, part: {part}}}"), {"P": value}, 8)


@pytest.mark.parametrize(
    ("part", "value", "words"),
    [
        ("[{word: 2, gain: 0.5}, {word: 3, msb: 4, gain: 2048, sign: yes}]", -2047, [2, 15]),
        (
            "[{word: 2, bcd: yes, poly: [0.1, 100]}, {word: 3, msb: 1, gain: 0.05}]",
            114.65,
            [0x146, 1],
        ),
        ("{join: [{word: 2}, {word: 3, msb: 3, overlap: 1}]}", 0x2801, [0x801, 0b101]),
        ("{join: [{word: 2}, {word: 3}], bcd: yes}", 125_735, [0x735, 0x125]),
        ("{word: 2, poly: [-1, 1]}, labels: {0: 'OFF'}", "OFF", [1, 0]),
        ("[{word: 2}, {word: 3}], type: string", "OK", [79, 75]),
    ],
)
def test_encoded_words(part, value, words):
    data = frcs.encode(layout(f"- {{name: P, part: {part}}}"), {"P": value}, 1)
    assert np.frombuffer(data, "<u2").tolist() == [0x247, *words] + [0] * 61


@pytest.mark.parametrize(
    "name", ["qar-1024/layout.frcs", "qar-1024/1024.PRM", "qar-512/010888.vec"]
)
def test_corpus_recordings_give_their_expected_values(corpus, name):
    folder = (corpus / name).parent
    flight = frcs.decode(frcs.load(corpus / name), folder / "raw.dat")
    for parameter, expected in json.loads((folder / "expected.json").read_text()).items():
        found = flight[parameter].values
        assert len(found) == expected["count"], parameter
        if "mean" in expected:
            wanted = [*expected["first"], expected["min"], expected["max"], expected["mean"]]
            np.testing.assert_allclose(
                [*found[:4], found.min(), found.max(), found.mean()], wanted, rtol=1e-8, atol=1e-9
            )
        else:
            assert list(found[:4]) == expected["first"]


def test_corpus_repairs(corpus):
    original = frcs.load(corpus / "qar-512/010888.vec")
    original["RALT1"].unwrap = True
    flight = frcs.decode(original, corpus / "qar-512/raw.dat", ["LATP", "LONP", "RALT1"])
    assert max(np.abs(np.diff(flight[name].values)).max() for name in ("LATP", "LONP")) < 0.01
    height = flight["RALT1"].values
    assert (height[0], height[19]) == (3146, 4096 + 25)
    assert np.abs(np.diff(height)).max() < 2048


def test_a_counter_may_step_by_more_than_one():
    stepped = layout("""
        - {name: C, range: [0, 12], part: {word: 2, subframe: 1, msb: 2, gain: 4}}
        - {name: P, part: {word: 3, subframe: 2, counter: C, cycle: 8}}
    """)
    rows = subframes(32)
    rows[::4, 1], rows[[9, 25], 2] = [0, 1, 2, 3] * 2, 7
    assert frcs.encode(stepped, {"P": 7}, 32) == aligned(rows)
    rows[8, 0] = 0  # its counter is lost, and inferred
    series = frcs.decode(stepped, aligned(rows))["P"]
    same([series.values, series.time], [[7, 7], [9 + 2 / 64, 25 + 2 / 64]])
