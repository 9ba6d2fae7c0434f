import gzip
import io
import zipfile

import numpy as np
import pytest

import frcs
from frcs.model import Layout
from tests.recording.support import COUNTED, NAN, PLAIN, check, numbered, outcome, without
from tests.support import EXAMPLES, SYNC, aligned, bits_of, layout, pack, same, subframes


@pytest.mark.parametrize("count", [1, 2, 3, 5])
def test_very_short_recordings(count):
    check(numbered(count), range(count), [])


def test_flags_in_the_spare_bits_are_masked():
    check([row | 0xA000 for row in numbered()], range(40), [])


@pytest.mark.parametrize(
    "before", [b"x", b"\xff" * 100_001, np.random.default_rng(1).bytes(70_000)], ids=len
)
def test_a_recording_may_start_and_end_anywhere(before):
    check(before + aligned(numbered())[128 * 2 + 50 : -30], range(3, 39), [])


@pytest.mark.parametrize("count", [1, 2, 3, 9])
def test_corrupt_subframes_keep_their_place(count):
    rows = numbered()
    for row in rows[10 : 10 + count]:
        row[0] = 0
    check(rows, without(*range(10, 10 + count)), [("corrupt", 1280, 10, count)])


@pytest.mark.parametrize("at", [1, 2, 3, 37, 38, 39])
def test_a_corrupt_subframe_near_either_end(at):
    rows = numbered()
    rows[at][0] = 0
    check(rows, without(at), [("corrupt", 128 * at, at, 1)])


@pytest.mark.parametrize("at", [1, 2, 3, 4, 36, 37, 38])
def test_a_short_subframe_near_either_end(at):
    rows = numbered()
    rows[at] = rows[at][:40]
    check(rows, without(at), [("short", 128 * at, at, 1)])


@pytest.mark.parametrize("apart", [1, 2, 3, 4])
@pytest.mark.parametrize("second", ["short", "corrupt", "lost"])
def test_good_subframes_between_two_faults_are_kept(apart, second):
    rows = numbered()
    rows[10], row = rows[10][:40], rows[11 + apart]
    rows[11 + apart] = {"short": row[:30], "corrupt": [0, *row[1:]], "lost": []}[second]
    same(outcome(rows)[0], without(10, 11 + apart))


def test_lost_subframes_leave_the_smallest_gap():
    rows = numbered()
    check(rows[:10] + rows[16:], [*range(10), NAN, NAN, *range(16, 40)], [("lost", 1280, 10, 2)])


def test_a_repeat_is_dropped_only_where_it_is_proved():
    rows = numbered()
    check(rows[:10] + rows[9:], range(40), [("repeated", 1280, 10, 1)])
    same(outcome(rows[:10] + [rows[9]] * 8 + rows[10:])[0], range(40))
    check(rows[:18] + rows[10:], range(40), [("repeated", 2304, 18, 8)], COUNTED)
    check(rows[:18] + rows[10:], [*range(18), *range(10, 40)], [])


def test_where_nothing_changes_a_loss_is_not_taken_for_a_repeat():
    rows = list(subframes(40))
    check(rows[:10] + rows[11:], [0] * 10 + [NAN] + [0] * 29, [("lost", 1280, 10, 1)])


def test_lost_frames_keep_their_time_and_superframes_follow_the_counter():
    rows = numbered(80)
    flight = frcs.decode(COUNTED, aligned(rows[:8] + rows[12:]))
    assert [(e.kind, e.time, e.detail) for e in flight.events] == [
        ("lost", 8, "the counter goes from 1 to 3")
    ]
    same([flight["Slow"].values, flight["Slow"].time], [[15, 79], [15 + 1 / 64, 79 + 1 / 64]])


def test_a_lost_counter_is_inferred_only_if_both_sides_agree():
    rows = numbered()
    rows[12][0] = 0
    same(frcs.decode(COUNTED, aligned(rows))["Slow"].values, [15])
    for row in rows[16:]:
        row[2] += 3000
    assert len(frcs.decode(COUNTED, aligned(rows))["Slow"]) == 0


def test_nothing_is_joined_across_a_gap_that_hides_a_frame():
    rows = numbered()
    same(frcs.decode(COUNTED, aligned(rows[:13] + rows[18:]))["Slow"].values, [NAN])


