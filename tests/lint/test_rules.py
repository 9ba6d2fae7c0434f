import re
import textwrap

import pytest

import frcs
from frcs.lint.reference import catalogue
from frcs.lint.rules.base import CHECKS
from tests.support import HEADER, findings, frcs_text, marked, parameter, steps, sync, yaml_text


def one(**lines):
    return frcs_text(parameter(**lines))


def header(old, new):
    return frcs_text(header=HEADER.replace(old, new))


def syncs(*changed):
    blocks = dict(enumerate(map(sync, (1, 2, 3, 4)), 1)) | dict(changed)
    return frcs_text(syncs=blocks.values())


def second(names):
    return frcs_text(parameter(names='"P","M","7",FALSE,,"",""'), parameter(names=names, at=OTHER))


def cycle(cycles, **counter):
    usual = {"at": "1,9,1 4\nWORD_OFFSET", "accuracy": "0 15,,,"}
    return frcs_text(parameter("C", **usual | counter), parameter(cycles=cycles))


def labels(text, signed="FALSE"):
    return f'{signed},,,"",{text}\n'


OTHER = "1,3,1 12\nWORD_OFFSET"
LINE = "POLYNOMIAL:0 1"

# For each rule, FRCS text with » where its finding starts, and an edit that makes it pass.
CASES = [
    ("R006", one(sensor='"","",""»\n'), ('""\n\n000o', '""\n000o')),
    ("R006", one(conversion='FALSE,,1»,"",'), ('1,""', '1\n,""')),
    ("R006", one(conversion=labels('[0 0] "A"\n»[1 1] "B"')), ('"A"\n', '"A" ')),
    ("R007", one(conversion='»False,,,"",'), ("False", "false")),
    ("R008", one(conversion=steps("POLYNOMIAL:0 »1E+1")), ("E+1", "E1")),
    ("R008", one(accuracy=",,,»1E1"), ("1E1", "10")),
    ("R009", one(conversion='FALSE,,,"»°",'), ("°", "deg")),
    ("S101", header('"1.0"', '»"1.1"'), ("1.1", "1.0")),
    ("S102", header('"7"', '»""'), ('"Type","","",""', '"Type","","","9"')),
    ("S103", header("TRUE,,", 'TRUE,["a" ""] [»"a" "x"],'), ('"a" "x"', '"b" "x"')),
    ("S104", header(",,4", ',"a" »"",4'), ('"a" ""', '"a" "b"')),
    ("S201", frcs_text(records=["12,64,0,0,»0"]), (",0,0,0", ",0,0,1")),
    ("S202", frcs_text(records=["12,64,0,0,1", "»12,32,0,0,1"]), ("RECORD:\n12,32,0,0,1\n", "")),
    (
        "S203",
        frcs_text(records=["12,64,0,0,1", "»12,64,0,0,1", "12,64,0,0,1", "12,64,0,0,1.0"]),
        ("1.0\nP", "2\nP"),
    ),
    ("S301", one(names='»" P","","",FALSE,,"",""'), ('" P"', '"P"')),
    ("S302", second('»"P","","",FALSE,,"",""'), ('"P",""', '"Q",""')),
    ("S303", second('"Q",»"M","",FALSE,,"",""'), ('"Q","M"', '"Q",""')),
    ("S304", second('"Q","",»"7",FALSE,,"",""'), ('"Q","","7"', '"Q","",""')),
    ("S305", one(names='"P","","",FALSE,»"x","",""'), ('"x"', "")),
    ("S306", "»" + frcs_text(syncs=["NONE"]), ("NONE", "".join(map(sync, (1, 2, 3, 4))))),
    ("S311", frcs_text(header=HEADER.replace(",4,", ",»5,")), (",5,", ",4,")),
    (
        "S311",
        one(names='"P","","",»TRUE,,"",""', accuracy="1 1,,,"),
        ('"P","","",TRUE', '"P","","",FALSE'),
    ),
    (
        "S312",
        syncs((1, sync(1, at="1,1,1 12\nWORD_OFFSET\n»1,33,1 12\nWORD_OFFSET"))),
        ("1,33,1 12\nWORD_OFFSET\n", ""),
    ),
    ("S313", syncs((2, sync(2, accuracy="»1464 1465,,,"))), ("1465", "1464")),
    ("S313", syncs((2, sync(2, accuracy="»4096 4096,,,"))), ("4096", "1464")),
    ("S314", syncs((2, sync(2, accuracy="»583 583.0,,,"))), ("583 583.0", "1464 1464")),
    ("S401", one(at="»5,2,1 12\nWORD_OFFSET"), ("5,2", "4,2")),
    ("S402", one(at="1,»0,1 12\nWORD_OFFSET"), ("1,0,1", "1,64,1")),
    ("S403", one(at="1,2,»12 3\nWORD_OFFSET"), (",12 3", ",3 12")),
    ("S404", one(at="1,2,1 12\nWORD_OFFSET\n»3,2,2 12\nWORD_OFFSET"), ("2 12", "1 12")),
    ("S405", one(at="1,2,1 12\n»1.00"), ("1.00", "0.99")),
    (
        "S406",
        one(at="1,2,1 12\nEQUAL_SPACED\n1,34,1 12\n»NOT_SPECIFIED"),
        ("NOT_SPECIFIED", "EQUAL_SPACED"),
    ),
    ("S411", cycle('»"D",1'), ('"D"', '"C"')),
    ("S412", cycle('"C",0 »16'), ("0 16", "0 15")),
    ("S501", one(conversion=steps(LINE, raw="»9 1")), ("9 1", "1 9")),
    ("S502", one(conversion=steps(f"{LINE}\n\n\n»9 20,{LINE}", raw="0 9")), ("9 20", "10 20")),
    ("S503", one(conversion=steps("EUTABLE:0 0 »0 5")), ("0 0 0 5", "0 0 1 5")),
    ("S504", one(conversion='FALSE,,»0 4096 1\n\n,"",'), ("4096", "4095")),
    ("S511", one(conversion=labels('[0 5] "A" »[5 9] "B"')), ("[5", "(5")),
    ("S512", one(conversion=labels('»(5 5) "A"')), ("(5 5)", "[5 5]")),
    ("S513", one(conversion='»TRUE,,,"kt",'), ('"kt",', '"kt",[MIN MAX] "Ahead"\n')),
    (
        "S514",
        one(at="1,2,1 1\nWORD_OFFSET", conversion=labels('»[0 0] "A"')),
        ('"A"', '"A" [1 1] "B"'),
    ),
    ("S515", one(conversion='FALSE,ALL,POLYNOMIAL:0 2\n\n\n,,»"",'), ('\n,,"",', '\n,,"None",')),
    ("S601", one(accuracy="»9 1,,,"), ("9 1", "1 9")),
    ("S602", one(accuracy="»-1 9,,,"), ("-1", "0")),
    ("S603", one(accuracy=',,»"1 kt",'), (" kt", "")),
    ("S604", one(accuracy=",RMS [0 9] »-1\n\n,,"), ("-1", "1")),
    ("S701", one(dits='»2000o,,""'), ("2000o", "1777o")),
    ("S702", one(dits='000o,»11 33,""'), ("33", "32")),
    (
        "L101",
        frcs_text(parameter(), parameter("Q", "»1,2,12 12\n1,3,1 2\nWORD_OFFSET")),
        ("1,2,12 12", "2,2,12 12"),
    ),
    (
        "L102",
        frcs_text(parameter(), parameter(names='»"Q","","",FALSE,,"",""', at="1,02,1 12\n0")),
        ("1,02", "1,03"),
    ),
    ("L103", one(at="»2,1,3 4\nWORD_OFFSET"), ("2,1,3", "2,2,3")),
    ("L104", one(at="1,2,1 12\n0\n»1,2,1 12\n0.5"), ("1,2,1 12\n0.5", "1,34,1 12\n0.5")),
    ("L105", one(at="1,2,1 12\nWORD_OFFSET\n»2,2,1 12\nWORD_OFFSET"), ("2,2,1", "3,2,1")),
    ("L106", one(at="1,2,1 12\n»3,2,1 12\n0", accuracy="0 450,,,"), ("12\n3,2", "12\n0\n3,2")),
    ("L201", one(conversion=steps(f"{LINE}\n\n\n»11 20,{LINE}", raw="0 9")), ("11 20", "10 20")),
    ("L202", one(conversion=steps("EUTABLE:0 0 9 1 »5 2 20 3")), ("9 1", "4 1")),
    ("L203", one(conversion=steps("STANDARD:BCD »44")), ("BCD 44", "BCD 444")),
    (
        "L204",
        one(conversion=steps("STANDARD:TeledyneSynchro", "»POLYNOMIAL:-180 1", unit="deg")),
        ("-180 1", "-180 57.29578"),
    ),
    ("L205", one(conversion=steps("POLYNOMIAL:0 2", labels='»[3 3] "A"\n')), ("[3 3]", "[4 4]")),
    ("L206", one(accuracy="»0 5000,,,"), ("5000", "4096")),
    (
        "L207",
        one(conversion=steps("»POLYNOMIAL:0 0.17578125", unit="deg"), accuracy="0 360,,,"),
        ("0.17578125", "0.0879"),
    ),
    (
        "L208",
        one(conversion=steps("POLYNOMIAL:0 0.3515625"), accuracy=',,»"0.7",'),
        ("0.7", "0.35"),
    ),
    ("L301", syncs((1, sync(1, accuracy="»1107 1107,,,"))), ("1107", "583")),
    (
        "L302",
        syncs((1, sync(1, accuracy="»1464 1464.0,,,")), (2, sync(2, accuracy="583.0 583,,,"))),
        None,
    ),
    ("L303", cycle('"C",»9', at="1,9,1 3\nWORD_OFFSET", accuracy=",,,"), ("1,9,1 3", "1,9,1 4")),
    ("R013", header('"Type"', '»"Unknown"'), None),
    ("S505", one(conversion=steps('»DESCRIPTION:""')), (':""', ':"By hand"')),
    ("L209", one(conversion=steps("»POLYNOMIAL:4 0")), (":4 0", ":0 4")),
    ("L304", frcs_text(parameter("C", cycles='»"C",0')), ('"C",0', "")),
]

