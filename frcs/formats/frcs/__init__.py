"""FRCS, the text format of TP 13140E."""

from frcs.diagnostics import Diagnostic
from frcs.formats.frcs.reader import read
from frcs.formats.regulation_fields import out_of_fields
from frcs.model import Layout

__all__ = ["read", "write"]


def write(layout: Layout, *, ascii_only: bool = False) -> tuple[str, Layout, list[Diagnostic]]:
    from frcs.formats.frcs.fitting import fit  # validating has no need of these
    from frcs.formats.frcs.writer import render

    fitted, losses = fit(layout, ascii_only)
    return render(fitted), out_of_fields(fitted), losses
