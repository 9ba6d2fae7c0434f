"""Several bases as one layout.

Each base adds what its own files change, leaving aside those that an earlier base has brought
already. So a file that is reached twice counts once. Two changes clash if they give one key
different values, and neither of their files extends the other.
"""

from collections import defaultdict
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from pathlib import Path

from frcs.diagnostics import Diagnostic, Place, Related
from frcs.formats import codes
from frcs.formats.yaml import keys, values
from frcs.formats.yaml.ambiguities import plain
from frcs.formats.yaml.bases import Base, with_fields, with_superframes
from frcs.formats.yaml.changes import (
    TOP,
    ChangedKeys,
    changed_keys,
    differing,
    flat_items,
    header_field,
    nested_items,
    regulation_key,
    top_items,
)
from frcs.formats.yaml.emitter import Items
from frcs.formats.yaml.fields import Fields, Report
from frcs.formats.yaml.items import changes_entry
from frcs.formats.yaml.meanings import CONVERSION, LOCATION, mentioned
from frcs.formats.yaml.nodes import Malformed, Mapping
from frcs.formats.yaml.overrides import as_node, overridden
from frcs.formats.yaml.parameters import name_of, with_part
from frcs.formats.yaml.parts import PartReader
from frcs.model import Header, Layout, Parameter, Record, Regulation
from frcs.model.layout import COUNTER_NAME
from frcs.model.origin import ItemPath, Layered, Origin, Reading, Unread
from frcs.names import numbered
from frcs.semantics.timing import counter_name
from frcs.wording import listed, quoted

_GROUPS = (
    ({*keys.PART, "part"}, {"part"}),
    ({*LOCATION}, {"join", "samples"}),
    ({*CONVERSION}, {*CONVERSION}),
)
"""Keys that count as one where two bases differ in kind, and the keys that show the kind."""


def merged(bases: list[tuple[Base, Place]], variant: Fields) -> Layout:
    """A new layout, which shares its parameters. Each base comes with the place that names it."""
    layouts = [base.layout for base, _ in bases]
    names = [name for layout in layouts for name in layout.header.parameter_field_names]
    whole, reading = layouts[0].replace(parameters=list(layouts[0].parameters)), Reading()
    for layout in layouts:
        reading.absorb(layout.reading)
    if len(bases) > 1:
        merge = _Merge(bases[0][0], list(dict.fromkeys(names)), variant)
        for base, place in bases[1:]:
            merge.add(base, place)
        whole = merge.whole.replace(parameters=[p for p in merge.parameters if p])
        _once_each(reading, list(merge.files.values()))
        reading.lacks_rate, reading.first_cycle = (
            whole.reading.lacks_rate,
            whole.reading.first_cycle,
        )
    whole.reading = reading
    return whole


def _once_each(reading: Reading, files: list[Base]) -> None:
    """A fault that one file has put right is gone, although another base still has it."""

    def faults(reading: Reading) -> dict[object, Diagnostic | Unread]:
        found: dict[object, Diagnostic | Unread] = {each: each for each in reading.unread}
        return found | {(d.path, d.line, d.column, d.message): d for d in reading.diagnostics}

    left = faults(reading)
    for file in files:
        if left and file.inherited:
            for key in faults(file.inherited.reading).keys() - faults(file.layout.reading):
                left.pop(key, None)
    reading.diagnostics = [each for each in left.values() if isinstance(each, Diagnostic)]
    reading.unread = [each for each in left.values() if isinstance(each, Unread)]
    reading.yaml = list({source.path: source for source in reading.yaml}.values())


