import re
from fractions import Fraction
from pathlib import Path

import lark
import pytest
from hypothesis import given

import frcs
from frcs import formats
from frcs.formats.frcs import parser
from frcs.formats.frcs.fields import FIELDS, PUNCTUATION
from frcs.model import Layout, Polynomial, Record, TimeOffset
from tests import strategies
from tests.support import EXAMPLES, HEADER, findings, frcs_text, marked, parameter, steps, sync

SPELLED = frcs_text(
    parameter(
        names='"All","A","1",false,"x" "","today","two\nlines"',
        at="01,2,1 6\n1,3,1 6\n.50\n2,2,1 12\nNOT_SPECIFIED",
        conversion="true,0 9,POLYNOMIAL:1.000000 1.1E3\n\nEUTABLE:0 0. "
        "1e1 -2\n\n\n10 4095,STANDARD:BCD 444\n\n"
        'DESCRIPTION:"by\nhand"\n\n\n,0 9 .5 10 20 1.0\n\n,"kt",[MIN 0.0) "Back" [0.0 MAX] '
        '"Ahead"\n',
        accuracy='-1.50 2,Percent (0 1] 2.0\n\n,"",0.000',
        dits='0324o,11 29,"Binary"',
    ),
    header=HEADER.replace("TRUE,,,", 'TRUE,["a" "b"] ["c" ""],"F" "G",'),
    records=["12,64,,0,1 1/3", "12,64,0,,0.25", "12,64,0,0,1.000000", "12,128,0,0,2/6"],
)


def test_every_item_is_read():
    layout = frcs.loads(SPELLED)
    p = layout["All"]
    assert [r.seconds_per_subframe for r in layout.records] == [
        Fraction(4, 3),
        Fraction(1, 4),
        1,
        Fraction(1, 3),
    ]
    assert (layout.records[0].leading_bits, layout.header.user_fields) == (
        None,
        [("a", "b"), ("c", "")],
    )
    assert [s.time_offset for s in p.samples] == [0.5, TimeOffset.NOT_SPECIFIED]
    assert [(c.word, c.bits) for c in p.samples[0].components] == [(2, (1, 6)), (3, (1, 6))]
    assert [(c.raw_range, [s.kind for s in c.steps]) for c in p.conversions] == [
        ((0, 9), ["polynomial", "table"]),
        ((10, 4095), ["bcd", "description"]),
    ]
    assert p.conversions[0].steps[1].points == [(0, 0), (10, -2)]
    assert [(row.raw_range, row.error) for row in p.conversion_accuracy] == [
        ((0, 9), 0.5),
        ((10, 20), 1),
    ]
    assert [str(row.interval) for row in p.interpretations] == ["[MIN 0)", "[0 MAX]"]
    assert (p.signed, p.range, p.resolution, p.transport_delay, p.comments) == (
        True,
        (-1.5, 2),
        "",
        0,
        "two\nlines",
    )
    assert (p.dits.label, p.dits.bits, p.accuracy.kind) == (0o324, (11, 29), "Percent")


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("text", [SPELLED, frcs_text(syncs=["NONE"]), frcs_text(syncs=["NONE\n"])])
def test_canonical_text_comes_back_byte_for_byte(text, newline):
    text = text.replace("\n", newline)
    assert frcs.dumps(frcs.loads(text)) == text
    assert not [d for d in findings(text) if d.code[0] == "R"]


def test_an_edit_changes_only_its_line():
    layout = frcs.loads(SPELLED)
    layout["All"].conversions[0].steps[0].coefficients[0] = 2.5
    assert frcs.dumps(layout) == SPELLED.replace("POLYNOMIAL:1.000000", "POLYNOMIAL:2.5")
    layout["All"].conversions[0].steps.insert(0, Polynomial(coefficients=[7, 3]))
    assert "POLYNOMIAL:2.5 1.1E3\n\nEUTABLE:0 0. 1e1 -2\n" in frcs.dumps(layout)


def test_only_the_grammars_spellings_are_produced():
    layout = frcs.loads(frcs_text(parameter(conversion=steps("POLYNOMIAL:0 1"))))
    layout.records = [Record(seconds_per_subframe=0.25)]
    layout["P"].samples[0].time_offset = layout["P"].transport_delay = 1e-7
    layout["P"].conversions[0].steps[0].coefficients = [1e22, 1e-22]
    text = frcs.dumps(layout)
    assert all(
        piece in text for piece in (",1/4\n", "\n0.0000001\n", ",0.0000001\n", ":1E22 1E-22\n")
    )


@given(strategies.any_frcs_layout)
def test_any_model_survives_writing_and_reading(layout):
    text = frcs.dumps(layout)
    again = frcs.loads(text, "frcs")
    assert again == layout
    assert frcs.dumps(again) == text
    assert {d.code for d in frcs.validate(again) if d.code[0] == "R"} <= {"R009"}


GRAMMAR = EXAMPLES.parent / "grammar/frcs.lark"
WELL_FORMED = sorted(set(EXAMPLES.rglob("*.frcs")) - {EXAMPLES / "faulty.frcs"})
LARK_OPTIONS = pytest.mark.parametrize("options", [{}, {"parser": "lalr"}], ids=["earley", "lalr"])


def assert_lark_alone_reads(text, options):
    tree = lark.Lark.open(str(GRAMMAR), **options).parse(text)
    parameters = formats.read_bytes(text.encode(), "x.frcs").parameters
    names = [node.children[0][1:-1] for node in tree.find_data("identification_items")]
    words = [int(node.children[1]) for node in tree.find_data("components")]
    assert sorted(names) == sorted(p.name for p in parameters)
    assert sorted(words) == sorted(
        c.word for p in parameters for sample in p.samples for c in sample.components
    )


