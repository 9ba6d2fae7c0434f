import io
import warnings
import zipfile

import numpy as np
import pytest

import frcs
from frcs import formats
from tests.support import aligned, findings, same, subframes


def rows_of(text):
    return "".join(line.strip().replace(",", "\t") + "\r\n" for line in text.strip().split("\n"))


FRA = rows_of("""
    1|S,64,12,247,5B8,A47,DB8,1,64,12,12,0
    2|AIL,1,8,1,2,12,1,29
    2|AIL,2,8,1,2,11,9,26
    2|AIL,2,8,1,2,11,9,26
    2|N1,1,4,1,4,12,5,28
    2|N1,1,4,1,3,12,12,24
    2|CAUTION,1,1,1,5,1,1,15
    2|CAUTION,1,1,3,6,2,1,15
    2|VOR,1,1,1,7,12,9,27
    2|VOR,2,1,1,7,3,1,15
    2|GAPPED,1,4,1,8,4,4,14
    2|GAPPED,2,4,1,8,8,2,20
    2|CURVE,1,4,1,9,12,12,28
    2|STEPS,1,4,1,9,12,12,28
    2|SQUARE,1,4,1,9,12,12,28
    3|1,2,63,12,12
    4|TAIL,1,16,1,2,7,7,31
    4|TAIL,2,16,1,3,7,7,23
    4|WEIGHT,1,16,1,4,8,8,21
    4|WEIGHT,1,16,1,5,7,7,28
""")


def definition(name, kind, sign, msb, bits, offset="", computation="", low="", high="", form="5.0"):
    return (
        f"1|{name},About "
        f"{name},{kind},FCDC/310/01,//,0,{sign},{msb},{bits},2,N,{offset},{computation},,,{low},{high},DECIMAL,,,{form},deg"
    )


PAR = rows_of(f"""
    {definition("AIL", "BNR LINEAR (A*X)", 29, 28, 15, "", "Resol=.5", -25, 25)}
    {definition("N1", "BNR LINEAR (A*X)", 29, 28, 16, "", "Resol=1")}
    {definition("CAUTION", "DISCRETE", "", 15, 1)}
    6|0,DARK
    6|1,LIT
    {definition("VOR", "BCD", "", 29, 15, 100, form="6.2")}
    5|1,29,3
    5|2,26,4
    5|3,22,4
    5|4,15,1
    {definition("GAPPED", "PACKED BITS", "", 20, 10)}
    {definition("CURVE", "BNR DOTS", 0, 28, 13)}
    3|1,0,0
    3|2,400,10
    {definition("STEPS", "BNR SEGMENTS", 0, 28, 13)}
    2|1,0,1,0
    2|2,100,2,-100
    {definition("SQUARE", "BNR POLYNOMIAL", 0, 28, 13)}
    4|3,2
    4|1,0
    {definition("TAIL", "CHARACTER", "", 32, 16)}
    5|1,32,8
    5|2,24,8
    {definition("WEIGHT", "BNR LINEAR (A*X)", 0, 28, 15, "", "Resol=40")}
    {definition("MACH", "COMPUTED ON GROUND", "", 32, 32)}
""")


def archive(fra=FRA, par=PAR):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as file:
        file.writestr("a.fra", fra.encode("utf-16"))
        file.writestr("a.PAR", par.encode())
    return data.getvalue()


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
