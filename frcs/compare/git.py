"""The files of a git repository at any revision, read without checking it out."""

import os
import subprocess
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import NamedTuple

from frcs.errors import UsageError
from frcs.formats import text
from frcs.formats.library import Files

INDEX, WORKING_TREE = "the index", "the working tree"
"""Every other revision is the id of a commit."""

_LINK, _SUBMODULE = "120000", "160000"
_MOST_LINKS = 40
"""More links on the way to one file form a loop. Linux gives up there too."""


def git(folder: Path, *arguments: str, given: bytes = b"") -> bytes:
    command = ["git", "-C", str(folder), *arguments]
    try:
        done = subprocess.run(command, input=given, capture_output=True, check=False)
    except FileNotFoundError:
        raise UsageError("This needs git, which is not on the PATH.") from None
    if done.returncode:
        cause = done.stderr.decode(errors="replace").strip().partition("\n")[0]
        raise UsageError(f"git {arguments[0]} failed in {folder.absolute()}: {cause}")
    return done.stdout


def records(folder: Path, command: str, *arguments: str) -> list[str]:
    """What a command lists, with file names as they are."""
    return [os.fsdecode(r) for r in git(folder, command, "-z", *arguments).split(b"\0") if r]


def root_of(path: Path) -> Path:
    """The top folder of the repository. The path itself may have been deleted."""
    folder = next(each for each in (path.resolve(), *path.resolve().parents) if each.is_dir())
    return Path(os.fsdecode(git(folder, "rev-parse", "--show-toplevel")).rstrip("\n")).resolve()


def revisions(root: Path, name: str) -> tuple[str, str]:
    """The old and the new revision that ``git diff NAME`` compares. It may be a range."""
    ids = []
    if not name.startswith("-"):  # git would take it for an option
        with suppress(UsageError):
            ids = git(root, "rev-parse", "--revs-only", name, "--").decode().split()
    match ids:
        case [old] if old.isalnum():
            return old, WORKING_TREE
        case [new, old] | [new, _, old] if old.startswith("^"):  # A..B, and A...B
            return old[1:], new
    raise UsageError(f"{name} is no revision in {root}. A shallow clone may have to fetch it.")


def title(revision: str) -> str:
    return revision if revision in (INDEX, WORKING_TREE) else f"commit {revision[:8]}"


def ignored(root: Path) -> set[Path]:
    """What git has been told to ignore, and the other checkouts that lie inside this one."""
    untracked = ("ls-files", "--others", "--exclude-standard")
    checkouts = [name for name in records(root, *untracked) if name.endswith("/")]
    return {root / n for n in checkouts + records(root, *untracked, "--ignored", "--directory")}


def not_checked_out(root: Path) -> set[str]:
    """The files that a sparse checkout leaves out. They have not been deleted."""
    skipped = (record[2:] for record in records(root, "ls-files", "-t") if record[0] == "S")
    return {name for name in skipped if not (root / name).exists()}


class Tracked:
    """The files that git tracks. Whatever lies outside the repository is not git's to track."""

    def __init__(self, folder: Path) -> None:
        self._root = root_of(folder)
        names = records(self._root, "ls-files", "--recurse-submodules")
        self._files = {self._root / name for name in names}

    def __contains__(self, path: object) -> bool:
        own = isinstance(path, Path) and path.absolute().parent.resolve() / path.name
        return own in self._files or bool(own and not own.is_relative_to(self._root))


class _Blob(NamedTuple):
    mode: str
    id: str
    repository: Path


def files_at(root: Path, revision: str) -> Files:
    return Files() if revision == WORKING_TREE else _Revision(root, revision)


class _Revision(Files):
    """Each file is fetched when it is first asked for, as a checkout would write it."""

    def __init__(self, root: Path, revision: str) -> None:
        super().__init__()
        self._blobs: dict[Path, _Blob] = {}
        self._folders: dict[Path, dict[str, bool]] = {}
        self._fetch = cache(self._fetched)
        self._list(root, revision)

    def _list(self, repository: Path, revision: str) -> None:
        command = ("ls-files", "--stage") if revision == INDEX else ("ls-tree", "-r", revision)
        for record in records(repository, *command):
            facts, name = record.split("\t", 1)
            mode, *rest = facts.split()
            path, id = repository / name, rest[revision != INDEX]  # a tree gives the type first
            if mode != _SUBMODULE:
                self._blobs[path] = _Blob(mode, id, repository)
                for each in (path, *path.parents[:-1]):
                    self._folders.setdefault(each.parent, {})[each.name] = each != path
            elif (path / ".git").exists():
                self._list(path, id)

    def resolve(self, path: Path) -> Path:
        found, names, links = Path.cwd().resolve(), list(path.parts), 0
        while names:
            name = names.pop(0)
            found = found.parent if name == ".." else found / name
            blob = self._blobs.get(found)
            if blob and blob.mode == _LINK and (links := links + 1) <= _MOST_LINKS:
                found, names[:0] = found.parent, Path(os.fsdecode(self._fetch(found))).parts
        return found

    def listing(self, folder: Path) -> dict[str, bool]:
        return self._folders.get(self.resolve(folder), {})

    def _stored(self, path: Path) -> bytes | None:
        path = self.resolve(path)
        return self._fetch(path) if path in self._blobs else None

    def _fetched(self, path: Path) -> bytes:
        mode, id, repository = self._blobs[path]
        name = path.relative_to(repository).as_posix()
        how = ("blob",) if mode == _LINK else ("--filters", f"--path={name}")
        data = git(repository, "cat-file", *how, id)
        text.check_size(len(data), str(path))
        return data
