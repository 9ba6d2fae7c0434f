"""Packings compose, and are found again with and without a layout."""

import io
import random
import zipfile

import numpy as np
import pytest

import frcs
from frcs.analysis.inspection import inspect
from frcs.recording.files.dump import Dump
from tests.support import aligned, layout, pack, same, subframes


def wandering(count, words, seed=1):
    rng, rows = np.random.default_rng(seed), subframes(count, words, seed)
    rows[:, 1:] = (rows[0, 1:] + np.cumsum(rng.integers(-4, 5, (count, words - 1)), 0)) % 4096
    return rows


def stored(rows, container, changes, blocks=(512, 4)):
    """The bytes of a packing, made without the code under test."""
    words = np.c_[np.full(len(rows), 5), rows] if "status" in changes else rows
    if "reversed" in changes:
        words = sum((words >> bit & 1) << 11 - bit for bit in range(12))
    words = (words ^ 0xFFF * ("inverted" in changes)) << 4 * ("left" in changes)
    data = pack(words.ravel(), container)
    if "swapped" in changes:
        data = np.frombuffer(data + bytes(len(data) % 2), "u2").byteswap().tobytes()
    if "blocks" in changes:
        size, header = blocks
        starts = enumerate(range(0, len(data), size - header))
        data = b"".join(
            n.to_bytes(8, "little")[:header] + data[i : i + size - header] for n, i in starts
        )
    return data


@pytest.mark.parametrize("seed", range(24))
def test_any_geometry_in_any_packing_comes_back(seed):
    rng = random.Random(seed)
    words = rng.choice([64, 128, 256, 512, 1024, 48, 96, 192, 384])
    container = rng.choice(["aligned-le", "aligned-be", "packed-le", "packed-be", "biphase"])
    odds = {
        "inverted": 0.3,
        "status": 0.3 * (words % 32 == 0),
        "reversed": 0.3 * (container != "biphase"),
    }
    odds |= {"left": 0.3} if "aligned" in container else {"swapped": 0.3}
    odds |= {"blocks": 0.3 * (words & (words - 1) == 0)}
    changes = {name for name, chance in odds.items() if rng.random() < chance}
    rows, blocks = wandering(48, words, seed), rng.choice([(512, 4), (2048, 8), (258, 2)])
    data = stored(rows, container, changes, blocks)
    name = "+".join([container, *sorted(changes)]).replace("blocks", "blocks={}/{}".format(*blocks))
    found = inspect(Dump(data, "a")).as_json()
    assert sorted(found["packing"].split("+")) == sorted(name.split("+"))
    assert (found["words_per_second"], found["subframes"], found["events"]) == (words, 48, [])
    which = layout("- {name: P, part: {word: 9}}", words)
    same(frcs.decode(which, data)["P"].values, rows[:, 8])
    encoded = frcs.encode(which, {"P": rows[:, 8]}, 48, packing=name)
    same(frcs.decode(which, encoded, packing=name)["P"].values, rows[:, 8])


@pytest.mark.parametrize("packing", ["packed-le", "packed-be", "aligned-le", "biphase"])
def test_our_own_quiet_recordings(packing):
    which = layout("- {name: P, part: {word: 9}}", 256)
    data = frcs.encode(which, {"P": np.arange(40)}, 40, packing=packing)
    found = inspect(Dump(data, "a")).as_json()
    assert (found["packing"], found["words_per_second"]) == (packing, 256)
    assert frcs.decode(which, data).packing == packing


def test_close_readings_are_both_named():
    data = frcs.encode(layout("parameters: []", 256), {}, 40, packing="packed-le")
    others = inspect(Dump(data, "a")).as_json()["also_possible"]
    assert ("aligned-le", 192) in [(o["packing"], o["words_per_second"]) for o in others]


@pytest.mark.parametrize("lead", [0, 300])
def test_headers_in_blocks_that_are_larger_than_a_subframe(lead):
    rows = wandering(400, 64)
    data = bytes(range(1, 101)) * (lead // 100) + stored(rows, "aligned-le", {"blocks"}, (4096, 8))
    same(frcs.decode(layout("- {name: P, part: {word: 60}}"), data)["P"].values, rows[:, 59])


def test_other_sync_words():
    rows = wandering(40, 64)
    rows[:, 0], rows[:, 7] = (
        np.resize([0xE0, 0xE4, 0xE8, 0xEC], 40),
        np.resize([1, 4000, 90, 777], 40),
    )
    assert inspect(Dump(aligned(rows), "a")).as_json()["sync_words"] == [0xE0, 0xE4, 0xE8, 0xEC]


def test_inspect_drops_doubled_frames():
    rows = wandering(80, 64)
    rows[:, 5] = np.arange(80) // 4
    doubled = np.repeat(rows.reshape(-1, 4, 64), 2, 0).reshape(-1, 64)
    assert inspect(Dump(aligned(doubled), "a")).as_json()["duration"] == 80


def test_numbered_segments(tmp_path):
    rows, which = wandering(48, 64), layout("- {name: P, part: {word: 9}}")
    data, archive = aligned(rows), io.BytesIO()
    with zipfile.ZipFile(archive, "w") as members:
        for n in reversed(range(12)):
            (tmp_path / f"2024_{n}.dat").write_bytes(piece := data[n * 512 : n * 512 + 512])
            members.writestr(f"d/2024_{n}.dat", piece)
    for source in (tmp_path, archive.getvalue()):
        same(frcs.decode(which, source, segments=True)["P"].values, rows[:, 8])
        with pytest.raises(frcs.FrcsError, match="--segments"):
            frcs.decode(which, source)
    (tmp_path / "2024_5.dat").unlink()
    with pytest.warns(frcs.DoubtWarning, match="missing between 2024_4.dat and 2024_6.dat"):
        frcs.decode(which, tmp_path, segments=True)
