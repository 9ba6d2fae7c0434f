"""Clock time, windows, flights, workbooks, and tables as engines read them."""

import datetime
import json
import zipfile
from pathlib import Path

import duckdb
import numpy as np
import pandas as pd
import polars as pl
import pyarrow.parquet as pq
import pytest
from python_calamine import CalamineWorkbook

import frcs
from tests import flights
from tests.support import aligned, subframes, yaml_text

START = datetime.datetime(2023, 12, 31, 23, 50, 7)


def recorded(values):
    flown = flights.encoded(values)
    frcs.dump(flown.layout, "a.yaml")
    Path("a.dat").write_bytes(flown.data)


def clock(seconds, dated=False):
    moments = pd.Series(START + pd.to_timedelta(seconds[::4], "s")).dt
    names = ["Hour", "Minute", "Second"] + ["Day", "Month", "Year"] * dated
    values = {n: (getattr(moments, n.lower()).to_numpy() % 100.0, 0.25, "") for n in names}
    return values | {"Airspeed": (np.full(len(seconds), 45.0), 1, "kt")}


def decoded(run, *options):
    ran = run("decode", "a.yaml", "a.dat", "-o", "a.parquet", *options)
    assert ran.status == 0, ran
    return pq.read_table("a.parquet").to_pandas(), ran.err


@pytest.mark.parametrize("dated", [True, False])
def test_utc_survives_midnight_bad_samples_and_lost_time(run, dated):
    seconds = np.arange(2000) + 500 * (np.arange(2000) >= 1200)
    values = clock(seconds, dated)
    values["Second"][0][[50, 90, 91]] = 0
    values["Hour"][0][200:210] = 7
    recorded(values)
    table, said = decoded(run, "--utc", *["--date", "2023-12-31"] * (not dated))
    assert list(table.columns[:2]) == ["time", "utc"]
    error = (table["utc"].dt.tz_localize(None) - START).dt.total_seconds() - seconds
    assert np.sort(np.abs(error))[-5] < 4  # the clock was sampled once in a frame
    assert np.ptp(error[:1190]) < 0.1
    assert "jumps ahead by 500 s" in said


def test_a_time_of_day_and_a_window(run):
    recorded(clock(np.arange(2000)))
    whole, _ = decoded(run, "--utc")
    part, _ = decoded(run, "--utc", "--start", 700, "--end", 900)
    assert part.equals(whole[700:900].reset_index(drop=True))
    part, _ = decoded(run, "--utc", "--start", "23:59", "--end", "0:01")
    assert (len(part), str(part["utc"][0])[:8]) == (120, "23:59:00")
    assert run("decode", "a.yaml", "a.dat", "--start", 5000).status == 1
    assert run("decode", "a.yaml", "a.dat", "--start", "noon").status == 2


def test_flights(run):
    plan = [0, 250, 300, 140, 340, 45, 600, 45, 625, 130, 650, 45, 1000, 45, 1050, 250, 2000, 250]
    plan += [2050, 45, 2500, 45, 2550, 250, 3000, 250]
    speed = np.interp(np.arange(3000), plan[::2], plan[1::2])
    speed[1500:1520] = 0
    recorded({"Airspeed": (speed, 1, "kt")})
    legs = json.loads(run("flights", "a.yaml", "a.dat", "--format", "json").out)
    times = [leg[key] for leg in legs for key in ("takeoff", "landing")]
    assert times == pytest.approx([None, 325, 1009, 2041, 2509, None], abs=2)
    assert run("decode", "a.yaml", "a.dat", "--flight", "all", "-o", "out").status == 0
    assert sum(len(pq.read_table(f"out/a-flight{n}.parquet")) for n in (1, 2, 3)) == 3000
    assert decoded(run, "--flight", 2)[0]["time"][0] == legs[1]["start"]
    assert (
        run("plot", "a.yaml", "a.dat", "-p", "Air*", "--flight", "all", "-o", "p.png").status == 0
    )
    assert len(list(Path().glob("p-flight?.png"))) == 3
    assert "3 flights" in run("decode", "a.yaml", "a.dat", "--flight", 4).err


@pytest.mark.parametrize(
    ("name", "times"),
    [
        ("one-flight", [343, 2267]),
        ("two-flights", [1923, 11667, 19429, 21336]),
        ("five-flights", [473, 9621, 10859, 21537, 22241, 24475, 25506, 27720, 28408, 31120]),
    ],
)
def test_real_flights(run, corpus, name, times):
    recorded(flights.real(corpus, name))
    legs = json.loads(run("flights", "a.yaml", "a.dat", "--format", "json").out)
    assert [leg[k] for leg in legs for k in ("takeoff", "landing")] == pytest.approx(times, abs=45)


def test_a_workbook(run):
    options = ["larkspur.frcs", "larkspur.dat", "-p", "CAS", "-p", "VRTG", "--utc", "-o"]
    assert run("decode", *options, "a.xlsx").status == run("decode", *options, "a.csv").status == 0
    names, units, *rows = CalamineWorkbook.from_path("a.xlsx").get_sheet_by_index(0).to_python()
    expected = pd.read_csv("a.csv")
    assert (names, units) == (list(expected.columns), ["s", "", "kt", "g"])
    assert [row[3] for row in rows] == pytest.approx(list(expected.iloc[:, 3]))
    assert b'state="frozen"' in zipfile.ZipFile("a.xlsx").read("xl/worksheets/sheet1.xml")
    assert b'"0.0000"' in zipfile.ZipFile("a.xlsx").read("xl/styles.xml")
    ran = run("decode", *options, "b.xlsx", "--rate", 5000)
    assert (ran.status, "--flight" in ran.err, Path("b.xlsx").exists()) == (2, True, False)


def test_engines_neither_fail_nor_round(run):
    rows = subframes(30_000)
    rows[-10:, 1] = 780
    rows[300, 0] = 0
    Path("a.yaml").write_text(yaml_text("- {name: Mach, part: {word: 2, gain: 0.001}}"))
    Path("a.dat").write_bytes(aligned(rows))
    for options in ([], ["--damaged", "null"], ["--shape", "long"]):
        run("decode", "a.yaml", "a.dat", "-p", "Mach", "-o", "a.csv", *options)
        name = "value" if "long" in options else "Mach"
        columns = (pl.read_csv("a.csv"), pd.read_csv("a.csv"), duckdb.sql("from 'a.csv'").df())
        assert [table[name].to_list()[-1] for table in columns] == [0.78] * 3
        ((highest,),) = duckdb.sql(f"select max({name}) from 'a.csv'").fetchall()
        assert (highest == 0.78) == ("null" in options)
    run("decode", "larkspur.frcs", "larkspur.dat", "--utc", "--date", "2024-01-01", "-o", "a.csv")
    assert len(pl.read_csv("a.csv")) == len(duckdb.sql("from 'a.csv'").df()) == 2400


def test_names_that_sql_confuses_and_descriptions(run):
    text = "- {name: Time, comments: Elapsed speed check, part: {word: 2}}"
    Path("a.yaml").write_text(yaml_text(text))
    Path("a.dat").write_bytes(aligned(subframes(8)))
    ran = run("decode", "a.yaml", "a.dat", "-p", "*speed*")
    assert ran.out.startswith("time,Time\n")
    assert 'columns "time" and "Time"' in ran.err
