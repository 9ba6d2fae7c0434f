"""Bring the text that a layout was read from up to date, and touch nothing that has not changed.

The text is read again, and each difference from the model becomes an edit. An edit can have more
effects than was meant, as when it lies under an anchor, so this is repeated until none is left.
"""

import os
from collections.abc import Callable, Container
from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from typing import Any

from frcs import formats
from frcs.diagnostics import Source, errors
from frcs.errors import LayoutError
from frcs.formats import codes
from frcs.formats.library import Files, Library
from frcs.formats.yaml import keys, patching, values
from frcs.formats.yaml.bases import combined_in, files_under
from frcs.formats.yaml.comments import comments_in
from frcs.formats.yaml.emitter import Items, Stacked, inline, lines
from frcs.formats.yaml.items import Changes, Outline, editable, override, with_gain
from frcs.formats.yaml.meanings import in_order
from frcs.formats.yaml.merging.apart import new_entry
from frcs.formats.yaml.nodes import Malformed, Mapping, Node, Sequence, compose
from frcs.formats.yaml.parameters import is_own_part, name_of
from frcs.formats.yaml.patching import Edit
from frcs.model import Layout, Parameter

_ROUNDS = (False, False, False, True, True)
"""For each round of edits, whether a parameter that still differs is written afresh."""


def edited(layout: Layout, path: str | None) -> Source | None:
    """None if no edit gives this layout.

    A variant is compared with its bases as they were when it was read. What has changed in them
    since is no change to the variant.
    """
    source = layout.reading.yaml[0]
    if path and layout.reading.bases:
        source = _moved(source, path)
    bases = {file: base.data for file, base in files_under(layout).items()}
    try:
        now = first = _read(source, bases)
        for afresh in _ROUNDS:
            if now is None or now == layout:
                break
            text = patching.applied(source.text, _Editor(source, now, layout, afresh).edits())
            if again := _read(changed := replace(source, text=text), bases):
                source, now = changed, again
    except Malformed:
        return None
    if first is None or now is None or now != layout:
        return None
    if not bases:
        return source
    known = {d.message for d in first.reading.diagnostics}
    text = spelled_out(source.text, lambda own: _read(replace(source, text=own), bases), known)
    source = replace(source, text=text)
    return source if _read(source, {}) else None


def spelled_out(text: str, read: Callable[[str], Layout | None], known: Container[str] = ()) -> str:
    """A variant's text, with each override that could mean two things spelled as it is read.

    Those whose warnings are `known` stay. Fixes at one place wait their turn.
    """
    open_codes = (codes.ambiguous_override.code, codes.near_name.code)
    meant, seen = read(text), {text}
    layout = meant
    while layout:
        edits = {
            fix.start: Edit(fix.start, fix.stop, fix.text)
            for found in layout.reading.diagnostics
            if found.code in open_codes and found.message not in known
            if found.place.source is layout.reading.yaml[0]
            for fix in found.fixes[:1]
        }
        fixed = patching.applied(text, list(edits.values()))
        if fixed in seen or (layout := read(fixed)) != meant:
            break
        seen.add(text := fixed)
    return text


def _read(source: Source, bases: dict[Path, bytes]) -> Layout | None:
    try:
        layout = formats.read_source(source, "yaml", library=Library(Files(bases)))
    except LayoutError:
        return None
    return None if errors(layout.reading.diagnostics) else layout


def _moved(source: Source, path: str) -> Source:
    """The text, with the paths of its bases as they are from another folder."""
    root, edits = compose(source), []
    old, new = (Path(own).absolute().parent for own in (source.path, path))
    if (
        isinstance(root, Mapping)
        and old != new
        and (i := patching.find(root, keys.LAYOUT, "extends")) is not None
    ):
        names = [*map(values.text_of, values.items(root.pairs[i][1]))]
        moved = [relative(old / name.replace("\\", "/"), new) for name in names]
        several = isinstance(root.pairs[i][1], Sequence)
        edits = patching.replaced(
            root, i, *((own if several else own[0]) for own in (names, moved))
        )
    return Source(path, patching.applied(source.text, edits), source.newline)


def relative(file: Path, folder: Path) -> str:
    try:
        return Path(os.path.relpath(file, folder)).as_posix()
    except ValueError:  # they are on different drives, which the reader then refuses
        return file.as_posix()


