"""Rows as the tree of a YAML layout, in which each value has the place of its cell."""

from collections import defaultdict
from typing import Any

from frcs.diagnostics import Place, Source
from frcs.formats.importing import Broken, Importer
from frcs.formats.sheet.cells import Cell
from frcs.formats.sheet.grouping import Group
from frcs.formats.sheet.lone_rows import CONTINUED
from frcs.formats.sheet.row import Row
from frcs.formats.signs import Coding, coded
from frcs.formats.yaml import keys
from frcs.formats.yaml.nodes import Malformed, Mapping, Node, Scalar, Sequence, compose
from frcs.formats.yaml.overrides import as_node
from frcs.formats.yaml.reader import read_tree
from frcs.formats.yaml.values import items, text_of
from frcs.model import Layout
from frcs.model.layout import COUNTER_NAME

Pairs = list[tuple[Node, Node]]
_IN_YAML = (Coding.UNSIGNED, Coding.TWOS_COMPLEMENT)


def frame_pairs(facts: dict[str, list[Cell]]) -> Pairs:
    top: Pairs = []
    for key, cells in facts.items():
        place = cells[0].place
        if key == "frame_counter":
            top.append((Scalar(place, key), Mapping(place, _yaml(cells))))
        else:
            top += _pairs({key: cells[0].words}, place) if key else _yaml(cells)
    return top


def listed_fields(top: Pairs) -> list[str] | None:
    found = (value for key, value in top if text_of(key) == "parameter_fields")
    return next(([*map(text_of, items(value))] for value in found), None)


def tree(
    top: Pairs,
    words: int,
    field_names: list[str],
    groups: dict[str, Group],
    place: Place,
    importer: Importer,
) -> Mapping:
    given = {text_of(key) for key, _ in top}
    top = [pair for pair in top if text_of(pair[0]) != "parameter_fields"]
    if not given & {"words_per_second", "words_per_subframe", "records"}:
        top += _pairs({"words_per_second": words}, place)
    top += _pairs({"parameter_fields": field_names}, place)
    entries: list[Node] = []
    for name, group in groups.items():
        with importer.parameter(name, group[0].place()):
            entries.append(_Entry(group, "frame_counter" in given).node(name, field_names))
    return Mapping(place, [*top, (Scalar(place, "parameters"), Sequence(place, entries))])


def layout(root: Mapping, groups: dict[str, Group]) -> Layout:
    """The tree as a layout, with the codings that YAML has no key for."""
    found = read_tree(root)
    for i, p in enumerate(found.parameters):
        rows = [row for row in groups.get(p.name, ()) if row.applied not in _IN_YAML]
        if rows and (own := coded(p, rows[0].applied)) is not p:
            found.parameters[i], found.reading.codings[p.name] = own, rows[0].applied
        elif rows:
            rows[0].guess("type", f"{rows[0].applied} needs one linear part, and is not applied.")
    return found


def _pairs(items: dict[str, Any], place: Place) -> Pairs:
    return [(Scalar(place, key), as_node(value, place)) for key, value in items.items()]


def _listed(key: str, entries: list[Pairs], rows: Group) -> Pairs:
    nodes: list[Node] = [
        Mapping(row.place("word"), own) for row, own in zip(rows, entries, strict=True)
    ]
    return [(Scalar(nodes[0].place, key), Sequence(nodes[0].place, nodes))]


def _by_piece(rows: Group, level: int) -> list[Group]:
    """By the numbers of their parts, their samples or their components."""
    found: dict[int, Group] = defaultdict(list)
    for row in rows:
        found[row.piece[level] if row.piece else 0].append(row)
    return [found[number] for number in sorted(found)]


