"""How an item gets its status. The frame has 64 words a second."""

import pytest

import frcs
from tests.regulation.support import row
from tests.support import layout

PITCH = "unit: deg, part: {word: '2:16:64', gain: 180/1024, sign: yes, lsb: 3}"
BIT = "bits: 1-1"


def surface(name, words, more="gain: 0.02"):
    return f"{name}, unit: deg, range: [-20, 20], part: {{word: {words}, sign: yes, {more}}}"


@pytest.mark.parametrize(
    ("item", "parameter", "status", "reason"),
    [
        (6, f"P, {PITCH}", "met", ""),
        (6, "P, " + PITCH.replace("2:16", "2:32"), "short", "every 0.5 s, where 0.25 s"),
        (6, "P, " + PITCH.replace("2:16:64", "2:5"), "review", "bunched, with a gap of 0.9531 s"),
        (6, "P, " + PITCH.replace("180/1024", "0.6"), "short", "a count is 0.6 deg"),
        (6, "P, " + PITCH.replace("180/1024", "0.14"), "short", "-71.68 to 71.54 deg"),
        (6, "P, " + PITCH.replace("180/1024", "75/512"), "met", ""),  # one count below 75
        (6, "P, " + PITCH.replace("deg", "units"), "review", 'unit "units"'),
        (6, "P, " + PITCH.replace("deg", "kt"), "review", 'unit "kt"'),
        (6, "P, " + PITCH.replace("unit: deg, ", ""), "review", "no unit"),
        (6, "P, " + PITCH.replace("deg", "rad").replace("180/1024", "0.003"), "met", ""),
        (6, "P, " + PITCH.replace("deg", "rad").replace("180/1024", "0.01"), "short", "0.573"),
        (6, "P, " + PITCH.replace("gain: 180/1024", "described: See"), "review", "be computed"),
        (6, "P, " + PITCH.replace("'2:16:64'", "65"), "review", "location is faulty"),
        (6, f"P, part: {{word: '2:16:64', {BIT}}}", "short", "a discrete"),
        (4, "P, unit: deg, part: {word: 2, gain: 180/2048, sign: yes}", "met", ""),
        (4, "P, unit: deg, part: {word: 2, synchro: teledyne}", "met", ""),
        # Its steps average 360/1024 = 0.35°, but the widest is atan(1/128) = 0.448°.
        (4, "P, unit: deg, part: {word: 2, lsb: 3, synchro: teledyne}", "met", ""),
        (4, "P, unit: deg, part: {word: 2, lsb: 4, synchro: teledyne}", "short", "0.8952 deg"),
        (24, "P, unit: degF, part: {word: 2, gain: 0.5, bias: -100}", "met", ""),
        (24, "P, unit: degF, part: {word: 2, gain: 0.5, bias: -50}", "short", "-45.56 to"),
        (24, "P, unit: K, part: {word: 2, gain: 0.25}", "met", ""),
        (2, "P, unit: m, part: {word: 2, gain: 4, bias: -400}", "met", ""),
        (2, "P, unit: ft, part: {word: 2, gain: 16}", "short", "from -1000 ft"),
        (2, "P, unit: ft, part: {word: 2, sign: yes}", "review", "may not reach"),
        (19, "P, range: [0, 10], part: {word: 2, gain: 0.06}", "met", ""),
        (19, "P, range: [0, 10], part: {word: 2, gain: 0.07}", "short", "0.7% of its range"),
        (19, "P, part: {word: 2, gain: 0.07}", "review", "states no range"),
        (19, "P, part: {word: 2, msb: 6, gain: 0.07}", "short", "1.59% of its range"),
        (19, "P, range: [0, 99], part: {word: 2, gain: 0.01}", "review", "less than its range"),
        # A table is judged where it is coarsest, within the range that is needed.
        (
            19,
            "P, range: [0, 20], part: {word: 2, table: {0: 0, 4000: 9, 4050: 20}}",
            "short",
            "0.22",
        ),
        (19, "P, range: [0, 9], part: {word: 2, table: {0: 0, 4000: 9, 4050: 20}}", "met", ""),
        (26, "P, unit: ft, part: {word: 2, table: {0: -20, 520: 500, 620: 3000}}", "met", ""),
        (
            26,
            "P, unit: ft, part: {word: 2, table: {0: -20, 420: 400, 620: 3000}}",
            "short",
            "13 ft",
        ),
        (
            26,
            "P, unit: ft, part: {word: 2, table: {0: -20, 520: 500, 600: 3000}}",
            "short",
            "26 ft",
        ),
        (50, "P, part: {word: 2, gain: 0.01}", "met", ""),
        (1, "P, part: {word: 2, subframe: 1}", "met", ""),
        (1, "P, part: {word: 2, subframe: 1, msb: 8}", "short", "256 values"),
        (54, "P, unit: ft, part: {join: [{word: 2}, {word: 3, msb: 4}], bcd: yes}", "met", ""),
    ],
)
def test_one_parameter(item, parameter, status, reason):
    found = row(item, parameter)
    assert found.status == status
    assert reason in " ".join(found.reasons) and bool(reason) == bool(found.reasons)


