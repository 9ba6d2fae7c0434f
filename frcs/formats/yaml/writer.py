"""A layout to YAML that a person would be glad to edit. Defaults are left out; nothing is lost."""

from collections.abc import Iterator

from frcs.diagnostics import Diagnostic
from frcs.formats.losses import Losses
from frcs.formats.yaml.editing import edited
from frcs.formats.yaml.emitter import lines
from frcs.formats.yaml.items import Outline
from frcs.formats.yaml.locations import Items
from frcs.model import Layout, Parameter
from frcs.semantics.folding import IDLE_FIELDS, has_idle_fields
from frcs.wording import listed


def write(
    layout: Layout, path: str | None = None, flat: bool = False
) -> tuple[str, Layout, list[Diagnostic]]:
    """A layout that was read from YAML is its own text, edited; unless it is a variant and is
    wanted `flat`. `path` is where the text will lie, if that is not where it was read."""
    losses = Losses(layout, "YAML")
    layout = layout.replace(parameters=list(held(losses)))
    layout.header = losses.header()
    if layout.reading.format == "yaml" and not (flat and layout.reading.bases):
        if (text := edited(layout, path)) is not None:
            return text, layout, losses.diagnostics
        if bases := layout.reading.bases:
            losses.changed(
                layout, (), f"it can no longer extend {listed(bases)}, and is written whole"
            )
    losses.comments("A file that is written afresh")
    outline = Outline.of(layout)
    return (
        document(outline.top, list(map(outline.items, outline.parameters))),
        layout,
        losses.diagnostics,
    )


def document(top: Items, parameters: list[Items]) -> str:
    text = [*lines(top), "", "parameters:" if parameters else "parameters: []"]
    for i, parameter in enumerate(parameters):
        text += [""] * (i > 0) + [*lines(parameter, "  -", 4)]
    return "\n".join(text) + "\n"


def held(losses: Losses) -> Iterator[Parameter]:
    """The parameters as YAML has them: a sum of one part is that part."""
    for p in losses.layout.parameters:
        if has_idle_fields(p):
            losses.leave_out(p, IDLE_FIELDS)
        elif len(p.parts) == 1:
            yield p.with_parts(p.parts).replace(unwrap=p.unwrap or p.parts[0].unwrap)
        elif p.parts and p.sync:
            losses.dropped(p, ("sync",), "sync on a whole sum, where it has no effect")
            yield p.replace(sync=False)
        else:
            yield p
