"""The other files that a layout is made of, and the bounds within which they must lie.

Layouts are checked on pull requests. So a layout may name only files inside its own repository,
and nothing is ever said about the content of one that is no layout.
"""

import hashlib
import os
from collections.abc import Mapping
from functools import cache
from pathlib import Path, PureWindowsPath
from typing import Any

from frcs import limits
from frcs.errors import FrcsError
from frcs.formats.text import file_bytes


class Unavailable(Exception):
    """A base cannot be used. The arguments are the message and a hint."""


def root_of(file: Path) -> Path:
    """The repository that a file is in; or else the folder of its settings, or its own."""
    file = file.absolute().parent.resolve() / file.name
    for is_root in (lambda folder: (folder / ".git").exists(), _has_settings):
        if root := next(filter(is_root, file.parents), None):
            return root
    return file.parent


def _has_settings(folder: Path) -> bool:
    shared = folder / "pyproject.toml"
    return (folder / "frcs.toml").is_file() or (
        shared.is_file() and b"[tool.frcs" in shared.read_bytes()
    )


def digest(data: bytes | None) -> str:
    return "" if data is None else hashlib.sha256(data).hexdigest()


class Files:
    """The files on disk. `overlay` stands in for some, by their resolved paths."""

    def __init__(self, overlay: Mapping[Path, bytes] | None = None) -> None:
        self.overlay = overlay or {}

    def resolve(self, path: Path) -> Path:
        """The absolute path, with links followed."""
        return Path(os.path.realpath(path))

    def content(self, path: Path) -> bytes | None:
        """None if it is no file. Raises `FrcsError` if it cannot be read."""
        data = self.overlay.get(self.resolve(path))
        return self._stored(path) if data is None else data

    def listing(self, folder: Path) -> dict[str, bool]:
        """The names in a folder, and whether each is a folder. A link to one is not."""
        try:
            with os.scandir(folder) as entries:
                return {entry.name: entry.is_dir(follow_symlinks=False) for entry in entries}
        except OSError:
            return {}

    def _stored(self, path: Path) -> bytes | None:
        return file_bytes(path) if os.path.isfile(path) else None


DISK = Files()


class Library:
    """For reading one layout. It notes each other file that the layout depends on."""

    def __init__(self, files: Files = DISK, shelf: dict[Any, Any] | None = None) -> None:
        self.files = files
        self.shelf = {} if shelf is None else shelf
        """Bases that were read before. It may be shared, where nobody changes the layouts."""
        self.consulted: dict[str, str] = {}
        """Each file that was asked for, by its path, and the digest of what was found."""
        self.chain: list[Path] = []
        """The layouts that are being read, each a base of the one before."""
        self._resolve = cache(self.files.resolve)  # or each base would resolve the whole chain anew

    def content(self, path: Path) -> bytes | None:
        """None if it is no file, or cannot be read."""
        try:
            data = self.files.content(path)
        except (FrcsError, OSError, ValueError):
            data = None
        self.consulted[str(path)] = digest(data)
        return data

    def in_any_case(self, path: Path) -> Path:
        """The file that has this name but for letter case; failing that, the path as it is."""
        names = (n for n in self.files.listing(path.parent) if n.lower() == path.name.lower())
        return path.with_name(max(names, key=lambda n: (n == path.name, n), default=path.name))

    def holds(self, consulted: Mapping[str, str]) -> bool:
        """Whether these files are as another library found them, the missing ones included."""
        return all(
            digest(self.content(Path(name) if was else self.in_any_case(Path(name)))) == was
            for name, was in consulted.items()
        )

    def base(self, name: str, of: str) -> tuple[Path, bytes]:
        """The path and the bytes of a base, as the layout at `of` names it."""
        if PureWindowsPath(name).anchor or "\0" in name:
            raise Unavailable("the path of a base must be relative to this file.", "")
        path, root = Path(of).parent / name.replace("\\", "/"), root_of(self.chain[0])
        resolved = self.files.resolve(path)
        if self.files.resolve(tidy := Path(os.path.normpath(path))) == resolved:
            path = tidy
        if not resolved.is_relative_to(root) or ".git" in resolved.relative_to(root).parts:
            self.consulted[str(path)] = "outside"
            hint = "Outside a repository, a frcs.toml in a folder above both files allows it."
            raise Unavailable(f"{name} lies outside this layout's repository or folder.", hint)
        if resolved in map(self._resolve, self.chain):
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
