"""The items of a block, shaped like the model, with tokens for leaves.

The model is built from this tree, and the tree then tells where each item stands and how it
was spelled.
"""

from collections.abc import Iterator
from typing import Any, Self

from frcs.diagnostics import Place, Source
from frcs.model.origin import Origin, Path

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


def _named(names: str, values: list[Any]) -> Items:
    return dict(zip(names.split(), values, strict=True))


def _rows(values: list[Any], size: int) -> list[list[Any]]:
    return [values[i : i + size] for i in range(0, len(values), size)]


class Gatherer:
    """One callback for each rule of the grammar, given the rule's children."""

    def header_information(self, children: list[Any]) -> None:
        keyword, middle = children[0], children[10:-3]
        keyword.items = _named(
            "frcs_version file_version aircraft registration tail_number serial_number fdr fdau "
            "sequential subframes_per_frame modified comments",
            children[1:10] + children[-3:],
        )
        keyword.items["user_fields"] = [item for item in middle if isinstance(item, list)]
        keyword.items["parameter_field_names"] = [item for item in middle if isinstance(item, str)]

    def record_information(self, children: list[Any]) -> None:
        children[0].items = _named(
            "bits_per_word words_per_subframe leading_bits trailing_bits seconds_per_subframe",
            children[1:],
        )

    def parameters(self, children: list[Any]) -> None:
        keyword, *lines = children
        keyword.items = {name: item for line in lines for name, item in line.items()}

    def identification_items(self, children: list[Any]) -> Items:
        named = _named("name mnemonic id record_identifier", children[:4])
        return named | {
            "user_fields": children[4:-2],
            "modified": children[-2],
            "comments": children[-1],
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
        named = _named("conversion_accuracy unit", children[-3:-1])
        return named | {
            "signed": children[0],
            "conversions": children[1:-3],
            "interpretations": children[-1] or [],
        }

    def conversions(self, children: list[Any]) -> Items:
        return {"raw_range": children[0], "steps": children[1:]}

    def raw_data_range(self, children: list[Any]) -> Any:
        return children if len(children) == 2 else children[0]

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
        return [_named("interval text", row) for row in _rows(children, 2)]

    def accuracy_items(self, children: list[Any]) -> Items:
        return _named("range accuracy resolution transport_delay", children)

    def parameter_accuracy(self, children: list[Any]) -> Items:
        return _named("kind bands", children)

    def real_table(self, children: list[Any]) -> list[Items]:
        return [_named("interval error", row) for row in _rows(children, 2)]

    def real_range(self, children: list[Any]) -> Items:
        return _named("low_included low high high_included", children)

    def sensor_signal_items(self, children: list[Any]) -> Items:
        return _named("sensor_type signal_type signal_source", children)

    def dits_items(self, children: list[Any]) -> Items:
        return {"dits": _named("label bits coding", children)}

    user_def_header_fields = parameter_range = dits_bit_number = list


def leaves(node: Any, path: Path = ()) -> Iterator[tuple[Path, Token]]:
    if isinstance(node, Token):
        yield path, node
    elif isinstance(node, dict | list):
        for key, child in node.items() if isinstance(node, dict) else enumerate(node):
            yield from leaves(child, (*path, key))


class TreeOrigin(Origin):
    """Places, worked out from the tree only when a finding needs one."""

    def __init__(self, source: Source, items: Items, anchor: Token) -> None:
        self.source, self.items, self.anchor = source, items, anchor

    def place(self, path: Path) -> Place:
        node: Any = self.items
        for key in path:
            try:
                child = None if isinstance(node, str) else node[key]
            except (LookupError, TypeError):
                child = None
            if not child:
                break
            node = child
        tokens = [self.anchor] if node is self.items else [token for _, token in leaves(node)]
        tokens = tokens or [self.anchor]
        end = max(token.start + len(token) for token in tokens)
        return self.source.place(min(token.start for token in tokens), end)
