"""The methods by name, each with the effort that it makes unless told otherwise."""

from collections.abc import Callable
from dataclasses import dataclass

from structural.faults import ProblemError, nearest, shown
from structural.methods.adis import adis
from structural.methods.auto import auto
from structural.methods.directional import directional_simulation
from structural.methods.estimate import Estimate, Settings
from structural.methods.form import form
from structural.methods.importance_sampling import importance_sampling
from structural.methods.monte_carlo import latin_hypercube, monte_carlo
from structural.methods.response_surface import response_surface
from structural.methods.rosenblueth import rosenblueth
from structural.methods.sorm import sorm
from structural.methods.subset import subset_simulation
from structural.problem import Problem
from structural.standard_space import StandardSpace

_COSTLY_CALLS = 1000


@dataclass(frozen=True)
class Method:
    """A method and its defaults."""

    run: Callable[[StandardSpace, Settings], Estimate]
    precision: float = 0.05
    max_calls: int = 2_000_000

    @property
    def name(self) -> str:
        """What users call it."""
        return self.run.__name__

    def budget(self, problem: Problem) -> int:
        """The most calls that it makes by default."""
        most = min(self.max_calls, _COSTLY_CALLS) if problem.costly else self.max_calls
        return max(most, 3 * len(problem.random) + 50)


METHODS = {
    method.name: method
    for method in (
        Method(auto, max_calls=3_000_000),
        Method(adis, precision=0.2, max_calls=300),
        Method(form),
        Method(sorm),
        Method(monte_carlo, max_calls=10_000_000),
        Method(latin_hypercube, max_calls=10_000_000),
        Method(importance_sampling),
        Method(directional_simulation, max_calls=10_000_000),
        Method(subset_simulation, precision=0.1),
        Method(response_surface),
        Method(rosenblueth),
    )
}
_SHORT_NAMES = {"mc": "monte_carlo", "lhs": "latin_hypercube", "is": "importance_sampling"}
_SHORT_NAMES |= {name.split("_")[0]: name for name in METHODS if name.endswith(("ing", "ion"))}


def method_for(problem: Problem, name: str) -> Method:
    """The method of this name, however it is capitalised or hyphenated."""
    key = str(name).strip().lower().replace("-", "_").replace(" ", "_")
    key = _SHORT_NAMES.get(key, key)
    if key not in METHODS:
        raise ProblemError(((), f"there is no method {shown(name)}. {nearest(key, METHODS)}"))
    return METHODS["adis" if key == "auto" and problem.costly else key]
