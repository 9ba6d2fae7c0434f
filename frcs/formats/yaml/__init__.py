"""The YAML dataframe format of Schwaiger and Holzapfel, with keys of ours for the rest of FRCS.

To read, `nodes` makes a tree of the text, and `fields` names its keys by the tables in `keys`.
`reader` has `frame` read the top level, and `parameters` and `parts` the rest.

For a variant, `bases` reads the files that it extends, and `merging` makes one layout of them.
`inheritance` goes through its entries, and `overrides` applies each. `ambiguities`,
`frame_changes` and `near_names` warn where an entry could mean two things.

To write, `items` turns a layout into plain data, and `emitter` that into text. `editing` changes
the text that a layout was read from instead, and `variant` writes only a difference.
"""

from typing import Any

from frcs.diagnostics import Diagnostic
from frcs.formats.yaml.reader import read
from frcs.model import Layout

__all__ = ["read", "write"]


def write(layout: Layout, **options: Any) -> tuple[str, Layout | None, list[Diagnostic]]:
    from frcs.formats.yaml import writer  # validating has no need of it

    return writer.write(layout, **options)