class _Entry:
    """One parameter. Its rows are its samples, or else each says which piece of it it gives."""

    def __init__(self, group: Group, has_counter: bool) -> None:
        self.group, self.has_counter = group, has_counter
        self.rows = group if group[0].piece else group[:1]
        """Those that may each have keys of their own."""
        self.more: Pairs = []
        self.details: dict[int, Pairs] = {}
        """The keys of a part that each row has in YAML, by the row's id."""
        for row in self.rows:
            own = self.details[id(row)] = _yaml(
                [row.cells["details"]] if row.marked_text("details") else []
            )
            for key, value in _yaml(row.more):
                if text_of(key) == "part" and isinstance(value, Mapping):
                    own += value.pairs
                else:
                    self.more.append((key, value))

    def node(self, name: str, field_names: list[str]) -> Mapping:
        group, place = self.group, self.group[0].place()
        own = (
            []
            if any(text_of(key) == "name" for key, _ in self.more)
            else _pairs({"name": name}, place)
        )
        notes = {k: (row, v) for row in group[::-1] for k, v in (row.notes | row.meaning).items()}
        for key, (row, value) in notes.items():
            own += _pairs({key: value}, row.place(key, "min" if key == "range" else "one"))
        fields = [
            "; ".join(dict.fromkeys(filter(None, (r.fields.get(n) for r in group))))
            for n in field_names
        ]
        own += _pairs({"fields": fields}, place) if any(fields) else []
        parts = _by_piece(self.rows, 0)
        if any(pairs := [self._part(rows) for rows in parts]):
            where = group[0].place("word")
            single: Pairs = [(Scalar(where, "part"), Mapping(where, pairs[0]))]
            own += (
                single if len(parts) == 1 else _listed("part", pairs, [rows[0] for rows in parts])
            )
        return Mapping(place, own + self.more)

    def _details(self, rows: Group, level: str) -> Pairs:
        return [p for row in rows for p in self.details[id(row)] if _level(text_of(p[0])) == level]

    def _part(self, rows: Group) -> Pairs:
        pairs = [
            pair
            for row in rows
            for key, value in row.conversion.items()
            for pair in _pairs({key: value}, row.place(key, "type"))
        ]
        if not rows[0].piece:
            return pairs + self._samples() + self._frames(self.group) + self.details[id(rows[0])]
        samples = _by_piece(rows, 1)
        first = _by_piece(samples[0], 2)[0][0]
        located = [self._sample(own, first) for own in samples]
        pairs += (
            located[0]
            if len(located) == 1
            else _listed("samples", located, [own[0] for own in samples])
        )
        return pairs + self._frames([first]) + self._details(rows, "part")

    def _samples(self) -> Pairs:
        spots = list({repr((r.words, r.subframes, r.bits)): r for r in self.group}.values())
        if len(spots) > 1:
            return _listed("samples", [_location(row) for row in spots], spots)
        return _location(self.group[0])

    def _sample(self, rows: Group, first: Row) -> Pairs:
        """`first` is the row that the frames of the part are counted from."""
        components = _by_piece(rows, 2)
        if twice := next((own for own in components if len(own) > 1), None):
            raise Broken(twice[1].place("piece"), "an earlier row gives this piece of it.")
        rows = [row for (row,) in components]
        located = [
            _location(r) + _frame_offset(r, first) + self._details([r], "component") for r in rows
        ]
        pairs = located[0] if len(rows) == 1 else _listed("join", located, rows)
        return pairs + self._details(rows, "sample")

    def _frames(self, rows: Group) -> Pairs:
        if not (cycles := list(dict.fromkeys(cycle for row in rows for cycle in row.cycles))):
            return []
        as_frames = {"frame": [cycle + 1 for cycle in cycles]}
        is_frame = self.has_counter and "cycle" not in rows[0].cells
        by_counter = {"counter": COUNTER_NAME, "cycle": cycles}
        return _pairs(as_frames if is_frame else by_counter, rows[0].place("frame", "cycle"))


def _level(key: str) -> str:
    name = keys.PART.name(key)
    return "component" if name in keys.COMPONENT else "sample" if name in keys.SAMPLES else "part"


def _location(row: Row) -> Pairs:
    pairs = _pairs({"word": row.words}, row.place("word")) if row.words else []
    pairs += _pairs({"subframe": row.subframes}, row.place("subframe")) if row.subframes else []
    for key, bit in zip(("lsb", "msb"), row.bits or (), strict=False):
        pairs += _pairs({key: bit}, row.place(key, "bits", "start_bit", "length"))
    return pairs


def _frame_offset(row: Row, first: Row) -> Pairs:
    offset = row.cycles[0] - first.cycles[0] if row.cycles and first.cycles else 0
    if row.cycles != [cycle + offset for cycle in first.cycles]:
        message = "its frames must follow those of the first row of its part, all by as many."
        raise Broken(row.place("frame"), message)
    return _pairs({"frame_offset": offset}, row.place("frame")) if offset else []


def _yaml(cells: list[Cell]) -> Pairs:
    """Keys and values as between the braces of YAML."""
    if not cells:
        return []
    place = cells[0].place
    text = "".join(cell.content.text.strip().removeprefix(CONTINUED) for cell in cells)
    try:
        root = compose(Source("", text if text.startswith("{") else f"{{{text}}}"))
    except Malformed as error:
        raise Broken(place, f"in this cell's YAML, {error.diagnostic.message}") from None
    moved = _moved(root, place)
    return moved.pairs if isinstance(moved, Mapping) else []


def _moved(node: Node, place: Place) -> Node:
    if isinstance(node, Mapping):
        return Mapping(place, [(_moved(k, place), _moved(v, place)) for k, v in node.pairs])
    if isinstance(node, Sequence):
        return Sequence(place, [_moved(item, place) for item in node.items])
    return Scalar(place, node.text, node.style)
