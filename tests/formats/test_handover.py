"""What FRCS cannot hold whole is handed over as its parts."""

import re
from pathlib import Path

import numpy as np
import pytest

import frcs
from tests.support import aligned, subframes, yaml_text

TEXT = yaml_text("""
- name: Sum
  unit: m
  part: [{word: 2, gain: 0.3}, {word: 3, gain: 7, sign: yes}]
- name: Overlapping
  unit: ft
  part: {join: [{word: 4}, {word: 5, lsb: 3, overlap: 2}], gain: 2}
""")


@pytest.mark.parametrize("suffix", ["frcs", "xml"])
def test_the_parts_add_up(run, suffix):
    Path("a.yaml").write_text(TEXT)
    refusal = run("convert", "a.yaml", "-o", f"a.{suffix}")
    assert refusal.status == 1
    assert refusal.err.index("--split") < refusal.err.index("--allow-loss")
    assert run("convert", "a.yaml", "-o", f"a.{suffix}", "--split").status == 0
    rows = subframes(8, seed=1)
    flight = frcs.decode(layout := frcs.load(f"a.{suffix}"), aligned(rows))
    expected = rows[:, 1] * 0.3 + ((rows[:, 2].astype(int) + 2048) % 4096 - 2048) * 7
    assert flight["Sum part 1"].values + flight["Sum part 2"].values == pytest.approx(expected)
    assert "sum of Sum part 1 and Sum part 2" in layout["Sum part 2"].comments


def test_a_file_says_what_it_lacks(run):
    Path("a.yaml").write_text(TEXT)
    run("convert", "a.yaml", "-o", "a.frcs", "--allow-loss")
    assert "Sum and Overlapping" in frcs.load("a.frcs").header.comments


def recorded_bits(layout):
    return {
        (c.subframe, c.word, bit, (cycle + c.frame_offset) % 16)
        for p in layout.parameters
        for part in p.terms
        for cycle in (part.superframe.cycles if part.superframe else range(16))
        for sample in part.samples
        for c in sample.components
        for bit in range(c.bits[0], c.bits[1] + 1)
    }


@pytest.mark.filterwarnings("ignore::frcs.DoubtWarning")
def test_the_whole_a330(run, corpus):
    source, raw = corpus / "qar-512/010888.vec", corpus / "qar-512/raw.dat"
    assert run("convert", source, "-o", "a.frcs", "--split").status == 0
    whole, parts = frcs.load(source), frcs.load("a.frcs")
    assert recorded_bits(parts) == recorded_bits(whole)
    expected, flight = frcs.decode(whole, raw), frcs.decode(parts, raw)
    split = {
        p.name.rsplit(" part ", 1)[0]: p.comments for p in parts.parameters if " part " in p.name
    }
    assert len(split) > 3
    for name, recipe in split.items():
        own = [flight[p.name] for p in parts.parameters if p.name.startswith(f"{name} part ")]
        frames = np.intersect1d(expected[name].time // 4, own[0].time // 4)
        values = [in_frames(series, frames) for series in own]
        if turns := re.search(r"multiple of (\S+) that .* part 2 \+ ([\d.]+)\. ", recipe):
            (fine, coarse), (turn, half) = values, map(float, turns.groups())
            combined = fine + turn * np.round(((coarse + half - fine) / turn).astype(float))
        elif "ASCII" in recipe:
            combined = [
                "".join(chr(int(code)) for code in codes) for codes in zip(*values, strict=True)
            ]
        else:
            combined = sum(values[1:], values[0])
        wanted = in_frames(expected[name], frames)
        assert list(combined) == (list(wanted) if whole[name].text else pytest.approx(wanted)), name


def in_frames(series, frames):
    """The first value of each frame, or else the next."""
    at = np.searchsorted(series.time, frames * 4).clip(max=len(series.time) - 1)
    return series.values[at].astype(object)
