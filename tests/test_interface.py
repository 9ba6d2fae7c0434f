"""What programs may rely on. Later releases may add to these, and may remove nothing."""

import inspect
import json
import shutil
from pathlib import Path

import pytest
import typer

import frcs
from frcs import cli
from frcs.lint.reference import catalogue
from tests.live.packets import packet
from tests.support import ROOT


def words(text):
    return set(text.split())


def test_names():
    assert set(frcs.__all__) == words("""
        load loads dump dumps validate decode encode Layout Flight Series Event Diagnostic Severity
        FrcsError LayoutError LossError LossWarning RecordingError EncodeError UsageError
        UnknownParameterError DoubtWarning comply ItemResult readout Readout ParameterResult""")
    assert set(frcs.model.__all__) == words("""
        Layout Header Record Parameter Part Sample Component TimeOffset Superframe Conversion
        Polynomial Table Bcd Synchro Description Interpretation Interval Accuracy AccuracyBand
        RawAccuracy Dits Regulation""")
    errors = [getattr(frcs, name) for name in frcs.__all__ if name.endswith("Error")]
    assert all(issubclass(error, frcs.FrcsError) for error in errors)
    assert f'version = "{frcs.__version__}"' in (ROOT / "pyproject.toml").read_text("utf-8")


@pytest.mark.parametrize(
    ("function", "arguments"),
    [
        (frcs.load, "path format"),
        (frcs.loads, "text format"),
        (frcs.dump, "layout path format allow_loss"),
        (frcs.dumps, "layout format allow_loss"),
        (frcs.validate, "layout"),
        (frcs.readout, "layout recording flight date packing segments"),
        (frcs.comply, "layout regulation built propose"),
        (frcs.decode, "layout recording parameters packing segments"),
        (frcs.encode, "layout values seconds packing"),
        (frcs.Flight.to_arrow, "self shape rate raw labels"),
        (frcs.Flight.to_pandas, "self shape rate raw labels"),
        (frcs.Layout.arinc717, "words_per_second parameters header"),
        (frcs.Layout.get, "self name"),
        (frcs.Layout.record, "self subframe"),
        (frcs.Layout.replace, "self changes"),
        (frcs.model.Sample.at, "words bits subframes time_offset"),
        (frcs.model.Conversion.linear, "gain bias"),
        (frcs.model.Interpretation.of, "value text"),
    ],
)
def test_arguments(function, arguments):
    assert list(inspect.signature(function).parameters) == arguments.split()


def test_attributes():
    def public(kind):
        return {name for name in vars(kind) if name[0] != "_"}

    assert public(frcs.Series) == words("time values raw labels unit name parameter converted")
    assert public(frcs.Flight) == words("events breaks duration packing to_arrow to_pandas")
    assert " ".join(frcs.Event._fields) == "kind offset time length duration size detail"


def test_commands_and_flags():
    commands = typer.main.get_command(cli.build()).commands
    flags = {
        name: " ".join(o for p in command.params for o in p.opts if o[0] == "-")
        for name, command in commands.items()
    }
    pinned = {
        "validate": "--format --strict --fix --select --ignore --recording --packing "
        "--only-layouts --segments --jobs -j --no-cache --baseline --no-baseline "
        "--write-baseline --tracked",
        "convert": "--to --output -o --from --allow-loss --split --base",
        "flights": "--format --date --packing --segments",
        "fmt": "--check --diff --only-layouts",
        "diff": "--format --path --git",
        "rule": "",
        "readout": "--output -o --format --flight --date --packing --segments",
        "comply": "--regulation --built --format --propose",
        "show": "--word --quantities",
        "doc": "--output -o --template --recording --packing --segments",
        "decode": "--parameter -p --output -o --shape --format --rate --raw --labels "
        "--packing --jobs "
        "-j --scheduler --segments --resume --utc --date --start --end --flight --damaged",
        "encode": "--output -o --seconds --packing",
        "plot": "--output -o --parameter -p --packing --segments --date --start --end --flight",
        "inspect": "--format --draft --packing --segments",
        "listen": "--host --port --influx --capture --debuffer --quiet",
        "replay": "--tail --host --port --speed --parameter -p --output -o --packing",
        "lsp": "--stdio",
    }
    assert {name: words(own) - words(flags[name]) for name, own in pinned.items()} == {
        name: set() for name in flags
    }


