"""A second process for work that might exhaust the stack or the memory.

Native code cannot be interrupted, but a process can be watched and ended. This one starts when it
is first needed, is kept for the next task, and ends when its input closes.
"""

import atexit
import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from typing import Any

import psutil

from bowtie.logic.budget import Budget, BudgetError, Result

_STACK_BYTES = 250 * 2**20  # Windows allows just under 256 MiB
_WATCH_SECONDS = 0.02
_SECONDS_PER_MEGABYTE = 0.3


class _Worker:
    def __init__(self) -> None:
        folders = os.pathsep.join(filter(None, sys.path))
        self.child: Any = subprocess.Popen(
            [sys.executable, "-P", "-c", "from bowtie.logic.worker import serve; serve()"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=os.environ | {"PYTHONPATH": folders, "OPENBLAS_NUM_THREADS": "1"},
        )
        self.owner = os.getpid()
        # In a virtual environment on Windows the child is a launcher, and Python its child.
        self.process = psutil.Process(self._reply())

    def _reply(self) -> Any:
        return pickle.load(self.child.stdout)

    def ask(self, task: tuple[Any, ...]) -> Any:
        pickle.dump(task, self.child.stdin)
        self.child.stdin.flush()
        return self._reply()

    def cpu_seconds(self) -> float:
        return sum(self.process.cpu_times()[:2])

    def end(self) -> None:
        with suppress(psutil.Error):
            self.process.kill()
        self.child.wait()
        for pipe in (self.child.stdin, self.child.stdout):
            with suppress(OSError):
                pipe.close()


_idle: list[_Worker] = []


@atexit.register
def dismiss() -> None:
    """End the processes that wait for a task."""
    while worker := _waiting():
        worker.end()


def _waiting() -> _Worker | None:
    with suppress(IndexError):
        while True:
            worker = _idle.pop()
            if worker.owner == os.getpid() and worker.child.poll() is None:
                return worker
    return None


def run(task: Callable[..., Result], *arguments: object, budget: Budget) -> Result:
    """`task(*arguments)` in the other process, or BudgetError if it takes too much."""
    budget.check_time()
    try:
        worker = _waiting() or _Worker()
    except (OSError, EOFError, pickle.UnpicklingError, psutil.Error) as error:
        raise BudgetError(f"the process for large diagrams would not start ({error})") from error
    with ThreadPoolExecutor(1) as reader:
        try:
            answer = reader.submit(worker.ask, (task, arguments, budget.megabytes))
            _watch(worker, answer, budget)
            result, failure = answer.result()
        except (OSError, EOFError, pickle.UnpicklingError, psutil.Error):
            worker.end()
            raise BudgetError("the machine ran out of memory") from None
        except BaseException:
            worker.end()
            raise
    _idle.append(worker)
    if failure is not None:
        raise failure
    return result


def _watch(worker: _Worker, answer: Any, budget: Budget) -> None:
    used = worker.cpu_seconds()
    # Without a time limit, work that neither ends nor grows must still be stopped some time.
    patience = budget.megabytes * _SECONDS_PER_MEGABYTE if budget.seconds == float("inf") else None
    while not wait([answer], timeout=_WATCH_SECONDS).done:
        megabytes = worker.process.memory_info().rss / 1e6
        if megabytes > budget.megabytes:
            raise BudgetError(f"the memory budget of {budget.megabytes:g} MB ran out")
        if patience and worker.cpu_seconds() - used > patience:
            raise BudgetError(f"no answer came in {patience:g} s")
        budget.check_time()
        if budget.progress:
            budget.progress(f"solving the logic: {budget.elapsed:.0f} s, {megabytes:.0f} MB")


def serve() -> None:
    """The other process: answer tasks, on a thread with a deep stack."""
    threading.stack_size(_STACK_BYTES)
    thread = threading.Thread(target=_answer_tasks)
    thread.start()
    thread.join()


def _answer_tasks() -> None:
    reply: object = os.getpid()
    while True:
        pickle.dump(reply, sys.stdout.buffer)
        sys.stdout.buffer.flush()
        reply = None
        try:
            task, arguments, megabytes = pickle.load(sys.stdin.buffer)
        except EOFError:
            return
        _cap_memory(megabytes)
        try:
            reply = task(*arguments), None
        except MemoryError:
            return
        except Exception as failure:
            reply = None, failure


def _cap_memory(megabytes: float) -> None:
    """A generous cap of the system's own, in case the watching process is killed."""
    if sys.platform == "linux":
        import resource

        with suppress(ValueError, OverflowError):
            hard = resource.getrlimit(resource.RLIMIT_AS)[1]
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_AS, (int((3 * megabytes + 2000) * 1e6), hard))
