"""Run jobs in turn, in processes or on a Dask cluster. Whatever fails, each gets an outcome."""

import logging
import multiprocessing
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor, as_completed
from concurrent.futures.process import BrokenProcessPool
from queue import SimpleQueue
from typing import Any, TypeVar

from frcs.errors import UsageError

J = TypeVar("J")
R = TypeVar("R")


class Lost(Exception):
    """A job has no result, because its worker or its scheduler failed. The message says which."""


def in_turn(work: Callable[[J], R], jobs: Sequence[J]) -> Iterator[tuple[J, R | Lost]]:
    for job in jobs:
        try:
            yield job, work(job)
        except Exception as error:
            yield job, Lost(f"the worker failed: {error!r}")


def in_processes(
    work: Callable[[J], R], jobs: Sequence[J], count: int
) -> Iterator[tuple[J, R | Lost]]:
    """Each worker is a pool of its own. A pool dies with any worker, and Windows caps its size."""
    spawn = multiprocessing.get_context("spawn")
    idle: SimpleQueue[ProcessPoolExecutor] = SimpleQueue()
    for _ in range(count):
        idle.put(ProcessPoolExecutor(1, spawn))

    def one(job: J) -> R | Lost:
        worker = idle.get()
        try:
            try:
                future = worker.submit(work, job)
            except BrokenProcessPool:  # it was killed between two jobs
                future = (worker := ProcessPoolExecutor(1, spawn)).submit(work, job)
            return future.result()
        except BrokenProcessPool:
            worker.shutdown()
            worker = ProcessPoolExecutor(1, spawn)
            return Lost("its worker was killed, perhaps for lack of memory.")
        except Exception as error:
            return Lost(f"the worker failed: {error!r}")
        finally:
            idle.put(worker)

    threads = ThreadPoolExecutor(count)
    try:
        futures = {threads.submit(one, job): job for job in jobs}
        yield from ((futures[future], future.result()) for future in as_completed(futures))
    finally:
        threads.shutdown(cancel_futures=True)
        while not idle.empty():
            idle.get().shutdown()


def on_cluster(
    work: Callable[[J], R], jobs: Sequence[J], scheduler: str
) -> Iterator[tuple[J, R | Lost]]:
    from distributed import Client

    try:
        client = Client(scheduler, timeout=10, set_as_default=False)
    except (OSError, ValueError) as error:
        raise UsageError(f"The Dask scheduler at {scheduler} cannot be reached: {error}") from None
    gone = Lost(f"the Dask scheduler at {scheduler} was lost.")

    def outcome(future: Any) -> R | Lost:
        try:
            result: R = future.result(timeout=30)
        except Exception as error:
            return Lost(f"the worker failed: {error!r}") if future.status == "error" else gone
        return result

    for name in ("distributed", "distributed.client"):  # they log tracebacks
        logging.getLogger(name).setLevel(logging.CRITICAL + 1)
    waiting = dict(enumerate(jobs))
    try:
        futures = [client.submit(work, job, pure=False) for job in jobs]
        while waiting and client.status == "running":
            for i in [i for i in waiting if futures[i].done()]:
                yield waiting.pop(i), outcome(futures[i])
            time.sleep(0.05)
    except Exception:  # Dask has no one error for a closed connection
        if client.status == "running":
            raise
    finally:
        client.close(timeout=5)
    yield from ((job, gone) for job in waiting.values())
