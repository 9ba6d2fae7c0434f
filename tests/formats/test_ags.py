import warnings

import numpy as np
import pytest

import frcs
from frcs import formats
from tests.formats.ags_samples import FRA, PAR, archive
from tests.support import aligned, findings, same, subframes


def test_every_kind_of_row_decodes():
    rows = subframes(24)
    rows[::4, 63] = range(6)
    rows[:, 1], rows[:, 33] = 0b1_111111110_00, 0b0_000000011_00
    rows[:, 2], rows[:, 3] = (
        0xFFE,
        0b00100 << 7,
    )  # the coarse part has carried, and the fine not yet
    rows[0::4, 4], rows[:, 6], rows[:, 7], rows[:, 8] = 1, 0b1_0100_0110_100, 0b11_00_0101, 100
    rows[[5, 9, 13, 17], 62] = ord("O"), ord("K"), 1, 2
    flight = frcs.decode(frcs.loads(archive()), aligned(rows))
    same(flight["AIL"].values, [-2 * 16 * 0.5, 3 * 16 * 0.5] * 24)
    same(flight["N1"].values, [0x1FFE] * 24)
    assert list(flight["CAUTION"].labels) == ["LIT", "DARK"] * 6
    same(flight["VOR"].values, [114.65] * 6)
    same(
        [flight[name].values[0] for name in ("GAPPED", "CURVE", "STEPS", "SQUARE")],
        [3 * 256 + 5, 5, 300, 120_001],
    )
    assert list(flight["TAIL"].values) == ["OK"]
    same(flight["WEIGHT"].values, [(2 * 256 + 1) * 40])


def test_documentation_and_remarks():
    p = frcs.loads(archive())["AIL"]
    assert (p.comments, p.unit, p.range, p.dits.label) == ("About AIL", "deg", (-25, 25), 0o310)
    said = {d.code: d.message for d in findings(archive())}
    assert "1 computed on ground" in said["R012"]
    assert "worth 5" in said["R011"]


def test_loose_members_and_named_columns(tmp_path):
    fra = FRA.replace(
        "3|1\t2\t63", "// 3|Superframe No|Place (Word)|Place (Subframe)\r\n3|1\t63\t2"
    )
    (tmp_path / "b.FRA").write_text(fra, newline="")
    with pytest.raises(frcs.LayoutError, match=r"b\.par must lie beside it"):
        frcs.load(tmp_path / "b.FRA")
    (tmp_path / "b.par").write_bytes(PAR.encode("utf-16"))
    assert frcs.load(tmp_path / "b.FRA") == frcs.load(tmp_path / "b.par") == frcs.loads(archive())


def test_faults_point_to_their_member_and_line():
    found = findings(
        archive(
            FRA.replace("GAPPED\t1\t4", "GAPPED\t1\tx") + "8|what\n", PAR.replace("=40", "=4,0")
        )
    )
    found = [(d.path, d.line, d.code, d.parameter) for d in found if d.code in ("R005", "R010")]
    assert found == [
        ("test!a.PAR", 24, "R005", "WEIGHT"),
        ("test!a.fra", 11, "R005", "GAPPED"),
        ("test!a.fra", 21, "R010", None),
    ]


def test_components_in_one_word_of_two_frames_each_point_to_their_own_row():
    fra = FRA.replace("WEIGHT\t1\t16\t1\t5\t7\t7", "WEIGHT\t1\t16\t1\t5\t8\t8").replace(
        "WEIGHT\t1\t16\t1\t4\t8\t8\t21", "WEIGHT\t1\t16\t1\t4\t8\t8\t20"
    )
    weight = frcs.loads(archive(fra))["WEIGHT"]
    assert [weight.place("samples", 0, "components", i).line for i in (0, 1)] == [19, 20]


def test_a_bit_that_one_word_holds_twice_counts_once():
    fra = FRA.replace("GAPPED\t2\t4\t1\t8\t8\t2\t20", "GAPPED\t2\t4\t1\t8\t8\t4\t17")
    rows = subframes(8)
    rows[:, 7] = 0b0111_1101  # bits 17 to 14 of the 429 word, then 14 to 11
    same(frcs.decode(frcs.loads(archive(fra)), aligned(rows), "GAPPED")["GAPPED"].values, [61] * 8)


def test_an_archive_that_unpacks_past_the_limit_is_refused():
    assert [d.code for d in findings(archive(par=" " * 2**26))] == ["R003"]


def test_the_corpus_layout_converts(corpus):
    original, data = frcs.load(corpus / "qar-512/010888.vec"), corpus / "qar-512/raw.dat"
    assert len(original.parameters) == 854 + 4 + 1
    assert frcs.loads(frcs.dumps(original, "yaml")) == original
    with warnings.catch_warnings(action="ignore"):
        converted = frcs.loads(frcs.dumps(original, allow_loss=True))
    left_out = {d.parameter for d in formats.write(original, "frcs")[1] if d.code == "C001"}
    assert left_out == {p.name for p in original.parameters} - {
        p.name for p in converted.parameters
    }
    assert len(left_out) == 20
    assert "error" not in {d.severity for d in frcs.validate(converted)}
    before, after = frcs.decode(original, data), frcs.decode(converted, data)
    for name in (name for name in after if not original[name].text):
        np.testing.assert_allclose(after[name].values, before[name].values, rtol=1e-12)


def test_negative_counts_do_not_fall_into_the_top_segment():
    signed = PAR.replace("SEGMENTS\tFCDC/310/01\t//\t0\t0\t28\t13", "SEGMENTS\t\t//\t0\t28\t27\t11")
    rows = subframes(4)
    rows[:, 8] = 1, 101, 4095, 4094
    values = frcs.decode(frcs.loads(archive(par=signed)), aligned(rows))["STEPS"].values
    same(values, [1, 102, np.nan, np.nan])


def test_a_calibration_formula_is_not_passed_over_in_silence():
    found = findings(archive(par=PAR.replace("6|0", "9|X*2+3\r\n6|0")))
    assert [d.parameter for d in found if "not applied" in d.message] == ["CAUTION"]