@pytest.mark.parametrize("fill", [b"\x00", b"\xff"])
def test_erased_memory(fill):
    data = aligned(numbered())
    check(data + fill * 5000, range(40), [])
    check(data[:-20] + fill * 5000, without(39), [("corrupt", 39 * 128, 39, 1)])
    check(data[:1280] + fill * 1001 + data[1280:], range(40), [("skipped", 1280, 10, 0)])
    check(data[:1280] + fill * 1024 + data[1280:], range(40), [("skipped", 1280, 10, 0)], COUNTED)
    check(
        data[:1280] + fill * 512 + data[1792:],
        without(10, 11, 12, 13),
        [("erased", 1280, 10, 4)],
        COUNTED,
    )


def test_unused_words_are_not_taken_for_erased_memory():
    rows = subframes(12)
    check(aligned(rows) + bytes(999), [0] * 12, [])


@pytest.mark.parametrize(("packing", "order"), [("packed-le", "little"), ("packed-be", "big")])
@pytest.mark.parametrize("slip", [-5, -1, 1, 7])
def test_a_slip_of_bits_costs_one_subframe(packing, order, slip):
    bits = bits_of(np.ravel(numbered()), order)
    bits[8000 : 8000 + max(-slip, 0)] = [1] * max(slip, 0)
    flight = frcs.decode(PLAIN, np.packbits(bits, bitorder=order).tobytes())
    assert flight.packing == packing
    same(flight["P"].values, without(10))


def test_biphase_in_either_polarity_and_bit_order():
    levels = np.unpackbits(np.frombuffer(pack(np.ravel(numbered()), "biphase"), np.uint8))
    for variant in (np.packbits(1 - levels), np.packbits([0, *levels], bitorder="little")):
        check(variant.tobytes(), range(40), [])


def test_a_data_column_of_sync_words_does_not_steal_the_lock():
    rows = numbered()
    for row in rows:
        row[30] = row[0]
    rows[10] = np.delete(rows[10], [5, 6])
    same(outcome(rows)[0], without(10))


def test_a_data_word_that_lands_where_a_sync_word_was_due():
    rows = numbered()
    for row in rows:
        row[40] = SYNC[1]
    rows[12] = rows[12][:24]
    same(outcome(rows)[0], without(12))


def test_archives(tmp_path):
    data, packed = aligned(numbered()), io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("notes.txt", "x" * 9000)
        archive.writestr("raw.dat", data)
    for content in (packed.getvalue(), gzip.compress(data)):
        (tmp_path / "a").write_bytes(content)
        same(frcs.decode(PLAIN, tmp_path / "a")["P"].values, range(40))
        with pytest.raises(frcs.RecordingError, match="cannot be unpacked"):
            frcs.decode(PLAIN, content[:-30])
    with zipfile.ZipFile(packed, "a") as archive:
        archive.writestr("other.dat", data)
    with pytest.raises(frcs.RecordingError, match=r"raw\.dat and other\.dat"):
        frcs.decode(PLAIN, packed.getvalue())


@pytest.mark.parametrize(
    ("which", "data", "options", "message"),
    [
        (
            Layout.arinc717(1024),
            aligned(subframes(40, 512)),
            {},
            "sync words every 512 words; the layout says 1,024",
        ),
        (
            Layout.arinc717(32),
            aligned(numbered()),
            {},
            "sync words every 64 words; the layout says 32",
        ),
        (
            layout("sync_words: [0x247, 0x5B8, 0xA47, 0xDB9]"),
            aligned(numbered()),
            {},
            "0xDB8; the layout says .*0xDB9",
        ),
        (
            PLAIN,
            aligned(numbered()),
            {"packing": "packed-le"},
            "the packing aligned-le, not packed-le",
        ),
        (PLAIN, np.random.default_rng(2).bytes(200_000), {}, "no sync words"),
        (PLAIN, bytes(9999), {}, "only erased memory"),
        (PLAIN, b"", {}, "empty"),
    ],
    ids=range(7),
)
def test_a_mismatch_is_refused_with_what_was_found(which, data, options, message):
    with pytest.raises(frcs.RecordingError, match=message):
        frcs.decode(which, data, **options)


