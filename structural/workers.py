"""Executors for the evaluations of a costly model: on this machine, or on a Dask cluster."""

import multiprocessing
from collections.abc import Iterator
from concurrent.futures import Executor, ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import contextmanager

from structural.faults import ProblemError, shown
from structural.problem import Problem
from structural.program import Program

MOST_WORKERS = 60
_PATIENCE_SECONDS = 20


@contextmanager
def _cluster(address: str) -> Iterator[Executor]:
    try:
        from distributed import Client
    except ImportError:
        message = 'a scheduler needs Dask. Install it with: pip install "bowtie-suite[cluster]"'
        raise ProblemError(((), message)) from None
    try:
        if not address.strip():
            raise ValueError("the address is empty")
        client = Client(address, timeout=_PATIENCE_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError) as error:
        message = f"no Dask scheduler answers at {shown(address)} ({error}). Check the address."
        raise ProblemError(((), message)) from None
    with client:
        try:
            client.wait_for_workers(1, timeout=_PATIENCE_SECONDS)
        except TimeoutError:
            message = f"the scheduler at {shown(address)} has no workers. Start one: dask worker"
            raise ProblemError(((), message)) from None
        yield client.get_executor(pure=False)


@contextmanager
def executor_for(
    problem: Problem, *, workers: int, scheduler: str | None
) -> Iterator[Executor | None]:
    """The executor that these options ask for, or None for a serial run."""
    if not 1 <= workers <= MOST_WORKERS or (workers > 1 and scheduler is not None):
        message = f"give either a scheduler or a number of workers from 1 to {MOST_WORKERS}."
        raise ProblemError(((), message))
    if scheduler is not None:
        with _cluster(scheduler) as executor:
            yield executor
    elif workers == 1:
        yield None
    elif isinstance(problem.modes[0].function, Program):
        with ThreadPoolExecutor(workers) as threads:
            yield threads
    else:
        with ProcessPoolExecutor(workers, multiprocessing.get_context("spawn")) as processes:
            yield processes
