"""The baseline: ignore the samples, and take whatever keeps the selection feasible."""

from sspi_gui.algorithms.policy import Ids, Numbers, Policy
from sspi_gui.model.drawn import largest_first


class FirstCome(Policy):
    """Takes each element that still fits, a buyer's from the best down, and zeros too.

    It has no guarantee: a cheap early arrival can block any later one.
    """

    def choose(self, rewards: Numbers, accepted: Ids, arrived: Ids) -> list[str]:
        chosen: list[str] = []
        for element in largest_first(rewards):
            bundle = [*chosen, element]
            if self.fits_budget(bundle, rewards) and self.problem.is_feasible(accepted.union(bundle)):
                chosen = bundle
        return chosen

    def fits_budget(self, bundle: list[str], rewards: Numbers) -> bool:
        """Whether the buyer can afford these edges. It always can, outside an auction."""
        if not self.problem.instance.setting.has_budgets:
            return True
        buyer, _ = self.problem.ends[bundle[0]]
        return self.problem.fits_budget(buyer, sum(rewards[edge] for edge in bundle))


class FirstFreeItem(Policy):
    """The baseline for a transversal matroid: a buyer takes its first free item, for good."""

    def choose(self, rewards: Numbers, accepted: Ids, arrived: Ids) -> list[str]:
        (buyer,) = rewards
        for edge in self.problem.edges_at[buyer]:
            _, item = self.problem.ends[edge]
            if self.problem.is_free(item, accepted):
                return [edge]
        return []
