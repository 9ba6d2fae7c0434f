"""A layout to YAML that a person would be glad to edit. Defaults are left out; nothing is lost."""

from collections.abc import Iterator

from frcs.diagnostics import Diagnostic, Source
from frcs.formats import codes
from frcs.formats.losses import Losses
from frcs.formats.yaml.comments import displaced
from frcs.formats.yaml.editing import edited
from frcs.formats.yaml.emitter import Items, lines
from frcs.formats.yaml.items import Outline
from frcs.model import Layout, Parameter
from frcs.semantics.folding import IDLE_FIELDS, has_idle_fields
from frcs.wording import listed, quoted


def write(
    layout: Layout, path: str | None = None, flat: bool = False
) -> tuple[str, Layout | None, list[Diagnostic]]:
    """A layout that was read from YAML is its own text, edited; unless it is a variant and is
    wanted `flat`. `path` is where the text will lie, if that is not where it was read."""
    losses = Losses(layout, "YAML")
    layout = layout.replace(parameters=list(held(losses)))
    layout.header = losses.header()
    if layout.reading.format == "yaml" and not (flat and layout.reading.bases):
        if source := edited(layout, path):
            found = [*losses.diagnostics, *_comment_losses(layout.reading.yaml[0], source)]
            # A variant follows its bases, which may have changed since it was read.
            meant = None if layout.reading.bases else layout
            return source.text.replace("\n", source.newline), meant, found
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


def _comment_losses(before: Source, after: Source) -> Iterator[Diagnostic]:
    if before.text != after.text and (found := displaced(before, after)):
        at, text = found[0]
        texts = listed(quoted(text) for _, text in found)
        message = (
            f"these comments are lost or moved, since what they stood by has changed: {texts}."
        )
        yield codes.detail_lost.at(before.place(at, at + len(text)), message)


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
