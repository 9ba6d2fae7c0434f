"""Read the layouts that a variant `extends`, each once however often it is reached."""

from collections.abc import Callable
from dataclasses import dataclass
from fnmatch import fnmatchcase
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from frcs import formats
from frcs.diagnostics import Place
from frcs.errors import LayoutError
from frcs.formats import codes
from frcs.formats.library import Library, Unavailable, digest
from frcs.formats.options import SheetOptions
from frcs.formats.yaml import values
from frcs.formats.yaml.fields import Report
from frcs.formats.yaml.nodes import Node
from frcs.model import Layout, Parameter, Superframe
from frcs.model.origin import ItemPath, Layered, Origin, Unread
from frcs.wording import quoted, suggestion


@dataclass(eq=False)
class Base:
    """A file that is extended."""

    path: Path
    """With links resolved, so that it is known again by whatever way it is reached."""
    data: bytes
    layout: Layout

    @property
    def inherited(self) -> Layout | None:
        """What it takes from its own bases, before its changes."""
        origin = self.layout.origin
        return origin.inherited if isinstance(origin, VariantOrigin) else None

    @cached_property
    def files(self) -> dict[Path, "Base"]:
        """Itself, and all that it extends, directly or through others."""
        return files_under(self.layout) | {self.path: self}


class Inherited(NamedTuple):
    """What a variant takes from its bases, before its own changes."""

    layout: Layout
    bases: list[Base]
    combined: set[str]
    """The names, without their numbers, that it could keep apart. See `merging.apart`."""


class VariantOrigin(Layered):
    """The places of a variant's top level, and its bases as they were when it was read."""

    def __init__(self, places: dict[ItemPath, Place], inherited: Inherited) -> None:
        super().__init__(places, inherited.layout.origin or Origin({(): places[()]}))
        self.inherited, self.bases, self.combined = inherited


def combined_in(layout: Layout) -> set[str]:
    return layout.origin.combined if isinstance(layout.origin, VariantOrigin) else set()


def files_under(layout: Layout) -> dict[Path, Base]:
    """All that a layout extends, directly or through others."""
    bases = layout.origin.bases if isinstance(layout.origin, VariantOrigin) else []
    return {path: file for base in bases for path, file in base.files.items()}


def read_base(node: Node, report: Report, library: Library, options: SheetOptions) -> Base | None:
    """None if it is refused whole, which is then reported."""
    name = report.text(node)
    try:
        path, data = library.base(name, node.place.source.path)
    except Unavailable as error:
        raise values.fault(node, *error.args) from None
    key = (str(path), digest(data), options, library.chain[0].parent)
    # A cycle looks different from each of its members, so a faulty base is kept for one of them.
    key_if_faulty = (*key, library.chain[0])
    if not (found := library.shelf.get(key) or library.shelf.get(key_if_faulty)):
        if not formats.shows_a_layout(data, str(path), options):
            raise values.fault(node, f"the base {name} is not a layout.", rule=codes.not_a_layout)
        before, library.consulted = library.consulted, {}
        try:
            layout = formats.read_bytes(data, str(path), library=library, options=options)
        except LayoutError as error:
            report.diagnostics += error.diagnostics
            report.errors += 1
            return None
        finally:
            consulted, library.consulted = library.consulted, before
            library.consulted |= consulted
        is_faulty = any(each.code == codes.bad_value.code for each in layout.reading.diagnostics)
        found = Base(library.files.resolve(path), data, layout), consulted
        library.shelf[key_if_faulty if is_faulty else key] = found
    base: Base = found[0]
    library.consulted |= found[1]
    return base


def with_fields(layout: Layout, names: list[str]) -> list[Parameter]:
    """Its parameters, with their user-defined values under other names for the fields."""
    own = layout.header.parameter_field_names

    def moved(p: Parameter) -> Parameter:
        by_name = dict(zip(own, p.user_fields, strict=False))
        fields = [by_name.get(name, "") for name in names]
        return p.replace(user_fields=fields if any(fields) else [])

    return [moved(p) if p.user_fields and names != own else p for p in layout.parameters]


def with_superframes(p: Parameter, change: Callable[[Superframe], Superframe]) -> Parameter:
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
