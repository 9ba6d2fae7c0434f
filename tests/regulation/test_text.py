"""Every figure of the table, held to the regulation's own text."""

import csv
import re
from datetime import date, datetime, timedelta
from typing import NamedTuple

import pytest

from frcs.regulation.requirements import Aircraft, requirements
from frcs.regulation.tables import built_in
from frcs.semantics.units import unit_of

TABLE = built_in("14cfr121")
DAY = timedelta(days=1)


class Row(NamedTuple):
    item: str
    by_wire: bool
    footnotes: set[int]
    name: str
    range: str
    accuracy: str
    interval: str
    resolution: str
    remarks: str


@pytest.fixture
def rows(corpus):
    with open(corpus / "regulation/appendix-m.csv", encoding="utf-8") as file:
        _, *lines = csv.reader(file)
    found = []
    for name, *cells in lines:
        item, letter = re.match(r"(\d+)([ab]?)", name).groups()
        marks = set(map(int, re.search(r"( \d+)*$", name)[0].split()))
        row = Row(item, letter == "b", marks, name, *cells)
        if item in ("89", "91"):
            row = row._replace(interval=row.accuracy, accuracy="")
        found.append(row._replace(interval="1") if item == "81" else row)
    return found


@pytest.fixture
def section(corpus):
    return (corpus / "regulation/121.344.txt").read_text("utf-8")


@pytest.fixture
def footnotes(corpus):
    text = (corpus / "regulation/appendix-m-footnotes.txt").read_text("utf-8")
    _, *pieces = re.split(r"(?m)^(\d+) ", text)
    return dict(zip(map(int, pieces[::2]), pieces[1::2], strict=True))


def numbers(text):
    plain = re.sub(r"(?<=\d),(?=\d)", "", text).replace("−", "-")
    return [float(number) for number in re.findall(r"-?\d*\.?\d+", plain)]


def dates(text):
    return [datetime.strptime(d, "%B %d, %Y").date() for d in re.findall(r"\w+ \d+, \d{4}", text)]


def wanted(built, *types, by_wire=False):
    return requirements(TABLE, Aircraft(built, list(types), 2, by_wire))


def limits(row, built=date(2001, 1, 1)):
    return wanted(built, by_wire=row.by_wire)[row.item].limits


def test_the_items_and_their_citations(rows, section):
    listed = dict(re.findall(r"(?m)^\((\d+)\) (.*)", section.partition("\n(b) ")[0]))
    assert list(TABLE.items) == list(listed) == list(dict.fromkeys(row.item for row in rows))
    for number, item in TABLE.items.items():
        text = listed[number]
        assert item.cite.rstrip("a") == f"121.344(a)({number}); row {number}"
        assert item.when_installed == ("source is installed" in text), number
        others = {"except when": item.replaced_by, "or": item.or_item}
        assert re.findall(r"(except when|or) parameters of paragraph \(a\)\((\d+)", text) == [
            (how, other) for how, other in others.items() if other
        ]


def test_intervals(rows):
    for row in rows:
        text = row.interval.replace("121.344", "").replace("each second", "1")
        figures = numbers(text.replace("(1 per 64", "(64").replace("(0.25 recommended)", ""))
        found = [limits(row, day).interval for day in (date(2002, 8, 19), date(2002, 8, 20))]
        assert found == [figures[0], figures[-1]], row.name


def test_resolutions(rows):
    for row in rows:
        own, figures = limits(row), numbers(row.resolution)
        if row.item == "38":
            assert [part.resolution for part in TABLE.items["38"].parts] == figures
        elif "% of full range" in row.resolution:
            assert (own.resolution, own.resolution_percent) == (None, *figures), row.name
        elif row.item == "26":
            assert [own.resolution, *reversed(own.resolution_above)] == figures
        else:
            assert (own.resolution, own.resolution_percent) == ([None, *figures][-1], None), (
                row.name
            )
        assert own.or_as_installed == ("or as installed" in row.resolution)


def test_units(rows):
    marks = {"°C": "degC", "°": "deg", "ft/min": "ft/min", "ft": "ft", "′": "ft", "kt": "kt"}
    marks |= {"knot": "kt", "NM": "NM", "psi": "psi", "sec": "s", "4g": "g", ".01": "Mach"}
    for row in (row for row in rows if limits(row).resolution):
        text = row.resolution + "°" * (row.item == "7")
        unit = next(unit for mark, unit in marks.items() if mark in text)
        assert unit_of(limits(row).unit) == unit_of(unit), row.name


def test_ranges(rows):
    for row in rows:
        own, figures = limits(row), numbers(row.range.replace("0-", "0 to "))
        ends = [own.min, own.max]
        if row.item == "1":
            assert (ends, own.counts) == ([0, figures[0] * 3600], figures[-1] + 1)
        elif row.item in ("2", "3"):
            assert ends == [figures[0], None]
        elif row.item == "88":
            assert [(-p.min, p.max) for p in TABLE.items["88"].parts] == [(f, f) for f in figures]
        elif row.item in ("27", "28"):  # "or available sensor range as installed"
            assert ends == [None, None]
            assert numbers(TABLE.items[row.item].remark) == figures
        else:
            given = [-figures[0], figures[0]] if row.range.startswith("±") else figures
            assert ends == (given or [None, None]), row.name
            assert own.full_range == row.range.lower().startswith("full range"), row.name


