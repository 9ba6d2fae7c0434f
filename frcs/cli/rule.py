"""frcs rule"""

from typing import Annotated

import typer

from frcs.cli import console
from frcs.lint.reference import catalogue, explanation
from frcs.lint.settings import codes_for


def rule(
    code: Annotated[
        str | None, typer.Argument(metavar="CODE", help="A code, its start, or a rule's name.")
    ] = None,
) -> None:
    """Explain a rule, or list them all."""
    if code is None:
        console.write(
            "".join(f"{r.code}  {r.severity:7}  {r.name:27}  {r.summary}\n" for r in catalogue())
        )
    else:
        chosen = codes_for([code], "frcs rule")
        console.write(
            "\n".join(
                f"{r.code} {r.name}\n\n{explanation(r)}" for r in catalogue() if r.code in chosen
            )
        )
