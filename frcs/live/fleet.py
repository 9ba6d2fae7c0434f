"""The fleet file: tail numbers, and the paths of their layouts."""

import re
from collections.abc import Callable
from pathlib import Path

from frcs import formats
from frcs.decoder.plan import Plan
from frcs.errors import LayoutError, UsageError
from frcs.formats import codes, text
from frcs.formats.yaml import values
from frcs.formats.yaml.nodes import Malformed, Mapping, Scalar, compose
from frcs.live.index import Index


def read_fleet(path: Path, plan_of: Callable[[Path], Plan]) -> dict[str, Index]:
    """An index for each tail. Aircraft that share a layout share its index."""
    source = text.decode(formats.file_bytes(path), str(path))
    compiled: dict[Path, Index] = {}
    fleet = {}
    try:
        for number, line in enumerate(source.lines, 1):
            if found := re.match(r"[^#'\"]*?(?:^|:)[ \t]*([^\S \t])|[^#'\":]*([^\S \t]):", line):
                cause, hint = text.lookalike(found[1] or found[2]) or ("an odd space", "Delete it.")
                place = source.line_place(number)
                raise Malformed(codes.syntax_error.at(place, f"this line has {cause}.", hint))
        root = compose(source)
        if not isinstance(root, Mapping) or not root.pairs:
            raise values.fault(root, "expected tail numbers and layouts, as in B6556: a320.frcs.")
        for tail, name in values.pairs(root):
            if not isinstance(tail, Scalar) or not isinstance(name, Scalar) or not name.text:
                raise values.fault(name, "expected the path of a layout.")
            layout = path.parent / name.text.replace("\\", "/")
            try:
                if (key := layout.resolve()) not in compiled:
                    compiled[key] = Index(plan_of(layout))
            except (UsageError, ValueError) as error:
                cause, hint = text.lookalike(name.text) or (
                    "",
                    "A path is relative to the fleet file.",
                )
                raise values.fault(
                    name, f"{error}{cause and f' Its name has {cause}.'}", hint
                ) from None
            fleet[tail.text] = compiled[key]
    except Malformed as error:
        raise LayoutError([error.diagnostic]) from None
    return fleet
