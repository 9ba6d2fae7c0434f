"""Count the components that a file describes, before any of its ranges is expanded."""

from frcs import limits
from frcs.formats.yaml import keys, values
from frcs.formats.yaml.nodes import Malformed, Mapping, Node, Scalar, Sequence


def past_limit(parameters: list[Node], subframes: int) -> Node | None:
    """The parameter with which the layout's components go past the limit, if any."""
    total = 0
    for node in parameters:
        # One huge parameter gets the message of its own limit, when it is read.
        total += min(_components(node, subframes), limits.RANGE_ITEMS * 2)
        if total > limits.LAYOUT_SAMPLES:
            return node
    return None


def _components(node: Node, subframes: int) -> int:
    if isinstance(node, Sequence):
        return sum(_components(item, subframes) for item in node.items)
    try:
        entries = values.entries(node, _name) if isinstance(node, Mapping) else ()
        found = {_name(key.text): value for key, value in entries}
    except Malformed:  # the reader reports it
        return 0
    subframes = _count(found.get("subframe")) or subframes
    own = _count(found.get("word")) * subframes * _runs(found.get("bits"))
    inside = sum(
        _components(found[k], subframes) for k in ("part", "samples", "join") if k in found
    )
    frames = _count(found.get("frame"))
    return own + inside + _count(found.get("cycle")) + (frames if frames > keys.FRAMES else 0)


def _name(key: str) -> str:
    key = keys.normal(key)
    return keys.PARAMETER.names.get(key) or keys.PART.names.get(key, key)


def _count(node: Node | None) -> int:
    if node is None or (isinstance(node, Scalar) and node.text.isdigit()):
        return int(node is not None)
    try:
        return sum(len(own) for own, _ in values.ranges(node))
    except Malformed:
        return 0


def _runs(node: Node | None) -> int:
    """A mask with holes makes a component of each run of bits."""
    try:
        return 1 if node is None else max(f"0{values.integer(node):b}".count("01"), 1)
    except Malformed:
        return 1
