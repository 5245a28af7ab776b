"""What a policy's captions are: the steps that describe a run once the engine has played it."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import Any, ClassVar

from sspi_gui.algorithms.captions.narrator import Narrator
from sspi_gui.algorithms.policy import Policy
from sspi_gui.algorithms.run_result import RunResult
from sspi_gui.model.instance import Instance
from sspi_gui.model.steps import Pseudocode, Step

PHASES = ("Samples", "Prices", "Online selection")
# A step that concerns very many elements highlights only the first of them.
MAX_FOCUSED = 40


class Captions(ABC):
    """Describes one run. What was taken and accepted is read from the result, and never decided here.

    Saved talks hold step numbers, so the steps of a released policy must stay as they are.
    """

    def __init__(self, narrator: Narrator, result: RunResult, policy: Policy) -> None:
        self.narrator = narrator
        self.instance = narrator.instance
        self.result = result
        # Its captions know what else a built-in policy has prepared.
        self.policy: Any = policy

    @classmethod
    @abstractmethod
    def pseudocode(cls, instance: Instance, title: str) -> Pseudocode:
        """The fixed words around every run of the policy."""

    def opening(self) -> Step:
        """The first step, which shows what the policy knows at the start."""
        return self.narrator.opening()

    @abstractmethod
    def steps(self) -> Iterator[Step]:
        """The steps between the opening one, which shows the samples, and the prophet's."""


class WrappingCaptions(Captions):
    """The captions of a policy that is built around another, whose own are ``wrapped``."""

    wrapped: ClassVar[type[Captions]]

    @classmethod
    def around(cls, wrapped: type[Captions]) -> type[Captions]:
        """These captions for one wrapped policy."""
        return type(cls.__name__, (cls,), {"wrapped": wrapped})
