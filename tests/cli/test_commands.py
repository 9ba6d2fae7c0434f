import os
import subprocess
import sys
from pathlib import Path

import pytest

import frcs
from frcs import extras
from tests.support import EXAMPLES, FRCS, frcs_text, parameter, yaml_text


@pytest.mark.parametrize(
    ("arguments", "status", "said"),
    [
        ("validate larkspur.frcs engine-trend.frcs --strict", 0, "No findings in 2 files"),
        ("validate faulty.frcs", 1, "5 errors and 2 warnings"),
        ("validate gone.frcs larkspur.frcs", 2, "gone.frcs cannot be read"),
        ("validate larkspur.frcs --select X9", 2, "no rule code"),
        ("validate larkspur.frcs --format xml", 2, "xml"),
        ("convert . --to yaml", 2, "is a folder"),
        ("convert larkspur.dat --to yaml", 1, "perhaps a recording"),
        ("convert larkspur.frcs", 2, "--to"),
        ("convert faulty.frcs --to yaml", 1, "decimal comma"),
        ("convert larkspur.frcs -o larkspur.frcs", 2, "would be overwritten"),
        ("convert larkspur.frcs -o gone/a.yaml", 2, "a.yaml: No such file"),
        ("convert larkspur.frcs --from yaml --to json", 1, "error"),
        ("decode larkspur.dat larkspur.frcs", 1, "perhaps a recording"),
        ("decode larkspur.frcs larkspur.frcs", 1, "no sync words"),
        ("decode larkspur.frcs larkspur.dat -p Ptich", 2, 'Did you mean "PITCH"'),
        ("decode larkspur.frcs larkspur.dat -o a.doc", 2, ".parquet or .xlsx"),
        ("decode larkspur.frcs larkspur.dat --shape by-rate", 2, "Give -o"),
        ("decode larkspur.frcs larkspur.dat --rate 0", 2, "must lie between"),
        ("show larkspur.frcs --word 129", 2, "1 to 128"),
        ("rule S999", 2, "no rule code"),
    ],
)
def test_exit_status_and_message(run, arguments, status, said):
    before = {file.name: file.read_bytes() for file in Path().iterdir()}
    ran = run(*arguments.split())
    assert (ran.status, said in ran.err) == (status, True), ran.err
    assert {file.name: file.read_bytes() for file in Path().iterdir()} == before


def test_convert_writes_nothing_if_numbers_would_change(run):
    Path("a.yaml").write_text(
        yaml_text(
            "- {name: P, part: [{word: 2}, {word: 3}]}\n- {name: Q, unit: °C, part: {word: 4}}"
        ),
        "utf-8",
    )
    assert (run("convert", "a.yaml", "-o", "a.frcs").status, Path("a.frcs").exists()) == (1, False)
    ran = run("convert", "a.yaml", "-o", "a.frcs", "--allow-loss")
    assert (
        ran.status,
        "Left out 1 parameter: P." in ran.err,
        'unit "°C" is written as "degC"' in ran.err,
    ) == (0, True, True)
    assert [p.unit for p in frcs.load("a.frcs").parameters[4:]] == ["degC"]


def test_names_stay_distinct_in_ascii(run):
    Path("a.yaml").write_text(
        yaml_text(
            "- {name: é, part: {word: 2}}\n- {name: e, part: {word: 3, counter: é, cycle: 1}}"
        ),
        "utf-8",
    )
    written = frcs.loads(run("convert", "a.yaml", "--to", "frcs").out)
    assert ([p.name for p in written.parameters[4:]], written["e"].superframe.counter) == (
        ["e_2", "e"],
        "e_2",
    )


