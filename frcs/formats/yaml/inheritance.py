"""A variant's parameters: those of its bases, less those removed, and changed by its entries."""

from contextlib import suppress
from itertools import takewhile

from frcs.diagnostics import Diagnostic, Fix, Place, Related
from frcs.formats import codes
from frcs.formats.yaml import keys, patching, values
from frcs.formats.yaml.bases import removed, with_fields, with_superframes
from frcs.formats.yaml.emitter import scalar
from frcs.formats.yaml.fields import Fields
from frcs.formats.yaml.frame_changes import check_frame
from frcs.formats.yaml.from_sheets import overridden_row, with_former_names
from frcs.formats.yaml.near_names import NearNames
from frcs.formats.yaml.nodes import Malformed, Mapping, Node
from frcs.formats.yaml.parameters import name_of, read_parameter
from frcs.formats.yaml.parts import PartReader
from frcs.model import Layout, Parameter, Superframe
from frcs.model.layout import COUNTER_NAME
from frcs.model.origin import Unread
from frcs.wording import quoted, suggestion


class Inheritance:
    """Fills in the parameters of `parts.layout`, whose top level has been read from `fields`."""

    def __init__(self, base: Layout, fields: Fields, parts: PartReader) -> None:
        self.base, self.fields, self.parts = base, fields, parts
        self.layout, self.report = parts.layout, parts.report
        self.removed: set[str] = set()
        self.superseded: set[str] = set()
        """The names that are removed, or given afresh."""

    def read(self, entries: list[Node], counter: list[Parameter]) -> None:
        """`counter` is the parameter that the variant's own `frame_counter` makes, if any."""
        layout, parameters = self.layout, self.layout.parameters
        self.base, entries = with_former_names(self.base, entries, self.fields, self.report)
        parameters += self._inherited(counter)
        layout.reading.inherited = frozenset(p.name for p in parameters)
        self.parts.has_frames = COUNTER_NAME in layout.reading.inherited
        indexes = {p.name: i for i, p in reversed(list(enumerate(parameters)))}
        named = set(map(name_of, entries))
        near = NearNames(p for p in parameters if p.name not in named)
        for node in entries:
            index = indexes.pop(name_of(node) or "", None)
            found = self._entry(node, None if index is None else parameters[index], near)
            if isinstance(found, Unread):
                layout.reading.unread.append(found)
            elif index is None:
                parameters.append(found)
            else:
                parameters[index] = found
        self.report.parameter = None
        self._forget()
        if not layout.reading.unread and layout.reading.header_read and layout.reading.records_read:
            check_frame(self.base, layout, self.fields)

    def _inherited(self, counter: list[Parameter]) -> list[Parameter]:
        parameters = with_fields(self.base, self.layout.header.parameter_field_names)
        if self.base.reading.header_read:
            patterns = self.fields.each("remove", values.items)
            self.removed = removed(self.base, patterns, self.report)
            self.superseded |= self.removed
            parameters = [p for p in parameters if p.name not in self.superseded]
        if (
            self.parts.first_cycle != self.base.reading.first_cycle
            and COUNTER_NAME not in self.base
        ):
            parameters = [with_superframes(p, self._shifted) for p in parameters]
        if "sync_words" in self.fields:
            parameters = [p for p in parameters if not p.record_identifier]
        names = [p.name for p in parameters]
        if counter and COUNTER_NAME in names:
            parameters[names.index(COUNTER_NAME)] = counter[0]
        elif counter:
            identifiers = list(takewhile(lambda p: p.record_identifier, parameters))
            parameters.insert(len(identifiers), counter[0])
        return parameters

    def _shifted(self, old: Superframe) -> Superframe:
        """The frames of a base that has no counter are counted as the variant counts them."""
        if old.counter != COUNTER_NAME:
            return old
        return old.replace(cycles=[(c + self.parts.first_cycle) % keys.FRAMES for c in old.cycles])

    def _entry(self, node: Node, old: Parameter | None, near: NearNames) -> Parameter | Unread:
        report = self.report
        report.parameter = name = name_of(node)
        if not isinstance(node, Mapping) or name is None:
            return read_parameter(node, self.parts)
        given: dict[str, Node] = {}
        with suppress(Malformed):  # reading it reports that
            given = values.by_name(node, keys.PARAMETER)
        afresh, is_new = (_is_set(given.get(key)) for key in ("replace", "new"))
        if old and is_new:
            message, related = "a base has a parameter of this name.", old.place("name")
            hint = "Rename this one, or write replace: yes in place of new: yes"
            place = given["new"].place
            report.add(codes.bad_key.at(place, message, hint, related=Related(related, "here")))
        elif old and given and not afresh:
            return overridden_row(old, node, self.parts)
        errors, missing_keys, start = report.errors, report.missing_keys, len(report.diagnostics)
        found = read_parameter(node, self.parts)
        if isinstance(found, Parameter):
            self.superseded.add(name)
        if old or is_new or not given:
            return found
        place = given["name"].place
        if report.missing_keys > missing_keys:
            del report.diagnostics[start:]
            report.errors = errors
            self._not_inherited(name, place, needs_word=True)
        elif other := near.of(name):
            self._near(node, place, other)
        elif "replace" in given:
            self._not_inherited(name, place, needs_word=False)
        return found

    def _not_inherited(self, name: str, place: Place, needs_word: bool) -> None:
        if any(each.name in (None, name) for each in self.base.reading.unread):
            return
        rule = codes.bad_key if needs_word else codes.idle_key
        message = "no base has a parameter of this name"
        message += ", and a new one needs a word." if needs_word else "."
        self.report.add(rule.at(place, message, suggestion(name, self.layout.reading.inherited)))

    def _near(self, entry: Mapping, place: Place, other: str) -> None:
        message = f"this is a new parameter, and leaves the base's {quoted(other)} as it is."
        hint = f"To change that one, write name: {scalar(other)}\nIf it is new, add new: yes"
        at = patching.find(entry, keys.PARAMETER, "name") or 0
        new = Fix("Add new: yes", *patching.added(entry, {"new": True}, at))
        fixes = new, Fix.at(place, scalar(other))
        self.report.add(codes.near_name.at(place, message, hint, fixes=fixes, also_about=other))

    def _forget(self) -> None:
        """What was wrong with a parameter of a base does not matter once it is superseded."""
        base, reading = self.base.reading, self.layout.reading
        stale: list[Diagnostic | Unread] = [
            d for d in base.diagnostics if d.parameter in self.superseded
        ]
        stale += [u for u in base.unread if u.name in self.superseded]
        clashes = (d for d in reading.diagnostics if d.code == codes.base_clash.code)
        stale += [d for d in clashes if {d.parameter, d.also_about} & self.removed]
        gone = set(map(id, stale))
        reading.diagnostics[:] = [d for d in reading.diagnostics if id(d) not in gone]
        reading.unread = [u for u in reading.unread if id(u) not in gone]


def _is_set(flag: Node | None) -> bool:
    """A faulty value counts, so that the entry is read whole and the fault is reported."""
    return flag is not None and not values.is_no(flag) and not values.is_tilde(flag)
