"""A warning that bears on the numbers shows wherever they are used."""

import shutil
import warnings
from pathlib import Path

import pytest

import frcs
from tests.live.packets import packet
from tests.support import CASES, aligned, case_values, same, subframes

MASK = "R015 Gear: this is read as a mask"


@pytest.mark.parametrize(
    "command",
    [
        "decode a.yaml a.dat",
        "convert a.yaml --to frcs",
        "plot a.yaml a.dat -p Gear -o a.png",
        "encode a.yaml a.csv -o b.dat",
        "listen fleet.yaml --capture packets.txt",
    ],
)
def test_in_commands(run, command):
    shutil.copy(CASES / "yaml/bit-or-mask.yaml", "a.yaml")
    Path("a.dat").write_bytes(aligned(subframes(8)))
    Path("a.csv").write_text("time,Gear\n0,UP\n")
    Path("fleet.yaml").write_text("B1: a.yaml")
    Path("packets.txt").write_bytes(packet({1: 0x247}, 0))
    assert MASK in run(*command.split()).err
    Path("frcs.toml").write_text('ignore = ["R015"]')
    assert MASK not in run(*command.split()).err


def test_in_python_for_the_parameters_that_are_used():
    doubtful, data = frcs.load(CASES / "yaml/bit-or-mask.yaml"), aligned(subframes(8))
    for use in (
        lambda: frcs.decode(doubtful, data, ["Gear"]),
        lambda: frcs.encode(doubtful, {"Gear": 1}, 4),
    ):
        with pytest.warns(frcs.DoubtWarning) as caught:
            use()
        assert [(MASK in str(w.message), w.filename) for w in caught] == [(True, __file__)]
    with pytest.warns(frcs.DoubtWarning, match="mask"):
        frcs.dumps(doubtful)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        frcs.decode(doubtful, data, ["Sync 1"])


@pytest.mark.parametrize("format", ["frcs", "yaml", "json", "fred"])
def test_an_unknown_aircraft_stays_unknown(format):
    bare = frcs.loads("words_per_second: 64\nparameters: [{name: P, part: {word: 2}}]")
    assert [d.code for d in frcs.validate(frcs.loads(frcs.dumps(bare, format)))] == ["R013"]


@pytest.mark.parametrize(
    ("unit", "value", "warns"),
    [
        *((unit, 90, False) for unit in ("deg +/-180", "DEG (0-360)", "Deg (L/R)", "° ±180")),
        ("rad", 1.5707963267948966, False),
        ("dgr", 1.5707963267948966, True),
        ("deg/s", 1.5707963267948966, True),
    ],
)
def test_a_teledyne_synchro_follows_its_unit(tmp_path, unit, value, warns):
    text = (CASES / "frcs/teledyne.frcs").read_text().replace("deg +/-180", unit)
    (file := tmp_path / "a.frcs").write_text(text, "utf-8")
    same(case_values(file, [1024], "Heading")[0], value)
    assert ("L204" in [d.code for d in frcs.validate(file)]) == warns


@pytest.mark.parametrize(("name", "code"), [("half-sign", "S513"), ("empty-description", "S505")])
def test_two_clauses(name, code):
    assert code in [d.code for d in frcs.validate(CASES / f"frcs/{name}.frcs")]