class _Editor:
    def __init__(self, source: Source, now: Layout, wanted: Layout, afresh: bool) -> None:
        self.source, self.afresh, self.is_variant = source, afresh, bool(now.reading.bases)
        self.now, self.wanted = (Outline.of(own, now.reading.first_cycle) for own in (now, wanted))
        self.root = listing = compose(source)
        self.at = None
        """The index of the key `parameters`."""
        if isinstance(self.root, Mapping):
            self.at = patching.find(self.root, keys.LAYOUT, "parameters")
            listing = self.root if self.at is None else self.root.pairs[self.at][1]
        self.listing = listing if isinstance(listing, Sequence) and not listing.flow else None
        self.entries = listing.items if isinstance(listing, Sequence) else []
        self.inherited, self.word_bits = now.reading.inherited, wanted.records[0].bits_per_word

    def edits(self) -> list[Edit]:
        """First the values. Once those are right, the entries that come, go or move."""
        top = Changes.between(self.now.top, self.wanted.top)
        if top.get("frame_counter", True) is None and self._drops("frame_counter"):
            del top["frame_counter"]  # what is left is its parameter, which goes as others do
        if top:
            return self._top(top, self.now.top)
        entries = {name_of(node): node for node in reversed(self.entries)}
        edits = []
        for old, new in self._pairs():
            node = entries.get(old.name)
            if old != new and isinstance(node, Mapping):
                edits += self._parameter(node, old, new)
        return edits or self._removals(entries) or self._rearranged()

    def _drops(self, key: str) -> bool:
        root = self.root
        if isinstance(root, Mapping) and (i := patching.find(root, keys.LAYOUT, key)) is not None:
            return values.is_null(patching.child(root, i))
        return False

    def _pairs(self) -> list[tuple[Parameter, Parameter]]:
        """Each parameter of the text with its new self: by name, or else by where it was read."""
        old = {p.name: p for p in self.now.parameters}
        names = {p.name for p in self.wanted.parameters}
        gone = {
            p.place()[1:3]: p
            for p in old.values()
            if p.name not in names and p.name not in self.inherited
        }
        found = (
            (old.get(p.name) or gone.pop(p.place()[1:3], None), p) for p in self.wanted.parameters
        )
        return [(before, after) for before, after in found if before]

    def _top(self, changes: Changes, old: Items) -> list[Edit]:
        if not isinstance(self.root, Mapping):  # a bare list gets a head
            start = patching.line_start(self.source, patching.span(self.root.place)[0])
            head = "".join(f"{line}\n" for line in (*lines(dict(changes)), "parameters:"))
            return [Edit(start, start, head)]
        return self._changed(
            self.root, keys.LAYOUT, changes, old, self.is_variant, (self.at or 0) - 1
        )

    def _parameter(self, node: Mapping, old: Parameter, new: Parameter) -> list[Edit]:
        before, after = editable(self.now.items(old)), editable(self.wanted.items(new))
        inherits = (
            old.name in self.inherited and patching.find(node, keys.PARAMETER, "replace") is None
        )
        if not self.afresh:
            return self._changed(
                node, keys.PARAMETER, Changes.between(before, after), before, inherits
            )
        after = (
            Stacked(name=new.name, replace=True) | after if old.name in self.inherited else after
        )
        start, stop = patching.span(node.place)
        indent = start - patching.line_start(self.source, start)
        kept = [
            f"{' ' * indent}{text}" for at, text in comments_in(self.source) if start < at < stop
        ]
        first, *rest = [inline(after)] if node.flow and not kept else lines(dict(after), "", indent)
        return [Edit(start, stop, "\n".join([first.lstrip(), *kept, *rest]))]

    def _changed(
        self,
        node: Mapping,
        table: keys.Keys,
        changes: Changes,
        old: Items,
        inherits: bool,
        last: int = -1,
    ) -> list[Edit]:
        """The edits of one mapping. If it `inherits`, a key that goes must be set to nothing."""
        edits: list[Edit] = []
        new: Items = {}
        inherits |= patching.has_merge(node)
        if table is keys.PART:
            old, changes = _respelled(node, old, changes, self.word_bits)
        for name, value in changes.items():
            index = patching.find(node, table, name)
            if index is None:
                is_flat = name == "part" and isinstance(value, Changes) and is_own_part(node)
                if is_flat:
                    edits += self._changed(node, keys.PART, value, old[name], inherits)
                new |= {name: value} if not is_flat and (value is not None or inherits) else {}
            elif value is None and not inherits:
                edits.append(patching.removed_with_comments(node, index))
            elif isinstance(value, Changes) and name != "part":
                edits += self._mapping(node, index, keys.NESTED[name], old[name], value, inherits)
            else:
                edits += self._value(node, index, old.get(name), value, inherits)
        if table is keys.PART:  # side by side, steps are written in the order that they run
            new = in_order(new)
            for name in [name for name in new if name in keys.STEP]:
                if (index := _first_later_step(node, name, changes)) is not None:
                    edits.append(patching.added_before(node, {name: new.pop(name)}, index))
        return edits + ([patching.added(node, new, last)] if new else [])

    def _mapping(
        self,
        parent: Mapping,
        index: int,
        table: keys.Keys,
        old: Items,
        new: Changes,
        inherits: bool,
    ) -> list[Edit]:
        """For `dits` or `regulation`, which may also stand as an alias or a single name."""
        node = patching.child(parent, index)
        if isinstance(node, Mapping) and not patching.is_alias(parent, index):
            return self._changed(node, table, new, old, inherits)
        whole = {key: value for key, value in (old | new).items() if value is not None or inherits}
        return [patching.rewritten(parent, index, whole)]

    def _value(
        self, parent: Mapping | Sequence, index: int, old: Any, new: Any, inherits: bool
    ) -> list[Edit]:
        node = patching.child(parent, index)
        is_alias = patching.is_alias(parent, index)
        if isinstance(new, Changes) and is_alias:
            start, stop = patching.span(patching.written(parent, index))
            if isinstance(node, Mapping):
                _, new = _respelled(node, old, new, self.word_bits)
            return [Edit(start, stop, f"{{<<: {self.source.text[start:stop]}, {inline(new)[1:]}")]
        if isinstance(new, Changes) and isinstance(node, Mapping):
            return self._changed(node, keys.PART, new, old, inherits)
        if isinstance(new, Changes):
            return self._value(node, 0, old, new, False) if isinstance(node, Sequence) else []
        if (
            isinstance(node, Sequence)
            and isinstance(old, list)
            and isinstance(new, list)
            and not is_alias
            and len(old) == len(new) == len(node.items)
            and all(map(_are_alike, old, new))
        ):
            pairs = enumerate(zip(map(with_gain, old), map(with_gain, new), strict=True))
            return [
                e
                for i, (a, b) in pairs
                if a != b
                for e in self._value(node, i, a, Changes.between(a, b), False)
            ]
        return patching.replaced(parent, index, old, new)

    def _removals(self, entries: dict[str | None, Node]) -> list[Edit]:
        """Inherited parameters that are gone are added to `remove`."""
        staying = {*entries, *(p.name for p in self.wanted.layout.parameters)}
        gone = [
            p.name
            for p in self.now.layout.parameters
            if p.name in self.inherited and p.name not in staying
        ]
        if not gone or not isinstance(self.root, Mapping):
            return []
        index = patching.find(self.root, keys.LAYOUT, "remove")
        listed = [] if index is None else values.items(self.root.pairs[index][1])
        before = [*map(values.text_of, listed)]
        return self._top(Changes(remove=before + gone), {"remove": before})

    def _rearranged(self) -> list[Edit]:
        """Write the list of parameters in the order wanted, with the entries that are new."""
        old = {p.name: p for p in self.now.parameters}
        chunks, start, stop, dash = self._chunks()
        texts = {}
        for p in self.wanted.parameters:
            if p.name in chunks:
                texts[p.name] = chunks[p.name]
            elif old.get(p.name) != p:
                items = self.wanted.items(p)
                if p.name in old:
                    items = override(editable(self.now.items(old[p.name])), editable(items))
                else:
                    items = new_entry(items, combined_in(self.now.layout))
                texts[p.name] = "\n".join([*lines(items, f"{' ' * dash}-", dash + 2), ""])
        order = chunks | texts if self.is_variant else texts  # a variant's bases give the order
        text = "".join(texts.get(name, "") for name in order)
        if self.listing and text:
            return [Edit(start, stop, text)]
        if self.at is not None and isinstance(self.root, Mapping):
            start = patching.span(self.root.pairs[self.at][0].place)[1]
            stop = patching.line_stop(
                self.source, patching.span(patching.written(self.root, self.at))[1]
            )
            return [Edit(start, stop, f":\n{text}" if text else ": []\n")]
        end = len(self.source.text)
        return [Edit(end, end, f"{self.source.ended[end:]}parameters:\n{text}")]

    def _chunks(self) -> tuple[dict[str, str], int, int, int]:
        """Each entry's lines with the comments above it, their span, and the dashes' indent."""
        if not self.listing:
            return {}, 0, 0, 2
        bounds, text = patching.row_bounds(self.listing), self.source.text
        chunks = {
            name_of(node) or "": text[start:stop].removesuffix("\n") + "\n"
            for node, (start, stop) in zip(self.entries, pairwise(bounds), strict=True)
        }
        return chunks, bounds[0], bounds[-1], patching.indent_of(self.listing)