ONLY_BEYOND_FRCS = [
    ("L109", "- {name: P, unit: kt, part: {word: 2}}\n- {name: Q, unit: psi, part: »{word: 2}}"),
    ("S407", "- {name: P, part: {samples: »[]}}"),
    ("S408", "- {name: P, part: {join: [»{word: 2, overlap: 1}, {word: 3}]}}"),
    ("L107", "- {name: P, part: »{word: [2, 18]}}"),
    ("L210", "- {name: P, part: {word: 2, sync: »yes}}"),
    ("L108", "- {name: »Time, part: {word: 2}}"),
    ("L402", "- {name: P, unit: »kg, quantity: pitch, part: {word: 2}}"),
    ("L401", "header_fields: »{Assumed: the rate is a guess.}"),
    ("S409", "frame_counter: »{word: 9, subframe: 1, msb: 13}"),
]


@pytest.mark.parametrize(("code", "text", "edit"), CASES, ids=[case[0] for case in CASES])
def test_rule_fails_at_its_place_and_passes_once_mended(code, text, edit):
    text, place = marked(text)
    (found,) = findings(text)
    assert (found.code, (found.line, found.column)) == (code, place)
    assert found.hint
    assert findings(text.replace(*edit) if edit else frcs_text()) == []


@pytest.mark.parametrize(("code", "body"), ONLY_BEYOND_FRCS)
def test_rules_for_what_only_yaml_can_say(code, body):
    text, place = marked(yaml_text(body))
    assert [(d.code, (d.line, d.column)) for d in findings(text)] == [(code, place)]


