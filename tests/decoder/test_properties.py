"""Encode, damage, decode, and compare with the scalar decoder."""

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

import frcs
from tests.decoder import reference
from tests.support import layout, pack, same

PACKINGS = ["aligned-le", "aligned-be", "packed-le", "packed-be", "biphase"]
LAYOUT = layout("""
    frame_counter: {word: 64, subframe: 2}
    parameters:
    - {name: Fast, part: {word: '2:16:50', lsb: 3, poly: [0.25, -3], sign: yes}}
    - {name: Bit, part: {word: '2:32:34', msb: 1}}
    - {name: Wide,
       part: {join: [{word: 3, subframe: [1, 3]}, {word: 3, subframe: [2, 4], lsb: 5}], sign: yes}}
    - {name: Digits, part: {word: 4, subframe: 3, bcd: yes}}
    - {name: Curve, part: {word: 5, msb: 6, poly: [0.5, 1, 2]}}
    - {name: Slow, part: {word: 6, subframe: 4, frame: [2, 10]}}
""")
SECONDS = 160


def made_up(seed):
    chance = np.random.default_rng(seed)

    def counts(low, high, convert=lambda x: x):
        return lambda times: convert(chance.integers(low, high, len(times)))

    return {
        "Fast": counts(-512, 512, lambda x: x / 4 - 3),
        "Bit": counts(0, 2),
        "Wide": counts(-(2**19), 2**19),
        "Digits": counts(0, 1000),
        "Curve": counts(0, 64, lambda x: x * x / 2 + x + 2),
        "Slow": counts(0, 4096),
    }


@given(st.integers(0, 999), st.sampled_from(PACKINGS))
def test_what_is_encoded_comes_back(seed, packing):
    flight = frcs.decode(LAYOUT, frcs.encode(LAYOUT, made_up(seed), SECONDS, packing=packing))
    assert (flight.packing, flight.events) == (packing, [])
    for name, values in made_up(seed).items():
        same(flight[name].values, values(flight[name].time))


@given(st.integers(0, 999), st.sampled_from(PACKINGS))
def test_the_encoder_packs_as_the_tests_do(seed, packing):
    words = np.frombuffer(frcs.encode(LAYOUT, made_up(seed), 8), "<u2")
    assert frcs.encode(LAYOUT, made_up(seed), 8, packing=packing) == pack(words, packing)


damage = st.tuples(
    st.sampled_from(["corrupt", "short", "long", "lost", "repeated"]),
    st.integers(1, 3),
    st.integers(0, 7),
)


@given(
    seed=st.integers(0, 999),
    packing=st.sampled_from(PACKINGS),
    first=st.integers(0, 3),
    stray=st.lists(st.integers(0, 1), max_size=40),
    damages=st.lists(damage, max_size=6),
)
def test_no_good_sample_is_lost_or_moved_and_none_is_invented(seed, packing, first, stray, damages):
    rows = np.frombuffer(frcs.encode(LAYOUT, made_up(seed), SECONDS), "<u2").reshape(-1, 64).copy()
    rows[:, 20:30] = np.random.default_rng(seed).integers(0, 4096, (SECONDS, 10))
    rows[:, 40] = 0x5B8  # data that looks like a sync word
    stored = {n: list(rows[n]) for n in range(first, SECONDS - 1)}
    truth = {n: rows[n] for n in stored}
    for i, (kind, size, shift) in enumerate(damages):
        at = 16 + 22 * i + shift
        if kind == "repeated":
            stored[at] += list(rows[at + 1 - 2 * size - shift % 2 : at + 1].ravel())
            continue
        for n in range(at, at + (size if kind in ("corrupt", "lost") else 1)):
            words, truth[n] = stored[n], None
            stored[n] = {
                "corrupt": [words[0] ^ 0x800, *words[1:]] if size == 1 else [0x111, *words[1:]],
                "short": words[: 9 * size + shift],
                "long": words[:10] + [7] * size + words[10:],
                "lost": [],
            }[kind]
    flight = frcs.decode(
        LAYOUT, pack([w for words in stored.values() for w in words], packing, stray)
    )
    cycles = {frame: frame % 16 for frame in range(SECONDS // 4) if 4 * frame + 1 in truth}
    for parameter in LAYOUT.parameters:
        times, values = reference.decode(parameter, truth, cycles)
        same(flight[parameter.name].time, times)
        same(flight[parameter.name].values, values)
    assert len(flight.events) == len(damages)
