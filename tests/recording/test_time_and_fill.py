"""Recordings keep their true time, and fill is never data."""

import json
import warnings
from pathlib import Path

import numpy as np
import pyarrow.parquet as pq
import pytest

import frcs
from tests.benchmarks import clusters
from tests.formats.prm_samples import prm
from tests.recording.support import COUNTED, PLAIN, check, numbered, without
from tests.support import CASES, EXAMPLES, aligned, layout, same, subframes


def known(series):
    good = ~np.isnan(series.values)
    return series.time[good], series.values[good]


@pytest.mark.parametrize("start", [100, 101, 102, 103])
@pytest.mark.parametrize("frames", [1, 40, 900])
def test_lost_frames_keep_their_time_wherever_the_loss_starts(start, frames):
    rows = numbered(4000)
    flight = frcs.decode(COUNTED, aligned(rows[:start] + rows[start + 4 * frames :]))
    times, values = known(flight["P"])
    same(times, values + 1 / 64)
    assert (len(values), flight.duration, flight.breaks) == (4000 - 4 * frames, 4000, [])
    assert [(e.kind, e.time, e.duration) for e in flight.events] == [("lost", start, 4 * frames)]
    assert len(flight["P"]) - len(values) <= 64
    assert len(flight.to_arrow(rate=1)) - len(values) <= 64
    assert flight.to_arrow()["time"][-1].as_py() == 3999


@pytest.mark.parametrize("cut", [40, 42])
def test_nothing_reaches_across_a_break(cut):
    joined = layout("""
        frame_counter: {word: 3, subframe: 1}
        parameters:
        - {name: P, part: {word: 2}}
        - {name: Both, part: [{word: 2, subframe: 1}, {word: 2, subframe: 4, gain: -1}]}
        - {name: Held, part: [{word: 2}, {word: 2, subframe: 3, gain: -1}]}
        - {name: Height, unwrap: yes, part: {word: 4}}
    """)
    rows = np.array(numbered(200))
    rows[:, 3] = np.where(np.arange(200) < 100, 500, 3500)
    flight = frcs.decode(joined, aligned([*rows[120 : 160 + cut - 40], *rows[cut:80]]))
    assert flight.breaks == [cut]
    assert set(known(flight["Both"])[1]) == {-3}
    assert set(known(flight["Held"])[1]) == {0, 1, 2, 3}
    assert set(flight["Height"].values) == {500, 3500}
    assert flight.to_arrow(rate=1)["P"][cut].as_py() is None


