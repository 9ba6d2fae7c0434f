"""`regulation` and `item` in each format."""

from datetime import date

import pytest
from lxml import etree

import frcs
from frcs.formats.autofix import canonical
from frcs.model import Layout, Parameter, Regulation, Sample
from tests.support import HEADER, frcs_text, parameter

STATED = """\
aircraft: Trainer
serial_number: '1'
words_per_second: 64
regulation:
  name: 14cfr121
  built: 2005-06-01
  type: B737
  engines: 2
  fly_by_wire: no
  not_installed: [59, 80]

parameters:
  - name: Pitch
    item: 6
    part: {word: 2}

  - name: Flap
    item: [20, 85]
    part: {word: 3}

  - name: Spare
    part: {word: 4}
"""
REGULATION = Regulation(
    built=date(2005, 6, 1), type="B737", engines=2, fly_by_wire=False, not_installed=["59", "80"]
)


def items(layout):
    return {p.name: p.item for p in layout.parameters if p.item}


@pytest.mark.parametrize("format", ["frcs", "yaml", "json", "fred"])
def test_they_survive(format):
    again = frcs.loads(frcs.dumps(frcs.loads(STATED), format))
    assert again.regulation == REGULATION
    assert items(again) == {"Pitch": ["6"], "Flap": ["20", "85"]}
    assert again == frcs.loads(STATED)
    assert frcs.dumps(again, "yaml") == STATED


def test_fred_with_them_follows_the_schema(corpus):
    schema = etree.XMLSchema(etree.parse(corpus / "fred/647a-1.xsd"))
    schema.assertValid(etree.fromstring(frcs.dumps(frcs.loads(STATED), "fred").encode()))


def test_frcs_holds_them_after_the_users_own_fields_and_knows_their_places():
    layout = frcs.loads(STATED)
    layout.header.user_fields, layout.header.parameter_field_names = [("Owner", "Us")], ["Wire"]
    layout["Flap"].user_fields = layout["Spare"].user_fields = ["red"]
    text = frcs.dumps(layout)
    assert '["Owner" "Us"] ["frcs:regulation" "14cfr121"] ["frcs:built" "2005-06-01"]' in text
    assert all(s in text for s in (',"Wire" "frcs:item",', ',"" "6",', ',"red" "20, 85",'))
    again = frcs.loads(text)
    assert (again, frcs.dumps(again), canonical(again)) == (layout, text, text)

    def shown(place):
        return text.split("\n")[place.line - 1][place.column - 1 : place.end_column - 1]

    assert shown(again.place("regulation", "engines")) == '"2"'
    assert shown(again["Flap"].place("item")) == '"20, 85"'


@pytest.mark.parametrize(
    "fields",
    [
        '["Regulation" "14cfr121"] ["built" "2005-06-01"],"item"',
        '["frcs:regulation" "14cfr121"] ["frcs:built" "last May"],"Item"',
        '["frcs:engines" "2"] ["frcs:engines" "4"],"Regulation item"',
    ],
)
def test_other_user_defined_fields_stay_whole(fields):
    header = HEADER.replace("TRUE,,,", f"TRUE,{fields},")
    text = frcs_text(parameter(names='"P","","",FALSE,"5","",""'), header=header)
    layout = frcs.loads(text)
    assert (layout.regulation, items(layout), layout["P"].user_fields) == (None, {}, ["5"])
    assert frcs.dumps(layout) == text


def test_json_without_them_has_no_new_key():
    text = frcs.dumps(Layout.arinc717(64), "json")
    assert '"regulation"' not in text
    assert '"item"' not in text


@pytest.mark.parametrize("given", [5, "5", [5], ["5", 5], " 5, "])
def test_an_item_is_a_number_or_a_list(given):
    assert Parameter(name="P", samples=Sample.at(2), item=given).item == ["5"]


@pytest.mark.parametrize(
    ("format", "old", "new", "message"),
    [
        ("yaml", "2005-06-01", "06/01/2005", "expected a date such as 2005-06-01"),
        ("yaml", "2005-06-01", "2005-02-30", "expected a date such as 2005-06-01"),
        ("yaml", "engines: 2", "engines: 0", "engines must be at least 1"),
        ("yaml", "engines: 2", "motors: 2", '"motors" is not a key of a regulation'),
        ("yaml", "item: 6", "item: {a: 6}", "expected the number of an item"),
        ("json", '"2005-06-01"', '"soon"', "built must be"),
        ("fred", '"2005-06-01"', '"soon"', 'built is "soon"'),
        ("fred", "engines=", "motors=", '"motors" is not an attribute'),
    ],
)
def test_a_bad_value_is_an_error_on_its_line(format, old, new, message):
    text = frcs.dumps(frcs.loads(STATED), format).replace(old, new)
    with pytest.raises(frcs.LayoutError, match=message) as raised:
        frcs.loads(text)
    assert new in text.split("\n")[raised.value.diagnostics[0].line - 1]


def test_a_sheets_own_columns_of_such_names_stay_whole():
    layout = frcs.loads(
        "Aircraft,a\nWords per second,64\n\n"
        "Name,Word,Subframe,MSB,LSB,Item,Regulation item,More (YAML)\nP,2,all,12,1,5,6,\n"
    )
    assert layout.header.parameter_field_names == ["Item", "Regulation item"]
    assert (layout["P"].user_fields, layout["P"].item) == (["5", "6"], [])