def test_discretes(rows):
    for row in (row for row in rows if row.item not in ("4", "43")):
        is_named = "discrete" in row.range.lower()
        alone = is_named and not re.search("(?i)range|analog", row.range)
        assert limits(row).discrete == ("only" if alone else "allowed" if is_named else "no"), row


def test_accuracies(rows):
    for row in rows:
        text = row.accuracy.partition("(see")[0].replace("+ /3−3%", "3")
        assert set(numbers(TABLE.items[row.item].accuracy)) == set(numbers(text)), row.name


def test_engines_sides_and_sampling_in_turn(rows):
    for row in rows:
        text, own = f"{row.name} {row.interval}".lower(), limits(row)
        engines = re.search("each engine|per engine|each lever", text)
        sides = "1 and 2" in text
        parts = [part.named for part in TABLE.items[row.item].parts]
        assert (parts == ["left", "right"]) == ("left and right" in text)
        assert TABLE.items[row.item].each == ("engine" if engines else "side" if sides else None)
        allowed = re.search(
            "alternately|may (each )?be (sampled|recorded) at|least one", row.remarks
        )
        assert (own.in_turn != "no") == bool(allowed), row.name
        slowest = re.search(r"once per (2 )?second|at (4) (or 1 )?second", row.remarks)
        if allowed:
            assert own.source_interval == (slowest and int(slowest[1] or slowest[2] or 1)), row.name
    assert wanted(date(2002, 8, 20))["32"].limits.source_interval == 1


def test_which_items_are_required_from_which_day(section):
    def required(built, *types):
        return {
            int(n) for n, own in wanted(built, *types).items() if "not req" not in own.exemption
        }

    paragraphs = dict(
        re.findall(
            r"(?ms)^\(([b-n])\) (.*?)(?=^\([b-n]\) (?:[A-Z][a-z]+ [a-z]))",
            section + "\n(b) The end",
        )
    )
    count = 22
    assert "(a)(1) through (a)(22)" in paragraphs["c"]
    for letter in "def":
        last_day = dates(paragraphs[letter])[0]
        assert required(last_day) == set(range(1, count + 1))
        count = int(re.search(r"\(a\)\(1\) through (?:\(a\))?\((\d+)\)", paragraphs[letter])[1])
        assert required(last_day + DAY) == set(range(1, count + 1))
    last_day = dates(paragraphs["n"])[0]
    first, last = map(int, re.findall(r"\(a\)\((\d+)\)", paragraphs["n"]))
    assert required(last_day, "B737") == required(last_day)
    assert required(last_day + DAY, "B737") - required(last_day + DAY) == {*range(first, last + 1)}
    first_day = dates(paragraphs["l"])[0]
    old = [wanted(day, "a type of paragraph (l)")["2"] for day in (first_day - DAY, first_day)]
    assert [bool(own.exemption) for own in old] == [True, False]


def test_the_types_that_are_left_out(section):
    names = re.search(r"\(2\) (British Aerospace.*)\.", section)[1].replace("Inc. ", "")
    pattern = re.compile(TABLE.types["a type of paragraph (l)"].pattern, re.IGNORECASE)
    names = names.replace(" (except Mark 50)", "").replace("Industries, ", "").split(", ")
    assert len(names) == 19
    assert [name for name in names if not pattern.search(name)] == []
    assert not any(map(pattern.search, ["Fokker F-27 Mark 50", "F-28 Mark 0100", "DHC-8"]))


def test_each_footnote_is_on_its_rows(rows, footnotes):
    for number in footnotes:
        cited = {n for case in TABLE.cases if case.cite == f"footnote {number}" for n in case.items}
        assert cited == {row.item for row in rows if number in row.footnotes}


TYPES = {"A330/A340": ["A330", "A340"], "IAE": ["A320 with IAE engines"], "A318/": ["A320"]}
TYPES |= {"A300": ["A300 B2/B4"], "B-717": ["B717"], "F900C": ["F900C/F900EX"]}


def test_the_figures_of_the_footnotes_for_types(footnotes):
    for number in range(1, 18):
        said, held = {}, {}
        for sentence in re.split(r"(?=For )", footnotes[number])[1:]:
            types = next(own for mark, own in TYPES.items() if mark in sentence)
            text = re.sub(r">[\d.]+°|[\d.]+ degrees to [\d.]+|value of [\d.]+", "", sentence)
            said.setdefault(str(types), []).extend(numbers(text.partition("airplanes,")[2]))
        for case in (case for case in TABLE.cases if case.cite == f"footnote {number}"):
            figures = (case.interval, case.resolution, case.resolution_percent)
            held.setdefault(str(case.types), []).extend(filter(None, figures))
        assert {k: sorted(v) for k, v in held.items()} == {k: sorted(v) for k, v in said.items()}


def test_the_footnotes_with_dates(footnotes):
    cases = {case.cite: case for case in TABLE.cases}
    fast, forces = cases["footnote 18"], cases["footnote 19"]
    assert ([fast.built_from], fast.types) == (dates(footnotes[18]), [])
    assert ([forces.built_from, forces.built_until], forces.types) == (
        dates(footnotes[19]),
        ["B737"],
    )
    for number, case in ((18, fast), (19, forces)):
        assert f"interval is {case.interval}" in footnotes[number]
        assert case.in_turn == "no"
    assert wanted(fast.built_from, "A330")["17"].limits.interval == 0.125
