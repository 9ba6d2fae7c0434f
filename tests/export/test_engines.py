"""What docs/tables.md says of DuckDB, Polars and pandas, and of files that cannot be written."""

import errno
import io
import json
import os
import subprocess
import sys
import zipfile
from pathlib import Path

import duckdb
import numpy as np
import pandas as pd
import polars as pl
import pyarrow.parquet as pq
import pytest
from python_calamine import CalamineWorkbook

from tests.support import FRCS, aligned, subframes, yaml_text

BODY = """
- {name: Speed, unit: kt, part: {word: 2, subframe: [1, 3]}}
- {name: Pitch, unit: deg, part: {word: 3, gain: 0.5}}
"""
DAMAGED = [100, 200, 302]
SPEEDS = np.delete(100.0 + np.arange(0, 400, 2) % 150, np.array(DAMAGED) // 2)
"""Of 400 rows, 200 have no sample of the speed, and 3 a damaged one."""


@pytest.fixture
def decode(run):
    rows = subframes(400)
    rows[:, 1], rows[:, 2], rows[DAMAGED, 0] = 100 + np.arange(400) % 150, 7, 0
    Path("a.yaml").write_text(yaml_text(BODY))
    Path("a.dat").write_bytes(aligned(rows))

    def decode(output, *options):
        assert run("decode", "a.yaml", "a.dat", "-o", output, *options).status == 0
        return output

    return decode


def sql(query):
    return duckdb.sql(query).fetchall()[0][0]


@pytest.mark.parametrize("file", ["a.parquet", "a.csv"])
@pytest.mark.parametrize("shape", ["wide", "long"])
def test_duckdb_counts_damage_alike_in_parquet_and_csv(decode, file, shape):
    decode(file, "--shape", shape, *["-p", "Speed"] * (shape == "long"))
    x = "Speed" if shape == "wide" else "value"
    counts = {
        f"isnan({x})": 3,
        f"{x} = 'nan'": 3,
        f"{x} < 300": len(SPEEDS),
        f"{x} > 5000": 3,
        f"{x} >= 200": (SPEEDS >= 200).sum() + 3,
        f"{x} is null": 200 * (shape == "wide"),
    }
    assert {test: sql(f"select count(*) from '{file}' where {test}") for test in counts} == counts
    assert np.isnan([sql(f"select {total}({x}) from '{file}'") for total in ("max", "avg")]).all()


def test_a_constant_column_with_damage(decode):
    decode("out", "--shape", "by-rate")
    assert sql("select count(*) from 'out/1Hz.parquet' where Pitch = 3.5") == 397


@pytest.mark.parametrize("file", ["a.parquet", "a.csv"])
def test_with_nulls_every_engine_gives_the_true_totals(decode, file):
    decode(file, "--damaged", "null")
    true = pytest.approx([SPEEDS.max(), SPEEDS.mean(), len(SPEEDS)])
    assert [
        sql(f"select {total}(Speed) from '{file}'") for total in ("max", "avg", "count")
    ] == true
    for engine in (pl, pd):
        column = getattr(engine, f"read_{file[2:]}")(file)["Speed"]
        assert [column.max(), column.mean(), column.count()] == true


def test_polars_tells_damage_from_no_sample_and_pandas_does_not(decode):
    table, speed = pl.scan_parquet(decode("a.parquet")), pl.col("Speed")
    tests = [speed.is_nan(), speed.is_null(), speed > 5000, speed < 300]
    assert [len(table.filter(test).collect()) for test in tests] == [3, 200, 3, len(SPEEDS)]
    highest, mean = table.select(speed.max(), speed.mean().alias("mean")).collect().row(0)
    assert (highest, np.isnan(mean)) == (SPEEDS.max(), True)
    column = pd.read_parquet("a.parquet")["Speed"]
    assert (column.isna().sum(), column.mean()) == (203, pytest.approx(SPEEDS.mean()))


def test_every_engine_reads_the_metadata_and_the_types(run):
    run(
        "decode",
        "larkspur.frcs",
        "larkspur.dat",
        "--utc",
        "--date",
        "2024-01-01",
        "-o",
        "a.parquet",
    )
    stored = sql("select value from parquet_kv_metadata('a.parquet') where key = 'frcs'")
    assert json.loads(stored) == json.loads(pl.read_parquet_metadata("a.parquet")["frcs"])
    schema = pq.read_schema("a.parquet")
    name = next(name for name in schema.names if "Airspeed" in name)
    assert schema.field(name).metadata[b"unit"].decode() == json.loads(stored)[name]["unit"] == "kt"
    assert json.loads(schema.metadata[b"frcs_breaks"]) == []
    starts = [
        sql("select min(epoch(utc)) from 'a.parquet'"),
        pl.read_parquet("a.parquet")["utc"].dt.epoch("s")[0],
        pd.read_parquet("a.parquet")["utc"][0].timestamp(),
    ]
    assert starts == pytest.approx([pd.Timestamp("2024-01-01 14:20Z").timestamp()] * 3, abs=1)


def test_polars_reads_a_csv_that_starts_with_empty_cells_as_the_docs_say(run):
    rows = subframes(400)
    rows[4:200, 0] = 0
    Path("a.yaml").write_text(yaml_text(BODY))
    Path("a.dat").write_bytes(aligned(rows))
    run("decode", "a.yaml", "a.dat", "--start", 4, "--damaged", "null", "-o", "a.csv")
    assert pl.read_csv("a.csv")["Pitch"].dtype == pl.String
    assert pl.read_csv("a.csv", infer_schema_length=None)["Pitch"].dtype == pl.Float64


def test_markup_in_a_label_stays_text_in_a_workbook(run):
    label = "<r></r></is></c><c><f>1+1</f></c><c><is><r></r>"
    body = f'- {{name: Mode, part: {{word: 2, msb: 1}}, labels: {{0: "{label}", 1: "=1+1"}}}}'
    Path("a.yaml").write_text(yaml_text(body))
    Path("a.dat").write_bytes(aligned(subframes(8)))
    assert run("decode", "a.yaml", "a.dat", "-p", "Mode", "--labels", "-o", "a.xlsx").status == 0
    assert b"<f>" not in zipfile.ZipFile("a.xlsx").read("xl/worksheets/sheet1.xml")
    assert CalamineWorkbook.from_path("a.xlsx").get_sheet_by_index(0).to_python()[2] == [0, label]


@pytest.mark.parametrize(("number", "status"), [(errno.ENOSPC, 2), (errno.EPIPE, 0)])
def test_a_workbook_that_cannot_be_written(run, monkeypatch, number, status):
    class Failing(io.RawIOBase):
        def writable(self):
            return True

        def write(self, _):
            raise OSError(number, os.strerror(number))

        def fileno(self):
            return spare.fileno()

    with open("spare", "wb") as spare, monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", io.TextIOWrapper(Failing()))
        ran = run("decode", "larkspur.frcs", "larkspur.dat", "-p", "CAS", "--format", "xlsx")
    assert (ran.status, ran.err) == (status, f"error: {os.strerror(number)}.\n" * bool(status))


def test_no_room_for_the_rows_of_a_workbook(run):
    resource = pytest.importorskip("resource", reason="this system cannot limit a file's size")
    done = subprocess.run(
        [*FRCS, "decode", "larkspur.frcs", "larkspur.dat", "-o", "a.xlsx"],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (20_000, 20_000)),
        capture_output=True,
        text=True,
    )
    assert (done.returncode, len(done.stderr.splitlines())) == (2, 1)
    assert not Path("a.xlsx").exists()


def test_parameters_taken_for_recordings(run):
    ran = run("decode", "larkspur.frcs", "larkspur.dat", "-p", "CAS", "PITCH", "-o", "two.csv")
    assert (ran.status, Path("two.csv").exists()) == (2, False)
    assert "There is no file PITCH. If it is a parameter, write -p before each one." in ran.err
    again = ["-p", "CAS", "-p", "PITCH", "-o", "two.csv"]
    assert run("decode", "larkspur.frcs", "larkspur.dat", *again).status == 0
    assert len(pd.read_csv("two.csv").columns) == 3
