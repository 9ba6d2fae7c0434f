import json
import re
import subprocess
import sys
from dataclasses import asdict
from datetime import date
from pathlib import Path

import pytest

import frcs
from frcs.regulation import tables
from tests.support import EXAMPLES, ROOT, marked

MANUAL = (ROOT / "docs/regulation.md").read_text("utf-8")
OWN_TABLE = re.search(r"(?s)```toml\n(.*?)```", MANUAL)[1]
HOSTILE = "<img src=x> | *a* @b \x1b[2J"


def variant(text):
    Path("a.yaml").write_text(f"extends: larkspur.frcs\n{text}\n")
    return "a.yaml"


def test_json_is_what_python_gives(run):
    ran = run("comply", "larkspur.frcs", "--format", "json")
    rows = json.loads(ran.out)
    assert (ran.status, rows) == (0, [asdict(row) for row in frcs.comply("larkspur.frcs")])
    assert [row["item"] for row in rows] == [str(n) for n in range(1, 92)]
    wanted = {"item": "5", "status": "met", "parameters": ["Normal Acceleration"], "reasons": []}
    wanted |= {"proposed": False, "interval": 0.125, "required_interval": 0.125}
    assert wanted.items() <= rows[4].items()


def test_a_later_date_asks_for_more(run, larkspur):
    ran = run("comply", "larkspur.frcs", "--built", "2005-06-01")
    assert (ran.status, ran.out.startswith("91 items: ")) == (1, True)
    assert re.search(
        r"16  short +Lateral control surface\n.*every 0.25 s.*\n.*every 0.5 s", ran.out
    )
    assert frcs.comply(larkspur, built=date(2005, 6, 1)) == frcs.comply(
        larkspur, built="2005-06-01"
    )
    with pytest.raises(frcs.UsageError, match="such as 2005-06-01"):
        frcs.comply(larkspur, built="01/06/2005")


@pytest.mark.parametrize("format", ["text", "markdown", "html"])
def test_names_stay_text_and_nothing_is_said_to_comply(run, larkspur, format):
    larkspur["VRTG"].name = HOSTILE
    frcs.dump(larkspur, "a.yaml")
    out = run(*(["doc"] if format == "html" else ["comply", "--format", format]), "a.yaml").out
    assert "22 met, 0 short" in out
    assert re.findall(r".{20} compl(?:ies|iant)", " ".join(out.split())) == [
        "how that an aircraft complies"
    ]
    assert format == "html" or "\x1b" not in out
    assert format == "text" or "<img" not in out
    assert format != "markdown" or "\\| \\*a\\* @&#8203;b" in out


@pytest.mark.parametrize(
    ("code", "severity", "text"),
    [
        ("L502", "error", "parameters: [{name: Pitch Angle, »part: {word: 5, subframe: 1}}]"),
        ("L503", "error", "parameters: [{name: Day, item: »92}]"),
        ("L503", "error", "regulation: {not_installed: »[60]}"),
        ("L503", "warning", "regulation: {not_installed: »[26]}"),
        ("L504", "error", "regulation: {name: »far121}"),
        ("L504", "error", "regulation: {name: »../table.toml}"),
        ("L505", "info", "parameters: [{name: Pitch Angle, unit: »units}]"),
    ],
)
def test_a_rule_finds_its_fault_alone(run, code, severity, text):
    (found,) = frcs.validate(variant(marked(text)[0]))
    assert (found.code, found.severity, found.path, found.line) == (code, severity, "a.yaml", 2)
    assert run("validate", "a.yaml").status == (severity == "error")


def test_a_parameter_that_is_removed_leaves_its_item_missing(run):
    found = frcs.validate(variant("remove: [Roll Angle, N1 Right]"))
    assert {(d.code, d.message) for d in found} == {
        ("L501", "item 7 (Roll attitude): no parameter serves it."),
        ("L502", "item 9 (Thrust or power): nothing is recorded for engine 2."),
    }
    assert frcs.validate(variant("remove: [Roll Angle]\nregulation: ~")) == []


def test_a_syntax_error_sets_off_no_missing_item(run):
    text = Path("larkspur.frcs").read_text()
    Path("a.frcs").write_text(text.replace('"ROLL","105",FALSE', '"ROLL","105",FALS'))
    assert [d.code for d in frcs.validate("a.frcs")] == ["R001"]


@pytest.mark.parametrize(
    ("new", "message"), [('"June 1991"', 'built is "June 1991"'), ('""', "is not given")]
)
def test_a_date_that_is_unclear_or_absent_gets_a_warning(run, new, message):
    Path("a.frcs").write_text(Path("larkspur.frcs").read_text().replace('"1991-06-01"', new))
    (found,) = (d for d in frcs.validate("a.frcs") if d.code == "L504")
    assert (found.severity, message in found.message) == ("warning", True)


