import csv
import io
import json
import re
import zipfile
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

import frcs
from frcs.export import files
from frcs.export.fleet import output_names
from tests.support import EXAMPLES, aligned, layout, same, subframes, yaml_text

BODY = """
    - {name: Fast, unit: g, part: {word: [2, 3], gain: 0.5}}
    - {name: Slow, labels: {1: '=ON()'}, part: {word: 40, subframe: 2}}
"""


@pytest.fixture
def small(run):
    rows = subframes(8)
    rows[:, 1], rows[:, 2], rows[:, 39], rows[2, 0] = range(8), range(10, 18), range(8), 0
    Path("a.yaml").write_text(yaml_text(BODY))
    Path("a.dat").write_bytes(aligned(rows))

    def decode(*options):
        ran = run("decode", "a.yaml", "a.dat", "-p", "Fast", "-p", "Slow", *options)
        assert (ran.status, "1 corrupt subframe" in ran.err) == (0, True)
        return list(csv.reader(io.StringIO(ran.out)))

    return decode


def test_wide_keeps_every_sample_even_where_they_are_bunched(small):
    assert small()[:7] == [
        ["time", "Fast", "Slow"],
        ["0.0", "0.0", ""],
        ["0.5", "5.0", ""],
        ["1.0", "0.5", ""],
        ["1.5", "5.5", "1.0"],
        ["2.0", "nan", ""],
        ["2.5", "nan", ""],
    ]


def test_long_has_exact_times(small):
    assert small("--shape", "long")[3:6] == [
        ["1.015625", "Fast", "0.5", "g"],
        ["1.03125", "Fast", "5.5", "g"],
        ["1.609375", "Slow", "1.0", ""],
    ]


def test_rate_holds_but_never_across_a_gap(small):
    assert [row[1:] for row in small("--rate", "1")[1:]] == [
        ["", ""],
        ["5.0", ""],
        ["", ""],
        ["nan", ""],
        ["6.5", ""],
        ["7.0", ""],
        ["7.5", "5.0"],
        ["8.0", "5.0"],
    ]


def test_raw_counts_and_labels_that_stay_text(small):
    assert [row[1] for row in small("--raw")[1:7]] == ["0", "10", "1", "11", "", ""]
    assert [row[2] for row in small("--labels")[1:] if row[2]] == ["'=ON()", "5"]
    assert [row[2:] for row in small("--labels", "--shape", "long") if row[1] == "Slow"] == [
        ["1.0", "", "'=ON()"],
        ["5.0", "", ""],
    ]


def test_by_rate_parquet_has_units_and_labels(small):
    small("--shape", "by-rate", "-o", "out")
    fast, slow = (pq.read_table(f"out/{name}Hz.parquet") for name in ("2", "0.25"))
    assert (fast.num_rows, fast["Fast"].null_count, slow.to_pydict()) == (
        16,
        0,
        {"time": [0, 4], "Slow": [1, 5]},
    )
    assert fast.schema.field("Fast").metadata[b"unit"] == b"g"
    assert json.loads(slow.schema.metadata[b"frcs"])["Slow"]["labels"] == {"1": "=ON()"}


def test_names_stay_text_and_do_not_clash_with_time(run):
    Path("a.yaml").write_text(
        yaml_text("- {name: '=1+1', part: {word: 2}}\n- {name: time, part: {word: 3, bcd: yes}}")
    )
    Path("a.dat").write_bytes(aligned(subframes(4) | 0xF * (np.arange(64) == 2)))
    ran = run("decode", "a.yaml", "a.dat", "-p", "=*", "-p", "time")
    assert ran.out.startswith("time_,'=1+1,time\n")
    assert "4 values could not be converted: time (4)" in ran.err


def read(path):
    return {
        file.name: pq.read_table(file).to_pandas()
        for file in (sorted(path.iterdir()) if path.is_dir() else [path])
    }


@pytest.mark.parametrize(
    "options",
    [[], ["--shape", "long"], ["--shape", "by-rate"], ["--rate", "0.7"], ["-p", "Day", "-p", "GW"]],
)
def test_blocks_join_with_no_seam(run, monkeypatch, larkspur, options):
    larkspur["HDG"].unwrap = larkspur["N1L"].unwrap = True
    frcs.dump(larkspur, "a.yaml")
    rows = list(np.frombuffer((EXAMPLES / "larkspur.dat").read_bytes(), "<u2").reshape(-1, 128)) * 5
    Path("a.dat").write_bytes(aligned(rows[2:500] + rows[503:-1]))
    results = []
    for cells in (10**9, 15_000 if "-p" not in options else 200):
        monkeypatch.setattr(files, "_CHUNK_CELLS", cells)
        assert run("decode", "a.yaml", "a.dat", "-o", "out.parquet", *options).status == 0
        results.append(read(Path("out.parquet")))
    first = Path("out.parquet", "1Hz.parquet") if "by-rate" in options else "out.parquet"
    assert pq.ParquetFile(first).num_row_groups > 1
    assert all(table.equals(results[1][name]) for name, table in results[0].items())