def test_rule_codes_and_names():
    assert [f"{rule.code} {rule.name}" for rule in catalogue()] == (
        ROOT / "tests/frozen/rules.txt"
    ).read_text().splitlines()


def test_json_fields(run):
    def fields(*arguments):
        printed = run(*arguments).out
        data = json.loads(printed.splitlines()[0] if arguments[0] == "listen" else printed)
        return " ".join(data[0] if isinstance(data, list) else data)

    Path("fleet.yaml").write_text("B1: larkspur.frcs")
    Path("packets.txt").write_bytes(packet({1: 0x247}, 0))
    assert (
        fields("validate", "faulty.frcs", "--format", "json")
        == "path line column end_line end_column code severity message hint parameter proposal"
    )
    assert (
        fields("diff", "larkspur.frcs", "engine-trend.frcs", "--format", "json")
        == "kind parameter alters_values detail"
    )
    assert (
        fields("listen", "fleet.yaml", "--capture", "packets.txt")
        == "time tail parameter value unit"
    )
    assert (
        fields("flights", "larkspur.frcs", "larkspur.dat", "--format", "json")
        == "flight start takeoff landing end takeoff_utc landing_utc whole touch_and_goes "
        "failed_sources phases"
    )
    assert fields("comply", "larkspur.frcs", "--format", "json") == (
        "item title status parameters proposed interval required_interval reasons required "
        "recorded accuracy remark cite"
    )
    assert fields("readout", "larkspur.frcs", "larkspur.dat", "--format", "json") == (
        "aircraft registration serial_number layout bases recording version seconds damaged_share "
        "flights plotted_flight regulation remarks items parameters"
    )
    assert " ".join(frcs.ParameterResult.__dataclass_fields__) == (
        "name unit items required result reasons faults values sign_convention"
    )
    assert fields("inspect", "larkspur.dat", "--format", "json") == (
        "packing offset bit_offset words_per_second sync_words sync_words_guessed subframes "
        "whole_frames duration frame_counter events also_possible"
    )


def holds(now, then):
    """Whether everything that was stored is still there. Fields may have been added since."""
    if isinstance(then, dict):
        return all(key in now and holds(now[key], value) for key, value in then.items())
    if isinstance(then, list):
        return len(now) == len(then) and all(map(holds, now, then))
    return now == then


FROZEN = sorted((ROOT / "tests/frozen").glob("*/*.*"))


@pytest.mark.parametrize("file", FROZEN, ids=lambda file: f"{file.parent.name}/{file.name}")
def test_files_of_every_release_load_whole(file):
    """Each has its content beside it as JSON, as that release read it."""
    stored = json.loads(file.with_suffix(".json").read_text("utf-8"))
    del stored["format"], stored["version"]
    assert len(stored["parameters"]) > 40
    assert holds(frcs.load(file).model_dump(mode="json"), stored)


def test_a_stored_baseline_and_table_still_hold(run):
    """The layout samples its pitch too slowly, and has a brake in the bits of an engine."""
    shutil.copytree(ROOT / "tests/frozen/0.3.0/repository", "stored")
    results = frcs.comply("stored/trainer.yaml")
    assert [(own.item, own.status) for own in results] == [
        ("A1", "short"),
        ("A2", "met"),
        ("A3", "exempt"),
    ]
    assert (results[0].interval, results[0].required_interval) == (1, 0.25)

    def codes(*options):
        printed = run("validate", "stored", "--format", "json", *options).out
        return {found["code"] for found in json.loads(printed)}

    assert {"L101", "L502"} <= codes("--no-baseline")
    assert not {"L101", "L502", "R040"} & codes()
