"""Values that share slabs of memory are still each their own."""

import copy
import pickle

import numpy as np

import frcs
from frcs.decoder import buffers
from tests.support import aligned, layout, same, subframes


def test_many_values_keep_apart(monkeypatch):
    monkeypatch.setattr(buffers, "_SLAB", 1000)
    rows = subframes(300, seed=1)
    rows[:, 20:30] = 0
    body = "".join(f"- {{name: P{word}, part: {{word: {word}}}}}\n" for word in range(2, 65))
    flight = frcs.decode(layout(body), aligned(rows))
    values = [flight[f"P{word}"].values for word in range(2, 65)]
    same(np.transpose(values), rows[:, 1:])
    flight["P22"].values[:] = 7
    same(flight["P23"].values, rows[:, 22])
    same(copy.deepcopy(flight)["P9"].values, rows[:, 8])
    same(pickle.loads(pickle.dumps(flight))["P9"].values, rows[:, 8])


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


def test_each_column_of_zeros_keeps_its_own_empty_cells():
    body = """
- {name: Fast, part: {word: 2}}
- {name: Even, part: {word: 3, subframe: [2, 4]}}
- {name: Odd, part: {word: 3, subframe: [1, 3]}}
- {name: Even too, part: {word: 4, subframe: [2, 4]}}
"""
    table = frcs.decode(layout(body), aligned(subframes(8))).to_arrow().to_pydict()
    assert table["Fast"] == [0] * 8
    assert table["Even"] == table["Even too"] == [None, 0] * 4
    assert table["Odd"] == [0, None] * 4


def test_a_slab_is_shared_out_without_overlap(monkeypatch):
    monkeypatch.setattr(buffers, "_SLAB", 1000)
    own, taken = buffers.BufferPool(), []
    while sum(array.base is not None for array in taken) < 20:
        taken.append(own.take(300))
        taken[-1][:] = len(taken)
    assert [set(array) for array in taken] == [{n + 1} for n in range(len(taken))]
