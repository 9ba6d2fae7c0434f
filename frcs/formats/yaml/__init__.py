"""The YAML dataframe format of Schwaiger and Holzapfel, with keys of ours for the rest of FRCS."""

from typing import Any

from frcs.diagnostics import Diagnostic
from frcs.formats.yaml.reader import read
from frcs.model import Layout

__all__ = ["read", "write"]


def write(layout: Layout, **options: Any) -> tuple[str, Layout | None, list[Diagnostic]]:
    from frcs.formats.yaml import writer  # validating has no need of it

    return writer.write(layout, **options)
