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

# A temperature is the relative loss in ratio that is accepted with chance 1/e.
_HOT = 0.025
_WARM = 0.012
_COLD = 0.002
_STEPS_AN_ELEMENT = 40
_STEPS_BETWEEN_CULLS = 20
_LARGE = 14


class Population:
    """Cools again and again, in turn from the beginning and from its best. Its course depends on the seed alone."""

    def __init__(self, space: Space, seed: str, start: Scenario | None = None) -> None:
        self._space = space
        self._random = Random(seed)
        self._start = start
        self._width = (48 if space.elements <= 8 else 24) if has_batch_scorer(space) else 1
        self._chains: list[tuple[float, Candidate]] = []
        self._coolings = self._step = self._steps = 0
        self._heat = _HOT
        self._neighbour = neighbour
        self.best: Candidate | None = None
        self.best_ratio = 0.0
        self.scored = 0

    def advance(self, seconds: float) -> "Population":
        """Takes at least one step. Returns itself, so that it comes back from another process."""
        deadline = time.monotonic() + seconds
        self.step()
        while time.monotonic() < deadline:
            self.step()
        return self

    def step(self) -> None:
        if self._step == self._steps:
            self._reheat()
            return
        self._step += 1
        temperature = self._heat * (_COLD / self._heat) ** (self._step / self._steps)
        proposals = self._rated([self._neighbour(self._space, each, self._random) for _, each in self._chains])
        for chain, proposal in enumerate(proposals):
            if proposal[0] >= self._chains[chain][0] * math.exp(-temperature * self._random.expovariate(1)):
                self._chains[chain] = proposal
        if self._step % _STEPS_BETWEEN_CULLS == 0 and (culled := self._width // 6):
            self._chains.sort(reverse=True)
            self._chains[-culled:] = self._chains[:culled]

    def _reheat(self) -> None:
        self._neighbour = neighbour
        if self.best and self._coolings % 2:
            self._chains = [(self.best_ratio, self.best)] * self._width
            self._heat = _WARM
        elif self._has_pendant_edges():
            self._chains = self._rated(
                [pendant_search.random_candidate(self._space, self._random) for _ in range(self._width)]
            )
            self._heat = _WARM
            self._neighbour = pendant_search.neighbour
        else:
            self._chains = self._rated([self._beginning() for _ in range(self._width)])
            self._heat = _WARM if self._start else _HOT
        self._coolings += 1
        # Later coolings are slower, so that short and long searches both use their time well.
        self._step = 0
        self._steps = round(_STEPS_AN_ELEMENT * self._space.elements * math.sqrt(self._coolings))

    def _has_pendant_edges(self) -> bool:
        """Every other fresh beginning has one: first of all where the graph is too large for free annealing."""
        turn = 0 if self._space.elements >= _LARGE else 2
        return self._start is None and pendant_search.suits(self._space) and self._coolings % 4 == turn

    def _beginning(self) -> Candidate:
        if self._start is None:
            return random_candidate(self._space, self._random)
        return grown(self._space, candidate_of(self._start, self._random), self._space.elements, self._random)

    def _rated(self, candidates: list[Candidate]) -> list[tuple[float, Candidate]]:
        rated = list(zip(ratios(self._space, candidates), candidates, strict=True))
        self.scored += len(rated)
        if (top := max(rated))[0] > self.best_ratio:
            self.best_ratio, self.best = top
        return rated
