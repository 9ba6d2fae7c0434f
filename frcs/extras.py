"""Optional dependencies."""

from importlib.util import find_spec

from frcs.errors import UsageError

_EXTRAS = {"pygls": "lsp", "matplotlib": "plot", "distributed": "dask"}


def require(module: str, purpose: str) -> None:
    if find_spec(module) is None:
        remedy = f"pip install {module}"
        if module in _EXTRAS:
            remedy = (
                f"install frcs with its {_EXTRAS[module]} extra, "
                f'as in pip install ".[{_EXTRAS[module]}]"'
            )
        raise UsageError(f"{purpose} needs {module}: {remedy}.")
