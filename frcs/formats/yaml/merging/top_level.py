"""The top levels of several bases as one."""

from frcs.diagnostics import Place, Related
from frcs.formats import codes
from frcs.formats.yaml import keys
from frcs.formats.yaml.fields import Report
from frcs.formats.yaml.merging.changes import (
    Sides,
    differing,
    header_field,
    regulation_key,
    top_items,
)
from frcs.model import Header, Layout, Parameter, Record, Regulation
from frcs.model.layout import COUNTER_NAME
from frcs.model.origin import ItemPath, Layered, Origin
from frcs.semantics.timing import counter_name


class MergedTopLevel:
    """Changes `whole`, which starts as the first base. The keys `given` settle a clash."""

    def __init__(self, whole: Layout, given: set[str], report: Report) -> None:
        self.whole, self.given, self.report = whole, given, report
        self.places: dict[ItemPath, Place] = {}
        """Of what is taken from later bases."""
        whole.origin = Layered(self.places, whole.origin or Origin())

    def add(self, other: Layout, place: Place, sides: Sides) -> None:
        different = differing(top_items(self.whole), top_items(other))
        for key in sorted(different & sides.ours & sides.theirs):
            if self.given.isdisjoint(names := _keys_for(key)):
                message = f"this base and an earlier one both change {key}. The earlier counts."
                hint = f"Give {names[0]} in this variant."
                self.report.add(codes.base_clash.at(place, message, hint))
        self._take(other, sides.theirs - sides.ours)

    def add_unrelated(
        self, other: Layout, place: Place, sides: Sides, earlier: list[Parameter]
    ) -> None:
        """With no file in common, the first base to state a thing has the last word on it."""
        taken = sides.theirs - sides.ours
        whole, lacks_rate = self.whole, self.whole.reading.lacks_rate
        if not lacks_rate and not other.reading.lacks_rate and whole.subframes != other.subframes:
            related = Related(other.place("records", 0, "words_per_subframe"), "its frame")
            message = "this base has another frame than the first, whose frame is taken."
            self.report.add(codes.base_clash.at(place, message, related=related))
        if whole.reading.first_cycle != other.reading.first_cycle:
            others = earlier if "bias" in taken else other.parameters
            if any(counter_name(p) == COUNTER_NAME for p in others):
                message = "the bases differ in the bias of the frame counter, and so in frame 1."
                hint = "Each keeps its cycles. Move the bias from the base to this variant."
                self.report.add(codes.base_clash.at(place, message, hint, parameter=COUNTER_NAME))
        self._take(other, taken - Record.model_fields.keys())
        if lacks_rate:
            whole.records, whole.reading.lacks_rate = other.records, other.reading.lacks_rate

    def _take(self, other: Layout, taken: set[str]) -> None:
        """Take some keys of the top level from another layout."""
        whole = self.whole
        ours, theirs = dict(whole.header.user_fields), dict(other.header.user_fields)
        sides = {name: theirs if header_field(name) in taken else ours for name in theirs | ours}
        header = taken & Header.model_fields.keys()
        whole.header = whole.header.replace(
            user_fields=[(name, side[name]) for name, side in sides.items() if name in side],
            **{name: getattr(other.header, name) for name in header},
        )
        paths: list[ItemPath] = [("header", name) for name in header]
        if names := taken & Record.model_fields.keys():
            whole.records = [
                whole.record(n).replace(**{name: getattr(other.record(n), name) for name in names})
                for n in range(1, max(len(whole.records), len(other.records)) + 1)
            ]
            paths += [("records", i, name) for i in range(len(whole.records)) for name in names]
        for key, name in (("word_size", "packing"), ("frame_counter", "frame_counter")):
            if key in taken:
                setattr(whole, name, getattr(other, name))
                paths.append((name,))
        if "words_per_subframe" in taken:
            whole.reading.lacks_rate = other.reading.lacks_rate
        if "bias" in taken:
            whole.reading.first_cycle = other.reading.first_cycle
        paths += self._take_regulation(other, taken)
        self.places |= {path: other.place(*path) for path in paths}

    def _take_regulation(self, other: Layout, taken: set[str]) -> list[ItemPath]:
        ours, theirs = self.whole.regulation, other.regulation
        names = [name for name in Regulation.model_fields if regulation_key(name) in taken]
        if ours and theirs:
            self.whole.regulation = ours.replace(**{name: getattr(theirs, name) for name in names})
        elif "regulation" in taken:
            self.whole.regulation = theirs
        return [("regulation", name) for name in names] + [("regulation",)] * (not ours)


def _keys_for(key: str) -> list[str]:
    """The keys of a variant that give a thing at the top level, the usual one first."""
    if key in Record.model_fields:
        return [*(keys.LENGTHS if key in keys.LENGTHS else [key]), "records"]
    if key in map(regulation_key, Regulation.model_fields):
        return [key]
    return [key if key in keys.LAYOUT else "frame_counter" if key == "bias" else "header_fields"]