@pytest.mark.parametrize("shape", ["wide", "by-rate"])
def test_every_sample_is_in_the_tables(run, larkspur, shape):
    data = (EXAMPLES / "larkspur.dat").read_bytes()[256 * 7 : -256]
    Path("a.dat").write_bytes(data)
    run("decode", "larkspur.frcs", "a.dat", "--shape", shape, "-o", "out.parquet")
    tables = read(Path("out.parquet")).values()
    assert all(
        table["time"].is_monotonic_increasing and table["time"].is_unique for table in tables
    )
    columns = {name: table[name].dropna() for table in tables for name in table}
    for name, series in frcs.decode(larkspur, data).items():
        same(columns[name], series.values)


def test_to_arrow_and_to_pandas():
    flight = frcs.decode(layout(BODY), aligned(subframes(8)), ["Fast"])
    assert flight.to_arrow().schema.types == [pa.float64()] * 2
    assert list(flight.to_pandas("long").columns) == ["time", "parameter", "value", "unit"]


@pytest.mark.parametrize("options", [[], ["--shape", "long"], ["--labels"]])
def test_a_decoded_table_encodes_to_the_same_recording(run, options):
    run("decode", "larkspur.frcs", "larkspur.dat", "-o", "values.csv", *options)
    assert run("encode", "larkspur.frcs", "values.csv", "-o", "again.dat").status == 0
    assert Path("again.dat").read_bytes() == Path("larkspur.dat").read_bytes()


def test_encode_holds_values_and_names_the_line_of_a_fault(run, larkspur):
    Path("v.csv").write_text("Time;CAS;GEAR\n0;100;DOWN\n2;;UP\n3;120;\n")
    run("encode", "larkspur.frcs", "v.csv", "-o", "a.dat", "--packing", "packed-be")
    flight = frcs.decode(larkspur, "a.dat")
    same([flight["CAS"].values, flight["GEAR"].values], [[100, 100, 100, 120], [1, 1, 0, 0]])
    for text, said in [
        ("time;CAS\n0;1\n1;1,5", "v.csv:3: .*decimal comma"),
        ("time,CSA\n", "v.csv:1: No parameter"),
        ("time,CAS\n0,999", "does not fit"),
    ]:
        Path("v.csv").write_text(text)
        ran = run("encode", "larkspur.frcs", "v.csv", "-o", "b.dat")
        assert (ran.status, bool(re.search(said, ran.err)), Path("b.dat").exists()) == (
            1,
            True,
            False,
        )


def check_fleet(run, *options):
    Path("bad.dat").write_bytes(b"noise" * 99)
    Path("other.dat").write_bytes(Path("larkspur.dat").read_bytes()[:2560])
    ran = run(
        "decode",
        "larkspur.frcs",
        "larkspur.dat",
        "bad.dat",
        "gone.dat",
        "other.dat",
        "-p",
        "CAS",
        "-o",
        "out",
        *options,
    )
    assert (ran.status, ran.err.count("error: "), "Decoded 2 of 4" in ran.err) == (1, 2, True)
    assert {name: len(table) for name, table in read(Path("out")).items()} == {
        "larkspur.parquet": 300,
        "other.parquet": 10,
    }


@pytest.mark.parametrize("jobs", [1, 2])
def test_one_bad_file_does_not_stop_a_fleet(run, jobs):
    check_fleet(run, "--jobs", jobs)


def test_a_fleet_on_a_dask_cluster(run):
    from distributed import LocalCluster

    with LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
    ) as cluster:
        check_fleet(run, "--scheduler", cluster.scheduler_address)
        assert cluster.scheduler.n_tasks == 4


def test_outputs_of_recordings_with_one_name_do_not_collide():
    names = output_names(
        [Path(p) for p in ("a/raw.dat", "b/raw.dat", "c.dat.gz", "d.zip", "d.dat")]
    )
    assert names[:3] == ["a-raw", "b-raw", "c"]
    assert len(set(names)) == 5