@pytest.mark.parametrize("format", ["yaml", "json", "xml", "csv", "xlsx"])
@pytest.mark.filterwarnings("ignore::frcs.LossWarning")
def test_the_result_is_the_same_in_every_format(larkspur, tmp_path, format):
    frcs.dump(larkspur, path := tmp_path / f"a.{format}")
    again = frcs.load(path)
    assert again.regulation == larkspur.regulation
    assert [(r.status, r.parameters) for r in frcs.comply(again)] == [
        (r.status, r.parameters) for r in frcs.comply(larkspur)
    ]


def test_checking_needs_no_numpy():
    code = (
        f"import frcs, sys; path = {str(EXAMPLES / 'larkspur.frcs')!r}; "
        "frcs.validate(path); frcs.comply(path, propose=True); sys.exit('numpy' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code], cwd=ROOT).returncode == 0


def test_a_table_of_ones_own_beside_its_base_and_past_the_cache(run, larkspur):
    Path("fleet").mkdir()
    table = Path("fleet/ours.toml")
    table.write_text(OWN_TABLE)
    guesses = frcs.comply(larkspur.replace(regulation=None), table, propose=True)
    assert [row.parameters for row in guesses] == [[], ["N1 Left", "N1 Right"]]
    for p in larkspur.parameters:
        p.item = {"PITCH": "A1", "N1L": "A2", "N1R": "A2"}.get(p.mnemonic, [])
    larkspur.regulation = {"name": "ours.toml", "built": "2021-01-01"}
    frcs.dump(larkspur, "fleet/base.frcs")
    Path("a.yaml").write_text("extends: fleet/base.frcs\n")
    assert [(r.status, r.required_interval) for r in frcs.comply("a.yaml")] == [
        ("met", 0.25),
        ("met", 1),
    ]
    assert run("validate", "a.yaml", "fleet/base.frcs").status == 0
    table.write_text(OWN_TABLE.replace("0.25", "0.125"))
    assert [run("validate", path).status for path in ("a.yaml", "fleet/base.frcs")] == [1, 1]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (
            "resolution =",
            "resolutoin =",
            'items.A1.resolutoin: this is not a key here. Did you mean "resolution"?',
        ),
        ('title = "Fan speed"', "", "items.A2.title: this key is missing"),
        ("interval = 0.25", "interval = 0", "cases.1.interval: input should be greater than 0"),
        (
            "interval = 0.25",
            'interval = "fast"',
            "cases.1.interval: input should be a valid number",
        ),
        ('"deg"', '"furlongs"', 'items.A1.unit: "furlongs" is not a unit'),
        ('unit = "deg"', "", "items.A1: min, max, review_below and resolution need a unit"),
        ("min = -60", "min = 70", "items.A1: min must be below max"),
        ("A1 to A2", "A1 to A3", 'paragraphs.1: there is no item "A3"'),
        ("A1 to A2", "A2 to A1", "runs backwards"),
        ('["Twin"]', '["Quad"]', 'cases.1.types: "Quad" is not under types'),
        ("'LK-?200'", "'('", "types.Twin.pattern: this is no regular expression"),
        ("= 2020-01-01", '= "2020"', "cases.1.built_from: input should be a valid date"),
        ("[[cases]]", "[[cases]", "not valid TOML: .*line 10"),
        ("items", "things", "no table of required parameters"),
    ],
)
def test_a_bad_table(run, old, new, message):
    Path("ours.toml").write_text(OWN_TABLE.replace(old, new))
    ran = run("comply", "larkspur.frcs", "--regulation", "ours.toml")
    assert (ran.status, ran.out) == (2, "")
    assert re.match(f"error: ours.toml: .*{message}", ran.err), ran.err


def test_every_key_of_a_table_is_in_the_manual():
    kinds = (tables.Table, tables.Item, tables.Case, tables.Part, tables.Guess, tables.AircraftType)
    keys = {key for kind in kinds for key in kind.model_fields}
    assert [key for key in keys if not re.search(rf"`{key}\b", MANUAL)] == []


def test_what_a_variants_date_brings_is_reported_in_the_variant(run):
    found = frcs.validate(variant("regulation: {built: 2005-06-01}"))
    assert {(d.path, d.line) for d in found} == {("a.yaml", 2)}
    (aileron,) = (d for d in found if d.parameter == "Aileron Position")
    assert aileron.related.place.source.path == "larkspur.frcs"


def test_a_sum_that_is_split_for_frcs_still_serves_its_item(run):
    Path("a.yaml").write_text(
        "words_per_second: 64\nparameters:\n  - {name: Alt, item: 2, unit: ft, part: "
        "[{word: 2, gain: 1.3}, {word: 3, gain: 1000, sign: yes}]}\n"
    )
    run("convert", "a.yaml", "--split", "-o", "a.frcs")
    altitude = frcs.comply("a.frcs")[1]
    assert (len(altitude.parameters), altitude.status) == (2, "met")
