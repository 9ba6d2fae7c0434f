"""Words in 32-bit slots, as some interface cards deliver them."""

import json
from pathlib import Path

import numpy as np
import pytest

import frcs
from tests.support import EXAMPLES, aligned, layout, same, subframes

ROWS = np.fromfile(EXAMPLES / "larkspur.dat", "<u2").reshape(300, -1)[:80].astype(np.int64)
WORDS = ROWS.shape[1]
NUMBER = np.arange(ROWS.size).reshape(ROWS.shape)
NOISE = np.random.default_rng(1).integers(0, 2**20, ROWS.shape)
EVERY_WORD = layout(
    "".join(f"- {{name: W{n}, part: {{word: {n}}}}}\n" for n in (2, 9, WORDS)), WORDS
)

SLOTS = {
    "bare": (ROWS, ""),
    "a fixed tag": (ROWS | 0xA5A5A000, ""),
    "word numbers": (ROWS | NUMBER % WORDS << 16, ""),
    "word and subframe numbers": (ROWS | NUMBER % (4 * WORDS) << 12, ""),
    "a time": (ROWS | (NUMBER * 976.5625).astype(int) % 2**16 << 16, ""),
    "a flag on the sync word": (ROWS | (NUMBER % WORDS == 0) << 20, ""),
    "flags": (ROWS | NOISE % 16 << 16, ""),
    "noise": (ROWS | NOISE << 12, ""),
    "in the top bits": (ROWS << 20 | NUMBER % WORDS, "+left"),
    "in the high half": (ROWS << 16 | NUMBER % WORDS, "+shift=16"),
    "inverted": (ROWS ^ 4095, "+inverted"),
}


def inspected(run, data, *options):
    Path("a.dat").write_bytes(data)
    return json.loads(run("inspect", "a.dat", "--format", "json", *options).out)


def check(flight, rows=ROWS):
    for n in (2, 9, WORDS):
        same(flight[f"W{n}"].values, rows[:, n - 1])


@pytest.mark.parametrize("name", SLOTS)
def test_slots_are_found_with_and_without_a_layout(run, name):
    order, kind = [("le", "<u4"), ("be", ">u4")][list(SLOTS).index(name) % 2]
    slots, changes = SLOTS[name]
    data, packing = slots.astype(kind).tobytes(), f"aligned32-{order}{changes}"
    facts = inspected(run, data)
    assert (facts["packing"], facts["words_per_second"], facts["subframes"]) == (packing, WORDS, 80)
    assert (facts["events"], facts["also_possible"]) == ([], [])
    check(frcs.decode(EVERY_WORD, data))
    check(frcs.decode(EVERY_WORD, data, packing=packing))
    assert inspected(run, data, "--packing", packing) == facts


@pytest.mark.parametrize("kind", ["<u4", ">u4"])
@pytest.mark.parametrize("header", [b"", b"x", b"xy", b"wxyz"])
def test_slots_after_a_header_and_with_damage(kind, header):
    data = (ROWS | NUMBER % WORDS << 16).astype(kind).tobytes()
    cut = 30 * WORDS * 4 + 100
    flight = frcs.decode(EVERY_WORD, header + data[:cut] + data[cut + 40 :])
    check(flight, np.where(np.arange(80)[:, None] == 30, np.nan, ROWS))


@pytest.mark.parametrize(("packing", "kind"), [("aligned32-le", "<u4"), ("aligned32-be", ">u4")])
def test_encoding_in_slots(packing, kind):
    rows = subframes(8)
    rows[:, 8] = np.arange(8) * 500
    body = "parameters:\n- {name: P, part: {word: 9}}"
    data, values = rows.astype(kind).tobytes(), {"P": rows[:, 8]}
    assert frcs.encode(layout(body), values, 8, packing=packing) == data
    with pytest.warns(frcs.DoubtWarning, match="does not rule out twice as many words"):
        assert frcs.decode(layout(body), data).packing == packing
    named = frcs.loads(frcs.dumps(layout(f"word_size: {packing}\n{body}"), "yaml"), "yaml")
    assert frcs.encode(named, values, 8) == data
    same(frcs.decode(named, data)["P"].values, rows[:, 8])


def test_words_of_16_bits_in_slots():
    which = layout("""
        bits_per_word: 16
        sync_words: [0x247, 0x5B8, 0xA47, 0xDB8]
        word_size: Bit12In32
        parameters:
        - {name: P, part: {word: 9}}
    """)
    rows = subframes(8)
    rows[:, 8] = 65535 - np.arange(8)
    same(frcs.decode(which, (rows | 77 << 16).astype(">u4").tobytes())["P"].values, rows[:, 8])


def test_noise_in_slots_with_noise_for_tags():
    rows = subframes(80, WORDS, seed=3)
    with pytest.warns(frcs.DoubtWarning, match="32-bit slots"):
        check(frcs.decode(EVERY_WORD, (rows | NOISE << 12).astype("<u4").tobytes()), rows)


@pytest.mark.parametrize("flags", [0, NOISE % 16 << 12])
def test_data_at_twice_the_rate_is_not_taken_for_slots(run, flags):
    data = aligned(ROWS | flags)
    with pytest.raises(frcs.RecordingError, match=f"every {WORDS} words.*--packing aligned32-le"):
        frcs.decode(layout("- {name: P, part: {word: 2}}", WORDS // 2), data)
    facts = inspected(run, data)
    assert (facts["packing"], facts["also_possible"]) == ("aligned-le", [])


def test_quiet_slots_are_named_as_possible(run):
    rows = subframes(40)
    rows[:, 8] = 500
    facts = inspected(run, rows.astype("<u4").tobytes())
    others = [(other["packing"], other["words_per_second"]) for other in facts["also_possible"]]
    assert ("aligned32-le", 64) in others


@pytest.mark.parametrize(("name", "words"), [("qar-1024", 1024), ("qar-512", 512)])
def test_real_recordings_in_slots(run, corpus, name, words):
    stored = np.fromfile(corpus / name / "raw.dat", "<u2")
    facts = inspected(run, stored.astype("<u4").tobytes())
    assert (facts["packing"], facts["words_per_second"]) == ("aligned32-le", words)
    with pytest.raises(frcs.RecordingError, match="does not match"):
        frcs.decode(layout("- {name: P, part: {word: 2}}", words // 2), stored.tobytes())


def test_one_wide_word_among_discretes_makes_no_slots(run):
    rows = subframes(80, seed=1)
    rows[:, 1:] %= 4
    rows[:, 2] = np.arange(80) * 50
    assert inspected(run, aligned(rows))["packing"] == "aligned-le"


def test_sync_words_alone_are_no_evidence_of_slots():
    with pytest.raises(frcs.RecordingError, match="every 128 words; the layout says 64"):
        frcs.decode(layout("- {name: P, part: {word: 2}}"), aligned(subframes(40, 128)))
