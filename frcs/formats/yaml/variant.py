"""Write the smallest variant that gives some parameters, or a whole layout."""

from collections.abc import Iterable
from pathlib import Path

from frcs import formats
from frcs.diagnostics import Diagnostic, errors
from frcs.errors import LayoutError, LossError
from frcs.formats import codes
from frcs.formats.losses import Losses
from frcs.formats.text import from_text
from frcs.formats.yaml.bases import combined_in
from frcs.formats.yaml.editing import relative, spelled_out
from frcs.formats.yaml.emitter import Items
from frcs.formats.yaml.items import Changes, Outline, editable, override, parameter_items
from frcs.formats.yaml.merging.apart import new_entry
from frcs.formats.yaml.near_names import NearNames
from frcs.formats.yaml.writer import document
from frcs.model import Layout, Parameter
from frcs.model.layout import COUNTER_NAME


def proposal(layout: Layout, changed: Iterable[Parameter], remove: Iterable[str] = ()) -> str:
    """What to write under ``extends`` to change, add and remove some parameters of a layout."""
    gone = list(remove)
    entries = _entries(layout, list(changed), set(gone))
    return document({"remove": gone} if gone else {}, entries).lstrip("\n")


def _entries(base: Layout, changed: list[Parameter], gone: set[str]) -> list[Items]:
    old = {p.name: p for p in reversed(base.parameters) if p.name not in gone}
    first_cycle = base.reading.first_cycle if COUNTER_NAME in old else None
    names = {p.name for p in changed}
    near = NearNames(p for p in old.values() if p.name not in names)

    def entry(p: Parameter) -> Items:
        items = parameter_items(p, base, first_cycle)
        if p.name in old:
            before = parameter_items(old[p.name], base, first_cycle)
            return override(editable(before), editable(items))
        return new_entry(items, combined_in(base), is_near=bool(near.of(p.name)))

    return [entry(p) for p in changed]


def variant(layout: Layout, bases: list[Path], path: Path) -> tuple[bytes, list[Diagnostic]]:
    """The text for a file at `path`. Parameters that no base has come last."""
    names = [relative(base, path.absolute().parent) for base in bases]
    top: Items = {"extends": names[0] if len(names) == 1 else names}
    inherited = _read(document(top, []), path)
    first_cycle = inherited.reading.first_cycle
    top |= Changes.between(*(Outline.of(own, first_cycle).top for own in (inherited, layout)))
    inherited = _read(document(top, []), path)
    kept, old = {p.name for p in layout.parameters}, {p.name: p for p in inherited.parameters}
    if gone := [name for name in old if name not in kept]:
        top["remove"] = gone
    changed = [p for p in layout.parameters if p != old.get(p.name)]
    text = document(top, _entries(inherited, changed, set(gone))).removesuffix("\nparameters: []\n")
    text = spelled_out(text, lambda own: _read(own, path))
    if _unordered(_read(text, path)) != _unordered(layout):
        message = "as a variant of those bases, this would read as something else."
        raise LossError(
            [codes.values_lost.at(layout.place(), message, "Convert it without --base.")]
        )
    losses = Losses(layout, "YAML")
    own_text = layout.reading.yaml[:1] if layout.reading.format == "yaml" else []
    losses.comments("A variant that is written afresh", own_text)
    return text.encode(), losses.diagnostics


def _read(text: str, path: Path) -> Layout:
    layout = formats.read_source(from_text(text, str(path)), "yaml")
    if faults := errors(layout.reading.diagnostics):
        raise LayoutError(faults)
    return layout


def _unordered(layout: Layout) -> Layout:
    return layout.replace(parameters=sorted(layout.parameters, key=lambda p: p.name))
