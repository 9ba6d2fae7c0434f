"""Values that share slabs of memory are still each their own."""

import copy

import numpy as np

import frcs
from frcs.tables import room
from tests.support import aligned, layout, same, subframes


def test_many_values_keep_apart(monkeypatch):
    monkeypatch.setattr(room, "_SLAB", 1000)
    rows = subframes(300, seed=1)
    rows[:, 20:30] = 0
    body = "".join(f"- {{name: P{word}, part: {{word: {word}}}}}\n" for word in range(2, 65))
    flight = frcs.decode(layout(body), aligned(rows))
    values = [flight[f"P{word}"].values for word in range(2, 65)]
    same(np.transpose(values), rows[:, 1:])
    flight["P22"].values[:] = 7
    same(flight["P23"].values, rows[:, 22])
    same(copy.deepcopy(flight)["P9"].values, rows[:, 8])


def test_bits_that_are_never_set():
    rows = subframes(4200, seed=1)
    rows[:, 1] &= 0xF0F
    rows[9, 0] = 0
    body = """
        - {name: Blank, part: {word: 2, lsb: 5, msb: 8, gain: -2}}
        - {name: Biased, part: {word: 2, lsb: 5, msb: 8, bias: 3}}
        - {name: Wider, part: {word: 2, lsb: 5, msb: 9}}
    """
    flight = frcs.decode(layout(body), aligned(rows))
    zeros = np.where(np.arange(4200) == 9, np.nan, 0)
    for name, due in {"Blank": 0, "Biased": 3, "Wider": rows[:, 1] >> 4 & 16}.items():
        same(flight[name].values, zeros + due)
        same(flight.to_arrow()[name], zeros + due)


def test_a_slow_column_of_zeros_keeps_its_empty_cells():
    rows = subframes(8, seed=1)
    rows[:, 2] = 0
    body = "- {name: Fast, part: {word: 2}}\n- {name: Slow, part: {word: 3, subframe: [2, 4]}}"
    assert frcs.decode(layout(body), aligned(rows)).to_arrow()["Slow"].to_pylist() == [None, 0] * 4


def test_a_slab_is_shared_out_without_overlap(monkeypatch):
    monkeypatch.setattr(room, "_SLAB", 1000)
    own, taken = room.Room(), []
    while sum(array.base is not None for array in taken) < 20:
        taken.append(own.take(300))
        taken[-1][:] = len(taken)
    assert [set(array) for array in taken] == [{n + 1} for n in range(len(taken))]
