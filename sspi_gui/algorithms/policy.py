"""What a policy is. Built-in policies and a user's own are both written in this form."""

from collections.abc import Iterable, Mapping, Sequence
from typing import ClassVar

from sspi_gui.algorithms.problem_view import ProblemView
from sspi_gui.algorithms.randomness import Randomness

# Element id to sample or reward.
Numbers = Mapping[str, float]
Ids = frozenset[str]


class Policy:
    """An online policy: what it prepares from the samples, and what it chooses at each arrival.

    A class attribute that is a number is an option. The window gives it a slider, with whole steps if it is
    annotated as ``int``.

    These attributes are optional. If ``prepare`` sets them, the panes and ``trace`` show them:

    - ``prices``: node or element id to number
    - ``greedy``: the ids that a pass over the samples took
    - ``blocks``: lists of element ids
    - ``watched``: the ids of elements that will be refused whatever they are worth

    So are the methods ``eligible(rewards)``, the ids that pass the prices at an arrival, and ``payment(id)``, what is
    paid for something that was accepted.

    >>> class OwnSample(Policy):
    ...     margin = 1
    ...
    ...     def prepare(self, samples):
    ...         self.samples = samples
    ...
    ...     def choose(self, rewards, accepted, arrived):
    ...         for element, reward in rewards.items():
    ...             if reward > self.margin * self.samples[element] and self.problem.is_feasible([*accepted, element]):
    ...                 return [element]
    ...         return []
    >>> import sspi_gui as sspi
    >>> round(sspi.simulate("long-shot", policy=OwnSample, exact=True).algorithm, 6)
    0.9875
    """

    # A proven bound on E[prophet] / E[policy], which the charts draw. It is no option.
    guarantee: float | None = None
    # The names of the adversaries against which the guarantee is proved, or None for all.
    guarantee_against: Sequence[str] | None = None
    # The least and the largest value of an option, where it has such limits.
    option_ranges: ClassVar[Mapping[str, tuple[float, float]]] = {}
    # Sentences that every result should carry, such as that the prices are estimates. Set them in ``setup``.
    notes: Sequence[str] = ()
    # The seconds after which a single call counts as never returning, or None for no limit. It is no option.
    time_limit: float | None = 10

    # The instance: its graph, budgets, distributions and constraint.
    problem: ProblemView
    # The policy's own coins, for use in ``prepare``.
    random: Randomness
    # As many independent maps of samples as the option ``sample_count`` says. The first is ``samples``.
    sample_sets: list[Numbers]

    def setup(self) -> None:
        """Runs once for a problem, before any draw."""

    def prepare(self, samples: Numbers) -> None:
        """Runs once for each draw, before anything arrives. ``samples`` has one sample of every element."""

    def choose(self, rewards: Numbers, accepted: Ids, arrived: Ids) -> Iterable[str]:
        """Returns the ids to accept at one arrival.

        ``rewards`` holds this arrival's elements alone.
        ``accepted`` holds the ids taken before it.
        ``arrived`` holds the ids of the earlier arrivals, which are buyers where buyers arrive.

        It must change nothing: the engine calls it for many orders of one draw, and remembers its answers.
        """
        raise NotImplementedError
