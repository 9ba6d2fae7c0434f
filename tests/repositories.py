"""Real git repositories, with frcs on the PATH and none of the user's own configuration."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support import ROOT


def start(folder, monkeypatch):
    """Make an empty repository, and work in it."""
    if not shutil.which("git"):
        pytest.skip("git is not installed")
    for name in [name for name in os.environ if name.startswith("GIT_")]:
        monkeypatch.delenv(name)
    monkeypatch.setenv("GIT_CONFIG_GLOBAL", os.devnull)
    monkeypatch.setenv("GIT_CONFIG_NOSYSTEM", "1")
    for role in ("AUTHOR", "COMMITTER"):
        monkeypatch.setenv(f"GIT_{role}_NAME", "Test")
        monkeypatch.setenv(f"GIT_{role}_EMAIL", "test@example.invalid")
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    folder.mkdir(exist_ok=True)
    monkeypatch.chdir(folder)
    git("init", "-q", "-b", "main")


def call(*command, **environment):
    return subprocess.run(command, capture_output=True, text=True, env=os.environ | environment)


def git(*arguments):
    done = call("git", *arguments)
    assert done.returncode == 0, done.stderr
    return done.stdout


def commit():
    git("add", "-A")
    git("commit", "-q", "-m", "Change")


def write(name, text):
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    Path(name).write_text(text, "utf-8")


def edit(name, old, new):
    text = Path(name).read_text("utf-8")
    assert old in text
    write(name, text.replace(old, new))


def run_documented(start):
    """Run the block of shell commands in docs/ci.md that starts so."""
    page = (ROOT / "docs/ci.md").read_text("utf-8")
    (block,) = re.findall(rf"(?s)```sh\n({re.escape(start)}.*?)```", page)
    return call(
        "sh", "-ec", block, PATH=f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    )
