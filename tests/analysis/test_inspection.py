import json
from pathlib import Path

import numpy as np
import pytest

import frcs
from frcs.model import Bcd, Conversion
from tests.support import aligned, pack, subframes


def found(run, layout, recording="larkspur.dat"):
    frcs.dump(layout, "planted.yaml")
    rows = json.loads(
        run(
            "validate",
            "planted.yaml",
            "--recording",
            recording,
            "--select",
            "D",
            "--format",
            "json",
        ).out
    )
    assert all(row["line"] > 1 for row in rows)
    return [(row["code"], row["parameter"]) for row in rows]


def each_component(p, **changes):
    for sample in p.samples:
        sample.components = [sample.components[0].replace(**changes)]


def swap(p):
    for sample in p.samples:
        sample.components.reverse()


def overlap(p):
    for sample in p.samples:
        sample.components[1].overlap = 2


def narrow(p):
    each_component(p, bits=(1, 10))
    p.range = None


FAULTS = [
    ("D002", "Superframe counter", lambda p: each_component(p, word=127)),
    ("D002", "Superframe counter", lambda p: each_component(p, bits=(1, 3))),
    ("D003", "CAS", lambda p: setattr(p, "conversions", [Conversion.linear(0.5)])),
    ("D004", "LATG", lambda p: setattr(p, "signed", False)),
    ("D004", "N1L", lambda p: setattr(p, "signed", True)),
    ("D005", "ALT", swap),
    ("D006", "CAS", narrow),
    ("D007", "PITCH", lambda p: setattr(p.samples[5].components[0], "word", 10)),
    ("D008", "ALT", overlap),
    ("D009", "FFL", lambda p: setattr(p, "conversions", [Conversion(steps=[Bcd()])])),
    ("D010", "PHASE", lambda p: p.interpretations.pop(3)),
    ("D011", "GS", lambda p: each_component(p, word=127)),
]


def test_a_right_layout_has_no_findings(run, larkspur):
    assert found(run, larkspur) == []


@pytest.mark.parametrize(
    ("code", "name", "plant"), FAULTS, ids=[f"{fault[0]} {fault[1]}" for fault in FAULTS]
)
def test_a_planted_fault_is_found_and_nothing_else_is_blamed(run, larkspur, code, name, plant):
    plant(larkspur[name])
    findings = found(run, larkspur)
    assert (code, larkspur[name].name) in findings
    assert {parameter for _, parameter in findings} <= {larkspur[name].name, None}


def test_the_frame_and_undocumented_words(run, larkspur):
    larkspur.parameters.remove(larkspur["VRTG"])
    larkspur["GS"].samples[0].components[0].word = 999  # an error of its own stops nothing
    assert found(run, larkspur) == [("D012", None)]
    larkspur.records[0].words_per_subframe = 256
    assert found(run, larkspur) == [("D001", None)]


def test_the_known_faults_of_the_corpus(run, corpus):
    ran = run(
        "validate",
        corpus / "qar-512/010888.vec",
        "--recording",
        corpus / "qar-512/raw.dat",
        "--select",
        "D",
        "--format",
        "json",
    )
    findings = {(row["code"], row["parameter"]) for row in json.loads(ran.out)}
    assert findings >= {("D008", "FF1"), ("D008", "FF2"), ("D006", "RALT1"), ("D003", "BARO_REF")}
    assert len(findings) < 20
    assert found(run, frcs.load(corpus / "qar-1024/layout.frcs"), corpus / "qar-1024/raw.dat") == [
        ("D012", None)
    ]


def inspected(run, data):
    Path("a.dat").write_bytes(data)
    return json.loads(run("inspect", "a.dat", "--format", "json").out)


@pytest.mark.parametrize(
    ("packing", "words"),
    [
        ("aligned-le", 4096),
        ("aligned-be", 64),
        ("packed-le", 256),
        ("packed-be", 128),
        ("biphase", 64),
    ],
)
def test_inspect(run, packing, words):
    rows = subframes(100, words, seed=1)
    frames = np.arange(25)
    rows[1::4, 9], rows[2::4, 20], rows[3::4, 30] = (
        frames % 16 << 8,
        (frames + 1010) % 1024 * 4 + 1,
        4 * frames % 60,
    )
    facts = inspected(run, pack(np.delete(rows, 50, axis=0).ravel(), packing, [1, 0, 1]))
    assert [
        facts[key] for key in ("packing", "words_per_second", "sync_words", "subframes", "duration")
    ] == [packing, words, [0x247, 0x5B8, 0xA47, 0xDB8], 99, 100]
    assert facts["frame_counter"] == {"subframe": 3, "word": 21, "bits": [3, 12]}
    assert [event["kind"] for event in facts["events"]] == ["lost"]


def test_inspect_other_codes_no_counter_and_noise(run):
    rows = subframes(64, seed=1)
    rows[:, 0] = [0x123, 0xEDC, 0x456, 0xBA9] * 16
    facts = inspected(run, aligned(rows))
    assert (facts["sync_words"], facts["sync_words_guessed"], facts["frame_counter"]) == (
        [0x123, 0xEDC, 0x456, 0xBA9],
        True,
        None,
    )
    Path("a.dat").write_bytes(np.random.default_rng(1).bytes(50_000))
    assert run("inspect", "a.dat").status == 1


def test_the_corpus_bit_stream(run, corpus):
    facts = inspected(run, (corpus / "bitstream/bitstream_1214.DLU").read_bytes())
    assert (facts["packing"], facts["words_per_second"], facts["whole_frames"]) == (
        "packed-le",
        256,
        182,
    )
    assert facts["bit_offset"] + 256 * 12 == 310_587


@pytest.mark.parametrize("name", ["draft.frcs", "draft.yaml"])
def test_a_draft_validates_and_finds_the_structure(run, larkspur, name):
    assert (
        run("inspect", "larkspur.dat", "--draft", name).status == run("validate", name).status == 0
    )
    draft = frcs.load(name)
    assert all(p.comments.startswith("Guess") for p in draft.parameters[5:])

    def words(p):
        return [[(c.subframe, c.word) for c in sample.components] for sample in p.samples]

    known = {"Normal acceleration": "VRTG", "GUESS_W3_S1": "LATG", "Pressure altitude": "ALT"}
    for guess, true in (known | {"Ground speed": "GS"}).items():
        assert words(draft[guess]) == words(larkspur[true])
    assert (draft["GUESS_W3_S1"].signed, draft["GUESS_W10_S1"].signed) == (True, False)
    assert draft["GUESS_W128_S3_F3"].superframe.cycles == [2]
