"""Rewrite a file's own text: in canonical form, or with the fixes that its findings offer."""

from collections.abc import Collection

from frcs.diagnostics import CATALOGUE, Source, errors
from frcs.model import Layout

FORMATTED = ("frcs", "yaml")


def own_source(layout: Layout) -> Source:
    return layout.reading.yaml[0] if layout.reading.format == "yaml" else layout.place().source


def canonical(layout: Layout) -> str | None:
    """None for another format, or if any of its content would change."""
    if layout.reading.format not in FORMATTED or errors(layout.reading.diagnostics):
        return None
    if layout.reading.format == "yaml":
        from frcs.formats.yaml.tidying import tidied

        return tidied(layout)
    from frcs.formats.frcs.canonical import canonical as in_canonical_form

    return in_canonical_form(layout)


def fixed(layout: Layout, codes: Collection[str]) -> tuple[str, int] | None:
    """The text with every safe fix for these codes, and how many findings that corrects."""
    source = own_source(layout)
    found = [d for d in layout.reading.diagnostics if d.code in codes and d.path == source.path]
    if layout.reading.format == "frcs":
        count = sum(CATALOGUE[each.code].fixable for each in found)
        return (text, count) if count and (text := canonical(layout)) is not None else None
    from frcs.formats.yaml.patching import Edit, applied

    edits = {
        Edit(fix.start, fix.stop, fix.text) for each in found for fix in each.fixes if fix.safe
    }
    if not edits:
        return None
    return applied(source.text, list(edits)).replace("\n", source.newline), len(edits)