class _Merge:
    def __init__(self, first: Base, field_names: list[str], variant: Fields) -> None:
        self.variant, self.report = variant, variant.report
        header = first.layout.header.replace(parameter_field_names=field_names)
        self.whole = first.layout.replace(header=header, parameters=[])
        self.whole.reading = replace(first.layout.reading)
        self.places: dict[ItemPath, Place] = {}
        """Of what the top level takes from later bases."""
        self.whole.origin = Layered(self.places, first.layout.origin or Origin())
        self.parameters: list[Parameter | None] = []
        """None for one that has been removed."""
        self.index: dict[str, int] = {}
        self.identifiers: list[object] = []
        self.files: dict[Path, Base] = {}
        self.changed_by: dict[str | None, list[Base]] = defaultdict(list)
        self._append(with_fields(first.layout, field_names))
        self._note(list(first.files.values()))

    def add(self, base: Base, place: Place) -> None:
        new_files = [file for path, file in base.files.items() if path not in self.files]
        theirs: ChangedKeys = defaultdict(set)
        for file in new_files:
            for name, changed in changed_keys(file).items():
                theirs[name] |= changed
        ours: ChangedKeys = defaultdict(set)
        for name in {*theirs, *(p.name for p in base.layout.parameters)}:
            for file in self.changed_by[name]:
                ours[name] |= set() if file.path in base.files else changed_keys(file)[name]
        if len(new_files) == len(base.files):
            self._add_unrelated(base.layout, place, theirs[TOP] - ours[TOP])
        else:
            self._add_top(base.layout, place, ours[TOP], theirs[TOP])
        self._add_parameters(base.layout, place, ours, theirs)
        self._note(new_files)

    def _note(self, files: list[Base]) -> None:
        for file in files:
            self.files[file.path] = file
            for name in changed_keys(file):
                self.changed_by[name].append(file)

    def _append(self, parameters: list[Parameter]) -> None:
        for p in parameters:
            self.index.setdefault(p.name, len(self.parameters))
            self.parameters.append(p)
            self.identifiers += [(p.samples, p.range)] if p.record_identifier else []

    @cached_property
    def given(self) -> ChangedKeys:
        """The keys that the variant gives itself, which settles a clash over them."""
        found: ChangedKeys = {TOP: set(self.variant.nodes)}
        with suppress(Malformed):
            if node := self.variant.nodes.get("regulation"):
                own = plain(node, keys.REGULATION)
                names = own if isinstance(own, dict) else ["name"] if own else keys.REGULATION
                found[TOP] |= set(map(regulation_key, names))
        for name in values.items(self.variant.nodes["remove"]) if "remove" in self.variant else ():
            found[values.text_of(name)] = {"name"}
        for node in self.variant.each("parameters", values.items):
            with suppress(Malformed):  # reading it reports that
                if (own := name_of(node)) is not None:
                    entry = plain(with_part(node, always=True), keys.PARAMETER)
                    part = entry["part"] if isinstance(entry.get("part"), dict) else {}
                    afresh = {*keys.PARAMETER, *keys.PART} if "replace" in entry else set()
                    found[own] = {*entry, *mentioned(part), *afresh}
        return found

    def _add_unrelated(self, other: Layout, place: Place, taken: set[str]) -> None:
        """With no file in common, the first base to state a thing has the last word on it."""
        whole, lacks_rate = self.whole, self.whole.reading.lacks_rate
        if not lacks_rate and not other.reading.lacks_rate and whole.subframes != other.subframes:
            related = Related(other.place("records", 0, "words_per_subframe"), "its frame")
            message = "this base has another frame than the first, whose frame is taken."
            self.report.add(codes.base_clash.at(place, message, related=related))
        if whole.reading.first_cycle != other.reading.first_cycle:
            others = self.parameters if "bias" in taken else other.parameters
            if any(p and counter_name(p) == COUNTER_NAME for p in others):
                message = "the bases differ in the bias of the frame counter, and so in frame 1."
                hint = "Each keeps its cycles. Give the bias in this variant instead."
                self.report.add(codes.base_clash.at(place, message, hint, parameter=COUNTER_NAME))
        self._take(other, taken - Record.model_fields.keys())
        if lacks_rate:
            whole.records, whole.reading.lacks_rate = other.records, other.reading.lacks_rate

    def _add_top(self, other: Layout, place: Place, ours: set[str], theirs: set[str]) -> None:
        for key in sorted(differing(top_items(self.whole), top_items(other)) & ours & theirs):
            names = _keys_for(key)
            if self.given[TOP].isdisjoint(names):
                message = f"this base and an earlier one both change {key}. The earlier counts."
                hint = f"Give {names[0]} in this variant."
                self.report.add(codes.base_clash.at(place, message, hint))
        self._take(other, theirs - ours)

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

    def _add_parameters(
        self, other: Layout, place: Place, ours: ChangedKeys, theirs: ChangedKeys
    ) -> None:
        parameters = with_fields(other, self.whole.header.parameter_field_names)
        names, added = {p.name for p in parameters}, []
        renamed: dict[str, str] = {}
        for p in parameters:
            mine, changed = ours[p.name], theirs[p.name]
            twin = self.parameters[self.index[p.name]] if p.name in self.index else None
            if twin is None and "name" in mine - changed:  # an earlier base removes it
                added += [self._stays(p, place)] if changed else []
            elif twin and (both := self._both(twin, p, mine, changed)):
                self.parameters[self.index[p.name]] = both
            elif not (p.record_identifier and (p.samples, p.range) in self.identifiers):
                if twin:
                    renamed[p.name] = next(numbered(p.name, self.index, names, renamed.values()))
                    self._report_twins(twin, p, renamed[p.name], mine, changed)
                added.append(p.replace(name=renamed[p.name]) if twin else p)
        for name in [name for name in theirs if name in self.index and name not in names]:
            if not ours[name]:
                self.parameters[self.index.pop(name)] = None
            elif "name" not in ours[name] and (twin := self.parameters[self.index[name]]):
                self._stays(twin, place)
        self._append([_following(p, renamed) for p in added] if renamed else added)

    def _stays(self, p: Parameter, place: Place) -> Parameter:
        if p.name not in self.given:
            message = "one base removes it and another changes it. It stays, as changed."
            hint = "In this variant, remove it, or give it an entry."
            related = Related(p.place("name"), "changed here")
            self.report.add(
                codes.base_clash.at(place, message, hint, parameter=p.name, related=related)
            )
        return p

    def _both(
        self, first: Parameter, other: Parameter, ours: set[str], theirs: set[str]
    ) -> Parameter | None:
        """One parameter with the changes of both bases. None if they are two, or clash."""
        if "name" in ours | theirs:
            return first if first.name == COUNTER_NAME and first == other else None
        if first is other or first == other:
            return first
        if f"{first.name}_2" in self.given:  # the variant wants them apart
            return None
        if not theirs:
            return first if ours or first.place() == other.place() else None
        if not ours:
            return other
        if self._clashing(first, other, ours, theirs):
            return None
        old, new = flat_items(first, self.whole), flat_items(other, self.whole)
        taken = _widened(theirs, old, new) - _widened(ours, old, new)
        both = nested_items(old | {key: new.get(key) for key in taken})
        entry = as_node(changes_entry(nested_items(old), both), other.place("name"))
        assert isinstance(entry, Mapping)
        quiet = Report(entry.place.source)  # each base has been judged in its own file
        quiet.in_variant = True
        found = overridden(first, entry, PartReader(quiet, self.whole))
        return found if isinstance(found, Parameter) else None

    def _clashing(
        self, first: Parameter, other: Parameter, ours: set[str], theirs: set[str]
    ) -> list[str]:
        """The keys that both bases change, to other values, and that the variant does not give."""
        old, new = flat_items(first, self.whole), flat_items(other, self.whole)
        both = _widened(ours, old, new) & _widened(theirs, old, new) & differing(old, new)
        given = self.given.get(first.name, set()) - ({"part"} if "part" not in old | new else set())
        return sorted(both - _widened(given, old, new))

    def _report_twins(
        self, first: Parameter, other: Parameter, name: str, ours: set[str], theirs: set[str]
    ) -> None:
        if "name" not in ours | theirs and (clash := self._clashing(first, other, ours, theirs)):
            cause = f"two bases change the {listed(clash)} of {quoted(first.name)}"
            hint = (
                f"In the variant, give {quoted(first.name)} its {listed(clash)}, or remove {name}."
            )
        else:
            cause = f"two bases define {quoted(first.name)}"
            hint = "Remove one of them in the variant, or rename it in its base."
        found = codes.base_clash.at(
            other.place("name"),
            f"{cause}. This one is read as {quoted(name)}.",
            hint,
            parameter=name,
            related=Related(first.place("name"), "the other"),
            also_about=first.name,
        )
        self.report.add(found)


def _keys_for(key: str) -> list[str]:
    """The keys of a variant that give a thing at the top level, the usual one first."""
    if key in Record.model_fields:
        return [*(keys.LENGTHS if key in keys.LENGTHS else [key]), "records"]
    if key in map(regulation_key, Regulation.model_fields):
        return [key]
    return [key if key in keys.LAYOUT else "frame_counter" if key == "bias" else "header_fields"]


def _widened(changed: set[str], one: Items, other: Items) -> set[str]:
    """Some keys, with the whole of each group of theirs in which two parameters differ in kind."""

    def kind(items: Items, marks: set[str]) -> set[str]:
        return {"gain" if key == "bias" else key for key in marks & items.keys()}

    groups = (own for own, marks in _GROUPS if kind(one, marks) != kind(other, marks))
    return changed.union(*(group for group in groups if group & changed))


def _following(p: Parameter, renamed: dict[str, str]) -> Parameter:
    """A parameter keeps its own base's counter, under that one's new name."""
    return with_superframes(p, lambda s: s.replace(counter=renamed.get(s.counter, s.counter)))
