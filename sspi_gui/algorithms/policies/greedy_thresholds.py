"""The paper's framework (Section 1.1.1) on any matroid, with no partition."""

from bisect import bisect_left

from sspi_gui.algorithms.policy import Ids, Numbers, Policy
from sspi_gui.model.drawn import largest_first


class GreedyThresholds(Policy):
    """An element's threshold is the sample at which the greedy pass comes to span it. Its own sample counts too.

    For a single choice this is the threshold rule, at 2. On other matroids no factor holds.

    >>> import sspi_gui as sspi
    >>> sspi.simulate("hats", parameters={"n": 2}, limit="eps").limit
    '16/9'
    """

    def setup(self) -> None:
        self.guarantee = 2 if self.problem.setting == "single-choice" else None

    def prepare(self, samples: Numbers) -> None:
        self.greedy: list[str] = []
        for element in largest_first(samples):
            if not self.spans(len(self.greedy), element):
                self.greedy.append(element)
        # A loop is spanned from the start, and gets no threshold.
        self.prices = {element: samples[self.greedy[count - 1]] for element in samples if (count := self.span(element))}

    def span(self, element: str) -> int:
        """How many of the greedy pass's elements it takes to span this one."""
        return bisect_left(range(len(self.greedy)), True, key=lambda count: self.spans(count, element))

    def spans(self, count: int, element: str) -> bool:
        """Whether the first so many of the greedy pass's elements span this one."""
        first = self.greedy[:count]
        return element in first or not self.problem.is_feasible([*first, element])

    def eligible(self, rewards: Numbers) -> list[str]:
        """The arrival, if it beats its threshold."""
        return [each for each, reward in rewards.items() if each in self.prices and reward > self.prices[each]]

    def choose(self, rewards: Numbers, accepted: Ids, arrived: Ids) -> list[str]:
        return [element for element in self.eligible(rewards) if self.problem.is_feasible(accepted | {element})]
