"""`regulation` and `item` as user-defined fields, for formats that have no other place for them.

Their names start with ``frcs:``, so that fields which people have named ``Regulation`` or ``Item``
stay their own.
"""

import re
from datetime import date

from pydantic import ValidationError

from frcs.model import Header, Layout, Parameter, Regulation
from frcs.model.regulation import item_numbers

ITEM_FIELD = "frcs:item"
HEADER_FIELDS = {
    f"frcs:{'regulation' if key == 'name' else key}": key for key in Regulation.model_fields
}
"""The key of `regulation` that each holds."""


def parse_date(text: str) -> date:
    """Only the ISO form is certain: 01/02/2005 could be in either month."""
    if not re.fullmatch(r"\d{4}-\d\d-\d\d", text):
        raise ValueError("expected a date such as 2005-06-01")
    return date.fromisoformat(text)


def to_texts(regulation: Regulation) -> dict[str, str]:
    """By key. What is not stated is left out."""
    texts = {
        "name": regulation.name,
        "built": str(regulation.built or ""),
        "type": regulation.type,
        "engines": str(regulation.engines or ""),
        "fly_by_wire": {True: "yes", False: "no", None: ""}[regulation.fly_by_wire],
        "not_installed": ", ".join(regulation.not_installed),
    }
    return {key: text for key, text in texts.items() if text}


def from_texts(texts: dict[str, str]) -> Regulation:
    """Raises `ValueError`, with a sentence that names the key."""
    regulation = Regulation()
    for key, text in texts.items():
        try:
            if text:
                setattr(regulation, key, parse_date(text) if key == "built" else text)
        except ValueError as error:
            cause = (
                error.errors()[0]["msg"].lower() if isinstance(error, ValidationError) else error
            )
            raise ValueError(f'{key} is "{text[:60]}": {cause}.') from None
    return regulation


def has_fields(header: Header) -> bool:
    return ITEM_FIELD in header.parameter_field_names or any(
        name in HEADER_FIELDS for name, _ in header.user_fields
    )


def in_header(layout: Layout) -> Regulation | None:
    """What the header's user-defined fields state. Raises `ValueError` if that is not clear."""
    given = [(name, text) for name, text in layout.header.user_fields if name in HEADER_FIELDS]
    if len(dict(given)) < len(given):
        raise ValueError("one of its fields is given twice.")
    return from_texts({HEADER_FIELDS[name]: text for name, text in given}) if given else None


def unread(layout: Layout) -> str:
    """Why the header's fields of such names are still ordinary fields. Empty if it has none."""
    try:
        return "they count only in FRCS. Write the key regulation." if in_header(layout) else ""
    except ValueError as error:
        return str(error)


def into_fields(layout: Layout) -> Layout:
    """A copy that has them as its last user-defined fields."""
    copy = layout.replace(header=layout.header.replace(), regulation=None)
    if layout.regulation:
        texts = to_texts(layout.regulation)
        own = [(name, texts[key]) for name, key in HEADER_FIELDS.items() if key in texts]
        copy.header.user_fields = [*layout.header.user_fields, *own]
    if any(p.item for p in layout.parameters):
        names = layout.header.parameter_field_names
        copy.header.parameter_field_names = [*names, ITEM_FIELD]
        copy.parameters = [_with_field(p, len(names)) for p in layout.parameters]
    return copy


def _with_field(p: Parameter, index: int) -> Parameter:
    if index and not (p.item or p.user_fields):
        return p
    before = [*p.user_fields, *[""] * index][:index]
    return p.replace(item=[], user_fields=[*before, ", ".join(p.item), *p.user_fields[index:]])


def out_of_fields(layout: Layout) -> Layout:
    """The reverse. Header fields that state nothing clear stay as they are, and a rule says so."""
    copy = layout.replace(header=layout.header.replace())
    try:
        copy.regulation = in_header(layout) or layout.regulation
        others = [field for field in layout.header.user_fields if field[0] not in HEADER_FIELDS]
        copy.header.user_fields = others
    except ValueError:
        pass
    if (names := layout.header.parameter_field_names).count(ITEM_FIELD) == 1:
        index = names.index(ITEM_FIELD)
        parameters = [_without_field(p, index) for p in layout.parameters]
        if any(p.item for p in parameters):
            copy.header.parameter_field_names = names[:index] + names[index + 1 :]
            copy.parameters = parameters
    return copy


def _without_field(p: Parameter, index: int) -> Parameter:
    item = item_numbers(p.user_fields[index : index + 1])
    others = p.user_fields[:index] + p.user_fields[index + 1 :]
    return p.replace(item=item, user_fields=others if any(others) or not item else [])
