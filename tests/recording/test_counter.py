"""The frame counter is read as a whole. No fault of it adds time, and real dropouts keep theirs."""

import json
from collections import Counter
from pathlib import Path

import numpy as np
import pytest

import frcs
from tests.benchmarks import counters
from tests.recording.support import COUNTED
from tests.support import aligned, layout, same, subframes

FRAMES = 120
N = np.arange(FRAMES)


def counted(bits=12, more=""):
    return layout(f"""
        frame_counter: {{word: 3, subframe: 1, msb: {bits}}}
        parameters:
        - {{name: Second, part: {{join: [{{word: 2}}, {{word: 4}}]}}}}
        {more}
    """)


TWELVE_BITS = counted()
SUPERFRAME = counted(more="- {name: Slow, part: {word: 2, subframe: 4, frame: 4}}")


def recording(readings):
    """Words 2 and 4 give the true second, and word 3 is the counter. The rest is noise."""
    rows = subframes(4 * len(readings), seed=2)
    rows[:, 3], rows[:, 1] = np.divmod(np.arange(len(rows)), 4096)
    rows[::4, 2] = readings
    return rows


def decoded(readings, which=TWELVE_BITS, cut=range(0), rows=None):
    """The flight, once it is known that every subframe was kept, at its true time."""
    rows = recording(readings) if rows is None else rows
    flight = frcs.decode(which, aligned(np.delete(rows, cut, 0)))
    series = flight["Second"]
    known = ~np.isnan(series.values)
    same(series.values[known], np.delete(np.arange(len(rows)), cut))
    same(series.time[known] // 1, series.values[known])
    return flight


def said(flight):
    return [(event.kind, event.time, event.length, event.detail) for event in flight.events]


def during(first, stop):
    return np.isin(N, range(first, stop))


def bcd(counts):
    return np.array([int(str(count), 16) for count in counts])


def with_phase_changes(frames):
    """Seconds up to 4,096 inclusive in 12 bits, as a real regional jet has them."""
    return (2205 + 4 * np.arange(frames)) % 4097 % 4096


LONG = np.arange(2400)
WAYS = {
    "by one, through the wrap": (12, (4050 + N) % 4096),
    "down": (12, (40 - N) % 4096),
    "by three": (12, (3900 + 3 * N) % 4096),
    "down by two": (12, (101 - 2 * N) % 4096),
    "eight bits": (8, (200 + N) % 256),
    "0 to 895": (12, (700 + LONG) % 896),
    "1 to 1000": (10, (900 + LONG) % 1000 + 1),
    "599 down to 100": (12, 599 - (450 + LONG) % 500),
    "by four, changing phase": (12, with_phase_changes(2400)),
    "by two, changing phase": (9, (301 + 2 * LONG) % 513 % 512),
    "BCD": (12, bcd((950 + N) % 1000)),
}
SHORT_WAYS = {
    "four bits": (4, N % 16),
    "1 to 12": (4, N % 12 + 1),
    "15 down to 0": (4, -N % 16),
    "seconds of a clock": (6, (2 + 4 * N) % 60),
    "a bitmap": (8, 1 << N % 8),
    "a bitmap that moves down, in part of its field": (12, 32 >> N % 6),
}


@pytest.mark.parametrize(("bits", "readings"), (WAYS | SHORT_WAYS).values(), ids=WAYS | SHORT_WAYS)
def test_the_way_of_counting_is_learned(bits, readings):
    assert decoded(readings, counted(bits)).events == []


@pytest.mark.parametrize(("bits", "readings"), (WAYS | SHORT_WAYS).values(), ids=WAYS | SHORT_WAYS)
def test_flipped_bits_change_nothing_however_it_counts(bits, readings):
    which, last = counted(bits), len(readings) - 1
    for frames, bit in (([0], 3), ([0, 1], bits - 1), ([30, 31], 2), ([77], 0), ([last], 1)):
        flipped = readings.copy()
        flipped[frames] ^= 1 << bit
        flight = decoded(flipped, which)
        assert {event.kind for event in flight.events} <= {"bad counter"}


@pytest.mark.parametrize(("bits", "readings"), WAYS.values(), ids=WAYS)
@pytest.mark.parametrize("frames", [1, 4, 16])
def test_a_dropout_keeps_its_time_however_it_counts(bits, readings, frames):
    flight = decoded(readings, counted(bits), range(330, 330 + 4 * frames))
    assert [(e.kind, e.time, e.duration) for e in flight.events] == [("lost", 330, 4 * frames)]


@pytest.mark.parametrize(
    "name", ["by one, through the wrap", "0 to 895", "by four, changing phase"]
)
def test_a_dropout_across_the_wrap_keeps_its_time(name):
    bits, readings = WAYS[name]
    wrap = 4 * int(np.flatnonzero(np.diff(readings) < 0)[0])
    assert decoded(readings, counted(bits), range(wrap - 20, wrap + 60)).breaks == []


@pytest.mark.parametrize(("bits", "readings"), SHORT_WAYS.values(), ids=SHORT_WAYS)
def test_a_short_counter_proves_no_length_of_time(bits, readings):
    flight = frcs.decode(counted(bits), aligned(np.delete(recording(readings), range(200, 208), 0)))
    assert (flight.duration, flight.breaks) == (4 * FRAMES - 8, [200])


COUNT = 1730 + N
FAULTS = {
    "the first reading": (COUNT ^ 1024 * (N == 0), 0, 1, "bit 11 of word 3 is wrong"),
    "two readings": (COUNT ^ 256 * during(45, 47), 180, 2, "bit 9 of word 3 is wrong"),
    "low for ten": (COUNT & ~(512 * during(45, 55)), 180, 10, "bit 10 of word 3 is stuck at 0"),
    "high to the end": (COUNT | 2048 * (N >= 70), 280, 50, "bit 12 of word 3 is stuck at 1"),
    "low from the start": (COUNT & ~(1024 * (N < 30)), 0, 30, "bit 11 of word 3 is stuck at 0"),
    "a jump that cancels": (COUNT + 100 * during(20, 100), 80, 80, "word 3 reads 1850 for 1750"),
    "three that cancel": (
        COUNT + 37 * during(20, 40) + 50 * during(30, 40),
        *(80, 20, "word 3 reads 1787 for 1750"),
    ),
    "still for a while": (
        np.where(during(41, 70), 1770, COUNT),
        164,
        29,
        "word 3 stands still at 1770",
    ),
    "still to the end": (np.minimum(COUNT, 1770), 164, 79, "word 3 stands still at 1770"),
    "zero at first": (COUNT * (N >= 5), 0, 5, "word 3 stands still at 0"),
}


@pytest.mark.parametrize(("readings", "time", "frames", "detail"), FAULTS.values(), ids=FAULTS)
def test_a_fault_of_the_counter_is_named_and_costs_nothing(readings, time, frames, detail):
    flight = decoded(readings)
    assert (said(flight), flight.breaks) == ([("bad counter", time, frames, detail)], [])


@pytest.mark.parametrize("bit", range(6))
@pytest.mark.parametrize("level", [0, 1])
@pytest.mark.parametrize("first", [1730, 1757])
def test_a_stuck_bit_is_named(bit, level, first):
    readings = (first + N) & ~(1 << bit) | level << bit
    flight = decoded(readings)
    assert [(event.length, event.detail) for event in flight.events] == [
        ((readings != first + N).sum(), f"bit {bit + 1} of word 3 is stuck at {level}")
    ]


@pytest.mark.parametrize("bit", range(5))
def test_a_stuck_bit_makes_no_repeats_of_data_that_stands_still(bit):
    rows = subframes(4 * FRAMES)
    rows[:, 1], rows[::4, 2] = 77, COUNT & ~(1 << bit)
    flight = frcs.decode(TWELVE_BITS, aligned(rows))
    assert (flight.duration, [e.kind for e in flight.events]) == (4 * FRAMES, ["bad counter"])


@pytest.mark.parametrize("bit", [1, 3])
def test_a_stuck_bit_does_not_hide_a_dropout(bit):
    flight = decoded(COUNT & ~(1 << bit), cut=range(240, 240 + 4 * 21))
    assert [(e.time, e.duration) for e in flight.events if e.kind == "lost"] == [(240, 84)]


@pytest.mark.parametrize("frames", [1, 2, 32])
@pytest.mark.parametrize("reading", [-2, -1, 0, 1])
def test_a_flipped_bit_beside_a_dropout(frames, reading):
    for bit in (0, 1, 5, 9):
        flipped = COUNT ^ (1 << bit) * np.equal(N, 20 + reading + frames * (reading >= 0))
        assert decoded(flipped, cut=range(80, 80 + 4 * frames)).breaks == []


@pytest.mark.parametrize("apart", [1, 2, 5])
def test_two_dropouts_close_together(apart):
    decoded(COUNT, cut=[*range(200, 212), *range(212 + 4 * apart, 220 + 4 * apart)])


def test_a_bad_reading_gives_no_time_to_erased_memory_beside_it():
    rows = list(recording(COUNT ^ 256 * (N == 50)))
    flight = frcs.decode(TWELVE_BITS, aligned([*rows[:200], [4095] * 64 * 8, *rows[200:]]))
    assert (flight.duration, flight.breaks) == (4 * FRAMES, [])


JUMPS = {
    "a restart at 0": np.where(N < 45, 2955 + N, N - 45),
    "a restart at 1": np.where(N < 45, 2955 + N, N - 44),
    "a restart whose first frames are missing": np.where(N < 45, 2955 + N, N - 15),
    "a restart of a counter that counts down": np.where(N < 45, 900 - N, 4139 - N),
    "one wrap to 1": (4050 + N) % 4095 + 1,
    "back": COUNT - 300 * (N >= 45),
    "forward by over half": (COUNT + 2100 * (N >= 45)) % 4096,
    "by no whole number of steps": 4 * N + 402 * (N >= 45),
    "on from where it stood": COUNT - np.clip(N - 36, 0, 9),
}


@pytest.mark.parametrize("readings", JUMPS.values(), ids=JUMPS)
def test_any_other_jump_is_a_break(readings):
    assert decoded(readings).breaks == [180]


@pytest.mark.parametrize("readings", [COUNT + 100 * (N >= FRAMES - 5), COUNT - 99 * (N < 2)])
def test_a_jump_near_an_end_adds_no_time_unless_the_data_jumps_too(readings):
    assert len(decoded(readings).breaks) == 1


@pytest.mark.parametrize("cut", [range(8, 28), range(4 * FRAMES - 28, 4 * FRAMES - 8)])
def test_a_dropout_near_an_end(cut):
    assert decoded(COUNT, cut=cut).breaks == []


def test_a_dropout_before_the_last_frame_is_a_break():
    rows = np.delete(recording(COUNT), range(4 * FRAMES - 24, 4 * FRAMES - 4), 0)
    flight = frcs.decode(TWELVE_BITS, aligned(rows))
    assert (flight.duration, flight.breaks) == (len(rows), [len(rows) - 4])


def test_data_from_another_time_is_set_apart():
    rows = recording(COUNT)
    rows[:, 10:14] = rows[:, [1]] * [1, 2, 3, 4]
    rows[400:440], rows[200] = rows[28:68], rows[28]
    flight = frcs.decode(TWELVE_BITS, aligned(rows))
    assert (flight.duration, flight.breaks) == (4 * FRAMES, [400, 440])
    assert np.flatnonzero(np.isnan(flight["Second"].values)).tolist() == [200]


@pytest.mark.parametrize("readings", [N * 0 + 7, N // 2, N // 16, N * N * N * 7919 % 4093])
def test_a_field_that_does_not_count_frames_says_so_and_changes_nothing(readings):
    with pytest.warns(frcs.DoubtWarning, match="its frame counter does not count"):
        assert decoded(readings).events == []


@pytest.mark.parametrize(
    "readings",
    [
        COUNT ^ 1 * (N == 17),
        COUNT ^ 1 * (N == 16),
        COUNT ^ 4 * during(16, 18),
        COUNT ^ 1024 * (N <= 1),
        COUNT & ~2,
        COUNT | 8,
        COUNT | 2048 * (N > 60),
        COUNT + 5 * during(40, 60),
    ],
)
def test_superframe_parameters_keep_their_frames_through_bad_readings(readings):
    """Frame 1 has the count 1731, whose cycle is 3, and so is the fourth of its superframe."""
    values = decoded(readings, SUPERFRAME)["Slow"].values
    due = 4 * N[1::16] + 3
    same(values, due if readings[1] & 15 == 3 else due[1:])


def test_superframe_parameters_follow_a_counter_that_counts_down():
    flight = decoded((1000 - N) ^ 2 * (N == 21), SUPERFRAME)
    same(flight["Slow"].values, 4 * N[5::16] + 3)


def test_a_cycle_counter_in_a_word_of_its_own_is_checked_too():
    which = layout("""
        frame_counter: {word: 3, subframe: 1, parameter: no}
        parameters:
        - {name: Second, part: {word: 2}}
        - {name: Cycle, part: {word: 9, subframe: 2, lsb: 9, msb: 12}}
        - {name: Slow, part: {word: 2, subframe: 4, counter: Cycle, cycle: 3}}
    """)
    rows = recording(COUNT)
    rows[1::4, 8] = (N % 16 ^ 2 * during(17, 19)) << 8
    flight = decoded(None, which, rows=rows)
    same(flight["Slow"].values, 4 * N[3::16] + 3)
    assert said(flight) == [("bad counter", 69, 2, "bit 10 of word 9 is wrong")]


def test_a_bad_reading_interrupts_no_held_value():
    table = decoded(COUNT ^ 256 * (N == 20), SUPERFRAME).to_arrow(rate=1)
    assert table["Slow"][8:].null_count == 0


def inspected(run, rows):
    Path("a.dat").write_bytes(aligned(rows))
    return json.loads(run("inspect", "a.dat", "--format", "json").out)


@pytest.mark.parametrize(
    ("readings", "bits"),
    [
        (with_phase_changes(1600), [2, 12]),  # the fewest bits that make no jump
        ((700 + LONG) % 896, [1, 10]),
        (3000 - N, [1, 12]),
        (COUNT ^ 1024 * (N == 0), [1, 12]),
        (N % 16 + 0x550, [1, 4]),
    ],
)
def test_inspect_finds_the_counter_and_no_break(run, readings, bits):
    rows = subframes(4 * len(readings), seed=2)
    minutes, seconds = np.divmod(4 * np.arange(len(readings)), 60)
    rows[::4, 2], rows[1::4, 7] = readings, minutes % 60 << 6 | seconds
    facts = inspected(run, rows)
    assert facts["frame_counter"] == {"subframe": 1, "word": 3, "bits": bits}
    assert facts["duration"] == len(rows)
    assert {event["kind"] for event in facts["events"]} <= {"bad counter"}


def test_the_summary_names_the_bit(run):
    frcs.dump(TWELVE_BITS, "a.yaml")
    Path("a.dat").write_bytes(aligned(recording(COUNT & ~8)))
    summary = run("decode", "a.yaml", "a.dat", "-o", "a.csv").err
    assert "480 good subframes over 480 s, aligned-le, 58 bad counter readings." in summary
    assert "at 24 s (byte 3,072): 58 bad counter readings; bit 4 of word 3 is stuck at 0" in summary


def test_the_counter_of_a_real_regional_jet(corpus):
    readings = np.load(corpus / "flights/regional-jet.npz")["FRMC"].astype(int)
    assert decoded(readings).events == []


@pytest.mark.parametrize("name", counters.COUNTERS)
def test_a_sample_of_flips_and_dropouts_in_real_recordings(corpus, name):
    real = counters.real(corpus, name)
    pairs = counters.pairs_of_flips(real)
    flips = counters.single_flips(real)[::43] + pairs[:144:13] + pairs[-144::13] + pairs[::499]
    assert {counters.outcome(real, **case) for case in flips} == {"right"}
    cuts = counters.dropouts(real)[::101] + counters.flips_beside_dropouts(real)[50::101]
    outcomes = Counter(counters.outcome(real, **case) for case in cuts)
    assert set(outcomes) <= {"right", "gave up a good subframe"}
    assert outcomes["right"] > 0.9 * len(cuts)


@pytest.mark.parametrize("frames", [20, 100])
def test_inspect_takes_no_clock_for_a_counter(run, frames):
    rows = subframes(4 * frames, seed=2)
    minutes, seconds = np.divmod(np.arange(len(rows)), 60)
    rows[:, 7] = minutes << 6 | seconds
    facts = inspected(run, rows)
    assert (facts["frame_counter"], facts["duration"]) == (None, len(rows))


def test_a_cycle_counter_that_wraps_before_a_cycle_in_use_is_doubted():
    which = counted(4, "- {name: Slow, part: {word: 2, subframe: 4, frame: 12}}")
    with pytest.warns(frcs.DoubtWarning, match="cycle counter never reads 11"):
        decoded(N % 16 & ~8, which)


@pytest.mark.parametrize(("readings", "frame"), [(N & ~8, 3), (N | 8, 11)])
def test_a_cycle_counter_whose_top_bit_may_be_stuck_is_doubted(readings, frame):
    which = counted(4, f"- {{name: Slow, part: {{word: 2, subframe: 4, frame: {frame}}}}}")
    with pytest.warns(frcs.DoubtWarning, match="after 8 counts, where the layout says 16"):
        decoded(readings % 16, which)


def test_a_stuck_bit_that_could_be_part_of_a_dropout_leaves_its_length_unknown():
    rows = np.delete(recording(COUNT & ~64), range(48, 84), 0)
    flight = frcs.decode(TWELVE_BITS, aligned(rows))
    assert (flight.duration, flight.breaks) == (len(rows), [48])


@pytest.mark.parametrize("offset", [700, -700])
def test_jumps_that_cancel_but_for_a_dropout_add_no_time(offset):
    rows = np.delete(recording(COUNT + offset * during(30, 60)), range(230, 250), 0)
    flight = frcs.decode(TWELVE_BITS, aligned(rows))
    assert (flight.duration, flight.breaks) == (len(rows), [120, 230])


@pytest.mark.parametrize("stuck_from", [26, 28, 29])
def test_a_high_bit_that_sticks_just_before_a_dropout_adds_no_time(stuck_from):
    rows = np.delete(recording(COUNT | 2048 * (stuck_from <= N)), range(120, 136), 0)
    flight = frcs.decode(TWELVE_BITS, aligned(rows))
    assert (flight.duration, flight.breaks) == (len(rows), [120])


def test_a_bit_that_was_stuck_well_before_a_dropout_is_no_part_of_it():
    assert decoded(COUNT & ~(512 * during(2, 41)), cut=range(204, 208)).breaks == []


def test_a_jump_is_a_break_where_many_words_run_on():
    rows = recording(COUNT + 300 * (N >= 45))
    rows[:, 10:14] = rows[:, [1]] * [1, 2, 3, 4]
    assert decoded(None, rows=rows).breaks == [180]


def test_a_loss_that_the_only_clock_cannot_show_keeps_its_time():
    rows = subframes(4 * FRAMES)
    rows[:, 1], rows[::4, 2] = np.arange(len(rows)) % 60, COUNT
    flight = frcs.decode(TWELVE_BITS, aligned(np.delete(rows, range(200, 260), 0)))
    assert (flight.duration, flight.breaks) == (4 * FRAMES, [])


def test_a_flipped_reading_is_not_taken_for_a_frame_between_two_losses(corpus):
    real = counters.real(corpus, "qar-1024")
    assert counters.outcome(real, [(87, 4)], range(262, 346)) != "shifted time"


def test_inspect_reports_a_restart_though_a_second_counter_has_none(run):
    rows = recording(JUMPS["a restart at 1"])
    rows[::4, 20] = COUNT
    facts = inspected(run, rows)
    assert [(e["kind"], e["time"]) for e in facts["events"]] == [("counter jump", 180)]


def test_a_bit_that_sticks_during_a_dropout_adds_no_time():
    rows = recording(COUNT - 1000 | 1024 * (N >= 52))
    rows[:, 10:14] = rows[:, [1]] * [1, 2, 3, 4]
    flight = frcs.decode(TWELVE_BITS, aligned(np.delete(rows, range(200, 220), 0)))
    assert (flight.duration, flight.breaks) == (4 * FRAMES - 20, [200])


@pytest.mark.parametrize("frames", [2, 3, 9])
def test_quiet_frames_are_no_repeats_if_the_counter_never_moves(frames):
    rows = subframes(4 * frames)
    rows[:, 1] = 7
    flight = frcs.decode(COUNTED, aligned(rows))
    assert (flight.duration, flight["P"].values.tolist()) == (4 * frames, [7] * 4 * frames)
