"""The members of an AGS export to a layout."""

import re
from collections import Counter, defaultdict

from frcs.diagnostics import Place, Source
from frcs.formats import codes
from frcs.formats.ags.parameters import ParameterReader
from frcs.formats.ags.placement import Frame, WordMap
from frcs.formats.ags.rows import FRA, PAR, Row, rows
from frcs.formats.importing import Broken, Importer
from frcs.formats.text import doubts
from frcs.model import Component, Layout, Record
from frcs.model.layout import UNKNOWN, sync_parameters
from frcs.wording import counted, listed, quoted

_NOT_RECORDED = {"COMPUTED ON GROUND": "computed on ground", "CONSTANT": "constant"}
_LONG_PERIODS = ("32", "64", "128", "256")
"""AGS does not give the length of a superframe. It is 16 frames, unless a period needs more."""


def read_members(members: dict[str, Source]) -> Layout:
    importer, fra, par = Importer("ags"), members[".fra"], members[".par"]
    importer.reading.diagnostics += doubts(fra) + doubts(par)
    by_kind: dict[str, list[Row]] = defaultdict(list)
    located: dict[tuple[str, str], list[Row]] = defaultdict(list)
    for row in rows(fra, FRA, importer):
        by_kind[row.kind].append(row)
        if row.kind in ("2", "4"):
            located[row["name"], row.kind].append(row)
    with importer.frame(fra.line_place(1)):
        layout, frame = _frame(by_kind, importer, fra.line_place(1))
        rated = (row for row in by_kind["2"] if re.fullmatch("[0-9]{1,8}", row["rate"]))
        importer.foresee((int(row["rate"]), row.place()) for row in rated)
    if ".ver" in members:
        about = dict(re.findall(r"^([^=\n]+)=(.*\S)", members[".ver"].text, re.MULTILINE))
        layout.header.aircraft = about.get("A/C Type", UNKNOWN)
        layout.header.file_version = about.get("Exported Version", "")
        layout.header.comments = about.get("Frame Description", "")
    definitions = _definitions(par, importer)
    recorded = set()
    for (name, _), own in located.items():
        with importer.parameter(name, own[0].place()):
            if name not in definitions:
                raise Broken(
                    own[0].place("name"), "the .par file does not define it.", codes.bad_key
                )
            if definitions[name][0]["type"].upper() not in _NOT_RECORDED:
                recorded.add(name)
                ParameterReader(definitions[name], WordMap(own, frame, importer)).read()
    left = Counter(
        _NOT_RECORDED.get(own[0]["type"].upper(), "with no place in the frame")
        for name, own in definitions.items()
        if name not in recorded
    )
    if left:
        kinds = listed(f"{count:,} {kind}" for kind, count in left.most_common())
        message = f"{counted(left.total(), 'parameter')} left out as not recorded: {kinds}."
        importer.report(codes.not_carried_over, par.line_place(1), message)
    importer.make_distinct({parameter.name for parameter in layout.parameters})
    return importer.finish(layout, {(): by_kind["1"][0].place()})


def _definitions(par: Source, importer: Importer) -> dict[str, list[Row]]:
    definitions: dict[str, list[Row]] = {}
    current: list[Row] = []
    for row in rows(par, PAR, importer):
        if row.kind == "1":
            current = []
            if definitions.setdefault(row["name"], current) is not current:
                importer.assume(
                    row.place("name"),
                    f"{quoted(row['name'])} is defined again; the first definition is used.",
                )
        elif not current:
            importer.report(
                codes.not_understood,
                row.place(),
                "this row belongs to no parameter, and is passed over.",
            )
            continue
        current.append(row)
    return definitions


def _frame(by_kind: dict[str, list[Row]], importer: Importer, top: Place) -> tuple[Layout, Frame]:
    if len(by_kind["1"]) != 1:
        message = "expected one row of type 1, which describes the frame, but found"
        raise Broken(top, f"{message} {len(by_kind['1'])}.", codes.bad_key)
    row = by_kind["1"][0]
    words, names = row.integer("words"), [f"sync {n}" for n in "1234"]
    for name in names:
        if not re.fullmatch("[0-9A-Fa-f]{1,3}", row[name]) or row.integer("sync bits", 12) != 12:
            raise Broken(
                row.place(name),
                f"expected a sync word of 12 bits in hexadecimal, but found {quoted(row[name])}.",
            )
    layout = Layout(
        records=[Record(words_per_subframe=words)],
        parameters=sync_parameters([int(row[name], 16) for name in names]),
    )
    frames = max([16, *(int(r["period"]) for r in by_kind["4"] if r["period"] in _LONG_PERIODS)])
    if row.integer("word", 0):
        high = row.integer("bit out")
        bits = (high - row.integer("bits") + 1, high)
        counter = Component(subframe=row.integer("subframe"), word=row.integer("word"), bits=bits)
        importer.add_counter(layout, counter, frames, row.place("word"))
    if row.integer("second counter", 0):
        importer.report(
            codes.not_understood,
            row.place("second counter"),
            "the second frame counter is passed over.",
        )
    superframe_words = {own.integer("number"): own for own in by_kind["3"]}
    for own in superframe_words.values():
        if own.integer("bit out", 12) != own.integer("bits", 12):
            importer.assume(
                own.place(),
                "this superframe word does not start at bit 1; "
                "the bits of its parameters are taken as those of the recorded word.",
            )
    return layout, Frame(words, frames, row.integer("first", 0), superframe_words)
