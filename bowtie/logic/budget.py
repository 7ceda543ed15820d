"""How much the engine may spend before it gives up on an exact answer."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TypeVar

Result = TypeVar("Result")


class Unsafe(Exception):
    """The next operation might exhaust the stack or the memory of this process."""


class BudgetError(RuntimeError):
    """What was asked for needs more than the budget allows."""


@dataclass(frozen=True)
class Budget:
    """Limits on the nodes of decision diagrams made, on memory, and on the time from now on.

    The nodes are the same on every machine, so a result that they decide can be repeated. The
    other two limits are then a last resort, and should be set well above what the nodes need.
    """

    nodes: float = 2_500_000
    megabytes: float = 800
    seconds: float = math.inf
    progress: Callable[[str], None] | None = None
    _start: float = field(default_factory=time.monotonic, init=False, repr=False)

    def spend_on(self, task: Callable[..., Result], *arguments: object) -> Result:
        """Call `task(*arguments, careful)`: here while that is safe, else in a watched process."""
        self.check_time()
        try:
            return task(*arguments, True)
        except Unsafe:
            pass
        from bowtie.logic import worker

        return worker.run(task, *arguments, False, budget=self)

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self._start

    @property
    def time_is_up(self) -> bool:
        return self.elapsed > self.seconds

    def check_time(self) -> None:
        """Raise BudgetError if the time is up."""
        if self.time_is_up:
            raise BudgetError(f"the time budget of {self.seconds:g} s ran out")
