"""Algorithm 1 as a user would write it."""

from sspi_gui import Policy


class AlgorithmOne(Policy):
    guarantee = 16

    def prepare(self, samples):
        self.prices = {}
        for edge in sorted(samples, key=samples.get, reverse=True):
            u, v = self.problem.ends[edge]
            if u not in self.prices and v not in self.prices:
                self.prices[u] = self.prices[v] = samples[edge]

    def choose(self, rewards, accepted, arrived):
        for edge, reward in rewards.items():
            beats = all(reward > self.prices[end] for end in self.problem.ends[edge] if end in self.prices)
            if beats and self.problem.is_feasible([*accepted, edge]):
                return [edge]
        return []
