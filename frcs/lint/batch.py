"""Check many files: from the cache where nothing has changed, and in parallel where that pays."""

import json
import os
import sys
from collections.abc import Iterator
from contextlib import suppress
from functools import cache as memoised
from pathlib import Path
from typing import Any, NamedTuple

from frcs import cache, formats
from frcs.diagnostics import Place, Related, Severity, Source
from frcs.errors import LayoutError
from frcs.formats.library import Library, digest, root_of
from frcs.lint.baseline import Identified, identified
from frcs.lint.engine import lint

_WORTH_A_PROCESS = 300_000
"""Bytes of layouts that take longer to check than a process takes to start."""

_MOST_PROCESSES = 61
"""Windows refuses more."""

_SHELF: dict[Any, Any] = {}


class Task(NamedTuple):
    name: str
    data: bytes
    codes: frozenset[str]

    @property
    def key(self) -> str:
        where = os.getcwd(), self.name, root_of(Path(self.name))
        return ascii(("findings", _code_state(), where, digest(self.data), sorted(self.codes)))


class Checked(NamedTuple):
    findings: list[Identified]
    consulted: dict[str, str]
    """The other files that it is made of, and their digests."""


def check_all(tasks: list[Task], jobs: int | None, cached: bool) -> list[Checked]:
    keys = [task.key if cached else "" for task in tasks]
    results = [_from_cache(key) if cached else None for key in keys]
    due = [i for i, result in enumerate(results) if result is None]
    for i, packed in zip(due, _run([tasks[i] for i in due], jobs), strict=True):
        results[i] = _unpacked(packed)
        if cached:
            cache.store(keys[i], packed)
    _SHELF.clear()
    return [result for result in results if result]


def _from_cache(key: str) -> Checked | None:
    if (packed := cache.fetch(key)) is None:
        return None
    result = _unpacked(packed)
    return result if Library().holds(result.consulted) else None


def _run(tasks: list[Task], jobs: int | None) -> Iterator[bytes]:
    # A variant is small, but takes as long as a good part of its base.
    work = sum(len(task.data) + _WORTH_A_PROCESS // 8 * (b"extends" in task.data) for task in tasks)
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    count = min(jobs or min(cores or 1, work // _WORTH_A_PROCESS), len(tasks), _MOST_PROCESSES)
    done = 0
    if count > 1:
        from concurrent.futures.process import BrokenProcessPool, ProcessPoolExecutor
        from multiprocessing import get_context

        with (
            suppress(BrokenProcessPool, OSError),  # what is left is then done here
            ProcessPoolExecutor(
                count, get_context("fork" if sys.platform == "linux" else "spawn")
            ) as pool,
        ):
            for packed in pool.map(_check, tasks):
                yield packed
                done += 1
    yield from map(_check, tasks[done:])


def _check(task: Task) -> bytes:
    """The result as JSON, with only those lines of its files that the findings show."""
    library, layout = Library(shelf=_SHELF), None
    try:
        layout = formats.read_bytes(task.data, task.name, library=library)
        found = lint(layout, task.codes.__contains__)
    except LayoutError as error:
        found = error.diagnostics
    sources: dict[str, tuple[str, dict[int, str]]] = {}

    def place(own: Place) -> list[Any]:
        source = own.source
        lines = sources.setdefault(source.path, (source.archive, {}))[1]
        if not lines:  # an empty file shows no line at all
            lines[len(source.lines) + 1] = source.text.strip()[:1]
        lines |= dict(enumerate(source.lines[own.line - 1 : own.line], own.line))
        return [source.path, *own[1:]]

    rows = []
    for each in identified((d for d in found if d.code in task.codes), layout):
        other = each.related and (place(each.related.place), *each.related[1:])
        rows.append(vars(each) | {"place": place(each.place), "related": other, "fixes": ()})
    return json.dumps([sources, rows, library.consulted]).encode()


def _unpacked(packed: bytes) -> Checked:
    texts, rows, consulted = json.loads(packed)
    sources = {
        path: Source(path, _sparse_text(lines), archive=archive)
        for path, (archive, lines) in texts.items()
    }

    def place(own: list[Any]) -> Place:
        return Place(sources[own[0]], *own[1:])

    for row in rows:
        other = row["related"]
        row["related"] = other and Related(place(other[0]), *other[1:])
        row |= {"severity": Severity(row["severity"]), "place": place(row["place"]), "fixes": ()}
    return Checked([Identified(**row) for row in rows], consulted)


def _sparse_text(lines: dict[str, str]) -> str:
    text = [""] * max(map(int, lines))
    for number, line in lines.items():
        text[int(number) - 1] = line
    return "\n".join(text)


@memoised
def _code_state() -> int:
    """It changes with any file of the package, as in a clone that is being edited."""
    files = Path(cache.__file__).parent.rglob("*.*")
    return max(file.stat().st_mtime_ns for file in files if file.parent.name != "__pycache__")