def test_a_break_is_in_the_metadata(run):
    data = Path("larkspur.dat").read_bytes()
    Path("a.dat").write_bytes(data[len(data) // 3 :] + data[: len(data) // 3])
    assert "a break" in run("decode", "larkspur.frcs", "a.dat", "-o", "a.parquet").err
    assert json.loads(pq.read_schema("a.parquet").metadata[b"frcs_breaks"]) == [200]


def test_a_counter_that_is_wrong_once_spoils_nothing():
    rows = numbered()
    rows[12][2] ^= 0x80
    check(rows, range(40), [("bad counter", 12 * 128, 12, 1)], COUNTED)


@pytest.mark.parametrize("counter", [lambda n: 1 << n % 8, lambda n: 1 + 4 * (n % 8)])
def test_other_ways_to_count(counter):
    text = (CASES / "yaml/bitmap-counter.yaml").read_text()
    text = text.replace("msb: 8", "msb: 8" if counter(2) == 4 else "msb: 5")
    rows = subframes(256)
    rows[::4, 63], rows[1::4, 9] = counter(np.arange(64)), 100 + np.arange(64)
    flight = frcs.decode(frcs.loads(text), aligned(rows))
    assert flight.events == []
    same(flight["A"].values, 100 + np.arange(0, 64, 8))
    assert flight.to_arrow(rate=1)["A"].null_count == 2


@pytest.mark.parametrize("which", [PLAIN, COUNTED])
@pytest.mark.parametrize("fill", [0xFFF, 0])
def test_fill_is_missing_and_keeps_its_time(which, fill):
    rows = np.array(numbered())
    rows[9:22, 1:] = fill
    check(list(rows), without(*range(9, 22)), [("fill", 9 * 128, 9, 13)], which)


@pytest.mark.parametrize("fill", [0xFFFF, 0])
def test_an_erased_sector(fill):
    rows = np.array(numbered())
    rows[10, 8:56], rows[20, 30] = fill, 0xFFF
    check(list(rows), without(10), [("erased", 1280, 10, 1)])


def test_a_quiet_recording_is_data():
    data = frcs.encode(COUNTED, {"P": lambda t: (t < 10) * 4095.0}, 80)
    check(data, [4095] * 10 + [0] * 70, [], COUNTED)


def test_a_lengthened_frame_is_sampled_evenly():
    text = prm("""
        DAT1|00|64
        PA11|1|1|P|Climbing
        PA12|0|DITS|BNR|N|ft
        PA21|008||01|00
        PA31|001|1|ALL|0002|01|12
        PA31|002|1|ALL|0018|01|12
    """)
    same(frcs.decode(frcs.loads(text), aligned(subframes(8)))["P"].time, np.arange(16) / 2)


def test_a_wider_counter_is_named(run):
    Path("a.yaml").write_text("words_per_second: 64\nframe_counter: {word: 4, subframe: 1, msb: 4}")
    rows = np.array(numbered(600))
    rows[:, 3] = rows[:, 2] % 16 | np.random.default_rng(1).integers(0, 256, 600) << 4
    rows[:, 1] = 7
    Path("a.dat").write_bytes(aligned([*rows[:100], *rows[164:]]))
    said = run("validate", "a.yaml", "--recording", "a.dat", "--select", "D013").out
    assert "jumps from 24 to 41 at 100 s" in said
    assert "frame_counter: {word: 3, subframe: 1, lsb: 1, msb: 12, parameter: no}" in said


def test_another_aircrafts_layout_is_said_first(run, larkspur):
    rows = np.fromfile(EXAMPLES / "larkspur.dat", "<u2").reshape(300, -1)
    rows[:, 1:] = rows[:, np.random.default_rng(1).permutation(rows.shape[1] - 1) + 1]
    Path("a.dat").write_bytes(rows.tobytes())
    first = run("decode", "larkspur.frcs", "a.dat", "-p", "PITCH").err.splitlines()[0]
    assert first.startswith("a.dat: The layout does not seem to fit")
    assert "jump about" in first
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        frcs.decode(larkspur, EXAMPLES / "larkspur.dat")


def test_overlap_bits_that_keep_disagreeing():
    joined = layout("- {name: P, part: {join: [{word: 4}, {word: 5, overlap: 2}]}}")
    with pytest.warns(frcs.DoubtWarning, match="Overlap bits disagree in P"):
        frcs.decode(joined, aligned(numbered()))


def test_a_lost_frame_is_placed_rightly_or_its_neighbours_are_given_up(corpus):
    rows = np.fromfile(corpus / "qar-1024/raw.dat", "<u2").reshape(-1, 1024)
    rows[:, 1] = np.random.default_rng(1).permutation(4000)[: len(rows)]
    rows[:, 2] = 7 + np.arange(len(rows)) // 4
    which, given_up = clusters.cluster_layout(1024), 0
    for at in range(24, len(rows) - 70):
        values = frcs.decode(which, np.delete(rows, range(at, at + 4), 0).tobytes())["First"].values
        known = ~np.isnan(values)
        same(values[known], rows[known, 1])
        given_up += (~known).sum() > 4
    assert given_up < 15


def test_clusters_of_faults():
    which = clusters.cluster_layout(64)
    outcomes = [clusters.outcome(which, seed, 64, "noise") for seed in range(150)]
    assert not any(any(each.values()) for each in outcomes)