def test_fmt(run):
    clean = (
        frcs_text(parameter(accuracy="1.50 2,,,", conversion='FALSE,,,"°",'))
        .replace("\n", "\r\n")
        .encode()
    )
    loose = clean.replace(b",", b" , ").replace(b"\r\n\r\n", b"\r\n")
    Path("a.frcs").write_bytes(loose)
    assert [run("fmt", "a.frcs", flag).status for flag in ("--check", "--diff")] == [1, 1]
    assert "+1.50 2,,,\n" in run("fmt", "a.frcs", "--diff").out
    assert Path("a.frcs").read_bytes() == loose
    ran = run("fmt", ".")
    assert (
        ran.status,
        "1 file reformatted, 2 already" in ran.err,
        Path("a.frcs").read_bytes(),
    ) == (1, True, clean)
    assert Path("faulty.frcs").read_bytes() == (EXAMPLES / "faulty.frcs").read_bytes()
    assert run("fmt", "a.frcs", "--check").status == 0


def test_rule(run):
    assert "S402  error    word-number" in run("rule").out
    assert "word: 257" in run("rule", "s402").out


def test_a_missing_extra_gets_one_line(run, monkeypatch):
    monkeypatch.setattr(extras, "find_spec", lambda _: None)
    for arguments in (
        "lsp",
        "plot larkspur.frcs larkspur.dat -p CAS -o a.png",
        "decode larkspur.frcs larkspur.dat -o a.csv --scheduler x",
    ):
        ran = run(*arguments.split())
        assert (ran.status, ran.err.count("\n"), "extra" in ran.err) == (2, 1, True)


def test_standard_input():
    def piped(data, *arguments):
        return subprocess.run(
            [*FRCS, *arguments], input=data, capture_output=True, cwd=EXAMPLES, check=True
        ).stdout

    text = (EXAMPLES / "larkspur.frcs").read_bytes()
    assert (
        piped(piped(text, "convert", "-", "--to", "yaml"), "convert", "-", "--to", "frcs")
        == text
        == piped(text, "fmt", "-")
    )
    assert (
        piped(
            (EXAMPLES / "larkspur.dat").read_bytes(), "decode", "larkspur.frcs", "-", "-p", "CAS"
        ).count(b"\n")
        == 301
    )


@pytest.mark.parametrize(
    ("arguments", "status"),
    [
        ("decode larkspur.frcs larkspur.dat", 0),
        ("validate faulty.frcs", 1),
        ("doc larkspur.frcs", 0),
    ],
)
def test_a_closed_pipe_gives_no_traceback(arguments, status):
    reading, writing = os.pipe()
    os.close(reading)
    done = subprocess.run(
        [*FRCS, *arguments.split()], stdout=writing, stderr=subprocess.PIPE, cwd=EXAMPLES
    )
    os.close(writing)
    assert (done.returncode, b"Error" in done.stderr) == (status, False)


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no pseudo-terminals")
def test_a_terminal_gets_colour_and_a_summary():
    def on_terminal(arguments, **environment):
        ours, theirs = os.openpty()
        usual = {"PATH": os.environ["PATH"], "TERM": "xterm"}
        subprocess.run(
            [*FRCS, *arguments.split()],
            stdout=theirs,
            stderr=subprocess.DEVNULL,
            cwd=EXAMPLES,
            env=usual | environment,
        )
        shown = os.read(ours, 4096)
        os.close(ours)
        os.close(theirs)
        return shown

    assert b"\x1b[" in on_terminal("validate faulty.frcs --format concise")
    assert b"\x1b[" not in on_terminal("validate faulty.frcs --format concise", NO_COLOR="1")
    assert b"Maximum" in on_terminal("decode larkspur.frcs larkspur.dat -p CAS")


def test_linting_never_imports_numpy_or_pyarrow():
    script = (
        "import sys, frcs.cli as c; status = c.run(['validate', '.']); c.run(['--help']); "
        "sys.exit(status != 1 or len({'numpy', 'pyarrow'} & set(sys.modules)))"
    )
    assert (
        subprocess.run([sys.executable, "-c", script], cwd=EXAMPLES, capture_output=True).returncode
        == 0
    )
