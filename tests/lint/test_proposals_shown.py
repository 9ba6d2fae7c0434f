"""A finding's proposal, in each form that shows findings."""

import json
from pathlib import Path
from urllib.parse import unquote
from xml.etree import ElementTree

import pytest

import frcs
from frcs.lint import engine
from frcs.lint.rules.base import CHECKS, Finding, item
from tests.support import yaml_text

PROPOSAL = "parameters:\n  - name: P\n    part: {gain: 0.5}  # 100%\n"
TEXTS = {
    "full": lambda out: out,
    "github": unquote,
    "junit": lambda out: ElementTree.fromstring(out).findtext(".//system-out"),
    "sarif": lambda out: json.loads(out)["runs"][0]["results"][0]["message"]["text"].format(),
}


@pytest.fixture
def proposing(run, monkeypatch):
    """A rule proposes something for a parameter of a base."""

    def rule(context):
        yield Finding(item(context.layout["P"]), "it is wrong.", "", proposal=PROPOSAL)

    check = next(check for check in CHECKS if check.rule.code == "L207")
    monkeypatch.setattr(engine, "CHECKS", [check._replace(run=rule)])
    Path("base.yaml").write_text(yaml_text("- {name: P, unit: kt, part: {word: 2}}"))
    Path("no #7.yaml").write_text("extends: base.yaml\nserial_number: Mine\n")
    return lambda format: run("validate", "no #7.yaml", "--format", format).out


@pytest.mark.parametrize("format", TEXTS)
def test_what_is_shown_can_be_pasted(proposing, format):
    text = TEXTS[format](proposing(format))
    Path("pasted.yaml").write_text(text.split("beside the layout:\n")[1])
    layout = frcs.load("pasted.yaml")
    assert (layout["P"].linear, layout.header.serial_number) == ((0.5, 0), "Mine")


def test_json_has_it_bare_and_from_the_cache_too(proposing):
    assert [json.loads(proposing("json"))[0]["proposal"] for _ in range(2)] == [PROPOSAL] * 2


def test_json_has_null_where_there_is_none(run):
    rows = json.loads(run("validate", "faulty.frcs", "--select", "S402", "--format", "json").out)
    assert {row["proposal"] for row in rows} == {None}
