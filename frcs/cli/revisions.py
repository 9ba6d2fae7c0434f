"""The two uses of `frcs diff` in git: a repository against a revision, and as a diff driver."""

import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from frcs.cli import common
from frcs.compare import driver, fleets, git, rendering
from frcs.compare.fleets import MISSING, Comparison, Reading, Side
from frcs.errors import UsageError
from frcs.formats.library import Files, root_of
from frcs.lint.discovery import is_layout, layouts_in
from frcs.wording import listed

_BUILT_ON_OTHERS = (".yaml", ".yml", ".fra")


def layout_names(side: Side, folder: Path) -> list[str]:
    return [file.relative_to(side.root).as_posix() for file in layouts_in(folder, side.files)]


def compare_with(revision: str, path: Path | None) -> list[Comparison]:
    """The layouts in a folder, or one file and the layouts that are built on it."""
    root = git.root_of(path or Path())
    ids = git.revisions(root, revision)
    old, new = (Side(git.title(each), root, git.files_at(root, each)) for each in ids)
    target = path.resolve() if path else root
    if target.is_dir() or old.files.listing(target) or new.files.listing(target):
        names = [layout_names(side, target) for side in (old, new)]
    else:
        name = _name(root, path or root)
        variants = list(_built_on({name}, old, new))
        names = [
            [name, *variants] if _stands_alone(name, side, variants) else variants
            for side in (old, new)
        ]
    if path and not any(names):
        raise UsageError(f"{path} has no layout, in {old.title} or in {new.title}.")
    if ids[1] == git.WORKING_TREE:
        if absent := sorted(git.not_checked_out(root).intersection(names[0])):
            raise UsageError(
                f"The sparse checkout lacks {listed(absent)}. Name a path, or two commits as A..B."
            )
        ignored = git.ignored(root)
        names[1] = [n for n in names[1] if ignored.isdisjoint((root / n, *(root / n).parents))]
    return fleets.compare_fleets(old, new, *names)


def _stands_alone(name: str, side: Side, variants: list[str]) -> bool:
    """A file that is named is taken for a layout, unless it is only a part of others."""
    path = side.root / name
    return side.files.content(path) is not None and (not variants or is_layout(path, side.files))


def _built_on(names: set[str], old: Side, new: Side) -> Iterator[str]:
    """The layouts that both sides have, and that depend on one of these files in either."""
    paths = {new.root / name for name in names}
    for file in layouts_in(
        new.root, new.files, lambda path: path.suffix.lower() in _BUILT_ON_OTHERS
    ):
        if file in paths or (before := old.files.content(file)) is None:
            continue
        both = (before + (new.files.content(file) or b"")).replace(b"\0", b"").lower()
        name = file.relative_to(new.root).as_posix()
        names_others = b"extends" in both or file.suffix.lower() == ".fra"  # reading is slow
        if names_others and (new.depends_on(name, paths) or old.depends_on(name, paths)):
            yield name


def is_earlier_copy(old: Path, new: Path) -> bool:
    """Whether `old` is a version of `new` out of git, which has left its bases behind."""
    root = root_of(new)
    if not (old.name.endswith(new.name) and old.is_file() and new.is_file()):
        return False
    if not (root / ".git").exists() or (root_of(old) / ".git").exists():
        return False
    if any(Side("", old.parent).read(old.name).consulted.values()):
        return False
    version = driver.Version(_name(root, new), old.read_bytes())
    found = _sides(root, version, new.read_bytes(), new)
    return found is not None and found.new_name == version.name


class Versions:
    """Two versions of one file, as git hands them to a diff driver."""

    def __init__(self, path: Path, old_file: Path, new_file: Path) -> None:
        from_subfolder = Path(os.environ.get("GIT_PREFIX", ""), path)
        if not path.exists() and from_subfolder.exists():  # as git diff --relative names it
            path = from_subfolder
        root = root_of(path)
        name = new_name = _name(root, path)
        was, now = (
            None if common.is_null(p) else common.input_bytes(p)[0] for p in (old_file, new_file)
        )
        if found := _sides(root, driver.Version(name, was), now, new_file):
            old, new = (Side(git.title(each), root, git.files_at(root, each)) for each in found[:2])
            new_name = found.new_name
            self._origin = f"from {old.title} and {new.title}"
        else:
            old = Side("the old version", root, Files({path.resolve(): was or b""}))
            new = Side("the new version", root, Files({path.resolve(): now or b""}))
            self._origin = "as they are on disk, for both versions"
        self._before = MISSING._replace(name=name) if was is None else old.read(name)
        self._after = MISSING._replace(name=new_name) if now is None else new.read(new_name)
        self._variants = list(_built_on({name, new_name}, old, new))
        own = fleets.compare_files(self._before, self._after)
        # Git calls again for a variant that has changed too, and then names its exact versions.
        # So it is shown here only if this file has changed in meaning, and both can be read.
        self._results = [
            each
            for each in fleets.compare_fleets(old, new, self._variants, self._variants)
            if not _differs(root / each.name, old, new)
            or (own.changes and not fleets.failed([each]))
        ]
        is_one = _is_layout(self._before, old) or _is_layout(self._after, new)
        self._own = fleets.without_partial_sheets([own] if is_one else [], old, new)
        self._as_layout = own

    def report(self, format: str) -> tuple[str, bool]:
        """What to print, and whether the versions differ."""
        results = self._own + self._results
        if format != "text" and not (results or self._variants):
            results = [self._as_layout]  # these formats cannot show lines
        differs = any(each.changes for each in results)
        if format != "text":
            return rendering.of_files(results, format), differs
        before, after, blocks = self._before, self._after, []
        if by_lines := not self._own or bool(fleets.failed(self._own)):
            blocks.append(rendering.of_texts(before.name, after.name, before.data, after.data))
        if differs or any(each.partly_read for each in results):
            blocks.append(rendering.of_files(results, format))
        elif not by_lines:
            blocks.append(rendering.about(after.name, rendering.SAME))
        if self._variants or before.consulted or after.consulted:
            blocks[-1] += f"Other files are taken {self._origin}.\n"
        return "\n".join([*blocks, ""]), differs or by_lines


def _differs(path: Path, old: Side, new: Side) -> bool:
    return old.files.content(path) != new.files.content(path)


def _is_layout(file: Reading, side: Side) -> bool:
    """A README may quote a layout, so one that cannot be read must have a layout's name too."""
    return bool(file.layout) or (file.exists and is_layout(side.root / file.name, side.files))


def _sides(root: Path, old: driver.Version, new: bytes | None, file: Path) -> driver.Sides | None:
    with suppress(UsageError):  # there is no repository, or no git
        return driver.sides(root, old, new, file)
    return None


def _name(root: Path, path: Path) -> str:
    return (path.absolute().parent.resolve() / path.name).relative_to(root).as_posix()
