"""The other files that a layout is made of, and the bounds within which they must lie.

Layouts are checked on pull requests. So a layout may name only files inside its own repository,
and nothing is ever said about the content of one that is no layout.
"""

import hashlib
import os
from collections.abc import Mapping
from pathlib import Path, PureWindowsPath
from typing import Any

from frcs import limits
from frcs.errors import FrcsError
from frcs.formats.text import file_bytes


class Unavailable(Exception):
    """A base cannot be used. The arguments are the message and a hint."""


def root_of(file: Path) -> Path:
    """The repository that a file is in; or else the folder of its settings, or its own."""
    folders = file.absolute().parent.resolve() / file.name
    for is_root in (lambda folder: (folder / ".git").exists(), _has_settings):
        if root := next(filter(is_root, folders.parents), None):
            return root
    return folders.parent


def _has_settings(folder: Path) -> bool:
    shared = folder / "pyproject.toml"
    return (folder / "frcs.toml").is_file() or (
        shared.is_file() and b"[tool.frcs" in shared.read_bytes()
    )


def digest(data: bytes | None) -> str:
    return "" if data is None else hashlib.sha256(data).hexdigest()


class Library:
    """For reading one layout. `overlay` stands in for files, by their resolved paths."""

    def __init__(
        self, overlay: Mapping[Path, bytes] | None = None, shelf: dict[Any, Any] | None = None
    ) -> None:
        self.overlay = overlay or {}
        self.shelf = {} if shelf is None else shelf
        """Bases that were read before. It may be shared, where nobody changes the layouts."""
        self.consulted: dict[str, str] = {}
        """Each file that was asked for, by its path, and the digest of what was found."""
        self.chain: list[Path] = []
        """The layouts that are being read, each a base of the one before."""

    def content(self, path: Path) -> bytes | None:
        """None if it is no file, or cannot be read."""
        try:
            data = self.overlay.get(path.resolve())
            data = file_bytes(path) if data is None and path.is_file() else data
        except (FrcsError, OSError, ValueError, RuntimeError):
            data = None
        self.consulted[str(path)] = digest(data)
        return data

    def base(self, name: str, of: str) -> tuple[Path, bytes]:
        """The path and the bytes of a base, as the layout at `of` names it."""
        if PureWindowsPath(name).anchor or "\0" in name:
            raise Unavailable("the path of a base must be relative to this file.", "")
        path, root = Path(of).parent / name.replace("\\", "/"), root_of(self.chain[0])
        resolved = Path(os.path.realpath(path))
        if Path(os.path.realpath(tidy := os.path.normpath(path))) == resolved:
            path = Path(tidy)
        if not resolved.is_relative_to(root) or ".git" in resolved.relative_to(root).parts:
            self.consulted[str(path)] = "outside"
            hint = "Outside a repository, a frcs.toml in a folder above both files allows it."
            raise Unavailable(f"{name} lies outside this layout's repository or folder.", hint)
        if resolved in map(Path.resolve, self.chain):
            cycle = " extends ".join(each.name for each in (*self.chain, resolved))
            raise Unavailable(f"these layouts form a cycle: {cycle}.", "")
        if len(self.chain) > limits.NESTING:
            raise Unavailable(f"bases go past the limit of {limits.NESTING} levels.", "")
        if (data := self.content(path)) is None:
            raise Unavailable(
                f"the base {name} does not exist, or cannot be read.",
                "A path is relative to this file.",
            )
        return path, data
