"""When the things around us fail: disks, workers, schedulers, pipes; and what Windows does."""

import errno
import json
import os
import shutil
import signal
import subprocess
import sys
import time
import zipfile
from pathlib import Path

import pytest

from frcs import cli
from frcs.export import workers
from tests.formats.ags_samples import FRA, PAR
from tests.support import FRCS, free_port

posix = pytest.mark.skipif(os.name != "posix", reason="It needs signals and limits of POSIX")
BY_RATE = ["decode", "larkspur.frcs", "larkspur.dat", "--shape", "by-rate", "-o", "out"]


def contents(folder):
    return {file.name: file.read_bytes() for file in Path(folder).iterdir()}


@posix
@pytest.mark.parametrize("format", ["csv", "parquet"])
def test_a_full_disk_leaves_a_folder_as_it_was(run, format):
    import resource

    run(*BY_RATE, "--format", format)
    room = max(map(len, contents("out").values())) - 1  # for every table but the largest
    run(*BY_RATE, "--raw", "--format", format)
    before = contents("out")
    done = subprocess.run(
        [*FRCS, *BY_RATE, "--format", format],
        capture_output=True,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (room, room)),
    )
    assert done.stderr.strip().endswith(f"Hz.{format}: File too large.")
    assert (done.returncode, contents("out")) == (2, before)


def test_a_table_that_another_program_holds_leaves_the_folder_as_it_was(run, monkeypatch):
    run(*BY_RATE, "--raw")
    before, replace = contents("out"), os.replace

    def locked(old, new):
        if Path(old).name == "1Hz.parquet":
            raise PermissionError(errno.EACCES, "In use")
        replace(old, new)

    monkeypatch.setattr(os, "replace", locked)
    assert "1Hz.parquet: In use." in run(*BY_RATE).err
    assert contents("out") == before


@posix
def test_a_killed_worker_fails_only_its_own_job():
    jobs = ["1", "2", "__import__('os').kill(__import__('os').getpid(), 9)", "4", "5"]
    outcomes = dict(workers.in_processes(eval, jobs, 70))
    assert "killed" in str(outcomes.pop(jobs[2]))
    assert outcomes == {"1": 1, "2": 2, "4": 4, "5": 5}
    assert [str(o)[:3] for _, o in workers.in_processes(eval, jobs[2:], 1)] == ["its", "4", "5"]


def test_the_drafts_of_a_killed_worker_are_removed(run, monkeypatch):
    def killed(work, jobs):
        for job in jobs:
            Path("out", f".{job.target.place.name}.0123abcd.tmp").touch()
            yield job, workers.Lost("killed.")

    monkeypatch.setattr(workers, "in_turn", killed)
    shutil.copy("larkspur.dat", "b.dat")
    ran = run("decode", "larkspur.frcs", "*.dat", "-o", "out")
    assert (ran.status, contents("out")) == (1, {})
    assert "Decoded 0 of 2" in ran.err


@posix
def test_a_lost_scheduler_gives_a_summary(run):
    address = f"tcp://127.0.0.1:{free_port()}"
    options = ["--host", address, "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    scheduler = subprocess.Popen(
        [sys.executable, "-m", "distributed.cli.dask_scheduler", *options], stderr=subprocess.PIPE
    )
    command = [*FRCS, "decode", "larkspur.frcs", "larkspur.dat", "-o", "a.csv"]
    with subprocess.Popen([*command, "--scheduler", address], stderr=subprocess.PIPE) as client:
        next(line for line in scheduler.stderr if b"Receive client connection" in line)
        time.sleep(3)  # a client goes on connecting after that, for seconds with an old Dask
        scheduler.send_signal(signal.SIGKILL)
        said = client.communicate(timeout=60)[1].decode()
    scheduler.communicate()
    assert (client.returncode, "Traceback" in said) == (1, False), said
    assert said.endswith("was lost.\nDecoded 0 of 1 recording.\n")


