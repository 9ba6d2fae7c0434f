"""The documentation is true: its links lead somewhere, and nothing is stale."""

import re
import runpy
import sys
from pathlib import Path

import pytest

import frcs
from docs.generate import GENERATED
from frcs import cli
from frcs.formats.options import KNOWN_ROLES
from frcs.formats.yaml import keys
from frcs.lint.reference import catalogue
from frcs.semantics.quantities import quantities
from tests.support import EXAMPLES, ROOT, findings

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def page(name):
    return (ROOT / name).read_text("utf-8")


def blocks(name, *languages):
    return re.findall(
        rf"^```({'|'.join(languages)})\n(.*?)^```", page(name), re.MULTILINE | re.DOTALL
    )


def test_the_yaml_and_the_settings_that_are_shown(run):
    assert findings(blocks("docs/yaml.md", "yaml")[0][1]) == []
    Path("frcs.toml").write_text(blocks("docs/ci.md", "toml")[0][1])
    assert "error L101" in run("validate", "faulty.frcs").out


@pytest.mark.parametrize("path", GENERATED, ids=lambda path: path.name)
def test_generated_files_are_fresh(path):
    assert path.read_text("utf-8") == GENERATED[path](), "Run make docs."


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.name)
def test_links(path):
    for target, anchor in re.findall(r"\]\(([^)#\s]+)(?:#([^)]+))?\)", path.read_text("utf-8")):
        assert (path.parent / target).exists(), target
        headings = (
            re.findall(r"^#+ (.*)", page(path.parent / target), re.MULTILINE) if anchor else [""]
        )
        assert anchor in [heading.lower().replace(" ", "-") for heading in headings]


def test_everything_public_is_documented():
    def missing(words, name):
        return [word for word in words if not re.search(rf"(?<!\w){word}(?!\w)", page(name))]

    assert not missing([rule.code for rule in catalogue() if rule.clause], "docs/standard.md")
    assert not missing([f"frcs {command}" for command in cli.COMMANDS], "docs/commands.md")
    assert not missing([*frcs.__all__, *frcs.model.__all__], "docs/python.md")
    assert not missing(quantities(), "docs/physics.md")
    assert not missing(KNOWN_ROLES, "docs/spreadsheets.md")
    assert not missing([*keys.LAYOUT, *keys.PARAMETER, *keys.PART], "docs/yaml.md")


def test_the_example_is_clean_and_its_script_makes_its_recording(tmp_path, monkeypatch, larkspur):
    assert (frcs.validate(larkspur), len(larkspur.parameters)) == ([], 4 + 1 + 50)
    monkeypatch.setattr(sys, "argv", ["", str(tmp_path / "a.dat")])
    runpy.run_path(str(EXAMPLES / "make_recording.py"), run_name="__main__")
    assert (tmp_path / "a.dat").read_bytes() == (EXAMPLES / "larkspur.dat").read_bytes()
