"""Export many recordings through one executor: in turn, in processes, or on a Dask cluster."""

import multiprocessing
import os
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import Executor, ProcessPoolExecutor, ThreadPoolExecutor, as_completed
from contextlib import contextmanager
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from frcs.api import loads
from frcs.decoder.plan import Plan
from frcs.decoder.stretches import Decoder
from frcs.errors import FrcsError, UsageError
from frcs.extras import require
from frcs.planning import checked_plan
from frcs.recording.dump import open_dump
from frcs.tables.files import Destination, export
from frcs.tables.shapes import View


class Job(NamedTuple):
    """All that a worker needs. Paths are absolute, and the layout travels as JSON."""

    name: str
    recording: Path
    target: Destination
    layout: str
    parameters: tuple[str, ...] | None
    packing: str | None
    view: View


class Result(NamedTuple):
    name: str
    succeeded: bool
    lines: list[str]


@lru_cache(maxsize=4)
def _plan(layout: str, parameters: tuple[str, ...] | None) -> Plan:
    return checked_plan(loads(layout, "json"), parameters)


def run(job: Job) -> Result:
    try:
        with open_dump(job.recording, job.name) as dump:
            decoder = Decoder(_plan(job.layout, job.parameters), dump, job.packing)
            return Result(job.name, True, export(decoder, job.view, job.target))
    except (FrcsError, OSError) as error:
        return Result(job.name, False, [str(error).removeprefix(f"{job.name}: ")])


@contextmanager
def executor(jobs: int, scheduler: str | None) -> Iterator[Executor]:
    if scheduler is None:
        spawn = multiprocessing.get_context("spawn")
        pool = ProcessPoolExecutor(jobs, spawn) if jobs > 1 else ThreadPoolExecutor(1)
        try:
            yield pool
        finally:
            pool.shutdown(cancel_futures=True)
        return
    require("distributed", "--scheduler")
    from distributed import Client

    try:
        client = Client(scheduler, timeout=10, set_as_default=False)
    except (OSError, ValueError) as error:
        raise UsageError(f"The Dask scheduler at {scheduler} cannot be reached: {error}") from None
    with client:
        yield client.get_executor(pure=False)


def run_all(jobs: list[Job], pool: Executor) -> Iterator[Result]:
    """Results as they come. Not even a worker's failure keeps the others from being reported."""
    futures = {pool.submit(run, job): job for job in jobs}
    for future in as_completed(futures):
        error = future.exception()
        yield (
            future.result()
            if error is None
            else Result(futures[future].name, False, [f"the worker failed: {error!r}"])
        )


def output_names(recordings: list[Path]) -> list[str]:
    """A name for each recording's output: its stem, with its folders where stems clash."""
    paths = [Path(os.path.abspath(path)) for path in recordings]
    if len(set(paths)) < len(paths):
        raise UsageError(f"{Counter(paths).most_common(1)[0][0]} is given twice.")
    names = [Path(path.name.removesuffix(".gz")).stem for path in paths]
    for depth in range(1, max(len(path.parts) for path in paths) + 1):
        uses = Counter(name.casefold() for name in names)
        for i, path in enumerate(paths):
            if uses[names[i].casefold()] > 1:
                names[i] = "-".join([*path.parts[1:-1][-depth:], path.stem])
    uses = Counter(name.casefold() for name in names)
    return [
        name if uses[name.casefold()] == 1 else f"{name}-{i}" for i, name in enumerate(names, 1)
    ]
