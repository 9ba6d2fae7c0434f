"""The rule for overriding against a separate merge, and proposals read back as variants."""

from contextlib import chdir
from pathlib import Path

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import frcs
from frcs.formats.yaml.variant import proposal
from frcs.model import Conversion, Parameter
from tests import strategies
from tests.formats.variant_files import (
    codes,
    copy_cases,
    flow,
    spellings,
    variant,
    whole,
    written,
)


@pytest.fixture(autouse=True)
def cases(run):
    copy_cases()


# A second, small statement of the rule, for parts whose components share their subframe.

SAYS = {"bits": {"lsb", "msb"}, "poly": {"gain", "bias"}}
KINDS = {"bcd": "bcd", "table": "table", "described": "described"}
KINDS |= dict.fromkeys(("gain", "bias", "poly"), "line")


def said(keys):
    return set(keys).union(*(SAYS.get(key, ()) for key in keys))


def given_values(items):
    return {key: value for key, value in items.items() if value is not None}


def merge(base, given):
    """The part that results, and whether a key of the base is left open."""
    if isinstance(given, list):
        pairs = zip(base if isinstance(base, list) else [base], given, strict=False)
        return list(map(given_values, given)), any(old.keys() - said(new) for old, new in pairs)
    rest = {key: value for key, value in base.items() if key not in said(given)}
    old, new, left = (
        {KINDS.get(k) for k in own} - {None} for own in (base, given_values(given), rest)
    )
    is_open = bool(new - old and left)
    if "join" in given:
        is_open |= bool(rest.keys() & {"lsb", "msb"})
        rest = {key: value for key, value in rest.items() if key not in ("word", "lsb", "msb")}
    return rest | given_values(given), is_open


BASE_VALUES = {"subframe": 2, "lsb": 3, "msb": 10, "frame": 3, "sign": "yes", "time": 0.5}
BASE_VALUES |= {"bcd": 44, "table": [[0, 0], [99, 5]], "gain": 2, "bias": 7, "described": "x"}
NEW_VALUES = {
    "subframe": 3,
    "bits": "2-9",
    "lsb": 4,
    "msb": 11,
    "frame": 5,
    "sign": "no",
    "time": 0,
}
NEW_VALUES |= {"bcd": 34, "table": [[0, 1], [9, 2]], "poly": [4, 6], "gain": 3, "bias": 8}
NEW_VALUES |= {"described": "y"}


def base_part(word):
    optional = {key: st.just(value) for key, value in BASE_VALUES.items()}
    return st.fixed_dictionaries({"word": st.just(word)}, optional=optional)


@st.composite
def override(draw, **location):
    names = draw(st.sets(st.sampled_from(list(NEW_VALUES)), max_size=4))
    items = {k: draw(st.sampled_from([v, None])) for k, v in NEW_VALUES.items() if k in names}
    values = given_values(items)
    assume(not any(key in values and values.keys() & others for key, others in SAYS.items()))
    assume("join" not in location or not values.keys() & {"bits", "lsb", "msb"})
    return location | items


one_over_one = st.tuples(
    base_part(2), override() | override(word=5) | override(join=[{"word": 5}, {"word": 6}])
)
list_over_any = st.tuples(
    base_part(2) | st.tuples(base_part(2), base_part(3)).map(list),
    st.tuples(override(word=5), override(word=6)).map(list) | override(word=5).map(lambda p: [p]),
)


def in_running_order(part):
    if isinstance(part, list):
        return list(map(in_running_order, part))
    return {key: part[key] for key in ("word", "join", *NEW_VALUES) if key in part}


@given(one_over_one | list_over_any, st.sampled_from(["yaml", "json"]))
def test_the_rule_against_a_separate_merge(tmp_path_factory, pair, suffix):
    base, new = map(in_running_order, pair)
    expected, is_open = merge(base, new)
    with chdir(tmp_path_factory.getbasetemp()):
        frcs.dump(whole(f"{{name: P, part: {flow(base)}}}"), name := f"base.{suffix}")
        layout = variant(f"{{name: P, part: {flow(new)}}}", extends=name)
        assert layout == whole(f"{{name: P, part: {flow(in_running_order(expected))}}}")
        assert codes(layout) == ["R030"] * is_open
        for finding in layout.reading.diagnostics:
            text, fix = Path("v.yaml").read_text(), finding.fixes[0]
            fixed = written("v.yaml", text[: fix.start] + fix.text + text[fix.stop :])
            assert (fixed, codes(fixed)) == (layout, [])
            for spelling in spellings(finding):
                assert codes(variant(f"{{name: P, {spelling}}}", extends=name)) == []


@given(
    strategies.parameter,
    strategies.parameter,
    st.sets(st.sampled_from(list(Parameter.model_fields))),
)
def test_a_proposal_gives_its_parameter_and_leaves_nothing_open(
    tmp_path_factory, old, other, fields
):
    old = old.replace(name="P")
    new = old.replace(**{field: getattr(other, field) for field in fields - {"name"}})
    with chdir(tmp_path_factory.getbasetemp()):
        frcs.dump(frcs.Layout.arinc717(64, [old]), "base.json")
        layout = variant(proposal(frcs.load("base.json"), [new]), extends="base.json")
    assert (layout.parameters[-1], "R030" in codes(layout)) == (new, False)


@pytest.mark.parametrize("suffix", ["yaml", "json", "csv"])
def test_proposals_over_any_format(suffix):
    frcs.dump(frcs.load("base.yaml"), name := f"other.{suffix}")
    base = frcs.load(name)
    joined = base["Weight"].replace(name="Trims", signed=True)
    changed = [
        base["OAT"].replace(signed=True, conversions=[Conversion.linear(0.25, -3)]),
        base["Flap"].replace(conversions=[Conversion.linear(0.01)]),
        base["Oil"].with_parts(base["Distance"].parts),
        base["Distance"].with_parts([base["Oil"]]),
        joined,
    ]
    layout = variant(proposal(base, changed, ["Weight"]), extends=name)
    assert ([layout[p.name] for p in changed], "Weight" in layout) == (changed, False)
    assert codes(layout) == codes(base)
