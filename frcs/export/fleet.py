"""Export many recordings. One that fails keeps no other from being done."""

import hashlib
import os
from collections import Counter
from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from frcs.api import loads
from frcs.decoder.chunks import Decoder
from frcs.decoder.plan import Plan
from frcs.errors import FrcsError, UsageError
from frcs.export import finished, workers
from frcs.export.files import Destination, export
from frcs.export.shapes import View
from frcs.export.windows import UNCUT, Cut
from frcs.files import explained, remove_drafts
from frcs.planning import checked_plan
from frcs.recording.files.dump import open_dump


class Job(NamedTuple):
    """All that a worker needs. Paths are absolute, and the layout travels as JSON."""

    name: str
    recording: Path
    target: Destination
    layout: str
    parameters: tuple[str, ...] | None
    packing: str | None
    segments: bool
    view: View
    cut: Cut = UNCUT


class Result(NamedTuple):
    name: str
    succeeded: bool
    lines: list[str]


@lru_cache(maxsize=4)
def _plan(layout: str, parameters: tuple[str, ...] | None) -> Plan:
    return checked_plan(loads(layout, "json"), parameters)


def run(job: Job) -> Result:
    try:
        with open_dump(job.recording, job.name, job.segments) as dump:
            decoder = Decoder(_plan(job.layout, job.parameters), dump, job.packing)
            lines = export(decoder, job.view, job.target, cut=job.cut, in_fleet=True)
            return Result(job.name, True, lines)
    except FrcsError as error:
        return Result(job.name, False, [str(error).removeprefix(f"{job.name}: ")])
    except OSError as error:
        return Result(job.name, False, [explained(error)])


def run_all(jobs: list[Job], count: int, scheduler: str | None, resume: bool) -> Iterator[Result]:
    """Results as they come. With `resume`, what is finished from the same inputs is passed over."""
    sources = {job.name: _made_from(job) for job in jobs}
    done = {
        job.name for job in jobs if resume and finished.is_finished(_place(job), sources[job.name])
    }
    yield from (Result(job.name, True, ["finished before."]) for job in jobs if job.name in done)
    jobs = [job for job in jobs if job.name not in done]
    for job in jobs if resume else ():
        remove_drafts(_place(job))
    if scheduler:
        outcomes = workers.on_cluster(run, jobs, scheduler)
    elif min(count, len(jobs)) > 1:
        outcomes = workers.in_processes(run, jobs, min(count, len(jobs)))
    else:
        outcomes = workers.in_turn(run, jobs)
    for job, outcome in outcomes:
        if isinstance(outcome, workers.Lost):
            remove_drafts(_place(job))
            outcome = Result(job.name, False, [str(outcome)])
        if outcome.succeeded:
            finished.note(_place(job), sources[job.name])
        yield outcome


def _place(job: Job) -> Path:
    assert isinstance(job.target.place, Path)
    return job.target.place


def _made_from(job: Job) -> str:
    state = finished.state(job.recording) or os.urandom(8).hex()
    return hashlib.sha256(ascii((job._replace(name=""), state)).encode()).hexdigest()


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
