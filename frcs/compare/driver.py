"""Which two revisions git is comparing, when it calls a diff driver.

Git hands over two versions of one file, and the number of files that differ. A variant means
nothing without its bases, so the revisions are found from those three facts.
"""

import os
from collections import Counter
from collections.abc import Iterator
from itertools import product
from pathlib import Path
from typing import NamedTuple

from frcs.compare.git import INDEX, WORKING_TREE, git, records

_MOST_COMMITS = 5_000
"""Older ones are not searched, since git calls a driver for every file."""

_MOST_CANDIDATES = 8
"""Revisions of each side that are tried with one another. Each pair costs a call of git."""


class Version(NamedTuple):
    name: str
    """From the top of the repository."""
    data: bytes | None
    """None if the file does not exist."""


class Sides(NamedTuple):
    old: str
    new: str
    new_name: str
    """It differs from the old one if the file was moved."""


def sides(root: Path, old: Version, new_data: bytes | None, new_file: Path) -> Sides | None:
    """None if the repository does not hold both versions."""
    history = _History(root)
    olds = history.holding(old)
    for name in _new_names(history, old, new_data, new_file):
        before, after = olds, history.holding(Version(name, new_data))
        if name != old.name:
            without = [set(history.holding(Version(n, None))) for n in (name, old.name)]
            before = [revision for revision in before if revision in without[0]]
            after = [revision for revision in after if revision in without[1]]
        if before and after:
            return Sides(*history.likeliest(before, after), name)
    return None


def _new_names(
    history: "_History", old: Version, new_data: bytes | None, new_file: Path
) -> Iterator[str]:
    """The old name, and then those to which the file may have moved. Git's copy ends in it."""
    if old.data != new_data:
        yield old.name
    if old.data is None or new_data is None:
        return
    root, ids = history.root, history.ids(Version(old.name, new_data))
    found = (f"--find-object={id}" for id in ids)
    names = [r.split("\t", 1)[1] for r in records(root, "ls-files", "--stage")]
    names += records(root, "log", "--all", "--format=", "--name-only", "--no-renames", *found)
    for name in dict.fromkeys(names):
        if name != old.name and new_file.name.endswith(Path(name).name):
            yield name


class _History:
    def __init__(self, root: Path) -> None:
        self.root = root
        lines = git(root, "rev-list", "--all", "--parents", f"-{_MOST_COMMITS}").decode()
        self.parents = {ids[0]: ids[1:] for ids in map(str.split, lines.splitlines())}
        self.head = git(root, "rev-list", "--ignore-missing", "-1", "HEAD", "--").decode().strip()

    def ids(self, version: Version) -> set[str]:
        """What git may call the content: line ends are converted on its way in, or are not."""
        if version.data is None:
            return {"missing"}
        return {
            git(self.root, "hash-object", "--stdin", how, given=version.data).decode().strip()
            for how in ("--no-filters", f"--path={version.name}")
        }

    def holding(self, version: Version) -> list[str]:
        """The revisions in which a file is as given, newest first."""
        asked = os.fsencode("".join(f"{c}:{version.name}\n" for c in (":0", *self.parents)))
        answers = git(self.root, "cat-file", "--batch-check=%(objectname)", given=asked)
        ids, file = self.ids(version), self.root / version.name
        found = zip((INDEX, *self.parents), os.fsdecode(answers).splitlines(), strict=False)
        on_disk = (file.read_bytes() if file.is_file() else None) == version.data
        return [WORKING_TREE] * on_disk + [r for r, answer in found if answer.split()[-1] in ids]

    def likeliest(self, olds: list[str], news: list[str]) -> tuple[str, str]:
        """The most usual pair in which as many files differ as git says.

        Failing that, the command has named paths, and more files differ than git counts.
        """
        total = int(os.environ.get("GIT_DIFF_PATH_TOTAL") or 0)
        counts = {}
        for pair in dict.fromkeys(self._pairs(olds, news)):
            counts[pair] = self._differing_files(*pair)
            if not total or counts[pair] == total:
                return pair
        return max(counts, key=lambda pair: counts[pair] > total)

    def _pairs(self, olds: list[str], news: list[str]) -> Iterator[tuple[str, str]]:
        """Uncommitted changes, then single commits, then branches, then any commits."""
        steps = [(INDEX, WORKING_TREE), (self.head, INDEX), (self.head, WORKING_TREE)]
        steps += [(parent, commit) for commit, own in self.parents.items() for parent in own]
        before, after = set(olds), set(news)
        yield from ((old, new) for old, new in steps if old in before and new in after)
        children = Counter(parent for own in self.parents.values() for parent in own)
        named = {INDEX, WORKING_TREE, *(commit for commit in children if children[commit] > 1)}
        named.update(git(self.root, "rev-list", "--all", "--no-walk").decode().split())
        ranked = (sorted(own, key=lambda r: r not in named) for own in (olds, news))
        old_ones, new_ones = (own[:_MOST_CANDIDATES] for own in ranked)
        yield from product(old_ones, new_ones)

    def _differing_files(self, *pair: str) -> int:
        commits = [revision for revision in pair if revision not in (INDEX, WORKING_TREE)]
        cached = ["--cached"] * (INDEX in pair and bool(commits))
        return len(records(self.root, "diff", "--name-only", *cached, *commits, "--"))
