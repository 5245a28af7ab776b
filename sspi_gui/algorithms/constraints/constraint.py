"""What every feasibility constraint can do."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Set

from sspi_gui.model.instance import Instance

# Adds an element to a growing set and returns True, or returns False and leaves the set as it was.
TryAdd = Callable[[int], bool]


class Constraint(ABC):
    """The feasible sets of an instance's elements, given by growing a set one element at a time."""

    # Completes "…, but" for an arrival that does not fit beside those already taken.
    dependent_reason = "it does not fit beside those already taken"
    # Whether a set is feasible as soon as its part in each component of the graph is.
    is_local = False

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.size = len(instance.elements)

    @abstractmethod
    def incremental_test(self) -> TryAdd:
        """A new empty set."""

    def is_independent(self, elements: Iterable[int]) -> bool:
        """Whether these elements are feasible together."""
        return all(map(self.incremental_test(), elements))

    @property
    def components(self) -> list[list[int]]:
        """The elements in groups that do not constrain each other."""
        return self.instance.components if self.is_local else [list(range(self.size))]

    def conflicts(self) -> list[int] | None:
        """For each element, as bits, those that it rules out. None unless feasibility is a matter of pairs."""
        return None

    def obstacle(self, element: int, taken: Set[int]) -> str:
        """In words, why an element does not fit beside those taken."""
        return self.dependent_reason
