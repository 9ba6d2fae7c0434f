import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import yaml
from lxml import etree

from tests.support import EXAMPLES, ROOT, yaml_text

NAME = "<b>&%0A::{0} [x](y) [red]\\e[2J"


@pytest.fixture
def report(run):
    entries = (
        f'- {{name: "{NAME}", part: {{word: 99}}}}\n- {{name: B, part: {{word: 2}}}}\n- '
        f"{{name: C, part: {{word: 2}}}}"
    )
    Path("a b,c.yaml").write_text(yaml_text(entries))

    def report(format):
        ran = run("validate", Path("a b,c.yaml").absolute(), "larkspur.frcs", "--format", format)
        assert (ran.status, "\x1b" in ran.out) == (1, False)
        return ran.out

    return report


def test_full_shows_the_line_the_other_place_and_what_to_do(run):
    assert (
        """
 85 | 1,10,1 1
    | ^^^^^^^^
 57 | 1,10,1 12
    | --------- Computed Airspeed
    = help: Check both"""
        in run("validate", "faulty.frcs").out
    )


def test_concise_keeps_text_as_text(report):
    assert "error S402 <b>&%0A::{0} [x](y) [red]\\x1b[2J: there is no word 99.\n" in report(
        "concise"
    )


def test_json(report):
    first = json.loads(report("json"))[0]
    assert [
        first[key] for key in ("line", "column", "end_line", "end_column", "code", "severity")
    ] == [5, 57, 5, 59, "S402", "error"]


def test_github(report):
    error, notice = report("github").splitlines()
    assert error.startswith(
        "::error file=a b%2Cc.yaml,line=5,endLine=5,col=57,endColumn=58,title=S402 "
        "word-number::<b>&%250A"
    )
    assert error.endswith("%0AWords run from 1 to 64.")
    assert notice.startswith("::notice ")


def test_gitlab_fingerprints_survive_moved_lines(report):
    before = json.loads(report("gitlab"))
    assert [
        (row["severity"], row["location"]["path"], row["location"]["lines"]["begin"])
        for row in before
    ] == [("major", "a b,c.yaml", 5), ("info", "a b,c.yaml", 7)]
    Path("a b,c.yaml").write_text("\n" + Path("a b,c.yaml").read_text())
    prints = [row["fingerprint"] for row in before + json.loads(report("gitlab"))]
    assert prints[:2] == prints[2:]
    assert prints[0] != prints[1]


def test_sarif(report):
    (run,) = json.loads(report("sarif"))["runs"]
    error, note = run["results"]
    assert run["tool"]["driver"]["rules"][error["ruleIndex"]]["id"] == error["ruleId"] == "S402"
    assert "{{0}} \\[x\\](y)" in error["message"]["text"]
    assert error["locations"][0]["physicalLocation"]["artifactLocation"]["uri"] == "a%20b%2Cc.yaml"
    assert (
        note["level"],
        note["relatedLocations"][0]["physicalLocation"]["region"]["startLine"],
    ) == ("note", 6)


def test_junit(report):
    root = etree.fromstring(report("junit").encode())
    assert [(node.get("tests"), node.get("failures")) for node in (root, *root)] == [
        ("3", "1"),
        ("2", "1"),
        ("1", "0"),
    ]
    assert root.find(".//failure").get("message").startswith("<b>&")


@pytest.mark.skipif(not shutil.which("git"), reason="git is not installed")
def test_the_hooks_under_the_real_pre_commit(tmp_path):
    """The hooks run as declared, but with the installed frcs, so that nothing is downloaded."""
    repository = shutil.copytree(EXAMPLES / "repository", tmp_path / "repository")
    hooks = [
        hook | {"language": "system"}
        for hook in yaml.safe_load((ROOT / ".pre-commit-hooks.yaml").read_text())
    ]
    (repository / ".pre-commit-config.yaml").write_text(
        json.dumps({"repos": [{"repo": "local", "hooks": hooks}]})
    )
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    environment = os.environ | {"PRE_COMMIT_HOME": str(tmp_path / "home"), "PATH": path}

    def call(*command):
        return subprocess.run(
            command, cwd=repository, env=environment, capture_output=True, text=True
        )

    def hooks_say():
        call("git", "add", "-A")
        return call(sys.executable, "-m", "pre_commit", "run", "--all-files")

    call("git", "init")
    assert (
        call(
            sys.executable, "-m", "pre_commit", "validate-manifest", ROOT / ".pre-commit-hooks.yaml"
        ).returncode
        == 0
    )
    assert hooks_say().stdout.count("Passed") == 2
    shutil.copy(EXAMPLES / "faulty.frcs", repository / "BAD.FRC")
    (repository / "loose.frcs").write_text(
        (EXAMPLES / "larkspur.frcs").read_text().replace("\n\n", "\n")
    )
    failed = hooks_say()
    assert (failed.returncode, "BAD.FRC:2:46: error S102" in failed.stdout) == (1, True)
    assert (repository / "loose.frcs").read_text() == (EXAMPLES / "larkspur.frcs").read_text()