def test_odd_words_padding_and_unequal_subframes():
    odd = layout("""
        subframes_per_frame: 2
        sync_words: [0x2A5, 0x15A]
        records:
        - {bits_per_word: 10, words_per_subframe: 8, leading_bits: 3, trailing_bits: 2,
           seconds_per_subframe: 1/3}
        - {bits_per_word: 10, words_per_subframe: 20, trailing_bits: 7, seconds_per_subframe: 2/3}
        parameters:
        - {name: P, part: {word: 5}}
    """)
    bits = []
    for n in range(0, 40, 2):
        bits += [0] * 3 + bits_of([0x2A5, 0, 0, 0, n, 0, 0, 0], "big", 10) + [0] * 2
        bits += bits_of([0x15A, 0, 0, 0, n + 1] + [0] * 15, "big", 10) + [0] * 7
    data = np.packbits(bits).tobytes()
    series = frcs.decode(odd, data)["P"]
    same(series.values, range(40))
    same(series.time[:3], [1 / 6, 1 / 3 + 2 / 15, 7 / 6])
    assert frcs.encode(odd, {"P": range(40)}, 20, packing="packed-be") == data


@pytest.mark.parametrize(
    "packing", ["aligned-le", "aligned-be", "packed-le", "packed-be", "biphase"]
)
@pytest.mark.parametrize("word_bits", [8, 16, 18, 32])
def test_other_word_lengths(packing, word_bits):
    trend = frcs.load(EXAMPLES / "engine-trend.frcs")
    for record in trend.records:
        record.bits_per_word = word_bits
    for code, parameter in zip((0xE4, 0x1B, 0xC7, 0, 0), trend.parameters, strict=True):
        parameter.range, parameter.conversions = (code, code) if code else None, []
        for sample in parameter.samples:
            sample.components[0].bits = (1, word_bits)
    wanted = 2**word_bits - 1 - np.arange(30)
    flight = frcs.decode(
        trend,
        b"\x01" * 3 + frcs.encode(trend, {"Fan Vibration": wanted}, 20, packing=packing) + b"\0",
    )
    same(flight["Fan Vibration"].values, wanted)


