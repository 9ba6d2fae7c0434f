"""What a variant needs if its base is a sheet, whose rows say more than its parameters do."""

from contextlib import suppress

from frcs.formats import codes
from frcs.formats.signs import coded, uncoded
from frcs.formats.yaml import keys, values
from frcs.formats.yaml.fields import Fields, Report
from frcs.formats.yaml.nodes import Malformed, Mapping, Node
from frcs.formats.yaml.overrides import overridden
from frcs.formats.yaml.parameters import name_of, with_part
from frcs.formats.yaml.parts import PartReader
from frcs.model import Layout, Parameter
from frcs.model.origin import Unread
from frcs.wording import quoted


def with_former_names(
    base: Layout, entries: list[Node], fields: Fields, report: Report
) -> tuple[Layout, list[Node]]:
    """The base with the rows that a variant calls as release 0.2.0 did; the entries that count."""
    if not (former := base.reading.former):
        return base, entries
    removed = fields.each("remove", values.items)
    named, counting = list(removed), []
    for entry in entries:
        given = _given(entry)
        name = name_of(entry) or ""
        is_sample = name in former and former[name] is None and name not in base
        if is_sample and given.keys().isdisjoint(("word", "join", "samples")):
            whole = name.rpartition("_")[0]
            message = f"{quoted(name)} is read as more samples of it, so this entry has no effect."
            report.add(codes.assumption.at(entry.place, message, parameter=whole))
            continue
        counting.append(entry)
        named += [given[key] for key in ("name", "counter") if key in given and "new" not in given]
    places = {values.text_of(node): node.place for node in named}
    for name in sorted(places.keys() & former.keys(), reverse=True):  # A_2 may free the name A
        is_plain = name not in base and name in map(values.text_of, removed)
        base, message = _with_row(base, name, former[name])
        if message and not is_plain:
            report.add(codes.assumption.at(places[name], message, parameter=name))
    return base, counting


def _with_row(base: Layout, name: str, row: str | Parameter | None) -> tuple[Layout, str]:
    """Also a warning, if the name needs one."""
    if isinstance(row, Parameter) and name in base:
        return base, "this is taken for its row that is not struck out in the sheet."
    if isinstance(row, Parameter):
        message = "its row of the sheet is struck out, but counts because it is named here."
        return base.replace(parameters=[*base.parameters, row]), message
    if row is None or row not in base or name in base:
        return base, ""
    renamed = [p.replace(name=name) if p.name == row else p for p in base.parameters]
    return base.replace(parameters=renamed), f"this is taken for the sheet's {quoted(row)}."


def overridden_row(old: Parameter, entry: Mapping, parts: PartReader) -> Parameter | Unread:
    """Keys change a row as its cells would: a new gain or width keeps its sign and magnitude."""
    coding = parts.layout.reading.codings.get(old.name)
    if not coding or not (plain := uncoded(old, coding)):
        return overridden(old, entry, parts)
    if isinstance(new := overridden(plain, entry, parts), Unread):
        return new
    kept = new if "sign" in (given := _given(entry)) else coded(new, coding)
    if (kept.conversions, kept.signed) != (old.conversions, False) and "pieces" not in given:
        effect = "these keys replace" if kept is new else "is applied to these keys too"
        message = f"the sheet gives it as {coding}, which {effect}."
        hint = "Give its pieces, to say how each range of raw values is converted."
        parts.report.add(codes.assumption.at(entry.place, message, hint, parameter=old.name))
    return kept


def _given(entry: Node) -> dict[str, Node]:
    """The keys of an entry and of its part."""
    found: dict[str, Node] = {}
    node: Node | None = with_part(entry, always=True)
    with suppress(Malformed):  # reading it reports that
        for table in (keys.PARAMETER, keys.PART):
            if isinstance(node, Mapping):
                found |= {table.name(k.text): v for k, v in values.entries(node, table.name)}
                node = found.get("part")
    return found