def test_every_rule_has_a_case():
    own = {check.rule.code for check in CHECKS if check.rule.code[:2] != "L5"}  # tests/regulation
    assert own <= {case[0] for case in CASES + ONLY_BEYOND_FRCS}


@pytest.mark.parametrize("rule", [check.rule for check in CHECKS], ids=lambda rule: rule.code)
def test_the_examples_in_its_docstring(rule):
    _, fails, passes = re.split(r"^(?:Fails|Passes):$", rule.doc, flags=re.MULTILINE)
    found = [
        {d.code for d in findings(yaml_text(textwrap.dedent(each), 256), "yaml")}
        for each in (fails, passes)
    ]
    assert [rule.code in own for own in found] == [True, False]
    assert not any(code.startswith("R") for own in found for code in own - {rule.code})


def test_names_are_unique():
    assert len({rule.name for rule in catalogue()}) == len(catalogue())


def test_severity_follows_what_the_conversion_can_give():
    offset = one(conversion=steps("POLYNOMIAL:-3 0.01"), accuracy="-3 6,,,")
    assert [d.severity for text in (offset, one(accuracy="-3 6,,,")) for d in findings(text)] == [
        "warning",
        "error",
    ]
    assert [d.severity for v in ("1.1", "2.0") for d in findings(header("1.0", v))] == [
        "warning",
        "error",
    ]