@pytest.mark.parametrize(
    ("item", "frames", "interval", "status"),
    [(54, "1", 64, "met"), (36, "'1:15'", 64 / 15, "short"), (54, "[1, 9]", 32, "met")],
)
def test_superframes(item, frames, interval, status):
    found = row(item, f"P, unit: ft, part: {{word: 2, subframe: 1, frame: {frames}}}", counter=True)
    assert (found.interval, found.status) == (pytest.approx(interval), status)


def test_a_sum_has_the_pace_and_the_step_of_its_finest_part():
    def altitude(fine, coarse):
        return row(2, f"P, unit: ft, part: [{{word: 2, {fine}}}, {{word: 3, sign: yes, {coarse}}}]")

    assert altitude("gain: 1", "gain: 4096, subframe: 1").status == "met"
    assert altitude("gain: 1, subframe: 1", "gain: 4096").interval == 4
    assert "a count is 4033 ft" in altitude("msb: 6", "gain: 4096").reasons[0]


def test_pieces_are_one_value_only_if_their_names_say_so_and_they_fit():
    def altitude(fine, coarse, gain=128):
        return row(
            2,
            f"{fine}, unit: ft, part: {{word: 2, msb: 8}}",
            f"{coarse}, unit: ft, part: {{word: 3, gain: {gain}, sign: yes}}",
        ).status

    assert altitude("ALT FINE", "ALT COARSE") == "met"
    assert altitude("ALT FINE", "ALT COARSE", gain=512) == "short"
    assert altitude("ALT FINE 1", "ALT COARSE 2") == "short"
    assert altitude("ALT A", "ALT B") == "short"


def test_digits_reach_only_as_far_as_their_top_digit():
    def distance(top_bits):
        return row(
            45,
            *(
                f"DME {side} digit {weight}, unit: NM, part: {{word: {side * 9 + i}, {bits}}}"
                for side in (1, 2)
                for i, (weight, bits) in enumerate(
                    [("ones", "msb: 4"), ("tens", "msb: 4, gain: 10"), ("top", top_bits)]
                )
            ),
        ).status

    assert distance("msb: 2, gain: 100") == "met"
    assert distance("msb: 2, gain: 40") == "short"  # 159, though the bits add up to 285


def test_a_clock_needs_its_hours_and_its_seconds():
    fields = [
        f"UTC {name}, part: {{word: {word}, subframe: 1, msb: 6}}"
        for word, name in enumerate(("hour", "minute", "second"), 2)
    ]
    statuses = [row(1, *own).status for own in (fields, fields[:2], fields[1:])]
    assert statuses == ["met", "short", "short"]


def test_sources_count_together_only_where_the_text_allows_and_as_they_fall():
    left, right = surface("Left", "[2, 34]"), surface("Right", "[18, 50]")
    together = row(15, left, right)
    assert (together.status, together.interval) == ("met", 0.25)
    assert row(15, left, surface("Right", "[3, 35]")).status == "review"
    assert row(15, left).status == "short"
    assert row(6, left, right).interval == 0.5
    assert row(12, left, right).status == "met"
    assert row(12, left, right, regulation="fly_by_wire: yes").status == "short"
    quick = surface("Left", "'2:16:64'"), surface("Right", "'10:16:64'")
    assert row(15, *quick, built="2010-12-05").status == "met"
    assert row(15, *quick, built="2010-12-06").status == "short"
    assert row(15, surface("Left", "'2:8:64'"), quick[1], built="2010-12-06").status == "short"


def test_a_flap_and_its_lever_in_turn():
    def flaps(subframe):
        flap = surface("Flap", "2, subframe: 1")
        return row(85, flap, surface("Flap lever", f"2, subframe: {subframe}")).status

    assert [flaps(3), flaps(2)] == ["met", "review"]


def test_one_good_source_is_enough_unless_each_is_asked_for():
    slow = "Standby, " + PITCH.replace("'2:16:64'", "3")
    assert row(6, slow, f"Main, {PITCH}").status == "met"
    buses = (
        f"Bus {n}, part: {{word: 2, subframe: 1, frame: {f}, {BIT}}}"
        for n, f in enumerate(["all", 1])
    )
    assert row(74, *buses, counter=True).status == "short"


