"""frcs lsp"""

from typing import Annotated

import typer

from frcs.extras import require


def lsp(
    stdio: Annotated[
        bool,
        typer.Option(
            "--stdio", help="Accepted for editors that pass it; it is the only transport."
        ),
    ] = True,
) -> None:
    """Run the language server on standard input and output."""
    require("pygls", "frcs lsp")
    from frcs.lsp.server import server

    server.start_io()
