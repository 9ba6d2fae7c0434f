"""Which files are layouts, when a result may come from the cache, and several recordings."""

import json
from pathlib import Path

import pytest

import frcs
from frcs.cli import common
from frcs.diagnostics import CATALOGUE
from frcs.formats.yaml import keys
from frcs.lint.discovery import is_layout
from tests.formats.ags_samples import FRA, PAR
from tests.repositories import edit, write
from tests.support import aligned, subframes, yaml_text


@pytest.mark.parametrize(
    "text",
    [
        "extends: {template: x.yml}\nparameters:\n- {name: pool, type: string}\n",
        "parameters:\n- name: pool\nextends:  # shared\n\n  template: ci/x.yml@shared\n",
        "trigger: [main]\nextends:\n  template: x.yml\n  parameters:\n    name: a\n",
        "extends: {file: common.yml, service: web}\n",
        "extends: base.yml\nparameters:\n  level: 5\nservices: {}\n",
        "extends: default\nrules: {}\n",
        "extends: ./shared.yaml\nrules: {}\n",
    ],
)
def test_files_of_other_tools_are_no_variants(run, text):
    write("a.yml", text)
    assert not is_layout(Path("a.yml"))


@pytest.mark.parametrize(
    "text",
    [
        *(f"extends: base.yaml\n{key}: x\n" for key in keys.LAYOUT),
        "extends:\n  # the frame\n  - base.yaml\n  - more.frcs\nremove: [A]\n",
        "extends:\n- base.yaml\nparamters:\n- {name: A, unit: kt}\n",
        "extends: base\nparameters:\n- {name: A, unit: kt}\n",
        "extends: base.yaml\nnotes: x\nparameters:\n- {name: A, unit: kt}\n",
    ],
)
def test_a_variant_is_found_even_with_a_slip(run, text):
    write("a.yml", text.replace("extends: x\n", ""))
    assert is_layout(Path("a.yml"))


def codes(run, *arguments):
    return [row["code"] for row in json.loads(run("validate", *arguments, "--format", "json").out)]


@pytest.mark.parametrize("name", ["a.PAR", "A.par"])
def test_the_cache_notices_the_other_half_of_an_ags_layout(run, name):
    write("a.fra", FRA)
    assert codes(run, "a.fra") == ["R002"]
    write(name, PAR)
    assert "R002" not in codes(run, "a.fra")


@pytest.mark.parametrize("suffix", ["yaml", "frcs", "xlsx"])
@pytest.mark.filterwarnings("ignore::frcs.LossWarning")
def test_the_cache_notices_a_change_to_a_table_of_ones_own(run, suffix):
    text = "regulation: {name: own.toml}\nparameters:\n- {name: P, item: 1, part: {word: 2}}"
    write("own.toml", 'title = "Ours"\n[items.1]\ntitle = "Speed"\ninterval = 1\n')
    write("source.yaml", yaml_text(text))
    frcs.dump(frcs.load("source.yaml"), name := f"a.{suffix}")
    assert codes(run, name, "--select", "L5") == []
    edit("own.toml", "interval = 1", "interval = 0.5")
    assert codes(run, name, "--select", "L5") == ["L502"]


@pytest.mark.parametrize("order", [1, -1])
def test_every_recording_counts(run, order):
    write("a.yaml", yaml_text("- {name: P, part: {word: 2}}"))
    Path("fits.dat").write_bytes(aligned(subframes(64)))
    Path("other.dat").write_bytes(aligned(subframes(64, words=128, seed=1)))
    options = [f"--recording={name}" for name in ["fits.dat", "other.dat"][::order]]
    ran = run("validate", "a.yaml", *options, "--format", "concise")
    (line,) = (line for line in ran.out.splitlines() if "D001" in line)
    assert (ran.status, line.endswith("(In other.dat.)")) == (1, True)
    assert "fits.dat: Of 1 parameter" in ran.err


@pytest.mark.parametrize(
    ("second", "kept"), [("gain: 2", "gain: 2"), ("gain: 4", None), (None, None)]
)
def test_a_proposal_needs_every_recording(run, monkeypatch, second, kept):
    class Result:
        statuses = None

        def __init__(self, layout, path, *_):
            proposal = {"a.dat": "gain: 2", "b.dat": second}[path.name]
            found = CATALOGUE["D001"].at(layout.place(), "it is wrong.", proposal=proposal)
            self.findings = [found] if proposal else []

    monkeypatch.setattr(common, "check_against_recording", Result)
    options = ["--recording=a.dat", "--recording=b.dat", "--select=D", "--format=json"]
    assert {
        row["proposal"] for row in json.loads(run("validate", "larkspur.frcs", *options).out)
    } == {kept}
