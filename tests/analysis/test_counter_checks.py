"""D002 and D013 read a frame counter as decoding does."""

import json
from pathlib import Path

import numpy as np
import pytest

from tests.support import aligned, subframes

N = np.arange(1200)
BY_FOUR = (2205 + 4 * N) % 4097 % 4096
COUNTER = "frame_counter: {word: 3, subframe: 1}\n"
SUPERFRAME = "parameters:\n- {name: Slow, part: {word: 2, subframe: 4, frame: 2}}\n"


def findings(run, layout, readings):
    rows = subframes(4 * len(readings))
    rows[:, 1], rows[::4, 2] = 7, readings
    Path("a.dat").write_bytes(aligned(rows))
    Path("a.yaml").write_text(f"words_per_second: 64\n{layout}")
    options = "--recording", "a.dat", "--select", "D002,D013", "--format", "json"
    return json.loads(run("validate", "a.yaml", *options).out)


@pytest.mark.parametrize("readings", [BY_FOUR, 3000 - N])
def test_a_frame_counter_need_step_by_one_only_for_superframes(run, readings):
    assert findings(run, COUNTER, readings) == []
    assert [row["code"] for row in findings(run, COUNTER + SUPERFRAME, readings)] == ["D002"]


def test_a_frame_counter_that_does_not_count_is_named(run):
    assert [row["code"] for row in findings(run, COUNTER, N // 7)] == ["D002"]


@pytest.mark.parametrize("readings", [N ^ 1024 * (N == 0), N ^ 64 * (N == 70), N % 500 + 1])
def test_a_flipped_bit_or_a_wrap_is_no_unseen_loss(run, readings):
    assert findings(run, "", readings) == []


def test_a_loss_is_seen_in_a_counter_that_counts_down(run):
    (row,) = findings(run, "", np.delete(3000 - N, range(100, 121)))
    assert "jumps from 2901 to 2879 at 400 s" in row["message"]
