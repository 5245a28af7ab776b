"""The best that any online policy can do if it knows the distributions and the order."""

from sspi_gui.algorithms.backward_induction import BackwardInduction, Bundle
from sspi_gui.algorithms.policy import Ids, Numbers, Policy
from sspi_gui.model.symbolic import is_at_most


class OptimalOnline(Policy):
    """Takes what maximises the gain now plus the mean of all that comes later. It accepts where waiting is as good.

    >>> import sspi_gui as sspi
    >>> sspi.simulate("long-shot", policy="optimal-online", limit="eps").formula["algorithm"]
    '1'
    """

    def setup(self) -> None:
        self.induction = BackwardInduction(self.problem)
        if self.induction.is_numerical:
            self.notes = ["What waiting is worth comes from numerical integration, so the policy is nearly optimal."]

    def choose(self, rewards: Numbers, accepted: Ids, arrived: Ids) -> list[str]:
        if not rewards:
            return []
        later = self.induction.later_values(next(iter(rewards)), accepted)
        if len(later) == 1:
            # Nothing fits, so only waiting is left.
            return []
        worth = {bundle: self.induction.gain(bundle, rewards) + value for bundle, value in later.items()}
        best = max(worth.values())
        largest: Bundle = ()
        for bundle, value in worth.items():
            if len(bundle) > len(largest) and is_at_most(best, value):
                largest = bundle
        return list(largest)
