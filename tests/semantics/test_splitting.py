"""What `convert --split` says of the parts that it writes."""

import numpy as np

import frcs
from tests.support import CASES, aligned, subframes

CASE = CASES / "variants/split.yaml"


def test_parts_in_two_superframes_combine_as_their_comment_says(run):
    run("convert", CASE, "--split", "-o", "parts.frcs")
    parts, rows = frcs.load("parts.frcs"), subframes(4 * 16 * 4, seed=1)
    rows[::4, 63] = np.arange(16 * 4) % 16
    assert "Take P part 2 from 1 frame after P part 1" in parts["P part 1"].comments
    decoded = frcs.decode(parts, aligned(rows))
    low, high = decoded["P part 1"], decoded["P part 2"]
    a_frame_later = dict(zip(high.time - 4, high.values, strict=True))
    combined = [v + a_frame_later[t] for t, v in zip(low.time[:3], low.values, strict=False)]
    words = rows[1::4, 9]
    assert combined == [words[f] + 4096 * (words[f + 1] & 15) for f in (15, 31, 47)]


def test_each_field_that_the_parts_lack_is_a_loss(run):
    said = run("convert", CASE, "--split", "--to", "frcs").err
    assert said.count("C002") == 4
    assert all(f"the {key} of" in said for key in ("range", "labels", "mnemonic", "unwrap"))
