"""examples/repository, copied as its README says, under real git and pre-commit."""

import json
import shutil
from pathlib import Path

import pytest
import yaml

from tests.repositories import call, commit, edit, git, start, write
from tests.support import EXAMPLES, ROOT

BASE, VARIANT = "layouts/trainer.yaml", "layouts/trainer-long-range.yaml"


@pytest.fixture
def sample(tmp_path, monkeypatch):
    start(shutil.copytree(EXAMPLES / "repository", tmp_path / "repository"), monkeypatch)
    commit()


@pytest.fixture
def hooked(sample, tmp_path, monkeypatch):
    """The hooks come from a repository with the real manifest, but run the installed frcs."""
    manifest = yaml.safe_load((ROOT / ".pre-commit-hooks.yaml").read_text())
    hooks = tmp_path / "hooks"
    write(
        hooks / ".pre-commit-hooks.yaml", json.dumps([h | {"language": "system"} for h in manifest])
    )
    for command in (["init", "-qb", "main"], ["add", "-A"], ["commit", "-qm", "Hooks"]):
        git("-C", hooks, *command)
    edit(".pre-commit-config.yaml", "FRCS_REPOSITORY_URL", hooks.as_posix())
    edit(
        ".pre-commit-config.yaml",
        "rev: main",
        f"rev: '{git('-C', hooks, 'rev-parse', 'HEAD').strip()}'",
    )
    commit()
    monkeypatch.setenv("PRE_COMMIT_HOME", str(tmp_path / "home"))
    assert call("pre-commit", "install").returncode == 0


def refusal():
    """What the hooks say against committing the tracked files. The changes are then undone."""
    done = call("git", "commit", "-am", "Change")
    assert done.returncode == 1, done.stderr
    git("reset", "-q", "--hard")
    git("clean", "-qfd")
    return done.stderr


def test_a_broken_fleet_cannot_be_committed(hooked):
    git("rm", "-q", BASE)
    assert "the base trainer.yaml does not exist" in refusal()
    git("mv", BASE, "layouts/basic.yaml")
    assert "the base trainer.yaml does not exist" in refusal()
    edit(BASE, "name: Fuel", "name: Fuel quantity")
    assert "trainer-long-range.yaml:5" in refusal()
    write("frcs.toml", "ignroe = []\n")
    assert "is not a setting" in refusal()
    Path(BASE).rename("layouts/basic.yaml")
    edit(VARIANT, "trainer.yaml", "basic.yaml")
    assert "R042 this needs layouts/basic.yaml" in refusal().replace("\\", "/")


def test_a_sound_fleet_can_be(hooked):
    write("draft.frcs", "Not added, and not finished")
    edit(BASE, "0.0625", "0.125")
    git("mv", BASE, "layouts/basic.yaml")
    edit(VARIANT, "trainer.yaml", "basic.yaml")
    git("commit", "-am", "Change")


def test_an_old_finding_can_wait_in_the_baseline_but_a_new_one_cannot(hooked):
    edit(BASE, "lsb: 3", "lsb: 1")
    assert call("frcs", "validate", ".", "--write-baseline", "frcs-baseline.txt").returncode == 0
    edit("frcs.toml", "# baseline", "baseline")
    commit()
    edit(BASE, "word: 2,", "word: 19,")
    said = refusal()
    assert ("with Airspeed" in said, "Spare 1" in said) == (True, False)


def github_commands():
    workflow = yaml.safe_load(Path(".github/workflows/layouts.yml").read_text())
    return [step["run"] for step in workflow["jobs"]["check"]["steps"] if "run" in step]


def gitlab_commands():
    jobs = yaml.safe_load(Path(".gitlab-ci.yml").read_text())
    return [
        *jobs["default"]["before_script"],
        *jobs["layouts"]["script"],
        *jobs["changes"]["script"],
    ]


@pytest.mark.parametrize("commands", [github_commands, gitlab_commands])
def test_the_workflows(sample, commands, tmp_path):
    """They get none of the repository's variables, as on a pull request from a fork."""
    install, *checks, compare = commands()
    requirements = Path(install.removeprefix("pip install -r ")).read_text()
    assert requirements == "frcs @ git+FRCS_REPOSITORY_URL@main\n"
    git("update-ref", "refs/remotes/origin/main", "HEAD")
    write(summary := tmp_path / "summary.md", "")
    given = {
        "GITHUB_BASE_REF": "main",
        "GITHUB_STEP_SUMMARY": str(summary),
        "CI_MERGE_REQUEST_DIFF_BASE_SHA": git("rev-parse", "HEAD").strip(),
    }

    def passes(command):
        done = call("sh", "-ec", command, **given)
        return done.returncode == 0, done.stdout + summary.read_text()

    edit(BASE, "0.0625", "0.125")
    commit()
    assert all(passes(command)[0] for command in checks)
    passed, said = passes(compare)
    assert (passed, said.count("raw 4095 was 256 kt, now 512 kt"), "LK20-007" in said) == (
        True,
        1,
        True,
    )
    Path(BASE).unlink()
    commit()
    passed, said = passes(compare)
    assert (passed, "Could not be compared" in said) == (False, True)
