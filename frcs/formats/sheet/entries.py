"""Rows as the tree of a YAML layout, in which each value has the place of its cell."""

from typing import Any

from frcs.diagnostics import Place, Source
from frcs.formats.importing import Broken, Importer
from frcs.formats.sheet.cells import Cell
from frcs.formats.sheet.grouping import Group
from frcs.formats.sheet.rows import Row
from frcs.formats.yaml.nodes import Malformed, Mapping, Node, Scalar, Sequence, compose
from frcs.formats.yaml.overrides import as_node
from frcs.model.layout import COUNTER_NAME

CONTINUED = "\u2026"
"""It starts a cell that goes on with the YAML of the cell before."""

Pairs = list[tuple[Node, Node]]


def tree(
    facts: dict[str, list[Cell]],
    words: int,
    field_names: list[str],
    groups: dict[str, Group],
    place: Place,
    importer: Importer,
) -> Mapping:
    top: Pairs = []
    with importer.frame(place):
        for key, cells in facts.items():
            if key in ("", "frame_counter"):
                found = _yaml(cells)
                top += (
                    [(Scalar(cells[0].place, key), Mapping(cells[0].place, found))]
                    if key
                    else found
                )
            else:
                top += _pairs({key: cells[0].words}, cells[0].place)
    given = {getattr(key, "text", "") for key, _ in top}
    if not given & {"words_per_second", "words_per_subframe", "records"}:
        top += _pairs({"words_per_second": words}, place)
    if field_names and "parameter_fields" not in given:
        top += _pairs({"parameter_fields": field_names}, place)
    entries: list[Node] = []
    for name, group in groups.items():
        with importer.parameter(name, group[0].place()):
            entries.append(_entry(name, group, field_names, "frame_counter" in given))
    return Mapping(place, [*top, (Scalar(place, "parameters"), Sequence(place, entries))])


def _pairs(items: dict[str, Any], place: Place) -> Pairs:
    return [(Scalar(place, key), as_node(value, place)) for key, value in items.items()]


def _entry(name: str, group: Group, field_names: list[str], has_counter: bool) -> Mapping:
    row = group[0]
    more = {getattr(key, "text", ""): value for key, value in _yaml(row.more)}
    own = _pairs({"name": name}, row.place()) if "name" not in more else []
    notes = {
        key: (other, value)
        for other in group[::-1]
        for key, value in (other.notes | other.meaning).items()
    }
    for key, (other, value) in notes.items():
        own += _pairs({key: value}, other.place(key, "min" if key == "range" else "one"))
    fields = [
        "; ".join(dict.fromkeys(filter(None, (r.fields.get(n) for r in group))))
        for n in field_names
    ]
    own += _pairs({"fields": fields}, row.place()) if any(fields) else []
    part = [
        pair
        for key, value in row.conversion.items()
        for pair in _pairs({key: value}, row.place(key, "type"))
    ]
    if (
        len(group) > 1
        and len(spots := {repr((r.words, r.subframes, r.bits)): r for r in group}) > 1
    ):
        located: list[Node] = [Mapping(r.place("word"), _location(r)) for r in spots.values()]
        part.append((Scalar(row.place("word"), "samples"), Sequence(row.place("word"), located)))
    elif row.words:
        part += _location(row)
    if cycles := list(dict.fromkeys(cycle for r in group for cycle in r.cycles)):
        as_frames = {"frame": [cycle + 1 for cycle in cycles]}
        by_counter = {"counter": COUNTER_NAME, "cycle": cycles}
        is_frame = has_counter and "cycle" not in row.cells
        part += _pairs(as_frames if is_frame else by_counter, row.place("frame", "cycle"))
    if part and isinstance(rest := more.get("part"), Mapping):
        part += rest.pairs
        del more["part"]
    own += [(Scalar(row.place("word"), "part"), Mapping(row.place("word"), part))] if part else []
    return Mapping(row.place(), own + [(Scalar(v.place, key), v) for key, v in more.items()])


def _location(row: Row) -> Pairs:
    pairs = _pairs({"word": row.words}, row.place("word"))
    pairs += _pairs({"subframe": row.subframes}, row.place("subframe")) if row.subframes else []
    for key, bit in zip(("lsb", "msb"), row.bits or (), strict=False):
        pairs += _pairs({key: bit}, row.place(key, "bits", "start_bit", "length"))
    return pairs


def _yaml(cells: list[Cell]) -> Pairs:
    """Keys and values as between the braces of YAML."""
    if not cells:
        return []
    text, place = (
        "".join(cell.text.strip().removeprefix(CONTINUED) for cell in cells),
        cells[0].place,
    )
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