def test_superframe_parameters_share_bits_only_within_a_cycle():
    def both(cycles):
        return frcs_text(
            parameter("C", OTHER),
            parameter(cycles='"C",1 2'),
            parameter("Q", "1,2,1 6\n0", cycles=cycles),
        )

    assert [[d.code for d in findings(both(c))] for c in ('"C",3', '"C",2', "")] == [
        [],
        ["L101"],
        ["L101"],
    ]


def test_a_finding_names_the_other_place():
    (found,) = findings(second('"P","","",FALSE,,"",""'))
    assert found.related.place.line == found.line - 10 == 46


def test_appendix_b_earns_its_warnings(corpus):
    found = frcs.validate(corpus / "frcs/appendix-b.frcs")
    assert ("L203", "N2 Actual Engine 2") in {(d.code, d.parameter) for d in found}


def codes(text):
    return [d.code for d in findings(text)]


@pytest.mark.parametrize(("cycle", "expected"), [(5, ["L101"]), (6, [])])
def test_bits_are_shared_under_two_counters_where_their_frames_meet(cycle, expected):
    assert expected == codes(
        frcs_text(
            parameter("C", "1,8,1 4\n0"),
            parameter("D", "1,9,1 2\n0"),
            parameter("X", cycles=f'"C",{cycle}'),
            parameter("Y", cycles='"D",1'),
        )
    )


def test_identifiers_that_differ_only_in_their_conversion():
    shifted = sync(4, 584, conversion=steps("POLYNOMIAL:1 1"))
    assert codes(syncs((4, shifted))) == ["S314"]


def test_the_odd_sample_is_the_one_reported():
    (found,) = findings(one(at="1,2,1 11\n0\n2,2,1 12\n0\n3,2,1 12\n0"))
    assert found.message.endswith("this sample has 11 bits, and another has 12.")


@pytest.mark.parametrize(
    ("part", "unit", "expected"),
    [
        ("steps: [{synchro: fairchild}, {gain: 57.2958}]", "deg", ["L204"]),
        ("synchro: teledyne", "deg/s", ["L204"]),
        ("synchro: teledyne", "Degrees nose up", []),
        ("pieces: [{raw: [2048, 4095], table: [[0, 10], [1000, 20]]}]", "deg", ["L201"]),
    ],
)
def test_steps_that_do_not_fit_their_input(part, unit, expected):
    assert codes(yaml_text(f"- {{name: P, unit: {unit}, part: {{word: 2, {part}}}}}")) == expected


@pytest.mark.parametrize(
    "slip", [('"C",', '"C,'), ('000o,,""\n\nPARAMETER:\n"C"', '000o,,""PARAMETER:\n"C"')]
)
def test_a_damaged_counter_is_not_reported_as_missing_too(slip):
    assert codes(cycle('"C",1').replace(*slip, 1)) == ["R001"]
