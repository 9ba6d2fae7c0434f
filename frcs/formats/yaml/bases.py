"""The layouts that a variant `extends`, as one."""

from collections.abc import Callable
from fnmatch import fnmatchcase

from frcs import formats
from frcs.diagnostics import Related
from frcs.errors import LayoutError
from frcs.formats import codes
from frcs.formats.library import Library, Unavailable, digest
from frcs.formats.options import SheetOptions
from frcs.formats.yaml import values
from frcs.formats.yaml.fields import Report
from frcs.formats.yaml.nodes import Node
from frcs.model import Header, Layout, Parameter, Superframe
from frcs.model.layout import COUNTER_NAME
from frcs.model.origin import Reading, Unread
from frcs.names import numbered
from frcs.wording import quoted, suggestion


def inherit(nodes: list[Node], report: Report, library: Library, options: SheetOptions) -> Layout:
    """What the bases say together. Its reading has a gap if any of them cannot be read."""
    whole: Layout | None = None
    broken = False
    for node in nodes:
        base = None
        with report.faults():
            base = _read(node, report, library, options)
        broken |= base is None
        whole = _joined(whole, base, node, report) if whole and base else whole or base
    whole = whole or Layout()
    reading = Reading()
    reading.absorb(whole.reading)
    if broken:
        reading.give_up()
    whole = whole.replace(parameters=list(whole.parameters))
    whole.reading = reading
    return whole


def _read(node: Node, report: Report, library: Library, options: SheetOptions) -> Layout | None:
    name = report.text(node)
    try:
        path, data = library.base(name, node.place.source.path)
    except Unavailable as error:
        raise values.fault(node, *error.args) from None
    key = (str(path), digest(data), options, library.chain[0].parent)
    if key not in library.shelf:
        if not formats.shows_a_layout(data, str(path), options):
            raise values.fault(node, f"the base {name} is not a layout.", rule=codes.not_a_layout)
        before = set(library.consulted)
        try:
            base = formats.read_bytes(data, str(path), library=library, options=options)
        except LayoutError as error:
            report.diagnostics += error.diagnostics
            report.errors += 1
            return None
        if any(found.code == codes.bad_value.code for found in base.reading.diagnostics):
            return base  # a cycle looks different from each of its members
        library.shelf[key] = (
            base,
            {n: d for n, d in library.consulted.items() if n not in before or base.reading.bases},
        )
    base, consulted = library.shelf[key]
    library.consulted |= consulted
    return base


def _joined(first: Layout, other: Layout, node: Node, report: Report) -> Layout:
    """The first has the last word on the frame. No parameter of either is lost."""
    unstated = Header()
    header = {
        name: getattr(other.header, name) if value == getattr(unstated, name) else value
        for name, value in vars(first.header).items()
    }
    names = list(
        dict.fromkeys(first.header.parameter_field_names + other.header.parameter_field_names)
    )
    own_fields = dict(other.header.user_fields) | dict(first.header.user_fields)
    header |= {"parameter_field_names": names, "user_fields": list(own_fields.items())}
    stated = [not layout.reading.lacks_rate for layout in (first, other)]
    if all(stated) and first.subframes != other.subframes:
        related = Related(other.place("records", 0, "words_per_subframe"), "its frame")
        message = "this base has another frame than the first, whose frame is taken."
        report.add(codes.base_clash.at(node.place, message, related=related))
    whole = first.replace(
        header=Header(**header),
        records=first.records if stated[0] else other.records,
        frame_counter=first.frame_counter or other.frame_counter,
        packing=first.packing or other.packing,
        regulation=first.regulation or other.regulation,
        parameters=with_fields(first, names) + _added(first, with_fields(other, names), report),
    )
    whole.reading = Reading()
    for layout in (first, other):
        whole.reading.absorb(layout.reading)
    whole.reading.lacks_rate = not any(stated)
    return whole


def with_fields(layout: Layout, names: list[str]) -> list[Parameter]:
    """Its parameters, with their user-defined values under other names for the fields."""
    own = layout.header.parameter_field_names

    def moved(p: Parameter) -> Parameter:
        by_name = dict(zip(own, p.user_fields, strict=False))
        fields = [by_name.get(name, "") for name in names]
        return p.replace(user_fields=fields if any(fields) else [])

    return [moved(p) if p.user_fields and names != own else p for p in layout.parameters]


def _added(first: Layout, parameters: list[Parameter], report: Report) -> list[Parameter]:
    known = {p.name: p for p in first.parameters}
    codes_known = [(p.samples, p.range) for p in first.parameters if p.record_identifier]
    taken, renamed, added = {*known, *(p.name for p in parameters)}, {}, []
    for p in parameters:
        twin = known.get(p.name)
        same_entry = twin and twin.place() == p.place() and twin.samples == p.samples
        if same_entry or (p.record_identifier and (p.samples, p.range) in codes_known):
            continue
        if twin and p.name == COUNTER_NAME and twin == p:
            continue
        if twin:
            name = next(numbered(p.name, taken))
            taken.add(name)
            renamed[p.name] = name
            message = f"two bases define {quoted(p.name)}. This one is read as {quoted(name)}."
            related = Related(twin.place("name"), "the other")
            hint = "Remove one of them in the variant, or rename it in its base."
            report.add(
                codes.base_clash.at(p.place("name"), message, hint, parameter=name, related=related)
            )
            p = p.replace(name=name)
        added.append(p)
    return [_following(p, renamed) for p in added] if renamed else added


def _following(p: Parameter, renamed: dict[str, str]) -> Parameter:
    """A parameter keeps its own base's counter, under that one's new name."""
    return _reframed(p, lambda own: own.replace(counter=renamed.get(own.counter, own.counter)))


def _reframed(p: Parameter, change: Callable[[Superframe], Superframe]) -> Parameter:
    """A copy with its superframe changed, and those of its parts."""
    parts = [t.replace(superframe=t.superframe and change(t.superframe)) for t in p.parts]
    return p.replace(parts=parts, superframe=p.superframe and change(p.superframe))


def removed(base: Layout, patterns: list[Node], report: Report) -> set[str]:
    """The names that `remove` matches. A name counts before a pattern does."""
    gone: set[str] = set()
    everyone: list[Parameter | Unread] = [*base.parameters, *base.reading.unread]
    names = dict.fromkeys(p.name for p in everyone if p.name)
    for node in patterns:
        with report.faults():
            pattern = report.text(node)
            found = [pattern] if pattern in names else [n for n in names if fnmatchcase(n, pattern)]
            gone.update(found)
            if not found:
                message = (
                    f"{quoted(pattern)} matches no parameter of a base, so nothing is removed."
                )
                report.add(codes.idle_key.at(node.place, message, suggestion(pattern, names)))
    return gone


def in_frames_from(first_cycle: int, p: Parameter) -> Parameter:
    """A parameter of a base with no counter, whose frame 1 is now at that value of it."""

    def moved(own: Superframe) -> Superframe:
        if own.counter != COUNTER_NAME:
            return own
        return own.replace(cycles=[(c + first_cycle) % 16 for c in own.cycles])

    return _reframed(p, moved)
