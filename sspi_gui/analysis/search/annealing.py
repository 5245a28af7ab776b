"""Simulated annealing of a population of chains, whose proposals are scored together."""

import math
import time
from random import Random

from sspi_gui.analysis.search import pendant_search
from sspi_gui.analysis.search.candidates import Candidate, Space, random_candidate
from sspi_gui.analysis.search.moves import grown, neighbour
from sspi_gui.analysis.search.scenarios import candidate_of
from sspi_gui.analysis.search.scoring import has_batch_scorer, ratios
from sspi_gui.model.scenario import Scenario

# A temperature is the relative loss in ratio that is accepted with probability 1/e.
_HOT = 0.025
_WARM = 0.012
_COLD = 0.002
_STEPS_PER_ELEMENT = 40
_STEPS_BETWEEN_CULLS = 20
# A cull replaces the worst chains, one in this many, by copies of the best.
_CHAINS_PER_CULLED = 6
_MIN_ELEMENTS_FOR_PENDANTS_FIRST = 14
_MAX_ELEMENTS_IF_SMALL = 8
_CHAINS_IF_SMALL = 48
_CHAINS_IF_LARGE = 24


class Population:
    """Annealing chains that step together. Their course depends on the seed alone.

    They cool again and again, in turn from fresh candidates and from the best so far.
    ``best`` is the best candidate so far, and ``best_ratio`` its ratio.
    ``scored`` counts the candidates that were tried.
    """

    def __init__(self, space: Space, seed: str, start: Scenario | None = None) -> None:
        self._space = space
        self._random = Random(seed)
        self._start = start
        self._chain_count = _count_chains(space)
        self._chains: list[tuple[float, Candidate]] = []
        self._coolings = 0
        self._step = 0
        self._steps = 0
        self._start_temperature = _HOT
        self._neighbour = neighbour
        self.best: Candidate | None = None
        self.best_ratio = 0.0
        self.scored = 0

    def advance(self, seconds: float) -> "Population":
        """Steps for this long, and at least once. Returns itself, so that it comes back from another process."""
        deadline = time.monotonic() + seconds
        self.step()
        while time.monotonic() < deadline:
            self.step()
        return self

    def step(self) -> None:
        """Proposes a neighbour in each chain and accepts it by the Metropolis rule, or begins the next cooling."""
        if self._step == self._steps:
            self._reheat()
            return
        self._step += 1
        temperature = self._start_temperature * (_COLD / self._start_temperature) ** (self._step / self._steps)
        proposals = self._with_ratios([self._neighbour(self._space, each, self._random) for _, each in self._chains])
        for chain, (ratio, candidate) in enumerate(proposals):
            current_ratio, _ = self._chains[chain]
            if ratio >= current_ratio * math.exp(-temperature * self._random.expovariate(1)):
                self._chains[chain] = (ratio, candidate)
        culled = self._chain_count // _CHAINS_PER_CULLED
        if culled and self._step % _STEPS_BETWEEN_CULLS == 0:
            self._chains.sort(reverse=True)
            self._chains[-culled:] = self._chains[:culled]

    def _reheat(self) -> None:
        self._neighbour = neighbour
        if self.best and self._coolings % 2:
            self._chains = [(self.best_ratio, self.best)] * self._chain_count
            self._start_temperature = _WARM
        elif self._uses_pendant_search():
            self._chains = self._with_ratios(
                [pendant_search.random_candidate(self._space, self._random) for _ in range(self._chain_count)]
            )
            self._start_temperature = _WARM
            self._neighbour = pendant_search.neighbour
        else:
            self._chains = self._with_ratios([self._initial_candidate() for _ in range(self._chain_count)])
            self._start_temperature = _WARM if self._start else _HOT
        self._coolings += 1
        # Later coolings are slower, so that short and long searches both use their time well.
        self._step = 0
        self._steps = round(_STEPS_PER_ELEMENT * self._space.elements * math.sqrt(self._coolings))

    def _uses_pendant_search(self) -> bool:
        """Whether the next cooling is over graphs with pendant edges.

        Every other fresh start is, beginning with the first if the graph is too large for free annealing.
        """
        turn = 0 if self._space.elements >= _MIN_ELEMENTS_FOR_PENDANTS_FIRST else 2
        return self._start is None and pendant_search.applies_to(self._space) and self._coolings % 4 == turn

    def _initial_candidate(self) -> Candidate:
        if self._start is None:
            return random_candidate(self._space, self._random)
        start = candidate_of(self._start, self._random)
        return grown(self._space, start, self._space.elements, self._random)

    def _with_ratios(self, candidates: list[Candidate]) -> list[tuple[float, Candidate]]:
        rated = list(zip(ratios(self._space, candidates), candidates, strict=True))
        self.scored += len(rated)
        ratio, candidate = max(rated)
        if ratio > self.best_ratio:
            self.best_ratio = ratio
            self.best = candidate
        return rated


def _count_chains(space: Space) -> int:
    """How many chains to run. Several pay only if their proposals are scored as one batch."""
    if not has_batch_scorer(space):
        return 1
    if space.elements <= _MAX_ELEMENTS_IF_SMALL:
        return _CHAINS_IF_SMALL
    return _CHAINS_IF_LARGE