def _are_alike(old: Any, new: Any) -> bool:
    """Whether two items of a list are of one kind, so that one can be edited into the other."""
    return isinstance(old, dict) and isinstance(new, dict) and ("word" in old) == ("word" in new)


def _first_later_step(part: Mapping, name: str, changes: Changes) -> int | None:
    later = (n for n in keys.STEP if n not in changes or changes[n] is not None)
    order = list(keys.STEP)
    found = (patching.find(part, keys.PART, n) for n in later if order.index(n) > order.index(name))
    return min((index for index in found if index is not None), default=None)


def _respelled(
    part: Mapping, old: Items, changes: Changes, word_bits: int
) -> tuple[Items, Changes]:
    """Changes to a part, in the keys that its text has for the same things."""
    given, new, changes = values.by_name(part, keys.PART), old | changes, Changes(changes)
    if "poly" in given and changes.keys() & {"gain", "bias"} and "poly" not in changes:
        polys = [
            [own.get("gain") if own.get("gain") is not None else 1.0, own.get("bias") or 0.0]
            for own in (old, new)
        ]
        scaled = new.get("gain") is not None or new.get("bias") is not None
        old, changes["poly"] = old | {"poly": polys[0]}, polys[1] if scaled else None
        changes.pop("gain", None), changes.pop("bias", None)
    if "bits" in given and changes.keys() & {"lsb", "msb"}:
        changes["bits"] = f"{new.get('lsb') or 1}-{new.get('msb') or word_bits}"
        changes.pop("lsb", None), changes.pop("msb", None)
    return old, changes