def test_resume_redoes_only_what_is_stale(run, monkeypatch, tmp_path):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    for name in "abc":
        shutil.copy("larkspur.dat", f"{name}.dat")

    def redone(*options):
        ran = run("decode", "larkspur.frcs", "?.dat", "-o", "out", "--resume", *options)
        return "".join(name for name in "abc" if f"{name}.dat: finished before" not in ran.err)

    run("decode", "larkspur.frcs", "a.dat", "b.dat", "-o", "out")
    assert (redone(), redone()) == ("c", "")
    Path("a.dat").write_bytes(Path("a.dat").read_bytes()[:-1024])
    Path("out/b.parquet").write_bytes(b"PAR1")
    assert (redone(), redone("--raw")) == ("ab", "abc")
    Path("larkspur.frcs").write_text(Path("larkspur.frcs").read_text().replace("Pitch A", "A"))
    assert redone("--raw") == "abc"


def test_a_closed_pipe_as_windows_reports_it(run, monkeypatch):
    def closed(_):
        raise OSError(errno.EINVAL, "Invalid argument")

    with open(os.devnull, "w") as stream, monkeypatch.context() as patch:
        patch.setattr(stream, "write", closed)
        patch.setattr(sys, "stdout", stream)
        assert (cli.run(["rule"]), cli.run(["validate", "faulty.frcs"])) == (0, 1)


def test_patterns_with_backslashes(run):
    Path("old/a").mkdir(parents=True)
    shutil.move("faulty.frcs", "old/a")
    Path("frcs.toml").write_text(r"exclude = ['.\old\a\*.frcs']")
    assert (run("validate", ".").status, run("validate", "old/*/*.frcs").status) == (0, 1)


@pytest.mark.parametrize("format", ["github", "gitlab", "sarif"])
def test_reports_name_an_archive_and_not_its_member(run, format):
    with zipfile.ZipFile("a.vec", "w") as archive:
        archive.writestr("a.fra", FRA)
        archive.writestr("a.par", PAR)
    printed = run("validate", "a.vec", "--format", format).out
    assert ("!" in printed, "a.vec" in printed, "a.par, line " in printed) == (False, True, True)


def test_sarif_has_what_github_reads(run):
    (log,) = json.loads(run("validate", "faulty.frcs", "--format", "sarif").out)["runs"]
    assert all(
        0 < len(r["fullDescription"]["text"]) <= 1024 for r in log["tool"]["driver"]["rules"]
    )
    prints = {r["partialFingerprints"]["primaryLocationLineHash"] for r in log["results"]}
    assert len(prints) == len(log["results"]) > 1


@pytest.mark.parametrize(
    ("text", "status", "said"),
    [
        ("time,PITCH\n", 1, "a.csv:1: there are no values"),
        ("time,PITCH,ROLL\n0,1,\n", 0, "no values for Roll Angle"),
        ("sep=;\ntime;PITCH\n0;x\n", 1, "a.csv:3: Pitch Angle"),
        ("pitch angle,Time\n1,0\n", 0, "with 1 parameter"),
        ("value,parameter,time\n1,pitch,0\n", 0, "with 1 parameter"),
    ],
)
def test_values_as_people_write_them(run, text, status, said):
    Path("a.csv").write_text(text)
    ran = run("encode", "larkspur.frcs", "a.csv", "-o", "a.dat", "--seconds", 4)
    assert (ran.status, said in ran.err) == (status, True)


def test_a_label_in_another_letter_case(run):
    Path("a.yaml").write_text("- {name: Gear, part: {word: 2, msb: 1}, labels: [UP, DOWN]}")
    Path("a.csv").write_text("time,gear\n0,down\n")
    run("encode", "a.yaml", "a.csv", "-o", "a.dat")
    assert Path("a.dat").read_bytes()[2] == 1


@pytest.mark.parametrize(
    ("file", "text", "command", "cause"),
    [
        ("f.yaml", "B1:\xa0larkspur.frcs", "listen f.yaml", "a non-breaking space"),
        ("f.yaml", "B1\xa0: larkspur.frcs", "listen f.yaml", "a non-breaking space"),
        ("f.yaml", "B1: larkspur.frcs\xa0", "listen f.yaml", "a non-breaking space"),
        ("frcs.toml", "ignore\xa0= []\n", "validate larkspur.frcs", "a non-breaking space"),
        ("a.json", '{"format": "frcs-layout",\n}', "convert a.json --to yaml", "a trailing comma"),
    ],
)
def test_the_cause_is_named(run, file, text, command, cause):
    Path(file).write_text(text, "utf-8")
    ran = run(*command.split())
    assert (ran.status > 0, cause in ran.err) == (True, True)
