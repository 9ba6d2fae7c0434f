"""The README and the guides run as printed, and what they make is true of the example's flight."""

import csv
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import openpyxl
import pyarrow.parquet
import pytest

import frcs
from tests import larkspur
from tests.support import EXAMPLES, ROOT, aligned, subframes

TRUE = larkspur.flight.VALUES
FAILING = ("Nothing was written", "1 short", "is suspect", "Changes to", "faulty.frcs:")
"""What a command prints where it exits with 1."""


@pytest.fixture
def follow(run, capsysbinary):
    """Do what a page says, and check that each command prints what the page shows."""
    shutil.copytree(EXAMPLES, "examples")

    def follow(name):
        text = (ROOT / name).read_text("utf-8")
        found = re.findall(r"(?ms)(?:`([\w.-]+)`:\n\n)?^```(\w+)\n(.*?)^```", text)
        assert found
        namespace = {}
        for file, language, block in found:
            if language in ("yaml", "csv"):  # the sentence before it names its file
                Path(file).write_text(block)
            if language == "python":
                exec(block, namespace)
                capsysbinary.readouterr()
            for command, shown in re.findall(r"(?m)^\$ (.*)\n((?:(?!\$ ).*\n)*)", block):
                program, *arguments = shlex.split(command)
                if program == "python":
                    subprocess.run([sys.executable, *arguments], check=True)
                    continue
                ran = run(*arguments)
                assert (program, ran.status) == ("frcs", any(own in shown for own in FAILING)), ran
                pieces = (re.escape(piece.strip()) for piece in re.split(r"\.\.\.(?!\.)", shown))
                assert re.fullmatch(".*".join(pieces), (ran.out + ran.err).strip(), re.DOTALL), ran

    return follow


def assert_true(mnemonic, times, values, count):
    """To within one count, and what the value moves in the 0.1 s by which its time may differ."""
    times, values = np.asarray(times, float), np.asarray(values, float)
    known = np.isfinite(values)
    assert known.sum() >= 300
    around = np.array([TRUE[mnemonic](times[known] + shift) for shift in np.linspace(-0.1, 0.1, 5)])
    assert (values[known] >= around.min(axis=0) - count).all()
    assert (values[known] <= around.max(axis=0) + count).all()


def test_every_guide_is_followed_here():
    guides = {path.stem.replace("-", "_") for path in (ROOT / "docs/guides").glob("*.md")}
    assert {f"test_{name}" for name in guides} <= globals().keys()


def test_readme(follow):
    follow("README.md")
    assert "Aileron Position" in Path("readout.html").read_text("utf-8")


def test_python(follow):
    follow("docs/python.md")
    assert frcs.load("larkspur.json") == frcs.load("examples/larkspur.frcs")


def test_first_layout(follow):
    follow("docs/guides/first-layout.md")
    with open("first.csv", encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    times = [row["time"] for row in rows]
    for name, mnemonic, count in (("Airspeed", "CAS", 0.125), ("Pitch", "PITCH", 0.18)):
        assert_true(mnemonic, times, [row[name] or "nan" for row in rows], count)


def test_import(follow):
    follow("docs/guides/import.md")
    flight = frcs.decode(frcs.load("aircraft.yaml"), "examples/larkspur.dat")
    for name, mnemonic, count in (
        ("Computed airspeed", "CAS", 0.125),
        ("Ground speed", "GS", 0.25),
        ("Vertical speed", "VS", 16),
    ):
        assert_true(mnemonic, flight[name].time, flight[name].values, count)


def test_flight(follow):
    follow("docs/guides/flight.md")
    names, _, *rows = openpyxl.load_workbook("flight.xlsx").worksheets[0].values
    columns = dict(zip(names, zip(*rows, strict=True), strict=True))
    assert_true("ALT", columns["time"], columns["Pressure Altitude"], 1)
    assert f"{columns['utc'][0]:%m-%d %H:%M}" == f"{TRUE['Month']}-{TRUE['Day']} 14:20"
    table = pyarrow.parquet.read_table("flights/larkspur-flight1.parquet")
    assert_true("GS", table["time"], table["Ground Speed"].to_numpy(), 0.25)


def test_fleet(follow):
    follow("docs/guides/fleet.md")
    base, variant = frcs.load("fleet.yaml"), frcs.load("lk200-007.yaml")
    speed = frcs.decode(base, "examples/larkspur.dat")["GS"]
    assert_true("GS", speed.time, speed.values, 0.25)
    assert (frcs.decode(variant, "examples/larkspur.dat")["GS"].values == 2 * speed.values).all()
    for field in ("registration", "tail_number", "serial_number"):
        assert getattr(variant.header, field) not in getattr(base.header, field)


def test_handover(follow):
    follow("docs/guides/handover.md")
    rows = subframes(4, 128)
    rows[:, 39], rows[:, 40] = 100, 30
    flight = frcs.decode(frcs.load("handover.frcs"), aligned(rows))
    assert flight["Fuel part 1"].values[0] + flight["Fuel part 2"].values[0] == 80 + 75


def test_regulation(follow):
    follow("docs/guides/regulation.md")
    assert {own.item for own in frcs.comply("tied.yaml") if own.status == "met"} == {"3", "4"}


def test_readout(follow):
    follow("docs/guides/readout.md")
    flight = frcs.decode(frcs.load("xx-lka.yaml"), "download.dat")
    for name, mnemonic, count in (
        ("Roll attitude", "ROLL", 0.18),
        ("Control wheel", "WHEEL", 0.19),
    ):
        assert_true(
            mnemonic, flight[name].time + larkspur.flight.AT_GATE, flight[name].values, count
        )
    results = {own.name: own for own in frcs.readout("xx-lka.yaml", "download.dat").parameters}
    assert results["Aileron"].faults[0].start == pytest.approx(larkspur.FREEZES, abs=1)
    assert results["Master warning"].reasons == ["It stays at NORMAL throughout."]
