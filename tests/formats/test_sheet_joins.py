"""The proposals that join the parts of one number."""

import shutil
from pathlib import Path

import pytest

import frcs
from tests.support import aligned, same, subframes

HEAD = "Name,Word,Subframe,Bits,Sign,Resolution,Unit,Range\n"


def proposals(path):
    return [d.proposal for d in frcs.validate(path) if d.proposal]


def applied(base, proposal):
    Path("joined.yaml").write_text(f"extends: {base}\n{proposal}")
    return frcs.load("joined.yaml")


@pytest.mark.parametrize(
    ("rows", "words", "meant"),
    [
        # 5,000 is 4 x 1,024 and 904; the two rows share the bits worth 1,024 and 2,048.
        ("ALT MSH,2,0,12-7,,1024,ft,\nALT LSH,3,0,12-1,,1,ft,", (4 << 6, 904), 5000),
        # -3 in both rows, whose signs are each the top bit.
        ("ALT MSH,2,0,10-1,S,128,ft,+/-65536\nALT LSH,3,0,10-1,S,1,ft,+/-512", (1023, 1021), -3),
        # 522 is 4 x 128 and 10; the fine row's top bit is its sign, and not the bit worth 512.
        ("ALT MSH,2,0,10-1,S,128,ft,+/-65536\nALT LSH,3,0,10-1,S,1,ft,+/-512", (4, 10), 522),
        # The fine gain is rounded from 180/2^20.
        (
            "ALT coarse,2,0,12-1,S,180/2^11,,\nALT fine,3,0,12-1,,0.00017,,",
            (1024, 8),
            90 + 180 / 2**17,
        ),
        ("ALT,2,0,3-1,,10,,0-70\nALT,3,0,4-1,,1,,0-9", (4, 7), 47),
    ],
)
def test_a_proposal_gives_the_whole_number(run, rows, words, meant):
    Path("a.csv").write_text(HEAD + rows)
    (proposal,) = proposals("a.csv")
    joined, recorded = applied("a.csv", proposal), subframes(8)
    recorded[:, 1:3] = words
    assert [p.name for p in joined.parameters[4:]] == ["ALT"]
    same(frcs.decode(joined, aligned(recorded))["ALT"].values, [meant] * 8)
    assert [d for d in frcs.validate(joined) if d.parameter and d.code[0] == "R"] == []


@pytest.mark.parametrize(
    "rows",
    [
        "A MSP,2,0,2-1,,2048,ft,\nA LSP,3,0,12-1,S,1,ft,",  # the sign lies in the fine row
        "A MSP,2,0,12-1,,8192,ft,\nA LSP,3,0,12-1,,1,ft,",  # a bit between them is missing
        "A MSP,2,0,12-1,,1000,ft,\nA LSP,3,0,12-1,,1,ft,",  # thousands, or a rounded 1,024
        "A MSP,2,0,4-1,,4096,ft,0-99999\nA LSP,3,0,12-1,,1,ft,",  # the range does not fit
        "A MSP,2,1,4-1,,4096,ft,\nA LSP,3,0,12-1,,1,ft,",  # other rates
        "A MSP,2,0,4-1,,4096,m,\nA LSP,3,0,12-1,,1,ft,",
        "A MSD,2,0,11-1,,0.1,,\nA LSD,3,0,4-1,,0.01,,",  # the wide row may be BCD
    ],
)
def test_no_proposal_where_the_rows_leave_it_open(run, rows):
    Path("a.csv").write_text(HEAD + rows)
    assert [d.proposal for d in frcs.validate("a.csv") if d.code == "R020"] == [None]


def test_the_737_altitude_agrees_with_its_prm(run, corpus):
    shutil.copy(corpus / "sheets/737-7-numeric.csv", "a.csv")
    Path("a.yaml").write_text(
        "extends: a.csv\nwords_per_second: 1024\nframe_counter: {word: 499, subframe: 1, lsb: 9}\n"
    )
    name, recording = "ALTITUDE (1013.25mB)", corpus / "qar-1024/raw.dat"
    (proposal,) = (own for own in proposals("a.yaml") if name in own)
    joined = applied("a.yaml", proposal)
    ours = frcs.decode(joined, recording, [name])[name]
    theirs = frcs.decode(frcs.load(corpus / "qar-1024/1024.PRM"), recording, ["aALTSTD"])["aALTSTD"]
    same(ours.values, theirs.values)
    same(ours.time, theirs.time)
    assert {493, 504, 512, 522} <= {*ours.values}
    assert [p.name for p in joined.parameters if p.name.startswith(name)] == [name]