@LARK_OPTIONS
@pytest.mark.parametrize("path", WELL_FORMED, ids=lambda path: path.name)
def test_lark_alone_reads_the_examples(path, options):
    assert_lark_alone_reads(path.read_text("utf-8"), options)


@LARK_OPTIONS
def test_lark_alone_reads_appendix_b(corpus, options):
    assert_lark_alone_reads((corpus / "frcs/appendix-b.frcs").read_text("utf-8"), options)


@LARK_OPTIONS
def test_lark_alone_reads_every_item_a_wrapped_line_and_no_parameters(options):
    assert_lark_alone_reads(SPELLED.replace(" [0.0 MAX]", "\n  [0.0 MAX]"), options)
    assert_lark_alone_reads(frcs_text(syncs=["NONE"]), options)
    with pytest.raises(lark.UnexpectedInput):
        assert_lark_alone_reads(SPELLED.replace("1,3,1 6", "1,3,16"), options)


def test_the_manuals_example_of_lark_alone_runs(monkeypatch):
    monkeypatch.chdir(GRAMMAR.parents[1])
    (code,) = re.findall(r"(?s)```python\n(.*?)```", Path("docs/formats.md").read_text("utf-8"))
    exec(code, namespace := {})
    assert len(namespace["names"]) == len(frcs.load(EXAMPLES / "larkspur.frcs").parameters)


def test_every_terminal_has_a_name_in_the_standards_words():
    names = {terminal.name for terminal in parser._lark().terminals}
    assert names == {*FIELDS, *PUNCTUATION, "_SPACE"}


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ({"at": "1,»x,1 12\nWORD_OFFSET"}, "expected the Word Number"),
        ({"at": "1,2,1»\nWORD_OFFSET"}, "high bit of Bits"),
        ({"at": "1,2,1 12\n»WORD_OFSET"}, "Time Offset"),
        ({"names": '"P","","",»MAYBE,,"",""'}, "Record Identifier (TRUE or FALSE)"),
        ({"names": '"P" »"","",FALSE,,"",""'}, "a comma and the Mnemonic Code"),
        ({"names": '"P","","",FALSE,,"",»"never closed'}, "closing quote of the Comments"),
        ({"sensor": '"","",»"open'}, "closing quote is missing"),
        ({"conversion": steps("POLYNOMIAL:1»")}, "Coefficient"),
        ({"conversion": steps("POLYNOMIAL:1 »2.3.4")}, "Coefficient"),
        ({"conversion": steps("EUTABLE:1 2 3»")}, "output of an EU Table pair"),
        ({"conversion": steps("STANDARD:»Synchro")}, "Predefined Equation"),
        ({"conversion": steps("POLYNOMIAL:0 0»,5")}, "decimal comma"),
        ({"accuracy": "0 1»,5,,,"}, ""),
        ({"conversion": "FALSE,,,»“kt”,"}, "curly quotes"),
        ({"at": "1,2,1»\xa012\nWORD_OFFSET"}, "non-breaking space"),
        ({"dits": '»389o,,""'}, "DITS Label"),
    ],
)
def test_a_syntax_error_names_the_field_and_sets_off_nothing_else(line, message):
    text, place = marked(frcs_text(parameter(**line), parameter("Q", "1,99,1 12\nWORD_OFFSET")))
    error, later = findings(text)
    assert (error.code, (error.line, error.column)) == ("R001", place)
    assert message in error.message
    assert not re.search(
        "_[A-Z]{2,}\\b(?<!_OFFSET)(?<!_SPACED)(?<!_SPECIFIED)(?<!_OFSET)|Token", error.message
    )
    assert (later.code, later.parameter) == ("S402", "Q")


def test_what_could_not_be_read_is_not_reported_as_missing():
    counter, user = parameter("C", "1,x"), parameter("U", "1,3,1 12\nWORD_OFFSET", cycles='"C",1')
    text = frcs_text(counter, user, syncs=[sync(1), sync(2, dits="?"), sync(3), sync(4)])
    assert [d.code for d in findings(text)] == ["R001", "R001"]
    beyond = parameter(at="5,300,1 12\nWORD_OFFSET")
    assert [d.code for d in findings(frcs_text(beyond, header='"1.0",', records=["12,x"]))] == [
        "R001",
        "R001",
    ]


def test_a_damaged_keyword_costs_only_its_own_parameter():
    text = frcs_text(parameter()).replace('PARAMETER:\n"Sync 2"', 'PARAMETR:\n"Sync 2"')
    (error,) = findings(text)
    assert 'Did you mean "PARAMETER:"' in error.hint
    with pytest.raises(frcs.LayoutError, match="PARAMETR"):
        frcs.loads(text)


@pytest.mark.parametrize("name", ["frcs/appendix-b.frcs", "qar-1024/layout.frcs"])
def test_corpus_layouts(corpus, name):
    layout = frcs.load(corpus / name)
    assert frcs.dumps(layout).encode() == (corpus / name).read_bytes()
    assert frcs.loads(frcs.dumps(layout, "yaml")) == layout
    assert {d.severity for d in frcs.validate(layout)} == {"warning"}


def test_an_empty_layout_is_written_as_none():
    assert frcs.dumps(Layout()).endswith("\nNONE")