@pytest.mark.parametrize("options", [[], ["--labels"]])
def test_labels_that_look_like_numbers_encode_back(run, options):
    flap = "- {name: F, labels: {0: UP, 1: '5', 2: '1', 3: '15'}, part: {word: 2}}"
    Path("a.yaml").write_text(yaml_text(flap))
    rows = subframes(4)
    rows[:, 1] = range(4)
    Path("a.dat").write_bytes(aligned(rows))
    run("decode", "a.yaml", "a.dat", "-p", "F", "-o", "a.csv", *options)
    assert run("encode", "a.yaml", "a.csv", "-o", "b.dat").status == 0
    assert Path("b.dat").read_bytes() == aligned(rows)
    Path("a.csv").write_text("time,F\n0,1\n")
    assert "may be a value, or the label of 2" in run("encode", "a.yaml", "a.csv", "-o", "c").err


def test_a_value_is_not_encoded_before_its_time(run):
    Path("a.yaml").write_text(yaml_text("- {name: P, part: {word: 2, subframe: 1}}"))
    Path("a.csv").write_text("time,P\n0,10\n7,20\n")
    run("encode", "a.yaml", "a.csv", "-o", "a.dat")
    same(frcs.decode(frcs.load("a.yaml"), "a.dat")["P"].values, [10, 10])


def test_a_trailing_slash_asks_for_a_folder(run):
    assert run("decode", "larkspur.frcs", "larkspur.dat", "-o", "new/").status == 0
    assert [path.name for path in Path("new").iterdir()] == ["larkspur.parquet"]


def test_no_parameters_give_an_empty_long_table(larkspur):
    assert len(frcs.decode(larkspur, EXAMPLES / "larkspur.dat", []).to_arrow("long")) == 0


def test_a_small_file_beside_a_recording_in_an_archive_is_named(run):
    with zipfile.ZipFile("a.zip", "w") as archive:
        archive.write("larkspur.dat")
        archive.writestr("short.dat", Path("larkspur.dat").read_bytes()[:2048])
    assert "Not decoded: short.dat" in run("decode", "larkspur.frcs", "a.zip", "-o", "a.csv").err


def test_superframe_parameters_keep_their_order_on_one_grid():
    slow = layout("""
        frame_counter: {word: 64, subframe: 1}
        parameters:
        - {name: A, part: {word: 2, subframe: 4, frame: [1, 2, 16]}}
        - {name: B, part: {word: [2, 3], frame: [5, 6]}}
    """)
    rows = subframes(200)
    rows[:, 1], rows[:, 2], rows[::4, 63] = range(200), np.arange(200) + 1000, range(50)
    flight = frcs.decode(slow, aligned(rows), ["A", "B"])
    for name in flight:
        same(flight.to_arrow()[name].drop_null(), flight[name].values)


def test_rate_does_not_hold_across_a_counter_jump():
    counted = layout(
        "frame_counter: {word: 64, subframe: 1}\n"
        "parameters:\n- {name: P, part: {word: 2, subframe: 2}}"
    )
    rows = subframes(12)
    rows[:, 1], rows[::4, 63] = range(12), [7, 8, 0]
    table = frcs.decode(counted, aligned(rows), ["P"]).to_arrow(rate=1)
    assert table["P"].to_pylist()[6:] == [5, 5, None, None, 9, 9]


@pytest.mark.parametrize(
    "places",
    [
        ["subframe: [1, 2]"],
        ["subframe: [3, 4]"],
        ["subframe: [1, 2]", "subframe: [1, 2, 4]"],
        ["subframe: 2, frame: [1, 2]", "subframe: 2, frame: [15, 16]"],
    ],
)
def test_samples_far_from_their_rows_encode_back(run, places):
    body = "".join(
        f"- {{name: P{i}, part: {{word: {i + 2}, {at}}}}}\n" for i, at in enumerate(places)
    )
    Path("a.yaml").write_text(
        yaml_text(f"frame_counter: {{word: 64, subframe: 1}}\nparameters:\n{body}")
    )
    data = frcs.encode(frcs.load("a.yaml"), {f"P{i}": np.floor for i in range(len(places))}, 128)
    Path("a.dat").write_bytes(data)
    run("decode", "a.yaml", "a.dat", "-p", "P*", "-o", "a.csv")
    run("encode", "a.yaml", "a.csv", "-o", "b.dat", "--seconds", 128)
    assert Path("b.dat").read_bytes() == data
