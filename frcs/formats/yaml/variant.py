"""Write a layout as the smallest variant of some bases."""

from collections.abc import Iterable
from pathlib import Path

from frcs import formats
from frcs.diagnostics import Diagnostic, errors
from frcs.errors import LayoutError, LossError
from frcs.formats import codes
from frcs.formats.losses import Losses
from frcs.formats.text import from_text
from frcs.formats.yaml.editing import relative
from frcs.formats.yaml.items import Changes, Outline, editable, override, parameter_items
from frcs.formats.yaml.locations import Items
from frcs.formats.yaml.writer import document
from frcs.model import Layout, Parameter
from frcs.model.layout import COUNTER_NAME


def proposal(layout: Layout, changed: Iterable[Parameter], remove: Iterable[str] = ()) -> str:
    """What to write under ``extends`` to change, add and remove some parameters of a layout."""
    gone = list(remove)
    old = {p.name: p for p in reversed(layout.parameters) if p.name not in gone}
    first_cycle = layout.reading.first_cycle if COUNTER_NAME in old else None

    def items(p: Parameter) -> Items:
        return editable(parameter_items(p, layout, first_cycle))

    entries = [
        override(items(old[p.name]), items(p)) if p.name in old else items(p) for p in changed
    ]
    return document({"remove": gone} if gone else {}, entries).lstrip("\n")


def variant(layout: Layout, bases: list[Path], path: Path) -> tuple[bytes, list[Diagnostic]]:
    """The text for a file at `path`. Parameters that no base has come last."""
    names = [relative(base, path.absolute().parent) for base in bases]
    top: Items = {"extends": names[0] if len(names) == 1 else names}
    wanted = Outline.of(layout)
    base = Outline.of(_read(document(top, []), path))
    top |= Changes.between(base.top, wanted.top)
    inherited = _read(document(top, []), path)
    base, kept = Outline.of(inherited), {p.name for p in layout.parameters}
    if gone := [p.name for p in inherited.parameters if p.name not in kept]:
        top["remove"] = gone
    old, first_cycle = {p.name: p for p in inherited.parameters}, inherited.reading.first_cycle
    entries = []
    for p in (p for p in layout.parameters if p != old.get(p.name)):
        items = base.items(p, first_cycle)
        entries.append(
            override(editable(base.items(old[p.name], first_cycle)), editable(items))
            if p.name in old
            else items
        )
    text = document(top, entries).removesuffix("\nparameters: []\n")
    if _unordered(_read(text, path)) != _unordered(layout):
        message = "as a variant of those bases, this would read as something else."
        raise LossError(
            [codes.values_lost.at(layout.place(), message, "Convert it without --base.")]
        )
    losses = Losses(layout, "YAML")
    losses.comments(
        "A variant that is written afresh",
        layout.reading.yaml[:1] * (layout.reading.format == "yaml"),
    )
    return text.encode(), losses.diagnostics


def _read(text: str, path: Path) -> Layout:
    layout = formats.read_source(from_text(text, str(path)), "yaml")
    if faults := errors(layout.reading.diagnostics):
        raise LayoutError(faults)
    return layout


def _unordered(layout: Layout) -> Layout:
    return layout.replace(parameters=sorted(layout.parameters, key=lambda p: p.name))