def test_miniframes_with_24_bit_identifiers():
    identifiers = "".join(
        f"- {{name: S{n}, record_identifier: yes, range: [{code}, {code}], "
        f"part: {{subframe: {n + 1}, join: [{{word: 1}}, {{word: 2}}]}}}}\n"
        for n in range(32)
        for code in [SYNC[n // 8] << 12 | n % 8]
    )
    mini = layout(
        "subframes_per_frame: 32\nseconds_per_subframe: "
        f"1/8\nparameters:\n{identifiers}- {{name: P, part: {{word: 3}}}}"
    )
    rows = [[n % 8, SYNC[n // 8 % 4], n, 0, 0, 0, 0, 0] for n in range(5, 100) if n != 50]
    series = frcs.decode(mini, aligned(rows))["P"]
    same([series.values, series.time], [without(50, count=100)[5:], np.arange(95) / 8 + 2 / 64])


def test_records_out_of_sequence_are_timed_by_their_order_in_the_file():
    loose = layout(
        "sequential: no\nparameters:\n- {name: P, part: {word: 2}}\n- {name: Q, part: {word: "
        "2, subframe: 3}}"
    )
    order = [0, 2, 2, 1, 0, 0, 3, 2, 1, 1, 3, 0, 2, 3]
    rows = subframes(len(order), seed=1)
    rows[:, 0], rows[:, 1] = [SYNC[n] for n in order], range(len(order))
    flight = frcs.decode(loose, aligned(rows))
    same([flight["P"].values, flight["P"].time], [range(14), np.arange(14) + 1 / 64])
    same(flight["Q"].values, [1, 2, 7, 12])
    assert flight.to_arrow()["P"].to_pylist() == list(range(14))
    rows[6, 0] = 0
    flight = frcs.decode(loose, aligned(rows))
    same(flight["P"].time - 1 / 64, [n for n in range(14) if n != 6])
    assert [(e.kind, e.time) for e in flight.events] == [("corrupt", 6)]


ERASED = [[4095] * 1000]


def test_noise_that_also_slips_keeps_the_time_that_the_counter_confirms():
    rows, noise = numbered(80), np.random.default_rng(3).integers(1, 500, 64 * 20 + 100)
    same(outcome([*rows[:20], noise, *rows[40:]], COUNTED)[0], without(*range(19, 40), count=80))
    same(outcome([*rows[:20], noise, *rows[20:]], COUNTED)[0], without(19, count=80))


@pytest.mark.parametrize("length", [1, 2, 3, 4])
@pytest.mark.parametrize("times", [2, 3])
def test_a_run_that_is_written_several_times(length, times):
    rows = numbered()
    values, events = outcome(rows[:10] + rows[10 - length : 10] * times + rows[10:], COUNTED)
    same(values, range(40))
    assert {event[0] for event in events} == {"repeated"}


@pytest.mark.parametrize("back", [1, 2, 3])
def test_a_rewrite_after_a_power_cut_is_a_repeat_if_the_counter_says_so(back):
    rows = numbered()
    values, events = outcome([*rows[:11], rows[11][:40], *rows[11 - back :]], COUNTED)
    same(values, range(40))
    assert events == [("skipped", 1408, 11, 0), ("repeated", 1488, 11, back)]


def test_a_repeat_at_the_end_is_no_other_damage():
    check(numbered() + numbered()[36:], range(40), [("repeated", 5120, 40, 4)], COUNTED)


@pytest.mark.parametrize("cuts", [[1], [2], [20, 22], [20, 23], [38], [39]])
def test_a_few_subframes_between_stretches_of_erased_memory_are_kept(cuts):
    rows = numbered()
    for cut in reversed(cuts):
        rows[cut:cut] = ERASED
    values, events = outcome(rows)
    same(values, range(40))
    assert [event[0] for event in events] == ["skipped"] * len(cuts)


def test_the_first_subframe_is_kept_when_the_second_is_lost():
    check(numbered()[:1] + numbered()[2:], without(1), [("lost", 128, 1, 1)])


def test_brief_erasure_across_a_sync_word_spoils_both_subframes():
    words = np.ravel(numbered())
    words[640 + 30 : 704 + 10] = 0
    same(outcome([words])[0], without(10, 11))


def test_nothing_is_joined_across_stray_bytes_that_hide_a_frame():
    rows = numbered()
    same(
        frcs.decode(COUNTED, aligned([*rows[:13], rows[13][:20], *rows[17:]]))["Slow"].values, [NAN]
    )


def test_the_packing_that_explains_the_most_wins():
    """In pairs, 8-bit words look like half as many subframes of aligned words."""
    small = layout("""
        subframes_per_frame: 1
        bits_per_word: 8
        sync_words: [0xE4]
        parameters:
        - {name: P, part: {word: 2}}
    """)
    data = bytes(word for n in range(40) for word in [0xE4, n] + [0] * 62)
    same(frcs.decode(small, data)["P"].values, range(40))


def test_short_records_at_the_end_of_a_file_out_of_sequence():
    loose = layout("""
        sequential: no
        subframes_per_frame: 2
        sync_words: [0x247, 0x5B8]
        records: [{words_per_subframe: 64}, {words_per_subframe: 8}]
        parameters:
        - {name: P, part: {word: 2}}
    """)
    rows = [
        [SYNC[kind], n] + [1] * (6 if kind else 62) for n, kind in enumerate([0, 1] * 4 + [1] * 4)
    ]
    same(frcs.decode(loose, aligned(rows))["P"].values, range(12))


@pytest.mark.parametrize("which", [PLAIN, COUNTED])
def test_a_little_erased_memory_between_subframes_spoils_neither(which):
    rows = numbered()
    rows.insert(10, [4095] * 20)
    check(rows, range(40), [("skipped", 1280, 10, 0)], which)


def test_without_a_counter_damage_keeps_the_time_that_its_size_suggests():
    rows, noise = numbered(), np.random.default_rng(3).integers(1, 500, 64 * 5 + 2)
    same(outcome([*rows[:10], [4095] * 64 * 5, *rows[15:]])[0], without(*range(10, 15)))
    same(outcome([*rows[:10], noise, *rows[15:]])[0], without(*range(9, 15)))


def test_a_data_column_of_sync_words_does_not_steal_the_lock_after_long_damage():
    rows, noise = numbered(80), np.random.default_rng(3).integers(1, 500, 64 * 20 + 10)
    for row in rows:
        row[30] = row[0]
    values = outcome([*rows[:20], noise, rows[40][10:], *rows[41:]])[0]
    same(values, without(*range(20, 41), count=80))


def test_zeros_that_stop_the_counter_are_fill():
    rows = subframes(40)
    rows[:, 1], rows[:, 2] = range(40), np.arange(40) // 4
    rows[12:24, 1:] = 0
    check(list(rows), without(*range(12, 24)), [("fill", 12 * 128, 12, 12)], COUNTED)
