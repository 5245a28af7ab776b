"""Plays the shown draw: in floats, or in symbolic numbers if the instance has expressions."""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property
from typing import TypeVar

from sspi_gui.algorithms.definition_kernel import DefinitionKernel
from sspi_gui.algorithms.engine import Engine
from sspi_gui.algorithms.engine_orders import OrderExplorer
from sspi_gui.algorithms.prophets.prophet import Choice
from sspi_gui.algorithms.prophets.symbolic_choice import exact_choice, symbolic_worth
from sspi_gui.algorithms.randomness import SeededRandomness
from sspi_gui.analysis.problem import Problem
from sspi_gui.analysis.sampling import Sampler
from sspi_gui.model.drawn import Drawn
from sspi_gui.model.draws import Draw, shown_draws
from sspi_gui.model.rare_outcomes import rare_outcomes
from sspi_gui.model.symbolic_draw import floats_suffice, has_expressions, shown_budgets, symbolic_numbers
from sspi_gui.model.weighted_draws import weighted_draws

Result = TypeVar("Result")


class ShownPlay:
    """The shown draw with its policy, its adversary and its prophet."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._sampler = Sampler(problem)
        self.policy = self._sampler.policy
        self._draws = shown_draws(problem.instance, problem.seed, problem.shown)
        if self.policy.sample_count > 1 and problem.shown.pins and rare_outcomes(problem.instance):
            self._take_further_samples()
        self._phase = DefinitionKernel(self.policy, problem.seed).phase(self._draws, problem.shown.trials)
        self._is_symbolic = has_expressions(problem.instance)

    @cached_property
    def draw(self) -> Draw:
        """The samples and the rewards."""
        draw = Draw.of(self._draws)
        if not self._is_symbolic:
            return draw
        pins = self._problem.shown.pins
        instance = self._problem.instance
        return Draw(
            symbolic_numbers(instance, draw.samples, {pin.element for pin in pins if pin.sample is not None}),
            symbolic_numbers(instance, draw.rewards, {pin.element for pin in pins if pin.reward is not None}),
        )

    def run(self, work: Callable[[Engine], Result]) -> Result:
        """Calls ``work`` with an engine that has prepared this draw."""

        def on_draw(engine: Engine, *_: object) -> Result:
            if not self._is_symbolic:
                return work(engine)
            view = engine.view
            usual = view.budgets
            budgets = shown_budgets(view.instance)
            view.budgets = {buyer: budgets[view.instance.node_index[buyer]] for buyer in usual}
            try:
                random = SeededRandomness(self._problem.seed, self._problem.shown.trials)
                random.start(0)
                engine.prepare([self.draw.samples, *self._further_samples()], random)
                return work(engine)
            finally:
                view.budgets = usual

        (result,) = self._phase.each_draw(on_draw, self._problem.adversary.fixed_order)
        return result

    def order(self) -> tuple[list[int], bool]:
        """The adversary's order, and False if that is only the worst that a search found."""
        adversary = self._problem.adversary
        order, is_proven = adversary.first_order(self._sampler.run(self._draws, self._problem.shown.trials))
        if not adversary.searches_draws or self._floats_suffice:
            return order, is_proven

        def exactly_worst(engine: Engine) -> tuple[list[int], bool]:
            explorer = OrderExplorer(engine, self.draw.rewards)
            total, worst, is_complete = explorer.worst()
            return worst if total < explorer.total(order) else order, is_complete

        return self.run(exactly_worst)

    def prophet(self) -> tuple[Choice, bool]:
        """The prophet's choice, and False if it may miss the optimum by less than floats can show."""
        prophet = self._sampler.prophet
        if not self._floats_suffice and (exact := exact_choice(prophet, self.draw.rewards)):
            return exact, True
        choice = prophet.choice(self._draws.rewards[:, 0])
        if self._is_symbolic:
            choice = symbolic_worth(self._problem.instance, choice, self.draw.rewards)
        return choice, self._floats_suffice

    @cached_property
    def _floats_suffice(self) -> bool:
        return not self._is_symbolic or floats_suffice(self._problem.instance, self.draw.samples + self.draw.rewards)

    def _take_further_samples(self) -> None:
        """No pin holds a further sample, so a draw with just the pins of a weighted one gets those of that draw."""
        problem = self._problem
        weighted = weighted_draws(problem.instance, self.policy.sample_count)
        if weighted.shown_draws(problem.seed, problem.shown.trials) == [problem.shown]:
            further = weighted.draws(problem.seed, problem.shown.trials).further_samples
            self._draws = replace(self._draws, further_samples=further)

    def _further_samples(self) -> list[list[Drawn]]:
        """The sample sets after the first, for a policy that wants several."""
        size = len(self.draw.samples)
        numbers = list(map(Drawn, self._phase.samples[:, 0].tolist(), self._phase.tags[:, 0].tolist()))
        sets = (numbers[size * copy : size * (copy + 1)] for copy in range(1, self.policy.sample_count))
        return [symbolic_numbers(self._problem.instance, each) for each in sets]
