"""The keys `regulation` and `item`."""

from datetime import date

from pydantic import ValidationError

from frcs.formats.regulation_fields import parse_date
from frcs.formats.validation import explain
from frcs.formats.yaml import keys, values
from frcs.formats.yaml.fields import Report
from frcs.formats.yaml.nodes import Mapping, Node, Scalar
from frcs.formats.yaml.parts import Places
from frcs.model import Regulation


def read_regulation(
    node: Node, inherited: Regulation | None, report: Report, places: Places
) -> Regulation | None:
    """A name may stand alone. A variant changes only the keys that it gives."""
    if values.is_empty(node):
        return None
    if isinstance(node, Scalar):
        node = Mapping(node.place, [(Scalar(node.place, "name"), node)])
    fields = report.fields(node, keys.REGULATION)
    readers = {
        "name": report.text,
        "built": _date,
        "type": report.text,
        "engines": values.integer,
        "fly_by_wire": values.boolean,
        "not_installed": read_items,
    }
    items = {name: value for name, value in inherited or () if name not in fields.dropped}
    for name, value in fields.nodes.items():
        places["regulation", name] = value.place
        items[name] = None if values.is_empty(value) else fields.get(name, readers[name], None)
    if inherited is None:
        places["regulation",] = node.place.source.line_place(node.place.line)
    try:
        return Regulation.model_validate({k: v for k, v in items.items() if v is not None})
    except ValidationError as error:
        for found in explain(error, lambda path: fields.place(str(path[0]))):
            report.add(found)
    return None


def read_items(node: Node) -> list[str]:
    for item in values.items(node):
        if not isinstance(item, Scalar):
            raise values.unexpected(item, "the number of an item")
    return [values.text_of(item) for item in values.items(node)]


def _date(node: Node) -> date:
    try:
        return parse_date(values.text_of(node))
    except ValueError:
        raise values.unexpected(node, "a date such as 2005-06-01") from None
