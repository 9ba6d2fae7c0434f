"""Parameters that a variant keeps apart, although a base that is reached twice counts once.

Side by side, two bases give ``CAS`` and ``CAS_2`` if either changes it, and a parameter stays if
only one removes it. A variant that names such a parameter has its bases read side by side for
that name, at every depth.
"""

from collections.abc import Iterator
from contextlib import suppress
from fnmatch import fnmatchcase

from frcs.formats import codes
from frcs.formats.yaml import keys, values
from frcs.formats.yaml.ambiguities import plain
from frcs.formats.yaml.emitter import Items, Stacked
from frcs.formats.yaml.fields import Fields
from frcs.formats.yaml.nodes import Malformed, Node
from frcs.formats.yaml.parameters import name_of, with_part
from frcs.wording import quoted


def unnumbered(name: str) -> str:
    """``CAS`` for ``CAS_2``, and for ``CAS_2_2``."""
    stem, *rest = name.split("_")
    while rest and rest[-1].isdecimal():
        rest.pop()
    return "_".join([stem, *rest])


def asked_for(variant: Fields, inherited: set[str], combined: set[str]) -> dict[str, Node]:
    """The names in a variant that its bases might only have side by side, and what gives each."""
    if not combined:
        return {}
    found: dict[str, Node] = {}
    removals = variant.each("remove", values.items)
    for node in removals:
        pattern = values.text_of(node)
        originals = (name for name in inherited if unnumbered(name) in combined)
        copies = (f"{name}_2" for name in originals if not fnmatchcase(name, pattern))
        found |= {copy: node for copy in copies if fnmatchcase(copy, pattern)}
    found |= {values.text_of(node): node for node in removals}
    found |= {name: node for name, node, entry in entries(variant) if "new" not in entry}
    return {
        n: node for n, node in found.items() if n not in inherited and unnumbered(n) in combined
    }


def check_asked(variant: Fields, asked: dict[str, Node]) -> None:
    """Warn where a name may have been met by chance. A numbered copy that stays has a warning."""
    for node in variant.each("remove", values.items):
        for name in (n for n, own in asked.items() if own is node and n != values.text_of(node)):
            message = (
                f"this also matches {quoted(name)}, the copy of a later base, "
                f"so that base's changes to {quoted(unnumbered(name))} are lost."
            )
            hint = f"If that is meant, list {name} too. If not, write a narrower pattern."
            found = codes.base_clash.at(node.place, message, hint, parameter=unnumbered(name))
            variant.report.add(found)
    for name, node, entry in entries(variant):
        part = entry.get("part") or {}
        could_be_new = not isinstance(part, dict) or part.keys() & {"word", "join", "samples"}
        if name in asked and name == unnumbered(name) and could_be_new and "replace" not in entry:
            message = (
                f"one base removes {quoted(name)}, but this entry brings it back and changes it."
            )
            hint = "Give all the keys that it should have, and add new: yes"
            variant.report.add(codes.base_clash.at(node.place, message, hint, parameter=name))


def new_entry(items: Items, combined: set[str], is_near: bool = False) -> Items:
    """The entry of a parameter that is not inherited, which says so where that is in doubt."""
    name = items["name"]
    return (
        Stacked(name=name, new=True) | items if is_near or unnumbered(name) in combined else items
    )


def entries(variant: Fields) -> Iterator[tuple[str, Node, Items]]:
    """Each entry with its name, and as plain data. Its faults are reported when it is read."""
    for node in variant.each("parameters", values.items):
        with suppress(Malformed):
            if (name := name_of(node)) is not None:
                yield name, node, plain(with_part(node, always=True), keys.PARAMETER)
