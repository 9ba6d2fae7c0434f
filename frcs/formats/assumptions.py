"""What an importer had to guess, kept in a user-defined field so that it outlives conversion."""

from frcs.model import Layout, Parameter

ASSUMED = "Assumed"


def assumed(layout: Layout, owner: Layout | Parameter) -> str:
    """The guesses that were made about a parameter, or about the frame."""
    if isinstance(owner, Layout):
        return dict(layout.header.user_fields).get(ASSUMED, "").strip()
    fields = zip(layout.header.parameter_field_names, owner.user_fields, strict=False)
    return next((text.strip() for name, text in fields if name == ASSUMED), "")


def note(layout: Layout, owner: Layout | Parameter, guess: str) -> None:
    """Add to those. FRCS has no way to write a double quote."""
    guess, before = " ".join(guess.replace('"', "'").split()), assumed(layout, owner)
    text = before if guess in before else f"{before} {guess}".strip()
    header = layout.header
    if isinstance(owner, Layout):
        header.user_fields = list((dict(header.user_fields) | {ASSUMED: text}).items())
        return
    names = header.parameter_field_names
    if ASSUMED not in names:
        names.append(ASSUMED)
        for other in (p for p in layout.parameters if p.user_fields):
            other.user_fields.append("")
    owner.user_fields = [*owner.user_fields, *[""] * len(names)][: len(names)]
    owner.user_fields[names.index(ASSUMED)] = text
