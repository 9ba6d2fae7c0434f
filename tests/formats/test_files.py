"""Files as they arrive, in every format: saved oddly, damaged, or past the limits."""

import codecs
import warnings

import pytest
from hypothesis import given
from hypothesis import strategies as st

import frcs
from frcs import formats
from frcs.lint import display
from tests import strategies
from tests.formats.prm_samples import PRM
from tests.support import EXAMPLES, findings, frcs_text, parameter, steps, yaml_text


def sample(format):
    if format == "prm":
        return PRM
    layout = frcs.load(EXAMPLES / "larkspur.frcs")
    layout.parameters[5:] = [layout[name] for name in ("PITCH", "ALT", "RALT", "RUDD", "NAV", "GW")]
    layout["PITCH"].unit = "°"
    with warnings.catch_warnings(action="ignore"):
        return frcs.dumps(layout, format)


TEXTS = {format: sample(format) for format in ("frcs", "yaml", "json", "fred", "prm")}
SAVED = {
    "utf-8 mark": lambda t: codecs.BOM_UTF8 + t.encode(),
    "utf-16": lambda t: t.encode("utf-16"),
    "utf-16 unmarked": lambda t: t.encode("utf-16-be"),
    "windows-1252": lambda t: t.encode("cp1252"),
    "crlf": lambda t: t.replace("\n", "\r\n").encode(),
    "cr": lambda t: t.replace("\n", "\r").encode(),
    "ctrl-z": lambda t: t.encode() + b"\x1a",
    "trailing spaces": lambda t: t.replace("\n", "  \n").encode(),
    "blank lines": lambda t: t.replace("\n", "\n\n").encode(),
    "no last line end": lambda t: t.rstrip().encode(),
}


@pytest.mark.parametrize("format", TEXTS)
@pytest.mark.parametrize("how", SAVED)
def test_any_way_of_saving_gives_the_same_model(tmp_path, format, how):
    (path := tmp_path / "LAYOUT.TXT").write_bytes(SAVED[how](TEXTS[format]))
    assert frcs.load(path) == frcs.loads(TEXTS[format])


@pytest.mark.parametrize("format", ["frcs", "yaml", "json"])
def test_another_code_page_is_not_misread_in_silence(format):
    def doubts(data):
        return [d.message for d in findings(data) if d.code == "R011"]

    assert doubts(TEXTS[format].encode("cp1252")) == []
    assert '"ãðàä"' in doubts(TEXTS[format].replace("°", "град").encode("cp1251"))[0]


def test_a_non_breaking_space_after_a_yaml_key():
    (found,) = findings("aircraft:\u00a0A\nserial_number: B\nparameters: []\n", "yaml")
    assert (found.line, found.column, "non-breaking" in found.message) == (1, 10, True)


@pytest.mark.parametrize("format", ["frcs", "yaml", "json", "fred", "prm"])
def test_a_title_is_named_as_the_cause(format):
    assert "title" in findings(f"Data frame report\n\n{TEXTS[format]}", format)[0].message


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "empty"),
        (b" \r\n", "empty"),
        (b"Dear all,\n", "not a layout"),
        ((EXAMPLES / "larkspur.dat").read_bytes(), "recording"),
        (b"PK\x03\x04zip", "archive"),
    ],
    ids=range(5),
)
def test_what_is_no_layout_gets_one_sentence(content, message):
    (found,) = findings(content)
    assert found.code == "R002"
    assert message in found.message


def test_a_folder_is_no_layout(tmp_path):
    with pytest.raises(frcs.UsageError, match="is a folder"):
        frcs.load(tmp_path)


LAUGHS = "a: &a [1, 1]\n" + "".join(
    f"{b}: &{b} [{', '.join(['*' + a] * 9)}]\n"
    for a, b in zip("abcdefghij", "bcdefghijk", strict=True)
)


@pytest.mark.parametrize(
    ("text", "format"),
    [
        (LAUGHS, "yaml"),
        ("[" * 500 + "]" * 500, "yaml"),
        ('{"header": ' + "[" * 100_000, "json"),
        ("<FREDFile>" + "<a>" * 100 + "</a>" * 100 + "</FREDFile>", "fred"),
        (yaml_text("- {name: P, part: {word: '1:60000', subframe: '1:60000'}}"), "yaml"),
        (yaml_text("- {name: P, part: {word: " + "9" * 5000 + "}}"), "yaml"),
        (yaml_text("subframes_per_frame: 999999999"), "yaml"),
        (frcs_text(records=["12,999999999,0,0,1"]), "frcs"),
        (frcs_text(parameter(at="1,2,1 999999999\nWORD_OFFSET")), "frcs"),
        (frcs_text(parameter(conversion=steps("POLYNOMIAL:0 1E999"))), "frcs"),
        (frcs_text(parameter(conversion=steps("POLYNOMIAL:0 1E-999"))), "frcs"),
        (frcs_text(parameter(at="9" * 5000 + ",2,1 12\nWORD_OFFSET")), "frcs"),
        (b" " * (64 * 2**20 + 1), None),
    ],
    ids=range(13),
)
def test_limits(text, format):
    assert [(d.code, "limit" in d.message) for d in findings(text, format)] == [("R003", True)]


DEBRIS = [
    *'",\n[](){}:-&*<>/ 0',
    "PARAMETER:\n",
    "RECORD:\n",
    "NONE",
    "1E999",
    "99999999999",
    "\x00",
    "“",
    "MIN",
    "0.5",
    "-1",
]


@pytest.mark.parametrize("format", TEXTS)
@given(data=st.data())
def test_damaged_text_gives_diagnostics_and_never_another_exception(format, data):
    text = data.draw(strategies.damaged(TEXTS[format], DEBRIS))
    found = findings(text, format)
    assert all(d.line >= 1 and d.column >= 1 and display.full(d) for d in found)
    try:
        layout = frcs.loads(text, format)
    except frcs.LayoutError as error:
        assert str(error)
        assert "error" in {d.severity for d in found}
    else:
        for target in ("frcs", "yaml", "json"):
            written, losses = formats.write(layout, target)
            again = frcs.loads(written, target)
            assert again == layout or losses or "error" in {d.severity for d in found}


def test_json_faults_are_at_their_place():
    text = (
        TEXTS["json"]
        .replace('"unit": "ft"', '"unit": 5', 1)
        .replace('"signed": true', '"sined": true', 1)
    )
    lines = text.split("\n")
    assert [
        (d.code, lines[d.line - 1].strip()) for d in findings(text) if d.severity == "error"
    ] == [("R004", '"sined": true,'), ("R005", '"unit": 5,')]
    assert "version 1" in findings(TEXTS["json"].replace('"version": 1', '"version": 2'))[0].message
    assert "repeated" in findings(TEXTS["json"].replace('"fdr":', '"fdr": "", "fdr":'))[0].message


def test_a_failed_dump_leaves_the_old_file(tmp_path):
    (path := tmp_path / "a.frcs").write_text("old")
    with pytest.raises(frcs.LossError):
        frcs.dump(frcs.loads("- {name: P, part: [{word: 2}, {word: 3}]}"), path)
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]
