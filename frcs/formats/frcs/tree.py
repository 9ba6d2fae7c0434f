"""The items of a block, shaped like the model, with tokens for leaves.

The model is built from this tree, and the tree then tells where each item stands and how it
was spelled.
"""

from collections.abc import Iterator
from typing import Any, Self

from frcs.model.origin import ItemPath

Items = dict[str, Any]


class Token(str):
    """The text of a terminal. A keyword that opens a block also holds the block's items."""

    __slots__ = ("items", "start", "type")
    items: Items
    start: int
    type: str

    @classmethod
    def of(cls, kind: str, text: str, start: int) -> Self:
        token = cls(text)
        token.type, token.start = kind, start
        return token


_HEADER = (
    "frcs_version file_version aircraft registration tail_number serial_number fdr fdau "
    "sequential subframes_per_frame modified comments"
)
_RECORD = "bits_per_word words_per_subframe leading_bits trailing_bits seconds_per_subframe"


def _rows(values: list[Any], size: int) -> list[list[Any]]:
    return [values[i : i + size] for i in range(0, len(values), size)]


class Gatherer:
    """One callback for each rule of the grammar, given the rule's children."""

    def header_information(self, children: list[Any]) -> None:
        keyword, middle = children[0], children[10:-3]
        keyword.items = dict(zip(_HEADER.split(), children[1:10] + children[-3:], strict=True))
        keyword.items["user_fields"] = [item for item in middle if isinstance(item, list)]
        keyword.items["parameter_field_names"] = [item for item in middle if isinstance(item, str)]

    def record_information(self, children: list[Any]) -> None:
        children[0].items = dict(zip(_RECORD.split(), children[1:], strict=True))

    def parameters(self, children: list[Any]) -> None:
        keyword, keyword.items, *lines = children
        for line in lines:
            keyword.items.update(line)

    def identification_items(self, children: list[Any]) -> Items:
        name, mnemonic, id, record_identifier, *user_fields, modified, comments = children
        return {
            "name": name,
            "mnemonic": mnemonic,
            "id": id,
            "record_identifier": record_identifier,
            "user_fields": user_fields,
            "modified": modified,
            "comments": comments,
        }

    def location_items(self, children: list[Any]) -> Items:
        return {"samples": children[:-1], "superframe": children[-1]}

    def sample_locations(self, children: list[Any]) -> Items:
        return {"components": children[:-1], "time_offset": children[-1]}

    def components(self, children: list[Any]) -> Items:
        return {"subframe": children[0], "word": children[1], "bits": children[2:]}

    def superframe_cycles(self, children: list[Any]) -> Items:
        return {"counter": children[0], "cycles": children[1:]}

    def conversion_items(self, children: list[Any]) -> Items:
        signed, *conversions, accuracy, unit, interpretations = children
        return {
            "signed": signed,
            "conversions": conversions,
            "conversion_accuracy": accuracy,
            "unit": unit,
            "interpretations": interpretations or [],
        }

    def conversions(self, children: list[Any]) -> Items:
        return {"raw_range": children[0], "steps": children[1:]}

    def polynomial(self, children: list[Any]) -> Items:
        return {"kind": children[0], "coefficients": children[1:]}

    def eu_table(self, children: list[Any]) -> Items:
        return {"kind": children[0], "points": _rows(children[1:], 2)}

    def predefined_equation(self, children: list[Any]) -> Items:
        if children[1].type != "BCD":
            return {"kind": "synchro", "equation": children[1]}
        return dict(zip(("kind", "groups"), children[1:], strict=False))

    def conversion_description(self, children: list[Any]) -> Items:
        return {"kind": children[0], "text": children[1]}

    def conversion_accuracy(self, children: list[Any]) -> Any:
        return children[0]

    def int_table(self, children: list[Any]) -> list[Items]:
        return [{"raw_range": row[:2], "error": row[2]} for row in _rows(children, 3)]

    def interpretation(self, children: list[Any]) -> list[Items]:
        return [{"interval": interval, "text": text} for interval, text in _rows(children, 2)]

    def accuracy_items(self, children: list[Any]) -> Items:
        range, accuracy, resolution, delay = children
        return {
            "range": range,
            "accuracy": accuracy,
            "resolution": resolution,
            "transport_delay": delay,
        }

    def parameter_accuracy(self, children: list[Any]) -> Items:
        return {"kind": children[0], "bands": children[1]}

    def real_table(self, children: list[Any]) -> list[Items]:
        return [{"interval": interval, "error": error} for interval, error in _rows(children, 2)]

    def real_range(self, children: list[Any]) -> Items:
        start, low, high, end = children
        return {"low_included": start, "low": low, "high": high, "high_included": end}

    def sensor_signal_items(self, children: list[Any]) -> Items:
        return {
            "sensor_type": children[0],
            "signal_type": children[1],
            "signal_source": children[2],
        }

    def dits_items(self, children: list[Any]) -> Items:
        return {"dits": {"label": children[0], "bits": children[1], "coding": children[2]}}

    user_def_header_fields = raw_range = parameter_range = dits_bit_number = list


def leaves(node: Any, path: ItemPath = ()) -> Iterator[tuple[ItemPath, Token]]:
    if isinstance(node, Token):
        yield path, node
    elif isinstance(node, dict | list):
        for key, child in node.items() if isinstance(node, dict) else enumerate(node):
            yield from leaves(child, (*path, key))