def test_a_discrete_beside_a_heading_is_not_the_heading():
    flag = f"True, part: {{word: 3, {BIT}}}"
    assert row(4, "P, unit: deg, part: {word: 2, synchro: teledyne}", flag).status == "met"
    assert row(4, "P, unit: deg, part: {word: 2, gain: 1}", flag).status == "short"


@pytest.mark.parametrize(
    ("names", "regulation", "status"),
    [
        (["N1 1", "N1 2"], "engines: 2", "met"),
        (["N11", "N12"], "type: 737-800", "met"),
        (["LH N1", "RH EPR"], "engines: 2", "met"),
        (["Thrust"], "engines: 1", "met"),
        (["N1 1", "N1 2"], "engines: 4", "short"),
        (["N1 ENG 1", "N2 ENG 1"], "engines: 2", "short"),
        (["N1"], "engines: 2", "short"),
        (["N1", "EPR"], "engines: 2", "review"),
        (["N1 1", "N1 2"], "", "review"),
    ],
)
def test_each_engine(names, regulation, status):
    entries = (f"{n}, range: [0, 4000], part: {{word: {w}}}" for w, n in enumerate(names, 2))
    assert row(9, *entries, regulation=regulation).status == status


def test_one_slow_engine_is_short_and_a_reverser_needs_three_states():
    fans = (
        f"N1 {n}, range: [0, 4000], part: {{word: {n + 1}, subframe: {s}}}"
        for n, s in ((1, "all"), (2, 1))
    )
    found = row(9, *fans, regulation="engines: 2")
    assert (found.status, found.interval) == ("short", 4)
    reversers = [
        row(22, f"R, part: {{word: 2, msb: {n}}}", regulation="engines: 1") for n in (1, 2)
    ]
    assert [own.status for own in reversers] == ["review", "met"]


def test_each_part_has_its_own_limits():
    speed, direction = "W1, unit: kt, part: {word: 2}", "W2, unit: deg, part: {word: 3, gain: %s}"
    assert [row(38, speed, direction % gain).status for gain in (1, 2)] == ["met", "short"]
    assert row(38, speed).reasons == ["Nothing is recorded for wind direction."]
    forces = [
        f"{name} force, unit: N, part: {{word: {word}, sign: yes, gain: 0.25}}"  # ±115 lb
        for word, name in enumerate(("Wheel", "Column", "Pedal"), 2)
    ]
    (reason,) = row(88, *forces).reasons
    assert reason.startswith("Pedal force: its bits give -115.1 to 115 lb")


@pytest.mark.parametrize(
    ("type", "statuses"),
    [("", ["short"] * 3), ("A330-300", ["met", "short", "met"]), ("A320", ["short"] * 3)],
)
def test_footnotes_for_types(type, statuses):
    roll = "Roll, unit: deg, part: {word: [2, 34], lsb: 4, gain: 360/512, sign: yes}"
    surfaces = [surface(name, "'2:16:64'", "gain: 360/512") for name in ("Aileron", "Spoiler")]
    found = [
        row(n, p, regulation=f"type: '{type}'")
        for n, p in zip((7, 16, 16), [roll, *surfaces], strict=True)
    ]
    assert [own.status for own in found] == statuses


def test_what_is_exempt():
    def statuses(regulation, *items, tie="item: 6"):
        entry = f"{{name: P, {tie}, range: [0, 4000], part: {{word: 2}}}}"
        text = f"regulation: {{{regulation}}}\nparameters: [{entry}]"
        rows = {int(own.item): own.status for own in frcs.comply(layout(text))}
        return [rows[item] for item in items]

    assert statuses("built: 2002-08-19", 20, 57, 58, 85) == ["missing"] * 2 + ["exempt"] * 2
    assert statuses("built: 2002-08-20", 20, 21, 23, 89) == ["exempt"] * 4
    assert statuses("not_installed: [59, 60]", 59, 60) == ["exempt", "missing"]
    assert statuses("fly_by_wire: yes", 88) == statuses("type: A319", 88) == ["exempt"]
    assert statuses("type: A319, fly_by_wire: no", 88) == ["missing"]
    assert statuses("", 19) + statuses("", 19, tie="item: 82") == ["missing", "exempt"]
    assert statuses("", 12, tie="item: 12a") == ["short"]


def test_an_exempt_item_is_still_measured():
    found = row(37, "Drift, unit: deg, part: {word: 2}", built="1995-06-01")
    assert (found.status, "a count is 1 deg" in found.reasons[1]) == ("exempt", True)
