"""Measuring for the benchmarks. CPU time is used because other work disturbs it least."""

import os
import subprocess
import sys
import time
from collections.abc import Callable, Sequence


def cpu_seconds(work: Callable[[], object], *, repeats: int = 3) -> float:
    """The least CPU time that `work` takes in this process."""
    times = []
    for _ in range(repeats):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return min(times)


def process(command: Sequence[object]) -> tuple[float, float]:
    """CPU seconds and peak memory in MB of one run of a command. Needs Linux or macOS."""
    child = subprocess.Popen(
        [str(word) for word in command], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    )
    _, status, usage = os.wait4(child.pid, 0)
    child.returncode = os.waitstatus_to_exitcode(status)
    if child.returncode:
        raise subprocess.CalledProcessError(child.returncode, child.args)
    bytes_per_unit = 1 if sys.platform == "darwin" else 1024
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss * bytes_per_unit / 1e6


def verdict(
    label: str, value: float, *, at_most: float | None = None, at_least: float | None = None
) -> bool:
    """Print a measured figure beside its target, and return whether it is met."""
    met = (at_most is None or value <= at_most) and (at_least is None or value >= at_least)
    target = f"at most {at_most:g}" if at_most is not None else f"at least {at_least:g}"
    print(f"{label}: {value:.3g} ({target}: {'met' if met else 'MISSED'})")
    return met
