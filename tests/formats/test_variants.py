"""Layouts that extend others."""

import json
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

import frcs
from tests.support import FRCS, yaml_text

BASE = yaml_text("""
- {name: Speed, unit: kt, range: [0, 400], part: {word: 2, lsb: 2, gain: 0.25}}
- {name: Load, unit: g, part: {word: 3, gain: 0.002, sign: yes}}
- {name: Spare 1, part: {word: 4}}
- {name: Spare 2, part: {word: 5}}
""")
VARIANT = """extends: base.yaml
aircraft: Other
remove: [Spare*]
parameters:
  - name: Load
    part: {sign: no, bias: -3}
  - name: Speed
    replace: yes
    part: {word: 9}
  - {name: New, part: {word: 10}}
"""
FLAT = yaml_text("""
- {name: Speed, part: {word: 9}}
- {name: Load, unit: g, part: {word: 3, gain: 0.002, bias: -3}}
- {name: New, part: {word: 10}}
""")


@pytest.fixture
def fleet(run):
    Path("fleet").mkdir()
    os.chdir("fleet")
    Path("base.yaml").write_text(BASE)
    Path("a.yaml").write_text(VARIANT)
    return run


def found(run, *paths):
    listed = json.loads(run("validate", *paths, "--format", "json", "--ignore", "S5").out)
    return [(each["path"], each["line"], each["code"]) for each in listed]


@pytest.mark.parametrize("suffix", ["yaml", "frcs", "json"])
def test_a_variant_is_its_base_with_the_changes(fleet, suffix):
    frcs.dump(frcs.load("base.yaml"), f"other.{suffix}")
    Path("a.yaml").write_text(VARIANT.replace("base.yaml", f"other.{suffix}"))
    layout = frcs.load("a.yaml")
    assert layout.parameters == frcs.loads(FLAT).parameters
    assert layout.header.aircraft == "Other"
    flat = fleet("convert", "a.yaml", "--to", "yaml").out
    assert "extends" not in flat
    assert frcs.loads(flat) == layout


def test_a_finding_in_a_shared_base_is_reported_once_and_there(fleet):
    Path("base.yaml").write_text(text := BASE.replace("word: 3", "word: 99"))
    Path("b.yaml").write_text(VARIANT)
    line = text[: text.index("99")].count("\n") + 1
    assert found(fleet, ".") == found(fleet, "a.yaml", "b.yaml") == [("base.yaml", line, "S402")]


def test_a_clash_shows_both_files(fleet):
    Path("a.yaml").write_text(
        VARIANT.replace("word: 10", "word: 4").replace("[Spare*]", "[Spare 2]")
    )
    out = fleet("validate", "a.yaml").out
    assert "a.yaml:10" in out
    assert "base.yaml:" in out


@pytest.mark.parametrize(
    ("name", "said"),
    [
        ("missing.yaml", "does not exist"),
        ("a.yaml", "cycle"),
        ("../larkspur.frcs", "outside"),
        ("link.frcs", "outside"),
        ("/etc/passwd", "relative"),
        ("secret.yaml", "not a layout"),
        ("secret.csv", "not a layout"),
    ],
)
def test_bases_that_cannot_be_used(fleet, name, said):
    Path("link.frcs").symlink_to("../larkspur.frcs")
    for secret in ("secret.yaml", "secret.csv"):
        Path(secret).write_text("password: [hunter2,\n")
    Path("a.yaml").write_text(VARIANT.replace("base.yaml", name))
    ran = fleet("validate", "a.yaml")
    assert (ran.status, ran.out.count("error R"), "hunter2" in ran.out) == (1, 1, False)
    assert said in ran.out


def test_columns_do_not_make_a_layout_of_any_table(fleet):
    Path("logins.csv").write_text("user,password\nroot,hunter2\n")
    Path("a.yaml").write_text("extends: logins.csv\ncolumns: {user: name, password: word}\n")
    out = fleet("validate", "a.yaml").out
    assert ("not a layout" in out, "hunter2" in out) == (True, False)


def test_two_folders_are_compared_as_fleets(fleet):
    shutil.copytree(".", "../before")
    Path("base.yaml").write_text(BASE.replace("0.002", "0.004"))
    ran = fleet("diff", "../before", ".", "--format", "markdown")
    assert (ran.status, "a.yaml" in ran.out, "base.yaml" in ran.out) == (1, True, True)


def test_two_bases_and_an_idle_removal_lose_nothing(fleet):
    Path("more.yaml").write_text(yaml_text("- {name: Speed, part: {word: 20}}"))
    Path("a.yaml").write_text("extends: [base.yaml, more.yaml]\nremove: [Sped]\n")
    layout = frcs.load("a.yaml")
    assert [layout[name].samples[0].components[0].word for name in ("Speed", "Speed_2")] == [2, 20]
    assert [path for path, *_ in found(fleet, "a.yaml")] == ["a.yaml", "more.yaml"]


def test_a_copy_becomes_the_smallest_variant(fleet):
    copy = frcs.load("base.yaml")
    copy["Load"].signed = False
    frcs.dump(copy, "copy.frcs")
    assert fleet("convert", "copy.frcs", "--base", "base.yaml", "-o", "b.yaml").status == 0
    lines = Path("b.yaml").read_text().split()
    assert " ".join(lines) == "extends: base.yaml parameters: - name: Load part: {sign: no}"
    assert frcs.load("b.yaml") == copy


def test_git_shows_which_variants_a_change_alters(fleet):
    Path("b.yaml").write_text("extends: base.yaml\naircraft: Third\n")
    Path(".gitattributes").write_text("*.yaml diff=frcs\n")
    driver = f'f() {{ "{FRCS[0]}" -m frcs diff --path "$1" "$2" "$5"; test $? -le 1; }}; f'
    git = ["git", "-c", f"diff.frcs.command={driver}"]
    subprocess.run([*git, "init", "-q"], check=True)
    subprocess.run([*git, "add", "."], check=True)
    Path("base.yaml").write_text(BASE.replace("0.25", "0.5"))
    Path("b.yaml").write_text("extends: base.yaml\naircraft: Fourth\n")
    out = subprocess.run([*git, "diff"], check=True, capture_output=True, text=True).stdout
    assert re.search(r"base.yaml, b.yaml:\n.*\n +rescaled", out)  # a.yaml replaces that parameter
    assert "Fourth" in out


def test_the_cache_follows_bases_and_settings(fleet):
    first = fleet("validate", ".")
    assert fleet("validate", ".") == fleet("validate", ".", "--no-cache", "--jobs", 2) == first
    Path("base.yaml").write_text(BASE.replace("word: 3", "word: 99"))
    assert "S402" in fleet("validate", "a.yaml").out
    Path("frcs.toml").write_text('ignore = ["S402"]')
    assert "S402" not in (last := fleet("validate", "a.yaml")).out
    stored = [file for file in Path(os.environ["XDG_CACHE_HOME"]).rglob("*") if file.is_file()]
    assert stored
    for file in stored:
        file.write_bytes(file.read_bytes()[:-9])
    assert fleet("validate", "a.yaml") == last
